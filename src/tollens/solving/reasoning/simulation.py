"""Few input bits and many gates: try them all."""

from collections.abc import Mapping, Sequence
from typing import Any

from tollens.cnf.evidence import Exhaustion
from tollens.cnf.formula import Cnf
from tollens.engine.reasoners.exhaustive import Cases
from tollens.engine.reasoners.observer import FALSE, TRUE, Observer, Review
from tollens.solving.reasoning.cones import Cone, Cones
from tollens.solving.reasoning.technique import Formula, Seat, Stall

TICKS_A_GATE = 1500
TICKS_A_CLAUSE = 100
SLICE = 500_000  # ticks
AHEAD = 200  # a trial gets a full share once the rest is at most this many times what trials have had
MOST_SHARE = 300

Trial = tuple[Cone, Cases]


class Simulation:
    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._trials: dict[object, Trial] = {}  # kept for every engine, so that no case is tried twice

    def study(self, stall: Stall) -> bool:
        lowering = self._formula.lowering
        # A model that is lowered natively has rows in place of some of its gates.
        if lowering is None or lowering.build.native or not stall.options["simulation"]:
            return True
        if TICKS_A_GATE * len(lowering.circuit) + TICKS_A_CLAUSE * self._formula.cnf.clauses > stall.budget:
            return False
        for cone in Cones(lowering, stall.assumptions, stall.implied).worth_trying():
            key = *cone.facts, 0, *cone.target, 0, *cone.images, len(cone.circuit.gates)
            if key not in self._trials:
                self._trials[key] = cone, Cases(cone.circuit)
        lowering.implying([])  # whatever has come to be required on the way
        return True

    def seats(self, options: Mapping[str, int], before: Sequence[Seat]) -> list[Seat]:
        if not self._trials:
            return []
        observer = Observer(_Trials(list(self._trials.values())), MOST_SHARE)
        return [Seat(observer, "all cases", _confirm, "the gates behind its clauses")]


class _Trials:
    """Gives each slice to the trial that is nearest its end, of those that the assumptions leave open."""

    def __init__(self, trials: list[Trial]) -> None:
        self._trials = trials
        names = [[*cone.facts, *cone.target, *cone.images] for cone, _ in trials]
        self.observed = sorted({abs(literal) for own in names for literal in own})
        self._spent = 0
        self._solution: list[int] = []

    def review(self, values: bytes, decided: bool) -> Review:
        if decided and not self._solution:
            return Review(0)
        true = {
            variable if value == TRUE else -variable
            for variable, value in zip(self.observed, values, strict=True)
            if value in (TRUE, FALSE)
        }
        ticks = 10 * len(values)
        if true.issuperset(self._solution) or any(-literal in true for literal in self._solution):
            self._solution = []
        if self._solution:
            return Review(ticks, decisions=self._solution)
        trials = [
            (cone, cases)
            for cone, cases in self._trials
            if not decided and not any(-literal in true for literal in (*cone.facts, *cone.target))
        ]
        if not trials:
            return Review(ticks)
        trial = cone, cases = min(trials, key=lambda each: (not true >= {*each[0].facts}, each[1].ticks_left))
        ticks += cases.run(SLICE)
        self._spent += ticks
        if cases.ticks_left:
            return Review(ticks, unfinished=True, promising=cases.ticks_left <= AHEAD * self._spent)
        self._trials = [each for each in self._trials if each is not trial]
        if cases.found is not None:
            self._solution = [*cone.target, *cone.literals_in(cases.found)]
            return Review(ticks, decisions=self._solution, promising=True)
        literals = [*cone.facts, *cone.target]
        return Review(ticks, [-each for each in literals], Exhaustion(literals, cone.circuit), promising=True)


def _confirm(cnf: Cnf, lemmas: Cnf, evidence: Any) -> None:
    from tollens.check.lemmas.cases import check_exhaustions

    check_exhaustions(lemmas, evidence)
