# cython: boundscheck=False, wraparound=False
"""Finds the wide "and"s, choices and "xor"s in a graph of two-input "and"s. They take far fewer variables."""

from collections.abc import Sequence

import cython
from cython.cimports.libc.stdlib import abs as node_of
from cython.cimports.tollens.circuit.gates import Circuit, Kind
from cython.cimports.tollens.circuit.ints import Ints, pop, push

KEPT = cython.declare(cython.int, 2)  # a weight: a gate with this much or more is not merged into its reader


def regroup(source: Circuit, roots: Sequence[int], leaves: int) -> tuple[Circuit, list[int]]:
    """The roots, made of "and" and "xor", in a new circuit. Both start with the same `leaves` inputs."""
    first: cython.int = leaves + 2
    weights: Ints = _weigh(source, roots, first)
    target: Circuit = Circuit()
    images: Ints = Ints()
    parts: Ints = Ints()
    images.pad(source.kinds.size)
    images.data[1] = 1
    node: cython.int
    for node in range(2, first):
        images.data[node] = target.input()
    for node in range(first, source.kinds.size):
        if not weights.data[node] or _is_merged(source, weights, node):
            continue
        if _push_parts(source, node, parts):
            otherwise, then, condition = [_image(images, pop(parts)) for _ in range(3)]
            images.data[node] = target.choice(condition, then, otherwise)
        elif source.kinds.data[node] == Kind.XOR:
            images.data[node] = target.xor(_image(images, pop(parts)), _image(images, pop(parts)))
        else:
            target.scratch.size = 0
            while parts.size:
                part: cython.int = pop(parts)
                if _is_merged(source, weights, node_of(part)):
                    _push_parts(source, part, parts)
                else:
                    push(target.scratch, _image(images, part))
            images.data[node] = target.conjoin_scratch()
    return target, [_image(images, root) for root in roots]


@cython.cfunc
def _weigh(source: Circuit, roots: Sequence[int], first: cython.int) -> Ints:
    """0 for a gate that is not needed, and 1 for a plain "and" whose only reader is another."""
    weights: Ints = Ints()
    parts: Ints = Ints()
    weights.pad(source.kinds.size)
    for root in roots:
        weights.data[node_of(root)] = KEPT
    node: cython.int
    for node in range(source.kinds.size - 1, first - 1, -1):
        if weights.data[node]:
            plain: cython.bint = not _push_parts(source, node, parts) and source.kinds.data[node] == Kind.AND
            weights.data[node] += 0 if plain else KEPT
            while parts.size:
                part: cython.int = pop(parts)
                weights.data[node_of(part)] += 1 if plain and part > 0 else KEPT
    return weights


@cython.cfunc
def _is_merged(source: Circuit, weights: Ints, node: cython.int) -> cython.bint:
    return weights.data[node] < KEPT and source.kinds.data[node] == Kind.AND


@cython.cfunc
def _push_parts(source: Circuit, node: cython.int, parts: Ints) -> cython.bint:
    """A gate's operands or, for `not (c and a) and not (not c and b)`, True and the parts of a choice."""
    sides: cython.p_int = _pair(source, node)
    if sides and sides[0] < 0 and sides[1] < 0:
        left: cython.p_int = _pair(source, -sides[0])
        right: cython.p_int = _pair(source, -sides[1])
        at: cython.int
        for at in range(4 if left and right else 0):
            if left[at & 1] == -right[at >> 1]:
                push(parts, left[at & 1])
                push(parts, -left[1 - (at & 1)])
                push(parts, -right[1 - (at >> 1)])
                return True
    for place in range(source.starts.data[node], source.starts.data[node + 1]):
        push(parts, source.operands.data[place])
    return False


@cython.cfunc
def _pair(source: Circuit, node: cython.int) -> cython.p_int:
    """The operands of an "and" that has two, or else null."""
    start: cython.int = source.starts.data[node]
    if source.kinds.data[node] == Kind.AND and source.starts.data[node + 1] == start + 2:
        return source.operands.data + start
    return cython.NULL


@cython.cfunc
def _image(images: Ints, literal: cython.int) -> cython.int:
    return images.data[literal] if literal > 0 else -images.data[-literal]
