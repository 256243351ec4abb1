"""Visiting and the counter take turns, and whichever accounts for solutions faster gets most of the time."""

import math
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from tollens.base.errors import TollensError
from tollens.solving.counting.visiting import Visit
from tollens.solving.search import Search

if TYPE_CHECKING:
    from tollens.solving.counting.space import SolutionSpace

HEAD_START = 0.03  # seconds in which an easy count is over, before the counter is even loaded
HEAD_START_A_LITERAL = 5e-7  # and more for a large formula, which the counter is slow to prepare
FEW_VISITED = 100  # by then: solutions are hard to find, which is the engine's strength
MANY_SOLUTIONS = 100_000  # with these, visiting is not expected to end
TURN = 0.02  # seconds of the counter's
LEAD = 8  # how many times the other's time the leader gets


class _AllVisited(Exception):
    pass


class Race:
    """`prepare` makes the formula ready for the counter, which is to call the function that it is given.

    Visiting is given up past `most_visited` solutions, and all of it after `patience` seconds.
    """

    def __init__(
        self,
        search: Search,
        visit: Visit | None,
        prepare: Callable[[Callable[[], None]], "SolutionSpace"],
        most_visited: float = math.inf,
        patience: float | None = None,
    ) -> None:
        self._search, self._visit, self._prepare, self._most_visited = search, visit, prepare, most_visited
        self._space: SolutionSpace | None = None
        self.visited = 0  # the count is no lower
        self._started = self._resumed = time.monotonic()
        self._deadline = math.inf if patience is None else self._started + patience
        self._visiting_seconds = self._owed = 0.0

    @property
    def space(self) -> "SolutionSpace":
        if self._space is None:
            self._space = self._prepare(self._pace)
        return self._space

    def count(self, literals: int) -> int:
        """`literals` is the size of the formula."""
        try:
            head_start = HEAD_START + HEAD_START_A_LITERAL * literals
            while self._visit and self._visiting_seconds < head_start and self.visited < MANY_SOLUTIONS:
                self._visit_a_moment()
            self._resumed = time.monotonic()
            try:
                return self.space.count()
            except TollensError:  # compiled for the counter, the model passes a limit
                while self._visit:
                    self._visit_a_moment()
                raise
        except _AllVisited:
            return self.visited
        finally:
            self._stop_visiting()
            self._deadline = math.inf
            if self._space:
                counter = self._space.counter
                self._search.effort.update(decisions=counter.decisions, conflicts=counter.conflicts)
                self._search.result.stats["cache_bytes"] = counter.cache.bytes

    def _pace(self) -> None:
        if (turn := time.monotonic() - self._resumed) < TURN:
            return
        self._check_time()
        counted = self._space.so_far() if self._space else 0
        self._search.report(solutions=max(counted, self.visited))
        self._owed += turn * self._share_of_visiting(counted)
        while self._visit and self._owed > 0:
            self._owed -= self._visit_a_moment()
        self._resumed = time.monotonic()

    def _share_of_visiting(self, counted: int) -> float:
        if self._space is None:
            return (
                LEAD / 2 if self.visited < FEW_VISITED else 1 if self.visited < MANY_SOLUTIONS else 1 / LEAD
            )
        visiting = self._visiting_seconds
        counting = time.monotonic() - self._started - visiting
        is_ahead = self.visited * int(1000 * counting) >= counted * int(
            1000 * visiting
        )  # floats are too small
        if self.visited >= MANY_SOLUTIONS:  # the counter is slow at first, until its cache begins to tell
            return 1 if is_ahead else 1 / LEAD**2
        return LEAD if is_ahead else 1 / LEAD

    def _visit_a_moment(self) -> float:
        assert self._visit
        self._check_time()
        started = time.monotonic()
        try:
            self.visited = next(self._visit)
        except StopIteration as end:
            self.visited = end.value
            if self.visited <= self._most_visited:
                raise _AllVisited from None
        if self.visited > self._most_visited:
            self._stop_visiting()
        seconds = time.monotonic() - started
        self._visiting_seconds += seconds
        return seconds

    def _stop_visiting(self) -> None:
        if self._visit:
            self._visit.close()
        self._visit = None

    def _check_time(self) -> None:
        self._search.time_left()
        if time.monotonic() > self._deadline:
            raise TimeoutError
