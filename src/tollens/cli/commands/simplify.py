"""`tollens simplify`."""

import click

from tollens.base.text import source_of
from tollens.cli.options import inputs
from tollens.cli.report import own_fields, report
from tollens.display.comparisons import simplified_blocks
from tollens.tasks.loading import load_model
from tollens.tasks.simplify.formula import simplify


@inputs.command("simplify")
@inputs.model_options
@click.option("--dnf", is_flag=True, help="Give an 'or' of 'and's.")
@click.option("--cnf", is_flag=True, help="Give an 'and' of 'or's.")
@click.option("--given", "conditions", multiple=True, metavar="EXPR", help="Assume this.")
@inputs.search_options
@inputs.proof_options
def command(given: inputs.Given, dnf: bool, cnf: bool, conditions: tuple[str, ...]) -> int:
    """Give a smallest DNF or CNF of a formula.

    It has the fewest terms, and then the fewest literals. With neither --dnf nor --cnf, it is the shorter.

    \b
    Example:
      tollens simplify -e '(a and b) or (a and not b and c)' --given 'b -> c'
    """
    if dnf and cnf:
        raise click.UsageError("choose one of --dnf and --cnf")
    problem, form = load_model(given.request()).problem, "dnf" if dnf else "cnf" if cnf else None
    with given.searching() as settings:
        result = simplify(problem, settings, form, [source_of("<given>", text) for text in conditions])
    return report(result, given, simplified_blocks(result), own_fields(result))
