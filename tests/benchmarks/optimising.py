"""How soon a good solution comes, and what a certificate of the optimum costs.

    python tests/benchmarks/optimising.py ../shared/optimise

The folder holds models/FAMILY.tol and data/FAMILY-NAME.json. Each instance is solved three times, as a whole
process: to the end, with `--certify`, and with a time-out of two seconds.
"""

import argparse
import json
from pathlib import Path

from processes import TOLLENS, run


def solve(folder, data, limit, *flags):
    model = folder / "models" / f"{data.stem.split('-')[0]}.tol"
    done = run([*TOLLENS, "solve", model, "--data", data, "--json", "--timeout", limit, *flags], limit + 10)
    return json.loads(done.output), done.cpu_seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--limit", type=float, default=20)
    parser.add_argument("-k", default="", help="only the instances with this in their names")
    arguments = parser.parse_args()
    folder, limit = arguments.folder, arguments.limit
    print(f"{'':36}{'best':>8}{'seconds':>9}{'certified':>11}{'off after 2 s':>15}")
    for data in sorted(each for each in folder.glob("data/*.json") if arguments.k in each.stem):
        plain, seconds = solve(folder, data, limit)
        best, ratio = plain["objective"], "-"
        if plain["status"] == "optimal":
            certified, longer = solve(folder, data, 4 * limit, "--certify")
            assert certified["objective"] == best or certified["status"] == "unknown"
            ratio = f"{longer / seconds:.1f}x" if certified.get("certified") else "no"
        early = solve(folder, data, 2)[0].get("objective")
        off = "no solution" if early is None else f"{abs(early - best) / abs(best):.1%}"
        print(f"{data.stem:36}{best:8}{seconds:9.2f}{ratio:>11}{off:>15}", flush=True)


if __name__ == "__main__":
    main()
