"""What the global constraints ask for, on plain data."""

from collections.abc import Iterable
from itertools import groupby
from typing import TypeVar

Vertex = TypeVar("Vertex")


def is_connected(present: set[Vertex], edges: Iterable[tuple[Vertex, Vertex]]) -> bool:
    neighbours: dict[Vertex, set[Vertex]] = {vertex: set() for vertex in present}
    for u, v in edges:
        if u in present and v in present:
            neighbours[u].add(v)
            neighbours[v].add(u)
    unreached = set(present)
    frontier = [unreached.pop()] if unreached else []
    while frontier:
        found = neighbours[frontier.pop()] & unreached
        unreached -= found
        frontier += found
    return not unreached


def grid_is_connected(rows: list[list[bool]]) -> bool:
    present = {(r, c) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell}
    return is_connected(present, (((r, c), other) for r, c in present for other in ((r + 1, c), (r, c + 1))))


def is_circuit(successors: list[int]) -> bool:
    """Positions count from 0, and -1 leads nowhere."""
    visited = set()
    place = 0
    for _ in successors:
        place = successors[place]
        visited.add(place)
    return place == 0 and visited == set(range(len(successors)))


def run_lengths(cells: list[bool]) -> list[int]:
    return [len(list(run)) for filled, run in groupby(cells) if filled]
