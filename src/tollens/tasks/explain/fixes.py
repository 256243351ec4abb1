"""What can be dropped: the fewest constraints that stand in the way, and those that add nothing."""

from collections.abc import Sequence
from functools import partial

from tollens.solving.results import ASSUMED
from tollens.tasks.explain.conflicts import show_conflict
from tollens.tasks.explain.results import Explanation
from tollens.tasks.explain.rules import Rulebook
from tollens.tasks.optimise.cores import CoreSearch
from tollens.tasks.optimise.penalties import fresh_variable


def find_fix(book: Rulebook, result: Explanation) -> None:
    """A fix that cannot be cut down comes first, so that there is an answer if time runs out."""
    sites, group_of = book.expansion.origins.sites, book.circuit.group_of
    assumed = [r for r, at in book.requirement.items() if sites[group_of(at)].span.source.name == ASSUMED]
    if book.expansion.empty_domains or (assumed and book.refute(assumed) is not None):
        show_conflict(book, result)
        return
    for rule in assumed:  # the question is what must go for these to hold
        book.session.add_unit(rule)
    kept = book.rules
    while (core := book.refute(kept)) is not None:
        kept = sorted(set(kept).difference(core))
    result.status, result.minimal = "sat" if kept is book.rules else "unsat", False
    dropped = _take_fix(book, result, kept)
    # Rules usually stand above the clues and data that are at fault, so the earliest are taken back first.
    for rule in sorted(dropped):
        if rule in dropped and book.refute([*kept, rule]) is None:
            dropped = _take_fix(book, result, [*kept, rule])
            kept = [rule for rule in book.rules if rule not in dropped]
    fresh, fewest = partial(fresh_variable, book.session), _Fewest(book, result, len(dropped))
    for _ in CoreSearch(book.session, fresh, 0, [(rule, 1) for rule in book.rules], fewest).slices():
        pass
    result.minimal = True


def _take_fix(book: Rulebook, result: Explanation, kept: Sequence[int]) -> set[int]:
    assignment = book.session.assignment()
    dropped = {rule for rule in book.rules if not assignment[rule]}.difference(kept)
    result.solutions, result.fix = [book.judge(dropped).shown()], book.reasons(dropped)
    return dropped


class _Fewest:
    """The cost of a solution is the number of rules that it drops."""

    def __init__(self, book: Rulebook, result: Explanation, best: int) -> None:
        self._book, self._result = book, result
        self.best, self.low = best, 0

    def raise_to(self, low: int) -> None:
        self.low = low

    def take_solution(self) -> int:
        cost = sum([not self._book.session.engine.value(rule) for rule in self._book.rules])
        if cost < self.best:
            self.best = len(_take_fix(self._book, self._result, ()))
        return cost


def find_redundant(book: Rulebook, result: Explanation) -> None:
    """Each instance that all the others imply. Two may imply each other, so not all need be removable."""
    if show_conflict(book, result):
        return
    rules = [
        rule for rule in book.rules if book.expansion.origins.of(book.requirement[rule]).kind != "objective"
    ]
    negations = book.session.compiling(
        lambda: book.lowering.implying([-book.circuit.any_of(book.clause[rule]) for rule in rules])
    )
    redundant: list[int] = []
    removed: set[int] = set()
    try:
        for rule, negation in reversed(list(zip(rules, negations, strict=True))):
            others = [other for other in book.rules if other != rule]
            if (core := book.refute(others, [negation])) is None:
                continue
            redundant.append(rule)
            left = [other for other in others if other not in removed]
            if removed.isdisjoint(core) or book.refute(left, [negation]) is not None:
                removed.add(rule)
    finally:
        result.redundant, result.removable = book.reasons(redundant), book.reasons(removed)
    result.status = "sat"
