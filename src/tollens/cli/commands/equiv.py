"""`tollens equiv`."""

import click

from tollens.cli.options import inputs
from tollens.cli.report import own_fields, report
from tollens.display.comparisons import comparison_blocks
from tollens.tasks.equiv.compare import ORDINALS, compare, load_pair


@inputs.command("equiv")
@click.argument("files", nargs=-1, metavar="A B")
@click.option("-e", "formulas", multiple=True, metavar="TEXT", help="A model itself, instead of a file.")
@click.option("--by-position", is_flag=True, help="Pair pins or shown names in their order, not by name.")
@inputs.data_options
@inputs.search_options
@inputs.proof_options
def command(given: inputs.Given, files: tuple[str, ...], formulas: tuple[str, ...], by_position: bool) -> int:
    """Tell whether two formulas, models or circuits agree.

    Models agree if they have the same solutions over their shown names, and circuits if every input gives
    the same outputs. Files come before -e.

    \b
    Example:
      tollens equiv -e 'p -> q' -e 'not q -> not p'
    """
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
    difference = own_fields(result) | {"outputs": [output._asdict() for output in result.outputs] or None}
    return report(result, given, comparison_blocks(result, titles), difference)
