"""`tollens table`."""

from typing import Any

import click

from tollens.base.deep import deeply
from tollens.base.errors import printable
from tollens.cli.options import inputs
from tollens.cli.output import YES, print_json, print_notices
from tollens.cli.report import plural
from tollens.display.columns import say, show_grid, styled
from tollens.display.values import inline
from tollens.tasks.loading import load_model
from tollens.tasks.teach.table import TruthTable, truth_table


@click.command("table")
@inputs.model_options
@click.option("--subformulas", is_flag=True, help="Give each subformula a column too.")
def command(subformulas: bool, **shared: Any) -> int:
    """Print a truth table.

    \b
    Example:
      tollens table -e '(a and (a -> b)) -> b' --subformulas
    """
    given = inputs.Given(**shared)
    problem = load_model(given.request()).problem
    table = deeply(lambda: truth_table(problem, subformulas))
    if given.as_json:
        print_json(_fields(table), problem.notices)
    else:
        _show(table)
    print_notices(problem.notices)
    return YES


def _fields(table: TruthTable) -> dict[str, Any]:
    status = "sat" if any(table.solutions) else "unsat"
    if table.counterexamples is not None:
        status = "refuted" if table.counterexamples else "proved"
    columns = {"variables": table.variables, "formulas": table.formulas}
    return {"status": status, **columns, "rows": table.rows, "count": sum(table.solutions)}


def _show(table: TruthTable) -> None:
    truth = [styled("F", fg="red"), styled("T", fg="green")]
    header = [printable(title) for title in (*table.variables, *table.formulas)]
    rows = [[truth[cell] if isinstance(cell, bool) else inline(cell) for cell in row] for row in table.rows]
    bars = range(len(table.variables), len(header))
    if table.counterexamples:
        header.append("")
        marked = set(table.counterexamples)
        for number, row in enumerate(rows):
            row.append(styled("counterexample", fg="red", bold=True) if number in marked else "")
    show_grid(header, rows, "^" * len(header), bars)
    say()
    say(_summary(table))


def _summary(table: TruthTable) -> str:
    true, rows = sum(table.solutions), len(table.rows)
    if table.counterexamples:
        return f"refuted: {plural(len(table.counterexamples), 'counterexample')} in {plural(rows, 'row')}"
    if table.counterexamples is not None:
        return f"proved: the premises hold in {true} of {plural(rows, 'row')}, and no claim fails there"
    kind = (
        "a contradiction" if not true else "a tautology" if true == rows else "satisfiable, but no tautology"
    )
    return f"true in {true} of {plural(rows, 'row')}: {kind}"
