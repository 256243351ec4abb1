"""Chains of `xor`: the parities that the clauses spell, and those of the linear equations."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial, reduce
from operator import xor
from typing import Any

from tollens.cnf.evidence import Parity
from tollens.cnf.formula import Cnf
from tollens.cnf.linear import LinearSystem
from tollens.cnf.parities import parities_in_clauses, parities_of_equations
from tollens.engine.reasoners.parity.reasoner import ParityReasoner
from tollens.engine.reasoners.parity.systems import condensed, systems_of
from tollens.solving.reasoning.technique import Formula, Seat, Stall

TICKS_A_CLAUSE = 100


class Parities:
    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._linear = formula.lowering.rows.system if formula.lowering else LinearSystem()
        self.systems: list[list[Parity]] = []
        self._seen = 0, 0  # clauses and equations

    def study(self, stall: Stall) -> bool:
        cnf = self._formula.cnf
        size = cnf.clauses, len(self._linear.equations)
        if not stall.options["parity"] or size == self._seen:
            return True
        if TICKS_A_CLAUSE * cnf.clauses > stall.budget:
            return False
        systems = systems_of(parities_in_clauses(cnf) + parities_of_equations(self._linear))
        if systems != self.systems:
            self.systems = systems
        self._seen = size
        return True

    def seats(self, options: Mapping[str, int], before: Sequence[Seat]) -> list[Seat]:
        if not self.systems:
            return []
        for seat in before:
            if isinstance(seat.reasoner, ParityReasoner) and seat.reasoner.systems is self.systems:
                return [seat]
        premise = "its linear constraints" * any(each.equation for own in self.systems for each in own)
        confirm = partial(self.confirm, self.systems)
        return [Seat(ParityReasoner(self.systems), "parities", confirm, premise)]

    def confirm(self, systems: list[list[Parity]], cnf: Cnf, lemmas: Cnf, evidence: Any) -> None:
        from tollens.check.lemmas.parities import check_parities, check_sums
        from tollens.check.lemmas.rows import check_recovered_rows

        check_recovered_rows(cnf, self._linear)
        check_parities(cnf, self._linear, [parity for system in systems for parity in system])
        check_sums(systems, lemmas, evidence)


class CondensedParities:
    """The same over the variables that other clauses speak of, for a long search among those.

    The matrices are far smaller. But they do not see a decision on a link, so they cannot dive to a solution.
    """

    def __init__(self, whole: Parities, cnf: Cnf) -> None:
        self._whole = whole
        kept = _spoken_of_elsewhere([parity for system in whole.systems for parity in system], cnf)
        self._origins = {
            parity: (number, origin)
            for number, system in enumerate(whole.systems)
            for parity, origin in condensed(system, kept).items()
        }
        self.systems = systems_of(self._origins)

    def seats(self, options: Mapping[str, int], before: Sequence[Seat]) -> list[Seat]:
        return [Seat(ParityReasoner(self.systems), "parities", self._confirm)] if self.systems else []

    def _confirm(self, cnf: Cnf, lemmas: Cnf, evidence: Any) -> None:
        sums = []
        for number, chosen in evidence:
            origins = [
                self._origins[each] for at, each in enumerate(self.systems[number]) if chosen >> at & 1
            ]
            sums.append((origins[0][0], reduce(xor, [origin for _, origin in origins])))
        self._whole.confirm(self._whole.systems, cnf, lemmas, sums)


def _spoken_of_elsewhere(parities: Sequence[Parity], cnf: Cnf) -> set[int]:
    """The variables of the clauses that do more than spell a parity, in its unknowns and its inner gates."""
    uses = Counter(map(abs, cnf.literals))
    spelling: set[frozenset[int]] = set()
    for parity in parities:
        clauses = set(map(frozenset, parity.clauses))
        inside = Counter([abs(literal) for clause in clauses for literal in clause])
        own = {variable for variable, count in inside.items() if count == uses[variable]}.union(
            parity.unknowns
        )
        spelling.update([clause for clause in clauses if own.issuperset(map(abs, clause))])
    return {abs(literal) for clause in cnf if frozenset(clause) not in spelling for literal in clause}
