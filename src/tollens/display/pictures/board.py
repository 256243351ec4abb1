"""Layers laid over one grid: what each cell holds, and what runs between the cells."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

from tollens.base.drawing import BEHIND, Layer, Pencil, Picture, leaves, plain
from tollens.base.errors import display_width
from tollens.base.grids import Point, cell_grids, grid_of, items_of, joined_points, size_of
from tollens.display.pictures.colours import BLACK, WHITE, Palette
from tollens.display.values import inline
from tollens.display.wording import shortened

BLANKS = (0, "", " ", ".")  # false equals 0
PEARLS = {1: WHITE, 2: BLACK}
LONGEST_TEXT = 40
LEFT, TOP, RIGHT, BOTTOM = range(4)


class Paint(NamedTuple):
    colour: str
    label: str  # the value, for a medium without colour; empty if the layer has no other to tell it from
    is_clue: bool


@dataclass
class Square:
    fill: Paint | None = None
    circle: Paint | None = None
    text: str = ""
    is_clue: bool = False  # of the text
    note: str = ""  # small, in the corner
    sums: tuple[str, str] | None = None  # across and down
    is_ruled_out: bool = False  # a variable is known to leave it empty
    mark: str = ""


class Link(NamedTuple):
    strokes: int  # 0 if it is known to be absent
    colour: str | None
    is_clue: bool
    mark: str


class Board:
    def __init__(self, picture: Picture, palette: Palette) -> None:
        self._palette = palette
        self.layers = {layer.name for layer in picture}
        self.height, self.width = size_of(picture)
        grids = [grid for layer in picture for grid in cell_grids(layer)]
        points: Iterable[Point] = {point for grid in grids for point in grid.cells}
        if not points or "lines" in self.layers:
            points = product(range(self.height), range(self.width))
        self.squares = {point: Square() for point in sorted(points)}
        self.walls: set[tuple[Point, Point]] = set()  # as for links, the upper or left end comes first
        self.cages: dict[Point, Any] = {}
        self.links: dict[tuple[Point, Point], Link] = {}  # between centres
        self.fences: dict[tuple[Point, Point], Link] = {}  # between corners
        self.has_corners = False
        self.moves: list[tuple[Point, Point]] = []  # of a tour
        self.margins: list[list[list[str]]] = [[], [], [], []]  # by side: the words of each row or column
        self.headings = (
            next((list(map(spelt, grid.row_names)) for grid in grids if grid.row_names), []),
            next((list(map(spelt, grid.column_names)) for grid in grids if grid.column_names), []),
        )
        # This takes no notice of what is known, so that all the steps of a solution are laid out alike.
        self.widest_text = 0
        self.is_partial = not all(map(is_known, leaves([layer.arguments for layer in picture])))
        for name, arguments in picture:
            getattr(self, f"_{name}")(*arguments)

    def _cells(self, grid: Any) -> Iterator[tuple[Point, Square, Any]]:
        for point, cell in grid_of(grid).cells.items():
            square = self.squares[point]
            square.mark = strongest_mark(cell, square.mark)
            yield point, square, cell

    def _text(self, grid: Any, blank: Any = None) -> None:
        for _, square, cell in self._cells(grid):
            self.widest_text = max(self.widest_text, display_width(" ".join(_words(cell, blank, every=True))))
            text, is_clue = " ".join(_words(cell, blank)), _is_constant(cell)
            # A clue stays in print where the solution repeats it, whichever layer comes first.
            if text and (text != square.text or is_clue):
                square.text, square.is_clue = text, is_clue
            square.is_ruled_out |= not text and not is_clue and all(map(is_known, leaves(cell)))

    def _painted(self, grid: Any, blank: Any, colours: dict[Any, str]) -> Iterator[tuple[Square, Paint]]:
        values = {plain(cell) for cell in leaves(grid) if not _is_blank(plain(cell), blank)}
        has_own_colours = values <= colours.keys() and not any(value is True for value in values)
        labels = _labels(values)
        for _, square, cell in self._cells(grid):
            value, is_clue = plain(cell), _is_constant(cell)
            if is_known(cell) and value in values:
                colour = colours[value] if has_own_colours else self._palette(value)
                yield square, Paint(colour, labels[value], is_clue)
            elif is_known(cell) and not is_clue:
                square.is_ruled_out = True

    def _shade(self, grid: Any, blank: Any = None) -> None:
        for square, paint in self._painted(grid, blank, {}):
            square.fill = paint

    def _circles(self, grid: Any, blank: Any = None) -> None:
        for square, paint in self._painted(grid, blank, PEARLS):
            square.circle = paint

    def _borders(self, grid: Any) -> None:
        values = {point: plain(cell) for point, _, cell in self._cells(grid) if is_known(cell)}
        self.walls |= {(a, b) for a, b in neighbours(values) if values[a] != values[b]}

    def _cages(self, grid: Any, labels: Any = None) -> None:
        known = {point: plain(cell) for point, _, cell in self._cells(grid) if is_known(cell)}
        self.cages = {point: value for point, value in known.items() if not _is_blank(value, None)}
        if isinstance(labels, list):
            labels = {str(number): label for number, label in enumerate(labels, 1)}
        for value, first in {self.cages[point]: point for point in sorted(self.cages, reverse=True)}.items():
            self.squares[first].note = " ".join(_words((labels or {}).get(inline(value)), ""))

    def _lines(self, across: Any, down: Any) -> None:
        rows, columns = joined_points(Layer("lines", [across, down]))
        on_corners = rows > self.height or columns > self.width
        self.has_corners |= on_corners
        links = self.fences if on_corners else self.links
        for grid, dr, dc in (across, 0, 1), (down, 1, 0):
            for (r, c), cell in grid_of(grid).cells.items():
                ends, value, mark = ((r, c), (r + dr, c + dc)), plain(cell), strongest_mark(cell)
                if r + dr >= self.height + on_corners or c + dc >= self.width + on_corners:
                    continue
                if is_known(cell) and not _is_blank(value, None):
                    colour = self._palette(value) if isinstance(value, str) else None
                    links[ends] = Link(1 + (value == 2), colour, _is_constant(cell), mark)
                elif is_known(cell) and not _is_constant(cell):
                    links.setdefault(ends, Link(0, None, False, mark))
                elif mark:
                    links.setdefault(ends, Link(-1, None, False, mark))

    def _tour(self, grid: Any) -> None:
        """The cells are numbered row by row, from the least successor."""
        cells = {point: cell for point, _, cell in self._cells(grid)}
        least = min([plain(cell) for cell in cells.values() if plain(cell) is not None], default=0)
        numbered = dict(enumerate(sorted(cells), least))
        goes_to = {point: numbered.get(plain(cell)) for point, cell in cells.items() if is_known(cell)}
        moves = {here: there for here, there in goes_to.items() if there and there != here}
        self.moves += moves.items()
        self.widest_text = max(self.widest_text, len(str(len(cells))))
        point, visit = min(moves, default=None), 1
        while point:
            if visit == 1 or not self.squares[point].text:
                self.squares[point].text, self.squares[point].is_clue = str(visit), False
            point, visit = moves.pop(point, None), visit + 1

    def _sums(self, across: Any, down: Any) -> None:
        for way, grid in enumerate([across, down]):
            for _, square, cell in self._cells(grid):
                if text := "".join(_words(cell, None)):
                    before = square.sums or ("", "")
                    square.sums = (before[0], text) if way else (text, before[1])

    def _margins(self, *sides: Any) -> None:
        for side, data in enumerate(sides):
            self.margins[side] = [_words(item, ["", " ", "."]) for item in items_of(data)]

    def outline(self) -> set[tuple[Point, Point]]:
        """The pairs of neighbours of which just one is on the board."""
        pairs = [pair for r, c in self.squares for pair in _sides(r, c)]
        return {(a, b) for a, b in pairs if (a in self.squares) != (b in self.squares)}


def _sides(r: int, c: int) -> list[tuple[Point, Point]]:
    return [((r - 1, c), (r, c)), ((r, c - 1), (r, c)), ((r, c), (r + 1, c)), ((r, c), (r, c + 1))]


def neighbours(points: dict[Point, Any]) -> list[tuple[Point, Point]]:
    return [((r, c), other) for r, c in points for other in [(r, c + 1), (r + 1, c)] if other in points]


def side_between(a: Point, b: Point) -> tuple[Point, Point]:
    """The corners at the ends of the side that two neighbours share. A cell's own is its upper left."""
    return b, (a[0] + 1, a[1] + 1)


