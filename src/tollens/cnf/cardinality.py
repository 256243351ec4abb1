# cython: infer_types=True, boundscheck=False, wraparound=False
"""Finds rows in clauses: a clause says "at least one", and a clique of binary clauses says "at most one"."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import TypeAlias

import cython

from tollens.cnf.formula import Cnf
from tollens.cnf.linear import LinearSystem

Clause: TypeAlias = tuple[int, ...]
Graph: TypeAlias = dict[
    int, dict[int, Clause]
]  # two literals that cannot both hold, and the clause that says so

MOST_LINKS = 6
MOST_CLIQUE_STEPS = 3_000_000
FEWEST_GUARDED = 10  # clauses of three that share a literal, before that is taken to guard a clique


def clauses_over(cnf: Cnf, wanted: bytes, most: float) -> list[Clause] | None:
    """Those of two or more literals whose variables all have a byte other than 0.

    None if there are too many.
    """
    address: cython.size_t = cnf.literals.buffer_info()[0]
    literals = cython.cast(cython.p_int, address)
    is_wanted: cython.p_uchar = wanted
    known: cython.int = len(wanted)
    found = []
    start: cython.Py_ssize_t = 0
    fits: cython.bint = True
    for end in range(len(cnf.literals)):
        if variable := abs(literals[end]):
            fits = fits and variable < known and is_wanted[variable]
            continue
        if fits and end - start > 1:
            found.append(tuple([literals[at] for at in range(start, end)]))
            if len(found) > most:
                return None
        start, fits = end + 1, True
    return found


def with_links(cnf: Cnf, wanted: bytes) -> bytes:
    """Also the few variables that stand between wanted ones, such as that for a rule in an implication."""
    address: cython.size_t = cnf.literals.buffer_info()[0]
    literals = cython.cast(cython.p_int, address)
    result = bytearray(wanted.ljust(cnf.variables + 1, b"\0"))
    is_wanted: cython.p_uchar = result
    parents: cython.int[:] = array("i", [-1]) * len(result)  # a root holds its group's size, negated
    group: cython.int = 0
    variable: cython.int
    for at in range(len(cnf.literals)):
        if not (variable := abs(literals[at])):
            group = 0
        elif not is_wanted[variable]:
            while parents[variable] > 0:
                variable = parents[variable]
            if group and group != variable:
                if parents[group] > parents[variable]:
                    group, variable = variable, group
                parents[group], parents[variable] = parents[group] + parents[variable], group
            group = group or variable
    for variable in range(1, len(result)):
        group = variable
        while parents[group] > 0:
            group = parents[group]
        is_wanted[variable] |= -parents[group] <= MOST_LINKS
    return bytes(result)


def recover_rows(system: LinearSystem, clauses: Sequence[Clause], assumed: Collection[int]) -> None:
    """`assumed` literals hold for the present.

    A clause that they shorten gives a row with them as conditions.
    """
    graphs: defaultdict[int, Graph] = defaultdict(lambda: defaultdict(dict))  # by a further condition, or 0
    open_clauses = [
        (clause, [literal for literal in clause if -literal not in assumed])
        for clause in clauses
        if not any([literal in assumed for literal in clause])  # noqa: C419
    ]
    uses = Counter([literal for _, rest in open_clauses if len(rest) == 3 for literal in rest])
    for clause, rest in open_clauses:
        guard = max(rest, key=uses.__getitem__) if len(rest) == 3 else 0
        if len(rest) == 2 or uses[guard] >= FEWEST_GUARDED:
            a, b = (-literal for literal in rest if literal != guard)
            graphs[guard][a][b] = graphs[guard][b][a] = clause
    in_cliques: set[Clause] = set()
    for guard, graph in graphs.items():
        for clique in cliques(graph, 4 if guard else 3, MOST_CLIQUE_STEPS // len(graphs)):
            behind = [graph[a][b] for a, b in combinations(clique, 2)]
            in_cliques.update(behind)
            _add(system, clique, 1, behind)
    for clause, rest in open_clauses if system.rows else ():  # clauses alone are the search's own business
        if len(rest) > 1 and clause not in in_cliques:
            _add(system, [-literal for literal in rest], len(rest) - 1, [clause])


def _add(system: LinearSystem, literals: Sequence[int], most: int, clauses: Sequence[Clause]) -> None:
    number = len(system.rows)
    system.add_at_most(
        literals, most, {-literal for clause in clauses for literal in clause}.difference(literals)
    )
    if len(system.rows) > number:
        system.recovered[number] = clauses
        system.idle.add(number)


def cliques(
    graph: Mapping[int, Iterable[int]], smallest: int, steps: int = MOST_CLIQUE_STEPS
) -> Iterator[list[int]]:
    """Greedily, until each edge is in one.

    The candidate with the most neighbours among the others goes first.
    """
    neighbours = {literal: set(others) for literal, others in graph.items()}
    uncovered = {literal: set(others) for literal, others in graph.items()}
    for first in sorted(graph, key=abs):
        while uncovered[first] and steps > 0:
            second = min(uncovered[first], key=abs)
            clique, candidates = [first, second], neighbours[first] & neighbours[second]
            rank = {each: (len(neighbours[each] & candidates), -abs(each)) for each in candidates}
            steps -= len(uncovered[first]) + len(candidates) ** 2 // 4 + 1
            for candidate in sorted(rank, key=rank.__getitem__, reverse=True):
                if candidate in candidates:
                    clique.append(candidate)
                    candidates &= neighbours[candidate]
            for literal in clique:
                uncovered[literal].difference_update(clique)
            if len(clique) >= smallest:
                yield clique
