"""An engine that looks for better solutions, with what the strategies need of it."""

from collections.abc import Sequence
from enum import Enum, auto
from itertools import count

from tollens.engine.engine import Engine
from tollens.engine.reasoners.linear.reasoner import LinearReasoner
from tollens.engine.reasoners.linear.relaxation import Relaxation
from tollens.solving.objective import Found, NativeObjective, Objective
from tollens.solving.protocols import Solver
from tollens.solving.session import FOR_LONG_LADDERS
from tollens.tasks.optimise.bounds import Bounds

FIRST_OWN_VARIABLE = 1 << 30  # far above those of the CNF, which may still grow
TICKS_A_CONFLICT = 1000  # for an engine that counts none
TICKS_A_CALL, TICKS_A_LITERAL = 10_000, 30
LEAST_LOOSENESS = 0.1


class Way(Enum):
    """How decisions are made."""

    FREE = auto()
    NEAR = auto()  # the best solution
    GREEDY = auto()
    RELAXED = auto()  # by the relaxation, towards a proof
    DIVING = auto()  # and towards a solution


class Worker:
    """The session's own engine. It only ever hears of the solutions that beat the best."""

    def __init__(self, objective: Objective, bounds: Bounds) -> None:
        self.objective, self.bounds = objective, bounds
        self.engine: Solver = objective.session.engine
        self.overhead = 0  # the interpreter's work, in ticks
        self.has_dived = False  # whether following the relaxation down has ever led to a solution
        self._ceiling = objective.high + 1

    @property
    def ticks(self) -> int:
        counts = self.engine.statistics()
        return counts.get("ticks", TICKS_A_CONFLICT * counts["conflicts"]) + self.overhead

    @property
    def best(self) -> int | None:
        return self.bounds.best

    @property
    def low(self) -> int:
        return self.bounds.low

    @property
    def looseness(self) -> float:
        """Near 0 if a relaxation has closed most of the gap, so that a search without it is of little use."""
        return 1

    def raise_to(self, low: int) -> None:
        self.bounds.raise_to(low)

    def at_most(self, bound: int) -> int:
        return self.objective.at_most(bound)

    def solve(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        self.overhead += TICKS_A_CALL + TICKS_A_LITERAL * len(assumptions)
        return self.objective.session.solve(assumptions, conflicts)

    def take_solution(self) -> int:
        found = self._found()
        self.bounds.offer(found)
        return found.cost

    def improve(self, assumptions: Sequence[int], conflicts: int) -> bool | None:
        """Look for a better solution for a while."""
        if self._ceiling > self.bounds.ceiling:
            self._ceiling = self.bounds.ceiling
            self.engine.add_clause([self.at_most(self._ceiling - 1)])
        answer = self.solve(assumptions, conflicts)
        if answer:
            self.take_solution()
        elif answer is False and not self.engine.core():
            self.raise_to(self._ceiling)
        return answer

    def steer(self, way: Way, ticks: int = 0) -> None:
        """A search by the relaxation ends after so many ticks."""

    def interrupt(self) -> None:
        if engine := self.engine.lead:
            engine.interrupt()

    def catch_up(self) -> None:
        """Take in what has been compiled since."""

    def _found(self) -> Found:
        return self.objective.found(self.objective.session.assignment())


class NativeWorker(Worker):
    """All but the first have an engine of their own, and may work in another thread."""

    objective: NativeObjective
    engine: Engine

    def __init__(self, objective: NativeObjective, bounds: Bounds, place: int) -> None:
        super().__init__(objective, bounds)
        session, seats = objective.session, objective.seats
        self._is_lead = not place
        if place:
            self.engine = session.search.plain_engine(FOR_LONG_LADDERS, place)
            self.engine.add_clauses(session.cnf.literals)
            seats = objective.sums.seats(session.reasoning.options, ())
            self.engine.consult([seat.reasoner for seat in seats])
        reasoners = [seat.reasoner for seat in seats]
        [self.linear] = [each for each in reasoners if isinstance(each, LinearReasoner)]
        self.relaxation = next((each for each in reasoners if isinstance(each, Relaxation)), None)
        self._rungs: dict[tuple[int, int], int] = {}
        self._fresh = count(FIRST_OWN_VARIABLE)
        self._is_told = True

    @property
    def looseness(self) -> float:
        if not (self.relaxation and self.has_dived and self.bounds.incumbent):
            return 1
        left = max(1, self.bounds.ceiling - self.relaxation.root_bound)
        return max(LEAST_LOOSENESS, left / (left + self.relaxation.lift))

    def at_least(self, column: int, bound: int) -> int:
        if (column, bound) not in self._rungs:
            self._rungs[column, bound], self._is_told = next(self._fresh), False
            self.linear.add_rung(column, bound, self._rungs[column, bound])
        return self._rungs[column, bound]

    def at_most(self, bound: int) -> int:
        return -self.at_least(self.objective.column, bound + 1)

    def solve(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        self.overhead += TICKS_A_CALL + TICKS_A_LITERAL * len(assumptions)
        if not self._is_told:
            self.engine.reconsult()
            self._is_told = True
        session = self.objective.session
        if self._is_lead:
            answer = session.solve(assumptions, conflicts)
        else:
            answer = self.engine.solve(assumptions, conflicts=conflicts)
        self.raise_to(self.linear.least(self.objective.column))
        return answer

    def steer(self, way: Way, ticks: int = 0) -> None:
        if self.relaxation:
            self.relaxation.steer(ticks, way is Way.DIVING)
        if way is Way.GREEDY:
            self.linear.be_greedy(*self.objective.greedy_order)
        elif way is Way.NEAR and (found := self.bounds.example):
            self.linear.follow(bytes(found.assignment), found.columns)
        else:
            self.linear.follow(b"", ())

    def catch_up(self) -> None:
        session = self.objective.session
        session.compiling(session.lowering.write_rows)
        session.reasoning.load()
        self.linear.update()
        self._is_told = False

    def _found(self) -> Found:
        columns = self.linear.values()
        return Found(self.objective.cost_of(columns), self.engine.model(self.objective.variables), columns)
