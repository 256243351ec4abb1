"""A hundred `solve(assume=…)` calls on a sudoku, in fresh solves of it. The aim is fewer than ten.

python tests/benchmarks/what_if.py
"""

import time
from itertools import product
from pathlib import Path
from random import Random

import tollens

SUDOKU = Path(__file__).parents[2] / "examples" / "sudoku.tol"
CELLS = list(product(range(1, 10), repeat=2))


def seconds(*works):
    """The least CPU time of each, in seven runs that take turns."""

    def once(work):
        start = time.process_time()
        work()
        return time.process_time() - start

    return map(min, zip(*[[once(work) for work in works] for _ in range(7)], strict=True))


def main():
    random, grid = Random(1), tollens.load(SUDOKU).solve()["cell"]

    def right(number):
        return [f"cell[{r}, {c}] = {grid[r - 1][c - 1]}" for r, c in random.sample(CELLS, number)]

    def guesses(number):
        return [f"cell[{r}, {c}] = {random.randint(1, 9)}" for r, c in random.sample(CELLS, number)]

    empty = {"given": [[0] * 9] * 9}
    for name, data, make, number in [
        ("a right value", {}, right, 1),
        ("a guess", {}, guesses, 1),
        ("three guesses", {}, guesses, 3),
        ("three guesses, no clues", empty, guesses, 3),
        ("thirty clues assumed", empty, right, 30),
    ]:
        calls = [make(number) for _ in range(100)]

        def ask(calls=calls, data=data):
            model = tollens.load(SUDOKU, **data)
            return [model.solve(assume=each) for each in calls]

        asked, ten = seconds(ask, lambda data=data: [tollens.load(SUDOKU, **data).solve() for _ in range(10)])
        print(f"{name:25} {10 * asked / ten:5.1f} fresh solves of {100 * ten:.1f} ms, loading included")


if __name__ == "__main__":
    main()
