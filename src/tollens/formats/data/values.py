"""What a parameter may hold, and the way there from Python's values."""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping, MappingView, Sequence, Set
from numbers import Number
from typing import Any, NamedTuple, TypeAlias

from tollens.base.errors import Span, TollensError
from tollens.base.limits import Limits

Data: TypeAlias = "bool | int | str | list[Data] | dict[str, Data]"

MAX_DEPTH = 100
EXACT_FLOATS = 2**53
WHOLE_NUMBERS = "Tollens has whole numbers only; scale the data, say from euros to cents"


class Setting(NamedTuple):
    value: Data
    span: Span  # where the file names it


class Members(list[tuple[Any, Any]]):
    """An object's keys and values in the order written, before any repeated key is lost."""


class Unfit(Exception):
    """A value that is no `Data`. Its path has the number and the key of each item on the way to it."""

    def __init__(self, cause: str, hint: str | None = None) -> None:
        self.cause = cause
        self.hint = hint
        self.path: list[tuple[int, int | str]] = []

    def at(self, span: Span | None, name: str = "") -> TollensError:
        keys = [key for _, key in self.path]
        name = name or (str(keys.pop(0)) if keys and isinstance(keys[0], str) else "the value")
        place = "".join(f'["{key}"]' if isinstance(key, str) else f"[{key}]" for key in keys[:6])
        return TollensError(f"{name}{place} {self.cause}", span, self.hint)


def as_data(name: str, value: object, limits: Limits = Limits()) -> Data:
    """A Python value as the parameter `name`: tuples, ranges and NumPy arrays become lists, and 3.0 is 3."""
    try:
        return convert(value, limits)
    except Unfit as unfit:
        raise unfit.at(None, name) from None


def convert(value: Any, limits: Limits, depth: int = 0) -> Data:
    if isinstance(value, bool):
        return value
    if isinstance(value, str):
        return symbol(value)
    if depth > MAX_DEPTH:
        raise Unfit(f"is nested more than {MAX_DEPTH} deep")
    if type(value) is list:  # the common case, ahead of the slow questions to abstract classes
        return _list(value, limits, depth)
    if hasattr(value, "tolist"):
        return convert(value.tolist(), limits, depth + 1)
    if isinstance(value, int | Number):
        return whole_number(value, limits)
    if isinstance(value, Mapping | Members):
        return _object(value.items() if isinstance(value, Mapping) else value, limits, depth)
    if isinstance(value, Sequence | Iterator | MappingView | Set) and not isinstance(
        value, bytes | bytearray
    ):
        return _list(value, limits, depth)
    if value is None:
        raise Unfit("is null", "use 0, or another value that the model knows to mean 'none'")
    raise Unfit(f"is a {type(value).__name__}", "data is Booleans, integers, strings, lists and objects")


def symbol(text: str) -> str:
    return unicodedata.normalize("NFC", str.__str__(text))


def whole_number(number: Any, limits: Limits) -> int:
    too_wide = hasattr(number, "adjusted") and number and 3 * number.adjusted() > limits.integer_bits
    if not too_wide:  # asked first, since a Decimal such as 1e999999999 would take hours to spell out
        try:
            whole = int(number)
        except (ValueError, OverflowError, TypeError):
            whole = None
        if whole is None or whole != number:
            raise Unfit(f"is {str(number)[:30]}, not a whole number", WHOLE_NUMBERS)
        if isinstance(number, float) and abs(whole) > EXACT_FLOATS:
            raise Unfit(f"is {number}, too large for a float to hold exactly", "give it as an integer")
        if whole.bit_length() <= limits.integer_bits:
            return whole
    raise Unfit(f"is wider than {limits.integer_bits:,} bits", Limits.hint("integer_bits"))


def _too_long(limits: Limits) -> Unfit:
    return Unfit(f"has more than {limits.variables:,} items", Limits.hint("variables"))


def _list(values: Any, limits: Limits, depth: int) -> list[Data]:
    items: list[Data] = []
    if isinstance(values, range) and values[limits.variables :]:
        raise _too_long(limits)
    for value in values:
        if len(items) == limits.variables:
            raise _too_long(limits)
        try:
            is_small = type(value) is int and value.bit_length() <= limits.integer_bits
            items.append(value if is_small else convert(value, limits, depth + 1))
        except Unfit as unfit:
            unfit.path.insert(0, (len(items), len(items) + 1))
            raise
    if isinstance(values, set | frozenset):  # their own order changes from run to run
        items.sort(key=lambda item: (0, item) if isinstance(item, int) else (1, str(item)))
    return items


def _object(members: Iterable[tuple[Any, Any]], limits: Limits, depth: int) -> dict[str, Data]:
    items: dict[str, Data] = {}
    for given, value in members:
        key = convert(given, limits, depth + 1)
        if isinstance(key, bool | list | dict):
            raise Unfit(f"has the key {given!r}", "a key is a string or an integer")
        key = str(key)
        try:
            if key in items:
                raise Unfit("is given twice")
            items[key] = convert(value, limits, depth + 1)
        except Unfit as unfit:
            unfit.path.insert(0, (len(items), key))
            raise
    return items
