from collections import Counter
from random import Random

import pytest
from engine.formulas import (
    ROUNDS,
    any_formula,
    highest_variable,
    hurried_options,
    literals,
    miter,
    pigeons,
    satisfies,
)
from interrupts import ctrl_c_soon
from pysat.solvers import Solver as Oracle

from tollens.base.errors import TollensError
from tollens.engine.engine import Engine
from tollens.engine.parallel.hub import Hub
from tollens.engine.parallel.portfolio import Portfolio
from tollens.solving.solver import Solver


def loaded(clauses, *arguments):
    portfolio = Portfolio(*arguments)
    for clause in clauses:
        portfolio.add_clause(clause)
    return portfolio


def joined(options):
    hub = Hub(len(options))
    engines = [Engine(place, chosen) for place, chosen in enumerate(options)]
    for place, engine in enumerate(engines):
        engine.join(hub, place)
    return engines


def check_call(engine, clauses, variables, assumptions, conflicts=None):
    answer = engine.solve(assumptions, conflicts=conflicts)
    if answer:
        assert satisfies(engine.model(variables), clauses + [[lit] for lit in assumptions])
    elif answer is False:
        assert set(engine.core()) <= set(assumptions)
        assert not Oracle(name="minisat22", bootstrap_with=clauses).solve(engine.core())
    else:
        assert conflicts


def test_sharing_is_sound_between_engines_that_simplify_differently():
    """The engines take turns in one thread, so that the test repeats."""
    totals = Counter()
    for seed in range(80 * ROUNDS):
        random = Random(seed)
        engines = joined([hurried_options(random) | {"share_ticks": random.choice([1, 999])} for _ in "abc"])
        clauses = any_formula(random)
        variables = highest_variable(clauses)
        for start, stop in ((0, len(clauses) * 9 // 10), (len(clauses) * 9 // 10, len(clauses))):
            for engine in engines:
                for clause in clauses[start:stop]:
                    engine.add_clause(clause)
            for engine in engines * 4:
                assumptions = literals(random, variables, random.randint(0, 2))
                check_call(engine, clauses[:stop], variables, assumptions, random.choice([4, 4, None]))
        for engine in engines:
            totals.update(engine.statistics())
    assert not [
        name for name in ("imported", "eliminated", "factored", "adopted", "restored") if totals[name] < 20
    ]


@pytest.mark.parametrize("reads_mail", ["in the search", "in a sweep"])
def test_sharing_equal_literals_is_sound(reads_mail):
    """Only sweeping can find them here, and no clause is shared but the units."""
    options = {"congruence": 0, "eliminate": 0, "failed": 0, "lucky": 0, "share_glue": 0}
    options |= {"patience": 0, "first_probe": 0, "probe_interval": 1}
    options |= {"share_ticks": 1 if reads_mail == "in the search" else 10**9}
    imported = 0
    for seed in range(60 * ROUNDS):
        random = Random(seed)
        clauses = miter(random)[:-5]  # the gates alone have solutions, so a wrong merge shows
        variables = highest_variable(clauses)
        finder, receiver = engines = joined([options, options])
        receiver.add_clause([variables + 1, variables + 2])
        finder.add_clause([variables + 1, variables + 2])
        receiver.solve(conflicts=1)  # uses up the look at its mail that starts its first search
        for engine in engines:
            for clause in clauses:
                engine.add_clause(clause)
        for engine in [finder] * 2 + [receiver] * 20:
            check_call(engine, clauses, variables, literals(random, variables, 4))
        imported += receiver.statistics()["imported"]
    assert imported > 100


@pytest.mark.parametrize(("technique", "finding"), [("sweep", "swept"), ("failed", "failed")])
def test_work_that_one_engine_has_claimed_is_not_done_again(technique, finding):
    options = dict.fromkeys(
        ["congruence", "eliminate", "failed", "lucky", "sweep", "vivify", "substitute"], 0
    )
    options |= {"patience": 0, "first_probe": 0, technique: 1}
    ticks = Counter()
    for seed in range(20):
        engines = joined([options, options])
        for place, engine in enumerate(engines):
            for clause in miter(Random(seed)):
                engine.add_clause(clause)
            engine.solve(conflicts=1)
            ticks[place] += engine.statistics()["simplify_ticks"]
            ticks[finding] += engine.statistics()[finding]
    assert ticks[finding] and ticks[1] < 0.7 * ticks[0]


def test_incremental_calls_on_threads():
    for seed in range(40 * ROUNDS):
        random = Random(seed)
        clauses = any_formula(random)
        variables = highest_variable(clauses)
        portfolio = loaded(clauses, 3, seed, hurried_options(random) if seed % 2 else None)
        for _ in range(3):
            check_call(portfolio, clauses, variables, literals(random, variables, 2))
            clauses.append(literals(random, variables, 2))
            portfolio.add_clause(clauses[-1])


def test_threads_share_while_they_search():
    portfolio = loaded(pigeons(40, 39), 2, 0, {"factor": 0, "share_glue": 255})

    def watch(statistics):
        if statistics["imported"]:
            portfolio.interrupt()

    assert portfolio.solve(progress=watch, timeout=60) is None
    assert portfolio.statistics()["imported"]
    assert portfolio.solve([1, 40]) is False


def test_limits_and_ctrl_c_stop_every_thread():
    portfolio = loaded(pigeons(40, 39), 3)
    assert portfolio.solve(timeout=0.01) is portfolio.solve(conflicts=10) is None
    with pytest.raises(KeyboardInterrupt), ctrl_c_soon():
        portfolio.solve()
    assert portfolio.solve([1, 40]) is False
    assert sorted(portfolio.core()) == [1, 40]


def test_the_public_solver_takes_threads():
    assert Solver(pigeons(6, 5), threads=2).solve() is False
    assert len(list(Solver(pigeons(3, 3), threads=2).enum_models())) == 6


@pytest.mark.parametrize("threads", [0, -1, 1.5, 1000])
def test_a_bad_number_of_threads(threads):
    with pytest.raises(TollensError, match="threads"):
        Solver(threads=threads)
