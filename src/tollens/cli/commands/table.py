"""`tollens table`."""

from typing import Any

import click

from tollens.cli.options import inputs
from tollens.cli.output import YES, print_json, print_notices
from tollens.display.text import say
from tollens.display.truth_tables import table_lines
from tollens.tasks.loading import load_model
from tollens.tasks.teach.table import TruthTable, truth_table


@inputs.command("table")
@inputs.model_options
@click.option("--subformulas", is_flag=True, help="Give each subformula a column too.")
def command(given: inputs.Given, subformulas: bool) -> int:
    """Print a truth table.

    \b
    Example:
      tollens table -e '(a and (a -> b)) -> b' --subformulas
    """
    problem = load_model(given.request()).problem
    table = truth_table(problem, subformulas)
    if given.as_json:
        print_json(_fields(table), problem.notices)
    else:
        say(table_lines(table))
    print_notices(problem.notices)
    return YES


def _fields(table: TruthTable) -> dict[str, Any]:
    status = "sat" if any(table.solutions) else "unsat"
    if table.counterexamples is not None:
        status = "refuted" if table.counterexamples else "proved"
    columns = {"variables": table.variables, "formulas": table.formulas}
    return {"status": status, **columns, "rows": table.rows, "count": sum(table.solutions)}
