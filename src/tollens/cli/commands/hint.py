"""`tollens hint`."""

import sys
from collections import Counter
from collections.abc import Sequence
from itertools import count
from typing import Any

import click

from tollens.base.errors import display_width, printable
from tollens.cli.options import inputs
from tollens.cli.output import NO, YES
from tollens.cli.report import exit_code, finish, plural, verdict
from tollens.display.reasons import briefly, own_fields, show_reasons
from tollens.display.values import show_solution
from tollens.tasks.explain.questions import hint
from tollens.tasks.explain.results import FAILED_LITERAL, LEVELS, PROPAGATION, SEARCH, Hints, Step
from tollens.tasks.loading import load_model

WIDTH = 100
HOW = {PROPAGATION: "", FAILED_LITERAL: "  (suppose not, and the rules clash)", SEARCH: "  (by trying cases)"}
MOST_NAMED = 12


@click.command("hint")
@inputs.model_options
@click.option("--steps", "every", is_flag=True, help="Solve the whole puzzle step by step, and grade it.")
@inputs.search_options
def command(every: bool, **shared: Any) -> int:
    """Give the easiest next deduction, and the rules and values behind it.

    \b
    Example:
      tollens hint examples/zebra.tol --steps
    """
    given = inputs.Given(**shared)
    problem, numbers = load_model(given.request()).problem, count(1)

    def show(step: Step) -> None:
        if every:
            _show_step(next(numbers), step)
        else:
            _show_hint(step, given)
        sys.stdout.flush()

    with given.searching() as settings:
        result = hint(problem, settings, every, None if given.as_json else show)
    if not given.as_json:
        _show_ending(result)
    finish(result, given, own_fields(result) if result.status != "unsat" else {})
    return exit_code(result) if every or result.steps or result.status != "sat" else NO


def _show_hint(step: Step, given: inputs.Given) -> None:
    print(verdict(_wrapped("", [fact.text for fact in step.facts], ","), YES) + HOW[step.level])
    show_reasons(step.rules, given)
    if step.known:
        print(_wrapped("  given ", [fact.text for fact in step.known], ","))


def _show_step(number: int, step: Step) -> None:
    print(verdict(_wrapped(f"{number:3}. ", [fact.text for fact in step.facts], ","), YES) + HOW[step.level])
    if step.rules:
        print(_wrapped("     by ", list(dict.fromkeys(map(briefly, step.rules))), ";"))
    if step.known:
        print(_wrapped("     given ", [fact.text for fact in step.known], ","))


def _show_ending(result: Hints) -> None:
    if result.status != "sat":
        text = "no solution" if result.status == "unsat" else "unknown: the search was stopped"
        print(verdict(text, exit_code(result)))
        return
    if result.open is None:
        return
    if result.steps:
        print()
        for solution in result.solutions:
            show_solution(solution)
        used = Counter(step.level for step in result.steps)
        tally = ", ".join([f"{used[level]} by {level}" for level in LEVELS if used[level]])
        steps = plural(len(result.steps), "step") + f": {tally}" * (len(used) > 1)
        print(f"{verdict(f'grade: {result.grade}', YES)} ({steps})")
    elif not result.open:
        print("nothing to deduce: every value is given")
    if result.open:
        more = [f"and {len(result.open) - MOST_NAMED} more"] * (len(result.open) > MOST_NAMED)
        print("nothing more follows: there are several solutions")
        print(_wrapped("  open: ", [*result.open[:MOST_NAMED], *more], ","))


def _wrapped(head: str, items: Sequence[str], separator: str) -> str:
    """Lines break only between items."""
    lines = [head + printable(items[0])]
    for item in map(printable, items[1:]):
        lines[-1] += separator
        if display_width(lines[-1] + item) + 2 > WIDTH:
            lines.append(" " * len(head) + item)
        else:
            lines[-1] += f" {item}"
    return "\n".join(lines)
