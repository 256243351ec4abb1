"""Races `verify` against ABC's `pdr` on a folder of binary AIGER files.

    python tests/benchmarks/model_checking.py ../shared/data/circuits/hwmcc --runs 3

The score is that of race.py: the geometric mean of the CPU seconds, shifted by 1, with a time-out counted
twice. Each file has a process of its own, and the median of its runs counts. "whole" is the command from
start to exit. "work" leaves out starting up: it takes off what the command needs for a circuit of one latch.
`pdr` keeps the first trace that it finds. "tollens" spends limited work on a shorter one, and "shortest" as
much as it takes.
"""

import argparse
import json
import math
import resource
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from tollens.formats.circuits.aiger import read_aiger

ONE_LATCH = b"aig 2 1 1 1 0\n4\n4\n"


def timed(command, limit):
    """The limit is on CPU time, so that other work on the machine costs no verdict."""

    def restrict():
        resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))

    def used():
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    before = used()
    output = subprocess.run(command, capture_output=True, text=True, preexec_fn=restrict).stdout
    return output, used() - before


def run_tollens(path, limit, flags=()):
    output, seconds = timed([sys.executable, "-m", "tollens", "verify", path, "--json", *flags], limit)
    return {"proved": "safe", "refuted": "unsafe"}.get(json.loads(output or "{}").get("status")), seconds


def run_abc(path, limit):
    program = shutil.which("berkeley-abc") or shutil.which("abc") or sys.exit("ABC is not installed")
    # Without `undc`, a latch that has no reset would start at 0, which is another question.
    unknown = "logic; undc; strash; zero;" * any(x.reset is None for x in read_aiger(path).latches)
    output, seconds = timed([program, "-c", f'read "{path}"; {unknown} fold; pdr'], limit)
    return "safe" if "Property proved" in output else "unsafe" if "was asserted" in output else None, seconds


def measure(runner, path, arguments):
    runs = [runner(path, arguments.limit) for _ in range(arguments.runs)]
    costs = [seconds if verdict else 2 * arguments.limit for verdict, seconds in runs]
    return next((verdict for verdict, _ in runs if verdict), None), median(costs)


def score(costs):
    return math.exp(sum(math.log(cost + 1) for cost in costs) / len(costs)) - 1


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--runs", type=int, default=1)
    parser.add_argument("--limit", type=int, default=40, help="in CPU seconds")
    parser.add_argument("--shortest", action="store_true", help="also run `verify --shortest`")
    arguments = parser.parse_args()
    runners = {"tollens": run_tollens, "abc": run_abc}
    if arguments.shortest:
        runners["shortest"] = partial(run_tollens, flags=["--shortest"])
    with TemporaryDirectory() as folder:
        (trivial := Path(folder, "trivial.aig")).write_bytes(ONE_LATCH)
        starts = {name: median(run(trivial, 10)[1] for _ in range(5)) for name, run in runners.items()}
    print(f"{'':36}", *(f"{name:>9}" for name in runners))
    print(f"{'(starting up)':36}", *(f"{seconds:9.3f}" for seconds in starts.values()))
    results = {name: [] for name in runners}
    for path in sorted(arguments.folder.glob("*.aig")):
        row = [measure(run, path, arguments) for run in runners.values()]
        verdicts = {verdict for verdict, _ in row if verdict}
        assert len(verdicts) < 2, f"the runners disagree on {path}"
        print(f"{path.name[:28]:28} {''.join(verdicts):7}", *(f"{cost:9.3f}" for _, cost in row), flush=True)
        for name, result in zip(runners, row, strict=True):
            results[name].append(result)
    whole = {name: score([cost for _, cost in results[name]]) for name in runners}
    work = {name: score([max(0, cost - starts[name]) for _, cost in results[name]]) for name in runners}
    for name in runners:
        solved = sum(verdict is not None for verdict, _ in results[name])
        print(
            f"{name}: {solved} of {len(results[name])} solved, "
            f"whole {whole[name]:.3f} (ratio {whole[name] / whole['abc']:.2f}), "
            f"work {work[name]:.3f} (ratio {work[name] / (work['abc'] or math.nan):.2f})"
        )


if __name__ == "__main__":
    main()
