"""One-line arguments beside CP-SAT and Z3, in CPU seconds of the whole process, as a Markdown table.

python tests/benchmarks/reasoning.py [--rounds N] [--no-peers] [CASE ...]
"""

import argparse
import json
import shlex
import statistics
import sys
import tempfile
import tomllib
from pathlib import Path

from processes import SHARED, TOLLENS, run

CASES = SHARED / "cases/extended/reasoning.toml"
TWINS = Path(__file__).with_name("reasoning_twins.py")
LIMIT = 5  # CPU seconds
LIMITED = ["sh", "-c", f'ulimit -t {LIMIT}; exec "$@"', "sh"]


def timed(command, case, rounds):
    times = []
    for _ in range(rounds):
        done = run([*LIMITED, *command], limit=20 * LIMIT)
        if not done.finished:
            return f"> {LIMIT}"
        answer = json.loads(done.output)
        if answer is None:
            return "n/a"
        if (answer["status"], answer.get("objective")) != (case["status"], case.get("objective")):
            raise SystemExit(f"a wrong answer, {answer['status']}: {command}")
        times.append(done.cpu_seconds)
    return f"{statistics.median(times):.2f}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--no-peers", action="store_true")
    given = parser.parse_args()
    peers = [] if given.no_peers else ["CP-SAT", "Z3"]
    print("| case | Tollens | with `--certify` |", *[f"{peer} |" for peer in peers])
    print("|---" * (3 + len(peers)) + "|")
    with tempfile.TemporaryDirectory() as folder:
        for name, case in tomllib.loads(CASES.read_text()).items():
            if given.cases and name not in given.cases:
                continue
            model = CASES.parent / case["file"] if "file" in case else Path(folder, "model.tol")
            if "model" in case:
                model.write_text(case["model"])
            options = shlex.split(case["args"].replace("--timeout 5", ""))
            ours = [*TOLLENS, case.get("command", "solve"), model, *options, "--json"]
            commands = [ours, [*ours, "--certify"], *[[sys.executable, TWINS, peer, name] for peer in peers]]
            times = [timed(command, case, given.rounds) for command in commands]
            print(f"| {name.replace('_', ' ')} | {' | '.join(times)} |", flush=True)


if __name__ == "__main__":
    main()
