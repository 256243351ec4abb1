"""What counting, sampling and shares have in common: the race between visiting and the counter."""

import math
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from tollens.solving.counting.race import Race
from tollens.solving.counting.visiting import Visit, visit_parts
from tollens.solving.session import ModelSession, Session

if TYPE_CHECKING:
    from tollens.solving.counting.space import SolutionSpace

FIRST_CONFLICTS = 200  # of the search for a first solution, before the counter may have a turn
FEW_SOLUTIONS = 50_000  # up to this many are sooner listed than told apart by the counter


class Census:
    """`total` is the number of solutions. With weights it is their weight, in units that make all whole.

    If it is `for_each` of them, visiting is of use only while they are few. `kept` then gives the variables
    that will be assumed, of the session in which the counter works.
    """

    def __init__(
        self,
        session: Session,
        for_each: bool = False,
        patience: float | None = None,
        kept: Callable[[Session], Iterable[int]] = lambda session: (),
    ) -> None:
        self._session, self._for_each, self._kept = session, for_each, kept
        self.counted = session  # the session whose variables the counter's are
        visit = None if session.cnf.literal_weights else self._visit()
        most = FEW_SOLUTIONS if for_each else math.inf
        self._race = Race(session.search, visit, self._prepare, most, patience)
        try:
            self.total = self._race.count(len(session.cnf.literals))
        except (TimeoutError, KeyboardInterrupt):
            session.search.result.bound = None if for_each else self._race.visited or None
            raise

    @property
    def has_few(self) -> bool:
        """It does not depend on who won the race, so neither does what a seed draws."""
        return self.total <= FEW_SOLUTIONS and not self._session.cnf.literal_weights

    @property
    def space(self) -> "SolutionSpace":
        return self._race.space

    def _visit(self) -> Visit:
        session, conflicts = self._session, FIRST_CONFLICTS
        projection = session.projection(set_free_aside=True)
        while (answer := session.solve(conflicts=conflicts)) is None:
            conflicts += conflicts // 4
            yield 0
        if not answer:
            return 0
        session.solution(session.assignment())
        factor = projection.free if session.lowering or not self._for_each else 1
        return (yield from visit_parts(session.search, session.cnf, projection.variables, factor))

    def _prepare(self, pace: Callable[[], None]) -> "SolutionSpace":
        from tollens.solving.counting.formula import formula_of
        from tollens.solving.counting.session import CountingSession
        from tollens.solving.counting.space import SolutionSpace

        session = self._session
        if isinstance(session, ModelSession):
            session = self.counted = CountingSession(session.problem, session.search, encode="needed")
        kept = list(self._kept(session))
        shown, free = session.projection(set_free_aside=not self._for_each)
        formula = (
            session.formula(shown) if isinstance(session, CountingSession) else formula_of(session.cnf, shown)
        )
        return SolutionSpace(formula._replace(factor=free), session.limits.cache_bytes, pace, kept)
