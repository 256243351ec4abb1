"""What proofs cost: writing and checking them, as ratios to solving without one, in whole-process CPU time.

python tests/benchmarks/proofs.py [--timeout SECONDS] FILE.cnf ...
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

FORMS = {"LRAT": ["--lrat"], "bin LRAT": ["--lrat", "--binary"], "bin DRAT": ["--binary"]}
UNSATISFIABLE = 20


def tollens(*arguments):
    """The exit code and the CPU seconds of one command."""
    command = [sys.executable, "-m", "tollens", *map(str, arguments)]
    _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
    return os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime


def costs(cnf, proof):
    for name, flags in FORMS.items():
        code, writing = tollens("sat", cnf, proof, *flags)
        verdict, checking = tollens("check", cnf, proof)
        if (code, verdict) != (UNSATISFIABLE, 0):
            sys.exit(f"{cnf}: no valid {name} proof")
        yield from (writing, checking)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--timeout", type=float, default=40, help="skip what is not refuted in this time")
    arguments = parser.parse_args()
    print(f"{'':32}{'solve, s':>9}", *(f"{name:>10}{'check':>7}" for name in FORMS), sep="")
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for cnf in arguments.files:
            code, solving = tollens("sat", cnf, "--timeout", arguments.timeout)
            if code == UNSATISFIABLE:
                rows.append([solving, *(cost / solving for cost in costs(cnf, Path(folder, "proof")))])
                show(cnf.name, rows[-1])
    if rows:
        show(f"geometric mean of {len(rows)}", [geometric_mean(column) for column in zip(*rows, strict=True)])


def show(name, row):
    pairs = zip(row[1::2], row[2::2], strict=True)
    print(
        f"{name:32.31}{row[0]:9.2f}",
        *(f"{write:10.2f}{check:7.2f}" for write, check in pairs),
        sep="",
        flush=True,
    )


if __name__ == "__main__":
    main()
