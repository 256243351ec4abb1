"""`tollens compile`."""

import sys
from typing import Any

import click

from tollens.base.deep import deeply
from tollens.base.files import extension, protect_inputs
from tollens.cli.options import common, inputs
from tollens.cli.output import YES, print_json, print_notices
from tollens.compile.lowering import ENCODINGS
from tollens.display.compilation import conversion_lines, cost_lines
from tollens.display.text import say
from tollens.solving.problem import Problem
from tollens.tasks.export import Export, export
from tollens.tasks.loading import load_model


@inputs.command("compile")
@inputs.model_options
@common.output_option
@click.option("--encoding", type=click.Choice(ENCODINGS), default="tseitin", help="How gates become clauses.")
@click.option("--negate", is_flag=True, help="Write the problem that prove refutes.")
@click.option("--wcnf", is_flag=True, help="Write WCNF, with the objective. An OUT in .wcnf does so too.")
@click.option("--depth", type=click.IntRange(0), metavar="K", help="Unroll a state machine for K steps.")
@click.option("--stats", is_flag=True, help="Report the variables, clauses and literals of each source line.")
@click.option("--steps", is_flag=True, help="Show the textbook's way to clauses, instead of DIMACS.")
def command(
    given: inputs.Given, output: str, encoding: str, negate: bool, wcnf: bool, steps: bool, depth: int | None
) -> int:
    """Write a model as DIMACS, with its name map in comments.

    \b
    Example:
      tollens compile examples/queens.tol -o queens.cnf
    """
    problem = load_model(given.request()).problem
    wcnf = wcnf or extension(output) == ".wcnf"
    if depth is not None and (negate or wcnf or steps):
        raise click.UsageError("--depth does not combine with --negate, --wcnf or --steps")
    if steps:
        if output != "-" or wcnf or given.stats:
            raise click.UsageError(
                "--steps writes no CNF, and so does not combine with -o, --wcnf or --stats"
            )
        return _show_steps(problem, encoding, negate, given.as_json)
    protect_inputs([*given.request().files, *problem.program.files], output)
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
