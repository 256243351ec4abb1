"""Tree decompositions, by eliminating the vertex whose neighbours lack the fewest edges."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable
from heapq import heapify, heappop, heappush

from tollens.solving.counting.structure import Graph

WIDEST_BAG = 150  # what is left by then is one bag
EXACT_FILL = 40  # past this degree, the missing edges are not counted but taken to be half of all


def eliminate(
    graph: Graph, vertices: Iterable[int], widest: int, pace: Callable[[], None], first: Container[int] = ()
) -> Graph:
    """Take these vertices out of the graph, those in `first` first, and join the neighbours of each.

    One with more than `widest` neighbours stays. Gives the others in their order, each with its neighbours.
    """

    def rating(vertex: int) -> tuple[bool, int, int, int]:
        around = graph[vertex]
        degree = len(around)
        if degree > min(widest, EXACT_FILL):
            return vertex not in first, degree * degree // 2, degree, vertex
        return (
            vertex not in first,
            sum([len(around - graph[other]) for other in around]) - degree,
            degree,
            vertex,
        )

    ratings = {vertex: rating(vertex) for vertex in vertices}
    heap = list(ratings.values())
    heapify(heap)
    bags: Graph = {}
    while heap:
        *_, degree, vertex = best = heappop(heap)
        if ratings.get(vertex) != best or degree > widest:
            continue
        pace()
        del ratings[vertex]
        around = bags[vertex] = graph.pop(vertex)
        for other in around:
            graph[other] |= around
            graph[other] -= {vertex, other}
        for other in around:
            if other in ratings:
                ratings[other] = rating(other)
                heappush(heap, ratings[other])
    return bags


class Decomposition:
    """The `hidden` vertices go to the leaves, since the counter cannot branch on them before the others."""

    def __init__(self, graph: Graph, hidden: Container[int], pace: Callable[[], None]) -> None:
        rest = {vertex: set(around) for vertex, around in graph.items()}
        bags = eliminate(rest, graph, WIDEST_BAG, pace, hidden)
        self.width = max(len(rest), *map(len, bags.values()), 1)
        self.depths = dict.fromkeys(rest, 0)  # in bags, from the root
        position = {vertex: at for at, vertex in enumerate(bags)}
        children = defaultdict(list)
        for vertex, around in reversed(bags.items()):
            parent = min(around.difference(rest), key=position.__getitem__, default=0)
            children[parent].append(vertex)
            shares_bag = parent and len(around) > len(bags[parent]) and len(children[parent]) == 1
            self.depths[vertex] = self.depths[parent] + (not shares_bag) if parent else int(bool(around))
        self.order = sorted(rest)  # each vertex before its subtrees
        pending = children[0]
        while pending:
            self.order.append(pending.pop())
            pending += children[self.order[-1]]
