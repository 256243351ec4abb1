"""The simplifiers' work on very long clauses is counted, and grows no faster than the clauses."""

from random import Random

import pytest
from engine.formulas import pigeons
from pysat.solvers import Solver as Peer

from tollens.engine.engine import Engine

EAGER = {"patience": 0, "first_probe": 0, "first_eliminate": 0, "lucky": 0}
OFF = dict.fromkeys(
    ["substitute", "congruence", "failed", "vivify", "sweep", "factor", "eliminate", "subsume"], 0
)
LONG_CLAUSES = 8


def loaded(clauses, options):
    engine = Engine(0, options)
    for clause in clauses:
        engine.add_clause(clause)
    return engine


def simplifying_ticks(technique, size):
    """The simplifiers can fix each literal of the long clauses, one after another."""
    variables = range(100, 100 + 2 * size, 2)
    clauses = [[-v, sign * (v + 1)] for v in variables for sign in (1, -1)]
    clauses += [[*variables, 2 * size + 100 + i, 2 * size + 200 + i] for i in range(LONG_CLAUSES)]
    engine = loaded(clauses + pigeons(4, 3), EAGER | OFF | {technique: 1, "minimum_effort": 10**9})
    assert engine.solve() is False
    statistics = engine.statistics()
    return statistics["simplify_ticks"], statistics["fixed"]


@pytest.mark.parametrize("technique", OFF)
def test_work_is_linear_in_the_length(technique):
    (short, _), (long, fixed) = simplifying_ticks(technique, 2000), simplifying_ticks(technique, 8000)
    assert long < 5 * short
    assert fixed >= 8000 or technique not in ("subsume", "failed")


def test_removing_fixed_literals_is_charged():
    def ticks(size):
        engine = loaded([range(100, 100 + size), [-100], *pigeons(4, 3)], EAGER | OFF | {"subsume": 1})
        assert engine.solve() is False
        return engine.statistics()["ticks"]

    assert ticks(450) - ticks(50) >= 400 // 16


@pytest.mark.parametrize("seed", range(40))
def test_clauses_too_long_to_list_still_hold(seed):
    """Each long clause is a short one with padding, which the last search assumes false."""
    random, padding = Random(seed), list(range(100, 700))
    short = [[random.choice([-1, 1]) * v for v in random.sample(range(1, 41), 3)] for _ in range(165)]
    clauses = [clause + padding * (random.random() < 0.15) for clause in short]
    engine = loaded(clauses, EAGER | {"probe_interval": 1, "eliminate_interval": 1})
    assert engine.solve() is Peer(bootstrap_with=clauses).solve()
    answer = engine.solve([-v for v in padding])
    assert answer is Peer(bootstrap_with=short).solve()
    if answer:
        model = engine.model(40)
        assert all(any(model[abs(lit)] == (lit > 0) for lit in clause) for clause in short)
