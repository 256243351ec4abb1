"""Easy CNFs of a million variables and five million clauses: `tollens sat` beside `cadical`, whole process.

python tests/benchmarks/scale.py [FOLDER]     # where the files are made, or kept from an earlier run
"""

import os
import subprocess
import sys
import tempfile
from itertools import combinations
from pathlib import Path
from random import Random

VARIABLES, CLAUSES = 10**6, 5 * 10**6
SATISFIABLE = 10


def scattered(random):
    """Random clauses of four and five literals: no locality at all."""
    for _ in range(CLAUSES):
        yield [random.randint(1, VARIABLES) * random.choice((-1, 1)) for _ in range(random.randint(4, 5))]


def colouring(random):
    """Five colours for a sparse graph with short edges: mostly binary clauses, and some conflicts."""
    nodes = VARIABLES // 5
    for node in range(nodes):
        colours = range(5 * node + 1, 5 * node + 6)
        yield list(colours)
        yield from ([-a, -b] for a, b in combinations(colours, 2))
        for step in random.sample(range(1, 200), 2 + (node % 5 > 0)):
            yield from ([-colour, -((colour - 1 + 5 * step) % VARIABLES + 1)] for colour in colours)


def circuit(random):
    """Gates on nearby signals, and clauses that one run of the circuit satisfies."""
    values = [None] + [random.random() < 0.5 for _ in range(VARIABLES)]
    for output in range(3, VARIABLES + 1):
        a, b = random.sample(range(max(1, output - 100), output), 2)
        if output % 10 == 0:
            continue
        if output % 2:
            values[output] = values[a] != values[b]
            yield from ([-output, a, b], [-output, -a, -b], [output, -a, b], [output, a, -b])
        else:
            values[output] = values[a] and not values[b]
            yield from ([-output, a], [-output, -b], [output, -a, b])
        for _ in range(2):
            others = [random.randint(max(1, output - 100), output) * random.choice((-1, 1)) for _ in range(6)]
            yield [output if values[output] else -output, *others]


def write(path, family):
    """Line by line: a child process would count this one's memory as its own."""
    with path.open("w") as file:
        file.write(" " * 40 + "\n")
        count = sum(bool(file.write(" ".join(map(str, clause)) + " 0\n")) for clause in family(Random(1)))
        file.seek(0)
        file.write(f"p cnf {VARIABLES} {count}\nc")


def measure(*command):
    """CPU seconds and peak megabytes."""
    _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
    assert os.waitstatus_to_exitcode(status) == SATISFIABLE, command
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main():
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(sys.argv[1] if len(sys.argv) > 1 else scratch)
        print(f"{'':10} {'tollens':>16} {'cadical':>16}  ratios")
        for family in (scattered, colouring, circuit):
            path = folder / f"{family.__name__}.cnf"
            if not path.exists():
                write(path, family)
            ours = measure(sys.executable, "-m", "tollens", "sat", path)
            theirs = measure("cadical", "-q", path)
            cells = (f"{seconds:6.1f} s {megabytes:4.0f} MB" for seconds, megabytes in (ours, theirs))
            print(f"{family.__name__:10}", *cells, f" {ours[0] / theirs[0]:.2f} {ours[1] / theirs[1]:.2f}")


if __name__ == "__main__":
    main()
