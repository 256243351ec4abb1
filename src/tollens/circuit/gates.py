# cython: infer_types=True, boundscheck=False, wraparound=False
"""The gate store: structurally hashed and constant folded.

A literal is a node's number, negated for "not". Node 1 is the constant true. An "or" is a negated "and"
of negations, so de Morgan's laws hold by construction. Two kinds of node put work off until clauses are
made, when the bounds of integers and the polarities needed are known: see `later` and `clausal`.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import cython
from cython.cimports.libc.stdlib import abs as node_of
from cython.cimports.libc.stdlib import qsort
from cython.cimports.libc.string import memcmp
from cython.cimports.tollens.circuit.gates import PINNED, Kind, read_by
from cython.cimports.tollens.circuit.ints import Ints, push

__all__ = ["FALSE", "TRUE", "Circuit", "Kind"]

TRUE = 1
FALSE = -1


class Circuit:
    """Gates, and the clauses over them that are required to hold."""

    def __init__(self) -> None:
        self.kinds = Ints()
        self.starts = Ints()  # node n's operands run from starts[n] to starts[n + 1]
        self.operands = Ints()
        self.readers = Ints()  # how often a node is used; a node used once needs no variable of its own
        self.table = Ints()  # open addressing; 0 is an empty slot
        self.hashed = 0
        self.scratch = Ints()
        self.callbacks: list[Any] = []
        self.required = Ints()  # clauses, each ended by 0
        self.groups = Ints()  # for each required clause, a number that tells where it came from
        self.table.pad(64)
        self.kinds.pad(2)
        self.readers.pad(2)
        self.starts.pad(3)

    def __len__(self) -> int:
        return self.kinds.size - 1

    def input(self) -> cython.int:
        self.scratch.size = 0
        return self.add_node(Kind.INPUT)

    def inputs(self, count: int) -> list[int]:
        return [self.input() for _ in range(count)]

    def all_of(self, literals: Iterable[int]) -> int:
        return self._conjoin(list(literals), 1)

    def any_of(self, literals: Iterable[int]) -> int:
        return -self._conjoin(list(literals), -1)

    def both(self, a: cython.int, b: cython.int) -> cython.int:
        self.scratch.size = 0
        push(self.scratch, a)
        push(self.scratch, b)
        return self.conjoin_scratch()

    def either(self, a: cython.int, b: cython.int) -> cython.int:
        return -self.both(-a, -b)

    def xor(self, a: cython.int, b: cython.int) -> cython.int:
        sign: cython.int = 1 if (a < 0) == (b < 0) else -1
        a, b = min(node_of(a), node_of(b)), max(node_of(a), node_of(b))
        if a == b:
            return -sign
        if a == 1:
            return -sign * b
        self.scratch.size = 0
        push(self.scratch, a)
        push(self.scratch, b)
        return sign * self.intern(Kind.XOR)

    def parity(self, a: cython.int, b: cython.int, c: cython.int) -> int:
        """The sum bit of a full adder."""
        sign: cython.int = -1 if (a < 0) ^ (b < 0) ^ (c < 0) else 1
        a, b, c = node_of(a), node_of(b), node_of(c)
        a, b, c = min(a, b, c), max(min(a, b), min(max(a, b), c)), max(a, b, c)
        if a == 1 or a == b:
            return sign * self.xor(self.xor(a, b), c)
        return sign * (a if b == c else self.three(Kind.XOR, a, b, c))

    def majority(self, a: cython.int, b: cython.int, c: cython.int) -> int:
        """The carry bit of a full adder."""
        if node_of(a) > node_of(b):
            a, b = b, a
        if node_of(b) > node_of(c):
            b, c = c, b
        if node_of(a) > node_of(b):
            a, b = b, a
        if node_of(a) == node_of(b):
            return a if a == b else c
        if node_of(b) == node_of(c):
            return b if b == c else a
        if node_of(a) == 1:
            return self.either(b, c) if a > 0 else self.both(b, c)
        return self.three(Kind.MAJORITY, a, b, c) if a > 0 else -self.three(Kind.MAJORITY, -a, -b, -c)

    def choice(self, condition: cython.int, then: cython.int, otherwise: cython.int) -> int:
        if condition < 0:
            condition, then, otherwise = -condition, otherwise, then
        if condition == 1 or then == otherwise:
            return then
        if node_of(then) == condition:
            then = 1 if then > 0 else -1
        if node_of(otherwise) == condition:
            otherwise = -1 if otherwise > 0 else 1
        if node_of(then) == 1:
            return self.either(condition, otherwise) if then > 0 else self.both(-condition, otherwise)
        if node_of(otherwise) == 1:
            return self.either(-condition, then) if otherwise > 0 else self.both(condition, then)
        if then == -otherwise:
            return self.xor(condition, otherwise)
        if then < 0:
            return -self.three(Kind.CHOICE, condition, -then, -otherwise)
        return self.three(Kind.CHOICE, condition, then, otherwise)

    def later(self, build: Callable[[], int]) -> int:
        """A stand-in for the literal that `build` returns when it is first needed."""
        return self._deferred(Kind.LATER, build)

    def clausal(self, clauses: Callable[[bool], Sequence[int]]) -> int:
        """A function given twice: `clauses(True)` is equivalent to it, `clauses(False)` to its negation.

        Both are flat lists of 0-ended clauses, and each is made only if that polarity is needed.
        """
        return self._deferred(Kind.CLAUSAL, clauses)

    def pin(self, literal: cython.int) -> int:
        """Keep a gate whole: it gets a variable rather than being merged into its reader's clauses."""
        return read_by(self, literal, PINNED)

    def resolve(self, literal: cython.int) -> cython.int:
        """The literal that a stand-in stands for; any other is itself."""
        while self.kinds.data[node_of(literal)] == Kind.LATER:
            node: cython.int = node_of(literal)
            start: cython.int = self.starts.data[node]
            target: cython.int = self.operands.data[start + 1]
            if not target:
                target = self.callbacks[self.operands.data[start]]()
                self.operands.data[start + 1] = read_by(self, target, self.readers.data[node])
            literal = target if literal > 0 else -target
        return literal

    def require(self, clause: Iterable[int], group: cython.int) -> None:
        for literal in list(clause):
            push(self.required, read_by(self, literal, 1))
        self.end_requirement(group)

    @property
    def requirements(self) -> int:
        return self.groups.size

    def group_of(self, requirement: cython.Py_ssize_t) -> int:
        if not 0 <= requirement < self.groups.size:
            raise IndexError(requirement)
        return self.groups.data[requirement]

    def required_clauses(self, first: cython.Py_ssize_t = 0) -> list[list[int]]:
        """The required clauses, from the `first` on."""
        clauses: list[list[int]] = []
        end: cython.Py_ssize_t = self.required.size - 1
        for _ in range(first, self.groups.size):
            start: cython.Py_ssize_t = end
            while start and self.required.data[start - 1]:
                start -= 1
            clauses.append([self.required.data[at] for at in range(start, end)])
            end = start - 1
        return clauses[::-1]

    def required_units(self) -> list[int]:
        """The literals that are required on their own."""
        data = self.required.data
        return [
            data[at]
            for at in range(self.required.size - 1)
            if data[at] and not data[at + 1] and (at == 0 or not data[at - 1])
        ]

    def kind(self, literal: cython.int) -> Kind:
        return self.kinds.data[node_of(literal)]

    def operands_of(self, literal: cython.int) -> list[int]:
        node: cython.int = node_of(literal)
        return [self.operands.data[at] for at in range(self.starts.data[node], self.starts.data[node + 1])]

    def definition(self, literal: cython.int) -> Sequence[int]:
        """Flat clauses over a gate's operands that together are equivalent to the literal."""
        kind: cython.int = self.kinds.data[node_of(literal)]
        of = self.operands_of(literal)
        sign = 1 if literal > 0 else -1
        if kind == Kind.CLAUSAL:
            return self.callbacks[of[0]](literal > 0)
        if kind == Kind.AND:
            return [item for a in of for item in (a, 0)] if literal > 0 else [*(-a for a in of), 0]
        if kind == Kind.CHOICE:
            return [-of[0], sign * of[1], 0, of[0], sign * of[2], 0]
        if kind == Kind.MAJORITY:
            a, b, c = sign * of[0], sign * of[1], sign * of[2]
            return [a, b, 0, a, c, 0, b, c, 0]
        if kind == Kind.XOR and len(of) == 2:
            a, b = sign * of[0], of[1]
            return [a, b, 0, -a, -b, 0]
        if kind == Kind.XOR:
            a, b, c = sign * of[0], of[1], of[2]
            return [a, b, c, 0, a, -b, -c, 0, -a, b, -c, 0, -a, -b, c, 0]
        raise ValueError("only a gate has a definition")

    def _conjoin(self, literals: list[int], sign: cython.int) -> int:
        self.scratch.size = 0
        for literal in literals:
            push(self.scratch, sign * cython.cast(cython.int, literal))
        return self.conjoin_scratch()

    def _deferred(self, kind: cython.int, callback: object) -> int:
        self.scratch.size = 0
        node = self.add_node(kind)
        push(self.operands, len(self.callbacks))
        push(self.operands, 0)  # what a stand-in has resolved to
        self.starts.data[node + 1] += 2
        self.callbacks.append(callback)
        return node

    def end_requirement(self, group: cython.int) -> cython.int:
        push(self.required, 0)
        return push(self.groups, group)

    def conjoin_scratch(self) -> cython.int:
        data = self.scratch.data
        if self.scratch.size == 2:
            if node_of(data[0]) > node_of(data[1]):
                data[0], data[1] = data[1], data[0]
        elif self.scratch.size:
            qsort(data, self.scratch.size, cython.sizeof(cython.int), _by_node)
        kept: cython.Py_ssize_t = 0
        previous: cython.int = 1
        for at in range(self.scratch.size):
            if data[at] == -previous:
                return -1
            if data[at] != previous:
                previous = data[kept] = data[at]
                kept += 1
        self.scratch.size = kept
        return self.intern(Kind.AND) if kept > 1 else previous

    def three(self, kind: cython.int, a: cython.int, b: cython.int, c: cython.int) -> cython.int:
        self.scratch.size = 0
        push(self.scratch, a)
        push(self.scratch, b)
        push(self.scratch, c)
        return self.intern(kind)

    def intern(self, kind: cython.int) -> cython.int:
        """The gate of this kind over the operands in `scratch`, made if it is new."""
        if 2 * self.hashed > self.table.size:
            self.rehash()
        count: cython.Py_ssize_t = self.scratch.size
        mask: cython.size_t = self.table.size - 1
        slot: cython.size_t = _hash(kind, self.scratch.data, count) & mask
        while self.table.data[slot]:
            node: cython.int = self.table.data[slot]
            start: cython.int = self.starts.data[node]
            if (
                self.kinds.data[node] == kind
                and self.starts.data[node + 1] - start == count
                and not memcmp(
                    self.operands.data + start, self.scratch.data, count * cython.sizeof(cython.int)
                )
            ):
                return node
            slot = (slot + 1) & mask
        self.table.data[slot] = node = self.add_node(kind)
        self.hashed += 1
        return node

    def add_node(self, kind: cython.int) -> cython.int:
        if self.operands.size + self.scratch.size > 2_000_000_000:  # positions are C ints
            raise MemoryError
        for at in range(self.scratch.size):
            push(self.operands, read_by(self, self.scratch.data[at], 1))
        push(self.starts, self.operands.size)
        push(self.readers, 0)
        push(self.kinds, kind)
        return self.kinds.size - 1

    def rehash(self) -> cython.int:
        table: Ints = Ints()
        table.pad(2 * self.table.size)
        mask: cython.size_t = table.size - 1
        for node in range(2, self.kinds.size):
            kind: cython.int = self.kinds.data[node]
            if Kind.AND <= kind <= Kind.MAJORITY:
                start: cython.int = self.starts.data[node]
                count: cython.int = self.starts.data[node + 1] - start
                slot: cython.size_t = _hash(kind, self.operands.data + start, count) & mask
                while table.data[slot]:
                    slot = (slot + 1) & mask
                table.data[slot] = node
        self.table = table
        return 0


@cython.cfunc
@cython.exceptval(check=False)
def _hash(kind: cython.int, operands: cython.p_int, count: cython.Py_ssize_t) -> cython.size_t:
    mixed: cython.ulonglong = kind
    golden: cython.ulonglong = 0x9E3779B97F4A7C15
    for at in range(count):
        mixed = (mixed + operands[at]) * golden
        mixed ^= mixed >> 32
    return mixed


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _by_node(left: cython.p_const_void, right: cython.p_const_void) -> cython.int:
    return node_of(cython.cast(cython.p_int, left)[0]) - node_of(cython.cast(cython.p_int, right)[0])
