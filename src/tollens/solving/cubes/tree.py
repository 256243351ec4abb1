"""Cubes as the leaves of a binary tree. A cube is the decisions on its path, in order."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from heapq import heappop, heappush
from typing import NamedTuple, TypeAlias

from tollens.cnf.formula import Cnf
from tollens.engine.parallel.lookahead import Lookahead

Cube: TypeAlias = tuple[int, ...]


class Finished(NamedTuple):
    cube: Cube
    found: int  # solutions; at most 1 unless they are counted
    seconds: float  # with the splitting and the overruns that led to it
    solutions: Sequence[Sequence[int]] = ()  # as their true variables. A count has them only if certified
    steps: int = 0  # of the checked proof that there is no other


def split(cnf: Cnf, most: int, progress: Callable[[Mapping[str, int]], None] = lambda _: None) -> list[Cube]:
    """Up to `most` cubes that share no assignment and leave none out, neighbours together.

    The cube with the fewest values is split next. Refuted cubes stay, so nothing rests on the look-ahead.
    """
    lookahead = Lookahead(cnf.literals, cnf.projection)
    leaves: list[tuple[bool, int, tuple[int, ...], Cube, int]] = []

    def add(turns: tuple[int, ...], cube: Cube) -> None:
        seen = lookahead.examine(cube)
        heappush(leaves, (not seen.literal, seen.assigned, turns, cube, seen.literal))

    add((), ())
    while len(leaves) < most and leaves[0][-1]:
        *_, turns, cube, literal = heappop(leaves)
        add((*turns, 0), (*cube, literal))
        add((*turns, 1), (*cube, -literal))
        progress({"cubes": len(leaves)})
    return [leaf[3] for leaf in sorted(leaves, key=lambda leaf: leaf[2])]


def remainder(finished: Iterable[Cube]) -> list[Cube]:
    """The branches that lead to no finished cube. `ValueError` unless those are leaves of one tree."""
    left: list[Cube] = []
    pending: list[tuple[Cube, list[Cube]]] = [((), list(finished))]
    while pending:
        path, below = pending.pop()
        if not below:
            left.append(path)
        elif below != [path]:
            depth = len(path)
            variables = {abs(cube[depth]) if len(cube) > depth else 0 for cube in below}
            variable = variables.pop()
            if variables or not variable or variable in map(abs, path):
                raise ValueError("its cubes overlap")
            for literal in variable, -variable:
                pending.append(((*path, literal), [cube for cube in below if cube[depth] == literal]))
    return sorted(left, key=len)
