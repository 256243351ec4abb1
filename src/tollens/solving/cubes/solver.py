"""What a worker does with a cube: split it until the parts look easy, and solve those."""

import time
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from tollens.cnf.formula import Cnf, extended
from tollens.engine.engine import Engine
from tollens.engine.parallel.lookahead import Lookahead
from tollens.solving.certify import check_refutation
from tollens.solving.counting.parts import count_here
from tollens.solving.cubes.tree import Cube, Finished
from tollens.solving.search import Search, Settings

CONFLICTS = 2_000  # the least budget of a cube
COUNTING_SECONDS = 0.5  # the same for a count, which may meet no conflict at all
LITERALS_A_SECOND = 500_000  # and on top of that, time for each count to load the formula


class Question(NamedTuple):
    """Whether the CNF has a solution or, if it has a projection, how many."""

    cnf: Cnf
    seed: int = 0
    options: Mapping[str, int] | None = None
    certify: bool = False


class Pace(NamedTuple):
    """When to stop splitting. Each cube's outcome corrects it, and a new worker starts from the latest.

    A cube's ripeness is its decisions times its assigned variables (Heule, Kullmann, Wieringa, Biere 2011).
    """

    ripeness: float = 0  # from here on, a cube goes to the engine
    patience: float = 1  # multiplies the budget. It grows where splitting does not make cubes easier

    def after_overrun(self, ripeness: int) -> "Pace":
        # Without the square, a formula that splitting does not help would sink ever deeper into its tree.
        growth = min(2, 1.1 + 0.02 * self.patience**2)
        return Pace(1.2 * ripeness + 1, growth * self.patience)

    def after_success(self, share_of_budget: float) -> "Pace":
        change = 0.9 if share_of_budget < 0.01 else 0.98 if share_of_budget < 0.1 else 1.01
        return Pace(change * self.ripeness, max(1, 0.97 * self.patience))


class Report(NamedTuple):
    finished: list[Finished]
    left: list[Cube]  # with the finished ones, these make up the cube that was given
    pace: Pace
    effort: Counter[str]


class Abandoned(Exception):
    """The answer is no longer wanted."""


class CubeSolver:
    """Serves one thread. Its engine keeps what it learns from cube to cube."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self.abandoned = False
        self._cnf = question.cnf
        self._variables = sorted(set(map(abs, set(self._cnf.literals))) - {0})
        self._lookahead = Lookahead(self._cnf.literals, self._cnf.projection)
        self._effort: Counter[str] = Counter()
        self._pace: Pace | None = None

    def work(self, cube: Cube, pace: Pace, seconds: float) -> Report:
        """Go depth first for about this long, and hand back what is left for others to share."""
        self._effort = Counter()
        pace = self._pace or pace  # the job's own is as old as the job
        finished: list[Finished] = []
        left = [cube]
        started = last = time.monotonic()
        while left:
            self._stop_if_abandoned()
            cube = left.pop()
            seen = self._lookahead.examine(cube)
            ripeness, outcome = len(cube) * seen.assigned, None
            if not seen.literal:
                # Even a refuted cube goes to the engine, so that no answer rests on the look-ahead.
                outcome, _ = self._attempt(cube, None)
            elif ripeness >= pace.ripeness:
                outcome, share = self._attempt(cube, pace.patience)
                pace = pace.after_success(share) if outcome else pace.after_overrun(ripeness)
            now = time.monotonic()
            if outcome is None:
                left += (*cube, -seen.literal), (*cube, seen.literal)
            else:
                finished.append(outcome._replace(seconds=now - last))
                last = now
            if now - started >= seconds or (outcome and outcome.found and self._cnf.projection is None):
                break
        self._pace = pace
        return Report(finished, left, pace, self._effort)

    def _attempt(self, cube: Cube, patience: float | None) -> tuple[Finished | None, float]:
        """The outcome, unless the budget ran out, and the share of the budget that it took."""
        attempt = self._solve if self._cnf.projection is None else self._count
        outcome, share = attempt(cube, patience)
        if outcome and self.question.certify and (self._cnf.projection is not None or not outcome.found):
            outcome = outcome._replace(steps=self._certify(outcome))
        return outcome, share

    def _solve(self, cube: Cube, patience: float | None) -> tuple[Finished | None, float]:
        budget, before = None if patience is None else int(patience * CONFLICTS), self._effort["conflicts"]
        answer = self._search().solve(self._engine, cube, budget)
        share = (self._effort["conflicts"] - before) / budget if budget else 0
        solutions = [self._solution(self._engine)] if answer else []
        return None if answer is None else Finished(cube, len(solutions), 0, solutions), share

    def _count(self, cube: Cube, patience: float | None) -> tuple[Finished | None, float]:
        budget = patience and patience * (COUNTING_SECONDS + len(self._cnf.literals) / LITERALS_A_SECOND)
        search, started = self._search(budget), time.monotonic()
        cnf, shown = extended(self._cnf, [[literal] for literal in cube]), self._cnf.projection or ()
        try:
            if self.question.certify:
                solutions = self._list(search, cnf, shown)
                outcome = Finished(cube, len(solutions), 0, solutions)
            else:
                found = count_here(search, cnf, shown) if search.solve(self._engine, cube) else 0
                outcome = Finished(cube, found, 0)
        except TimeoutError:
            return None, 1
        return outcome, (time.monotonic() - started) / budget if budget else 0

    def _list(self, search: Search, cnf: Cnf, shown: Sequence[int]) -> list[list[int]]:
        engine = search.plain_engine()
        engine.add_clauses(cnf.literals)
        enumeration, solutions = engine.enumerate(shown), []
        with search.metering(engine):
            while answer := enumeration.next(search.time_left(), self._stop_if_abandoned):
                solutions.append(self._solution(engine))
        if answer is None:
            raise TimeoutError
        return solutions

    def _certify(self, outcome: Finished) -> int:
        clauses = [[literal] for literal in outcome.cube]
        for true in map(set, outcome.solutions):
            clauses.append([-v if v in true else v for v in self._cnf.projection or ()])
        return check_refutation(self._search(), extended(self._cnf, clauses))[0]

    @cached_property
    def _engine(self) -> Engine:
        engine = self._search().plain_engine()
        engine.add_clauses(self._cnf.literals)
        return engine

    def _solution(self, engine: Engine) -> list[int]:
        return [variable for variable in self._variables if engine.value(variable)]

    def _search(self, timeout: float | None = None) -> Search:
        search = Search(
            Settings(timeout, self.question.seed, self.question.options, progress=self._stop_if_abandoned)
        )
        search.effort = self._effort
        return search

    def _stop_if_abandoned(self, figures: Any = None) -> None:
        if self.abandoned:
            raise Abandoned
