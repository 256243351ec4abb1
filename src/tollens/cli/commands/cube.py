"""`tollens cube`."""

import click

from tollens.base.files import protect_inputs
from tollens.cli.options import common, inputs
from tollens.cli.output import YES, print_json, print_notices
from tollens.cli.progress import live_progress


@inputs.command("cube")
@inputs.model_options
@common.output_option
@click.option(
    "-n", "most", type=click.IntRange(1), default=1024, metavar="K", help="Make up to K cubes (default 1024)."
)
@click.option("--negate", is_flag=True, help="Split the problem that prove refutes.")
@common.relaxed_option
def command(given: inputs.Given, output: str, most: int, negate: bool) -> int:
    """Split a model or a CNF into cubes, and write iCNF.

    Each assignment is in exactly one cube.

    \b
    Example:
      tollens cube examples/waerden.tol -D k=5 -D n=178 -o waerden.icnf
    """
    from io import BytesIO

    from tollens.cnf.export import write_icnf
    from tollens.solving.cubes.tree import split
    from tollens.tasks.cube import load_cnf

    cnf, notices, files = load_cnf(given.request(), negate)
    protect_inputs(files, output)
    with live_progress("splitting") as progress:
        cubes = split(cnf, most, progress)
    inline = BytesIO() if given.as_json and output == "-" else None
    write_icnf(cnf, cubes, inline or output)
    if given.as_json:
        where = {"icnf": inline.getvalue().decode("ascii")} if inline else {"file": output}
        stats = {"variables": cnf.variables, "clauses": cnf.clauses, "cubes": len(cubes)}
        print_json({"status": "written", **where, "stats": stats}, notices)
    print_notices(notices)
    return YES
