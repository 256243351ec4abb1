"""The number of solutions of a CNF, part by part."""

import math
import time
from array import array
from collections.abc import Sequence
from contextlib import suppress

from tollens.cnf.components import components
from tollens.cnf.formula import Cnf
from tollens.solving.search import Search

MANY_SOLUTIONS = 200_000
TURN = 0.05  # seconds
SECONDS_BEFORE_CLUSTER = 0.1  # for each of several parts, most of which are tiny


def count_parts(search: Search, cnf: Cnf, variables: Sequence[int]) -> int:
    """Parts of the formula that share no variable multiply, and a variable in no clause doubles.

    The formula must have a solution.
    """
    engine = search.plain_engine()  # the session's own may have taken variables out
    engine.add_clauses(cnf.literals)
    fixed = engine.propagate() or []
    unseen = set(variables).difference(map(abs, fixed))
    total = 1
    parts = components(cnf, fixed)
    for part in parts:
        if shown := unseen.intersection(map(abs, set(part))):
            unseen -= shown
            if search.conquest:
                total *= _share_part(search, part, sorted(shown), total, alone=len(parts) == 1)
            else:
                total *= _count_part(search, part, sorted(shown), total, search.time_left())
    return total << len(unseen)


def _share_part(search: Search, clauses: "array[int]", shown: list[int], factor: int, alone: bool) -> int:
    """On a cluster. Cubes split only shown variables, so no solution is in two, and counts add up."""
    search.time_left()
    if not alone:
        with suppress(TimeoutError):
            return _count_part(search, clauses, shown, factor, SECONDS_BEFORE_CLUSTER)
    assert search.conquest
    total = 0
    with search.conquest.count(Cnf(clauses, max(map(abs, clauses)), clauses.count(0)), shown) as finished:
        for done in finished:
            total += done.found
            search.result.bound = factor * max(1, total)
            search.report(solutions=factor * total)
    return total


def _count_part(
    search: Search, clauses: "array[int]", shown: list[int], factor: int, timeout: float | None
) -> int:
    """Visit the solutions. If there are many, branching gets half the time, and the first to finish wins."""
    visit = _Visit(search, clauses, shown, factor, timeout)
    try:
        with search.metering(visit.engine):
            while visit.enumeration.found < MANY_SOLUTIONS:
                visit.go_on()
            from tollens.solving.counting.branching import Branching

            return Branching(search, visit.take_turn).count(clauses, set(shown))
    except _AllVisited:
        return int(visit.enumeration.found)
    finally:
        search.result.bound = factor * max(1, visit.enumeration.found)


class _AllVisited(Exception):
    pass


class _Visit:
    def __init__(
        self, search: Search, clauses: "array[int]", shown: list[int], factor: int, timeout: float | None
    ) -> None:
        self.engine = search.plain_engine()
        self.engine.add_clauses(clauses)
        self.enumeration = self.engine.enumerate(shown)
        self._search = search
        self._factor = factor
        self._rested_since = time.monotonic()
        self._deadline = math.inf if timeout is None else self._rested_since + timeout

    def go_on(self) -> None:
        if (left := self._deadline - time.monotonic()) <= 0:
            raise TimeoutError
        if self.enumeration.count(min(TURN, left)):
            raise _AllVisited
        self._search.report(solutions=self._factor * self.enumeration.found)
        self._rested_since = time.monotonic()

    def take_turn(self) -> None:
        if time.monotonic() - self._rested_since >= TURN:
            self.go_on()
