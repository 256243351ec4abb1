"""`tollens decode`: another solver's answer, in the words of the model."""

import click

from tollens.base.limits import Limits
from tollens.cli.options.common import json_option, limit_option, relaxed_option
from tollens.cli.output import EXIT_CODES, print_json, print_notices
from tollens.display.blocks import Values
from tollens.display.reasons import broken_blocks
from tollens.display.text import show
from tollens.solving.results import ANSWERS

WITHOUT_SOLUTION = {
    "unsat": "no solution, says the solver ('tollens check' checks a proof of that)",
    "unknown": "unknown: the solver gave no answer",
}


@click.command("decode")
@click.argument("cnf_path", metavar="CNF")
@click.argument("output")
@relaxed_option
@json_option
@limit_option
def command(cnf_path: str, output: str, relaxed: bool, as_json: bool, limits: Limits) -> int:
    """Show another solver's output as named values.

    CNF is a file that 'tollens compile' wrote. The values are checked against its clauses first.

    \b
    Example:
      cadical queens.cnf | tollens decode queens.cnf -
    """
    from tollens.cnf.dimacs import read_dimacs
    from tollens.tasks.decode import decode

    if cnf_path == output == "-":
        raise click.UsageError("only one file can be standard input")
    cnf, notices = read_dimacs(cnf_path, relaxed, limits, need_names=True, allow_wcnf=True)
    status, solution, more, broken = decode(cnf, output, limits)
    notices = notices + more
    print_notices(notices)
    if as_json:
        fields = {"status": status, "solutions": None if solution is None else [solution]}
        wishes = None if broken is None else [wish._asdict() for wish in broken]
        print_json({**fields, "broken": wishes}, notices)
    elif solution is None:
        print(WITHOUT_SOLUTION[status])
    else:
        show([Values(solution), *([] if broken is None else broken_blocks(broken, None))])
    return EXIT_CODES[ANSWERS[status]]
