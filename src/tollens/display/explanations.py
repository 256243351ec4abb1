"""What `solve` and `prove` add to their answers: the conflict, the differences, the premises."""

import sys
from typing import Any

from tollens.cli.options.inputs import Given
from tollens.cli.output import NO
from tollens.cli.report import verdict
from tollens.display.marks import with_stars
from tollens.display.reasons import NOT_MINIMAL, own_fields, show_conflict, show_reasons
from tollens.solving.problem import Problem
from tollens.solving.results import ClaimResult, Result, Solution
from tollens.solving.search import Settings
from tollens.tasks.explain.questions import quick_conflict

MOST_SHOWN = 12  # constraints of a conflict that nobody asked for


def report_no_solution(problem: Problem, settings: Settings, failed: Result, given: Given) -> dict[str, Any]:
    """Say that there is no solution and, if that is quick and short, why. Gives the further JSON keys."""
    found = quick_conflict(problem, settings, failed)
    if given.as_json:
        return own_fields(found) if found else {}
    if found and len(found.conflict or ()) <= MOST_SHOWN:
        show_conflict(found, given)
    else:
        print(verdict("no solution", NO), flush=True)
        print("note: 'tollens explain' shows which constraints conflict", file=sys.stderr)
    return {}


def starred(first: Solution, second: Solution) -> list[Solution]:
    pairs = (first, second), (second, first)
    return [{name: with_stars(one[name], other[name]) for name in one} for one, other in pairs]


def show_premises(claim: ClaimResult, given: Given) -> None:
    if claim.premises is None:
        return
    show_reasons(claim.premises, given, claim.domains)
    if not claim.premises and not claim.domains:
        print("  it needs no premise")
    if not claim.minimal:
        print(f"  {NOT_MINIMAL}")
