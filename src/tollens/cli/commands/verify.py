"""`tollens verify`."""

from collections.abc import Sequence

import click

from tollens.base.errors import TollensError
from tollens.base.files import protect_inputs, replacing_packed
from tollens.cli.options import common, inputs, pictures, waves
from tollens.cli.report import report
from tollens.display.claims import claim_blocks
from tollens.display.text import show
from tollens.formats.circuits.netlist import Netlist
from tollens.formats.traces.signals import pick
from tollens.solving.results import Result
from tollens.solving.search import Search
from tollens.tasks import loading
from tollens.tasks.verify.machine import Machine, Plan, verify
from tollens.tasks.verify.methods.portfolio import METHODS
from tollens.tasks.verify.netlists import NetlistMachine
from tollens.tasks.verify.sanity import check_sanity


@inputs.command("verify")
@inputs.model_options
@waves.depth_option
@click.option("--method", type=click.Choice(list(METHODS)), default="auto", help="Use one method alone.")
@common.claim_option
@click.option("--deadlock", is_flag=True, help="Also claim that every reachable state has a successor.")
@click.option("--no-sanity", is_flag=True, help="After a proof, do not look for signs that it is hollow.")
@click.option("--invariant", is_flag=True, help="Print the inductive invariant behind each proof.")
@click.option("--shortest/--any-trace", default=None, help="Insist on a shortest trace, or take the first.")
@waves.show_option
@click.option("--map", "names", metavar="FILE", help="Name a circuit's pins, from Yosys's write_aiger -map.")
@waves.vcd_option
@waves.clock_option
@click.option("--witness", metavar="OUT", help="Write a circuit's verdicts in the AIGER witness format.")
@inputs.svg_option
@inputs.search_options
@click.option("--threads", type=click.IntRange(1), metavar="N", help="Run N methods side by side.")
@inputs.proof_options
def command(
    given: inputs.Given,
    depth: int | None,
    method: str,
    claims: tuple[str, ...],
    deadlock: bool,
    no_sanity: bool,
    invariant: bool,
    shortest: bool | None,
    columns: tuple[str, ...],
    names: str | None,
    vcd: str | None,
    clocks: tuple[str, ...],
    witness: str | None,
) -> int:
    """Check a state machine's invariants and properties, or find a way to a state.

    FILE is a model with 'invariant', 'reach' or 'property' claims, or a sequential circuit.

    \b
    Example:
      tollens verify examples/river.tol
    """
    outputs = [path for path in (vcd, witness, given.svg) if path is not None]
    if len(set(outputs)) < len(outputs) or (given.as_json and "-" in outputs):
        raise click.UsageError("--vcd, --witness, --svg and --json each need a place of their own")
    if witness is not None and claims:
        raise click.UsageError("--witness lists every claim, so it does not go with --claim")
    machines: list[Machine] = []  # none if time runs out first

    def load(search: Search) -> Machine:
        request = given.request()._replace(names=names)
        machines.append(_load(request, search, outputs, clocks, circuit_only=witness is not None))
        pictures.check_outputs(given, machines[0].problem, given.svg)
        pick([machines[0].layout], columns)
        return machines[0]

    plan = Plan(depth, method, invariant, shortest, deadlock, claims)
    with given.searching() as settings:
        result = verify(load, settings, plan, None if no_sanity else check_sanity)
    if not given.as_json and "-" not in outputs:
        show(claim_blocks(result, layout=machines[0].layout if machines else None))
    pictures.write_svg(result, given.svg)
    for machine in machines:
        _write_files(result, machine, vcd, witness)
    if "-" in outputs:
        result.certified.clear()
    return report(result, given)


def _load(
    request: loading.Request, search: Search, outputs: list[str], clocks: Sequence[str], circuit_only: bool
) -> Machine:
    protect_inputs(request.files, *outputs)
    content = loading.read(request)
    if isinstance(content, Netlist):
        if request.data or request.definitions or request.choices:
            raise TollensError(f"{content.name} is a circuit, which takes no --data, -D or --encode")
        machine = NetlistMachine(content)
        machine.layout.set_clocks(clocks)
        return machine
    if clocks:
        raise TollensError("--clock is for circuits", hint="a model takes one step at each tick")
    if circuit_only:
        raise TollensError("--witness is for circuits", hint="--vcd and --json give a model's traces")
    from tollens.tasks.verify.models import machine_of

    problem = loading.problem_of(loading.as_program(content, request), request)
    protect_inputs(problem.program.files, *outputs)
    return search.deeply(lambda: machine_of(problem))


def _write_files(result: Result, machine: Machine, vcd: str | None, witness: str | None) -> None:
    if witness is not None and isinstance(machine, NetlistMachine):
        with replacing_packed(witness) as file:
            file.write(machine.witness(result.claims).encode())
    if vcd is not None:
        from tollens.formats.traces.vcd import Scope

        scopes = {
            f"claim_{at}": Scope(machine.layout.signals(trace), len(trace), claim.loop, claim.actions)
            for at, claim in enumerate(result.claims, 1)
            if (trace := claim.trace)
        }
        waves.write_vcd(vcd, scopes, result)
