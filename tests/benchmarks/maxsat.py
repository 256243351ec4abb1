"""Weighted MaxSAT beside PySAT's RC2, stratified and with adapt, exhaust and minz. CPU time, without reading.

python tests/benchmarks/maxsat.py [--seeds 1 2 3] [--limit SECONDS] [--certify] [FAMILY …]
"""

import argparse
import json
import multiprocessing
import signal
from itertools import combinations
from math import dist
from pathlib import Path
from random import Random
from statistics import geometric_mean
from tempfile import TemporaryDirectory
from time import process_time

from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF

from tollens.base.limits import Limits
from tollens.cnf.dimacs import read_dimacs
from tollens.solving.search import Search, Settings
from tollens.tasks.optimise.maxsat import MaxSat

GRAPHS = Path(__file__).resolve().parents[3] / "shared" / "data" / "colouring"


def clause(random, variables, size):
    return [random.choice([v, -v]) for v in random.sample(range(1, variables + 1), size)]


def graph(random, nodes, edges):
    return random.sample(list(combinations(range(1, nodes + 1), 2)), edges)


def at_most(count, literals):
    return [[-literal for literal in some] for some in combinations(literals, count + 1)]


def random_2sat(random):
    return [], [(random.randint(1, 10), clause(random, 80, 2)) for _ in range(300)]


def random_3sat(random):
    return [], [(random.randint(1, 100), clause(random, 55, 3)) for _ in range(320)]


def min_ones(random):
    hard = [clause(random, 90, 3) for _ in range(280)]
    return hard, [(random.randint(1, 1000), [-v]) for v in range(1, 91)]


def vertex_cover(random):
    return [*map(list, graph(random, 160, 480))], [(random.randint(1, 100), [-v]) for v in range(1, 161)]


def clique(random):
    apart = graph(random, 80, 1100)
    return [[-u, -v] for u, v in apart], [(random.randint(1, 20), [v]) for v in range(1, 81)]


def plain_clique(random):
    return [[-u, -v] for u, v in graph(random, 100, 1500)], [(1, [v]) for v in range(1, 101)]


def set_cover(random):
    hard = [random.sample(range(1, 301), random.randint(4, 10)) for _ in range(120)]
    return hard, [(random.randint(1, 100), [-v]) for v in range(1, 301)]


def domination(random):
    points = [(random.random(), random.random()) for _ in range(500)]
    hard = [[v for v, q in enumerate(points, 1) if dist(p, q) < 0.06] for p in points]
    return hard, [(random.randint(1, 10), [-v]) for v in range(1, 501)]


def max_cut(random):
    edges = [(random.randint(1, 10), u, v) for u, v in graph(random, 50, 130)]
    return [], [(weight, [sign * u, sign * v]) for weight, u, v in edges for sign in (1, -1)]


def auction(random):
    bids = [random.sample(range(60), random.randint(2, 5)) for _ in range(70)]
    hard = [[-i, -j] for (i, a), (j, b) in combinations(enumerate(bids, 1), 2) if set(a) & set(b)]
    return hard, [(random.randint(500, 1500) * len(bid), [i]) for i, bid in enumerate(bids, 1)]


def timetable(random):
    """Events take one slot each, some pairs must or should differ, and each likes a few slots."""
    events, slots = 40, 6
    at = {e: [(e - 1) * slots + s + 1 for s in range(slots)] for e in range(1, events + 1)}
    hard = [c for row in at.values() for c in [row, *at_most(1, row)]]
    soft = [(random.randint(1, 9), [v]) for row in at.values() for v in random.sample(row, 3)]
    for u, v in graph(random, events, 190):
        apart, weight = [[-a, -b] for a, b in zip(at[u], at[v], strict=True)], random.randint(-9, 9)
        hard += apart * (weight <= 0)
        soft += [(weight, c) for c in apart] * (weight > 0)
    return hard, soft


