"""The global constraints of puzzle writers: connected, circuit and runs."""

from tollens.base.errors import TollensError
from tollens.circuit.gates import FALSE, TRUE
from tollens.compile.builder import Builder
from tollens.compile.encoders import graphs
from tollens.compile.encoders.runs import runs as run_automaton
from tollens.compile.integers.derived import as_integer
from tollens.compile.integers.global_atoms import Hamiltonian
from tollens.compile.operations.aggregates import as_numbers
from tollens.compile.operations.coerce import (
    as_constant,
    as_literal,
    items_of,
    keys_of,
    known,
    only_if,
    truth,
    unsigned,
)
from tollens.compile.values import Bit, Undefined, Value, describe, is_constant, is_listed, spell


def connected(build: Builder, nodes: Value, edges: Value = None) -> Value:
    conditions: list[int] = []
    present, links = (
        _grid(build, nodes, conditions) if edges is None else _graph(build, nodes, edges, conditions)
    )
    heads = graphs.component_heads(build.circuit, present, links)
    constant = is_constant(nodes) and (edges is None or is_constant(edges))
    return only_if(build, truth(-build.at_least(heads, 2), constant), conditions)


def _grid(build: Builder, grid: Value, conditions: list[int]) -> tuple[list[int], list[graphs.Edge]]:
    rows = [known(row, conditions) for row in items_of(build, grid)]
    if not all(is_listed(row) for row in rows):
        hint = "for another graph, write connected(nodes, edges)"
        raise TollensError("connected(grid) needs rows and columns of Booleans", hint=hint)
    cells = {
        (r, c): as_literal(cell) for r, row in enumerate(rows) for c, cell in enumerate(items_of(build, row))
    }
    vertex = {place: number for number, place in enumerate(cells)}
    steps = [((r, c), other) for r, c in cells for other in ((r + 1, c), (r, c + 1)) if other in cells]
    return list(cells.values()), [(vertex[here], vertex[there], TRUE) for here, there in steps]


def _graph(
    build: Builder, nodes: Value, edges: Value, conditions: list[int]
) -> tuple[list[int], list[graphs.Edge]]:
    vertex = {key: number for number, key in enumerate(keys_of(nodes))}
    links = []
    for edge in items_of(build, edges):
        parts = items_of(build, edge) if is_listed(edge) else []
        if len(parts) not in (2, 3) or not all(isinstance(end, (int, str)) for end in parts[:2]):
            message = f"an edge is [u, v] or [u, v, on] with constant ends, not {spell(edge)}"
            raise TollensError(message)
        for end in parts[:2]:
            if end not in vertex:
                hint = f"the nodes are {spell(keys_of(nodes))}"
                raise Undefined(f"the edge {spell(edge)} ends in {spell(end)}, which is no node", hint=hint)
        links.append((vertex[parts[0]], vertex[parts[1]], as_literal(parts[2]) if parts[2:] else TRUE))
    return [as_literal(node) for node in items_of(build, nodes)], links


def circuit(build: Builder, successors: Value) -> Value:
    conditions: list[int] = []
    items = [unsigned(build, known(item, conditions)) for item in items_of(build, successors)]
    numbers = as_numbers(build, [*keys_of(successors), *items])
    keys, targets = [key.constant for key in numbers[: len(items)]], numbers[len(items) :]
    build.check_gates(len(keys) ** 2)
    atom = Hamiltonian(build, [as_integer(build, target) for target in targets], keys)
    result = atom.lower() == TRUE if is_constant(items) else Bit(build.stand_in(atom))
    return only_if(build, result, conditions)


def runs(build: Builder, cells: Value, lengths: Value) -> Value:
    if not is_listed(lengths):
        raise TollensError(
            f"the lengths of the runs are a list, not {describe(lengths)}", hint="as in [3, 1]"
        )
    wanted = [as_constant(length, "the length of a run") for length in items_of(build, lengths)]
    if any(length < 0 for length in wanted):
        raise TollensError(f"a run cannot have a negative length: {spell(lengths)}")
    literals = [as_literal(cell) for cell in items_of(build, cells)]
    wanted = [length for length in wanted if length]
    if is_constant(cells):
        line = "".join(" " if literal == FALSE else "#" for literal in literals)
        return [len(run) for run in line.split()] == wanted
    states = sum(wanted) + len(wanted)
    build.check_gates(states * (len(literals) - states))
    return Bit(run_automaton(build.circuit, literals, wanted))
