"""`tollens hint`."""

import os
import sys
from itertools import count

import click

from tollens.base.errors import Notice
from tollens.cli.options import inputs, pictures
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
@click.option("--html", metavar="OUT", help="As --steps, and write a page that walks through them.")
@inputs.svg_option
@inputs.search_options
def command(given: inputs.Given, every: bool, html: str | None) -> int:
    """Give the easiest next deduction, and the rules and values behind it.

    \b
    Example:
      tollens hint examples/zebra.tol --steps
    """
    problem, numbers = load_model(given.request()).problem, count(1)
    pictures.check_outputs(given, problem, given.svg, html)
    every |= html is not None
    is_quiet = given.as_json or "-" in (given.svg, html)

    def show_step(step: HintStep) -> None:
        show(step_blocks(step, next(numbers) if every else None, given.file))
        sys.stdout.flush()

    with given.searching() as settings:
        result = hint(problem, settings, every, None if is_quiet else show_step)
    pictures.write_svg(result, given.svg)
    if html is not None and result.status == "unsat":
        result.warnings.append(Notice(f"there is no solution, so {html} was not written", severity="note"))
    elif html is not None:
        from tollens.display.pictures.page import walkthrough

        pictures.write(walkthrough(result, os.path.basename(given.file or "Tollens"), given.file), html)
    fields = own_fields(result) if result.status != "unsat" else {}
    code = report(result, given, () if is_quiet else outcome_blocks(result), fields)
    return code if every or result.steps or result.status != "sat" else NO
