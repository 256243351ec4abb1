"""Values as people read them: two dimensions as a grid, and Booleans in two dimensions as a picture."""

import sys
from collections.abc import Iterator, Mapping
from typing import Any

from tollens.base.errors import display_width, printable

INDENT = "  "


def show_solution(solution: Mapping[str, Any], indent: str = "") -> None:
    lines = [line for name, value in solution.items() for line in _named(printable(name), value)]
    sys.stdout.write("".join(f"{indent}{line}\n" for line in lines))


def inline(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(inline, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{printable(key)}: {inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, bool):
        return "true" if value else "false"
    return "undefined" if value is None else printable(value) if isinstance(value, str) else str(value)


def _named(name: str, value: Any) -> Iterator[str]:
    rows = _items(value)
    if not rows or not all(isinstance(row, (list, dict)) for row in rows):
        yield f"{name} = {inline(value)}"
        return
    yield f"{name} ="
    if _is_grid(rows):
        yield from (INDENT + line.rstrip() for line in _grid(value))
        return
    keys = value if isinstance(value, dict) else ["" for _ in rows]
    for number, (key, row) in enumerate(zip(keys, rows, strict=True)):
        if key:
            yield from (INDENT + line for line in _named(printable(key), row))
        elif _items(row) and _is_grid(_items(row)):
            yield from [""] * (number > 0)
            yield from (INDENT + line.rstrip() for line in _grid(row))
        else:
            yield INDENT + inline(row)


def _items(value: Any) -> list[Any]:
    return list(value.values()) if isinstance(value, dict) else value if isinstance(value, list) else []


def _is_grid(rows: list[Any]) -> bool:
    if not all(isinstance(row, (list, dict)) and row for row in rows):
        return False
    same_keys = len({tuple(row) if isinstance(row, dict) else None for row in rows}) == 1
    return same_keys and not any(isinstance(cell, (list, dict)) for row in rows for cell in _items(row))


def _grid(value: Any) -> Iterator[str]:
    rows = _items(value)
    header = [printable(key) for key in rows[0]] if isinstance(rows[0], dict) else []
    picture = all(isinstance(cell, bool) for row in rows for cell in _items(row))
    filled, empty = pixels(doubled=not header)
    cells = [
        [(filled if cell else empty) if picture else inline(cell) for cell in _items(row)] for row in rows
    ]
    labels = [printable(key) for key in value] if isinstance(value, dict) else []
    if header:
        cells, labels = [header, *cells], labels and ["", *labels]
    widths = [max(_width(row[at]) for row in cells if at < len(row)) for at in range(max(map(len, cells)))]
    if not header:
        widths = [max(widths)] * len(widths)
    numbers = not any(isinstance(cell, str) for row in rows for cell in _items(row))
    gap = "" if picture and not header else " " if numbers and not header else "  "
    margin = max(map(_width, labels), default=0)
    for at, row in enumerate(cells):
        line = gap.join(_padded(cell, width, numbers) for cell, width in zip(row, widths, strict=False))
        yield f"{_padded(labels[at], margin, False)}  {line}" if labels else line


def pixels(doubled: bool) -> tuple[str, str]:
    """Two characters wide, so that a cell is about square."""
    filled, empty = ("█", "·") if (sys.stdout.encoding or "").lower().startswith("utf") else ("#", ".")
    return (filled * 2, empty + " ") if doubled else (filled, empty)


def _padded(text: str, width: int, right: bool) -> str:
    space = " " * (width - _width(text))
    return space + text if right else text + space


def _width(text: str) -> int:
    return len(text) if text.isascii() else display_width(text)
