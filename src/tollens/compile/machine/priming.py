"""`e'`: the gates of `e`, with each input replaced by its twin, the input for the next state.

Since this works on values, it does not matter how `e` came about: by a `let`, a `def` or a loop. An integer
has no variable for its next value, only twins of its bits, so both are spelt alike whatever encoding it gets.
"""

from functools import partial
from typing import assert_never

from tollens.base.errors import Span, TollensError
from tollens.circuit.copying import Copier
from tollens.circuit.gates import TRUE
from tollens.compile.builder import Builder
from tollens.compile.encoders.binary import Weighted
from tollens.compile.integers.integer import Integer
from tollens.compile.integers.linear import Linear
from tollens.compile.traversal import rewritten
from tollens.compile.values import Bit, Choice, Compiled, Scalar, Symbolic, Word


class Priming:
    def __init__(self, build: Builder) -> None:
        self.build = build
        self.twins: dict[int, int] = {}  # by input
        self.places: dict[int, Span | None] = {}  # by twin: a ' that asked for it
        self._copier = Copier(build.circuit, build.circuit, self._twin)
        self._stand_ins: dict[int, int] = {}
        self._integers: dict[Integer, Integer] = {}
        self._at: Span | None = None

    def value(self, build: Builder, value: Compiled) -> Compiled:
        return rewritten(value, self._scalar, self._later)

    def _scalar(self, value: Scalar) -> Scalar:
        match value:
            case Bit():
                return Bit(self._later(value.literal), value.numeric)
            case Word():
                return Word([self._later(bit) for bit in value.bits])
            case Choice():
                return Choice(self._linear(value), value.low, value.high)
            case Linear():
                return self._linear(value)
            case Symbolic():
                return Symbolic(self._linear(value.code), value.symbols)
            case int() | str():
                return value
            case _:
                assert_never(value)

    def _linear(self, number: Linear) -> Linear:
        return Linear({self._integer(term): weight for term, weight in number.terms.items()}, number.constant)

    def literal(self, literal: int, at: Span | None = None) -> int:
        """This settles the encodings of the integers behind the literal, so it waits for the whole model."""
        outer, self._at = self._at, at
        primed: int = self._copier.copy(literal)
        self._at = outer
        return primed

    def _later(self, literal: int) -> int:
        if (node := abs(literal)) == TRUE:
            return literal
        if node not in self._stand_ins:
            self._stand_ins[node] = self.build.circuit.later(partial(self.literal, node, self.build.at))
        return self._stand_ins[node] if literal > 0 else -self._stand_ins[node]

    def _integer(self, integer: Integer) -> Integer:
        if integer not in self._integers:
            self._integers[integer] = NextInteger(self, integer)
        return self._integers[integer]

    def _twin(self, node: int) -> int:
        if node in self.places:
            hint = "a step relates one state to the next; keep an older value in a state variable"
            raise TollensError("this looks two states ahead", self._at, hint)
        self.twins[node] = twin = self.build.circuit.input()
        self.places[twin] = self._at
        return twin


class NextInteger(Integer):
    """Each view is that of the present value, primed."""

    def __init__(self, priming: Priming, present: Integer) -> None:
        super().__init__(priming.build, present.values)
        self.operands = [present]
        self._present = present
        self._primed = partial(priming.literal, at=priming.build.at)

    @property
    def by_value(self) -> bool:  # type: ignore[override]
        return self._present.by_value

    def _at_least(self, bound: int) -> int:
        return self._primed(self._present.at_least(bound))

    def _equals(self, value: int) -> int:
        return self._primed(self._present.equals(value))

    def _weighted_literals(self) -> tuple[int, list[Weighted]]:
        constant, addends = self._present.weighted()
        return constant, [(weight, self._primed(literal)) for weight, literal in addends]
