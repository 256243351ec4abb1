"""The scalars that a model shows, each able to answer questions about its value with literals."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any

from tollens.base.errors import Span
from tollens.circuit.gates import FALSE, TRUE
from tollens.compile.builder import Builder
from tollens.compile.declarations import Unknown
from tollens.compile.integers.derived import as_integer
from tollens.compile.integers.integer import Integer
from tollens.compile.integers.variable import Variable
from tollens.compile.operations.coerce import as_linear, unsigned
from tollens.compile.values import Bit, Partial, Symbolic, Table, Value, Word, is_listed
from tollens.syntax import tree

Step = tuple[int | str, int]  # an index, and its place among those of its list


class Cell:
    """A number or a symbol. Booleans and bit-vectors count as numbers. With `bit`, one bit of a vector."""

    def __init__(
        self, build: Builder, name: str, path: Sequence[Step], value: Value, defined: int, bit: int | None
    ) -> None:
        self.build = build
        self.name = name
        self.path = path
        self.value = value
        self.defined = defined
        self.bit = bit
        self.is_symbol = isinstance(value, (str, Symbolic))

    @property
    def title(self) -> str:
        return self.name + "".join([f"[{index}]" for index in self._indices()])

    def _indices(self) -> list[int | str]:
        return [index for index, _ in self.path] + ([] if self.bit is None else [self.bit])

    @cached_property
    def integer(self) -> Integer:
        value = self.value.code if isinstance(self.value, Symbolic) else unsigned(self.build, self.value)
        return as_integer(self.build, as_linear(self.build, value))

    @property
    def symbols(self) -> Sequence[str]:
        return [self.value] if isinstance(self.value, str) else self.value.symbols

    def equals(self, value: int | str) -> int:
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
            each = [self.equals(unknown.build.symbols[code]) for code in unknown.values]
            rungs = list(accumulate(reversed(each), circuit.either))[::-1]
            return each if unknown.encoding == "direct" else rungs[1:], rungs[0]
        if unknown.size > unknown.high - unknown.low:
            possible = self.within(unknown.low, unknown.high)
        else:
            possible = circuit.any_of([self.equals(value) for value in unknown.values])
        if unknown.encoding == "binary":
            return self.bits(len(unknown.inputs()), unknown.offset), possible
        if unknown.encoding == "direct":
            return [self.equals(value) for value in unknown.values], possible
        return [self.integer.at_least(value) for value in unknown.values[1:]], possible

    def read(self, shown: dict[str, Any]) -> Any:
        """Its value among those that the evaluator shows; None if it is undefined."""
        data = shown[self.name]
        for index, place in self.path:
            data = None if data is None else data[str(index) if isinstance(data, dict) else place]
        return data if self.bit is None or data is None else bool(data >> self.bit & 1)

    def fixed_to(self, value: bool | int | str | None, span: Span) -> tree.Constraint:
        """A constraint in the model's language that gives it this value."""
        cell: tree.Expression = tree.Name(span, self.name)
        for index in self._indices():
            cell = tree.Index(span, cell, (_constant(index, span),))
        if value is None:
            return tree.Constraint(span, tree.Not(span, tree.Compare(span, ("=",), (cell, cell))))
        if isinstance(self.value, Word) and not 0 <= int(value) < 2 ** len(self.value.bits):
            return tree.Constraint(span, tree.Truth(span, False))
        return tree.Constraint(span, tree.Compare(span, ("=",), (cell, _constant(value, span))))


def cells_of(
    build: Builder, name: str, value: Value, split_words: bool, path: Sequence[Step] = (), defined: int = TRUE
) -> Iterator[Cell]:
    """The cells of a value, with the last axis fastest."""
    if isinstance(value, Partial):
        defined = build.circuit.both(defined, value.defined)
        yield from cells_of(build, name, value.value, split_words, path, defined)
    elif is_listed(value):
        build.check_length(value.stop - value.start if isinstance(value, range) else 0)
        pairs = zip(value.keys, value.items, strict=True) if isinstance(value, Table) else enumerate(value, 1)
        for place, (index, item) in enumerate(pairs):
            yield from cells_of(build, name, item, split_words, [*path, (index, place)], defined)
    elif split_words and isinstance(value, Word):
        for place, literal in enumerate(value.bits):
            yield Cell(build, name, path, Bit(literal), defined, place)
    else:
        yield Cell(build, name, path, value, defined, None)


def _constant(value: int | str, span: Span) -> tree.Expression:
    return tree.Symbol(span, value) if isinstance(value, str) else tree.Number(span, int(value))
