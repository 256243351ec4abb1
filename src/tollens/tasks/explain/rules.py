"""A model in one incremental solver, with a switch on every instance of a constraint."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from tollens.base.deep import deeply
from tollens.base.errors import InternalError
from tollens.check.evaluator import Judgement, Violation
from tollens.compile.expansion import Expansion
from tollens.solving.problem import Problem
from tollens.solving.results import Reason, Result
from tollens.solving.search import Search
from tollens.solving.session import ModelSession
from tollens.tasks.explain.wording import Wording

if TYPE_CHECKING:
    from tollens.tasks.optimise.ranks import Settled

Goal = Callable[[Expansion], int]  # a literal of the circuit, for any compilation of the model


class Rulebook:
    """A rule is its selector: a CNF variable of its own that, when assumed, makes the instance hold.

    Selectors rise in the order of the source. The declared domains have none, and always hold.
    """

    def __init__(self, problem: Problem, search: Search, effort: int | None = 0) -> None:
        self.problem, self.search = problem, search
        self.effort = effort  # for making each conflict smaller; None until it is a smallest
        self.session = ModelSession(problem, search, asserted=False, encode="needed")
        self.lowering = self.session.lowering
        self.expansion, self.circuit = self.lowering.expansion, self.lowering.circuit
        self.rules: list[int] = []
        self.clause: dict[int, list[int]] = {}  # each rule as literals of the circuit
        self.switch: dict[int, int] = {}  # each selector as a literal of the circuit
        self.requirement: dict[int, int] = {}
        self.optimum: Sequence[int] | None = None  # the costs that the rule of `demand_optimum` allows
        self._reasons: dict[int, Reason] = {}
        self.session.compiling(self._select_all)

    def _select_all(self) -> None:
        for requirement, clause in enumerate(self.lowering.constraints):
            group = self.circuit.group_of(requirement)
            if self.expansion.origins.sites[group].kind in ("domain", "wish"):
                self.circuit.require(clause, group)
            else:
                self.requirement[self._select(clause, group)] = requirement
        self.lowering.catch_up("needed")

    def _select(self, clause: list[int], group: int) -> int:
        switch = self.circuit.input()
        self.circuit.require([-switch, *clause], group)
        [rule] = self.lowering.encoder.numbered([switch])
        self.rules.append(rule)
        self.clause[rule], self.switch[rule] = clause, switch
        return rule

    def demand_optimum(self) -> None:
        """Add the rule that the objective is at its best, if there is an objective and a solution."""
        objective = self.expansion.objective
        if objective is None or (best := at_its_best(self.problem, self.search)) is None:
            return

        def add() -> int:
            rule = self._select([costs_at_most(self.expansion, best.costs)], objective.group)
            self.lowering.catch_up("needed")
            return rule

        self.optimum = best.costs
        self._reasons[self.session.compiling(add)] = self.wording.optimum(
            objective.span, self.search.result.objective
        )

    def literal(self, goal: Goal) -> int:
        return self.session.implying(lambda: goal(self.expansion))

    def refute(self, rules: Sequence[int], given: Sequence[int] = ()) -> list[int] | None:
        """Those of the rules that the engine used to contradict the given literals. None if it cannot."""
        if self.session.solve([*given, *rules]):
            return None
        core = set(self.session.engine.core())
        return [rule for rule in rules if rule in core]

    def judge(self, dropped: Collection[int] = ()) -> Judgement:
        """The source's verdict on the engine's solution, which may break only the dropped rules."""
        judgement = self.session.judge(self.session.assignment())
        for violation in judgement.violations():
            if not any(self._is_instance(rule, violation) for rule in dropped):
                raise InternalError(
                    f"the engine's answer breaks line {violation.span.line}: {violation.span.text}"
                )
        return judgement

    def _is_instance(self, rule: int, violation: Violation) -> bool:
        origin, span = self.expansion.origins.of(self.requirement[rule]), violation.span
        return (
            origin.span.source is span.source
            and max(origin.span.start, span.start) < min(origin.span.end, span.end)
            and all(violation.bindings.get(name, value) == value for name, value in origin.bindings.items())
        )

    @cached_property
    def wording(self) -> Wording:
        return Wording(self.problem.program, self.expansion)

    def reasons(self, rules: Iterable[int]) -> list[Reason]:
        ordered = sorted(rules)
        if new := [rule for rule in ordered if rule not in self._reasons]:
            self._reasons |= deeply(lambda: {r: self.wording.instance(self.requirement[r]) for r in new})
        return [self._reasons[rule] for rule in ordered]


def costs_at_most(expansion: Expansion, costs: Sequence[int]) -> int:
    return expansion.build.circuit.all_of(expansion.aims.within(costs))


def at_its_best(problem: Problem, search: Search) -> "Settled | None":
    """Optimise, and leave nothing but the objective and its certificates in the result."""
    from tollens.tasks.optimise.ranks import find_best

    result, search.result = search.result, Result()
    try:
        best = find_best(problem, search)
        result.objective = search.result.objective
        if best:
            result.certified += search.result.certified
    finally:
        search.result = result
    return best
