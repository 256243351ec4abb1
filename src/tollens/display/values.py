"""Values as people read them: two dimensions as a grid, and Booleans in two dimensions as a picture."""

import sys
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from tollens.base.errors import printable
from tollens.display.columns import column_widths, joined, padded, width_of

INDENT = "  "
WIDE_WORD = range(9, 65)  # bits


def value_lines(solution: Mapping[str, Any], indent: str = "") -> list[str]:
    return [indent + line for name, value in solution.items() for line in _named(printable(name), value)]


def inline(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(inline, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{printable(key)}: {inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, bool):
        return "true" if value else "false"
    try:
        return "undefined" if value is None else printable(value) if isinstance(value, str) else str(value)
    except ValueError:  # outside the command line, Python limits the number of decimal digits
        return hex(value)


def word_text(value: Any, width: int) -> str:
    """A wide word is given in hexadecimal as well, and one that is wider still in that alone."""
    if type(value) is not int or width < WIDE_WORD.start:
        return inline(value)
    digits = f"0x{value:0{(width + 3) // 4}x}"
    return f"{value} ({digits})" if width in WIDE_WORD else digits


def _named(name: str, value: Any) -> Iterator[str]:
    rows = items_of(value)
    if not rows or not all(isinstance(row, (list, dict)) for row in rows):
        yield f"{name} = {inline(value)}"
        return
    yield f"{name} ="
    if is_grid(rows):
        yield from (INDENT + line for line in _grid(value))
        return
    keys = value if isinstance(value, dict) else ["" for _ in rows]
    for number, (key, row) in enumerate(zip(keys, rows, strict=True)):
        if key:
            yield from (INDENT + line for line in _named(printable(key), row))
        elif items_of(row) and is_grid(items_of(row)):
            yield from [""] * (number > 0)
            yield from (INDENT + line for line in _grid(row))
        else:
            yield INDENT + inline(row)


def items_of(value: Any) -> list[Any]:
    return list(value.values()) if isinstance(value, dict) else value if isinstance(value, list) else []


def cells_of(value: Any) -> list[Any]:
    nested = isinstance(value, (list, dict))
    return [cell for item in items_of(value) for cell in cells_of(item)] if nested else [value]


def is_grid(rows: list[Any]) -> bool:
    if not all(isinstance(row, (list, dict)) and row for row in rows):
        return False
    same_keys = len({tuple(row) if isinstance(row, dict) else None for row in rows}) == 1
    return same_keys and not any(isinstance(cell, (list, dict)) for row in rows for cell in items_of(row))


def _grid(value: Any) -> Iterator[str]:
    rows = items_of(value)
    header = [printable(key) for key in rows[0]] if isinstance(rows[0], dict) else []
    picture = all(isinstance(cell, bool) for row in rows for cell in items_of(row))
    filled, empty = pixels(doubled=not header)
    cells = [
        [(filled if cell else empty) if picture else inline(cell) for cell in items_of(row)] for row in rows
    ]
    labels = [printable(key) for key in value] if isinstance(value, dict) else []
    if header:
        cells, labels = [header, *cells], labels and ["", *labels]
    widths = column_widths(cells)
    if not header:
        widths = [max(widths)] * len(widths)
    numbers = not any(isinstance(cell, str) for row in rows for cell in items_of(row))
    gap = "" if picture and not header else " " if numbers and not header else "  "
    margin = max(map(width_of, labels), default=0)
    for at, row in enumerate(cells):
        line = joined(row, widths, "<>"[numbers] * len(row), gap)
        yield f"{padded(labels[at], margin)}  {line}".rstrip() if labels else line


def pixels(doubled: bool) -> tuple[str, str]:
    """Two characters wide, so that a cell is about square."""
    filled, empty = ("█", "·") if (sys.stdout.encoding or "").lower().startswith("utf") else ("#", ".")
    return (filled * 2, empty + " ") if doubled else (filled, empty)


def map_cells(change: Callable[[Any], Any], value: Any) -> Any:
    if isinstance(value, dict):
        return {key: map_cells(change, item) for key, item in value.items()}
    return [map_cells(change, item) for item in value] if isinstance(value, list) else change(value)
