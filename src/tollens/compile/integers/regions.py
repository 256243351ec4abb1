"""The size of a vertex's connected component, as an integer.

The vertices are eliminated as for `connected`. Each hands the vertices that it stands for to the first
neighbour that it is joined to. The last of a component then stands for all of it, and the others read its
count on the way back. Counts are unary and made only as far as they are compared, so small regions are cheap.
"""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import Protocol

from tollens.circuit.gates import FALSE, TRUE, Circuit
from tollens.circuit.terms import Term
from tollens.compile.builder import Builder
from tollens.compile.encoders.graphs import Edge, links_left
from tollens.compile.integers.integer import Integer


class Count(Protocol):
    most: int

    def at_least(self, bound: int) -> int: ...


class _One:
    most = 1

    def at_least(self, bound: int) -> int:
        return TRUE if bound <= 1 else FALSE


class _Handed:
    """A count if a literal holds, and otherwise 0."""

    def __init__(self, circuit: Circuit, literal: int, count: Count) -> None:
        self._circuit, self._literal, self._count = circuit, literal, count
        self.most = count.most

    def at_least(self, bound: int) -> int:
        return TRUE if bound <= 0 else self._circuit.both(self._literal, self._count.at_least(bound))


class _Total:
    def __init__(self, circuit: Circuit, left: Count, right: Count, most: int) -> None:
        self._circuit, self._left, self._right = circuit, left, right
        self.most = min(most, left.most + right.most)
        self._bounds: dict[int, int] = {}

    def at_least(self, bound: int) -> int:
        if not 0 < bound <= self.most:
            return TRUE if bound <= 0 else FALSE
        if isinstance(self._left, _One):
            return self._right.at_least(bound - 1)
        if bound not in self._bounds:
            self._bounds[bound] = self._circuit.clausal(partial(self._clauses, bound))
        return self._bounds[bound]

    def _clauses(self, bound: int, holds: bool) -> list[int]:
        left, right = self._left, self._right
        clauses: list[int] = []
        if holds:
            for part in range(max(0, bound - right.most - 1), min(left.most, bound - 1) + 1):
                clauses += left.at_least(part + 1), right.at_least(bound - part), 0
        else:
            for part in range(max(0, bound - right.most), min(left.most, bound) + 1):
                clauses += -left.at_least(part), -right.at_least(bound - part), 0
        return clauses


def _total(circuit: Circuit, counts: Sequence[Count], most: int) -> Count:
    if len(counts) == 1:
        return counts[0]
    half = len(counts) // 2
    return _Total(circuit, _total(circuit, counts[:half], most), _total(circuit, counts[half:], most), most)


class Regions:
    def __init__(self, build: Builder, vertices: int, edges: Sequence[Edge]) -> None:
        self.build = build
        self.vertices = vertices
        self._edges = edges

    @cached_property
    def eliminated(self) -> dict[int, tuple[Count, dict[int, int]]]:
        """For each vertex, how many it stands for, and its links to the vertices that go after it."""
        circuit = self.build.circuit
        handed: list[list[Count]] = [[] for _ in range(self.vertices)]
        behind = [1 << vertex for vertex in range(self.vertices)]  # sets of those that each may stand for
        edges = [(u, v, circuit.resolve(on)) for u, v, on in self._edges]  # narrowing has settled some
        steps = dict(links_left(circuit, self.vertices, edges))
        turn = {vertex: place for place, vertex in enumerate(steps)}
        result = {}
        for vertex, links in steps.items():
            self.build.check_gates()
            count: Count = _One()
            if handed[vertex]:
                most = behind[vertex].bit_count()
                count = _Total(circuit, count, _total(circuit, handed[vertex], most - 1), most)
            result[vertex], unjoined = (count, links), TRUE
            for other in sorted(links, key=turn.__getitem__):
                if (first := circuit.both(unjoined, links[other])) != FALSE:
                    handed[other].append(_Handed(circuit, first, count))
                    behind[other] |= behind[vertex]
                unjoined = circuit.both(unjoined, -links[other])
        return result

    @cached_property
    def sizes(self) -> list["RegionSize"]:
        return [RegionSize(self, vertex) for vertex in range(self.vertices)]


class RegionSize(Integer):
    def __init__(self, regions: Regions, vertex: int) -> None:
        super().__init__(regions.build, range(1, regions.vertices + 1))
        self._regions = regions
        self._vertex = vertex

    def _as_term(self, operands: Sequence[Term]) -> Term:
        """To the checker of narrowing it is one more unknown."""
        return Term("variable", (), self.values)

    def _at_least(self, bound: int) -> int:
        return self.build.circuit.clausal(partial(self._clauses, bound))

    def _clauses(self, bound: int, holds: bool) -> list[int]:
        """It is the size of any neighbour that it is joined to or, with none, its own count."""
        count, links = self._regions.eliminated[self._vertex]
        sign, own = 1 if holds else -1, count.at_least(bound)
        clauses = [*links.values(), own, 0] if holds else [-own, 0]
        for other, link in links.items():
            clauses += -link, sign * self._regions.sizes[other].at_least(bound), 0
        return clauses
