"""`tollens sat`: the interface of the SAT competition."""

import sys
import time
from typing import TYPE_CHECKING

import click

from tollens.base.errors import TollensError
from tollens.base.files import extension, same_file
from tollens.base.limits import Limits
from tollens.cli.options.algorithm import algorithm_options
from tollens.cli.options.common import (
    cluster_option,
    engine_option,
    journal_option,
    limit_option,
    relaxed_option,
    seed_option,
    stats_option,
    threads_option,
    timeout_option,
)
from tollens.cli.output import print_notices
from tollens.cli.progress import live_progress
from tollens.solving.parallel import check_parallel
from tollens.solving.search import Settings

if TYPE_CHECKING:
    from tollens.textbook.algorithms import Method

ANSWERS = {True: ("SATISFIABLE", 10), False: ("UNSATISFIABLE", 20), None: ("UNKNOWN", 0)}
STRETCH = 2**16  # values turned into text at a time


@click.command("sat")
@click.argument("cnf_path", metavar="CNF")
@click.argument("proof", required=False)
@click.option("--lrat", is_flag=True, help="Write the proof as LRAT, not DRAT.")
@click.option("--binary", is_flag=True, help="Write the proof in binary.")
@click.option("--certify", is_flag=True, help="Check an answer of unsatisfiable with the proof checker.")
@threads_option
@cluster_option
@journal_option
@relaxed_option
@timeout_option
@seed_option
@stats_option
@engine_option
@limit_option
@algorithm_options()
def command(
    cnf_path: str,
    proof: str | None,
    lrat: bool,
    binary: bool,
    certify: bool,
    threads: int | None,
    cluster: str | None,
    journal: str | None,
    relaxed: bool,
    timeout: float | None,
    seed: int,
    stats: bool,
    options: dict[str, int],
    limits: Limits,
    algorithm: "Method | None" = None,
) -> int:
    """Solve a DIMACS file, as a competition solver does.

    If there is no solution, PROOF is written as a proof of that. The exit code is 10 for satisfiable, 20 for
    unsatisfiable, 0 for unknown and 1 for an error.

    \b
    Example:
      tollens sat problem.cnf.xz proof.lrat --lrat
    """
    from tollens.cnf.dimacs import OutOfMemory, read_dimacs
    from tollens.tasks.sat import solve_cnf

    started = time.monotonic()
    if proof is None and (lrat or binary):
        raise click.UsageError("--lrat and --binary need a PROOF file to write")
    if proof and (same_file(cnf_path, proof) or extension(proof) in (".cnf", ".dimacs", ".wcnf", ".tol")):
        raise TollensError(
            f"{proof} is no place for a proof", hint="'sat' solves one file, and writes the second"
        )
    check_parallel(threads or 1, cluster, journal, proof is not None)
    if proof is not None and (threads or 1) > 1:
        raise TollensError("several threads cannot write one proof", hint="--certify checks their answer")
    try:
        cnf, notices = read_dimacs(cnf_path, relaxed, limits)
        print_notices(notices)
        with live_progress() as progress:
            settings = Settings(
                timeout and max(0.0, started + timeout - time.monotonic()),
                seed,
                options,
                certify,
                progress=progress,
                absorb_interrupt=True,
                algorithm=algorithm,
                threads=threads or 1,
                cluster=cluster,
                journal=journal,
            )
            outcome = solve_cnf(cnf, settings, proof, ("lrat" if lrat else "drat") + "-binary" * binary)
    except (MemoryError, OutOfMemory) as error:
        error.__traceback__ = None  # lets go of what filled the memory
        print(error if isinstance(error, OutOfMemory) else TollensError("out of memory"), file=sys.stderr)
        answer, code = ANSWERS[None]
        print("s", answer)
        return code
    for statement in outcome.certified:
        print("c certified:", statement)
    if stats:
        for name, value in {**outcome.statistics, "seconds": f"{time.monotonic() - started:.2f}"}.items():
            print(f"c {name:<24}{value:>14}")
    answer, code = ANSWERS[outcome.satisfiable]
    print("s", answer)
    if outcome.satisfiable:
        _print_model(outcome.model, outcome.far, cnf.variables)
    return code


def _print_model(model: bytes, far: list[int], variables: int) -> None:
    from tollens.cnf.spelling import value_lines

    if left_out := variables - len(model[1:]) - len(far):
        print(f"c {left_out} variables that are in no clause are left out")
    for first in range(1, len(model), STRETCH):
        sys.stdout.write(value_lines(model[first : first + STRETCH], first).decode())
    for literal in *far, 0:
        print("v", literal)
