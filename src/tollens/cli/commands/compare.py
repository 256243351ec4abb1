"""`tollens compare`."""

import sys
from typing import Any

import click

from tollens.cli.options import common, inputs
from tollens.cli.output import EXIT_CODES, UNKNOWN, print_json, print_notices
from tollens.display.searches import FIGURES, effort_lines
from tollens.display.text import say
from tollens.solving.results import ANSWERS
from tollens.tasks.loading import load_questions
from tollens.tasks.teach.compare import ENGINE, compare, contestants

SECONDS_EACH = 5.0


@inputs.command("compare")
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
def command(given: inputs.Given, algorithms: tuple[str, ...]) -> int:
    """Run the textbook algorithms side by side.

    Each gets 5 seconds, or what --timeout says.

    \b
    Example:
      tollens compare examples/queens.tol --timeout 2
    """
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
                say(effort_lines(name, result, width, first=not runs))
                sys.stdout.flush()
            figures = {key: result.stats[key] for key in (*FIGURES, "seconds")}
            runs.append({"algorithm": name, "status": result.status, **figures})
    status = next((run["status"] for run in runs if run["status"] != "unknown"), "unknown")
    if given.as_json:
        print_json({"status": status, "runs": runs}, questions.notices)
    print_notices(questions.notices)
    return EXIT_CODES[ANSWERS[status]] if len(runs) == len(methods) else UNKNOWN
