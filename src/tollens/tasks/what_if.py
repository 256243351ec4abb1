"""Questions about a model under assumptions, which leave the model as it is."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, partial

from tollens.solving.assumptions import Assumption
from tollens.solving.problem import Problem
from tollens.solving.results import ASSUMED, Reason, Result
from tollens.solving.search import Search, Settings
from tollens.syntax import tree
from tollens.tasks import solve
from tollens.tasks.choosing import Wanted, only_chosen
from tollens.tasks.explain import questions as explaining
from tollens.tasks.explain.forced import find_forced_in
from tollens.tasks.explain.results import Forced
from tollens.tasks.explain.shrinking import shrink
from tollens.tasks.questions import ModelQuestions

CONFLICTS = 2_000  # for one query about who is at fault, on top of twice what the question took


class WhatIf:
    """What the model's own engine answers, it answers here too. The other tasks get a longer model."""

    def __init__(self, questions: ModelQuestions, assumptions: Sequence[Assumption]) -> None:
        self._questions, self._assumptions = questions, assumptions

    @cached_property
    def problem(self) -> Problem:
        """The model with the assumptions added to it."""
        return self._questions.problem.followed_by([each.program for each in self._assumptions], None)

    def solve(self, settings: Settings) -> Result:
        if self._questions.problem.has_objective:
            return self._blamed(ModelQuestions(self.problem).solve(settings), settings)
        with self._questions.asking(settings) as search:
            solve.find_one(self._questions.session(search, self._assumptions))
        return self._blamed(search.result, settings)

    def unique(self, settings: Settings) -> Result:
        return self._blamed(ModelQuestions(self.problem).unique(settings), settings)

    def count(self, settings: Settings) -> Result:
        return ModelQuestions(self.problem).count(settings)

    def sample(self, settings: Settings, number: int, quick: bool) -> Result:
        return ModelQuestions(self.problem).sample(settings, number, quick)

    def forced(self, settings: Settings, shares: bool = False) -> Forced:
        if self._questions.problem.has_objective or shares:
            result = explaining.forced(self.problem, settings, shares)
        else:
            with explaining.asking(self._questions.problem, settings, result := Forced()) as search:
                find_forced_in(self._questions.session(search, self._assumptions), result)
        self._blamed(result, settings)
        return result

    def prove(self, settings: Settings, explain: bool, smallest: bool, wanted: Wanted) -> Result:
        result = self._questions.settle_claims(settings, self._assumptions, wanted)
        if explain:
            explaining.add_premises(self.problem, settings, result, smallest)
        return only_chosen(result, wanted)

    def _blamed(self, result: Result, settings: Settings) -> Result:
        if result.status == "unsat":
            needed = self._at_fault(result, settings)
            result.conflict = [_as_reason(each) for each in needed]
        return result

    def _at_fault(self, failed: Result, settings: Settings) -> Sequence[Assumption]:
        """One is kept if it is needed, or if that is much harder to tell than the answer was."""
        if not self._assumptions:
            return []
        timeout = settings.timeout and settings.timeout - failed.stats["seconds"]
        search = Search(settings._replace(timeout=timeout, cluster=None, journal=None))
        budget = CONFLICTS + 2 * int(failed.stats["conflicts"])
        by_literal: dict[int, Assumption] = {}
        core: list[int] = []
        with suppress(TimeoutError):
            session = self._questions.session(search, self._assumptions)
            for assumption, literal in session.assumed:
                by_literal.setdefault(literal, assumption)
            core = list(by_literal)
            if (used := session.refute(core, budget)) is not None:
                shrink(core := used, partial(session.refute, conflicts=budget))
        return [by_literal[literal] for literal in core] if by_literal else self._assumptions


def _as_reason(assumption: Assumption) -> Reason:
    text, label = assumption.source.text, None
    match assumption.program.statements:
        case [tree.Labelled(label=tree.Label(parts=[str(plain)]))]:
            label = plain
    return Reason(label, ASSUMED, 1, text, {}, " ".join(assumption.condition.span.text.split()))
