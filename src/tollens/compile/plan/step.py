# cython: infer_types=True, boundscheck=False, wraparound=False
"""A step, and the state that the steps of one model share.

Steps work out constants and Booleans themselves. All else they hand to `operations`, which raise errors
without a position: the position is that of the step that last called `blame`.
"""

from typing import Any

import cython
from cython.cimports.tollens.circuit.gates import Circuit
from cython.cimports.tollens.circuit.ints import Ints, push
from cython.cimports.tollens.compile.plan.step import NOT_SMALL, small
from cython.cimports.tollens.compile.values import Bit

from tollens.base.deep import require_headroom
from tollens.base.errors import Span
from tollens.compile.builder import Builder
from tollens.compile.operations.coerce import as_literal
from tollens.compile.values import Value

TURNS_A_BREATH = cython.declare(cython.longlong, 50_000)


class Run:
    def __init__(self, build: Builder) -> None:
        self.build = build
        self.circuit = cython.cast(Circuit, build.circuit, typecheck=True)
        self.has_words = False  # whether the model has named `bits` so far
        self.turns_left = min(build.limits.expansion, 2**62)
        self.next_breath = max(0, self.turns_left - TURNS_A_BREATH)
        self.calls = self.levels = 0  # in progress, and the nesting of their bodies
        self.most_calls = min(build.limits.recursion, 2**30)
        self.most_items = min(build.limits.variables, 2**30)
        self.guards = Ints()  # the variable `where`s around the statement in hand
        # The loop variables of each requirement, one after another. Twice a small integer stands for
        # itself, and an odd number for a place in `bound_objects`.
        self.bindings = Ints()
        self.bound_objects: list[Any] = []

    def spend(self, span: Any) -> cython.int:
        """The slow path of counting one turn of a loop or one call."""
        if self.turns_left < 0:
            raise self.build.too_many_turns(span)
        if self.circuit.groups.size > self.build.limits.clauses:
            raise self.build.too_many_constraints(span)
        if self.circuit.kinds.size > self.build.limits.gates:
            self.build.at = span
            self.build.check_gates(1)
        self.next_breath = max(0, self.turns_left - TURNS_A_BREATH)
        require_headroom()  # as Python code, it also lets other threads and Ctrl-C in
        return 0

    def remember(self, value: object) -> cython.int:
        number: cython.longlong = small(value)
        if type(value) is int and -0x40000000 < number < 0x40000000:
            return push(self.bindings, 2 * number)
        self.bound_objects.append(value)
        return push(self.bindings, 2 * len(self.bound_objects) - 1)

    def conditions(self) -> list[int]:
        return [self.guards.data[at] for at in range(self.guards.size)]

    def recall(self, start: cython.Py_ssize_t, count: cython.Py_ssize_t) -> list[Value]:
        codes = [self.bindings.data[at] for at in range(start, min(start + count, self.bindings.size))]
        return [self.bound_objects[code >> 1] if code & 1 else code >> 1 for code in codes]


class Step:
    """A frame is the list of the local names' values, each in a slot of its own."""

    def __init__(self, run: Run, span: Span) -> None:
        self.run = run
        self.span = span

    def evaluate(self, frame: list[Any]) -> Value:
        return self.value(frame)

    def value(self, frame: list[Any]) -> object:
        raise NotImplementedError

    def number(self, frame: list[Any]) -> cython.longlong:
        """A shortcut for index arithmetic: the value, if it is a small integer that C can work out."""
        return NOT_SMALL

    def ends(self, frame: list[Any], low: cython.p_longlong, high: cython.p_longlong) -> cython.bint:
        """The same shortcut for a range. Tells whether it could be taken."""
        return False

    def alternatives(self, frame: list[Any]) -> list[Any]:
        """Booleans whose "or" is the value. A required clause is taken this way, and needs no gate."""
        return [self.value(frame)]

    def blame(self) -> object:
        self.run.build.at = self.span
        return self.run.build

    def literal(self, value: object) -> cython.int:
        if type(value) is Bit:
            return cython.cast(Bit, value).literal
        if value is True or value is False:
            return 1 if value else -1
        self.blame()
        return as_literal(value)
