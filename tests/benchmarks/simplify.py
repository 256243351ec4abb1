"""`simplify` beside SymPy's `simplify_logic`, on seeded formulas. CPU time, with parsing and without imports.

python tests/benchmarks/simplify.py [--seeds 1 2 3] [--limit SECONDS] [--alone] [FAMILY …]
"""

import argparse
import signal
from itertools import product
from random import Random
from time import process_time

import sympy

import tollens


def written(terms):
    """In the signs that both read."""
    return " | ".join(f"({' & '.join('~' * (v < 0) + f'x{abs(v)}' for v in term)})" for term in terms)


def table(variables):
    """Half of all rows."""
    rows = list(product(*[(v, -v) for v in range(1, variables + 1)]))
    return lambda random: written(random.sample(rows, len(rows) // 2))


def nested(variables, depth):
    def formula(random, depth=depth):
        if not depth:
            return "~" * random.randrange(2) + f"x{random.randint(1, variables)}"
        return f"({formula(random, depth - 1)} {random.choice('&|&|^')} {formula(random, depth - 1)})"

    return formula


def sparse(variables, terms):
    """Terms of 3 to 6 literals, each split twice on a further variable."""

    def formula(random):
        split = []
        for _ in range(terms):
            chosen = random.sample(range(1, variables + 1), random.randint(5, 8))
            a, b, *term = [random.choice([v, -v]) for v in chosen]
            split += [*term, a], [*term, -a, b], [*term, -a, -b]
        return written(random.sample(split, len(split)))

    return formula


FAMILIES = {"table-8": table(8), "nested-8": nested(8, 6), "sparse-8": sparse(8, 8)}
FAMILIES |= {"table-10": table(10), "nested-12": nested(12, 6), "nested-30": nested(30, 5)}
FAMILIES |= {"sparse-30": sparse(30, 20), "crowded-30": sparse(30, 50), "sparse-100": sparse(100, 50)}


def ours(text, limit):
    result = tollens.simplify(text, "dnf", timeout=limit)
    return f"{len(result.terms)}/{sum(map(len, result.terms))}{'?' * (not result)}" if result.terms else "-"


def peer(text, limit):
    signal.signal(signal.SIGPROF, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_PROF, limit)
    try:
        formula = sympy.simplify_logic(sympy.sympify(text, convert_xor=False), "dnf", force=True)
    except KeyboardInterrupt:
        return "-"
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    terms = sympy.Or.make_args(formula)
    return f"{len(terms)}/{sum(len(term.free_symbols) for term in terms)}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    parser.add_argument("--limit", type=float, default=10)
    parser.add_argument("--alone", action="store_true", help="without SymPy")
    given = parser.parse_args()
    ours("a", 9), peer("a | b", 9)
    print("terms/literals, with ? if perhaps not smallest, and seconds: Tollens, then SymPy")
    for name, seed in product(given.families or FAMILIES, given.seeds):
        text, line = FAMILIES[name](Random(seed)), f"{name:12}{seed:3}"
        for simplifier in [ours] if given.alone else [ours, peer]:
            started = process_time()
            line += f"{simplifier(text, given.limit):>12}{process_time() - started:7.2f}"
        print(line, flush=True)


if __name__ == "__main__":
    main()
