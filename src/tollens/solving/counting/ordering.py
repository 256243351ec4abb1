"""The order in which the counter decides variables: the cheapest of a few, by `Structure.cost`.

A tree decomposition suits most formulas. On a board, or under a sum that ties all its parts together, a sweep
from one end does better, and the order in which a model was written is often the best sweep.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from math import exp, inf
from typing import NamedTuple

from tollens.solving.counting.decomposition import Decomposition, eliminate
from tollens.solving.counting.formula import Formula
from tollens.solving.counting.structure import Structure

MOST_OPERANDS = 6  # of a helper that simply follows its neighbours
LARGEST_LOCAL_HUB = 40  # vertices; a larger hub is left out of the decomposition
CLEARLY_CHEAPER = 0.9  # costs are rough, so a later order must be below this power of the best one's
MOST_STATIC_COST = 2.0**32  # for a CNF. Past it, propagation and conflicts tell more than the graph does


class Plan(NamedTuple):
    order: list[int]  # of all the variables
    priorities: list[float] | None  # in that order; None if it is to be followed strictly


def plan(formula: Formula, pace: Callable[[], None]) -> Plan:
    structure = Structure(formula, pace)
    core = _Core(formula, structure)
    tree = core.decomposition()
    best, least = core.completed(core.declared), inf

    def consider(candidate: Sequence[int]) -> None:
        nonlocal best, least
        order = core.completed(candidate)
        if (cost := structure.cost(order, least**CLEARLY_CHEAPER)) < least:
            best, least = order, cost

    for sweep in core.sweeps():
        consider(sweep)
    consider(core.halved([vertex for vertex in best if vertex in core.graph]))
    consider(tree.order)
    order = [variable for vertex in best for variable in structure.variables[vertex]]
    order += sorted(set(range(1, formula.variables + 1)).difference(order))
    if formula.layout or least <= MOST_STATIC_COST:
        return Plan(order, None)
    # The narrower the decomposition, the more its word counts (Korhonen and Järvisalo 2021).
    size, height = len(core.graph), max(tree.depths.values(), default=0)
    weight = min(1e7, 100 * exp(min(size / tree.width, 30)) / size)
    return Plan(order, [weight * (1 - tree.depths.get(variable, 0) / (height + 1)) for variable in order])


class _Core:
    """The graph without the helpers of a model that need no decision, as their neighbours settle them."""

    def __init__(self, formula: Formula, structure: Structure) -> None:
        self._structure = structure
        self.graph = graph = {vertex: set(around) for vertex, around in structure.graph.items()}
        self._places = formula.layout.inputs if formula.layout else dict.fromkeys(sorted(graph), 0)
        helpers = [vertex for vertex in graph if vertex not in self._places]
        self._operands = {vertex: {vertex} for vertex in graph}  # the vertices of the core behind each
        for helper, around in reversed(eliminate(graph, helpers, MOST_OPERANDS, structure.pace).items()):
            self._operands[helper] = set().union(*[self._operands[other] for other in around])
        self._hubs: list[set[int]] = []
        for hub in structure.hubs:
            self._hubs.append(set().union(*[self._operands[vertex] for vertex in hub.shares]))
            self._operands |= {vertex: self._hubs[-1] for vertex in hub.shares if not self._operands[vertex]}
        self._hidden = {vertex for vertex in graph if formula.shown.isdisjoint(structure.variables[vertex])}
        self._inputs = [vertex for vertex in self._places if vertex in graph]
        self.declared = self._with_helpers(self._inputs)

    def completed(self, order: Sequence[int]) -> list[int]:
        """With each helper after the last of its operands. What is hidden is decided last in any case."""
        position = {vertex: at for at, vertex in enumerate(sorted(order, key=self._hidden.__contains__))}

        def place(vertex: int) -> tuple[float, bool, int]:
            last = max(map(position.__getitem__, self._operands[vertex]), default=inf)
            return last, vertex not in position, vertex

        return sorted(self._structure.graph, key=place)

    def decomposition(self) -> Decomposition:
        graph = {vertex: set(around) for vertex, around in self.graph.items()}
        for hub in self._hubs:
            for vertex in hub if len(hub) <= LARGEST_LOCAL_HUB else ():
                graph[vertex] |= hub - {vertex}
        return Decomposition(graph, self._hidden, self._structure.pace)

    def sweeps(self) -> Iterator[Sequence[int]]:
        yield self.declared
        yield list(self.graph)  # as the constraints mention them
        if any(self._places.values()):  # binary numbers side by side, as one adds or divides them
            for downwards in False, True:
                yield self._with_helpers(
                    sorted(self._inputs, key=self._places.__getitem__, reverse=downwards)
                )
        yield self._breadth_first()

    def halved(self, sweep: Sequence[int]) -> list[int]:
        """Nested dissection: a long and narrow formula is cut in the middle, and then each half."""
        position = {vertex: at for at, vertex in enumerate(sweep)}
        reach = [max(map(position.__getitem__, self.graph[vertex]), default=0) for vertex in sweep]
        order: dict[int, None] = {}
        pending = [(0, len(sweep))] if sweep else []
        while pending:
            start, end = pending.pop()
            middle = (start + end + 1) // 2
            order |= {
                sweep[at]: None for at in range(start, middle) if reach[at] >= middle or end - start == 1
            }
            if end - start > 1:
                pending += (middle, end), (start, middle)
        return list(order)

    def _with_helpers(self, inputs: Sequence[int]) -> list[int]:
        """Each helper of the core follows the last of its neighbours that are nearer to the inputs."""
        position = {vertex: at for at, vertex in enumerate(inputs)}
        layer = set(inputs)
        while layer := set().union(*[self.graph[vertex] for vertex in layer]).difference(position):
            position |= {v: max([position.get(other, 0) for other in self.graph[v]]) for v in sorted(layer)}
        return sorted(self.graph, key=lambda v: (position.get(v, inf), v not in self._places, v))

    def _breadth_first(self) -> list[int]:
        """Each connected piece from one of its ends (Cuthill and McKee 1969), the large pieces first."""
        position = {vertex: at for at, vertex in enumerate(self.declared)}
        hubs_of = defaultdict(list)
        for index, hub in enumerate(self._hubs):
            for vertex in hub if 2 * len(hub) <= len(self.graph) else ():
                hubs_of[vertex].append(index)

        def spread(start: int) -> list[int]:
            reached, seen, seen_hubs = [start], {start}, set()
            for vertex in reached:
                hubs = [self._hubs[index] for index in hubs_of[vertex] if index not in seen_hubs]
                seen_hubs.update(hubs_of[vertex])
                new = self.graph[vertex].union(*hubs) - seen
                seen |= new
                reached += sorted(new, key=position.__getitem__)
            return reached

        pieces, done = [], set()
        for vertex in self.declared:
            if vertex not in done:
                pieces.append(spread(spread(vertex)[-1]))
                done.update(pieces[-1])
        return [vertex for piece in sorted(pieces, key=len, reverse=True) for vertex in piece]
