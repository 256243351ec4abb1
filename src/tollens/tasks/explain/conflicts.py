"""Why there is no solution, and why something must hold: both are minimal contradictions."""

from collections.abc import Sequence
from functools import partial

from tollens.base.errors import InternalError
from tollens.compile.expansion import Expansion
from tollens.syntax import tree
from tollens.tasks.explain.derivations import CONTRADICTION, Derivations
from tollens.tasks.explain.domains import domains_behind, empty_domains
from tollens.tasks.explain.results import LONGEST_CONFLICT, Explanation
from tollens.tasks.explain.rules import Goal, Rulebook
from tollens.tasks.explain.shrinking import shrink
from tollens.tasks.explain.smallest import make_smaller, shrink_within

SHORT = 3  # rules: a core that is this small needs no second opinion
MOST_RETRACED = 1_000_000  # literals of a formula that is worth propagating in Python


def explain_conflict(book: Rulebook, result: Explanation) -> None:
    if not show_conflict(book, result):
        result.status, result.solutions = "sat", [book.judge().shown()]


def show_conflict(book: Rulebook, result: Explanation, most: int | None = None) -> bool:
    """Put a conflict in the result. False if there is none: the engine then holds a solution.

    A first core of more than `most` rules is given up.
    """
    if (core := _first_core(book, ())) is None:
        return False
    if most is not None and len(core) > most:
        return True
    result.status, result.minimal = "unsat", False
    stalled = book.session.last_reasoning.has_helped
    try:
        if not (stalled and _minimise_tally(book, result, core)):
            tried = core.copy() if stalled else None
            _minimise(book, result, core, ())
            if most is None and core != tried and (stalled or len(core) > LONGEST_CONFLICT):
                _add_tally(book, result, core)
    finally:
        result.conflict = book.reasons(core) or empty_domains(book)
    result.domains = domains_behind(book, core) if core else None
    return True


def _add_tally(book: Rulebook, result: Explanation, core: list[int]) -> bool:
    """The core is cut down to the rules in the sum."""
    from tollens.tasks.explain.tally import find_tally

    result.tally = None
    if found := find_tally(book, core):
        result.tally, core[:] = found
    return result.tally is not None


def _minimise_tally(book: Rulebook, result: Explanation, core: list[int]) -> bool:
    """False if there is none. A sum is its own explanation, so its rules need not be minimal at any price."""
    if not _add_tally(book, result, core):
        return False
    tally, size = result.tally, len(core)
    try:
        if book.effort is None or size <= LONGEST_CONFLICT:
            _minimise(book, result, core, ())
        else:
            result.minimal = shrink_within(book, core, book.effort // 4)
    finally:
        result.tally = tally if len(core) == size else None
    return result.tally is not None or _add_tally(book, result, core) or bool(result.minimal)


def explain_why(book: Rulebook, result: Explanation, condition: tree.Expression) -> None:
    """With an objective, the question is about the best solutions."""

    def fails(expansion: Expansion) -> int:
        return -expansion.condition(condition)

    given = [book.literal(fails)]
    if show_conflict(book, result):
        return
    if book.problem.has_objective and book.refute(book.rules, given) is None:
        book.demand_optimum()
    if _find_reasons(book, result, fails, given):
        return
    judgement = book.judge()
    if judgement.holds(condition) or (result.objective not in (None, judgement.objectives())):
        raise InternalError(f"the counterexample to {condition.span.text} is none")
    result.status, result.solutions = "refuted", [judgement.shown()]


def explain_claim(book: Rulebook, result: Explanation, number: int) -> None:
    """The premises behind a claim that has been proved."""

    def fails(expansion: Expansion) -> int:
        return -expansion.claims[number].literal

    if not _find_reasons(book, result, fails, [book.literal(fails)]):
        raise InternalError("a claim that was proved has a counterexample")


def _find_reasons(book: Rulebook, result: Explanation, goal: Goal, given: Sequence[int]) -> bool:
    if (core := _first_core(book, given)) is None:
        return False
    result.status, result.minimal = "proved", False
    try:
        _minimise(book, result, core, given)
    finally:
        result.reasons = book.reasons(core)
    result.domains = empty_domains(book) or domains_behind(book, core, goal)
    return True


def _minimise(book: Rulebook, result: Explanation, core: list[int], given: Sequence[int]) -> None:
    """In place, so that the core is the best so far if time runs out."""
    result.smallest = False if book.effort is None else None
    shrink(core, partial(book.refute, given=given))
    result.minimal = True
    make_smaller(book, core, given, book.effort)
    result.smallest = True if book.effort is None else None


def _first_core(book: Rulebook, given: Sequence[int]) -> list[int] | None:
    """Minimal sets differ widely in size, so it pays to start from a small one."""
    before = book.search.effort["conflicts"]
    core = book.refute(book.rules, given)
    if core is None or len(core) <= SHORT:
        return core
    propagates = book.search.effort["conflicts"] - before <= 1
    if propagates and len(book.lowering.literals) <= MOST_RETRACED:
        shortest = book.search.deeply(lambda: _by_propagation(book, given))
        return min(core, shortest or core, key=len)
    return core


def _by_propagation(book: Rulebook, given: Sequence[int]) -> list[int] | None:
    derivations = Derivations(book.lowering.literals, book.rules)
    for literal in given:
        derivations.assume(literal)
    supports = (support for literal, support in derivations if literal == CONTRADICTION)
    return sorted(next(supports, frozenset()).difference(given))
