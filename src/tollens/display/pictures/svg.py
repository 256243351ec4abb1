"""Pictures as SVG. Styles are attributes and nothing has an id, so several can stand in one page."""

from collections.abc import Iterator, Sequence
from html import escape
from typing import NamedTuple

from tollens.base.drawing import BEHIND, DEDUCED, DIFFERS, Picture
from tollens.base.errors import display_width, printable
from tollens.base.grids import Point
from tollens.display.blocks import Figure
from tollens.display.pictures.board import (
    Board,
    Link,
    Square,
    coloured_values,
    neighbours,
    side_between,
    spelt,
)
from tollens.display.pictures.chart import Chart
from tollens.display.pictures.colours import BLACK, NAMED, WHITE, Palette, deepened

CELL = 40
PAD = 12  # around each picture
CAPTION = 26
WIDEST = 1100  # of a row of figures
AXIS = 720
LANE = 34
INSET = 3.5  # of a cage
PENCIL, PENCIL_FILL, RULE, FAINT = "#2456b8", "#3b4a68", "#9aa1ad", "#dcdfe5"
MARKS = {DIFFERS: "#d9342b", DEDUCED: "#12924b", BEHIND: "#f0a30a"}
FONT = "Helvetica Neue, Helvetica, Arial, Liberation Sans, DejaVu Sans, sans-serif"

# What lies over what.
FILLS, WASHES, RULES, WALLS, LINES, CIRCLES, TEXTS, OUTLINES = range(8)

XY = tuple[float, float]
Shape = tuple[int, str]  # its plane, and an element


class Sheet(NamedTuple):
    shapes: list[Shape]
    left: float
    top: float
    width: float
    height: float


