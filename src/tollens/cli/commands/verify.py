"""`tollens verify`."""

from typing import Any

import click

from tollens.base.errors import Notice, TollensError, printable
from tollens.base.files import protect_inputs, replacing_packed
from tollens.cli.options import inputs
from tollens.cli.output import UNKNOWN
from tollens.cli.report import CLAIM_CODES, exit_code, finish, plural, shortened, verdict
from tollens.display.traces import show_trace
from tollens.formats.circuits.netlist import Netlist
from tollens.solving.results import ClaimResult, Result
from tollens.solving.search import Search
from tollens.tasks import loading
from tollens.tasks.verify.machine import Machine, Plan, verify
from tollens.tasks.verify.netlists import NetlistMachine
from tollens.tasks.verify.portfolio import METHODS


@click.command("verify")
@inputs.model_options
@click.option("--depth", type=click.IntRange(0), metavar="K", help="Look for traces of at most K steps.")
@click.option("--method", type=click.Choice(list(METHODS)), default="auto", help="Use one method alone.")
@click.option("--invariant", is_flag=True, help="Print the inductive invariant behind each proof.")
@click.option("--shortest/--any-trace", default=None, help="Insist on a shortest trace, or take the first.")
@click.option("--vcd", metavar="OUT", help="Write the traces for a waveform viewer.")
@click.option("--witness", metavar="OUT", help="Write a circuit's verdicts in the AIGER witness format.")
@inputs.search_options
@inputs.proof_options
def command(
    depth: int | None,
    method: str,
    invariant: bool,
    shortest: bool | None,
    vcd: str | None,
    witness: str | None,
    **shared: Any,
) -> int:
    """Check a state machine's invariants, or find a way to a state.

    FILE is a model with 'invariant' or 'reach' claims, or a sequential circuit.

    \b
    Example:
      tollens verify examples/river.tol
    """
    given = inputs.Given(**shared)
    outputs = [path for path in (vcd, witness) if path is not None]
    if len(set(outputs)) < len(outputs) or (given.as_json and "-" in outputs):
        raise click.UsageError("--vcd, --witness and --json each need a place of their own")
    machines: list[Machine] = []  # none if time runs out first

    def load(search: Search) -> Machine:
        machines.append(_load(given.request(), search, outputs, circuit_only=witness is not None))
        return machines[0]

    with given.searching() as settings:
        result = verify(load, settings, Plan(depth, method, invariant, shortest))
    if not given.as_json and "-" not in outputs:
        for claim in result.claims:
            _show_claim(claim, machines[0])
        if not result.claims:
            print(verdict("unknown: the search was stopped", UNKNOWN))
    for machine in machines:
        _write_files(result, machine, vcd, witness)
    if "-" in outputs:
        result.certified.clear()
    finish(result, given)
    return exit_code(result)


def _load(request: loading.Request, search: Search, outputs: list[str], circuit_only: bool) -> Machine:
    protect_inputs(request.files, *outputs)
    content = loading.read(request)
    if isinstance(content, Netlist):
        if request.data or request.definitions or request.choices:
            raise TollensError(f"{content.name} is a circuit, which takes no --data, -D or --encode")
        return NetlistMachine(content)
    if circuit_only:
        raise TollensError("--witness is for circuits", hint="--vcd and --json give a model's traces")
    from tollens.tasks.verify.models import machine_of

    problem = loading.problem_of(loading.as_program(content, request), request)
    protect_inputs(problem.program.files, *outputs)
    return search.deeply(lambda: machine_of(problem))


def _show_claim(claim: ClaimResult, machine: Machine) -> None:
    quote = claim.label or " ".join(claim.text.split())
    detail = f" in {plural(len(claim.trace) - 1, 'step')}" if claim.trace else ""
    bound = "" if claim.depth is None else f" (no trace of up to {plural(claim.depth, 'step')})"
    print(f"{verdict(claim.status + detail, CLAIM_CODES[claim.status])}: {shortened(quote)}{bound}")
    if claim.trace:
        show_trace(claim.trace, machine.shapes)
    for clause in claim.invariant or ():
        print(f"  {printable(clause)}")


def _write_files(result: Result, machine: Machine, vcd: str | None, witness: str | None) -> None:
    if witness is not None and isinstance(machine, NetlistMachine):
        with replacing_packed(witness) as file:
            file.write(machine.witness(result.claims).encode())
    if vcd is not None:
        from tollens.formats.traces.vcd import as_vcd

        traces = {f"claim_{at}": claim.trace for at, claim in enumerate(result.claims, 1) if claim.trace}
        if not traces:
            result.warnings.append(Notice(f"there is no trace, so {vcd} was not written", severity="note"))
            return
        with replacing_packed(vcd) as file:
            file.write(as_vcd(traces, machine.shapes).encode(errors="backslashreplace"))
