"""A short way to compare plain constants. Models ask whether a cell is in a list of cells very often."""

from typing import Any

from tollens.compile.builder import Builder
from tollens.compile.values import Value

DEEPEST = 3
LONGEST = 16
MOST_KEPT = 10_000  # lists whose members are remembered


def decided(build: Builder, operator: str, left: Value, right: Value) -> bool | None:
    """`=`, `!=`, `in` or `not in` between numbers, symbols or short tuples of one shape. Otherwise None."""
    if type(right) is range and isinstance(left, int) and operator in ("in", "not in"):
        return (right.start <= left < right.stop) == (operator == "in")
    if (key := _key(left)) is None:
        return None
    if operator in ("=", "!="):
        other = _key(right)
        return (key == other) == (operator == "=") if other and other[0] == key[0] else None
    if operator not in ("in", "not in") or type(right) is not list:
        return None
    shapes, members = _members(build, right)
    return (key in members) == (operator == "in") if shapes == {key[0]} else None


def _key(value: Value, depth: int = 0) -> tuple[Any, ...] | None:
    """The shape, which tells symbols from numbers, and the contents in a form that can be hashed."""
    if isinstance(value, (int, str)):
        return isinstance(value, str), value
    if type(value) is not list or len(value) > LONGEST or depth == DEEPEST:
        return None
    if len(value) == 2 and isinstance(value[0], int) and isinstance(value[1], int):
        return (False, False), (value[0], value[1])
    parts: list[Any] = [_key(item, depth + 1) for item in value]
    return None if None in parts or not parts else (*zip(*parts, strict=True),)


def _members(build: Builder, items: list[Value]) -> tuple[set[Any], set[Any]]:
    kept = build.shared(_kept)
    if id(items) not in kept:
        if len(kept) >= MOST_KEPT:
            kept.clear()
        keys = {_key(item) for item in items}
        kept[id(items)] = items, ({key and key[0] for key in keys}, keys)  # holding it keeps its id its own
    return kept[id(items)][1]


def _kept(build: Builder) -> dict[int, tuple[list[Value], tuple[set[Any], set[Any]]]]:
    return {}
