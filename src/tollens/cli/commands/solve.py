"""`tollens solve`."""

import sys

import click
from click.core import ParameterSource

from tollens.cli.options import common, inputs, pictures
from tollens.cli.report import own_fields, report
from tollens.display.solutions import sample_blocks, solution_blocks, solve_blocks
from tollens.display.style import verdict
from tollens.display.text import show
from tollens.display.wording import HEADLINES
from tollens.solving.problem import Problem
from tollens.solving.results import Result, Solution
from tollens.solving.search import Settings
from tollens.tasks.loading import load_questions
from tollens.tasks.questions import ModelQuestions
from tollens.tasks.settings import fresh_seed

RANDOM_MODES = ("uniform", "quick")


class _Solve(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """A bare --random must not take the name of the file for its value."""
        following = [*args[1:], ""]
        pairs = zip(args, following, strict=False)
        return super().parse_args(
            ctx,
            [
                f"{arg}=uniform" if arg == "--random" and then not in RANDOM_MODES else arg
                for arg, then in pairs
            ],
        )


@inputs.command("solve", _Solve)
@inputs.model_options
@click.option("--all", "every", is_flag=True, help="List every solution.")
@click.option("-n", "most", type=click.IntRange(1), metavar="K", help="List up to K solutions.")
@click.option("--unique", is_flag=True, help="Tell whether there is exactly one solution.")
@click.option(
    "--random",
    "at_random",
    type=click.Choice(RANDOM_MODES),
    is_flag=False,
    flag_value="uniform",
    help="Draw a solution at random, or K with -n. --random=quick is not uniform, and needs no count.",
)
@inputs.svg_option
@click.option("--unsolved", is_flag=True, help="Have --svg write the puzzle alone, ready to print.")
@inputs.search_options
@inputs.proof_options
@common.threads_option
@inputs.cluster_options
@common.relaxed_option
@inputs.algorithm_options()
def command(
    given: inputs.Given, every: bool, most: int | None, unique: bool, at_random: str | None, unsolved: bool
) -> int:
    """Find a solution of a model, a CNF or a WCNF, or the best one.

    With an objective, --all, -n, --unique and --random go over the best solutions.

    \b
    Example:
      tollens solve examples/queens.tol -D n=12
    """
    if every + unique + (most is not None) > 1:
        raise click.UsageError("choose one of --all, -n and --unique")
    if unsolved and given.svg is None:
        raise click.UsageError("--unsolved goes with --svg")
    if at_random and (every or unique):
        raise click.UsageError("--random goes with -n, but not with --all or --unique")
    if at_random and click.get_current_context().get_parameter_source("seed") is ParameterSource.DEFAULT:
        given = given._replace(seed=fresh_seed())
    questions, listed = load_questions(given.request(), allow_wcnf=True), 0
    problem = questions.problem if isinstance(questions, ModelQuestions) else None
    pictures.check_outputs(given, problem, given.svg)

    def show_next(solution: Solution) -> None:
        nonlocal listed
        listed += 1
        show(solution_blocks(solution, listed))

    if given.algorithm:
        questions.refuse_objective()
    with given.searching() as settings:
        if unique:
            result = questions.unique(settings)
        elif at_random:
            streams = most and not (given.as_json or given.svg)
            result = questions.sample(
                settings, most or 1, at_random == "quick", show_next if streams else None
            )
            result.stats["seed"] = given.seed
        elif every or most:
            result = questions.several(settings, most, None if given.as_json or given.svg else show_next)
        else:
            result = questions.solve(settings, None if given.as_json else _show_improvement)
    pictures.write_svg(result, given.svg, unsolved)
    if result.status == "unsat" and problem and not given.algorithm:
        return _report_conflict(problem, settings, result, given)
    if at_random and most and not given.svg:
        return report(result, given, sample_blocks(result, listed, at_random == "quick"))
    return report(
        result, given, solve_blocks(result, listed if every or (most and not at_random) else None, given.file)
    )


def _show_improvement(result: Result) -> None:
    print(f"found {result.objective}, bound {result.bound}", file=sys.stderr)


def _report_conflict(problem: Problem, settings: Settings, result: Result, given: inputs.Given) -> int:
    """Say that there is no solution and, if that is quick and short, why."""
    from tollens.display.explanations import explanation_blocks
    from tollens.tasks.explain.questions import quick_conflict
    from tollens.tasks.explain.results import LONGEST_CONFLICT

    found = quick_conflict(problem, settings, result)
    if found and (given.as_json or len(found.conflict or ()) <= LONGEST_CONFLICT):
        return report(result, given, explanation_blocks(found, given.file), own_fields(found))
    if not given.as_json and given.svg != "-":
        print(verdict(HEADLINES["unsat"], False), flush=True)
        print("note: 'tollens explain' shows which constraints conflict", file=sys.stderr)
    return report(result, given)
