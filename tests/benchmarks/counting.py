"""Counting beside Ganak, in CPU seconds of whole processes: on models, and on plain CNFs.

    python tests/benchmarks/counting.py [--limit SECONDS] [--times FILE] [NAME ...]

Ganak gets a model as the CNF that `tollens compile` writes. `--times` keeps its results from run to run.
"""

import argparse
import json
import random
import re
import resource
import sys
import tempfile
import tomllib
from itertools import combinations
from pathlib import Path
from statistics import geometric_mean

from processes import SHARED, TOLLENS, run

import tollens
from tollens.cnf.dimacs import read_dimacs

GANAK = """
import sys, pyganak
lines = [line.split() for line in open(sys.argv[1])]
counter = pyganak.Counter()
counter.new_vars(next(int(words[2]) for words in lines if words[0] == "p"))
counter.add_clauses([list(map(int, words[:-1])) for words in lines if words[0] not in "cp"])
if shown := [int(word) for words in lines if words[:3] == ["c", "p", "show"] for word in words[3:-1]]:
    counter.set_sampling_set(shown)
print(counter.count())
"""
PUBLIC = (
    "ais10 bmc-ibm-1 bw_large.a flat200-1 flat200-3 hanoi4 jnh201 logistics.a logistics.c par16-2 ssa7552-038"
)
CIRCUITS = {"c432": 7, "c499": 32, "c880": 26, "c1355": 32, "c1908": 25, "c2670": 20}  # and outputs to fix
COLOURINGS = {"myciel3": 6, "myciel4": 5, "queen5_5": 6}


def preimages(path, outputs):
    """A circuit by Tseitin's method, with its first outputs as they are for one random input."""
    text, clauses, numbers, coin = path.read_text(), [], {}, random.Random(0)
    values = {}

    def new(name, value):
        numbers[name] = len(numbers) + 1
        values[numbers[name]], values[-numbers[name]] = value, not value
        return numbers[name]

    for name in re.findall(r"INPUT\((\w+)\)", text):
        new(name, coin.random() < 0.5)
    for name, kind, operands in re.findall(r"(\w+) = (\w+)\((.*)\)", text):
        ins = [numbers[operand.strip()] for operand in operands.split(",")]
        if kind == "XOR":
            a, b = ins
            out = new(name, values[a] != values[b])
            clauses += [-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]
            continue
        ins = [-each for each in ins] if kind in ("OR", "NOR") else ins
        sign = -1 if kind in ("NAND", "OR", "NOT") else 1
        out = sign * new(name, all(values[each] for each in ins) == (sign > 0))
        clauses += [[-out, each] for each in ins] + [[out, *[-each for each in ins]]]
    fixed = [numbers[name] for name in re.findall(r"OUTPUT\((\w+)\)", text)[:outputs]]
    return clauses + [[each if values[each] else -each] for each in fixed]


def colourings(path, colours):
    edges = json.loads(path.read_text())["edges"]
    of = {v: range(v * colours - colours + 1, v * colours + 1) for v in range(1, max(map(max, edges)) + 1)}
    clauses = [list(own) for own in of.values()] + [
        [-a, -b] for own in of.values() for a, b in combinations(own, 2)
    ]
    return clauses + [[-a, -b] for u, v in edges for a, b in zip(of[u], of[v], strict=True)]


def written(path, clauses):
    variables = max(abs(literal) for clause in clauses for literal in clause)
    lines = [f"p cnf {variables} {len(clauses)}", *[" ".join(map(str, [*clause, 0])) for clause in clauses]]
    path.write_text("\n".join(lines) + "\n")
    return path


def instances(folder, wanted):
    """The kind, the name, our file and Ganak's."""
    data = SHARED / "data"
    for name, case in tomllib.loads((SHARED / "cases/extended/counting.toml").read_text()).items():
        if wanted(name):
            (folder / f"{name}.tol").write_text(case["model"])
            tollens.parse(case["model"]).to_cnf().write(folder / f"{name}.cnf")
            yield "models", name, folder / f"{name}.tol", folder / f"{name}.cnf"
    for name in filter(wanted, [*PUBLIC.split(), *CIRCUITS, *COLOURINGS]):
        if name in CIRCUITS:
            clauses = preimages(data / f"circuits/iscas85/{name}.bench", CIRCUITS[name])
        elif name in COLOURINGS:
            clauses = colourings(data / f"colouring/{name}.json", COLOURINGS[name])
        else:
            clauses = list(read_dimacs(next((data / "cnf/quick").glob(f"{name}.cnf*"))).cnf)
        path = written(folder / f"{name}.cnf", clauses)
        yield "CNFs", name, path, path


def timed(command, limit):
    """The count, the CPU seconds and the megabytes. A run is ended after `limit` seconds of CPU."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = run(["sh", "-c", f'ulimit -t {limit}; exec "$@"', "sh", *command], 10 * limit)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return (
        (done.output.split()[-1], seconds, done.megabytes) if done.finished else (None, limit, done.megabytes)
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--limit", type=int, default=10)
    parser.add_argument("--times", type=Path)
    options = parser.parse_args()
    known = json.loads(options.times.read_text()) if options.times and options.times.exists() else {}
    ratios = {}
    with tempfile.TemporaryDirectory() as folder:
        for kind, name, ours, theirs in instances(
            Path(folder), lambda name: name in (options.names or [name])
        ):
            if name not in known:
                known[name] = timed([sys.executable, "-c", GANAK, theirs], options.limit)
                if options.times:
                    options.times.write_text(json.dumps(known))
            count, seconds, megabytes = timed([*TOLLENS, "count", ours], options.limit)
            peer_count, peer_seconds, _ = known[name]
            if count and peer_count and count != peer_count:
                raise SystemExit(f"{name}: {count} against Ganak's {peer_count}")
            if count or peer_count:
                ratios.setdefault(kind, []).append(seconds / peer_seconds)
            times = [
                f"{t:6.2f} s" if c else "       -" for c, t in ((count, seconds), (peer_count, peer_seconds))
            ]
            print(f"{name:22}{times[0]} {megabytes:5.0f} MB   Ganak {times[1]}", flush=True)
    for kind, each in ratios.items():
        print(f"{kind}: {geometric_mean(each):.2f} of Ganak's time, and {max(each):.2f} at worst")


if __name__ == "__main__":
    main()
