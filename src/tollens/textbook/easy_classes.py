"""Two classes of clause-sets that are solved in linear time."""

from collections.abc import Iterator, Mapping

from tollens.base.errors import TollensError
from tollens.textbook.algebra import Clauses, ClauseSet, PartialAssignment
from tollens.textbook.run import Run
from tollens.textbook.trail import Trail


def is_horn(F: Clauses) -> bool:
    return all(sum(x > 0 for x in C) <= 1 for C in ClauseSet(F))


def is_2cnf(F: Clauses) -> bool:
    return all(len(C) <= 2 for C in ClauseSet(F))


def solve_horn(F: Clauses) -> PartialAssignment | None:
    """The least solution. After unit propagation each open clause has a negative literal: make it true."""
    F = ClauseSet(F)
    if not is_horn(F):
        raise TollensError("this is no Horn formula: a clause has two positive literals")
    trail = Trail(F, Run())
    trail.propagate()
    return None if trail.refuted else PartialAssignment(v if v in trail.true else -v for v in F.variables)


def solve_2cnf(F: Clauses) -> PartialAssignment | None:
    """There is a solution unless some x and -x imply each other (Aspvall, Plass and Tarjan 1979)."""
    F = ClauseSet(F)
    if not is_2cnf(F):
        raise TollensError("this is no 2-CNF: a clause has more than two literals")
    if F.is_false:
        return None
    implies: dict[int, list[int]] = {x: [] for v in F.variables for x in (v, -v)}
    for C in F:
        x, y = min(C), max(C)
        implies[-x].append(y)
        implies[-y].append(x)
    component = _components(implies)
    if any(component[x] == component[-x] for x in implies):
        return None
    return PartialAssignment(x for x in implies if component[x] > component[-x])


def _components(implies: Mapping[int, list[int]]) -> dict[int, int]:
    """The strongly connected components, numbered so that no edge leads to a lower number (Kosaraju)."""
    seen: set[int] = set()
    finished = [y for x in implies for y in _depth_first(implies, x, seen)]
    implied_by = {x: [-y for y in implies[-x]] for x in implies}  # by contraposition
    seen.clear()
    return {y: rank for rank, x in enumerate(reversed(finished)) for y in _depth_first(implied_by, x, seen)}


def _depth_first(edges: Mapping[int, list[int]], start: int, seen: set[int]) -> Iterator[int]:
    """The unseen nodes that `start` reaches, each once its successors are done."""
    path = [] if start in seen else [(start, iter(edges[start]))]
    seen.add(start)
    while path:
        if successor := next((y for y in path[-1][1] if y not in seen), 0):
            seen.add(successor)
            path.append((successor, iter(edges[successor])))
        else:
            yield path.pop()[0]
