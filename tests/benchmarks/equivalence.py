"""Races `tollens equiv` against ABC's `cec`, on each circuit and the copies that ABC makes of it.

    python tests/benchmarks/equivalence.py ../shared/data/circuits/iscas85 ../shared/data/circuits/epfl

Each optimised copy must be proved equal, and the same with one gate changed must get ABC's verdict.
Both tools are timed as whole processes, start-up included. The score is the engine benchmark's: the
geometric mean of the CPU seconds, shifted by 1, with a time-out counted twice.
"""

import argparse
import math
import random
import resource
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from tollens.formats.circuits.aiger import read_aiger

SCRIPTS = {
    "resyn2": "balance; rewrite; refactor; balance; rewrite; rewrite -z; "
    "balance; refactor -z; rewrite -z; balance",
    "dc2": "dc2; dc2",
    "resub": "balance; resub -K 8; refactor; resub -K 10 -N 2; rewrite -z; resub -K 12",
    "mapped": "dch; if -K 6; mfs; strash; dc2",
}


def run(command, limit):
    """The process, or None at the limit, and its CPU seconds."""

    def seconds():
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    before = seconds()
    try:
        process = subprocess.run(command, capture_output=True, text=True, timeout=limit)
    except subprocess.TimeoutExpired:
        return None, 2 * limit
    return process, seconds() - before


def ask_abc(first, second, arguments):
    process, cost = run([arguments.abc, "-q", f'cec -n "{first}" "{second}"'], arguments.limit)
    output = process.stdout if process else ""
    verdict = False if "NOT EQUIVALENT" in output else True if "are equivalent" in output else None
    return verdict, 2 * arguments.limit if verdict is None else cost


def ask_tollens(first, second, arguments):
    command = [sys.executable, "-m", "tollens", "equiv", "--by-position", first, second]
    process, cost = run(command + ["--certify"] * arguments.certify, arguments.limit)
    if process and process.returncode not in (0, 1):
        raise SystemExit(process.stderr)
    return process and process.returncode == 0, cost


def packed(number):
    return bytes([number]) if number < 0x80 else bytes([number & 0x7F | 0x80]) + packed(number >> 7)


def change_one_gate(source, target, generator):
    """Write a binary AIGER file again, with one operand of one gate negated."""
    netlist = read_aiger(source)
    inputs, gates = len(netlist.inputs), [list(gate.operands) for gate in netlist.gates]
    generator.choice(gates)[generator.randrange(2)] ^= 1
    lines = [f"aig {inputs + len(gates)} {inputs} 0 {len(netlist.outputs)} {len(gates)}"]
    lines += [str(pin.literal) for pin in netlist.outputs]
    body = [
        packed(2 * signal - max(operands)) + packed(max(operands) - min(operands))
        for signal, operands in enumerate(gates, inputs + 1)
    ]
    target.write_bytes("\n".join([*lines, ""]).encode() + b"".join(body))


def pairs(paths, folder, arguments):
    generator = random.Random(arguments.seed)
    optimised, changed = folder / "optimised.aig", folder / "changed.aig"
    for path in paths:
        for name in arguments.script or SCRIPTS:
            script = f'read "{path}"; strash; {SCRIPTS.get(name, name)}; write_aiger "{optimised}"'
            optimised.unlink(missing_ok=True)
            subprocess.run([arguments.abc, "-q", script], check=True, capture_output=True)
            yield "optimised", f"{path.stem} {name}", path, optimised
            change_one_gate(optimised, changed, generator)
            yield "changed", f"{path.stem} {name}", path, changed
    named = {path.stem: path for path in paths}
    if "c499" in named and "c1355" in named:
        yield "optimised", "c499 c1355", named["c499"], named["c1355"]


def score(costs):
    return math.exp(sum(math.log(cost + 1) for cost in costs) / len(costs)) - 1


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("places", nargs="+", type=Path, help=".bench and .aig files, or folders of them")
    parser.add_argument("--script", action="append", help=f"{', '.join(SCRIPTS)}, or ABC commands")
    parser.add_argument("--abc", default="berkeley-abc")
    parser.add_argument("--limit", type=float, default=60, help="in seconds")
    parser.add_argument("--seed", type=int, default=0, help="chooses the gates to change")
    parser.add_argument("--certify", action="store_true")
    arguments = parser.parse_args()
    paths = [
        path
        for place in arguments.places
        for path in (sorted(place.iterdir()) if place.is_dir() else [place])
    ]
    paths = [path for path in paths if path.suffix in (".bench", ".aig")]

    results = {"optimised": [], "changed": []}
    print(f"{'':41} tollens      abc")
    with TemporaryDirectory() as folder:
        for kind, title, first, second in pairs(paths, Path(folder), arguments):
            row = ask_tollens(first, second, arguments), ask_abc(first, second, arguments)
            verdicts = {verdict for verdict, _ in row} - {None}
            print(f"{title[:30]:30} {kind:9}", *(f"{cost:8.2f}" for _, cost in row), *verdicts, flush=True)
            assert len(verdicts) < 2, "the tools disagree"
            assert kind == "changed" or False not in verdicts, "an optimised copy differs"
            results[kind].append(row)
    for kind, rows in results.items():
        columns = list(zip(*rows, strict=True))
        ours, theirs = (score([cost for _, cost in column]) for column in columns)
        solved = " and ".join(str(sum(verdict is not None for verdict, _ in column)) for column in columns)
        scores = f"scores {ours:.3f} and {theirs:.3f}, ratio {ours / theirs:.2f}"
        print(f"{kind}: {solved} of {len(rows)} solved, {scores}")


if __name__ == "__main__":
    main()
