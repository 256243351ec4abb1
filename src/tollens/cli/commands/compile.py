"""`tollens compile`."""

import sys
from typing import Any

import click

from tollens.base.deep import deeply
from tollens.base.errors import printable
from tollens.base.files import extension, protect_inputs
from tollens.cli.options import inputs
from tollens.cli.output import YES, print_json, print_notices
from tollens.compile.lowering import ENCODINGS
from tollens.tasks.export import Export, export
from tollens.tasks.loading import load_model

LONGEST_QUOTE = 70


@click.command("compile")
@inputs.model_options
@click.option(
    "-o", "output", default="-", metavar="OUT", help="Write to this file; .gz, .bz2 and .xz are packed."
)
@click.option("--encoding", type=click.Choice(ENCODINGS), default="tseitin", help="How gates become clauses.")
@click.option("--negate", is_flag=True, help="Write the problem that prove refutes.")
@click.option("--wcnf", is_flag=True, help="Write WCNF, with the objective. An OUT in .wcnf does so too.")
@click.option("--depth", type=click.IntRange(0), metavar="K", help="Unroll a state machine for K steps.")
@click.option("--stats", is_flag=True, help="Report the variables, clauses and literals of each source line.")
@click.option("--steps", is_flag=True, help="Show the textbook's way to clauses, instead of DIMACS.")
def command(
    output: str, encoding: str, negate: bool, wcnf: bool, steps: bool, depth: int | None, **shared: Any
) -> int:
    """Write a model as DIMACS, with its name map in comments.

    \b
    Example:
      tollens compile examples/queens.tol -o queens.cnf
    """
    given = inputs.Given(**shared)
    problem = load_model(given.request()).problem
    wcnf = wcnf or extension(output) == ".wcnf"
    if depth is not None and (negate or wcnf or steps):
        raise click.UsageError("--depth does not combine with --negate, --wcnf or --steps")
    if steps:
        from tollens.display.steps import show_steps

        if output != "-" or wcnf or given.stats:
            raise click.UsageError(
                "--steps writes no CNF, and so does not combine with -o, --wcnf or --stats"
            )
        return show_steps(problem, encoding, negate, given.as_json)
    protect_inputs([*given.request().files, *problem.program.files], output)
    if depth is None:
        done = deeply(lambda: export(problem, encoding, negate, wcnf))
    else:
        from tollens.tasks.verify.export import export_unrolled

        done = deeply(lambda: export_unrolled(problem, depth, encoding))
    if given.as_json:
        print_json(_fields(done, output, given.stats), done.notices)
    else:
        done.write(output)
        if given.stats:
            _show_costs(done)
    print_notices(done.notices)
    return YES


def _fields(done: Export, output: str, with_costs: bool) -> dict[str, Any]:
    stats: dict[str, Any] = {"variables": done.cnf.variables, "clauses": done.cnf.clauses}
    if with_costs:
        stats["lines"] = [
            {
                "file": span.source.name,
                "line": span.line,
                "variables": variables,
                "clauses": clauses,
                "literals": literals,
            }
            for span, variables, clauses, literals in done.costs
        ]
    if output == "-":
        return {"status": "written", "dimacs": done.text(), "stats": stats}
    done.write(output)
    return {"status": "written", "file": output, "stats": stats}


def _show_costs(done: Export) -> None:
    several = len({cost.span.source for cost in done.costs}) > 1
    rows = [["variables", "clauses", "literals", "line", ""]]
    for span, *figures in done.costs:
        text = printable(span.source.line(span.line).strip())
        place = f"{printable(span.source.name)}:{span.line}" if several else str(span.line)
        rows.append(
            [
                *(f"{figure:,}" for figure in figures),
                place,
                text[:LONGEST_QUOTE] + "…" * (len(text) > LONGEST_QUOTE),
            ]
        )
    totals = done.cnf.variables, done.cnf.clauses, len(done.cnf.literals) - done.cnf.clauses
    rows.append([*(f"{total:,}" for total in totals), "", "in all"])
    widths = [max(len(row[column]) for row in rows) for column in range(4)]
    for *cells, text in rows:
        print("  ".join([*map(str.rjust, cells, widths), text]).rstrip(), file=sys.stderr)
