"""The best solution. Each better one is reported as it is found, and is the result if time runs out."""

from collections.abc import Callable, Iterator

from tollens.base.errors import InternalError
from tollens.compile.encodings import MOST_ORDER_CLAUSES
from tollens.compile.integers.derived import as_integer
from tollens.tasks.certify import certify
from tollens.tasks.problem import Problem
from tollens.tasks.results import Result
from tollens.tasks.search import Search
from tollens.tasks.session import ModelSession

# Wide integers are first tried in binary, which is small. The bound that this finds narrows their domains,
# and makes the order encoding, which propagates far better, affordable.
SCOUTING_CLAUSES = 300_000
SCOUTING_CONFLICTS = 1_000

FIRST_BUDGET = 500  # conflicts for one probe; it grows whenever a whole round of probes runs out
CORE_HEAD_START = 2_000


class Bounds:
    """What is known of the cost, which is the objective, negated if it is to be maximised."""

    def __init__(self, problem: Problem, search: Search, improved: Callable[[Result], None] | None) -> None:
        self._problem = problem
        self.search = search
        self.best: int | None = None
        self.low = 0
        self._sign = 1
        self._improved = improved

    @property
    def open(self) -> bool:
        return self.best is None or self.low < self.best

    def compile(self, cap: int | None = None, order_clauses: int = MOST_ORDER_CLAUSES) -> None:
        """Start a new session, which knows only the solutions that cost no more than `cap`."""
        self.session = ModelSession(self._problem, self.search, cap=cap, order_clauses=order_clauses)
        objective = self.session.lowering.expansion.objective
        assert objective is not None
        self._sign, self.linear = objective.sign, objective.cost
        self.cost = as_integer(self.session.lowering.build, objective.cost)
        low = self.cost.low if cap is None else min(self.cost.low, cap + 1)
        self.raise_to(low if self.best is None else max(self.low, low))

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
    result, bounds = search.result, Bounds(problem, search, improved)
    bounds.compile(order_clauses=SCOUTING_CLAUSES)
    if bounds.session.lowering.cramped:
        _scout(bounds)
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
    """Find a good solution cheaply, and leave a session that has room for every better one."""
    if not bounds.session.solve(conflicts=10 * SCOUTING_CONFLICTS):
        bounds.compile()
        return
    bounds.take_solution()
    _search_briefly(bounds)
    while bounds.open:
        # A hopeful cap gives a small formula. If it has a solution, all better ones are in it too.
        assert bounds.best is not None
        cap = bounds.low + (bounds.best - 1 - bounds.low) // 3
        bounds.compile(cap)
        answer = bounds.session.solve(conflicts=SCOUTING_CONFLICTS)
        if answer is False:
            bounds.raise_to(cap + 1)
        elif answer:
            bounds.take_solution()
            _search_briefly(bounds)
        if answer is not False or bounds.session.lowering.cramped:
            break
    if bounds.open:
        assert bounds.best is not None
        bounds.compile(bounds.best - 1)


def _search_briefly(bounds: Bounds) -> None:
    effort = bounds.search.effort
    limit = effort["conflicts"] + SCOUTING_CONFLICTS
    for _ in _bound_search(bounds):
        if effort["conflicts"] >= limit:
            return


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
