"""`tollens sat`: the interface of the SAT competition, and for WCNF that of the MaxSAT Evaluation."""

import sys
import time
from collections.abc import Mapping

import click

from tollens.base.errors import TollensError
from tollens.base.files import extension, same_file
from tollens.cli.options import common, inputs
from tollens.cli.output import print_notices
from tollens.cli.progress import live_progress
from tollens.cnf.formula import Wcnf
from tollens.solving.parallel import check_parallel, clustered
from tollens.solving.search import Search, Settings

ANSWERS = {True: ("SATISFIABLE", 10), False: ("UNSATISFIABLE", 20), None: ("UNKNOWN", 0)}
OPTIMUM = "OPTIMUM FOUND", 30
CHUNK = 2**16  # values turned into text at a time


@inputs.command("sat")
@click.argument("cnf_path", metavar="CNF")
@click.argument("proof", required=False)
@click.option("--lrat", is_flag=True, help="Write the proof as LRAT, not DRAT.")
@click.option("--binary", is_flag=True, help="Write the proof in binary.")
@click.option("--wcnf", is_flag=True, help="Read WCNF, whatever the file's name and first lines.")
@click.option("--certify", is_flag=True, help="Check unsatisfiable, or an optimum, with the proof checker.")
@common.threads_option
@inputs.cluster_options
@common.relaxed_option
@inputs.search_options
@common.limit_option
@inputs.algorithm_options()
def command(given: inputs.Given, cnf_path: str, lrat: bool, binary: bool, wcnf: bool) -> int:
    """Solve a DIMACS CNF or WCNF file, as a competition solver does.

    If there is no solution, PROOF is written as a proof of that. The exit code is 10 for satisfiable, 20 for
    unsatisfiable, 30 for an optimum, 0 for unknown and 1 for an error.

    \b
    Example:
      tollens sat problem.cnf.xz proof.lrat --lrat
    """
    from tollens.cnf.dimacs import OutOfMemory, read_dimacs
    from tollens.tasks.sat import solve_cnf

    started, proof = time.monotonic(), given.proof
    if proof is None and (lrat or binary):
        raise click.UsageError("--lrat and --binary need a PROOF file to write")
    if proof and (same_file(cnf_path, proof) or extension(proof) in (".cnf", ".dimacs", ".wcnf", ".tol")):
        raise TollensError(
            f"{proof} is no place for a proof", hint="'sat' solves one file, and writes the second"
        )
    settings = given.settings()._replace(proof_folder=None)  # PROOF is a file
    check_parallel(settings.threads, settings.cluster, settings.journal, proof is not None)
    if proof is not None and settings.threads > 1:
        raise TollensError("several threads cannot write one proof", hint="--certify checks their answer")
    try:
        cnf, notices = read_dimacs(cnf_path, given.relaxed, given.limits, allow_wcnf=True, is_wcnf=wcnf)
        print_notices(notices)
        with live_progress() as progress:
            left = given.timeout and max(0.0, started + given.timeout - time.monotonic())
            settings = settings._replace(timeout=left, progress=progress, absorb_interrupt=True)
            if isinstance(cnf, Wcnf):
                return _optimise(cnf, settings, given, started)
            outcome = solve_cnf(cnf, settings, proof, ("lrat" if lrat else "drat") + "-binary" * binary)
    except (MemoryError, OutOfMemory) as error:
        error.__traceback__ = None  # lets go of what filled the memory
        print(error if isinstance(error, OutOfMemory) else TollensError("out of memory"), file=sys.stderr)
        answer, code = ANSWERS[None]
        print("s", answer)
        return code
    _print_comments(outcome.certified, outcome.statistics if given.stats else None, started)
    answer, code = ANSWERS[outcome.satisfiable]
    print("s", answer)
    if outcome.satisfiable:
        _print_model(outcome.model, outcome.far, cnf.variables - len(cnf.helpers))
    return code


def _optimise(wcnf: Wcnf, settings: Settings, given: inputs.Given, started: float) -> int:
    from tollens.tasks.optimise.maxsat import MaxSat

    if given.proof is not None:
        raise TollensError("no PROOF is written for WCNF", hint="--certify checks the optimum")
    if given.algorithm:
        raise TollensError("the textbook algorithms do not optimise", hint="leave out --algorithm")
    search = Search(settings)
    maxsat = MaxSat(wcnf, search, given.limits, lambda: print(f"o {maxsat.best}", flush=True))
    try:
        with clustered(search), search.running():
            maxsat.run()
    except MemoryError:
        print(TollensError("out of memory"), file=sys.stderr)
    result = search.result
    _print_comments(result.certified, result.stats if given.stats else None, started)
    if maxsat.incumbent is None:
        answer, code = ANSWERS[False if result.status == "unsat" else None]
        print("s", answer)
        return code
    if result.status != "optimal":
        print("c stopped before the optimum was certified" if settings.certify else f"c bound {maxsat.low}")
    answer, code = OPTIMUM if result.status == "optimal" else ANSWERS[True]
    print("s", answer)
    print("v", bytes(maxsat.incumbent[1][1:]).translate(bytes.maketrans(b"\0\1", b"01")).decode())
    return code


def _print_comments(certified: list[str], statistics: Mapping[str, float] | None, started: float) -> None:
    for statement in certified:
        print("c certified:", statement)
    if statistics is not None:
        for name, value in {**statistics, "seconds": f"{time.monotonic() - started:.2f}"}.items():
            print(f"c {name:<24}{value:>14}")


def _print_model(model: bytes, far: list[int], variables: int) -> None:
    from tollens.cnf.spelling import value_lines

    if left_out := variables - len(model[1:]) - len(far):
        print(f"c {left_out} variables that are in no clause are left out")
    for first in range(1, len(model), CHUNK):
        sys.stdout.write(value_lines(model[first : first + CHUNK], first).decode())
    for literal in *far, 0:
        print("v", literal)
