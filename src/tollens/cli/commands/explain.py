"""`tollens explain`."""

import click

from tollens.base.text import source_of
from tollens.cli.options import inputs
from tollens.cli.output import NO
from tollens.cli.report import own_fields, report
from tollens.display.explanations import explanation_blocks
from tollens.tasks.explain.questions import explain
from tollens.tasks.loading import load_model


@inputs.command("explain")
@inputs.model_options
@click.option("--why", metavar="EXPR", help="Show what forces this, or a solution in which it fails.")
@click.option("--fix", is_flag=True, help="Show the fewest constraints to drop, and the solution then.")
@click.option("--redundant", is_flag=True, help="List the constraints that the rest imply.")
@click.option("--smallest", is_flag=True, help="Search on until no conflict or reason is smaller.")
@inputs.search_options
def command(given: inputs.Given, why: str | None, fix: bool, redundant: bool, smallest: bool) -> int:
    """Show why there is no solution, or why something must hold.

    The answer is a set of constraints, down to single turns of loops, from which none can be left out.

    \b
    Example:
      tollens explain examples/zebra.tol --why 'colour[blue] = 2'
    """
    if (why is not None) + fix + redundant > 1:
        raise click.UsageError("choose one of --why, --fix and --redundant")
    problem = load_model(given.request()).problem
    with given.searching() as settings:
        condition = None if why is None else source_of("--why", why)
        result = explain(problem, settings, condition, fix, redundant, smallest)
    code = report(result, given, explanation_blocks(result, given.file, why or ""), own_fields(result))
    unanswered = result.conflict is not None and result.status == "unsat" and (why or fix or redundant)
    return NO if unanswered else code
