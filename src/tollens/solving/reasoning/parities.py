"""Chains of `xor`: the parities that the clauses spell, and those of the linear equations."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from tollens.cnf.evidence import Parity
from tollens.cnf.formula import Cnf
from tollens.cnf.linear import LinearSystem
from tollens.cnf.parities import parities_in_clauses, parities_of_equations
from tollens.engine.reasoners.parity.reasoner import ParityReasoner
from tollens.engine.reasoners.parity.systems import systems_of
from tollens.solving.reasoning.technique import Formula, Seat, Stall

TICKS_A_CLAUSE = 100


class Parities:
    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._linear = formula.lowering.rows.system if formula.lowering else LinearSystem()
        self._systems: list[list[Parity]] = []
        self._seen = 0, 0  # clauses and equations

    def study(self, stall: Stall) -> bool:
        cnf = self._formula.cnf
        size = cnf.clauses, len(self._linear.equations)
        if not stall.options["parity"] or size == self._seen:
            return True
        if TICKS_A_CLAUSE * cnf.clauses > stall.budget:
            return False
        systems = systems_of(parities_in_clauses(cnf) + parities_of_equations(self._linear))
        if systems != self._systems:
            self._systems = systems
        self._seen = size
        return True

    def seats(self, options: Mapping[str, int], before: Sequence[Seat]) -> list[Seat]:
        if not self._systems:
            return []
        for seat in before:
            if isinstance(seat.reasoner, ParityReasoner) and seat.reasoner.systems is self._systems:
                return [seat]
        premise = "its linear constraints" * any(each.equation for own in self._systems for each in own)
        confirm = partial(self._confirm, self._systems)
        return [Seat(ParityReasoner(self._systems), "parities", confirm, premise)]

    def _confirm(self, systems: list[list[Parity]], cnf: Cnf, lemmas: Cnf, evidence: Any) -> None:
        from tollens.check.lemmas.parities import check_parities, check_sums
        from tollens.check.lemmas.rows import check_recovered_rows

        check_recovered_rows(cnf, self._linear)
        check_parities(cnf, self._linear, [parity for system in systems for parity in system])
        check_sums(systems, lemmas, evidence)
