"""Our simplex beside HiGHS, in CPU time: the import, the first solve, and the same dives in both.

python tests/benchmarks/simplex.py
"""

import subprocess
import sys
from itertools import combinations
from math import dist, inf
from random import Random
from time import process_time

import highspy

from tollens.engine.reasoners.simplex.driver import Driver
from tollens.engine.reasoners.simplex.dual import Status

RESOLVES = 200


def ones(columns):
    return [(j, 1) for j in columns]


def assignment(costs, size, holes):
    rows = [(ones(range(i * holes, (i + 1) * holes)), 1, inf) for i in range(size)]
    return costs, rows + [(ones(range(j, size * holes, holes)), -inf, 1) for j in range(holes)]


def latin_square(size):
    axes = [(1, size, size**2), (size, size**2, 1), (size**2, 1, size)]
    cells = range(size)
    lines = [[i * a + j * b + k * c for k in cells] for a, b, c in axes for i in cells for j in cells]
    return [0] * size**3, [(ones(line), 1, 1) for line in lines]


def dominoes(size):
    cells = {(x, y): [] for x in range(size) for y in range(size)}
    pairs = [((x, y), other) for x, y in cells for other in [(x + 1, y), (x, y + 1)] if other in cells]
    for j, pair in enumerate(pairs):
        for cell in pair:
            cells[cell].append(j)
    return [0] * len(pairs), [(ones(columns), 1, 1) for columns in cells.values()]


def tour(random, size):
    towns = [(random.random(), random.random()) for _ in range(size)]
    edges = list(combinations(towns, 2))
    rows = [(ones(j for j, edge in enumerate(edges) if town in edge), 2, 2) for town in towns]
    for centre in towns[:20]:
        near = set(sorted(towns, key=lambda town: dist(town, centre))[: random.randint(3, 20)])
        rows.append((ones(j for j, (a, b) in enumerate(edges) if (a in near) != (b in near)), 2, inf))
    return [round(1000 * dist(*edge)) for edge in edges], rows


def programs(random):
    def numbers(count):
        return [random.randint(1, 100) for _ in range(count)]

    yield "pigeons 31/30", assignment([0] * 930, 31, 30)
    yield "latin square 12", latin_square(12)
    yield "dominoes 60", dominoes(60)
    yield "assignment 60", assignment(numbers(3600), 60, 60)
    yield "set cover", (numbers(2000), [(ones(random.sample(range(2000), 40)), 1, inf) for _ in range(300)])
    weights = [(list(enumerate(numbers(250))), -inf, 3000) for _ in range(30)]
    yield "knapsack 30x250", ([-profit for profit in numbers(250)], weights)
    yield "tour 74", tour(random, 74)


def run_ours(costs, rows, random):
    """Fixes a column a step, fractional if any is, and frees them all when deep or infeasible."""
    driver = Driver()
    for cost in costs:
        driver.add_column(0, 1, cost)
    for row in rows:
        driver.add_row(*row)
    steps, times, changes, fixed = [], [], [], []
    for _ in range(1 + RESOLVES):
        start = process_time()
        for change in changes:
            driver.set_bounds(*change)
        status = driver.solve()
        times.append(process_time() - start)
        assert status in (Status.OPTIMAL, Status.INFEASIBLE)
        steps.append((changes, driver.lp.objective if status == Status.OPTIMAL else None))
        if status == Status.INFEASIBLE or len(fixed) == 25:
            changes, fixed = [(j, 0, 1) for j in fixed], []
        else:
            values = driver.values()
            fractional = [j for j, x in enumerate(values) if 1e-6 < x < 1 - 1e-6]
            fixed.append(random.choice(fractional or range(len(values))))
            value = random.randint(0, 1) if fractional else 1 - round(values[fixed[-1]])
            changes = [(fixed[-1], value, value)]
    return steps, times, driver.lp


def run_highs(costs, rows, steps):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("threads", 1)
    for cost in costs:
        highs.addCol(cost, 0, 1, 0, [], [])
    for terms, low, high in rows:
        highs.addRow(low, high, len(terms), *zip(*terms, strict=True))
    times = []
    for changes, objective in steps:
        start = process_time()
        for change in changes:
            highs.changeColBounds(*change)
        highs.run()
        times.append(process_time() - start)
        assert (highs.getModelStatus() == highspy.HighsModelStatus.kOptimal) == (objective is not None)
        assert objective is None or abs(highs.getObjectiveValue() - objective) <= 1e-6 * (1 + abs(objective))
    return times


def import_time(module):
    code = f"import tollens, time; now = time.process_time; t = now(); import {module}; print(now() - t)"
    return float(subprocess.check_output([sys.executable, "-c", code]))


def main():
    ours, theirs = import_time("tollens.engine.reasoners.simplex.dual"), import_time("highspy")
    print(f"import: {1e3 * ours:.1f} ms, HiGHS {1e3 * theirs:.1f} ms")
    print(f"{'':16} first ms    HiGHS  again us    HiGHS   pivots  ns/tick")
    for name, (costs, rows) in programs(Random(1)):
        steps, ours, lp = run_ours(costs, rows, Random(2))
        theirs = run_highs(costs, rows, steps)
        again = [1e6 * sum(times[1:]) / RESOLVES for times in (ours, theirs)]
        figures = [1e3 * ours[0], 1e3 * theirs[0], *again, lp.iterations, 1e9 * sum(ours) / lp.ticks]
        print(f"{name:16}" + "".join(f"{figure:9.1f}" for figure in figures), flush=True)


if __name__ == "__main__":
    main()
