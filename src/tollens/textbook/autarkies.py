"""Assignments that satisfy every clause they touch. They may lose solutions, but never the last one."""

from collections.abc import Iterable

from tollens.textbook.algebra import Clauses, ClauseSet, PartialAssignment
from tollens.textbook.algorithms import solve


def pure_literals(F: Clauses) -> PartialAssignment:
    """The literals whose complement is nowhere: the simplest autarky."""
    literals = ClauseSet(F).literals
    return PartialAssignment(x for x in literals if -x not in literals)


def is_autarky(phi: Iterable[int], F: Clauses) -> bool:
    phi = PartialAssignment(phi)
    assigned = phi.variables
    return phi.satisfies(C for C in ClauseSet(F) if C.variables & assigned)


def find_autarky(F: Clauses) -> PartialAssignment | None:
    """An autarky that touches some clause, if there is one. Finding it is itself a SAT problem."""
    F = ClauseSet(F)
    if pure := pure_literals(F):
        return pure
    chosen = {x: 2 * abs(x) + (x < 0) for x in F.literals}  # a variable that says "x is made true"
    consistent = [[-chosen[v], -chosen[-v]] for v in F.variables]
    touched_is_satisfied = [[-chosen[-x], *(chosen[y] for y in C)] for C in F for x in C]
    answer = solve([*consistent, *touched_is_satisfied, chosen.values()], "textbook-cdcl")
    return None if answer is None else PartialAssignment(x for x in chosen if chosen[x] in answer)


def remove_autarkies(F: Clauses) -> ClauseSet:
    """The lean kernel: the clauses that no autarky touches. The order of removal makes no difference."""
    F = ClauseSet(F)
    while phi := find_autarky(F):
        F = phi * F
    return F
