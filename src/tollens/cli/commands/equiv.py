"""`tollens equiv`."""

from collections.abc import Sequence
from typing import Any

import click

from tollens.base.errors import printable
from tollens.cli.options import inputs
from tollens.cli.output import print_json, print_notices
from tollens.cli.report import as_fields, exit_code, finish, verdict
from tollens.display.values import inline, show_solution
from tollens.tasks.equiv.compare import ORDINALS, compare, load_pair
from tollens.tasks.equiv.result import Comparison


@click.command("equiv")
@click.argument("files", nargs=-1, metavar="A B")
@click.option("-e", "formulas", multiple=True, metavar="TEXT", help="A model itself, instead of a file.")
@click.option("--by-position", is_flag=True, help="Pair pins or shown names in their order, not by name.")
@inputs.data_options
@inputs.search_options
@inputs.proof_options
def command(files: tuple[str, ...], formulas: tuple[str, ...], by_position: bool, **shared: Any) -> int:
    """Tell whether two formulas, models or circuits agree.

    Models agree if they have the same solutions over their shown names, and circuits if every input gives
    the same outputs. Files come before -e.

    \b
    Example:
      tollens equiv -e 'p -> q' -e 'not q -> not p'
    """
    given = inputs.Given(**shared)
    if len(files) + len(formulas) != 2:
        raise click.UsageError("give two things to compare, each a file or -e TEXT")
    if files == ("-", "-"):
        raise click.UsageError("only one of the two can come from standard input")
    requests = [given._replace(file=file).request() for file in files]
    text_format = None if files else given.format
    requests += [given._replace(texts=(text,), format=text_format).request() for text in formulas]
    titles = files if len(set(files) - {"-"}) == 2 else ORDINALS
    first, second = load_pair(requests)
    with given.searching() as settings:
        result = compare(first, second, settings, by_position, titles)
    if given.as_json:
        difference = {
            "counterexample": result.counterexample,
            "solution_of": result.solution_of,
            "outputs": [output._asdict() for output in result.outputs] or None,
        }
        print_json(as_fields(result, given) | difference, result.warnings)
        print_notices(result.warnings)
    else:
        _show(result, [printable(title) for title in titles])
        finish(result, given)
    return exit_code(result)


def _show(result: Comparison, titles: Sequence[str]) -> None:
    code = exit_code(result)
    if result.counterexample is None:
        print(verdict("equivalent" if result else "unknown: the search was stopped", code))
        return
    if result.solution_of:
        ours, theirs = titles if result.solution_of == "first" else titles[::-1]
        print(f"{verdict('different', code)}: a solution of {ours}, but not of {theirs}")
    else:
        print(f"{verdict('different', code)} on this input")
    show_solution({printable(name): value for name, value in result.counterexample.items()}, indent="  ")
    for name, first, second in result.outputs:
        print(f"{printable(name)} is {inline(first)} in {titles[0]}, but {inline(second)} in {titles[1]}")
