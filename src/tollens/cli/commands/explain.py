"""`tollens explain`."""

from collections.abc import Sized
from typing import Any

import click

from tollens.base.errors import printable
from tollens.base.text import source_of
from tollens.cli.options import inputs
from tollens.cli.output import NO, UNKNOWN, YES
from tollens.cli.report import exit_code, finish, verdict
from tollens.display.reasons import constraints, own_fields, show_conflict, show_if_stopped, show_reasons
from tollens.display.values import show_solution
from tollens.tasks.explain.questions import explain
from tollens.tasks.explain.results import Explanation
from tollens.tasks.loading import load_model


@click.command("explain")
@inputs.model_options
@click.option("--why", metavar="EXPR", help="Show what forces this, or a solution in which it fails.")
@click.option("--fix", is_flag=True, help="Show the fewest constraints to drop, and the solution then.")
@click.option("--redundant", is_flag=True, help="List the constraints that the rest imply.")
@inputs.search_options
def command(why: str | None, fix: bool, redundant: bool, **shared: Any) -> int:
    """Show why there is no solution, or why something must hold.

    The answer is a set of constraints, down to single turns of loops, from which none can be left out.

    \b
    Example:
      tollens explain examples/zebra.tol --why 'colour[blue] = 2'
    """
    given = inputs.Given(**shared)
    if (why is not None) + fix + redundant > 1:
        raise click.UsageError("choose one of --why, --fix and --redundant")
    problem = load_model(given.request()).problem
    with given.searching() as settings:
        result = explain(problem, settings, None if why is None else source_of("--why", why), fix, redundant)
    if not given.as_json:
        _show(result, given, printable(why or ""))
    finish(result, given, own_fields(result))
    unanswered = result.conflict is not None and result.status == "unsat" and (why or fix or redundant)
    return NO if unanswered else exit_code(result)


def _show(result: Explanation, given: inputs.Given, why: str) -> None:
    if result.conflict is not None:
        show_conflict(result, given)
    elif result.reasons is not None:
        source = (
            f"follows from {constraints(result.reasons)}" if result.reasons else "holds with no constraint"
        )
        print(f"{verdict(why, YES)} {source}")
        show_reasons(result.reasons, given, result.domains)
        show_if_stopped(result)
    elif result.fix is not None:
        _show_fix(result, given)
    elif result.redundant is not None:
        _show_redundant(result, given)
    elif result.status == "unknown":
        print(verdict("unknown: the search was stopped", UNKNOWN))
    else:
        best = " best" * (result.objective is not None)
        headline = (
            f"{verdict(why, NO)} fails in this{best} solution" if why else "no conflict: here is a solution"
        )
        print(headline)
        show_solution(result.solutions[0], indent="  ")


def _show_fix(result: Explanation, given: inputs.Given) -> None:
    if result.fix:
        print(verdict(f"drop {constraints(result.fix)}", YES))
        show_reasons(result.fix, given)
    print(
        "and this is a solution" if result.fix else f"{verdict('nothing to drop', YES)}: here is a solution"
    )
    show_solution(result.solutions[0], indent="  ")
    if not result.minimal:
        print("the search was stopped, so fewer may do")


def _show_redundant(result: Explanation, given: inputs.Given) -> None:
    removable = result.removable or []
    others = list(result.redundant or [])
    for reason in removable:
        others.remove(reason)
    if removable:
        together = ", and can all be dropped" if len(removable) > 1 else ""
        print(f"{verdict(constraints(removable), YES)} {_follow(removable)} from the rest{together}")
        show_reasons(removable, given)
    elif result.status != "unknown":
        print(verdict("no constraint follows from the rest", YES))
    if others:
        print(f"{len(others)} more {_follow(others)} from the rest, but not once the above are gone")
        show_reasons(others, given)
    if result.status == "unknown":
        print(verdict("unknown: the search was stopped, so there may be more", UNKNOWN))


def _follow(subjects: Sized) -> str:
    return "follows" if len(subjects) == 1 else "follow"
