"""Small clause lists, and their solutions by the truth table."""

from itertools import product
from random import Random

from hypothesis import strategies as st

N = 6
literals = st.integers(1, N).flatmap(lambda v: st.sampled_from([v, -v]))
assignments = st.lists(literals, unique_by=abs).map(set)


def random_3cnf(seed, n, c):
    dice = Random(seed)
    return [[v * dice.choice([1, -1]) for v in dice.sample(range(1, n + 1), 3)] for _ in range(c)]


ragged = st.lists(st.lists(literals, max_size=4), max_size=8)  # with empty, true and repeated clauses
short = st.lists(st.lists(literals, min_size=1, max_size=3), max_size=14)
formulas = ragged | short | st.builds(random_3cnf, st.integers(0, 10**6), st.just(N), st.integers(15, 40))


def solutions(clauses, n=N):
    rows = map(set, product(*[(v, -v) for v in range(1, n + 1)]))
    return [row for row in rows if all(row.intersection(clause) for clause in clauses)]


def dimacs(clauses):
    n = max((abs(x) for clause in clauses for x in clause), default=0)
    return f"p cnf {n} {len(clauses)}\n" + "".join(" ".join(map(str, [*c, 0])) + "\n" for c in clauses)
