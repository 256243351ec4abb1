"""Reasoners for a plain CNF. They get an engine of their own, which takes turns with a stalled search.

Nearly every CNF has some parities and cliques, and in few do they matter. In the search's own engine they
would keep variables from being eliminated. On the side they cost just the share that they are given.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from math import inf
from typing import TYPE_CHECKING, TypeVar

from tollens.cnf.formula import Cnf
from tollens.engine.engine import Engine
from tollens.engine.options import with_defaults

if TYPE_CHECKING:
    from tollens.solving.protocols import Solver
    from tollens.solving.reasoning.structure import Structure
    from tollens.solving.reasoning.technique import Formula, Seat

    # Searches under assumptions, for at most so many conflicts. It raises `TimeoutError` once time is up.
    Run = Callable[[Solver, Sequence[int], int | None], bool | None]

T = TypeVar("T")

SHARE = 0.02  # of the search's ticks
GRANT = 1_000_000  # ticks beyond that, for any formula
CREDIT = 2_000  # and for each literal of a promising one
LEAST_CREDIT = 100_000_000
SURVEY_TICKS = 10  # for each literal and variable
SEARCH_TO_SURVEY = 8
LOAD_TICKS = 20  # for each literal
LONGEST_INTERVAL = 1_000_000_000
LONG_SEARCH = 1000  # conflicts
SLICE = 32  # conflicts, at first
MOST_UNUSED = 10**7  # variables; the survey has tables by their numbers


class PlainFormula:
    """Clauses with no model behind them."""

    lowering = None

    def __init__(self, cnf: Cnf) -> None:
        self.cnf = cnf

    def compiling(self, work: Callable[[], T]) -> T:
        return work()


class SideSearch:
    """The solver must have the formula's clauses. It is the one that ends up with the model or the core."""

    def __init__(self, formula: Formula, solver: Solver, options: Mapping[str, int] | None) -> None:
        self._formula, self._solver = formula, solver
        self._options = with_defaults(options)
        self._interval = self._due = self._options["reason_after"]
        self._structure: Structure | None = None
        self._engine: Engine | None = None
        self._is_stale = False  # more has been found than the engine knows
        self._surveyed = self._spent = 0  # literals, and ticks
        self._helper: Structure | None = None  # behind the last refutation
        self.refutations = 0  # each is one more clause in the solver

    def search(self, attempt: Callable[[], bool | None], assumptions: Sequence[int], run: Run) -> bool | None:
        """`attempt` goes on with the search, and `run` does those on the side."""
        lead = self._solver.lead
        while lead and self._options["reason"]:
            if self._interval:
                lead.stall_at(self._due)
                try:
                    answer = attempt()
                finally:
                    lead.stall_at(None)
                if not lead.stalled:
                    return answer
            answer = self._take_turn(lead.clause_ticks if self._interval else inf, assumptions, run)
            self._interval = min(3 * self._interval // 2, LONGEST_INTERVAL)
            if answer is not None:  # it has paid, so the next question need not wait
                self._interval, self._spent = self._options["reason_after"], 0
            self._due = lead.clause_ticks + self._interval
            if answer and self._hand_over_model(assumptions, run):
                return True
            if answer is False:
                self._hand_over_core()
            if answer is not None or not self._interval:
                break
        return attempt()

    @property
    def has_helped(self) -> bool:
        return self._helper is not None

    def fresh_seats(self) -> list[Seat]:
        """For another engine, such as one that writes a proof."""
        return self._helper.seats() if self._helper else []

    def interrupt(self) -> None:
        if engine := self._engine:
            engine.interrupt()

    def _take_turn(self, ticks: float, assumptions: Sequence[int], run: Run) -> bool | None:
        """After a search of so many ticks."""
        if (structure := self._survey(ticks)) is None:
            return None
        size = self._surveyed
        credit = min(ticks, CREDIT * size + LEAST_CREDIT) if structure.is_promising else GRANT
        allowed = SHARE * ticks + credit
        while True:
            spent, has_found = structure.look(allowed - self._spent)
            self._spent += spent
            self._is_stale |= has_found
            if not has_found or (structure.is_promising and self._interval):
                break
        if self._is_stale and self._spent + LOAD_TICKS * size + structure.entry_ticks <= allowed:
            self._spent += LOAD_TICKS * size
            self._engine, self._is_stale = Engine(0, self._options), False
            self._engine.add_clauses(self._formula.cnf.literals)
            self._engine.consult([seat.reasoner for seat in structure.seats()])
        allowed -= min(structure.next_price, allowed / 2)  # saved up for what is yet to be looked for
        answer, conflicts = None, SLICE
        while self._engine and not self._is_stale and answer is None and self._spent < allowed:
            before = self._engine.statistics()["ticks"]
            answer = run(self._engine, assumptions, conflicts)
            spent = self._engine.statistics()["ticks"] - before + 1
            self._spent += spent
            conflicts *= 1 + (4 * spent < allowed - self._spent)
        if self._engine and self._engine.statistics()["conflicts"] > LONG_SEARCH:
            structure.settle_in()
        return answer

    def _survey(self, ticks: float) -> Structure | None:
        """Afresh if the formula has grown."""
        cnf = self._formula.cnf
        size = len(cnf.literals)
        if size != self._surveyed:
            price = SURVEY_TICKS * (size + cnf.variables)
            if self._structure:  # only the first has a share of its own
                self._spent += price * (is_due := self._spent + price <= SHARE * ticks + GRANT)
            else:
                is_due = SEARCH_TO_SURVEY * price <= ticks
            if not is_due or cnf.variables > size + MOST_UNUSED or size >= 2**31:
                return None
            from tollens.solving.reasoning.structure import Structure

            self._structure, self._surveyed = Structure(self._formula, self._options), size
            self._engine, self._is_stale = None, False
        return self._structure

    def _hand_over_model(self, assumptions: Sequence[int], run: Run) -> bool:
        assert self._engine
        variables = sorted(set(map(abs, self._formula.cnf.literals)) - {0})
        model = [variable if self._engine.value(variable) else -variable for variable in variables]
        return bool(run(self._solver, [*assumptions, *model], None))

    def _hand_over_core(self) -> None:
        assert self._engine
        self._solver.add_clause([-literal for literal in self._engine.core()])
        self._helper = self._structure
        self.refutations += 1
