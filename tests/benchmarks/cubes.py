"""W(2,5) = 178 by cube-and-conquer: one worker, two workers and Kissat, and an estimate for many workers.

python tests/benchmarks/cubes.py [--cap SECONDS] [--rounds N]
"""

import argparse
import heapq
import json
import math
import statistics
import sys
import tempfile
from pathlib import Path

from processes import ROOT, TOLLENS, run

from tollens.solving.cubes.conquest import TURN_A_CUBE

MODEL = [ROOT / "examples/waerden.tol", "-Dk=5"]
KISSAT = """
import sys
from pysat.formula import CNF
from pysat.solvers import Solver
print(Solver(name="kissat404", bootstrap_with=CNF(sys.argv[1]).clauses).solve())
"""


def conquer(n, workers, expected):
    """The time of the whole command, and that of each cube."""
    with tempfile.TemporaryDirectory() as folder:
        journal = Path(folder, "journal")
        options = ["--cluster", f"local:{workers}", "--journal", journal, "--json"]
        done = run([*TOLLENS, "solve", *MODEL, f"-Dn={n}", *options])
        if not done.finished or json.loads(done.output)["status"] != expected:
            raise SystemExit(f"n={n} should be {expected}: {done.output}")
        return done.seconds, [json.loads(line[9:])[3] for line in journal.read_text().splitlines()[1:]]


def estimate(cubes, workers, start_up):
    """Start up, double the open cubes once a short turn until all have work, then deal them out in order."""
    busy_until = [0.0] * workers
    for seconds in cubes:
        heapq.heapreplace(busy_until, busy_until[0] + seconds)
    return start_up + TURN_A_CUBE * math.log2(workers) + max(busy_until)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cap", type=float, default=600, help="seconds for Kissat")
    parser.add_argument("--rounds", type=int, default=1, help="of the refutation; the median counts")
    given = parser.parse_args()
    sys.stdout.reconfigure(line_buffering=True)

    start_up = conquer(5, 2, "sat")[0]
    print(f"start-up, local:2      {start_up:7.1f} s")
    print(f"n=177 sat, local:2     {conquer(177, 2, 'sat')[0]:7.1f} s")
    runs = {1: [], 2: []}
    for _ in range(given.rounds):
        for workers, earlier in runs.items():
            seconds, cubes = conquer(178, workers, "unsat")
            earlier.append(seconds)
            print(
                f"n=178 unsat, local:{workers}   {seconds:7.1f} s   {len(cubes):,} cubes,",
                f"{sum(cubes):.1f} s, median {statistics.median(cubes):.3f} s, longest {max(cubes):.3f} s",
            )
    one, two = map(statistics.median, runs.values())
    print(f"two workers are {one / two:.2f} times as fast as one")
    print(f"  and {(one - start_up) / (two - start_up):.2f} times, less the start-up")
    for workers in 100, 1000:
        print(f"estimate for {workers:,} workers: {estimate(cubes, workers, start_up):.1f} s")

    with tempfile.TemporaryDirectory() as folder:
        cnf = Path(folder, "waerden.cnf")
        run([*TOLLENS, "compile", *MODEL, "-Dn=178", "-o", cnf, "--json"])
        kissat = run([sys.executable, "-c", KISSAT, cnf], given.cap)
    if kissat.finished and kissat.output.strip() != "False":
        raise SystemExit(f"Kissat says {kissat.output}")
    more = "" if kissat.finished else "over "
    print(f"n=178, Kissat: {more}{kissat.seconds:.1f} s, {more}{kissat.seconds / two:.1f} times local:2")


if __name__ == "__main__":
    main()
