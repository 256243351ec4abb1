"""`tollens solve`."""

import sys
from typing import Any

import click

from tollens.cli.options import common, inputs
from tollens.cli.options.algorithm import algorithm_options
from tollens.cli.report import exit_code, finish, plural, verdict
from tollens.display.values import show_solution
from tollens.solving.results import Result, Solution
from tollens.tasks.loading import load_questions
from tollens.tasks.questions import ModelQuestions


@click.command("solve")
@inputs.model_options
@click.option("--all", "every", is_flag=True, help="List every solution.")
@click.option("-n", "most", type=click.IntRange(1), metavar="K", help="List up to K solutions.")
@click.option("--unique", is_flag=True, help="Tell whether there is exactly one solution.")
@inputs.search_options
@inputs.proof_options
@common.threads_option
@inputs.cluster_options
@common.relaxed_option
@algorithm_options()
def command(every: bool, most: int | None, unique: bool, **shared: Any) -> int:
    """Find a solution of a model or a CNF, or the best one.

    With an objective, --all, -n and --unique go over the best solutions.

    \b
    Example:
      tollens solve examples/queens.tol -D n=12
    """
    given = inputs.Given(**shared)
    if every + unique + (most is not None) > 1:
        raise click.UsageError("choose one of --all, -n and --unique")
    questions, listing = load_questions(given.request()), _Listing()
    if given.algorithm:
        questions.refuse_objective()
    with given.searching() as settings:
        if unique:
            result = questions.unique(settings)
        elif every or most:
            result = questions.several(settings, most, None if given.as_json else listing.show)
        else:
            result = questions.solve(settings, None if given.as_json else _show_improvement)
    if result.status == "unsat" and isinstance(questions, ModelQuestions) and not given.algorithm:
        from tollens.display.explanations import report_no_solution

        finish(result, given, report_no_solution(questions.problem, settings, result, given))
        return exit_code(result)
    if not given.as_json:
        if result.differences:
            from tollens.display.explanations import starred

            result.solutions = starred(*result.solutions)
        for solution in result.solutions:
            listing.show(solution, numbered=len(result.solutions) > 1)
        if summary := _summary(result, listing.shown if every or most else None):
            print("\n" * listing.numbered + verdict(summary, exit_code(result)))
    finish(result, given)
    return exit_code(result)


class _Listing:
    def __init__(self) -> None:
        self.shown = 0
        self.numbered = False

    def show(self, solution: Solution, numbered: bool = True) -> None:
        self.shown += 1
        self.numbered = numbered
        if numbered:
            print("\n" * (self.shown > 1) + f"solution {self.shown}")
        show_solution(solution)
        if not solution and not numbered:
            print("satisfiable")


def _show_improvement(result: Result) -> None:
    print(f"found {result.objective}, bound {result.bound}", file=sys.stderr)


def _summary(result: Result, listed: int | None) -> str | None:
    if result.status == "unsat":
        return "no solution"
    parts = []
    if result.objective is not None:
        proved = result.bound is None
        parts.append(
            f"optimal: {result.objective}"
            if proved
            else f"best so far: {result.objective}, bound {result.bound}"
        )
    if result.unique is not None:
        parts.append("unique" if result.unique else "not unique")
    if result.differences:
        parts[-1] += f": they differ in {plural(len(result.differences), 'value')}, marked *"
    if listed is not None:
        parts.append(
            plural(listed, "solution") + (", and no more" if result.count is not None else " so far")
        )
    if result.status == "unknown":
        parts.append("unknown: the search was stopped")
    return "; ".join(parts) or None
