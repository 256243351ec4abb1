"""A formula as a graph, and what it would cost to count it in a given order."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from math import gcd, inf, log2
from typing import NamedTuple, TypeAlias

from tollens.solving.counting.formula import Formula

Graph: TypeAlias = dict[int, set[int]]  # the neighbours of each vertex

LARGEST_CLIQUE = 8  # a constraint on more vertices is a hub, and so is one with weights
WIDEST = 250  # vertices or bits; an order with a wider cut is not worth judging


class Hub(NamedTuple):
    """A long constraint. All that it carries across a cut is its sum so far."""

    shares: dict[int, tuple[int, int]]  # by vertex: the total of its weights, and their common factor
    slack: int  # how far the sum so far can go before it makes no difference

    def bits_between(self, vertices: Sequence[int]) -> list[float]:
        """For its vertices in some order: how much it carries from each to the next."""
        spreads, factors = zip(*[self.shares[vertex] for vertex in vertices], strict=True)
        total, bits = sum(spreads), []
        later_factors = list(accumulate(reversed(factors), gcd))[-2::-1]
        for done, earlier, later in zip(
            accumulate(spreads), accumulate(factors, gcd), later_factors, strict=False
        ):
            steps = min(done // max(earlier, later, 1), min(total - done, self.slack) // max(later, 1))
            bits.append(log2(max(1, steps) + 1))
        return bits


class Structure:
    """A vertex is a variable, or all the variables of an integer in unary, by the first of them."""

    def __init__(self, formula: Formula, pace: Callable[[], None]) -> None:
        self.pace = pace
        self.graph: Graph = {}  # in the order in which the constraints first mention the vertices
        self.hubs: list[Hub] = []
        fixed = {abs(clause[0]) for clause in formula.clauses if len(clause) == 1}
        vertex_of = {v: v for v in range(1, formula.variables + 1) if v not in fixed}
        self.bits = dict.fromkeys(vertex_of, 1.0)
        for values, variables in formula.layout.integers if formula.layout else ():
            if own := [variable for variable in variables if vertex_of.get(variable) == variable]:
                vertex_of |= dict.fromkeys(own, own[0])
                self.bits[own[0]] = log2(min(values, len(own) + 1))
        for each in formula.sums:
            shares: dict[int, tuple[int, int]] = {}
            for weight, literal in [*each.terms, (0, each.holds)]:
                if vertex := vertex_of.get(abs(literal)):
                    spread, factor = shares.get(vertex, (0, 0))
                    shares[vertex] = spread + weight, gcd(factor, weight, bool(each.modulus))
            total = sum([weight for weight, _ in each.terms])
            slack = max([min(step - 1, total - step) for step in (each.low, each.high + 1)])
            is_weighted = len({factor for _, factor in shares.values() if factor}) > 1
            self._connect(Hub(shares, each.modulus - 1 if each.modulus else slack), is_weighted)
        seen = set()
        for clause in formula.clauses:
            vertices = tuple([vertex_of[v] for v in map(abs, clause) if v in vertex_of])
            if vertices not in seen:
                seen.add(vertices)
                self._connect(Hub(dict.fromkeys(vertices, (1, 1)), 1))
        self.variables: dict[int, list[int]] = defaultdict(list)
        for variable, vertex in vertex_of.items():
            self.variables[vertex].append(variable)
        for vertex, neighbours in self.graph.items():
            neighbours.discard(vertex)

    def _connect(self, constraint: Hub, is_weighted: bool = False) -> None:
        vertices = constraint.shares
        is_hub = is_weighted or len(vertices) > LARGEST_CLIQUE
        if is_hub:
            self.hubs.append(constraint)
        for vertex in vertices:
            self.graph.setdefault(vertex, set()).update(() if is_hub else vertices)

    def cost(self, order: Sequence[int], most: float = inf) -> float:
        """The sizes of all the components that a search in this order may meet; infinite if over `most`.

        From the last vertex back, each joins the components of its later neighbours. Such a component comes
        in as many forms as its earlier neighbours and the sums of its hubs have values.
        """
        carried, later = self._along_hubs(order)
        parents: dict[int, int] = {}
        components: dict[int, tuple[set[int], int]] = {}  # by first vertex: its earlier neighbours, its size
        cost = 0.0
        for vertex in reversed(order):
            self.pace()
            earlier, size = self.graph[vertex].difference(parents), len(self.variables[vertex])
            parents[vertex] = vertex
            for other in [*(self.graph[vertex] - earlier), *later[vertex]]:
                while parents[other] != other:
                    parents[other] = other = parents[parents[other]]
                if other != vertex:
                    parents[other] = vertex
                    context, part_size = components.pop(other)
                    earlier |= context
                    size += part_size
                    carried[vertex] += carried[other]
            earlier.discard(vertex)
            components[vertex] = earlier, size
            width = sum(map(self.bits.__getitem__, earlier)) + carried[vertex] + self.bits[vertex]
            if width > WIDEST or (cost := cost + 2**width * (size + 30)) > most:
                return inf
        return cost

    def _along_hubs(self, order: Sequence[int]) -> tuple[dict[int, float], dict[int, list[int]]]:
        """By vertex: how many bits more its hubs carry before it than after it, and their next vertices.

        Hubs that begin alike, such as the partial sums of one list, carry one sum between them.
        """
        position = {vertex: at for at, vertex in enumerate(order)}
        steps: dict[tuple[int, int, int], float] = {}  # by a beginning's hash, its last vertex and the next
        for hub in self.hubs:
            self.pace()
            vertices, beginning = sorted(hub.shares, key=position.__getitem__), 0
            for (vertex, following), bits in zip(pairwise(vertices), hub.bits_between(vertices), strict=True):
                beginning = hash((beginning, vertex, hub.shares[vertex]))
                steps[beginning, vertex, following] = max(bits, steps.get((beginning, vertex, following), 0))
        carried, later = dict.fromkeys(order, 0.0), defaultdict(list)
        for (_, vertex, following), bits in steps.items():
            carried[vertex] -= bits
            carried[following] += bits
            later[vertex].append(following)
        return carried, later
