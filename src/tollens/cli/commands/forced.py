"""`tollens forced`."""

import click

from tollens.cli.options import inputs
from tollens.cli.report import own_fields, report
from tollens.display.forced import forced_blocks
from tollens.tasks.explain.questions import forced
from tollens.tasks.loading import load_model


@inputs.command("forced")
@inputs.model_options
@click.option("--shares", is_flag=True, help="Give the share of the solutions in which each value holds.")
@inputs.search_options
def command(given: inputs.Given, shares: bool) -> int:
    """List the values that all solutions share, and what the rest may be.

    With an objective, this goes over the best solutions.

    \b
    Example:
      tollens forced examples/queens.tol -D n=6
    """
    problem = load_model(given.request()).problem
    with given.searching() as settings:
        result = forced(problem, settings, shares)
    fields = own_fields(result) if result.status != "unsat" else {}
    if result.shares is not None:
        fields["shares"] = {
            cell: [
                {"value": value, "count": int(share * (result.count or 0)), "share": float(share)}
                for value, share in by_value.items()
            ]
            for cell, by_value in result.shares.items()
        }
    return report(result, given, forced_blocks(result), fields)
