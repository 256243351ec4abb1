"""Parities that follow from clauses or from an equation, and lemmas that follow from a sum of parities."""

from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import compress

from tollens.check.lemmas.rows import require_clauses
from tollens.check.verdict import Rejection
from tollens.cnf.evidence import Parity
from tollens.cnf.formula import Cnf
from tollens.cnf.linear import Equation, LinearSystem

MOST_VARIABLES = 16  # in the clauses behind one parity
AS_FLAGS = bytes.maketrans(b"01", b"\0\1")


def check_parities(cnf: Cnf, system: LinearSystem, parities: Sequence[Parity]) -> None:
    require_clauses(cnf, [clause for parity in parities for clause in parity.clauses])
    rungs = {(column, bound): literal for column, bound, literal in system.rungs}
    for parity in parities:
        if not (
            _is_remainder(system, rungs, parity, parity.equation) if parity.equation else _follows(parity)
        ):
            raise Rejection(f"the parity of {parity.unknowns} does not follow from the formula")


def _follows(parity: Parity) -> bool:
    """By a truth table, which has a bit for each assignment."""
    premises = [*parity.clauses, *[[guard] for guard in parity.guards]]
    variables = {abs(literal) for clause in premises for literal in clause}
    if len(variables) > MOST_VARIABLES or not variables.issuperset(parity.unknowns):
        return False
    tables = dict(zip(variables, _truth_tables(len(variables)), strict=True))
    wrong = -parity.odd
    for unknown in parity.unknowns:
        wrong ^= tables[unknown]
    for clause in premises:
        holds = 0
        for literal in clause:
            holds |= tables[literal] if literal > 0 else ~tables[-literal]
        wrong &= holds
    return not wrong


@cache
def _truth_tables(count: int) -> list[int]:
    return [sum([1 << case for case in range(1 << count) if case >> at & 1]) for at in range(count)]


def _is_remainder(
    system: LinearSystem, rungs: dict[tuple[int, int], int], parity: Parity, equation: Equation
) -> bool:
    row, opposite = system.rows[equation.row], system.rows[equation.opposite]
    if opposite[:2] != (tuple([(column, -factor) for column, factor in row.terms]), -row.bound):
        return False
    difference, constant = Counter(parity.unknowns), parity.odd + row.bound
    for column, factor in row.terms:
        low, high = system.columns[column]
        if high == low + 1 and (literal := rungs.get((column, high))):
            difference[abs(literal)] += factor
            constant += factor * (low + (literal < 0))
        elif high == low:
            constant += factor * low
        else:
            difference[~column] += factor
    guarded = set(parity.guards).issuperset(row.conditions + opposite.conditions)
    return guarded and not any(number % 2 for number in [constant, *difference.values()])


def check_sums(systems: Sequence[Sequence[Parity]], lemmas: Cnf, evidence: Sequence[tuple[int, int]]) -> None:
    """Where a lemma is false, the guards of its parities hold, and their sum has the wrong value."""

    @lru_cache(4096)
    def total(system: int, chosen: int) -> tuple[set[int], bool, set[int]]:
        unknowns: set[int] = set()
        odd, guards = False, set[int]()
        for parity in compress(systems[system], f"{chosen:b}"[::-1].encode().translate(AS_FLAGS)):
            unknowns.symmetric_difference_update(parity.unknowns)
            odd ^= parity.odd
            guards.update(parity.guards)
        return unknowns, odd, guards

    if len(lemmas) != len(evidence):
        raise Rejection("a lemma on parities has no evidence")
    for lemma, (system, chosen) in zip(lemmas, evidence, strict=True):
        unknowns, odd, guards = total(system, chosen)
        true = {-literal for literal in lemma}
        if not true >= guards or not unknowns <= set(map(abs, lemma)):
            raise Rejection(f"the lemma {lemma} lacks a guard or an unknown of its sum")
        if len(unknowns & true) % 2 == odd:
            raise Rejection(f"the sum for the lemma {lemma} holds")
