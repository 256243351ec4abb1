# cython: infer_types=True, boundscheck=False, wraparound=False
"""Lemmas that rest on trying every input of a circuit. It tries them all again."""

from array import array
from collections.abc import Sequence

import cython

from tollens.base.deep import breathe
from tollens.check.verdict import Rejection
from tollens.cnf.evidence import Exhaustion, Gates
from tollens.cnf.formula import Cnf

AT_ONCE = 10  # inputs, whose 1,024 cases fill a node's 16 words


def check_exhaustions(lemmas: Cnf, evidence: Sequence[Exhaustion]) -> None:
    if len(lemmas) != len(evidence):
        raise Rejection("a lemma on all cases has no evidence")
    for lemma, (literals, circuit) in zip(lemmas, evidence, strict=True):
        if not set(lemma).issuperset([-literal for literal in literals]):
            raise Rejection(f"the lemma {lemma} lacks a condition of its circuit")
        check_never_true(circuit)


def check_never_true(circuit: Gates) -> None:
    first: cython.Py_ssize_t = circuit.inputs + 1
    nodes: cython.Py_ssize_t = first + len(circuit.gates)
    ordered = [0 <= min(a, b) <= max(a, b) < 2 * at for at, (_, a, b) in enumerate(circuit.gates, first)]
    if not all(ordered) or first < 1 or not 0 <= circuit.goal < 2 * nodes:
        raise Rejection("a gate reads what is not yet there")
    gates: cython.int[::1] = array("i", [0, 0, 0] * first + [part for gate in circuit.gates for part in gate])
    values: cython.ulonglong[::1] = array("Q", bytes(128 * nodes))
    for case in range(1 << AT_ONCE):
        for place in range(min(circuit.inputs, AT_ONCE)):
            values[16 * (place + 1) + case // 64] |= (
                cython.cast(cython.ulonglong, case >> place & 1) << case % 64
            )
    goal: cython.Py_ssize_t = circuit.goal
    rounds: cython.ulonglong = 2 ** max(0, circuit.inputs - AT_ONCE)
    outer: cython.Py_ssize_t = AT_ONCE + 1
    rest: cython.ulonglong
    for rest in range(rounds):
        for node in range(outer, first):
            for word in range(16):
                values[16 * node + word] = _all(rest >> (node - outer))
        for node in range(first, nodes):
            _compute(cython.address(values[0]), node, cython.address(gates[3 * node]))
        for word in range(16):
            if values[16 * (goal >> 1) + word] != _all(goal):
                raise Rejection("some input makes the goal true")
        if not rest & 255:
            breathe()


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _compute(values: cython.p_ulonglong, node: cython.Py_ssize_t, gate: cython.p_int) -> cython.void:
    result = cython.declare(cython.ulonglong[16])  # apart from `values`, so that the loops can be vectorised
    left, right = values + 16 * (gate[1] >> 1), values + 16 * (gate[2] >> 1)
    word: cython.int
    if gate[0]:
        for word in range(16):
            result[word] = left[word] ^ right[word] ^ _all(gate[1] ^ gate[2])
    else:
        for word in range(16):
            result[word] = (left[word] ^ _all(gate[1])) & (right[word] ^ _all(gate[2]))
    for word in range(16):
        values[16 * node + word] = result[word]


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _all(number: cython.ulonglong) -> cython.ulonglong:
    """Its lowest bit, 64 times."""
    return -(number & 1)
