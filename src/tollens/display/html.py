"""Blocks as HTML for a notebook. Any string that is not `Html` is shown as text."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from math import isqrt
from typing import Any

from tollens.display.blocks import Block, ByMedium, Figures, Headline, Table, Values, has_pictures
from tollens.display.figures import drawn_blocks
from tollens.display.marks import Mark
from tollens.display.pictures.svg import figures_svg
from tollens.display.results import result_blocks
from tollens.display.values import cells_of, inline, is_grid, items_of
from tollens.solving.results import Result

MOST_BLOCKS = 300
MOST_ROWS = 100
MOST_CELLS = 20_000  # of one value
MOST_DRAWN = 100_000  # values in one row of figures
COLOURS = {True: "#2a9147", False: "#d9453d", None: "#b58105"}
# Styles are inline and take their colours from the page, so that they suit any theme.
RULE = "1px solid rgba(128,128,128,.4)"
TABLE = "border-collapse:collapse;margin:.25em 0;width:auto;table-layout:auto"
CELL = "padding:.2em .6em;text-align:left;vertical-align:top"
SQUARE = f"border:{RULE};padding:.2em .5em;text-align:center"
PIXEL = f"border:{RULE};padding:0;width:1.2em;min-width:1.2em;height:1.2em"


class Html(str):
    __slots__ = ()


def as_html(result: Result) -> str:
    blocks = [block for block in result_blocks(result) if block != ""]
    if blocks and isinstance(blocks[-1], Headline) and not isinstance(blocks[0], Headline):
        blocks.insert(0, blocks.pop())  # a terminal is read from its last line, and a page from its first
    if len(blocks) > MOST_BLOCKS:
        blocks[MOST_BLOCKS - 2 : -1] = ["…"]
    style = f"font-family:monospace;white-space:pre;color:{COLOURS[None]}"
    notices = [tag("div", _lines(str(notice)), style=style) for notice in result.warnings[:MOST_ROWS]]
    return str(tag("div", *map(_rendered, blocks), *notices, style="white-space:pre-wrap"))


def _rendered(block: Block) -> Html:
    match block:
        case str():
            return tag("div", _lines(block))
        case Headline(verdict, answer, rest):
            return tag("div", tag("b", _lines(verdict), style=f"color:{COLOURS[answer]}"), rest)
        case Values(named) if has_pictures(named):
            return tag("div", *map(_rendered, drawn_blocks(block)))
        case Figures(figures):
            layers = [layer for figure in figures for picture in figure.pictures for layer in picture]
            if (drawn := len(cells_of([layer.arguments for layer in layers]))) > MOST_DRAWN:
                return tag("i", f"{drawn:,} values, too many to draw here: svg() gives the picture")
            return tag("div", Html(figures_svg(figures)), style="white-space:normal;overflow-x:auto")
        case Values(named, title=""):
            return _named_values(named)
        case Values(named, title=title):
            return tag("div", title, _named_values(named), style=f"display:inline-block;{CELL}")
        case Table(rows, is_trace=True):
            cells = [[tag("b", cell[:-1]) if cell[-1] == "*" else cell for cell in row] for row in rows[1:]]
            return _table(cells, header=rows[0])
        case Table(rows):
            return _table(rows)
        case ByMedium(notebook=blocks):
            return tag("div", *map(_rendered, blocks))


def _lines(text: str) -> Html:
    return Html("<br/>".join(map(_text, text.split("\n"))))


def tag(name: str, *children: object, style: str = "") -> Html:
    inner = "".join([child if isinstance(child, Html) else _text(child) for child in children])
    return Html(f'<{name} style="{style}">{inner}</{name}>' if style else f"<{name}>{inner}</{name}>")


def _text(value: Any) -> str:
    huge = isinstance(value, int) and value.bit_length() > 2000
    text = escape(hex(value) if huge else inline(value))
    # MathJax would take what stands between dollars, or after a backslash, for a formula.
    return text.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def _table(rows: Sequence[Sequence[object]], header: Iterable[str] = ()) -> Html:
    lines = [tag("tr", *[tag("td", cell, style=CELL) for cell in row]) for row in rows[:MOST_ROWS]]
    if len(rows) > MOST_ROWS:
        lines.append(tag("tr", tag("td", f"… and {len(rows) - MOST_ROWS:,} more", style=CELL)))
    heads = [tag("th", name, style=CELL) for name in header]
    return tag("table", *([tag("tr", *heads)] if heads else []), *lines, style=TABLE)


def _named_values(values: Mapping[str, Any]) -> Html:
    return _table([[tag("b", name), _value(value)] for name, value in values.items()])


def _value(value: Any) -> Html:
    """Two dimensions as a grid, Booleans in two dimensions as a picture, and more as a list of those."""
    items = items_of(value)
    if not items:
        return tag("span", value)
    if (cells := len(cells_of(value))) > MOST_CELLS:
        return tag("i", f"{cells:,} values, too many to show")
    if not any(isinstance(item, (list, dict)) for item in items):
        return _grid([value], pictures=False)
    if is_grid(items):
        if isinstance(first := items_of(items[0])[0], Mark) and first.is_drawing:
            return tag("pre", _lines("\n".join([row[0].text for row in items])), style="line-height:1")
        return _grid(value, pictures=True)
    return _named_values(value) if isinstance(value, dict) else _table([[_value(item)] for item in items])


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
