"""Assignments that lose no solution. Each function gives one, phi, and the reduced clause-set is phi * F."""

from itertools import count

from tollens.base.errors import TollensError
from tollens.textbook.algebra import Clauses, ClauseSet, PartialAssignment, in_order
from tollens.textbook.algorithms import solve


def unit_propagation(F: Clauses) -> PartialAssignment:
    """While there is a clause of one literal, make that literal true."""
    F, phi = ClauseSet(F), PartialAssignment()
    while units := {x for C in F if len(C) == 1 for x in C}:
        psi = PartialAssignment(x for x in units if x > 0 or -x not in units)
        F, phi = psi * F, psi @ phi
    return phi


def generalised_unit_propagation(F: Clauses, k: int) -> PartialAssignment:
    """r_k (Kullmann 1999): set x whenever r_(k-1) refutes F with x false. r_0 sets nothing."""
    if not isinstance(k, int) or k < 0:
        raise TollensError(f"a level is an integer, 0 or more, not {k!r}")
    if k == 1:
        return unit_propagation(F)  # what the loop below would find, only sooner
    F, phi = ClauseSet(F), PartialAssignment()
    while k and (x := next((x for x in _both_signs(F) if _refutes(k - 1, F.simplify(-x))), 0)):
        F, phi = F.simplify(x), PartialAssignment([x]) @ phi
    return phi


def hardness(F: Clauses) -> int | None:
    """The least k at which r_k refutes F. None if F is satisfiable, since then no k does."""
    F = ClauseSet(F)
    return None if solve(F) is not None else next(k for k in count() if _refutes(k, F))


def forced_assignment(F: Clauses) -> PartialAssignment | None:
    """The literals that are true in every solution. None if there is no solution."""
    F = ClauseSet(F)
    phi = solve(F)
    return None if phi is None else PartialAssignment(x for x in phi if solve(F.simplify(-x)) is None)


def _refutes(k: int, F: ClauseSet) -> bool:
    return (generalised_unit_propagation(F, k) * F).is_false


def _both_signs(F: ClauseSet) -> list[int]:
    return in_order(x for v in F.variables for x in (v, -v))
