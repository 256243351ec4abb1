"""`tollens forced`."""

from typing import Any

import click

from tollens.cli.options import inputs
from tollens.cli.report import own_fields, report
from tollens.display.forced import forced_blocks
from tollens.tasks.explain.questions import forced
from tollens.tasks.loading import load_model


@click.command("forced")
@inputs.model_options
@inputs.search_options
def command(**shared: Any) -> int:
    """List the values that all solutions share, and what the rest may be.

    With an objective, this goes over the best solutions.

    \b
    Example:
      tollens forced examples/queens.tol -D n=6
    """
    given = inputs.Given(**shared)
    problem = load_model(given.request()).problem
    with given.searching() as settings:
        result = forced(problem, settings)
    return report(
        result, given, forced_blocks(result), own_fields(result) if result.status != "unsat" else {}
    )
