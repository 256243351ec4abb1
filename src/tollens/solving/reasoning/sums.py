"""Sums and counts: the compiler's linear constraints, and those that plain clauses spell."""

from collections.abc import Mapping, Sequence
from typing import Any

from tollens.cnf.cardinality import clauses_over, recover_rows, with_links
from tollens.cnf.disjunctions import add_machines, disjunctions
from tollens.cnf.formula import Cnf
from tollens.cnf.linear import LinearSystem
from tollens.engine.reasoners.linear.equations import Equations
from tollens.engine.reasoners.linear.reasoner import LinearReasoner
from tollens.engine.reasoners.linear.relaxation import Relaxation
from tollens.engine.reasoners.observer import Observer
from tollens.solving.reasoning.technique import Formula, Seat, Stall

TICKS_A_CONSTRAINT = 1500
TICKS_A_CLAUSE = 300
TICKS_A_POSTPONED_CLAUSE = 1200
MOST_CLAUSES_AT_ONCE = 8000


class Sums:
    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self.system = formula.lowering.rows.system if formula.lowering else LinearSystem()
        self._is_native = bool(formula.lowering and formula.lowering.build.native)
        self._has_stalled = not self._is_native
        self._postponed: Sequence[tuple[int, ...]] = []
        self.all_fit = True
        self.steers = False  # whether new relaxations work at every node, when the model is lowered natively

    def study(self, stall: Stall) -> bool:
        lowering, cnf = self._formula.lowering, self._formula.cnf
        if not stall.options["linear"]:
            return True
        if lowering and self._is_native and self.system.resources_are_found:
            lowering.write_rows()
            self._has_stalled = True
            return self._recover_postponed(stall.budget / TICKS_A_POSTPONED_CLAUSE)
        if lowering is None:
            wanted = b"\1" * (cnf.variables + 1)
        elif TICKS_A_CONSTRAINT * len(lowering.build.meanings) > stall.budget and not self._is_native:
            return False
        else:
            lowering.write_rows()
            wanted, cnf = lowering.logical_variables(stall.implied), self._formula.cnf
            wanted = with_links(cnf, wanted) if self._is_native else wanted
        if (clauses := clauses_over(cnf, wanted, stall.budget / TICKS_A_CLAUSE)) is None:
            return False
        if lowering and not self.system.resources_are_found:
            self.system.resources_are_found = True
            pairs = list(disjunctions(self.system, clauses))
            for one, other in pairs if self._is_native else ():
                lowering.encoder.write([-one.literal, -other.literal])
            add_machines(self.system, pairs if stall.options["machines"] else [])
        if self._is_native:
            self._postponed = clauses
            return self._recover_postponed(MOST_CLAUSES_AT_ONCE)
        recover_rows(self.system, clauses, stall.implied)
        return True

    def _recover_postponed(self, most: float) -> bool:
        """A native model is studied before any search. Many clauses wait until one has shown the need."""
        if 0 < len(self._postponed) <= most:
            recover_rows(self.system, self._postponed, ())
            self._postponed = []
        return not self._postponed

    def seats(self, options: Mapping[str, int], before: Sequence[Seat]) -> list[Seat]:
        if not self.system.rows and not self._is_native:
            return []
        premise = "its linear constraints" * (len(self.system.recovered) < len(self.system.rows))
        seats = [seat for seat in before if not isinstance(seat.reasoner, Observer)]
        if seats and isinstance(seats[0].reasoner, LinearReasoner):
            seats[0].reasoner.update()
        else:
            linear = LinearReasoner(self.system, self._is_native)
            self.all_fit = linear.all_fit
            seats = [Seat(linear, "sums", self._confirm_bounds, premise)]
            if options["relaxation"]:
                relaxation = Relaxation(linear, bool(options["cuts"]))
                if self._is_native:
                    relaxation.steer(None if self.steers else 0)
                seats.append(Seat(relaxation, "the relaxation"))
        if options["equations"] and self._has_stalled and self.system.equations:
            seats.append(
                Seat(Observer(Equations(self.system)), "equations", self._confirm_congruences, premise)
            )
        return seats

    def _confirm_bounds(self, cnf: Cnf, lemmas: Cnf, evidence: Any) -> None:
        from tollens.check.lemmas.bounds import check_bounds
        from tollens.check.lemmas.rows import check_recovered_rows

        check_recovered_rows(cnf, self.system)
        check_bounds(cnf.variables, self.system, lemmas, evidence)

    def _confirm_congruences(self, cnf: Cnf, lemmas: Cnf, evidence: Any) -> None:
        from tollens.check.lemmas.rows import check_congruences, check_recovered_rows

        check_recovered_rows(cnf, self.system)
        check_congruences(self.system, lemmas, evidence)
