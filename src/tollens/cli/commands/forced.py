"""`tollens forced`."""

from tollens.cli.options import inputs
from tollens.cli.report import own_fields, report
from tollens.display.forced import forced_blocks
from tollens.tasks.explain.questions import forced
from tollens.tasks.loading import load_model


@inputs.command("forced")
@inputs.model_options
@inputs.search_options
def command(given: inputs.Given) -> int:
    """List the values that all solutions share, and what the rest may be.

    With an objective, this goes over the best solutions.

    \b
    Example:
      tollens forced examples/queens.tol -D n=6
    """
    problem = load_model(given.request()).problem
    with given.searching() as settings:
        result = forced(problem, settings)
    fields = own_fields(result) if result.status != "unsat" else {}
    return report(result, given, forced_blocks(result), fields)