def coloured_values(pictures: Iterable[Picture]) -> Iterator[Any]:
    for name, arguments in [layer for picture in pictures for layer in picture]:
        if name in ("shade", "circles", "lines"):
            grids, blank = (arguments, None) if name == "lines" else [*arguments, None][:2]
            yield from (plain(cell) for cell in leaves(grids) if not _is_blank(plain(cell), blank))


def is_known(cell: Any) -> bool:
    return not isinstance(cell, Pencil) or cell.is_known


def strongest_mark(data: Any, so_far: str = "") -> str:
    marks = [so_far, *[cell.mark for cell in leaves(data) if isinstance(cell, Pencil)]]
    return max(marks, key=lambda mark: (mark != "", mark != BEHIND))


def spelt(value: Any) -> str:
    return "✓" if value is True else shortened(inline(value), LONGEST_TEXT)


def _labels(values: set[Any]) -> dict[Any, str]:
    """Initials will do for symbols, if they differ."""
    initials = {value: spelt(value[:1] if isinstance(value, str) else value) for value in values}
    if len(set(initials.values())) < len(values):
        return {value: spelt(value) for value in values}
    return initials if len(values) > 1 else dict.fromkeys(values, "")


def _is_constant(data: Any) -> bool:
    return not any(isinstance(cell, Pencil) for cell in leaves(data))


def _is_blank(value: Any, blank: Any) -> bool:
    return value is None or value in (BLANKS if blank is None else leaves(blank))


def _words(data: Any, blank: Any, every: bool = False) -> list[str]:
    values = [plain(cell) for cell in leaves(data) if every or is_known(cell)]
    return [spelt(value) for value in values if not _is_blank(value, blank)]
