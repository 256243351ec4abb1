# cython: infer_types=True, boundscheck=False, wraparound=False
"""Splitting a CNF into parts that share no variable, so that their solutions can be counted apart."""

from array import array
from collections.abc import Iterable

import cython
from cython.cimports.libc.stdlib import abs as variable_of

from tollens.cnf.formula import Cnf


def components(cnf: Cnf, fixed: Iterable[int]) -> list["array[int]"]:
    """The flat clauses of each part, once the `fixed` literals are true. No clause may become empty."""
    if not cnf.clauses:
        return []
    literals: cython.int[::1] = cnf.literals
    true_sign: cython.schar[::1] = array("b", bytes(cnf.variables + 1))
    parent: cython.int[::1] = array("i", range(cnf.variables + 1))
    kept = array("i", bytes(4 * len(literals)))
    rest: cython.int[::1] = kept
    literal: cython.int
    for literal in fixed:
        true_sign[variable_of(literal)] = 1 if literal > 0 else -1

    size: cython.Py_ssize_t = 0
    start: cython.Py_ssize_t = 0
    satisfied: cython.bint = False
    at: cython.Py_ssize_t
    for at in range(len(literals)):
        item: cython.int = literals[at]
        if item and true_sign[variable_of(item)]:
            satisfied |= (item > 0) == (true_sign[variable_of(item)] > 0)
        elif item or not satisfied:
            rest[size] = item
            size += 1
        if not item:
            size = start if satisfied else size
            for other in range(start + 1, size - 1):
                parent[_root(parent, variable_of(rest[other]))] = _root(parent, variable_of(rest[start]))
            start, satisfied = size, False

    parts: dict[int, array[int]] = {}
    start = 0
    for at in range(size):
        # Neighbouring clauses of one part are copied together.
        if not rest[at] and (
            at + 1 == size
            or _root(parent, variable_of(rest[at + 1])) != _root(parent, variable_of(rest[start]))
        ):
            parts.setdefault(_root(parent, variable_of(rest[start])), array("i")).extend(kept[start : at + 1])
            start = at + 1
    return list(parts.values())


@cython.cfunc
@cython.exceptval(check=False)
def _root(parent: cython.int[::1], variable: cython.int) -> cython.int:
    while parent[variable] != variable:
        parent[variable] = variable = parent[parent[variable]]
    return variable
