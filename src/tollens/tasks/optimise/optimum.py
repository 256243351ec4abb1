"""The best solution. Each better one is reported as it is found, and is the result if time runs out."""

from collections.abc import Callable, Iterator

from tollens.base.errors import InternalError
from tollens.compile.encodings import MOST_ORDER_CLAUSES
from tollens.compile.integers.derived import as_integer
from tollens.solving.certify import certify
from tollens.solving.problem import Problem
from tollens.solving.results import Result
from tollens.solving.search import Search
from tollens.solving.session import ModelSession
from tollens.tasks.optimise.penalties import core_guided, suits_cores

# Wide integers are first tried in binary, which is small. The bound that this finds narrows their domains,
# and makes the order encoding, which propagates far better, affordable.
FIRST_BOUND_CLAUSES = 300_000
FIRST_BOUND_CONFLICTS = 10_000
GUESSED_BOUND_CLAUSES = 4_000_000
SMALLEST_PART = 32  # of the gap, that a guessed bound leaves open

PROBE_CONFLICTS = 500  # a probe that is repeated goes on from what it has learnt
DESCENT_SHARE = 4  # all that a descent learns stays useful, which is not so below the optimum
CORE_HEAD_START = 2_000
CONFLICTS_BEFORE_CLUSTER = 20_000  # spent here before each request for a better solution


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

    @property
    def gap(self) -> int:
        assert self.best is not None
        return self.best - self.low

    @property
    def oversized(self) -> bool:
        """Whether a session for the better solutions alone would be small enough to be worth starting."""
        if self.best is None or not self._shrinkable:
            return False
        learnt = self.search.effort["conflicts"] - self._conflicts_before
        share = 6 if learnt < 4 * PROBE_CONFLICTS else 3  # tenths: what has been learnt would be lost
        return 10 * (self.best - self.cost.low) < share * (self._ceiling - self.cost.low)

    def compile(self, cap: int | None = None, order_clauses: int = MOST_ORDER_CLAUSES) -> None:
        """Start a new session, which knows only the solutions that cost no more than `cap`."""
        self.session = ModelSession(self._problem, self.search, cap=cap, order_clauses=order_clauses)
        objective = self.session.lowering.expansion.objective
        assert objective is not None
        self._sign, self.linear = objective.sign, objective.cost
        self.cost = as_integer(self.session.lowering.build, objective.cost)
        self._conflicts_before = self.search.effort["conflicts"]
        self._ceiling = self.cost.high if cap is None else cap
        self._shrinkable = (
            self.session.cnf.clauses > FIRST_BOUND_CLAUSES and self.session.lowering.mostly_long_ladders
        )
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
            self.search.incumbent = judgement
            self.search.report(best=objective)
            if self._improved:
                self._improved(result)
        return self._sign * objective

    def at_most(self, bound: int) -> int:
        return self.session.implying(lambda: -self.cost.at_least(bound + 1))

    def probe(self, target: int) -> bool | None:
        """Look for a solution that costs no more than the target, for a while."""
        assert self.best is not None
        answer = self.session.solve([self.at_most(target)], PROBE_CONFLICTS)
        if answer is False:
            self.raise_to(target + 1 if self.session.engine.core() else self.best)
        elif answer and self.take_solution() > target:
            raise InternalError(f"a solution costs more than the {target} that was asked for")
        return answer


def optimise(
    problem: Problem, search: Search, improved: Callable[[Result], None] | None = None
) -> int | None:
    """The least cost, or None if there is no solution."""
    result, bounds = search.result, Bounds(problem, search, improved)
    bounds.compile(order_clauses=FIRST_BOUND_CLAUSES)
    if bounds.session.lowering.over_budget:
        _first_bound(bounds)
    if bounds.best is None:
        if not bounds.session.decide():
            result.status, result.bound = "unsat", None
            certify(bounds.session, [], "unsat", "there is no solution")
            return None
        bounds.take_solution()
    assert bounds.best is not None
    while bounds.open:
        if bounds.oversized:
            bounds.compile(bounds.best - 1)
        _close_the_gap(bounds)
    result.status, result.bound = "optimal", None
    if search.settings.certify:
        certify(bounds.session, [[bounds.at_most(bounds.best - 1)]], "optimal", "no solution is better")
    return bounds.best


def _first_bound(bounds: Bounds) -> None:
    """Find a good solution cheaply, and leave a session that has room for every better one."""
    if not bounds.session.solve(conflicts=FIRST_BOUND_CONFLICTS):
        bounds.compile()
        return
    bounds.take_solution()
    part = 4
    while bounds.open and part <= SMALLEST_PART:
        # Guess an upper bound on the cost: it narrows the domains, and so the order encoding.
        # If a solution meets the guess, every better one is in the same formula.
        cap = bounds.low + (bounds.gap - 1) // part
        bounds.compile(cap, GUESSED_BOUND_CLAUSES)
        if bounds.session.lowering.over_budget:
            part *= 2
        elif (answer := bounds.session.solve(conflicts=FIRST_BOUND_CONFLICTS)) is None:
            break
        elif answer:
            bounds.take_solution()
            return
        else:
            bounds.raise_to(cap + 1)
    if bounds.open:
        bounds.compile(bounds.low + bounds.gap - 1)


def _close_the_gap(bounds: Bounds) -> None:
    """The strategies take turns: the next is the one that has had the least of its share of conflicts."""
    effort = bounds.search.effort
    by_cores = suits_cores(bounds.linear)
    from_below = core_guided(bounds.session, bounds.linear, bounds) if by_cores else _ascend(bounds)
    shares = {_descend(bounds): DESCENT_SHARE, from_below: 1}
    spent = dict.fromkeys(shares, 0.0)
    if by_cores:
        shares[from_below], spent[from_below] = DESCENT_SHARE, -CORE_HEAD_START / DESCENT_SHARE
    cluster_due = effort["conflicts"] + CONFLICTS_BEFORE_CLUSTER
    while bounds.open and not bounds.oversized:
        strategy, before = min(spent, key=spent.__getitem__), effort["conflicts"]
        next(strategy, None)
        spent[strategy] += (effort["conflicts"] - before + 1) / shares[strategy]
        if bounds.search.conquest and bounds.open and effort["conflicts"] >= cluster_due:
            _ask_for_better(bounds)
            cluster_due = effort["conflicts"] + CONFLICTS_BEFORE_CLUSTER


def _ask_for_better(bounds: Bounds) -> None:
    best = bounds.best
    assert best is not None
    if not bounds.session.decide([bounds.at_most(best - 1)]):
        bounds.raise_to(best)
    elif bounds.take_solution() >= best:
        raise InternalError(f"a solution costs no less than the {best} that it was to beat")


def _descend(bounds: Bounds) -> Iterator[None]:
    """Ask for better and better solutions, in strides that grow while that is easy."""
    stride, required = bounds.gap, None
    while bounds.open:
        assert bounds.best is not None
        if required != bounds.best:
            required = bounds.best
            bounds.session.add_unit(bounds.at_most(required - 1))
        stride = max(1, min(stride, bounds.gap // 2))
        stride = 2 * stride if bounds.probe(bounds.best - stride) is not None else stride // 4
        yield


def _ascend(bounds: Bounds) -> Iterator[None]:
    """Refute higher and higher bounds. A tight one can be far easier to meet than one in the middle."""
    stride = 1
    while bounds.open:
        stride = max(1, min(stride, bounds.gap // 2))
        stride = 2 * stride if bounds.probe(bounds.low + stride - 1) is not None else stride // 4
        yield
