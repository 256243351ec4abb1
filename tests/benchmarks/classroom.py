"""The textbook algorithms on SATLIB's classroom files and on others like them, in whole-process CPU time.

python tests/benchmarks/classroom.py [--generated N] FOLDER

Each complete algorithm but resolution must solve the files of 20 variables. dpll with Jeroslow-Wang and
lookahead must solve each of 150 within the limit. The exit code is 1 if one does not, or answers wrongly.
"""

import argparse
import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

LIMIT = 30
SMALL = ["brute-force", "backtrack", "ak", "dpll", "lookahead", "textbook-cdcl"]
LARGE = ["dpll --branch jeroslow-wang", "lookahead"]
ANSWERS = {10: "sat", 20: "unsat"}


def children_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def sat(path, *flags):
    """The answer, the decisions and the CPU seconds."""
    command = [sys.executable, "-m", "tollens", "sat", path, "--stats", "--timeout", str(LIMIT), *flags]
    before = children_seconds()
    done = subprocess.run(command, capture_output=True, text=True)
    if not (decisions := re.search(r"^c decisions +(\d+)", done.stdout, re.MULTILINE)):
        sys.exit(f"{path}: {done.stderr}")
    return ANSWERS.get(done.returncode, "unknown"), int(decisions[1]), children_seconds() - before


def generate(folder, seed, n=150, c=645):
    """Uniform random 3-SAT with the sizes of uf150."""
    dice, path = Random(seed), Path(folder, f"random{n}-{seed}.cnf")
    clauses = [[v * dice.choice([1, -1]) for v in dice.sample(range(1, n + 1), 3)] for _ in range(c)]
    path.write_text(f"p cnf {n} {c}\n" + "".join(f"{x} {y} {z} 0\n" for x, y, z in clauses))
    return path


def measure(paths, methods):
    """Prints a row for each run, and gives the number of failures. The engine's answer is the reference."""
    failures, slowest = 0, dict.fromkeys(methods, 0.0)
    for path in paths:
        expected = sat(path)[0]
        for method in methods:
            answer, decisions, seconds = sat(path, "--algorithm", *method.split())
            failed = answer != expected or answer == "unknown"
            failures += failed
            slowest[method] = max(slowest[method], seconds)
            row = f"{path.name:20}{method:30}{answer:8}{decisions:10,}{seconds:9.2f}"
            print(row + "  FAILED" * failed, flush=True)
    print("slowest:", ", ".join(f"{method} {seconds:.2f}" for method, seconds in slowest.items()), end="\n\n")
    return failures


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="with uf20-*.cnf, uf150-*.cnf and uuf150-*.cnf")
    parser.add_argument("--generated", type=int, default=4, metavar="N", help="more files of 150 variables")
    arguments = parser.parse_args()
    small, large = (sorted(arguments.folder.glob(pattern)) for pattern in ("uf20-*.cnf", "*uf150-*.cnf"))
    if not small or not large:
        parser.error(f"{arguments.folder} lacks the classroom files")
    print(f"{'':58}{'decisions':>10}{'seconds':>9}")
    with tempfile.TemporaryDirectory() as folder:
        large += [generate(folder, seed) for seed in range(arguments.generated)]
        sys.exit(bool(measure(small, SMALL) + measure(large, LARGE)))


if __name__ == "__main__":
    main()
