"""A trace taken apart into signals, one for each cell of each name."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

Trace: TypeAlias = Sequence[Mapping[str, Any]]
Shape: TypeAlias = "int | dict[str, Shape]"  # a bit-vector's width, 0 for any other cell, or parts by index


class Signal(NamedTuple):
    name: str
    values: list[Any]  # in each state
    width: int


def signals(trace: Trace, shapes: Mapping[str, Shape]) -> Iterator[Signal]:
    for name in trace[0]:
        yield from _cells(name, [], [state[name] for state in trace], shapes.get(name, 0))


def with_actions(trace: Trace, actions: Sequence[str | None] | None) -> Trace:
    """With one more signal, which names the action that leads on from each state."""
    if not actions:
        return trace
    name = "action"
    while name in trace[0]:
        name += "_"
    return [{**state, name: action or ""} for state, action in zip(trace, [*actions, None], strict=False)]


def _cells(name: str, indices: list[str], values: list[Any], shape: Shape) -> Iterator[Signal]:
    if isinstance(shape, int):
        yield Signal(f"{name}[{','.join(indices)}]" if indices else name, values, shape)
        return
    rows = [list(value.values()) if isinstance(value, dict) else value for value in values]
    for at, (index, part) in enumerate(shape.items()):
        cells = [row[at] if row and at < len(row) else None for row in rows]  # a row's length may vary
        yield from _cells(name, [*indices, index], cells, part)
