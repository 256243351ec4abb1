"""Objectives in ranks: one after the other, with each optimum required while the next is sought."""

import os
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from tollens.base.errors import InternalError
from tollens.check.evaluator import Evaluator, Judgement
from tollens.cnf.names import Assignment
from tollens.compile.expansion import Expansion
from tollens.solving.certify import prepare_folder
from tollens.solving.problem import Problem
from tollens.solving.results import Result, Solution
from tollens.solving.search import Search
from tollens.solving.session import ModelSession
from tollens.tasks.optimise.optimum import optimise
from tollens.tasks.solve import find_several


class Settled(Problem):
    """The problem with its first ranks held to these costs. Its objective is the rank after them."""

    def __init__(self, problem: Problem, costs: Sequence[int]) -> None:
        vars(self).update({name: value for name, value in vars(problem).items() if name != "evaluator"})
        self.costs = costs
        self.is_ranked = False  # known once it has been expanded
        self._whole = problem

    @cached_property
    def evaluator(self) -> Evaluator:
        return self._whole.evaluator.at_rank(len(self.costs))

    def expand(self, native: bool = False) -> Expansion:
        expansion = self._whole.expand(native)
        expansion.aims.settle(self.costs)
        self.is_ranked = expansion.aims.is_ranked
        return expansion


def find_best(
    problem: Problem, search: Search, improved: Callable[[Result], None] | None = None
) -> Settled | None:
    """Gives the problem that has only the best solutions, or None if there is no solution."""
    return _Descent(problem, search, improved).run()


def best_solutions(problem: Problem, search: Search, most: int | None) -> Iterator[Solution]:
    if (best := find_best(problem, search)) is None:
        search.result.count = 0
        return
    yield from find_several(_BestSession(best, search), most)
    search.result.status = "optimal"


class _BestSession(ModelSession):
    _is_first = True

    def solution(self, assignment: Assignment) -> Solution:
        judgement, result = self.judge(assignment), self.search.result
        if judgement.objectives() != result.objective:
            raise InternalError(f"a solution has the objective {judgement.objectives()}, and is not the best")
        if self._is_first:  # until now the optimiser's own was kept, in case time ran out
            self._is_first, result.solutions, self.search.incumbent = False, [], judgement
        return judgement.shown()


class _Descent:
    """The optimiser sees one rank and a result of its own. This keeps the result for all the ranks."""

    def __init__(self, problem: Problem, search: Search, improved: Callable[[Result], None] | None) -> None:
        self._problem, self._search, self._improved = problem, search, improved
        self._result = search.result
        self._costs: list[int] = []  # of the ranks that are settled
        self._best_costs: list[int] = []
        self._best: Judgement | None = None

    def run(self) -> Settled | None:
        while self._best is None or len(self._costs) < len(self._best_costs):
            if (cost := self._optimise_next()) is None:
                if self._best is not None:
                    raise InternalError("a solution was lost when its objective was required")
                self._result.status = "unsat"
                return None
            self._costs.append(cost)
        self._result.status, self._result.bound = "optimal", None
        return Settled(self._problem, self._costs)

    def _optimise_next(self) -> int | None:
        search, settings = self._search, self._search.settings
        self._rank = Settled(self._problem, self._costs.copy())
        if self._costs and settings.proof_folder:
            folder = os.path.join(settings.proof_folder, f"rank-{len(self._costs) + 1}")
            prepare_folder(folder)
            search.settings = settings._replace(proof_folder=folder)
        search.result = partial = Result()
        try:
            return optimise(self._rank, search, self._take)
        finally:
            search.result, search.settings, search.incumbent = self._result, settings, self._best
            self._note_bound(partial.objective if partial.status == "optimal" else partial.bound)
            rank = f"in rank {len(self._costs) + 1}, " * (self._rank.is_ranked and partial.status != "unsat")
            self._result.certified += [rank + statement for statement in partial.certified]
            self._result.warnings += partial.warnings
            self._result.stats |= partial.stats

    def _take(self, partial: Result) -> None:
        """The first solution for a later rank may be worse in it than the one at hand."""
        judgement = self._search.incumbent
        assert judgement is not None
        costs = judgement.costs()
        if costs[: len(self._costs)] != self._costs:
            raise InternalError(f"a solution has the objective {judgement.objectives()}, which was ruled out")
        if self._best is None or costs < self._best_costs:
            self._best, self._best_costs = judgement, costs
            self._result.solutions, self._result.objective = partial.solutions, judgement.objectives()
            self._note_bound(partial.bound)
            if self._improved:
                self._improved(self._result)

    def _note_bound(self, bound: int | list[int] | None) -> None:
        """For ranks it is the optima so far, and then the bound on the next."""
        if self._costs or self._rank.is_ranked:
            best = self._result.objective
            known = best[: len(self._costs)] if isinstance(best, list) else []
            bound = [*known, *([bound] if isinstance(bound, int) else [])] or None
        self._result.bound = bound
