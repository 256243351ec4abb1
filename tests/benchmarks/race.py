"""Races the engine against PySAT's solvers on a folder of CNFs.

    python tests/benchmarks/race.py ../shared/data/cnf/race tollens kissat404 cadical300 --runs 3

A runner is a PySAT name, `tollens`, or `tollens:option=value,...`, where `threads` is an option too. The
score is the geometric mean of the wall-clock seconds, shifted by 1; a time-out counts twice. Peers are timed
on search alone, Tollens on loading too. On a busy machine, --cpu counts CPU seconds for each thread.
Run n uses seed n and, with --shuffle, the nth renumbering and reordering; run 0 is the file as it is.
"""

import argparse
import math
import random
import signal
import time
from array import array
from concurrent.futures import ThreadPoolExecutor
from itertools import compress
from multiprocessing import get_context
from pathlib import Path

from tollens.cnf.dimacs import read_dimacs
from tollens.cnf.formula import Cnf
from tollens.engine.engine import Engine
from tollens.engine.parallel.portfolio import Portfolio
from tollens.solving.reasoning.side import PlainFormula, SideSearch

TICKS_A_SECOND = 10**8  # roughly; it puts the shift and the limit on the scale of ticks


class OutOfTicks(Exception):
    pass


def shuffled(clauses, variables, run):
    generator = random.Random(run)
    names = [0, *generator.sample(range(1, variables + 1), variables)]
    clauses = [[names[lit] if lit > 0 else -names[-lit] for lit in clause] for clause in clauses]
    generator.shuffle(clauses)
    return clauses


def clock(arguments):
    return time.process_time() if arguments.cpu else time.perf_counter()


def set_alarm(arguments, threads=1):
    """It kills the process."""
    if arguments.cpu:
        signal.setitimer(signal.ITIMER_PROF, threads * arguments.limit + 1)
    elif not arguments.ticks:
        signal.setitimer(signal.ITIMER_REAL, arguments.limit + 1)


def run_tollens(runner, clauses, variables, run, arguments):
    def watch_ticks(statistics):
        if statistics["ticks"] > arguments.limit * TICKS_A_SECOND:
            raise OutOfTicks

    settings = (setting.split("=") for setting in runner.partition(":")[2].split(",") if setting)
    flat = array("i", [lit for clause in clauses for lit in (*clause, 0)])
    options = {name: int(value) for name, value in settings}
    threads = options.pop("threads", 1)
    set_alarm(arguments, threads)
    start = clock(arguments)
    engine = Engine(run, options) if threads == 1 else Portfolio(threads, run, options)
    engine.add_clauses(flat)
    side = SideSearch(PlainFormula(Cnf(flat, variables, len(clauses))), engine, options)
    try:
        answer = side.search(
            lambda: engine.solve(progress=watch_ticks if arguments.ticks else None),
            (),
            lambda solver, assumptions, conflicts: solver.solve(assumptions, conflicts=conflicts),
        )
    except OutOfTicks:
        return None, math.inf
    seconds = (clock(arguments) - start) / (threads if arguments.cpu else 1)
    if answer:
        model = engine.model(variables)
        assert all(any(model[abs(lit)] == (lit > 0) for lit in clause) for clause in clauses), "wrong model"
    return answer, engine.statistics()["ticks"] / TICKS_A_SECOND if arguments.ticks else seconds


def run_peer(runner, clauses, arguments):
    from pysat.solvers import Solver

    solver = Solver(name=runner, bootstrap_with=clauses)
    set_alarm(arguments)
    start = clock(arguments)
    return solver.solve(), clock(arguments) - start


def child(pipe, runner, path, run, arguments):
    cnf = read_dimacs(str(path)).cnf
    clauses = shuffled(cnf, cnf.variables, run) if run and arguments.shuffle else list(cnf)
    if runner.startswith("tollens"):
        pipe.send(run_tollens(runner, clauses, cnf.variables, run, arguments))
    else:
        pipe.send(run_peer(runner, clauses, arguments))


def measure(runner, path, run, arguments):
    """The answer and its cost, from a process of its own."""
    context = get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=child, args=(sender, runner, path, run, arguments))
    process.start()
    process.join()
    if process.exitcode not in (0, -signal.SIGALRM, -signal.SIGPROF):
        raise SystemExit(f"{runner} failed on {path}, run {run}")
    answer, cost = receiver.recv() if receiver.poll() else (None, math.inf)
    return (answer, cost) if cost <= arguments.limit else (None, 2 * arguments.limit)


def score(costs):
    return math.exp(sum(math.log(cost + 1) for cost in costs) / len(costs)) - 1


def summarise(title, results):
    scores = {runner: score([cost for _, cost in heats]) for runner, heats in results.items()}
    yardstick = scores.get("kissat404", next(iter(scores.values())))
    print(title)
    for runner, heats in results.items():
        solved = f"{sum(answer is not None for answer, _ in heats)} of {len(heats)} solved"
        print(f"  {runner}: {solved}, score {scores[runner]:.2f}, ratio {scores[runner] / yardstick:.2f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("runners", nargs="*", default=["tollens", "kissat404"])
    parser.add_argument("--runs", type=int, default=1)
    parser.add_argument("--first", type=int, default=0, help="the number of the first run")
    parser.add_argument("--shuffle", action="store_true")
    parser.add_argument("--limit", type=float, default=40, help="in seconds")
    parser.add_argument("--jobs", type=int, default=1)
    cost = parser.add_mutually_exclusive_group()
    cost.add_argument("--cpu", action="store_true", help="count CPU seconds, divided by the threads")
    cost.add_argument("--ticks", action="store_true", help="count 10^8 ticks as a second: repeats exactly")
    arguments = parser.parse_args()
    runners = arguments.runners
    if arguments.ticks and not all(runner.startswith("tollens") for runner in runners):
        parser.error("only Tollens counts ticks")

    paths = sorted(arguments.folder.glob("*.cnf*"))
    heats = [(path, arguments.first + run) for run in range(arguments.runs) for path in paths]
    results = {runner: [] for runner in runners}
    print(f"{'':44}", *runners)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        started = [[pool.submit(measure, runner, *heat, arguments) for runner in runners] for heat in heats]
        for (path, run), futures in zip(heats, started, strict=True):
            row = [future.result() for future in futures]
            print(f"{path.name[:40]:40} {run:3}", *(f"{cost:9.2f}" for _, cost in row), flush=True)
            assert not {True, False} <= {answer for answer, _ in row}, "the runners disagree"
            for runner, result in zip(runners, row, strict=True):
                results[runner].append(result)

    summarise("all", results)
    refuted = [False in {answer for answer, _ in row} for row in zip(*results.values(), strict=True)]
    if any(refuted) and not all(refuted):
        summarise("unsatisfiable", {runner: list(compress(results[runner], refuted)) for runner in runners})


if __name__ == "__main__":
    main()
