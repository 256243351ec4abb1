"""Pictures in box-drawing characters. Whatever colour tells, a letter or a rule tells where there is none."""

from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest

from tollens.base.drawing import BEHIND, DEDUCED, DIFFERS
from tollens.base.errors import display_width, printable
from tollens.base.grids import Point
from tollens.display.blocks import Figure
from tollens.display.columns import padded, width_of
from tollens.display.pictures import board as sides
from tollens.display.pictures.board import (
    Board,
    Link,
    Paint,
    Square,
    coloured_values,
    neighbours,
    side_between,
)
from tollens.display.pictures.canvas import DOUBLE, THICK, THIN, Canvas, Spot, Style, terminal_colour
from tollens.display.pictures.chart import Chart
from tollens.display.pictures.colours import BLACK, WHITE, Palette, deepened

WIDEST = 110
GAP = 3  # between pictures
AXIS = 96  # the most columns of a chart
FAINT: Style = {"dim": True}
PRINT: Style = {"bold": True}
PENCIL: Style = {"fg": "cyan"}
BRACKETS = {DEDUCED: "[]", BEHIND: "<>", DIFFERS: " *"}
MARK_COLOURS = {DEDUCED: "green", BEHIND: "yellow", DIFFERS: "red"}


def figure_lines(figures: Sequence[Figure], coloured: bool) -> Iterator[str]:
    """Side by side, as far as they fit."""
    palette = Palette(coloured_values([picture for figure in figures for picture in figure.pictures]))
    panels = [_panel(figure, palette, coloured) for figure in figures]
    width = max([width_of(line) for panel in panels for line in panel], default=0) + GAP
    abreast = max(1, (WIDEST + GAP) // width)
    for first in range(0, len(panels), abreast):
        yield from [""] * (first > 0)
        for row in zip_longest(*panels[first : first + abreast], fillvalue=""):
            yield "".join([padded(line, width) for line in row]).rstrip()


def _panel(figure: Figure, palette: Palette, coloured: bool) -> list[str]:
    lines = [printable(figure.caption)] * bool(figure.caption)
    for number, picture in enumerate(figure.pictures):
        if picture[0].name == "bars":
            canvas = _chart(Chart(picture[0]), coloured)
        else:
            canvas = _BoardDrawer(Board(picture, palette), coloured).canvas
        lines += [""] * (number > 0) + canvas.lines(coloured)
    return lines


class _BoardDrawer:
    """Rules between cells take rows and columns of their own, so a board that needs none goes without."""

    def __init__(self, board: Board, coloured: bool) -> None:
        self.board, self.coloured, self.canvas = board, coloured, Canvas()
        squares = board.squares
        self.walls = set(board.walls)
        if any(each.text and not each.text.startswith(self._label(each.fill)) for each in squares.values()):
            self.walls |= {(a, b) for a, b in neighbours(squares) if squares[a].fill != squares[b].fill}
        self.has_lines = "lines" in board.layers
        is_mosaic = "shade" in board.layers and not board.layers & {"borders", "cages", "sums", "lines"}
        self.is_ruled = not is_mosaic or bool(self.walls) or len(squares) < board.height * board.width
        self.gap = int(self.is_ruled)
        self.inner = self._cell_width()
        self._rules()
        for point, square in squares.items():
            self._fill(self._spot(point), square)
        self._links(board.links, self._middle)
        self._links(board.fences, self._corner)
        for point, square in squares.items():
            self._contents(self._spot(point), square)
        self._link_marks(board.links, self._middle)
        self._link_marks(board.fences, self._corner)
        self._margins()

    def _cell_width(self) -> int:
        board, squares = self.board, self.board.squares.values()
        texts = [self._label(paint) for square in squares for paint in (square.fill, square.circle)]
        widest = max([board.widest_text, *map(display_width, texts)])
        heads = [
            word for side in (sides.TOP, sides.BOTTOM) for words in board.margins[side] for word in words
        ]
        others = [display_width(word) + 1 - self.gap for word in [*heads, *board.headings[1]]]
        others += [display_width(text) for s in squares for text in (s.note, "\\".join(s.sums or ()))]
        is_bare = board.layers <= {"shade", "margins"} and not any(square.mark for square in squares)
        return max([2 if is_bare and not widest and not self.is_ruled else max(widest, 1) + 2, *others])

    def _label(self, paint: Paint | None) -> str:
        return paint.label if paint and not self.coloured and paint.colour not in (BLACK, WHITE) else ""

    def _spot(self, point: Point) -> Spot:
        """Where the inside of a cell starts."""
        return 1 + point[0] * (1 + self.gap), 1 + point[1] * (self.inner + self.gap)

    def _corner(self, point: Point) -> Spot:
        y, x = self._spot(point)
        return y - 1, x - 1

    def _middle(self, point: Point) -> Spot:
        y, x = self._spot(point)
        return y, x + self.inner // 2

    @property
    def _far_corner(self) -> Spot:
        y, x = self._spot((self.board.height, self.board.width))
        return y - self.gap, x - self.gap

    def _rules(self) -> None:
        board, canvas = self.board, self.canvas
        if not self.is_ruled:
            bottom, right = self._far_corner
            for corner in (0, right), (bottom, 0):
                canvas.rule((0, 0), corner, THIN, FAINT)
                canvas.rule(corner, (bottom, right), THIN, FAINT)
            return
        pairs, cage = neighbours(board.squares), board.cages.get
        if board.cages:
            thin = [(a, b) for a, b in pairs if cage(a) != cage(b)]
        else:  # where lines run, a grid would only confuse the eye
            thin = [] if self.has_lines else pairs
        thick = [*self.walls]
        if self.walls and not board.cages:
            thin = [pair for pair in thin if not self._melt(*pair)]
        if board.has_corners:
            for r, c in [(r, c) for r in range(board.height + 1) for c in range(board.width + 1)]:
                canvas.write(*self._corner((r, c)), "·", FAINT)
        else:
            (thin if self.has_lines else thick).extend(board.outline())
        for weight, chosen in (THIN, thin), (THIN if self.has_lines else THICK, thick):
            for pair in chosen:
                start, end = map(self._corner, side_between(*pair))
                canvas.rule(start, end, weight, FAINT if chosen is thin and not board.cages else {})
        for a, b in self.walls:
            if a in board.cages and cage(a) == cage(b):  # the cage goes on through the wall
                y, x = self._spot(b)
                canvas.write(*((y, x - 1, "╏") if a[0] == b[0] else (y - 1, x, "╍" * self.inner)))

    def _melt(self, a: Point, b: Point) -> bool:
        """Within the walls, neighbours of one colour run together, as the squares of a pentomino should."""
        squares = self.board.squares
        paint = squares[a].fill
        if not self.coloured or not paint or paint.colour in (BLACK, WHITE):
            return False
        if paint != squares[b].fill or (a, b) in self.walls:
            return False
        y, x = self._spot(b)
        if a[0] == b[0]:
            self.canvas.write(y, x - 1, " ", _on(paint.colour))
        else:  # a rule that comes this way covers the corner again
            self.canvas.write(y - 1, x, " " * (self.inner + 1), _on(paint.colour))
        return True

    def _fill(self, spot: Spot, square: Square) -> None:
        paint = square.fill
        if paint is None or paint.colour == WHITE or square.sums:
            return
        if paint.colour == BLACK:
            self.canvas.write(*spot, "█" * self.inner, {} if paint.is_clue else PENCIL)
        elif self.coloured:
            self.canvas.write(*spot, " " * self.inner, _on(paint.colour))
        elif not paint.label:
            self.canvas.write(*spot, "░" * self.inner)

    def _contents(self, spot: Spot, square: Square) -> None:
        canvas, inner = self.canvas, self.inner
        y, x = spot
        text, style = square.text, PRINT if square.is_clue else PENCIL
        fill = square.fill if square.fill and square.fill.colour != WHITE else None
        if square.sums:
            across, down = square.sums
            text, style = f"{down}\\{across}", PRINT | {"reverse": True}
            before = min(max(0, inner // 2 - display_width(down)), inner - display_width(text))
            text = padded(" " * before + text, inner)
        elif circle := square.circle:
            text = text or self._label(circle)
            text = f"({text})" if text else "○" if circle.colour == WHITE else "●"
            style = PRINT if circle.is_clue else PENCIL
            if circle.colour not in (BLACK, WHITE):
                style = PRINT | {"fg": terminal_colour(circle.colour)}
        elif not text and not (text := self._label(fill)) and not fill and self._is_dotted(spot, square):
            text, style = "·", FAINT
        if fill and fill.colour == BLACK:
            style = ({} if fill.is_clue else PENCIL) | PRINT | {"reverse": True}
        elif fill and not square.sums:
            style = _on(fill.colour) | (PRINT if square.is_clue else {})
        if text:
            canvas.centre(y, x - (inner == 2), inner, text, style)
        if square.note:
            canvas.write(y - 1, x, square.note, PRINT)
        if square.mark:
            self._mark((y, x), (y, x + inner - 1), square.mark)

    def _is_dotted(self, spot: Spot, square: Square) -> bool:
        if self.board.is_partial and square.is_ruled_out:
            return True
        if self.has_lines:
            return not self.board.has_corners and self.canvas.is_empty(spot[0], spot[1] + self.inner // 2)
        return not self.is_ruled and not self.board.is_partial

    def _mark(self, left: Spot, right: Spot, mark: str) -> None:
        for spot, bracket in zip((left, right), BRACKETS[mark], strict=True):
            self.canvas.write(*spot, bracket.strip(), {"fg": MARK_COLOURS[mark], "bold": True})

    def _links(self, links: dict[tuple[Point, Point], Link], place: Callable[[Point], Spot]) -> None:
        single = THIN if any(link.strokes == 2 for link in links.values()) else THICK
        for (a, b), link in links.items():
            if link.strokes > 0:
                style = {} if link.is_clue else PENCIL
                style = {"fg": terminal_colour(deepened(link.colour))} if link.colour else style
                self.canvas.rule(place(a), place(b), DOUBLE if link.strokes == 2 else single, style)

    def _link_marks(self, links: dict[tuple[Point, Point], Link], place: Callable[[Point], Spot]) -> None:
        for ends, link in links.items():
            y, x = ((a + b) // 2 for a, b in zip(*map(place, ends), strict=True))
            if link.strokes == 0 and self.board.is_partial:
                self.canvas.write(y, x, "×", FAINT)
            if link.mark == DIFFERS:
                self._mark((y, x), (y, x), link.mark)
            elif link.mark:
                self._mark((y, x - 1), (y, x + 1), link.mark)

    def _margins(self) -> None:
        canvas, (left, top, right, bottom) = self.canvas, self.board.margins
        last_row, last_column = self._far_corner
        row_names, column_names = self.board.headings
        clues = [" ".join(words) for words in left]
        for r, text in enumerate(clues):
            canvas.write(self._spot((r, 0))[0], -1 - display_width(text), text, PRINT)
        indent = max([display_width(text) + 1 for text in clues], default=0)
        indent += max(map(display_width, row_names), default=0)
        for r, name in enumerate(row_names):
            canvas.write(self._spot((r, 0))[0], -1 - indent, name)
        for r, words in enumerate(right):
            canvas.write(self._spot((r, 0))[0], last_column + 2, " ".join(words), PRINT)
        for c, name in enumerate(column_names):
            canvas.centre(-1 - max(map(len, top), default=0), self._spot((0, c))[1], self.inner, name)
        for columns, is_top in (top, True), (bottom, False):
            for c, words in enumerate(columns):
                for y, word in enumerate(words, -len(words) if is_top else last_row + 1):
                    canvas.centre(y, self._spot((0, c))[1], self.inner, word, PRINT)


def _on(colour: str) -> Style:
    return {"bg": terminal_colour(colour), "fg": 16}  # a black that no theme redefines


def _chart(chart: Chart, coloured: bool) -> Canvas:
    canvas, span = Canvas(), chart.last - chart.first
    length = span * min(8, AXIS // span) or AXIS
    indent = max([display_width(lane.name) for lane in chart.lanes], default=0) + 1
    for y, lane in enumerate(chart.lanes):
        canvas.write(y, -indent, lane.name)
        canvas.write(y, 0, "·" * length, FAINT)
        for bar in lane.bars:
            x = min(chart.scaled(bar.start, length), length - 1)
            width = max(1, chart.scaled(bar.end, length) - x)
            label = bar.label + {DIFFERS: "*", DEDUCED: "!"}.get(bar.mark, "")
            canvas.write(y, x, _bar_text(label, width), _on(bar.colour) | (PRINT if bar.mark else {}))
    y = len(chart.lanes)
    canvas.rule((y, 0), (y, length), THIN, FAINT)
    for tick in chart.ticks(length):
        x = chart.scaled(tick, length)
        canvas.write(y, x, "├" if x == 0 else "┤" if x == length else "┬", FAINT)
        canvas.write(y + 1, x, sides.spelt(tick))
    return canvas


def _bar_text(label: str, width: int) -> str:
    """A narrow bar gives up its brackets before its label."""
    while display_width(label) > width:
        label = label[:-1]
    room = width - display_width(label)
    if room < 2:
        return "[" * room + label
    return "[" + padded(label, width - 2, "^") + "]"
