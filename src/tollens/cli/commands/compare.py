"""`tollens compare`."""

import sys
from typing import Any

import click

from tollens.cli.options import common, inputs
from tollens.cli.output import NO, UNKNOWN, YES, print_json, print_notices
from tollens.cli.report import verdict
from tollens.display.columns import say, styled
from tollens.solving.results import Result
from tollens.tasks.loading import load_questions
from tollens.tasks.teach.compare import ENGINE, compare, contestants

SECONDS_EACH = 5.0
CODES = {"sat": YES, "unsat": NO, "unknown": UNKNOWN}
FIGURES = ("decisions", "conflicts", "propagations")
NO_SEARCH = ("brute-force", "resolution", "walksat")


@click.command("compare")
@inputs.model_options
@click.option(
    "--algorithm",
    "algorithms",
    multiple=True,
    metavar="NAME",
    help="Run only this, or 'engine'. May be repeated.",
)
@common.timeout_option
@common.seed_option
@common.relaxed_option
def command(algorithms: tuple[str, ...], **shared: Any) -> int:
    """Run the textbook algorithms side by side.

    Each gets 5 seconds, or what --timeout says.

    \b
    Example:
      tollens compare examples/queens.tol --timeout 2
    """
    given = inputs.Given(**shared)
    if click.get_current_context().get_parameter_source("timeout") is click.core.ParameterSource.DEFAULT:
        given = given._replace(timeout=SECONDS_EACH)
    methods = contestants(algorithms)
    questions = load_questions(given.request())
    names = [str(method or ENGINE) for method in methods]
    width = max(map(len, [*names, "algorithm"]))
    runs: list[dict[str, Any]] = []
    with given.searching() as settings:
        for name, result in zip(names, compare(questions, methods, settings), strict=False):
            if not given.as_json:
                _show_row(name, result, width, first=not runs)
            figures = {key: result.stats[key] for key in (*FIGURES, "seconds")}
            runs.append({"algorithm": name, "status": result.status, **figures})
    status = next((run["status"] for run in runs if run["status"] != "unknown"), "unknown")
    if given.as_json:
        print_json({"status": status, "runs": runs}, questions.notices)
    print_notices(questions.notices)
    return CODES[status] if len(runs) == len(methods) else UNKNOWN


def _show_row(name: str, result: Result, width: int, first: bool) -> None:
    if first:
        header = f"{'algorithm':{width}}  answer " + "".join(f"{key:>14}" for key in FIGURES) + "   seconds"
        say(styled(header, bold=True))
        say(styled("─" * len(header), dim=True))
    figures = "".join(f"{'-':>14}" if name in NO_SEARCH else f"{result.stats[key]:14,}" for key in FIGURES)
    answer = verdict(f"{result.status:7}", CODES[result.status])
    say(f"{name:{width}}  {answer}{figures}{result.stats['seconds']:10.3f}")
    sys.stdout.flush()
