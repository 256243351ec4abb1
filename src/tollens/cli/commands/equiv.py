"""`tollens equiv`."""

import click

from tollens.base.files import protect_inputs
from tollens.cli.options import inputs, waves
from tollens.cli.report import own_fields, report
from tollens.display.comparisons import comparison_blocks
from tollens.tasks.equiv.compare import ORDINALS, Tracing, compare, load_pair


@inputs.command("equiv")
@click.argument("files", nargs=-1, metavar="A B")
@click.option("-e", "formulas", multiple=True, metavar="TEXT", help="A model itself, instead of a file.")
@click.option("--by-position", is_flag=True, help="Pair pins or shown names in their order, not by name.")
@click.option(
    "--map",
    "maps",
    multiple=True,
    metavar="FILE",
    help="Yosys's names for the pins, once a circuit.",
)
@waves.depth_option
@waves.show_option
@waves.vcd_option
@waves.clock_option
@inputs.data_options
@inputs.search_options
@inputs.proof_options
def command(
    given: inputs.Given,
    files: tuple[str, ...],
    formulas: tuple[str, ...],
    by_position: bool,
    maps: tuple[str, ...],
    depth: int | None,
    columns: tuple[str, ...],
    vcd: str | None,
    clocks: tuple[str, ...],
) -> int:
    """Tell whether two formulas, models or circuits agree.

    Models agree if they have the same solutions over their shown names, and circuits if every input gives
    the same outputs: if they have latches, at every step from reset. Files come before -e.

    \b
    Example:
      tollens equiv -e 'p -> q' -e 'not q -> not p'
    """
    for file in files:
        inputs.refuse_formula(file)
    if len(files) + len(formulas) != 2:
        raise click.UsageError("give two things to compare, each a file or -e TEXT")
    if files == ("-", "-"):
        raise click.UsageError("only one of the two can come from standard input")
    requests = [given._replace(file=file).request() for file in files]
    text_format = None if files else given.format
    requests += [given._replace(texts=(text,), format=text_format).request() for text in formulas]
    titles = files if len(set(files) - {"-"}) == 2 else ORDINALS
    if vcd == "-" and given.as_json:
        raise click.UsageError("--vcd and --json each need a place of their own")
    protect_inputs([*maps, *requests[0].files, *requests[1].files], *filter(None, [vcd]))
    first, second = load_pair(requests, maps)
    with given.searching() as settings:
        result = compare(first, second, settings, by_position, titles, Tracing(depth, columns, clocks))
    if vcd is not None:
        from tollens.formats.traces.vcd import Scope

        scopes = [Scope(run.layout.signals(run.states), len(run.states)) for run in result._runs]
        waves.write_vcd(vcd, dict(zip(("first", "second"), scopes, strict=False)), result)
    if vcd == "-":
        result.certified.clear()
        return report(result, given)
    difference = own_fields(result) | {"outputs": [output._asdict() for output in result.outputs] or None}
    return report(result, given, comparison_blocks(result, titles), difference)