def packages(random):
    """Large and easy: requirements, conflicts, and ranks as weights of very different sizes."""
    size = 4000
    hard = [[-p, *random.sample(range(1, p), random.randint(1, 3))] for p in range(9, size) for _ in range(2)]
    hard += [[-p for p in random.sample(range(1, size), 2)] for _ in range(100)]
    soft = [(10**8, [p]) for p in random.sample(range(1, size), 12)]
    return hard, soft + [(random.choice([1, 10**4]), [-p]) for p in range(1, size)]


def colouring(name, colours):
    """Too few colours: leave out the lightest nodes."""

    def family(random):
        data = json.loads((GRAPHS / f"{name}.json").read_text())
        has = {n: [(n - 1) * colours + c + 1 for c in range(colours)] for n in range(1, data["nodes"] + 1)}
        hard = [[-a, -b] for u, v in data["edges"] for a, b in zip(has[u], has[v], strict=True)]
        return hard, [(random.randint(1, 10), row) for row in has.values()]

    family.__name__ = name
    return family


FAMILIES = [random_2sat, random_3sat, min_ones, vertex_cover, clique, plain_clique, set_cover, domination]
FAMILIES += [max_cut, auction, timetable, packages]
if GRAPHS.is_dir():
    FAMILIES += [colouring("queen5_5", 3), colouring("miles250", 4)]


def ours(path, certify=False):
    wcnf = read_dimacs(path, allow_wcnf=True).cnf
    started = process_time()
    maxsat = MaxSat(wcnf, Search(Settings(certify=certify)), Limits(), lambda: None)
    maxsat.run()
    return maxsat.best, process_time() - started


def rc2(path):
    wcnf = WCNF(from_file=str(path))
    started = process_time()
    kind = RC2Stratified if len(set(wcnf.wght)) > 1 else RC2  # as its own command line chooses
    with kind(wcnf, adapt=True, exhaust=True, minz=True) as solver:
        solver.compute()
        return solver.cost, process_time() - started


def timed(limit, solver, *arguments):
    """The cost and the time, in a process that is ended at the limit; then None and the limit."""

    def work():
        signal.setitimer(signal.ITIMER_PROF, limit)
        answers.put(solver(*arguments))

    context = multiprocessing.get_context("fork")
    answers, process = context.SimpleQueue(), context.Process(target=work)
    process.start()
    process.join()
    assert process.exitcode in (0, -signal.SIGPROF)
    return (None, limit) if answers.empty() else answers.get()


def write(path, hard, soft):
    path.write_text("".join(f"{w} {' '.join(map(str, c))} 0\n" for w, c in [("h", c) for c in hard] + soft))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    parser.add_argument("--limit", type=float, default=10)
    parser.add_argument("--certify", action="store_true")
    given, ratios = parser.parse_args(), []
    print(
        f"{'':18}{'optimum':>12}{'Tollens':>9}{'RC2':>9}{'ratio':>7}" + f"{'certified':>11}" * given.certify
    )
    with TemporaryDirectory() as folder:
        path = Path(folder, "instance.wcnf")
        for family in [f for f in FAMILIES if f.__name__ in (given.families or [f.__name__])]:
            for seed in given.seeds:
                write(path, *family(Random(seed)))
                (cost, time), (other, peer) = timed(given.limit, ours, path), timed(given.limit, rc2, path)
                assert cost == other or None in (cost, other), (family.__name__, seed, cost, other)
                ratios.append(time / peer)
                line = f"{family.__name__:15}{seed:3}{cost or other or '?':>12}{time:9.2f}{peer:9.2f}"
                checked = f"{timed(given.limit, ours, path, True)[1]:11.2f}" if given.certify else ""
                print(f"{line}{ratios[-1]:7.2f}{checked}", flush=True)
    faster = sum(ratio < 1 for ratio in ratios)
    print(f"geometric mean of the ratios: {geometric_mean(ratios):.2f}; faster on {faster} of {len(ratios)}")


if __name__ == "__main__":
    main()
