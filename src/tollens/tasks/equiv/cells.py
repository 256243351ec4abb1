"""The scalars and lengths that a model shows, each able to answer questions about its value with literals."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any

from tollens.circuit.gates import FALSE, TRUE
from tollens.cnf.names import Key, key_text
from tollens.compile.builder import Builder
from tollens.compile.declarations import Unknown
from tollens.compile.integers.derived import as_integer
from tollens.compile.integers.integer import Integer
from tollens.compile.integers.variable import Variable
from tollens.compile.operations.coerce import as_linear, unsigned
from tollens.compile.operations.functions import length
from tollens.compile.traversal import Part, whole
from tollens.compile.values import Bit, Compiled, Symbolic, Word
from tollens.solving.results import Solution
from tollens.tasks.cell import Cell


class ComparedCell(Cell):
    """A number or a symbol. Booleans and bit-vectors count as numbers. With `bit`, one bit of a vector.

    A collection has a cell too, which holds its length and is undefined when the collection is.
    """

    def __init__(self, build: Builder, shown: str, part: Part, bit: int | None = None) -> None:
        super().__init__(title_of(shown, part.keys if bit is None else (*part.keys, bit)), shown, part)
        self.build = build
        self.bit = bit
        self.is_defined = build.circuit.all_of(part.defined)
        if part.layer:
            self.value = length(build, part.value)
        elif bit is not None and isinstance(part.value, Word):
            self.value = Bit(part.value.bits[bit])
        self.is_symbol = isinstance(self.value, (str, Symbolic))

    def missing_from(self, build: Builder) -> "ComparedCell":
        """The same place in another model, whose list never gets that far."""
        blank = self.symbols[0] if self.is_symbol else 0
        return ComparedCell(build, self.shown, self.part._replace(value=blank, defined=(FALSE,)))

    @cached_property
    def integer(self) -> Integer:
        value = self.value.code if isinstance(self.value, Symbolic) else unsigned(self.build, self.value)
        return as_integer(self.build, as_linear(self.build, value))

    @property
    def symbols(self) -> Sequence[str]:
        return [self.value] if isinstance(self.value, str) else self.value.symbols

    def takes(self, value: int | str) -> int:
        if isinstance(value, int):
            return self.integer.equals(value)
        if isinstance(self.value, str):
            return TRUE if self.value == value else FALSE
        return self.integer.equals(self.build.code_of(value))

    def bits(self, width: int, offset: int = 0) -> Sequence[int]:
        """The number less an offset, modulo 2**width."""
        if offset or not isinstance(self.value, (Bit, Word)):
            return self.integer.bits(width, offset) if width else []
        bits = [self.value.literal] if isinstance(self.value, Bit) else self.value.bits
        return [*bits, *[FALSE] * width][:width]

    def within(self, low: int, high: int) -> int:
        return self.build.circuit.both(self.integer.at_least(low), -self.integer.at_least(high + 1))

    def spelled_as(self, unknown: Unknown) -> tuple[Sequence[int], int]:
        """The inputs that another model's variable would need to have this value, and whether it can."""
        circuit = self.build.circuit
        if not isinstance(unknown, Variable):
            width = 1 if isinstance(unknown, Bit) else len(unknown.bits)
            return self.bits(width), self.within(0, 2**width - 1)
        if unknown.symbolic:
            each = [self.takes(unknown.build.symbols[code]) for code in unknown.values]
            rungs = list(accumulate(reversed(each), circuit.either))[::-1]
            return each if unknown.encoding == "direct" else rungs[1:], rungs[0]
        if unknown.size > unknown.high - unknown.low:
            possible = self.within(unknown.low, unknown.high)
        else:
            possible = circuit.any_of([self.takes(value) for value in unknown.values])
        if unknown.encoding == "binary":
            return self.bits(len(unknown.inputs()), unknown.offset), possible
        if unknown.encoding == "direct":
            return [self.takes(value) for value in unknown.values], possible
        return [self.integer.at_least(value) for value in unknown.values[1:]], possible

    def read(self, solution: Solution) -> Any:
        """Its value among those that the evaluator shows; None if it is undefined."""
        if (data := super().read(solution)) is None:
            return None
        return len(data) if self.part.layer else data if self.bit is None else bool(data >> self.bit & 1)


def title_of(name: str, keys: Sequence[Key]) -> str:
    return name + "".join([f"[{key_text(key)}]" for key in keys])


def cells_of(build: Builder, name: str, value: Compiled, split_words: bool) -> Iterator[ComparedCell]:
    """The cells of a value: a collection before its items, and the last axis fastest."""
    for part in whole(value).walk():
        if split_words and isinstance(part.value, Word):
            yield from [ComparedCell(build, name, part, bit) for bit in range(len(part.value.bits))]
        else:
            yield ComparedCell(build, name, part)
