"""Solutions with something written in: a `?` for what is open, or a `*` beside what differs."""

from collections.abc import Mapping
from typing import Any

from tollens.display.values import inline, map_cells, pixels

OPEN = object()


class Mark(int):
    """Text that is laid out as a number is."""

    text: str
    is_drawing: bool  # a whole row of a picture

    def __new__(cls, text: str, is_drawing: bool = False) -> "Mark":
        mark = super().__new__(cls)
        mark.text, mark.is_drawing = text, is_drawing
        return mark

    def __str__(self) -> str:
        return self.text


def starred(first: Mapping[str, Any], second: Mapping[str, Any]) -> list[dict[str, Any]]:
    pairs = (first, second), (second, first)
    return [{name: _with_stars(one[name], other[name]) for name in one} for one, other in pairs]


def with_gaps(layout: Any, values: Mapping[str, Any]) -> Any:
    """The value of each cell that is named in the layout, or `?`."""
    filled = map_cells(lambda name: values.get(name, OPEN), layout)
    if _is_picture(filled):
        full, empty = pixels(doubled=True)
        return _picture(map_cells(lambda cell: "? " if cell is OPEN else full if cell else empty, filled))
    return map_cells(lambda cell: Mark("?") if cell is OPEN else cell, filled)


def _with_stars(value: Any, other: Any) -> Any:
    if value == other:
        return value
    if _is_picture(value) and _is_picture(other):
        (full, empty), (block, dot) = pixels(doubled=True), pixels(doubled=False)
        drawn = [[empty, f"{dot}*"], [f"{block}*", full]]  # by this cell, then the other's
        pairs = zip(value, other, strict=True)
        return _picture([[drawn[ours][theirs] for ours, theirs in zip(*rows, strict=True)] for rows in pairs])
    # In a grid the other cells leave room for the star, so that digits stay in their columns.
    room = " " * (isinstance(value, list) and all(isinstance(row, list) for row in value))
    return _starred(value, other, room)


def _starred(value: Any, other: Any, room: str) -> Any:
    if isinstance(value, list) and isinstance(other, list):
        return [_starred(*pair, room) for pair in zip(value, other, strict=True)]
    if isinstance(value, dict) and isinstance(other, dict):
        return {key: _starred(item, other[key], room) for key, item in value.items()}
    return Mark(inline(value) + (room if value == other else "*"))


def _is_picture(value: Any) -> bool:
    if not isinstance(value, list) or not all(isinstance(row, list) for row in value):
        return False
    cells = [cell for row in value for cell in row if cell is not OPEN]
    return bool(cells) and all(isinstance(cell, bool) for cell in cells)


def _picture(rows: list[list[str]]) -> list[list[Mark]]:
    width = max(map(len, rows))
    return [[Mark("".join(row).ljust(2 * width), is_drawing=True)] for row in rows]
