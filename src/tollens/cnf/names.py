"""The name map: how the variables of a CNF spell the values of a model's variables."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple, TypeAlias

Scalar: TypeAlias = bool | int | str
Value: TypeAlias = "Scalar | list[Value] | dict[str, Value]"
Key: TypeAlias = "int | str | tuple[Key, ...]"
IndexSet: TypeAlias = range | tuple[Key, ...]
Assignment: TypeAlias = bytes | bytearray  # 1 or 0 for each variable, by its number; item 0 is unused


def holds(literal: int, assignment: Assignment) -> bool:
    return assignment[abs(literal)] == (literal > 0)


class Flag(NamedTuple):
    """A Boolean."""

    literal: int

    def read(self, assignment: Assignment) -> Scalar:
        return holds(self.literal, assignment)


class OneHot(NamedTuple):
    """The direct encoding: one literal for each value, and exactly one holds."""

    values: Sequence[int] | Sequence[str]
    literals: Sequence[int]

    def read(self, assignment: Assignment) -> Scalar:
        for place, literal in enumerate(self.literals):  # `holds` is written out: a call costs more than it
            if assignment[literal] if literal > 0 else not assignment[-literal]:
                return self.values[place]
        raise ValueError("no literal of the cell holds")


class Ladder(NamedTuple):
    """The order encoding: each literal that holds is one step up from the first value."""

    values: Sequence[int] | Sequence[str]
    literals: Sequence[int]

    def read(self, assignment: Assignment) -> Scalar:
        steps = 0
        for literal in self.literals:
            steps += assignment[literal] if literal > 0 else not assignment[-literal]
        return self.values[steps]


class Binary(NamedTuple):
    """An offset plus an unsigned number, lowest bit first."""

    offset: int
    literals: Sequence[int]

    def read(self, assignment: Assignment) -> Scalar:
        return self.offset + sum(holds(bit, assignment) << place for place, bit in enumerate(self.literals))


Cell: TypeAlias = Flag | OneHot | Ladder | Binary


class PerRow(NamedTuple):
    """An axis whose index set depends on the indices before it: one for each row, in order."""

    sets: tuple[IndexSet, ...]


Axis: TypeAlias = IndexSet | PerRow


def row_counts(axes: Sequence[Axis]) -> list[int]:
    """How many rows there are at each depth. The last number is that of the cells."""
    counts = [1]
    for axis in axes:
        counts.append(sum(map(len, axis.sets)) if isinstance(axis, PerRow) else counts[-1] * len(axis))
    return counts


def index_sets(axes: Sequence[Axis]) -> list[Sequence[IndexSet]]:
    """At each depth, the index set of each row."""
    pairs = zip(axes, row_counts(axes), strict=False)
    return [axis.sets if isinstance(axis, PerRow) else [axis] * rows for axis, rows in pairs]


def places(axes: Sequence[Axis]) -> list[tuple[Key, ...]]:
    """The indices of each cell as they are written: a tuple gives its parts."""
    found: list[tuple[Key, ...]] = [()] if row_counts(axes)[-1] else []
    for sets in index_sets(axes) if found else ():
        found = [(*row, *key_parts(key)) for row, keys in zip(found, sets, strict=True) for key in keys]
    return found


def key_parts(key: Key) -> tuple[Key, ...]:
    return key if isinstance(key, tuple) and len(key) > 1 else (key,)


def key_text(key: Key) -> str:
    """As a key of a JSON object. A tuple is the JSON text of its list."""
    if not isinstance(key, tuple):
        return str(key)
    import json

    return json.dumps(key, ensure_ascii=False)


class Named(NamedTuple):
    """A variable of the model: one cell, or an array of them with the last axis running fastest."""

    name: str
    axes: tuple[Axis, ...]
    cells: Sequence[Cell]


NameMap: TypeAlias = Sequence[Named]


def read_values(names: NameMap, assignment: Assignment) -> dict[str, list[Scalar]]:
    """The value of every cell, variable by variable."""
    return {named.name: [cell.read(assignment) for cell in named.cells] for named in names}


def nest(named: Named, flat: Sequence[Scalar]) -> Value:
    """A variable's cells as JSON has them: a list along a range, an object along any other index set."""
    level: list[Value] = list(flat)
    for sets in reversed(index_sets(named.axes)):
        items = iter(level)
        level = [_row(keys, items) for keys in sets]
    return level[0]


def _row(keys: IndexSet, items: Iterator[Value]) -> Value:
    row = list(islice(items, len(keys)))
    return row if isinstance(keys, range) else dict(zip(map(key_text, keys), row, strict=True))
