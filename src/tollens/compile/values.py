"""The values that expressions have while a model is expanded.

A constant is a plain `bool`, `int` or `str`, and a list is a `list` or a `range`. What depends on a variable
is a `Bit`, a `Linear`, a `Word` or a `Symbolic`. Folding gates never turns one of those back into a constant,
so what a model means does not hang on how clever the compiler is.
"""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import cython  # noqa: F401 (compiled, so that steps can read a Bit and a Table directly)

from tollens.base.errors import TollensError
from tollens.cnf.names import Key, key_text
from tollens.compile.integers.linear import Linear

Value: TypeAlias = Any  # an operand: a `Compiled` whose kind the operation has yet to check

MOST_QUOTED = 6


class Digit(int):
    """A 0 or 1 written in the source: the only numbers that may serve as Booleans."""

    __slots__ = ()


class Bit:
    """A Boolean. It is `numeric` if it is a choice between the digits 0 and 1."""

    def __init__(self, literal: int, numeric: bool = False) -> None:
        self.literal = literal
        self.numeric = numeric


class Word:
    """A bit-vector, lowest bit first."""

    def __init__(self, bits: Sequence[int], constant: bool = False) -> None:
        self.bits = bits
        self.constant = constant


class Symbolic:
    """One of some symbols, by its code."""

    def __init__(self, code: Linear, symbols: Sequence[str]) -> None:
        self.code = code
        self.symbols = symbols


class Choice(Linear):
    """An integer that variables choose among constants. Like a constant, it takes a bit-vector's width."""

    __slots__ = ("high", "low")

    def __init__(self, number: Linear, low: int, high: int) -> None:
        super().__init__(number.terms, number.constant)
        self.low, self.high = low, high  # of the constants, whichever conditions fold away


class Partial:
    """A value that is undefined unless a literal holds. A Boolean is never partial: it is false instead."""

    def __init__(self, value: Value, defined: int) -> None:
        self.value = value
        self.defined = defined


class Guarded:
    """An item of a loop whose `where` depends on variables."""

    def __init__(self, value: Value, guard: int) -> None:
        self.value = value
        self.guard = guard


class Ragged:
    """A list whose length depends on variables. Each item is guarded by being there.

    In a choice among rows, those that are there come first. A `where` leaves gaps, and `pack` closes them.
    That takes quadratically many gates, so it waits until something asks for an item by its place.
    """

    def __init__(self, items: list[Guarded], pack: Callable[[], list[Guarded]] | None = None) -> None:
        self.items = items
        self._pack = pack
        self._packed = items

    @property
    def packed(self) -> list[Guarded]:
        if self._pack:
            self._packed, self._pack = self._pack(), None
        return self._packed


class Table:
    """Items under their own keys: an array, or an object. A key that is a list is kept as a tuple."""

    def __init__(self, keys: Sequence[Any], items: list[Value], is_object: bool = False) -> None:
        self.keys = keys
        self.items = items
        self.is_object = is_object
        if isinstance(keys, range) and abs(keys.start) < 2**30:
            self.places, self.first = None, keys.start
        else:
            self.places = {key: place for place, key in enumerate(keys)}

    def holding(self, items: list[Value]) -> Value:
        """Other items under the same keys."""
        other: Table = Table.__new__(Table)
        other.keys, other.places, other.first = self.keys, self.places, self.first
        other.items, other.is_object = items, self.is_object
        return other


Scalar: TypeAlias = int | str | Bit | Word | Linear | Symbolic
if TYPE_CHECKING:
    Compound: TypeAlias = list["Compiled"] | range | Table | Ragged | Partial | Guarded
Compiled: TypeAlias = "Scalar | Compound"


class Undefined(TollensError):
    """A value that is undefined whatever the variables are."""


def is_listed(value: Value) -> bool:
    return isinstance(value, (list, range, Table))


def is_boolean(value: Value) -> bool:
    return isinstance(value, (Bit, bool, Digit))


def is_constant(value: Value) -> bool:
    if isinstance(value, (int, str, range)):
        return True
    if isinstance(value, (list, Table)):
        return all([is_constant(item) for item in (value.items if isinstance(value, Table) else value)])  # noqa: C419
    return isinstance(value, Word) and value.constant


def from_data(data: Any) -> Value:
    if isinstance(data, list):
        return [from_data(item) if isinstance(item, (list, dict)) else item for item in data]
    if isinstance(data, dict):
        return Table(list(data), [from_data(item) for item in data.values()], True)
    return data


def from_key(key: Key) -> Value:
    return [from_key(part) for part in key] if isinstance(key, tuple) else key


def to_data(value: Value) -> Any:
    """A value as JSON would hold it, with "?" for what depends on variables."""
    if isinstance(value, Table) and not isinstance(value.keys, range):
        return {key_text(key): to_data(item) for key, item in zip(value.keys, value.items, strict=True)}
    if is_listed(value):
        return [to_data(item) for item in (value.items if isinstance(value, Table) else value)]
    if isinstance(value, Word) and value.constant:
        return sum([1 << place for place, bit in enumerate(value.bits) if bit > 0])
    if isinstance(value, Digit):
        return int(value)
    return value if isinstance(value, (int, str)) else "?"


def spell(value: Value, quote: bool = True, most: int | None = MOST_QUOTED) -> str:
    """A value as it would be written in a model, with at most `most` items of each list."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str):
        return f'"{value}"' if quote else value
    if isinstance(value, range):
        return f"{spell(value.start)}..{spell(value.stop - 1)}"
    if is_listed(value) or isinstance(value, tuple):
        items = value.items if isinstance(value, Table) else value
        shown = [spell(item, quote, most) for item in items[:most]]
        return f"[{', '.join(shown if len(shown) == len(items) else [*shown, '…'])}]"
    if isinstance(value, int) and value.bit_length() > 10_000:
        return f"a number of {value.bit_length():,} bits"
    return str(to_data(value))


def describe(value: Value) -> str:
    """What kind of value this is, for an error."""
    if isinstance(value, (Partial, Guarded)):
        return describe(value.value)
    if isinstance(value, (Bit, bool)):
        return "a Boolean"
    if isinstance(value, (int, str)):
        return f"the {'number' if isinstance(value, int) else 'symbol'} {spell(value)}"
    if isinstance(value, Word):
        return f"a bit-vector of width {len(value.bits)}"
    if isinstance(value, Ragged):
        return "a list whose length depends on a variable"
    if isinstance(value, Table):
        return "an object" if value.is_object else "an array"
    return (
        "an integer" if isinstance(value, Linear) else "a symbol" if isinstance(value, Symbolic) else "a list"
    )
