"""The best solution. Each better one is reported as it is found, and is the result if time runs out."""

from collections.abc import Callable, Iterator

from tollens.base.errors import InternalError
from tollens.compile.integers.derived import as_integer
from tollens.tasks.certify import certify
from tollens.tasks.problem import Problem
from tollens.tasks.results import Result
from tollens.tasks.search import Search
from tollens.tasks.session import ModelSession

# Wide integers are first tried in binary, which is small. The bound that this finds narrows their domains,
# and makes the order encoding, which propagates far better, affordable.
SCOUTING_CLAUSES = 300_000
SCOUTING_CONFLICTS = 2_000

FIRST_BUDGET = 500  # conflicts for one probe; it grows whenever a whole round of probes runs out
CORE_HEAD_START = 2_000


class Bounds:
    """What is known of the cost, which is the objective, negated if it is to be maximised."""

    def __init__(self, search: Search, improved: Callable[[Result], None] | None) -> None:
        self.search = search
        self.best: int | None = None
        self.low = 0
        self._sign = 1
        self._improved = improved

    @property
    def open(self) -> bool:
        return self.best is None or self.low < self.best

    def attach(self, session: ModelSession) -> None:
        objective = session.lowering.expansion.objective
        assert objective is not None
        self.session, self._sign = session, objective.sign
        self.linear = objective.cost
        self.cost = as_integer(session.lowering.build, objective.cost)
        self.raise_to(self.cost.low if self.best is None else max(self.low, self.cost.low))

    def raise_to(self, low: int) -> None:
        self.low = low if self.best is None else min(low, self.best)
        self.search.result.bound = self._sign * self.low
        self.search.report(bound=self._sign * self.low)

    def take_solution(self) -> int:
        """Check the engine's solution, keep it if it is the best so far, and give its cost."""
        judgement = self.session.judge(self.session.assignment())
        objective = judgement.objective()
        if objective is None or self._sign * objective < self.low:
            raise InternalError(f"a solution has the objective {objective}, which was ruled out")
        if self.best is None or self._sign * objective < self.best:
            result = self.search.result
            self.best = self._sign * objective
            result.solutions, result.objective = [judgement.shown()], objective
            self.search.report(best=objective)
            if self._improved:
                self._improved(result)
        return self._sign * objective

    def at_most(self, bound: int) -> int:
        return self.session.implying(lambda: -self.cost.at_least(bound + 1))


def optimise(
    problem: Problem, search: Search, improved: Callable[[Result], None] | None = None
) -> int | None:
    """The least cost, or None if there is no solution."""
    result, bounds = search.result, Bounds(search, improved)
    bounds.attach(ModelSession(problem, search, order_clauses=SCOUTING_CLAUSES))
    if bounds.session.lowering.cramped:
        _scout(bounds)
        if bounds.open:
            bounds.attach(ModelSession(problem, search, cap=None if bounds.best is None else bounds.best - 1))
    if bounds.best is None:
        if not bounds.session.solve():
            result.status, result.bound = "unsat", None
            certify(bounds.session, [], "unsat", "there is no solution")
            return None
        bounds.take_solution()
    _close_the_gap(bounds)
    assert bounds.best is not None
    result.status, result.bound = "optimal", None
    if search.settings.certify:
        certify(bounds.session, [[bounds.at_most(bounds.best - 1)]], "optimal", "no solution is better")
    return bounds.best


def _scout(bounds: Bounds) -> None:
    effort = bounds.search.effort
    if bounds.session.solve(conflicts=SCOUTING_CONFLICTS):
        bounds.take_solution()
        for _ in _bound_search(bounds):
            if effort["conflicts"] > SCOUTING_CONFLICTS:
                break


def _close_the_gap(bounds: Bounds) -> None:
    """The strategies take turns, the one that has had the fewest conflicts first."""
    from tollens.tasks.cores import core_guided, suits_cores

    effort = bounds.search.effort
    spent = {_bound_search(bounds): 0}
    if suits_cores(bounds.linear):
        spent[core_guided(bounds)] = -CORE_HEAD_START
    while bounds.open:
        strategy, before = min(spent, key=spent.__getitem__), effort["conflicts"]
        next(strategy, None)
        spent[strategy] += effort["conflicts"] - before + 1


def _bound_search(bounds: Bounds) -> Iterator[None]:
    """Bisection, with a budget for each probe: a bound in the middle can be far harder than one at an end."""
    session, budget, stalls = bounds.session, FIRST_BUDGET, 0
    required = None
    while bounds.open:
        assert bounds.best is not None
        if required != bounds.best:
            required = bounds.best
            session.add_unit(bounds.at_most(required - 1))
        gap = bounds.best - 1 - bounds.low
        targets = list(dict.fromkeys([gap // 2, gap - gap // 8, 0, gap]))
        target = bounds.low + targets[stalls % len(targets)]
        answer = session.solve([bounds.at_most(target)], budget)
        if answer is None:
            stalls += 1
            budget *= 2 if stalls % len(targets) == 0 else 1
        elif not answer:
            bounds.raise_to(target + 1 if session.engine.core() else bounds.best)
            stalls += gap > 0 and target == bounds.low - 1 and targets[stalls % len(targets)] == 0
        elif bounds.take_solution() > target:
            raise InternalError(f"a solution costs more than the {target} that was asked for")
        yield
