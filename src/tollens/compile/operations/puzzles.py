"""The global constraints on grids and graphs."""

from collections.abc import Iterator

from tollens.base.errors import TollensError
from tollens.circuit.gates import FALSE, TRUE
from tollens.compile.builder import Atom, Builder
from tollens.compile.encoders import graphs
from tollens.compile.integers import atoms
from tollens.compile.integers.derived import as_integer
from tollens.compile.integers.global_atoms import Hamiltonian
from tollens.compile.integers.linear import Linear
from tollens.compile.integers.permutations import Inverse, Pointers, Subcircuit
from tollens.compile.integers.regions import Regions
from tollens.compile.operations.aggregates import as_numbers
from tollens.compile.operations.coerce import (
    as_literal,
    items_of,
    keys_of,
    known,
    only_if,
    truth,
    unsigned,
)
from tollens.compile.operations.keys import key_of
from tollens.compile.values import Bit, Table, Undefined, Value, is_constant, is_listed, spell, to_data


def connected(build: Builder, nodes: Value, edges: Value = None) -> Value:
    conditions: list[int] = []
    present, links = (
        _grid(build, nodes, conditions) if edges is None else _graph(build, nodes, edges, conditions)
    )
    constant = is_constant(nodes) and (edges is None or is_constant(edges))
    return only_if(build, truth(graphs.is_connected(build.circuit, present, links), constant), conditions)


def _grid(build: Builder, grid: Value, conditions: list[int]) -> tuple[list[int], list[graphs.Edge]]:
    rows = [known(row, conditions) for row in items_of(build, grid)]
    if not all(is_listed(row) for row in rows):
        hint = "for another graph, write connected(nodes, edges)"
        raise TollensError("connected(grid) needs rows and columns of Booleans", hint=hint)
    cells, sides = _cells_and_sides(build, rows)
    return [as_literal(cell) for cell in cells], [(u, v, TRUE) for u, v in sides]


def _cells_and_sides(build: Builder, rows: list[Value]) -> tuple[list[Value], list[tuple[int, int]]]:
    """The cells row by row, and the places among them of each two that share a side."""
    cells = {(r, c): cell for r, row in enumerate(rows) for c, cell in enumerate(items_of(build, row))}
    vertex = {place: number for number, place in enumerate(cells)}
    steps = [((r, c), other) for r, c in cells for other in ((r + 1, c), (r, c + 1)) if other in cells]
    return list(cells.values()), [(vertex[here], vertex[there]) for here, there in steps]


def _graph(
    build: Builder, nodes: Value, edges: Value, conditions: list[int]
) -> tuple[list[int], list[graphs.Edge]]:
    vertex = {key: number for number, key in enumerate(keys_of(nodes))}
    links = []
    for edge in items_of(build, edges):
        parts = items_of(build, edge) if is_listed(edge) else []
        if len(parts) not in (2, 3) or not is_constant(parts[:2]):
            message = f"an edge is [u, v] or [u, v, on] with constant ends, not {spell(edge)}"
            raise TollensError(message)
        ends = [
            key_of(build, end, "the end of an edge") if is_listed(end) else to_data(end) for end in parts[:2]
        ]
        for end in ends:
            if end not in vertex:
                hint = f"the nodes are {spell(keys_of(nodes))}"
                raise Undefined(f"the edge {spell(edge)} ends in {spell(end)}, which is no node", hint=hint)
        links.append((vertex[ends[0]], vertex[ends[1]], as_literal(parts[2]) if parts[2:] else TRUE))
    return [as_literal(node) for node in items_of(build, nodes)], links


def region_size(build: Builder, grid: Value) -> Value:
    conditions: list[int] = []
    rows = [known(row, conditions) for row in items_of(build, grid)]
    if not all(is_listed(row) for row in rows):
        raise TollensError("region_size(grid) needs rows and columns of values")
    cells, sides = _cells_and_sides(build, rows)
    cells = [unsigned(build, known(cell, conditions)) for cell in cells]
    numbers = as_numbers(build, cells)
    sizes: Iterator[Value]
    if is_constant(grid):
        sizes = iter(_group_sizes(len(cells), [(u, v) for u, v in sides if cells[u] == cells[v]]))
    else:
        edges = tuple([(u, v, atoms.is_zero(build, numbers[u] - numbers[v])) for u, v in sides])
        sizes = (Linear({size: 1}) for size in build.shared(Regions, len(cells), edges).sizes)
    lines = [_shaped_like(row, [next(sizes) for _ in items_of(build, row)]) for row in rows]
    return only_if(build, _shaped_like(grid, lines), conditions)


def _group_sizes(vertices: int, edges: list[tuple[int, int]]) -> list[int]:
    regions = [[vertex] for vertex in range(vertices)]
    for u, v in edges:
        if regions[u] is not regions[v]:
            small, large = sorted([regions[u], regions[v]], key=len)
            large += small
            for vertex in small:
                regions[vertex] = large
    return [len(region) for region in regions]


def _shaped_like(model: Value, items: list[Value]) -> Value:
    return model.holding(items) if isinstance(model, Table) else items


def circuit(build: Builder, successors: Value) -> Value:
    conditions: list[int] = []
    pointers = _pointers(build, successors, successors, conditions)
    return verdict(Hamiltonian(build, pointers.items, pointers.keys), [successors], conditions)


def subcircuit(build: Builder, successors: Value) -> Value:
    conditions: list[int] = []
    atom = Subcircuit(build, _pointers(build, successors, successors, conditions))
    return verdict(atom, [successors], conditions)


def inverse(build: Builder, f: Value, g: Value) -> Value:
    conditions: list[int] = []
    there, back = _pointers(build, f, g, conditions), _pointers(build, g, f, conditions)
    if len(there.items) != len(back.items):
        build.warn(f"a map of {len(there.items)} items is never the inverse of one of {len(back.items)}")
        return only_if(build, truth(FALSE, is_constant([f, g])), conditions)
    return verdict(Inverse(build, there, back), [f, g], conditions)


def _pointers(build: Builder, source: Value, target: Value, conditions: list[int]) -> Pointers:
    """The items of one array, as indices of another."""
    items = [unsigned(build, known(item, conditions)) for item in items_of(build, source)]
    build.check_gates(len(items) * len(items_of(build, target)))
    numbers = as_numbers(build, [*items, *keys_of(target)])
    return Pointers(
        [as_integer(build, number) for number in numbers[: len(items)]],
        [key.constant for key in numbers[len(items) :]],
    )


def verdict(atom: Atom, arguments: list[Value], conditions: list[int]) -> Value:
    """The atom as a value, which is a constant if the arguments are."""
    build = atom.build
    result = atom.lower() == TRUE if is_constant(arguments) else Bit(build.stand_in(atom))
    return only_if(build, result, conditions)
