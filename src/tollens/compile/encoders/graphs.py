"""Connectivity and Hamiltonian cycles, by vertex elimination (after Rankooh and Rintanen 2022).

Taking a vertex out joins its neighbours by the paths that ran through it. Vertices of least degree go
first, so on grids and other sparse graphs far fewer gates are needed than for a transitive closure.
"""

from collections.abc import Iterable, Iterator, Sequence
from heapq import heapify, heappop, heappush
from itertools import combinations, permutations

from tollens.circuit.gates import FALSE, Circuit

Edge = tuple[int, int, int]  # two vertices, and the literal that says whether it is there


def component_heads(circuit: Circuit, present: Sequence[int], edges: Iterable[Edge]) -> list[int]:
    """Literals of which as many are true as the present vertices have connected components."""
    paths: dict[tuple[int, int], list[int]] = {}
    for u, v, on in edges:
        if u != v and (edge := circuit.all_of([on, present[u], present[v]])) != FALSE:
            paths.setdefault((min(u, v), max(u, v)), []).append(edge)
    heads = []
    for vertex, neighbours in _elimination(len(present), list(paths)):
        link = {u: circuit.any_of(paths.pop((min(u, vertex), max(u, vertex)))) for u in neighbours}
        for u, v in combinations(neighbours, 2):
            paths.setdefault((u, v), []).append(circuit.both(link[u], link[v]))
        # The last vertex of a component to go is the one that leads to no other.
        heads.append(circuit.both(present[vertex], -circuit.any_of(link.values())))
    return heads


def no_short_cycle(circuit: Circuit, count: int, arcs: Iterable[Edge]) -> int:
    """Whether every cycle passes through one certain vertex. For a permutation: whether it is one cycle."""
    paths = {(u, v): [arc] for u, v, arc in arcs if arc != FALSE}
    cycles: list[int] = []
    for vertex, neighbours in list(_elimination(count, [(u, v) for u, v in paths if u != v]))[:-1]:
        into = {u: circuit.any_of(paths.pop((u, vertex), ())) for u in neighbours}
        out = {v: circuit.any_of(paths.pop((vertex, v), ())) for v in neighbours}
        cycles += paths.pop((vertex, vertex), ())
        for u, v in (*permutations(neighbours, 2), *((u, u) for u in neighbours)):
            paths.setdefault((u, v), []).append(circuit.both(into[u], out[v]))
    return -circuit.any_of(cycles)


def _elimination(count: int, edges: Iterable[tuple[int, int]]) -> Iterator[tuple[int, list[int]]]:
    """Each vertex in turn, with its neighbours at that time in ascending order."""
    adjacent: dict[int, set[int]] = {vertex: set() for vertex in range(count)}
    for u, v in edges:
        adjacent[u].add(v)
        adjacent[v].add(u)
    queue = [(len(neighbours), vertex) for vertex, neighbours in adjacent.items()]
    heapify(queue)
    while queue:
        degree, vertex = heappop(queue)
        if vertex in adjacent and len(adjacent[vertex]) == degree:
            neighbours = adjacent.pop(vertex)
            for other in neighbours:
                adjacent[other] |= neighbours
                adjacent[other] -= {other, vertex}
                heappush(queue, (len(adjacent[other]), other))
            yield vertex, sorted(neighbours)
