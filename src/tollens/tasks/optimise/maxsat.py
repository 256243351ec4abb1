"""The best solution of a WCNF file."""

import time
from collections.abc import Callable
from math import inf

from tollens.base.errors import InternalError, TollensError
from tollens.base.limits import Limits
from tollens.check.model import check_model, false_weight
from tollens.cnf.formula import Cnf, Wcnf, extended
from tollens.cnf.names import Assignment
from tollens.solving.certify import certify
from tollens.solving.search import Search
from tollens.solving.session import Session
from tollens.tasks.optimise.cores import CoreSearch

PAUSE = 0.25  # seconds between two reports of a better solution


class WcnfSession(Session):
    """The hard clauses, and a wish for each soft one: its only literal, or a new one that implies it."""

    def __init__(self, wcnf: Wcnf, search: Search) -> None:
        super().__init__(search)
        self._cnf = cnf = extended(wcnf, ())
        self.base = 0
        self.wishes: list[tuple[int, int]] = []
        selectors: dict[frozenset[int], int] = {}
        for clause, weight in zip(wcnf.soft, wcnf.weights, strict=True):
            if not clause:
                self.base += weight
            elif len(literals := frozenset(clause)) == 1:
                self.wishes.append((clause[0], weight))
            elif weight:
                if literals not in selectors:
                    selectors[literals] = self.fresh_variable()
                    cnf.literals.extend([-selectors[literals], *clause, 0])
                    cnf.clauses += 1
                self.wishes.append((selectors[literals], weight))

    @property
    def cnf(self) -> Cnf:
        return self._cnf

    def fresh_variable(self) -> int:
        self._cnf.variables += 1
        return self._cnf.variables


class MaxSat:
    """Costs are without the file's offset. `improved` hears of a few a second, and of the last one."""

    def __init__(self, wcnf: Wcnf, search: Search, limits: Limits, improved: Callable[[], None]) -> None:
        if wcnf.variables > min(limits.clauses, 2**30):
            message = f"{wcnf.variables:,} variables are too many to list"
            raise TollensError(message, hint=Limits.hint("clauses"))
        self._wcnf, self._search, self._improved = wcnf, search, improved
        self.low = 0
        self.incumbent: tuple[int, Assignment] | None = None  # one value, so that no interrupt parts them
        self._reported: int | None = None
        self._due = -inf

    @property
    def best(self) -> int | None:
        return self.incumbent[0] if self.incumbent else None

    def run(self) -> None:
        """Sets the result's status, unless the search is stopped."""
        self._session = session = self._search.deeply(lambda: WcnfSession(self._wcnf, self._search))
        session.engine.freeze([wish for wish, _ in session.wishes])
        session.engine.prefer([wish for wish, _ in session.wishes])
        if not session.decide():
            certify(session, [], "unsat", "there is no solution")
            self._search.result.status = "unsat"
            return
        cores = CoreSearch(session, session.fresh_variable, session.base, session.wishes, self)
        try:
            self.take_solution()
            for _ in cores.slices():
                if time.monotonic() >= self._due:
                    self._report()
        finally:
            self._report()
        if self._search.settings.certify:
            self._certify(cores)
        self._search.result.status = "optimal"

    def raise_to(self, low: int) -> None:
        self.low = low
        self._search.report(bound=low)

    def take_solution(self) -> int:
        wcnf = self._wcnf
        assignment = self._session.assignment()[: wcnf.variables + 1]
        cost = false_weight(wcnf.soft, wcnf.weights, assignment)
        if cost < self.low:
            raise InternalError(f"a solution has the cost {cost}, which was ruled out")
        if self.incumbent is None or cost < self.incumbent[0]:
            if false := check_model(wcnf, assignment):
                raise InternalError(f"the engine's model leaves hard clause {false[0]} false")
            self.incumbent = cost, assignment
            self._search.report(best=cost)
            if time.monotonic() >= self._due:
                self._report()
        return cost

    def _report(self) -> None:
        if self.best != self._reported:
            self._improved()
            self._reported, self._due = self.best, time.monotonic() + PAUSE

    def _certify(self, cores: CoreSearch) -> None:
        from tollens.check.cores import Unjustified, doubts

        session, best = self._session, self.best
        assert best is not None
        try:
            clauses = doubts(session.base, session.wishes, cores.steps, best, session.fresh_variable)
        except Unjustified as fault:
            raise InternalError(f"the checker rejects the lower bound: {fault}") from None
        certify(session, clauses, "optimal", "no solution is better")
