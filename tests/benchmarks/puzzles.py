"""The shared job shops, colourings, nonograms and sudokus beside CPMpy, as whole processes.

    python tests/benchmarks/puzzles.py [--limit 60] [--jobs 1] [KIND ...]

A run that passes the limit counts as the limit. The summary is the geometric mean of the ratios.
"""

import argparse
import json
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import geometric_mean

from processes import SHARED, TOLLENS, run

KINDS = ["jobshop", "colouring", "nonogram", "sudoku"]
PEERS = ["ortools", "pysat"]


def race(kind, data, limit):
    commands = [[*TOLLENS, "solve", SHARED / f"cases/models/{kind}.tol", "--data", data, "--json"]]
    commands += [
        [sys.executable, Path(__file__).with_name("in_cpmpy.py"), kind, data, peer] for peer in PEERS
    ]
    runs = [run(command, limit) for command in commands]
    assert len({json.loads(done.output).get("objective") for done in runs if done.finished}) <= 1, data
    print(
        f"{data.stem:16}",
        *(f"{done.seconds:7.2f}{' ' if done.finished else '+'}" for done in runs),
        flush=True,
    )
    return [done.seconds for done in runs]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", default=KINDS)
    parser.add_argument("--limit", type=float, default=60)
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()
    cases = [
        (kind, data) for kind in arguments.kinds for data in sorted((SHARED / "data" / kind).glob("*.json"))
    ]
    print(" " * 16, *(f"{name:>8}" for name in ["tollens", *PEERS]))
    with ThreadPoolExecutor(arguments.jobs) as pool:
        times = list(pool.map(lambda case: race(*case, arguments.limit), cases))
    for column, peer in enumerate(PEERS, 1):
        print(f"{geometric_mean(row[0] / row[column] for row in times):.2f} of CPMpy with {peer}")
