# cython: nonecheck=True
"""The global constraints: from values to the plain data that `patterns.py` judges."""

from collections.abc import Callable
from typing import Any

import cython

from tollens.check.meaning import patterns

if not cython.compiled:
    from tollens.check.meaning.values import (
        LIST,
        OBJECT,
        Pile,
        Value,
        blank,
        collection,
        numeric,
        pile,
        to_data,
        truth,
    )


def connected(cells: Value, edges: Value | None = None) -> Value:
    if edges is None:
        return _verdict(patterns.grid_is_connected([_flags(row) for row in cells.elements()]), [cells])
    links = [
        (cells.position(edge.elements()[0]), cells.position(edge.elements()[1]))
        for edge in edges.elements()
        if edge.size() == 2 or _flags(edge)[2]
    ]
    present = {place for place, flag in enumerate(_flags(cells)) if flag}
    return _verdict(patterns.is_connected(present, links), [cells, edges])


def region_size(grid: Value) -> Value:
    inputs = _gathered([grid])
    rows: list[Value] = []
    row: Value
    sizes = patterns.region_sizes([_contents(row) for row in grid.elements()])
    for row, line in zip(grid.elements(), sizes, strict=True):
        rows.append(_shaped_like(row, [numeric(size, 0, inputs.varies, True) for size in line]))
    return _shaped_like(grid, rows) if inputs.defined else blank(_shaped_like(grid, rows))


def circuit(successors: Value) -> Value:
    return _verdict(patterns.is_circuit(_places(successors, successors)), [successors])


def subcircuit(successors: Value) -> Value:
    return _verdict(patterns.is_subcircuit(_places(successors, successors)), [successors])


def inverse(f: Value, g: Value) -> Value:
    return _verdict(patterns.are_inverse(_places(f, g), _places(g, f)), [f, g])


def runs(cells: Value, lengths: Value) -> Value:
    wanted = [each.number for each in lengths.elements() if each.number]
    return _verdict(patterns.run_lengths(_flags(cells)) == wanted, [cells])


def matches(values: Value, pattern: Value) -> Value:
    return _verdict(patterns.matches(_contents(values), pattern.number), [values])


def no_overlap(starts: Value, durations: Value) -> Value:
    peak = patterns.peak_load(_contents(starts), _for_each(starts, durations), [1] * starts.size())
    return _verdict(peak <= 1, [starts, durations])


def cumulative(starts: Value, durations: Value, needs: Value, capacity: Value) -> Value:
    peak = patterns.peak_load(_contents(starts), _for_each(starts, durations), _for_each(starts, needs))
    return _verdict(peak <= capacity.number, [starts, durations, needs, capacity])


@cython.cfunc
def _flags(cells: Value) -> list[bool]:
    return [cell.is_true() for cell in cells.elements()]


@cython.cfunc
def _contents(items: Value) -> list[Any]:
    return [item.number for item in items.elements()]


@cython.cfunc
def _places(indices: Value, array: Value) -> list[int]:
    return [array.position(index) for index in indices.elements()]


@cython.cfunc
def _for_each(tasks: Value, amounts: Value) -> list[Any]:
    """The amounts in the order of the tasks, if the two have the same indices."""
    wanted = [repr(to_data(key)) for key in tasks.index_set().elements()]
    keys = [repr(to_data(key)) for key in amounts.index_set().elements()]
    by_key = dict(zip(keys, _contents(amounts), strict=True))
    return [by_key[key] for key in (wanted if set(wanted) == set(keys) else keys)]


@cython.cfunc
def _shaped_like(model: Value, items: list[Value]) -> Value:
    return collection(OBJECT if model.kind == OBJECT else LIST, items, model.axis)


@cython.cfunc
def _gathered(arguments: list[Value]) -> Pile:
    inputs = pile(True)
    for argument in arguments:
        inputs.add(argument)
    return inputs


@cython.cfunc
def _verdict(holds: cython.bint, arguments: list[Value]) -> Value:
    inputs = _gathered(arguments)
    return truth(holds and inputs.defined, inputs.varies)


GLOBAL_CONSTRAINTS: dict[str, Callable[..., Value]] = {
    "connected": connected, "region_size": region_size, "circuit": circuit, "subcircuit": subcircuit,
    "inverse": inverse, "runs": runs, "matches": matches, "no_overlap": no_overlap, "cumulative": cumulative,
}  # fmt: skip
