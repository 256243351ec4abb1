"""`tollens compile`."""

import sys
from typing import Any

import click

from tollens.base.deep import deeply
from tollens.base.files import extension, protect_inputs, replacing_packed
from tollens.cli.options import common, inputs
from tollens.cli.output import YES, print_json, print_notices
from tollens.compile.lowering import ENCODINGS
from tollens.display.compilation import conversion_lines, cost_lines
from tollens.display.text import say
from tollens.solving.problem import Problem
from tollens.tasks.export import Export, export
from tollens.tasks.loading import FORMATS, load_model


@inputs.command("compile")
@inputs.model_options
@common.output_option
@click.option("--encoding", type=click.Choice(ENCODINGS), default="tseitin", help="How gates become clauses.")
@click.option("--negate", is_flag=True, help="Write the problem that prove refutes.")
@click.option("--wcnf", is_flag=True, help="Write WCNF, with the objective. An OUT in .wcnf does so too.")
@click.option("--depth", type=click.IntRange(0), metavar="K", help="Unroll a state machine for K steps.")
@common.claim_option
@click.option("--stats", is_flag=True, help="Report the variables, clauses and literals of each source line.")
@click.option("--steps", is_flag=True, help="Show the textbook's way to clauses, instead of DIMACS.")
def command(
    given: inputs.Given,
    output: str,
    encoding: str,
    negate: bool,
    wcnf: bool,
    steps: bool,
    depth: int | None,
    claims: tuple[str, ...],
) -> int:
    """Write a model as DIMACS, with its name map in comments.

    An OUT in .aig or .aag gets a state machine or a circuit as AIGER.

    \b
    Example:
      tollens compile examples/queens.tol -o queens.cnf
    """
    problem = load_model(given.request()).problem
    wcnf = wcnf or extension(output) == ".wcnf"
    if depth is not None and (negate or wcnf or steps):
        raise click.UsageError("--depth does not combine with --negate, --wcnf or --steps")
    is_aiger = extension(output) in FORMATS["aiger"].extensions
    if claims and not is_aiger:
        raise click.UsageError("--claim picks what goes into AIGER, so it needs -o OUT.aig or -o OUT.aag")
    if steps:
        if output != "-" or wcnf or given.stats:
            raise click.UsageError(
                "--steps writes no CNF, and so does not combine with -o, --wcnf or --stats"
            )
        return _show_steps(problem, encoding, negate, given.as_json)
    protect_inputs([*given.request().files, *problem.program.files], output)
    if is_aiger:
        if depth is not None or negate or wcnf or encoding != "tseitin":
            raise click.UsageError("--depth, --negate, --wcnf and --encoding are for a CNF, not for AIGER")
        return _write_aiger(problem, output, given, claims)
    if depth is None:
        done = export(problem, encoding, negate, wcnf)
    else:
        from tollens.tasks.verify.export import export_unrolled

        done = export_unrolled(problem, depth, encoding)
    if given.as_json:
        print_json(_fields(done, output, given.stats), done.notices)
    else:
        done.write(output)
        if given.stats:
            print(*cost_lines(done), sep="\n", file=sys.stderr)
    print_notices(done.notices)
    return YES


def _write_aiger(problem: Problem, output: str, given: inputs.Given, claims: tuple[str, ...]) -> int:
    from tollens.formats.circuits.aiger_writer import as_aiger
    from tollens.tasks.verify.as_design import as_design

    data = as_aiger(as_design(problem, claims), binary=extension(output) == ".aig")
    with replacing_packed(output) as file:
        file.write(data)
    inputs, latches, _, gates = map(int, data[: data.index(b"\n")].split()[2:6])
    stats = {"inputs": inputs, "latches": latches, "gates": gates}
    if given.as_json:
        print_json({"status": "written", "file": output, "stats": stats}, problem.notices)
    elif given.stats:
        print("  ".join(f"{name} {value:,}" for name, value in stats.items()), file=sys.stderr)
    print_notices(problem.notices)
    return YES


def _show_steps(problem: Problem, encoding: str, negate: bool, as_json: bool) -> int:
    from tollens.tasks.teach.steps import conversion

    steps = deeply(
        lambda: [(name, list(map(str, each))) for name, each in conversion(problem, encoding, negate)]
    )
    if as_json:
        fields = [{"name": name, "formulas": formulas} for name, formulas in steps]
        print_json({"status": "written", "steps": fields}, problem.notices)
    else:
        say(conversion_lines(steps, negate))
    print_notices(problem.notices)
    return YES


def _fields(done: Export, output: str, with_costs: bool) -> dict[str, Any]:
    stats: dict[str, Any] = {"variables": done.cnf.variables, "clauses": done.cnf.clauses}
    if with_costs:
        keys = "file", "line", "variables", "clauses", "literals"
        rows = [(span.source.name, span.line, *figures) for span, *figures in done.costs]
        stats["lines"] = [dict(zip(keys, row, strict=True)) for row in rows]
    if output == "-":
        return {"status": "written", "dimacs": done.text(), "stats": stats}
    done.write(output)
    return {"status": "written", "file": output, "stats": stats}
