"""A checked proof that nothing is better, found afresh by the kind of argument that closed the gap."""

from collections.abc import Sequence

from tollens.solving.certify import certify, warn_of_clauses_alone
from tollens.solving.objective import NativeObjective, Objective
from tollens.solving.problem import Problem
from tollens.solving.search import Search
from tollens.solving.session import ModelSession
from tollens.tasks.optimise.penalties import CoreGuided
from tollens.tasks.optimise.strategies import BranchAndBound, Strategy


class ClausesAlone:
    """The question as a plain CNF, for a cluster or a standard proof. A cost at hand narrows its domains."""

    def __init__(self, problem: Problem, search: Search) -> None:
        self._problem, self._search = problem, search
        self._last: dict[int | None, tuple[Objective, list[int]]] = {}

    def below(self, best: int | None) -> tuple[Objective, list[int]]:
        """With the literals that ask for a better solution."""
        if best not in self._last:
            self._last.clear()
            objective = Objective(ModelSession(self._problem, self._search, cap=best))
            self._last[best] = objective, [] if best is None else [objective.at_most(best - 1)]
        return self._last[best]


def certify_optimum(
    objective: Objective, best: int | None, strategies: Sequence[Strategy], clauses: ClausesAlone
) -> None:
    """With None for the best cost, that there is no solution."""
    session, search = objective.session, objective.session.search
    steps: list[list[int]] = []
    if search.conquest or (search.settings.proof_folder and isinstance(objective, NativeObjective)):
        if (
            search.settings.proof_folder
            and sum([each.spent for each in strategies]) > session.reasoning.options["reason_after"]
        ):
            warn_of_clauses_alone(search)
        objective, better = clauses.below(best)
    else:
        better = [] if best is None else [objective.at_most(best - 1)]
        by_relaxation = any(
            isinstance(each, BranchAndBound) and (each.has_closed_the_gap or each.leads)
            for each in strategies
        )
        if isinstance(objective, NativeObjective) and by_relaxation:
            objective.sums.steers = True
        elif best is not None and not search.settings.proof_folder:
            steps = [
                step for each in strategies if isinstance(each, CoreGuided) for step in each.doubts(best)
            ]
    claim = ("unsat", "there is no solution") if best is None else ("optimal", "no solution is better")
    certify(objective.session, [*[[literal] for literal in better], *steps], *claim)
