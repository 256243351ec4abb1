"""Wishes of which at most one can hold (Ignatiev, Morgado and Marques-Silva 2019).

Cores would find that out two at a time, and hide it in a heap of counters.
"""

from collections.abc import Iterator, Mapping

from tollens.solving.protocols import Solver

MOST_IMPLIED = 3_000_000  # literals, over all the wishes that are probed


def exclusive_sets(solver: Solver, weights: Mapping[int, int]) -> Iterator[list[int]]:
    """Disjoint cliques, chosen greedily, among the pairs that propagation refutes."""
    rivals = _rivals(solver, weights)
    for wish in sorted(rivals, key=lambda wish: len(rivals[wish])):
        if not rivals.get(wish):
            continue
        clique, candidates = [wish], rivals[wish]
        for other in sorted(candidates, key=lambda other: len(rivals[other])):
            if other in candidates:
                clique.append(other)
                candidates = candidates & rivals[other]
        for member in clique:
            for other in rivals.pop(member):
                rivals[other].discard(member)
        yield clique


def _rivals(solver: Solver, weights: Mapping[int, int]) -> dict[int, set[int]]:
    rivals: dict[int, set[int]] = {}
    failures, room, engine = {-wish for wish in weights}, MOST_IMPLIED, solver.lead
    for wish in weights:
        if engine is None or room < 0:
            break
        possible, implied = engine.consequences([wish])
        room -= len(implied)
        for failure in failures.intersection(implied) if possible else ():
            rivals.setdefault(wish, set()).add(-failure)
            rivals.setdefault(-failure, set()).add(wish)
    return rivals
