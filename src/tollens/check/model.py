# cython: boundscheck=False, wraparound=False
"""Checks an assignment against the clauses."""

from collections.abc import Container

import cython

from tollens.cnf.formula import Cnf
from tollens.cnf.names import Assignment


def check_model(cnf: Cnf, assignment: Assignment, far: Container[int] = ()) -> tuple[int, list[int]] | None:
    """The first clause with no true literal and its number, counted from 1; None if there is no such clause.

    A value other than 0 and 1 makes no literal true. `far` has the true literals beyond the assignment's end.
    """
    fixed = bytes(assignment)
    values: cython.p_const_uchar = fixed
    known: cython.longlong = len(fixed)
    address: cython.size_t = cnf.literals.buffer_info()[0]
    literals: cython.p_int = cython.cast(cython.p_int, address)
    size: cython.Py_ssize_t = len(cnf.literals)
    number: cython.Py_ssize_t = 1
    start: cython.Py_ssize_t = 0
    satisfied: cython.bint = False
    at: cython.Py_ssize_t
    for at in range(size):
        literal: cython.longlong = literals[at]
        variable: cython.longlong = -literal if literal < 0 else literal
        if literal:
            satisfied |= values[variable] == (literal > 0) if variable < known else literal in far
        elif satisfied:
            number, start, satisfied = number + 1, at + 1, False
        else:
            return number, cnf.literals[start:at].tolist()
    return None


def false_weight(cnf: Cnf, weights: list[int], assignment: Assignment) -> int:
    """The sum of the weights of the clauses with no true literal. Every variable must have a value."""
    fixed = bytes(assignment)
    if len(fixed) <= cnf.variables or len(weights) != cnf.clauses:
        raise ValueError("a value or a weight is missing")
    values: cython.p_const_uchar = fixed
    address: cython.size_t = cnf.literals.buffer_info()[0]
    literals: cython.p_int = cython.cast(cython.p_int, address)
    size: cython.Py_ssize_t = len(cnf.literals)
    number: cython.Py_ssize_t = 0
    satisfied: cython.bint = False
    total: int = 0
    literal: cython.int
    for literal in literals[:size]:
        if literal:
            satisfied |= values[-literal if literal < 0 else literal] == (literal > 0)
        else:
            if not satisfied:
                total += weights[number]
            number, satisfied = number + 1, False
    return total
