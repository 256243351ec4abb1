"""Connectivity and Hamiltonian cycles, by vertex elimination (after Rankooh and Rintanen 2022).

Taking a vertex out joins its neighbours by the paths that ran through it. Vertices of least degree go
first, so on grids and other sparse graphs far fewer gates are needed than for a transitive closure.
"""

from collections.abc import Iterable, Iterator, Sequence
from heapq import heapify, heappop, heappush
from itertools import combinations, permutations

from tollens.circuit.gates import FALSE, Circuit

Edge = tuple[int, int, int]  # two vertices, and the literal that says whether it is there


def is_connected(circuit: Circuit, present: Sequence[int], edges: Iterable[Edge]) -> int:
    """Whether each present vertex is joined to one that goes after it, unless none of those is present."""
    usable = [(u, v, circuit.all_of([on, present[u], present[v]])) for u, v, on in edges]
    cut_off = [
        (vertex, circuit.both(present[vertex], -circuit.any_of(links.values())))
        for vertex, links in links_left(circuit, len(present), usable)
    ]
    return _only_the_last(circuit, present, cut_off)


def links_left(circuit: Circuit, count: int, edges: Iterable[Edge]) -> Iterator[tuple[int, dict[int, int]]]:
    """Each vertex in turn, and whether it is joined to each that is left, directly or by those gone."""
    paths: dict[tuple[int, int], list[int]] = {}
    for u, v, on in edges:
        if u != v and on != FALSE:
            paths.setdefault((min(u, v), max(u, v)), []).append(on)
    for vertex, neighbours in _elimination(count, list(paths)):
        links = {u: circuit.any_of(paths.pop((min(u, vertex), max(u, vertex)))) for u in neighbours}
        for u, v in combinations(neighbours, 2):
            paths.setdefault((u, v), []).append(circuit.both(links[u], links[v]))
        yield vertex, links


def no_short_cycle(circuit: Circuit, count: int, arcs: Iterable[Edge]) -> int:
    """Whether every cycle passes through one certain vertex. For a permutation: whether it is one cycle."""
    return -circuit.any_of([closes for _, closes in _cycles(circuit, count, arcs)][:-1])


def at_most_one_cycle(circuit: Circuit, visited: Sequence[int], arcs: Iterable[Edge]) -> int:
    """For arcs that are a permutation of the visited vertices."""
    return _only_the_last(circuit, visited, list(_cycles(circuit, len(visited), arcs)))


def _cycles(circuit: Circuit, count: int, arcs: Iterable[Edge]) -> Iterator[tuple[int, int]]:
    """Each vertex in turn, and whether it is the last of a cycle to go."""
    paths = {(u, v): [arc] for u, v, arc in arcs if arc != FALSE}
    for vertex, neighbours in _elimination(count, [(u, v) for u, v in paths if u != v]):
        into = {u: circuit.any_of(paths.pop((u, vertex), ())) for u in neighbours}
        out = {v: circuit.any_of(paths.pop((vertex, v), ())) for v in neighbours}
        yield vertex, circuit.any_of(paths.pop((vertex, vertex), ()))
        for u, v in (*permutations(neighbours, 2), *((u, u) for u in neighbours)):
            paths.setdefault((u, v), []).append(circuit.both(into[u], out[v]))


def _only_the_last(circuit: Circuit, present: Sequence[int], flags: Sequence[tuple[int, int]]) -> int:
    """Whether no vertex has its flag raised while one that comes later is present."""
    rules, later = [], FALSE
    for vertex, flag in reversed(flags):
        rules.append(-circuit.both(flag, later))
        later = circuit.pin(circuit.either(later, present[vertex]))
    return circuit.all_of(rules)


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
