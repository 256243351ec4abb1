"""When to look for structure.

An easy search never does, and a hard one spends a small part of its time on it.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from math import inf
from typing import TYPE_CHECKING

from tollens.engine.engine import Engine
from tollens.engine.options import with_defaults

if TYPE_CHECKING:
    from tollens.solving.protocols import Solver
    from tollens.solving.reasoning.technique import Formula, Seat, Technique

SEARCH_TO_STUDY = 2  # the search has had at least this many times the ticks that a look may take


class Reasoning:
    """Feeds one engine a formula's clauses as they come and, once it stalls, reasoners."""

    def __init__(self, formula: Formula, solver: Solver, options: Mapping[str, int] | None) -> None:
        self._formula = formula
        self._solver = solver
        self.options = options = with_defaults(options)
        self._seats: dict[Technique, list[Seat]] = {}
        self._has_helped = False
        self._loaded = 0  # literals that the engine has been given
        self._studied = -1  # and how many there were at the last look that missed nothing
        self._assumed: set[int] = set()  # at such looks
        self._interval = self._due = options["reason_after"]

    def load(self) -> None:
        literals = self._formula.cnf.literals
        if self._loaded < len(literals):
            self._solver.add_clauses(literals, self._loaded)
            self._loaded = len(literals)

    def search(self, attempt: Callable[[], bool | None], assumptions: Sequence[int] = ()) -> bool | None:
        """`attempt` goes on with the search."""
        self.load()
        engine = self._solver.lead
        while engine and self.options["reason"] and self._has_news(assumptions):
            if self._interval:
                engine.stall_at(self._due)
                try:
                    answer = attempt()
                finally:
                    engine.stall_at(None)
                if not engine.stalled:
                    return answer
            self._study(engine, assumptions)
        return attempt()

    def rely_on(self, technique: Technique) -> list[Seat]:
        """Seat at once a technique that knows what the clauses do not say."""
        from tollens.solving.reasoning.technique import Stall

        engine = self._solver.lead
        assert engine is not None
        self._formula.compiling(lambda: technique.study(Stall((), (), inf, self.options)))
        self.load()
        seats = self._seats[technique] = technique.seats(self.options, ())
        engine.consult([seat.reasoner for seat in seats])
        self._has_helped = True
        return seats

    def _has_news(self, assumptions: Sequence[int]) -> bool:
        return self._studied < self._loaded or not self._assumed.issuperset(assumptions)

    @property
    def has_helped(self) -> bool:
        return self._has_helped or any(
            seat.reasoner.lemmas for seats in self._seats.values() for seat in seats
        )

    def fresh_seats(self) -> list[Seat]:
        """For another engine, such as one that writes a proof."""
        return [seat for technique in self._seats for seat in technique.seats(self.options, ())]

    def _study(self, engine: Engine, assumptions: Sequence[int]) -> None:
        from tollens.solving.reasoning.technique import Stall
        from tollens.solving.reasoning.techniques import techniques_for

        seated = {type(technique) for technique in self._seats}
        self._seats |= {each: [] for each in techniques_for(self._formula) if type(each) not in seated}
        self._has_helped = self.has_helped
        budget = engine.clause_ticks / SEARCH_TO_STUDY if self._interval else inf
        stall = Stall(assumptions, self._implied(assumptions), budget, self.options)
        complete = self._formula.compiling(lambda: all([each.study(stall) for each in self._seats]))  # noqa: C419
        self.load()
        self._seats = {each: each.seats(self.options, before) for each, before in self._seats.items()}
        engine.consult([seat.reasoner for seats in self._seats.values() for seat in seats])
        self._due, self._interval = engine.clause_ticks + self._interval, 2 * self._interval
        if complete:
            self._studied = self._loaded
            self._assumed.update(assumptions)

    def _implied(self, assumptions: Sequence[int]) -> set[int]:
        """By the clauses as they were written: the engine that stalled may have eliminated variables."""
        engine = Engine()
        engine.add_clauses(self._formula.cnf.literals)
        return {*assumptions, *(engine.propagate(assumptions) or ())}
