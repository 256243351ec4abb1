"""Proofs by their definitions, slowly: the oracle for the compiled checker, and a writer of each form."""

from array import array
from itertools import combinations

from tollens.cnf.formula import Cnf


def formula(clauses):
    literals = array("i", [literal for clause in clauses for literal in (*clause, 0)])
    return Cnf(literals, max(map(abs, literals), default=0), len(clauses))


def pigeons(holes):
    """Each pigeon's variables, and the clauses that put one more pigeon than there are holes."""
    rows = [[holes * pigeon + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    return rows, rows + [[-a, -b] for hole in zip(*rows, strict=True) for a, b in combinations(hole, 2)]


def propagate(clauses, true):
    """Extend `true` by unit propagation. Give the clauses used, and whether the last is a conflict."""
    used = []
    if any(-literal in true for literal in true):
        return used, True
    while True:
        for number, clause in clauses.items():
            open_literals = {literal for literal in clause if -literal not in true}
            if len(open_literals) < 2 and not open_literals & true:
                used.append(number)
                if not open_literals:
                    return used, True
                true |= open_literals
                break
        else:
            return used, False


def hints_for(clauses, lemma):
    """LRAT hints for a lemma, or None if it is neither RUP nor RAT on its first literal."""
    true = {-literal for literal in lemma}
    hints, conflict = propagate(clauses, true)
    if conflict:
        return hints
    if not lemma:
        return None
    for number, partner in clauses.items():
        if -lemma[0] in partner:
            more, conflict = propagate(
                clauses, true | {-literal for literal in partner if literal != -lemma[0]}
            )
            if not conflict:
                return None
            hints += [-number, *more]
    return hints


def lrat_step_holds(clauses, lemma, hints):
    def follow(true, group):
        if any(-literal in true for literal in true):
            return True
        for hint in group:
            open_literals = {literal for literal in clauses[hint] if -literal not in true}
            if len(open_literals) > 1:
                raise KeyError(hint)
            if not open_literals:
                return True
            true |= open_literals
        return False

    groups = [[0]]
    for hint in hints:
        groups.append([-hint]) if hint < 0 else groups[-1].append(hint)
    true = {-literal for literal in lemma}
    try:
        if follow(true, groups[0][1:]):
            return True
        partners = {number for number, clause in clauses.items() if lemma and -lemma[0] in clause}
        unnamed = [[number] for number in partners - {group[0] for group in groups}]
        return bool(lemma) and all(
            number in partners and follow(true | {-x for x in clauses[number] if x != -lemma[0]}, group)
            for number, *group in groups[1:] + unnamed
        )
    except KeyError:
        return False


def lrat_holds(originals, steps):
    clauses = dict(enumerate(originals, 1))
    for number, lemma, hints in steps:
        if lemma is None:
            clauses = {key: clause for key, clause in clauses.items() if key not in hints}
        elif number in clauses or not lrat_step_holds(clauses, lemma, hints):
            return False
        elif not lemma:
            return True
        else:
            clauses[number] = lemma
    return [] in originals


def varints(numbers):
    data = bytearray()
    for number in numbers:
        rest = 2 * abs(number) + (number < 0)
        while rest > 127:
            data.append(rest & 127 | 128)
            rest >>= 7
        data.append(rest)
    return bytes(data)


def drat_bytes(steps, binary):
    """Steps are `(deleting, literals)`."""
    if binary:
        return b"".join((b"d" if deleting else b"a") + varints([*clause, 0]) for deleting, clause in steps)
    return "".join(
        f"{'d ' * deleting}{' '.join(map(str, [*clause, 0]))}\n" for deleting, clause in steps
    ).encode()


def lrat_bytes(steps, binary):
    """Steps are `(number, literals, hints)`, with None as the literals of a deletion."""
    data = b""
    for number, lemma, hints in steps:
        if binary and lemma is None:
            data += b"d" + varints([*hints, 0])
        elif binary:
            data += b"a" + varints([number, *lemma, 0, *hints, 0])
        else:
            words = [number, "d", *hints, 0] if lemma is None else [number, *lemma, 0, *hints, 0]
            data += " ".join(map(str, words)).encode() + b"\n"
    return data
