"""The puzzles of the gallery, as whole processes: each is shown unique, and the pentomino packings counted.

    python tests/benchmarks/gallery.py [--rounds 3]

Times are the median of the CPU seconds, beside the plain sudoku's, which is nearly all start-up. The exit
code is 1 if a puzzle takes a second or more, or the count three.
"""

import argparse
import json
import os
from statistics import median

from processes import ROOT, TOLLENS, run

PUZZLES = [
    "sudoku", "killer", "kakuro", "nurikabe", "hashi", "masyu", "star_battle", "fillomino", "numberlink",
    "akari", "crossword",
]  # fmt: skip
CASES = {name: (["solve", "--unique"], ("unique", True), 1) for name in PUZZLES}
CASES["pentominoes"] = ["count"], ("count", 8), 3


def cpu_seconds(name):
    command, (key, wanted), _ = CASES[name]
    before = os.times()
    done = run([*TOLLENS, *command, ROOT / f"examples/{name}.tol", "--json"])
    after = os.times()
    assert json.loads(done.output)[key] == wanted, name
    return after.children_user + after.children_system - before.children_user - before.children_system


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    rounds = [[cpu_seconds(name) for name in CASES] for _ in range(parser.parse_args().rounds)]
    times = dict(zip(CASES, map(median, zip(*rounds, strict=True)), strict=True))
    slow = [name for name, (*_, limit) in CASES.items() if times[name] >= limit]
    for name, seconds in times.items():
        verdict = "  too slow" * (name in slow)
        print(f"{name:12} {seconds:5.2f} s  {seconds / times['sudoku']:4.1f} of the sudoku{verdict}")
    raise SystemExit(bool(slow))