def figures_svg(figures: Sequence[Figure]) -> str:
    """One document, with the figures in rows."""
    palette = Palette(coloured_values([picture for figure in figures for picture in figure.pictures]))
    stacks = [[sheet_of(picture, palette) for picture in figure.pictures] for figure in figures]
    head = CAPTION * any(figure.caption for figure in figures)
    widths = [sheet.width for stack in stacks for sheet in stack]
    width = max(widths + [_text_width(printable(figure.caption), 14) + 2 * PAD for figure in figures])
    height = head + max([sum([sheet.height for sheet in stack]) for stack in stacks])
    abreast = max(1, min(len(figures), int(WIDEST // width)))
    parts = []
    for number, (figure, stack) in enumerate(zip(figures, stacks, strict=True)):
        x, y = number % abreast * width, number // abreast * height + head
        if figure.caption:
            parts.append(_text((x + PAD, y - 8), printable(figure.caption), 14, BLACK, text_anchor="start"))
        for sheet in stack:
            inner = "\n".join([element for _, element in sorted(sheet.shapes, key=lambda shape: shape[0])])
            parts.append(placed(inner, sheet, x, y))
            y += sheet.height
    return document(parts, abreast * width, -(-len(figures) // abreast) * height)


def placed(inner: str, sheet: Sheet, x: float, y: float) -> str:
    return _element(
        "g", f"\n{inner}\n", transform=f"translate({_number(x - sheet.left)} {_number(y - sheet.top)})"
    )


def document(parts: Sequence[str], width: float, height: float) -> str:
    paper = _element("rect", width=width, height=height, fill=WHITE)
    return _element(
        "svg",
        "\n".join(["", paper, *parts, ""]),
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {_number(width)} {_number(height)}",
        font_family=FONT,
        text_anchor="middle",
        role="img",
    )


def sheet_of(picture: Picture, palette: Palette) -> Sheet:
    if picture[0].name == "bars":
        return _chart(Chart(picture[0]))
    return _BoardDrawer(Board(picture, palette)).sheet()


class _BoardDrawer:
    def __init__(self, board: Board) -> None:
        self.board = board
        self.type_size = 22 if board.widest_text <= 2 else 15
        self.type_size = (
            17 if board.widest_text <= 2 and board.layers & {"circles", "tour"} else self.type_size
        )
        heads = [word for side in board.margins[1::2] for words in side for word in words] + board.headings[1]
        widths = [_text_width(word, 15) + 6 for word in heads]
        self.wide = round(max(CELL, _text_width("0" * board.widest_text, self.type_size) + 10, *widths))

    def sheet(self) -> Sheet:
        board = self.board
        shapes = [shape for point, square in board.squares.items() for shape in self._square(point, square)]
        shapes += [*self._rules(), *self._cages(), *self._margins()]
        for links, shift in (board.links, 0.5), (board.fences, 0):
            for (a, b), link in links.items():
                shapes += self._link(self._at(a, shift), self._at(b, shift), link)
        for a, b in board.moves:
            shapes.append((LINES, _path([(self._at(a, 0.5), self._at(b, 0.5))], PENCIL, 2)))
        left, top, right, bottom = self._margin_sizes()
        left += max([_text_width(name, 15) + 10 for name in board.headings[0]], default=0)
        top += 24 * bool(board.headings[1])
        width, height = self._at((board.height, board.width))
        return Sheet(
            shapes, -left - PAD, -top - PAD, left + width + right + 2 * PAD, top + height + bottom + 2 * PAD
        )

    def _at(self, point: Point, shift: float = 0) -> XY:
        """The upper left corner of a cell or, with a shift of a half, its centre."""
        return (point[1] + shift) * self.wide, (point[0] + shift) * CELL

    def _square(self, point: Point, square: Square) -> Iterator[Shape]:
        (x, y), (cx, cy) = self._at(point), self._at(point, 0.5)
        box = {"x": x, "y": y, "width": self.wide, "height": CELL}
        under = WHITE
        if square.sums:
            yield from self._sums((x, y), *square.sums)
        elif fill := square.fill:
            under = fill.colour
            colour = PENCIL_FILL if under == BLACK and not fill.is_clue else under
            yield FILLS, _element("rect", **box, fill=colour)
        if circle := square.circle:
            under, ink = circle.colour, BLACK if circle.is_clue else PENCIL_FILL
            colour, radius = ink if under == BLACK else under, 15.5 if self.board.widest_text else 13
            yield CIRCLES, _element("circle", cx=cx, cy=cy, r=radius, fill=colour, stroke=ink, stroke_width=2)
        elif square.text and (self.board.links or self.board.moves):
            yield CIRCLES, _element("circle", cx=cx, cy=cy, r=13, fill=under)
        if square.text:
            ink = BLACK if square.is_clue or under not in (WHITE, NAMED["grey"]) else PENCIL
            weight = "bold" if square.is_clue else "normal"
            ink, lower = WHITE if under == BLACK else ink, 2 * bool(self.board.cages)
            yield TEXTS, _text((cx, cy + lower), square.text, self.type_size, ink, font_weight=weight)
        elif square.is_ruled_out and self.board.is_partial and not square.fill and not square.circle:
            yield TEXTS, _element("circle", cx=cx, cy=cy, r=2.5, fill=PENCIL)
        if square.note:
            width = _text_width(square.note, 10) + 1
            yield CIRCLES, _element("rect", x=x + 2, y=y + 2, width=width, height=11, fill=under)
            yield TEXTS, _text((x + 2.5, y + 7.5), square.note, 10, BLACK, text_anchor="start")
        if square.mark:
            yield WASHES, _element("rect", **box, fill=MARKS[square.mark], opacity=0.22)
            yield OUTLINES, _outline(x + 2, y + 2, self.wide - 4, CELL - 4, square.mark)

    def _sums(self, corner: XY, across: str, down: str) -> Iterator[Shape]:
        x, y = corner
        yield FILLS, _element("rect", x=x, y=y, width=self.wide, height=CELL, fill=BLACK)
        yield RULES, _path([(corner, (x + self.wide, y + CELL))], RULE, 1)
        for text, right, lower in (across, 0.7, 0.3), (down, 0.3, 0.73):
            if text:
                yield (
                    TEXTS,
                    _text((x + right * self.wide, y + lower * CELL), text, 13, WHITE, font_weight="bold"),
                )

    def _sides(self, pairs: Sequence[tuple[Point, Point]]) -> list[tuple[XY, XY]]:
        return [(self._at(start), self._at(end)) for start, end in [side_between(*pair) for pair in pairs]]

    def _rules(self) -> Iterator[Shape]:
        board = self.board
        if board.has_corners:
            for x, y in [self._at((r, c)) for r in range(board.height + 1) for c in range(board.width + 1)]:
                yield CIRCLES, _element("circle", cx=x, cy=y, r=2.5, fill=BLACK)
        else:
            colour = FAINT if board.layers & {"lines", "tour"} else RULE
            yield RULES, _path(self._sides(neighbours(board.squares)), colour, 1)
            yield WALLS, _path(self._sides(sorted(board.outline())), BLACK, 3.5, stroke_linecap="square")
        for side in self._sides(sorted(board.walls)):
            yield WALLS, _path([side], BLACK, 3, stroke_linecap="square")

    def _cages(self) -> Iterator[Shape]:
        """Each side of a cell that ends its cage gets a dashed line, up to a corner or round it."""
        cages = self.board.cages
        for (r, c), cage in cages.items():
            cx, cy = self._at((r, c), 0.5)
            segments = []
            for dr, dc in (0, 1), (1, 0), (0, -1), (-1, 0):
                if cages.get((r + dr, c + dc)) == cage:
                    continue
                ends = []
                for er, ec in (dc, dr), (-dc, -dr):
                    goes_on = cages.get((r + er, c + ec)) == cage
                    turns_out = cages.get((r + er + dr, c + ec + dc)) == cage
                    beyond = INSET * turns_out if goes_on else -INSET
                    x = cx + dc * (self.wide / 2 - INSET) + ec * (self.wide / 2 + beyond)
                    ends.append((x, cy + dr * (CELL / 2 - INSET) + er * (CELL / 2 + beyond)))
                segments.append((min(ends), max(ends)))
            yield RULES, _path(segments, BLACK, 0.9, stroke_dasharray="3 2")

    def _link(self, start: XY, end: XY, link: Link) -> Iterator[Shape]:
        (x1, y1), (x2, y2) = start, end
        colour = deepened(link.colour) if link.colour else BLACK if link.is_clue else PENCIL
        if link.mark:
            yield WASHES, _path([(start, end)], MARKS[link.mark], 13, opacity=0.45, stroke_linecap="round")
        if link.strokes == 1:
            width = 7 if link.colour else 3 if self.board.widest_text and not self.board.has_corners else 4
            yield LINES, _path([(start, end)], colour, width, stroke_linecap="round")
        elif link.strokes == 2:
            dx, dy = (0, 4) if y1 == y2 else (4, 0)
            pair = [((x1 + k * dx, y1 + k * dy), (x2 + k * dx, y2 + k * dy)) for k in (-1, 1)]
            yield LINES, _path(pair, colour, 3)
        elif link.strokes == 0 and self.board.is_partial:
            x, y = (x1 + x2) / 2, (y1 + y2) / 2
            yield LINES, _path([((x - 3, y - k), (x + 3, y + k)) for k in (-3, 3)], RULE, 1.5)

    def _margin_sizes(self) -> list[float]:
        """Left, top, right and bottom."""
        sizes = []
        for side, lines in enumerate(self.board.margins):
            lengths = [20 * len(words) if side % 2 else _text_width("  ".join(words), 16) for words in lines]
            sizes.append(max(lengths) + 8 if any(lengths) else 0)
        return sizes

    def _margins(self) -> Iterator[Shape]:
        board, (left, top, _, _) = self.board, self._margin_sizes()
        width, height = self._at((board.height, board.width))
        for side, lines in enumerate(board.margins):
            for number, words in enumerate(lines):
                cx, cy = self._at((number, number), 0.5)
                if side % 2:
                    first = height + 16 if side == 3 else 6 - 20 * len(words)
                    for at, word in enumerate(words):
                        yield TEXTS, _text((cx, first + 20 * at), word, 16, BLACK, font_weight="bold")
                elif words:
                    x, anchor = (width + 9, "start") if side else (-9, "end")
                    text = "\N{EN SPACE}".join(words)
                    yield TEXTS, _text((x, cy), text, 16, BLACK, font_weight="bold", text_anchor=anchor)
        for r, name in enumerate(board.headings[0]):
            yield TEXTS, _text((-left - 9, self._at((r, 0), 0.5)[1]), name, 15, BLACK, text_anchor="end")
        for c, name in enumerate(board.headings[1]):
            yield TEXTS, _text((self._at((0, c), 0.5)[0], -top - 14), name, 15, BLACK)


def _chart(chart: Chart) -> Sheet:
    height = LANE * len(chart.lanes)
    shapes: list[Shape] = [(WALLS, _path([((0, 0), (0, height)), ((0, height), (AXIS, height))], BLACK, 1.5))]
    ticks = chart.ticks(AXIS // 11)
    for tick in ticks:
        x = chart.scaled(tick, AXIS)
        shapes.append((FILLS, _path([((x, 0), (x, height + 4))], FAINT, 1)))
        shapes.append((TEXTS, _text((x, height + 15), spelt(tick), 13, BLACK)))
    for number, lane in enumerate(chart.lanes):
        y = number * LANE
        if lane.name:
            shapes.append((TEXTS, _text((-9, y + LANE / 2), lane.name, 15, BLACK, text_anchor="end")))
            shapes.append((FILLS, _path([((0, y), (AXIS, y))], FAINT, 1)))
        for bar in lane.bars:
            x = chart.scaled(bar.start, AXIS)
            width = max(1, chart.scaled(bar.end, AXIS) - x)
            title = _element("title", _escaped(f"{bar.label}: {spelt(bar.start)} to {spelt(bar.end)}"))
            box = {"x": x, "y": y + 5, "width": width, "height": LANE - 10}
            shapes.append((LINES, _element("rect", title, **box, rx=3, fill=bar.colour, stroke=BLACK)))
            if _text_width(bar.label, 13) <= width:
                shapes.append((TEXTS, _text((x + width / 2, y + LANE / 2), bar.label, 13, BLACK)))
            if bar.mark:
                shapes.append((OUTLINES, _outline(x, y + 5, width, LANE - 10, bar.mark)))
    overhang = max([_text_width(spelt(tick), 13) / 2 for tick in ticks])
    left = max([overhang, *[_text_width(lane.name, 15) + 10 for lane in chart.lanes]]) + PAD
    return Sheet(shapes, -left, -PAD, left + AXIS + overhang + PAD, height + 22 + 2 * PAD)


def _outline(x: float, y: float, width: float, height: float, mark: str) -> str:
    """Dashes tell the reasons from the deduction, also in black and white."""
    style = {"stroke_width": 1.5, "stroke_dasharray": "4 2"} if mark == BEHIND else {"stroke_width": 3}
    return _element(
        "rect", x=x, y=y, width=width, height=height, rx=3, fill="none", stroke=MARKS[mark], **style
    )


def _path(segments: Sequence[tuple[XY, XY]], colour: str, width: float, **more: str | float) -> str:
    way = "".join(["M{} {}L{} {}".format(*map(_number, (*start, *end))) for start, end in segments])
    return _element("path", d=way, stroke=colour, stroke_width=width, fill="none", **more) if way else ""


def _text(centre: XY, text: str, size: int, colour: str, **more: str) -> str:
    # Not every viewer knows `dominant-baseline`, so the baseline is lowered by half the height of a digit.
    x, y = centre[0], centre[1] + 0.355 * size
    inner = _escaped(text).replace("$", "<tspan>$</tspan>").replace("\\", "<tspan>\\</tspan>")  # for MathJax
    return _element("text", inner, x=x, y=y, font_size=size, fill=colour, **more)


def _escaped(text: str) -> str:
    return escape(text, quote=False)


def _text_width(text: str, size: int) -> float:
    """A guess on the wide side, since the font is the viewer's."""
    return 0.62 * size * display_width(text)


def _element(name: str, inner: str = "", /, **attributes: str | float) -> str:
    """No text of the user's goes into an attribute."""
    pairs = [
        (key.replace("_", "-"), v if isinstance(v, str) else _number(v)) for key, v in attributes.items()
    ]
    head = name + "".join([f' {key}="{value}"' for key, value in pairs])
    return f"<{head}>{inner}</{name}>" if inner else f"<{head}/>"


def _number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")
