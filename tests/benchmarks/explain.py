"""Explaining, generating and hinting, against their targets: python tests/benchmarks/explain.py [RUNS]

Times are wall-clock medians. CPMpy is the peer, with its default solver and one constraint for each of ours.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import cpmpy
from cpmpy.tools.explain import mus

import tollens

ROOT = Path(__file__).resolve().parents[2]
SUDOKU, ZEBRA = str(ROOT / "examples/sudoku.tol"), str(ROOT / "examples/zebra.tol")
TOLLENS = [sys.executable, "-m", "tollens"]
RUNS = int(sys.argv[1]) if len(sys.argv) > 1 else 5
PUZZLES = 3


def median_seconds(work):
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def whole_process(*arguments):
    return median_seconds(lambda: subprocess.run([*TOLLENS, *arguments], check=True, capture_output=True))


def first_line(*arguments):
    def wait():
        with subprocess.Popen([*TOLLENS, *arguments], stdout=subprocess.PIPE) as process:
            assert process.stdout.readline().lstrip().startswith(b"1.")
            process.kill()

    return median_seconds(wait)


def with_a_wrong_clue(puzzle):
    """The first wrong value that clashes with no clue in its row, column or box."""
    given, truth = [row.copy() for row in puzzle.data["given"]], puzzle["cell"]
    for r, c in ((r, c) for r in range(9) for c in range(9) if not given[r][c]):
        box = [given[r // 3 * 3 + a][c // 3 * 3 + b] for a in range(3) for b in range(3)]
        if free := set(range(1, 10)) - {truth[r][c], *given[r], *[row[c] for row in given], *box}:
            given[r][c] = min(free)
            return given
    raise ValueError("every blank has one candidate")


def peer_conflict(given):
    cell = cpmpy.intvar(1, 9, shape=(9, 9))
    boxes = [cell[r : r + 3, c : c + 3] for r in (0, 3, 6) for c in (0, 3, 6)]
    rules = [cpmpy.AllDifferent(group) for group in (*cell, *cell.T, *boxes)]
    return mus(rules + [cell[r, c] == given[r][c] for r in range(9) for c in range(9) if given[r][c]])


def compare_conflicts(given):
    def ours():
        return tollens.load(SUDOKU, given=given).explain().conflict

    mine, start = median_seconds(ours), time.perf_counter()
    peer = peer_conflict(given)  # once is enough: it takes seconds
    theirs, sizes = time.perf_counter() - start, (len(ours()), len(peer))
    print(
        f"  tollens {mine:.3f} s ({sizes[0]}), cpmpy {theirs:.3f} s ({sizes[1]}): ratio {mine / theirs:.2f}"
    )
    start = time.perf_counter()
    smallest = tollens.load(SUDOKU, given=given).explain(smallest=True).conflict
    print(f"    the smallest: {time.perf_counter() - start:.3f} s ({len(smallest)})")


def main():
    model = tollens.load(SUDOKU)
    print(
        "one wrong clue, from model to conflict in one process (constraints in the conflict); target: below 1"
    )
    for seed in range(PUZZLES):
        compare_conflicts(with_a_wrong_clue(model.generate("given", "cell", seed=seed)))

    solving = whole_process("solve", SUDOKU)
    print(f"whole process; a plain solve takes {solving:.3f} s")
    for seed in range(PUZZLES):
        setting = whole_process("generate", SUDOKU, "--clues", "given=cell", "--seed", str(seed))
        print(f"  generate, seed {seed}: {setting:.3f} s, {setting / solving:.1f} solves; target: at most 10")

    puzzles = (model.generate("given", "cell", seed=seed).data for seed in range(1000))
    hard = next(
        data for data in puzzles if tollens.load(SUDOKU, **data).hint(steps=True).grade != "propagation"
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "hard.json")
        path.write_text(json.dumps(hard))
        for name, arguments in ("zebra", [ZEBRA]), ("a sudoku beyond singles", [SUDOKU, "--data", str(path)]):
            first, whole = (timed("hint", *arguments, "--steps") for timed in (first_line, whole_process))
            print(
                f"  {name}: first step {first:.3f} s, {first / solving:.1f} solves; all steps {whole:.3f} s"
            )


if __name__ == "__main__":
    main()
