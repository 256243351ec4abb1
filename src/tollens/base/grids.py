"""Where each value of a layer's argument lies, and how large that makes the picture."""

import json
import re
from typing import Any, NamedTuple, TypeAlias

from tollens.base.drawing import Layer, Picture

Point: TypeAlias = tuple[int, int]  # a row and a column, from 0
Size: TypeAlias = tuple[int, int]

ATOM = r'(?:-?(?:0|[1-9][0-9]{0,17})|"(?:[^"\\\x00-\x1f]|\\["\\bfnrt]|\\u[0-9a-f]{4})*")'
PAIR = re.compile(rf"\[{ATOM}, {ATOM}\]")  # a tuple as a key of a solution

# How many of a layer's first arguments have a value for each cell, if not one.
CELL_ARGUMENTS = {"sums": 2, "lines": 0, "margins": 0, "bars": 0}


class Grid(NamedTuple):
    cells: dict[Point, Any]
    size: Size
    row_names: list[str]  # if the rows have keys
    column_names: list[str]
    is_sparse: bool = False  # then the picture may be larger


def grid_of(data: Any) -> Grid:
    """From rows, from a single row, or from values under pairs (r, c)."""
    if is_under_pairs(data):
        pairs = {tuple(json.loads(key)): item for key, item in data.items()}
        if all(isinstance(index, int) and index > 0 for pair in pairs for index in pair):
            height, width = (max([pair[axis] for pair in pairs], default=0) for axis in (0, 1))
            cells = {(r - 1, c - 1): item for (r, c), item in pairs.items()}
            return Grid(cells, (height, width), [], [], is_sparse=True)
        data = _as_rows(pairs)
    rows = items_of(data)
    if any(map(is_nested, rows)):
        row_names = list(data) if isinstance(data, dict) else []
    else:
        rows, row_names = [data] * bool(rows), []
    columns = list(dict.fromkeys([key for row in rows if isinstance(row, dict) for key in row]))
    places = {key: c for c, key in enumerate(columns)}
    cells = {
        (r, places[key] if isinstance(key, str) else key): item
        for r, row in enumerate(rows)
        for key, item in keyed(row)
    }
    return Grid(cells, (len(rows), max([c + 1 for _, c in cells], default=0)), row_names, columns)


def _as_rows(pairs: dict[Any, Any]) -> dict[str, Any]:
    """A cross table. Indices that serve both ways come in the same order in both."""
    indices = list(dict.fromkeys([index for pair in pairs for index in pair]))
    if all(isinstance(index, int) for index in indices):
        indices.sort()
    down, across = ({pair[axis] for pair in pairs} for axis in (0, 1))
    rows, columns = [r for r in indices if r in down], [c for c in indices if c in across]
    return {str(r): {str(c): pairs.get((r, c)) for c in columns} for r in rows}


def is_under_pairs(data: Any) -> bool:
    return isinstance(data, dict) and all(map(PAIR.fullmatch, data))


def is_nested(data: Any) -> bool:
    return isinstance(data, (list, dict))


def keyed(data: Any) -> list[tuple[Any, Any]]:
    return list(data.items() if isinstance(data, dict) else enumerate(data) if is_nested(data) else ())


def items_of(data: Any) -> list[Any]:
    return list(data.values()) if isinstance(data, dict) else data if isinstance(data, list) else []


def cell_grids(layer: Layer) -> list[Grid]:
    return [grid_of(argument) for argument in layer.arguments[: CELL_ARGUMENTS.get(layer.name, 1)]]


def joined_points(lines: Layer) -> Size:
    """How many rows and columns of points `lines` joins. A last column of `across` may be spare."""
    across, down = map(grid_of, lines.arguments)
    if across.is_sparse or down.is_sparse:
        return max(across.size[0], down.size[0] + 1), max(across.size[1] + 1, down.size[1])
    return across.size[0], down.size[1] or across.size[1] + 1


def size_of(picture: Picture) -> Size:
    """Lines decide only if no layer has a value for each cell."""
    grids = [grid for layer in picture for grid in cell_grids(layer)]
    sizes = [grid.size for grid in grids]
    if all(grid.is_sparse or not grid.cells for grid in grids):
        sizes += [joined_points(layer) for layer in picture if layer.name == "lines"]
    margins = [layer.arguments for layer in picture if layer.name == "margins"]
    sizes = sizes or [(len(items_of(left)), len(items_of(top))) for left, top, *_ in margins]
    return max([height for height, _ in sizes]), max([width for _, width in sizes])
