"""Values and tables as HTML for a notebook. Any string that is not `Html` is shown as text."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from math import isqrt
from typing import Any

from tollens.base.errors import printable
from tollens.display.values import is_grid, items_of

MOST_ITEMS = 100  # of one list or table
MOST_CELLS = 20_000  # of one value
# Styles are inline and take their colours from the page, so that they suit any theme.
RULE = "1px solid rgba(128,128,128,.4)"
TABLE = "border-collapse:collapse;margin:.25em 0;width:auto;table-layout:auto"
CELL = "padding:.2em .6em;text-align:left;vertical-align:top"
SQUARE = f"border:{RULE};padding:.2em .5em;text-align:center"
PIXEL = f"border:{RULE};padding:0;width:1.2em;min-width:1.2em;height:1.2em"


class Html(str):
    __slots__ = ()


def tag(name: str, *children: object, style: str = "") -> Html:
    inner = "".join([child if isinstance(child, Html) else _text(child) for child in children])
    return Html(f'<{name} style="{style}">{inner}</{name}>' if style else f"<{name}>{inner}</{name}>")


def _text(value: object) -> str:
    # MathJax would take what stands between dollars, or after a backslash, for a formula.
    text = escape(printable(spelled(value)))
    return text.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def spelled(value: object) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int) and value.bit_length() > 2000:  # Python may refuse so many decimal digits
        return hex(value)
    if isinstance(value, list):
        return f"[{', '.join([*map(spelled, value[:MOST_ITEMS]), *['…'] * (len(value) > MOST_ITEMS)])}]"
    return "undefined" if value is None else str(value)


def table(rows: Sequence[Sequence[object]], header: Iterable[str] = ()) -> Html:
    lines = [tag("tr", *[tag("td", cell, style=CELL) for cell in row]) for row in rows[:MOST_ITEMS]]
    if len(rows) > MOST_ITEMS:
        lines.append(tag("tr", tag("td", f"… and {len(rows) - MOST_ITEMS:,} more", style=CELL)))
    heads = [tag("th", name, style=CELL) for name in header]
    return tag("table", *([tag("tr", *heads)] if heads else []), *lines, style=TABLE)


def named_values(values: Mapping[str, Any]) -> Html:
    return table([[tag("b", name), value_html(value)] for name, value in values.items()])


def value_html(value: Any) -> Html:
    """Two dimensions as a grid, Booleans in two dimensions as a picture, and more as a list of those."""
    items = items_of(value)
    if not items:
        return tag("span", value)
    if (cells := _size(value)) > MOST_CELLS:
        return tag("i", f"{cells:,} values, too many to show")
    if not any(map(_is_nested, items)):
        return _grid([value], pictures=False)
    if is_grid(items):
        return _grid(value, pictures=True)
    return named_values(value) if isinstance(value, dict) else table([[value_html(item)] for item in items])


def _grid(value: Any, pictures: bool) -> Html:
    rows = items_of(value)
    header = list(rows[0]) if isinstance(rows[0], dict) else []
    labels = [[tag("th", key, style=CELL)] for key in value] if isinstance(value, dict) else [[]] * len(rows)
    picture = pictures and all(isinstance(cell, bool) for row in rows for cell in items_of(row))
    box = _box_side(rows)
    lines = []
    if header:
        lines.append(tag("tr", *[tag("th", key, style=SQUARE) for key in [""] * len(labels[0]) + header]))
    for down, (label, row) in enumerate(zip(labels, rows, strict=True)):
        cells = [
            tag("td", style=PIXEL + ";background:currentColor" * cell)
            if picture
            else tag("td", cell, style=SQUARE + _box_edges(box, down, across))
            for across, cell in enumerate(items_of(row))
        ]
        lines.append(tag("tr", *label, *cells, style="background:none"))
    return tag("table", *lines, style=TABLE)


def _box_side(rows: list[Any]) -> int:
    """The side of the boxes, if this is a solved sudoku; otherwise 0."""
    size, side = len(rows), isqrt(len(rows))
    if side < 2 or side**2 != size or any(not isinstance(row, list) or len(row) != size for row in rows):
        return 0
    starts = range(0, size, side)
    boxes = [
        {cell for row in rows[r : r + side] for cell in row[c : c + side]} for r in starts for c in starts
    ]
    return side if all(box == set(range(1, size + 1)) for box in boxes) else 0


def _box_edges(side: int, down: int, across: int) -> str:
    edges = {"top": down, "left": across, "bottom": down + 1, "right": across + 1} if side else {}
    return "".join([f";border-{edge}:2px solid" for edge, place in edges.items() if place % side == 0])


def _is_nested(value: Any) -> bool:
    return isinstance(value, (list, dict))


def _size(value: Any) -> int:
    return sum([_size(item) for item in items_of(value)]) if _is_nested(value) else 1
