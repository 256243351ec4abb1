"""What is known of the cost, which is the objective, negated if it is to be maximised."""

import time
from collections.abc import Callable
from math import inf
from threading import Lock

from tollens.base.errors import InternalError
from tollens.solving.objective import Found, Objective
from tollens.solving.results import Result
from tollens.solving.search import Search

PAUSE = 0.25  # seconds between two reports of a better solution
SEARCH_TO_JUDGING = 10  # and at least this many times as long as the source takes to judge one


class Bounds:
    """Any thread may improve them. Only `publish` and `settle` judge a solution and show it."""

    def __init__(
        self, objective: Objective, search: Search, improved: Callable[[Result], None] | None
    ) -> None:
        self._objective, self._search, self._improved = objective, search, improved
        self.low = objective.low
        self.incumbent: Found | None = None
        self.example: Found | None = None  # the best that came with an assignment, to search near
        self._lock = Lock()
        self._judged: Found | None = None
        self._shown: float = inf
        self._due = -inf

    @property
    def best(self) -> int | None:
        return self.incumbent.cost if self.incumbent else None

    @property
    def ceiling(self) -> int:
        """A solution is of interest if it costs less."""
        return self.incumbent.cost if self.incumbent else self._objective.high + 1

    @property
    def gap(self) -> int:
        return max(0, self.ceiling - self.low)

    def raise_to(self, low: int) -> None:
        """No solution that is of interest costs less."""
        with self._lock:
            self.low = max(self.low, min(low, self.ceiling))

    def offer(self, found: Found) -> None:
        with self._lock:
            if found.cost < self.low:
                raise InternalError(f"a solution has the cost {found.cost}, which was ruled out")
            if found.cost < self.ceiling:
                self.incumbent, self.example = found, found if found.assignment else self.example

    def publish(self) -> None:
        if time.monotonic() >= self._due:
            self.settle()

    def settle(self) -> None:
        """Bring the result up to date."""
        search, result, sign = self._search, self._search.result, self._objective.sign
        if result.bound != sign * self.low:
            result.bound = sign * self.low
            search.report(bound=result.bound)
        found, started = self.incumbent, time.monotonic()
        if found is None or found is self._judged:
            return
        judgement = self._objective.judge(found)
        objective, self._judged = judgement.objective(), found
        # The engine's cost may be above the true one, as a maximum need only be no less than its operands.
        if objective is None or not self.low <= sign * objective <= found.cost:
            raise InternalError(f"a solution has the objective {objective}, which was ruled out")
        if sign * objective < self._shown:
            result.solutions, result.objective = [judgement.shown()], objective
            self._shown, search.incumbent = sign * objective, judgement
            search.report(best=objective)
            if self._improved:
                self._improved(result)
        self._due = started + max(PAUSE, SEARCH_TO_JUDGING * (time.monotonic() - started))
