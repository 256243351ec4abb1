import signal
from collections import Counter
from random import Random

import pytest
from engine.formulas import (
    ROUNDS,
    any_formula,
    highest_variable,
    hurried_options,
    literals,
    pigeons,
    satisfies,
)
from pysat.solvers import Solver as Oracle

from tollens.base.errors import TollensError
from tollens.engine.engine import Engine
from tollens.engine.hub import Hub
from tollens.engine.portfolio import Portfolio
from tollens.engine.solver import Solver


def loaded(clauses, *arguments):
    portfolio = Portfolio(*arguments)
    for clause in clauses:
        portfolio.add_clause(clause)
    return portfolio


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
        random, hub = Random(seed), Hub(3)
        engines = [Engine(seed + i, hurried_options(random) | {"share_ticks": 1}) for i in range(3)]
        for place, engine in enumerate(engines):
            engine.join(hub, place)
        clauses = any_formula(random)
        variables = highest_variable(clauses)
        for start, stop in ((0, len(clauses) * 9 // 10), (len(clauses) * 9 // 10, len(clauses))):
            for engine in engines:
                for clause in clauses[start:stop]:
                    engine.add_clause(clause)
            for engine in engines * 4:
                assumptions = literals(random, variables, random.randint(0, 2))
                check_call(engine, clauses[:stop], variables, assumptions, random.choice([4, 4, None]))
        totals.update(engines[0].statistics())
    assert totals["imported"] and totals["eliminated"] and totals["factored"]


def test_incremental_calls_on_threads():
    for seed in range(40 * ROUNDS):
        random = Random(seed)
        clauses = any_formula(random)
        variables = highest_variable(clauses)
        portfolio = loaded(clauses, 3, seed)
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
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.05)
            portfolio.solve()
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert portfolio.solve([1, 40]) is False
    assert sorted(portfolio.core()) == [1, 40]


def test_the_public_solver_takes_threads():
    assert Solver(pigeons(6, 5), threads=2).solve() is False
    assert len(list(Solver(pigeons(3, 3), threads=2).enum_models())) == 6


@pytest.mark.parametrize("threads", [0, -1, 1.5, 1000])
def test_a_bad_number_of_threads(threads):
    with pytest.raises(TollensError, match="threads"):
        Solver(threads=threads)
