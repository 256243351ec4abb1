"""`tollens check`: is this proof, or this model, right?"""

import click

from tollens.base.errors import printable
from tollens.base.limits import Limits
from tollens.check.verdict import Verdict
from tollens.cli.options.common import json_option, limit_option, relaxed_option
from tollens.cli.output import NO, YES, print_json, print_notices


@click.command("check")
@click.argument("cnf_path", metavar="CNF")
@click.argument("proof")
@click.option("--format", "form", type=click.Choice(["drat", "lrat"]), help="Do not go by the content.")
@relaxed_option
@json_option
@limit_option
def command(cnf_path: str, proof: str, form: str | None, relaxed: bool, as_json: bool, limits: Limits) -> int:
    """Check a DRAT or LRAT proof, or a solver's model.

    PROOF may be text or binary, and compressed. The exit code is 0 if it is accepted and 1 if it is rejected.

    \b
    Example:
      tollens check problem.cnf proof.drat
    """
    from tollens.cnf.dimacs import read_dimacs
    from tollens.tasks.decode import check_evidence

    if cnf_path == proof == "-":
        raise click.UsageError("only one file can be standard input")
    cnf, notices = read_dimacs(cnf_path, relaxed, limits)
    print_notices(notices)
    verdict = check_evidence(cnf, proof, limits, None if form is None else form == "lrat")
    if as_json:
        print_json(_fields(verdict), notices)
    else:
        print(printable(_sentence(verdict)))
    return YES if verdict.accepted else NO


def _sentence(verdict: Verdict) -> str:
    subject = "the model" if verdict.format == "model" else f"the {verdict.format} proof"
    if not verdict.accepted:
        return f"rejected {subject}: {verdict.reason}"
    if verdict.format == "model":
        return "verified: the model satisfies every clause"
    return f"verified: {subject} shows that there is no solution"


def _fields(verdict: Verdict) -> dict[str, object]:
    fields: dict[str, object] = {"accepted": verdict.accepted, "format": verdict.format}
    if not verdict.accepted:
        fault = {"message": verdict.reason, "step": verdict.step, "line": verdict.line}
        return {"status": "refuted", **fields, **fault}
    if verdict.format == "model":
        return {"status": "sat", **fields}
    stats = {"steps": verdict.steps, "checked": verdict.checked, "rat": verdict.rat}
    return {"status": "unsat", **fields, "stats": stats}
