"""The name map: how the variables of a CNF spell the values of a model's variables."""

from collections.abc import Sequence
from math import prod
from typing import NamedTuple, TypeAlias

Scalar: TypeAlias = bool | int | str
Value: TypeAlias = "Scalar | list[Value] | dict[str, Value]"
Axis: TypeAlias = range | tuple[int | str, ...]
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
    for depth, axis in reversed(list(enumerate(named.axes))):
        size, count = len(axis), prod(map(len, named.axes[:depth]))
        rows = [level[row * size : (row + 1) * size] for row in range(count)]
        level = [
            row if isinstance(axis, range) else dict(zip(map(str, axis), row, strict=True)) for row in rows
        ]
    return level[0]
