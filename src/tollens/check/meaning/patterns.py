"""What the global constraints ask for, on plain data."""

from collections import Counter
from collections.abc import Iterable
from itertools import accumulate, groupby
from typing import TypeVar

from tollens.syntax import regular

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


def region_sizes(rows: list[list[int | str]]) -> list[list[int]]:
    unreached = {(r, c): value for r, row in enumerate(rows) for c, value in enumerate(row)}
    sizes = [[0] * len(row) for row in rows]
    while unreached:
        first, value = unreached.popitem()
        region = [first]
        for r, c in region:
            for other in (r - 1, c), (r + 1, c), (r, c - 1), (r, c + 1):
                if other in unreached and unreached[other] == value:
                    del unreached[other]
                    region.append(other)
        for r, c in region:
            sizes[r][c] = len(region)
    return sizes


def is_circuit(successors: list[int]) -> bool:
    """Positions count from 0, and -1 leads nowhere."""
    visited = set()
    place = 0
    for _ in successors:
        place = successors[place]
        visited.add(place)
    return place == 0 and visited == set(range(len(successors)))


def is_subcircuit(successors: list[int]) -> bool:
    moving = {place: rank for rank, place in enumerate(p for p, to in enumerate(successors) if to != p)}
    return is_circuit([moving.get(successors[place], -1) for place in moving])


def are_inverse(f: list[int], g: list[int]) -> bool:
    return set(enumerate(f)) == {(i, j) for j, i in enumerate(g)}


def peak_load(starts: list[int], durations: list[int], needs: list[int]) -> int:
    changes: Counter[int] = Counter()
    for start, duration, need in zip(starts, durations, needs, strict=True):
        if duration > 0:
            changes[start] += need
            changes[start + duration] -= need
    return max(accumulate([changes[time] for time in sorted(changes)], initial=0))


def matches(values: list[int | str], pattern: str) -> bool:
    return len(values) in _ends(regular.parse_pattern(pattern), values, {0})


def _ends(pattern: regular.Pattern, values: list[int | str], starts: set[int]) -> set[int]:
    """Where a match that begins at one of the starts can end."""
    match pattern:
        case regular.OneOf(words, negated):
            wanted = {*words, *map(regular.number_of, words)}
            return {at + 1 for at in starts if at < len(values) and (values[at] in wanted) != negated}
        case regular.Either(options):
            return {end for option in options for end in _ends(option, values, starts)}
        case regular.Series(parts):
            for part in parts:
                starts = _ends(part, values, starts)
            return starts
        case regular.Repeat(body, least, most):
            for _ in range(min(least, len(values) + 1)):  # further rounds could only match nothing
                starts = _ends(body, values, starts)
            ends, rounds = set(starts), least
            while starts and rounds != most:
                starts, rounds = _ends(body, values, starts) - ends, rounds + 1
                ends |= starts
            return ends


def run_lengths(cells: list[bool]) -> list[int]:
    return [len(list(run)) for filled, run in groupby(cells) if filled]
