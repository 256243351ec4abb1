"""Integers that name each other's places: two inverse maps, and a cycle through some of the vertices."""

from collections.abc import Sequence

from tollens.compile.builder import Atom, Builder
from tollens.compile.encoders.graphs import at_most_one_cycle
from tollens.compile.integers.integer import Integer, Use


class Pointers:
    """Integers, each of which should be one of some keys."""

    def __init__(self, items: Sequence[Integer], keys: Sequence[int]) -> None:
        self.items = items
        self.keys = keys

    def note_uses(self) -> None:
        for item in self.items:
            item.use(Use.VALUES)

    def matrix(self) -> list[list[int]]:
        return [[item.equals(key) for key in self.keys] for item in self.items]


class Inverse(Atom):
    """Whether two maps of one size undo each other."""

    def __init__(self, build: Builder, there: Pointers, back: Pointers) -> None:
        self.build = build
        self.there = there
        self.back = back

    def note_uses(self) -> None:
        self.there.note_uses()
        self.back.note_uses()

    def lower(self) -> int:
        circuit, there, back = self.build.circuit, self.there.matrix(), self.back.matrix()
        agree = [-circuit.xor(arc, back[j][i]) for i, row in enumerate(there) for j, arc in enumerate(row)]
        return circuit.all_of([*agree, *[circuit.any_of(row) for row in (*there, *back)]])


class Subcircuit(Atom):
    """Whether the vertices that are not their own successors form one cycle, if there are any."""

    def __init__(self, build: Builder, successors: Pointers) -> None:
        self.build = build
        self.successors = successors

    def note_uses(self) -> None:
        self.successors.note_uses()

    def lower(self) -> int:
        build, circuit, arcs = self.build, self.build.circuit, self.successors.matrix()
        columns = list(zip(*arcs, strict=True))
        permutation = [circuit.any_of(line) for line in (*arcs, *columns)]
        permutation += [-build.at_least(column, 2) for column in columns]
        moves = [(u, v, arc) for u, row in enumerate(arcs) for v, arc in enumerate(row) if u != v]
        visited = [-row[u] for u, row in enumerate(arcs)]
        return circuit.all_of([*permutation, at_most_one_cycle(circuit, visited, moves)])
