"""The parities and counts in a plain CNF, each looked for once its price in ticks can be paid."""

from bisect import insort
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cached_property, partial
from math import inf

from tollens.cnf.cliques import Rationing
from tollens.cnf.linear import LinearSystem
from tollens.cnf.parities import clauses_written_out
from tollens.solving.reasoning.parities import CondensedParities, Parities
from tollens.solving.reasoning.technique import Formula, Seat, Stall

PARITY_TICKS = 500  # for each clause
THRESHOLD_TICKS = 600  # for each clause
ROW_TICKS = 400  # for each term
ELIMINATION_TICKS = 10_000_000  # the most that one look at the equations takes
MOST_CLAUSES = 0.8  # of those with three literals or more


class Structure:
    """`is_promising` if it is most of the formula, and so likely to be what the formula is about."""

    def __init__(self, formula: Formula, options: Mapping[str, int]) -> None:
        self._formula, self._options = formula, dict(options)
        self._seats: dict[str, Callable[[Mapping[str, int], Sequence[Seat]], list[Seat]]] = {}
        self._parities: Parities | None = None  # until they are condensed
        self._pending: list[tuple[int, Callable[[], bool]]] = []  # each with its price; true if it found any
        self.entry_ticks = 0  # what the reasoners take before an engine can be stopped
        cnf = formula.cnf
        rationing = self._rationing = Rationing(cnf)
        most = max(1, MOST_CLAUSES * rationing.long_clauses)
        if options["linear"] and rationing.terms:
            self._expect(ROW_TICKS * rationing.terms, self._add_cliques)
        if options["linear"]:
            self._expect(THRESHOLD_TICKS * cnf.clauses, self._add_thresholds)
        if options["parity"]:
            self._expect(PARITY_TICKS * cnf.clauses, self._add_parities)
        is_tight = rationing.supply < 1.001 and rationing.accounted_for >= most
        self.is_promising = bool(self._pending) and (is_tight or clauses_written_out(cnf) >= most)

    def _expect(self, price: int, find: Callable[[], bool]) -> None:
        insort(self._pending, (price, find), key=lambda each: each[0])

    def look(self, budget: float) -> tuple[int, bool]:
        """Up to the first find. Gives the ticks that it took, and whether there was one."""
        spent = 0
        while self._pending and spent + self._pending[0][0] <= budget:
            price, find = self._pending.pop(0)
            spent += price
            if find():
                return spent, True
        return spent, False

    @property
    def next_price(self) -> int:
        return self._pending[0][0] if self._pending else 0

    def seats(self) -> list[Seat]:
        return [seat for seats in self._seats.values() for seat in seats(self._options, ())]

    def settle_in(self) -> None:
        """The reasoners have not ended the search at once, so prepare for a long one."""
        if parities := self._parities:
            self._parities = None
            self._expect(PARITY_TICKS * self._formula.cnf.clauses, partial(self._condense, parities))

    def _add_parities(self) -> bool:
        parities = Parities(self._formula)
        parities.study(Stall((), (), inf, self._options))
        self.entry_ticks += sum([len(system) ** 2 // 8 for system in parities.systems])
        if parities.systems:
            self._parities, self._seats["parities"] = parities, parities.seats
        return bool(parities.systems)

    def _condense(self, whole: Parities) -> bool:
        fewer = CondensedParities(whole, self._formula.cnf)
        if 2 * sum(map(len, fewer.systems)) > sum(map(len, whole.systems)):
            return False
        self._seats["parities"] = fewer.seats
        return True

    def _add_cliques(self) -> bool:
        for literals, conditions in self._rationing.cliques():
            if not conditions or set(map(abs, literals)).isdisjoint(map(abs, conditions)):
                self._add_row(literals, 1, conditions, ())
        for clause in self._rationing.demands():
            if len(set(map(abs, clause))) == len(clause):
                self._add_row([-literal for literal in clause], len(clause) - 1, (), [clause])
        return self._close_rows()

    def _add_thresholds(self) -> bool:
        from tollens.cnf.thresholds import thresholds_in

        for literals, most, clauses in (thresholds := thresholds_in(self._formula.cnf)):
            self._add_row(literals, most, (), clauses)
        return bool(thresholds) and self._close_rows()

    def _add_row(
        self,
        literals: Sequence[int],
        most: int,
        conditions: Collection[int],
        clauses: Sequence[Sequence[int]],
    ) -> None:
        number = len(self._system.rows)
        self._system.add_at_most(literals, most, conditions)
        if len(self._system.rows) > number:
            self._system.recovered[number] = clauses

    @cached_property
    def _system(self) -> LinearSystem:
        from tollens.solving.reasoning.sums import Sums

        sums = Sums(self._formula)
        self._seats["sums"] = sums.seats
        return sums.system

    def _close_rows(self) -> bool:
        """Elimination over the integers cannot be stopped half way, so it waits for a turn of its own."""
        system = self._system
        if system.equations and self._options["equations"]:
            terms = sum([len(system.rows[equation.row].terms) for equation in system.equations])
            self._options["equations"] = 0
            self._expect(min(5 * terms * len(system.equations), ELIMINATION_TICKS), self._add_equations)
        return bool(system.rows)

    def _add_equations(self) -> bool:
        self._options["equations"] = 1
        return True
