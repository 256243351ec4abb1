"""A single value that a model shows, with its name and a literal for "it has this value"."""

from collections.abc import Sequence
from typing import Any

from tollens.circuit.gates import FALSE, TRUE
from tollens.compile.builder import Builder
from tollens.compile.encoders import binary
from tollens.compile.integers import atoms
from tollens.compile.integers.linear import Linear
from tollens.compile.traversal import Part
from tollens.compile.values import Bit, Symbolic, Value, Word
from tollens.solving.results import Solution


class Cell:
    def __init__(self, name: str, shown: str, part: Part) -> None:
        self.name = name
        self.shown = shown  # the name that it is a part of
        self.part = part
        self.value: Value = part.value
        self.defined = part.defined  # literals; unless they all hold, it reads as None

    def read(self, solution: Solution) -> Any:
        return self.part.read(solution[self.shown])

    @property
    def bounds(self) -> tuple[int, int] | None:
        if isinstance(self.value, Word):
            return 0, 2 ** len(self.value.bits) - 1
        return self.value.bounds() if isinstance(self.value, Linear) else None

    def choices(self, most: int) -> Sequence[Any]:
        """All values that it might have, or none if they are numbers and more than `most`."""
        if bounds := self.bounds:
            return range(bounds[0], bounds[1] + 1) if bounds[1] - bounds[0] < most else ()
        if isinstance(self.value, Bit):
            return (0, 1) if self.value.numeric else (False, True)
        return self.value.symbols if isinstance(self.value, Symbolic) else ()

    def equals(self, build: Builder, data: Any) -> int:
        circuit = build.circuit
        if data is None:
            return -circuit.all_of(self.defined)
        match self.value:
            case Bit(literal=literal):
                same = {1: literal, 0: -literal}.get(data, FALSE)
            case Word(bits=bits) if 0 <= data < 1 << len(bits):
                same = circuit.all_of([bit if data >> place & 1 else -bit for place, bit in enumerate(bits)])
            case Word():
                same = FALSE
            case Linear():
                same = atoms.is_zero(build, self.value - int(data))
            case Symbolic(code=code):
                same = atoms.is_zero(build, code - build.code_of(data))
            case int() | str():
                same = TRUE if self.value == data else FALSE
            case _:
                same = TRUE
        return circuit.all_of([*self.defined, same])

    def beyond(self, build: Builder, sign: int, bound: int) -> int:
        """That a number is at least the bound or, with a sign of -1, at most. The bound is in its range."""
        if isinstance(self.value, Word):
            sides = [self.value.bits, binary.constant(bound, len(self.value.bits))][::sign]
            holds = binary.at_least(build.circuit, sides[0], sides[1])
        else:
            holds = atoms.not_negative(build, (self.value - bound) * sign)
        return build.circuit.all_of([*self.defined, holds])
