"""The arguments of `draw` without a solution: their shapes and types, and whether those fit together."""

from collections.abc import Iterator
from typing import Any

from tollens.base.drawing import Layer, Pencil, Picture, leaves, plain
from tollens.base.errors import TollensError
from tollens.base.grids import (
    Size,
    cell_grids,
    grid_of,
    is_nested,
    is_under_pairs,
    items_of,
    joined_points,
    size_of,
)
from tollens.compile.traversal import Part
from tollens.compile.values import Bit, Symbolic, is_constant, to_data
from tollens.syntax import tree

MOST_CELLS = 1_000_000
GRID_HINT = "a grid is an array or a list of rows, such as [[x[r, c] > 0 for c in 1..n] for r in 1..n]"


def outline(part: Part, number: int) -> Any:
    """The value as a solution would hold it. What varies is in pencil, with some value of its type."""
    if part.layer:
        items = {child.path[-1]: outline(child, number) for child in part.children()}
        return items if part.layer.by_key else list(items.values())
    if is_constant(part.value) and not part.defined:
        return to_data(part.value)
    example = "" if isinstance(part.value, (Symbolic, str)) else False if isinstance(part.value, Bit) else 0
    return Pencil(example, (number, *part.path))


def check_picture(draw: tree.Draw, picture: Picture) -> None:
    for call, layer in zip(draw.layers, picture, strict=True):
        for at, message, hint in _faults_of_kind(layer):
            raise TollensError(message, call.arguments[at].span, hint)
    if picture[0].name == "bars":
        return
    height, width = size = size_of(picture)
    if max(height, 1) * max(width, 1) > MOST_CELLS:
        raise TollensError(f"a picture has at most {MOST_CELLS:,} cells, not {_spelt(size)}", draw.span)
    for call, layer in zip(draw.layers, picture, strict=True):
        for at, message, hint in _faults_of_size(layer, size):
            raise TollensError(message, call.arguments[at].span, hint)


Fault = tuple[int, str, str | None]  # the argument, a message and a hint


def _faults_of_kind(layer: Layer) -> Iterator[Fault]:
    name, arguments = layer
    if name == "bars":
        yield from _faults_of_tasks(arguments)
        return
    for at, data in enumerate(arguments):
        if at and name in ("text", "shade", "circles"):
            if any(isinstance(cell, Pencil) for cell in leaves(data)):
                yield at, "a blank is constant, but this depends on a variable", None
        elif name == "margins" or (at and name == "cages"):
            if not is_nested(data):
                wanted = "each row or column" if name == "margins" else "each cage"
                yield at, f"'{name}' takes a value for {wanted}, not a single one", None
        elif not is_nested(data):
            yield at, f"'{name}' takes a grid, not a single value", GRID_HINT
        elif len(set(map(is_nested, items_of(data)))) > 1 and not is_under_pairs(data):
            yield at, "this mixes rows with single values", GRID_HINT
        elif name != "text" and any(map(is_nested, grid_of(data).cells.values())):
            yield at, f"'{name}' takes a grid, but this has more than two dimensions", "draw one slice of it"
        elif name == "tour" and not _are_numbers(data):
            yield at, "'tour' takes the number of each cell's successor, not symbols", None


def _faults_of_tasks(arguments: list[Any]) -> Iterator[Fault]:
    tasks = len(list(leaves(arguments[0])))
    for at, data in enumerate(arguments):
        if at < 2 and not _are_numbers(data):
            yield at, "starts and durations are numbers, not symbols", None
        if is_nested(data) and (found := len(list(leaves(data)))) != tasks:
            yield at, f"there are {tasks} starts, but this has {found} values", "each task has one"


def _are_numbers(data: Any) -> bool:
    return not any(isinstance(plain(cell), str) for cell in leaves(data))


def _faults_of_size(layer: Layer, size: Size) -> Iterator[Fault]:
    height, width = size
    for at, grid in enumerate(cell_grids(layer)):
        if grid.cells and not grid.is_sparse and grid.size != size:
            hint = "the layers of one 'draw' lie over one grid; a second 'draw' makes a second picture"
            yield at, f"this is {_spelt(grid.size)}, but the picture is {_spelt(size)}", hint
    if layer.name == "margins":
        for at, data in enumerate(layer.arguments):
            if (found := len(items_of(data))) not in (0, size[at % 2]):
                lines = f"{width} columns" if at % 2 else f"{height} rows"
                yield at, f"this has {found} values, but the picture has {lines}", "[] leaves a margin empty"
    if layer.name == "lines":
        rows, columns = points = joined_points(layer)
        across, down = map(grid_of, layer.arguments)
        if across.is_sparse or down.is_sparse:
            fits = rows <= height + 1 and columns <= width + 1
        else:
            fits = points in (size, (height + 1, width + 1))
            fits &= across.size[1] in (columns - 1, columns) and down.size[0] in (rows - 1, rows)
        if not fits:
            hint = (
                f"between centres they are {_spelt((height, width - 1))} and {_spelt((height - 1, width))}; "
                f"along the sides, {_spelt((height + 1, width))} and {_spelt((height, width + 1))}"
            )
            found_sizes = f"{_spelt(across.size)} and {_spelt(down.size)}"
            yield 0, f"lines of {found_sizes} do not fit a picture of {_spelt(size)}", hint


def _spelt(size: Size) -> str:
    return f"{size[0]:,} by {size[1]:,}"
