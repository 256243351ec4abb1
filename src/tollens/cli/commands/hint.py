"""`tollens hint`."""

import sys
from itertools import count

import click

from tollens.cli.options import inputs
from tollens.cli.output import NO
from tollens.cli.report import own_fields, report
from tollens.display.puzzles import outcome_blocks, step_blocks
from tollens.display.text import show
from tollens.tasks.explain.questions import hint
from tollens.tasks.explain.results import HintStep
from tollens.tasks.loading import load_model


@inputs.command("hint")
@inputs.model_options
@click.option("--steps", "every", is_flag=True, help="Solve the whole puzzle step by step, and grade it.")
@inputs.search_options
def command(given: inputs.Given, every: bool) -> int:
    """Give the easiest next deduction, and the rules and values behind it.

    \b
    Example:
      tollens hint examples/zebra.tol --steps
    """
    problem, numbers = load_model(given.request()).problem, count(1)

    def show_step(step: HintStep) -> None:
        show(step_blocks(step, next(numbers) if every else None, given.file))
        sys.stdout.flush()

    with given.searching() as settings:
        result = hint(problem, settings, every, None if given.as_json else show_step)
    fields = own_fields(result) if result.status != "unsat" else {}
    code = report(result, given, outcome_blocks(result), fields)
    return code if every or result.steps or result.status != "sat" else NO
