"""`tollens generate`."""

import sys

import click

from tollens.base.files import extension, replacing, same_file
from tollens.cli.options import inputs, pictures
from tollens.cli.report import own_fields, report
from tollens.display.puzzles import data_file, puzzle_headline
from tollens.tasks.explain.questions import generate
from tollens.tasks.loading import load_model


@inputs.command("generate")
@inputs.model_options
@click.option(
    "--clues", required=True, metavar="PARAM=ARRAY", help="The parameter to fill with values of the array."
)
@click.option("--blank", type=int, default=0, metavar="N", help="What stands for no clue.  [default: 0]")
@click.option("-o", "output", metavar="OUT.json", help="Write the puzzle here, not to standard output.")
@inputs.svg_option
@inputs.search_options
def command(given: inputs.Given, clues: str, blank: int, output: str | None) -> int:
    """Set a random puzzle with one solution and no clue to spare.

    The result is a data file that the model reads back. Each --seed gives its own puzzle.

    \b
    Example:
      tollens generate examples/sudoku.tol --clues given=cell --seed 1 -o puzzle.json
    """
    parameter, _, array = (part.strip() for part in clues.partition("="))
    if not parameter or not array:
        raise click.BadParameter("expected PARAM=ARRAY, such as given=cell", param_hint="--clues")
    output = None if output == "-" else output
    if output and (extension(output) not in (".json", "") or same_file(output, given.file or "")):
        raise click.BadParameter("a puzzle is written as JSON, so name a .json file", param_hint="-o")
    problem = load_model(given.request()).problem
    if given.svg is not None:
        pictures.check_outputs(given, problem, given.svg, output)
    with given.searching() as settings:
        result = generate(problem, settings, parameter, array, blank)
    pictures.write_svg(result, given.svg)
    if result.data is not None and output:
        with replacing(output) as file:
            file.write(data_file(result.data).encode())
    elif result.data is not None and not given.as_json and given.svg != "-":
        print(data_file(result.data), end="", flush=True)
    if not given.as_json:
        print(puzzle_headline(result), file=sys.stderr)
    return report(result, given, (), own_fields(result))
