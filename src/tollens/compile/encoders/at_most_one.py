"""Clauses that let at most one literal be true. Unit propagation is complete on all three kinds."""

from collections.abc import Sequence
from itertools import combinations
from math import isqrt

from tollens.circuit.gates import Circuit
from tollens.compile.encodings import MOST_PAIRWISE, MOST_SEQUENTIAL


def at_most_one_clauses(circuit: Circuit, literals: Sequence[int], method: str) -> list[int]:
    count = len(literals)
    if method == "pairwise" or count <= (MOST_PAIRWISE if method == "auto" else 2):
        return _pairwise(literals)
    if method == "sequential" or (method == "auto" and count <= MOST_SEQUENTIAL):
        return _sequential(circuit, literals)
    return _product(circuit, literals)


def _pairwise(literals: Sequence[int]) -> list[int]:
    clauses: list[int] = []
    for a, b in combinations([-literal for literal in literals], 2):
        clauses += a, b, 0
    return clauses


def _sequential(circuit: Circuit, literals: Sequence[int]) -> list[int]:
    """Sinz 2005: no literal is true once an earlier one has been."""
    clauses: list[int] = []
    earlier = literals[0]
    for literal in literals[1:]:
        clauses += -earlier, -literal, 0
        earlier = circuit.pin(circuit.either(earlier, literal))
    return clauses


def _product(circuit: Circuit, literals: Sequence[int]) -> list[int]:
    """Chen 2010: laid out in a square, the true literals share one row and one column."""
    side = isqrt(len(literals) - 1) + 1
    rows = [circuit.any_of(literals[start : start + side]) for start in range(0, len(literals), side)]
    columns = [circuit.any_of(literals[start::side]) for start in range(side)]
    method = "pairwise" if side <= 5 else "product"
    return at_most_one_clauses(circuit, rows, method) + at_most_one_clauses(circuit, columns, method)
