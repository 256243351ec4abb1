from random import Random

import pytest
from engine.formulas import pigeons
from pysat.solvers import Solver as Peer

from tollens.base.errors import TollensError
from tollens.solving.solver import Solver


def test_models_and_cores():
    solver = Solver([[1, -2], [2, 4]])
    assert solver.get_model() is solver.get_core() is None
    solver.add_clause([-1])
    assert (solver.solve(assumptions=[2]), solver.get_core(), solver.get_model()) == (False, [2], None)
    assert (solver.solve(), solver.get_model(), solver.get_core()) == (True, [-1, -2, -3, 4], None)
    assert (solver.nof_vars(), solver.nof_clauses()) == (4, 3)


def test_enum_models_lists_variables_that_no_clause_has():
    models = list(Solver([[1, 3]]).enum_models())
    assert sorted(models) == [[a, b, c] for a in (-1, 1) for b in (-2, 2) for c in (-3, 3) if max(a, c) > 0]


def test_enum_models_under_assumptions():
    assert len(list(Solver(pigeons(4, 4)).enum_models([1]))) == 6


def test_phases():
    solver = Solver([[1, 2, 3]])
    solver.set_phases([-1, 2, -3])
    assert solver.solve() and solver.get_model() == [-1, 2, -3]


def test_a_budget_binds_solve_limited_only():
    solver = Solver(pigeons(7, 6))
    solver.conf_budget(5)
    assert solver.solve_limited() is None
    assert 5 <= solver.accum_stats()["conflicts"] < 20
    assert solver.solve() is False


def test_an_interrupt_lasts_until_it_is_cleared():
    solver = Solver(pigeons(7, 6))
    solver.interrupt()
    assert solver.solve_limited(expect_interrupt=True) is solver.solve() is None
    solver.clear_interrupt()
    assert solver.solve() is False


def test_timeouts():
    assert Solver(pigeons(40, 39), timeout=0.01).solve() is None
    assert Solver(pigeons(40, 39)).solve(timeout=0.01) is None


@pytest.mark.parametrize(
    "call",
    [
        lambda: Solver([1, 2]),
        lambda: Solver(5),
        lambda: Solver([[1, 0]]),
        lambda: Solver(seed="a"),
        lambda: Solver(timeout=-1),
        lambda: Solver().solve(timeout=float("nan")),
        lambda: Solver().conf_budget(1.5),
    ],
)
def test_bad_input(call):
    with pytest.raises(TollensError):
        call()


def test_a_deleted_solver_says_so():
    with Solver([[1]]) as solver:
        assert solver.solve()
    with pytest.raises(TollensError, match="deleted"):
        solver.solve()


def test_the_arguments_of_pysat():
    solver = Solver(name="glucose3", bootstrap_with=None, use_timer=True)
    assert solver.time() == solver.time_accum() == 0
    assert solver.append_formula(pigeons(7, 6)) is None
    assert solver.solve() is False
    first = solver.time()
    assert solver.solve() is False
    assert first > 0 and solver.time_accum() == first + solver.time()
    untimed = Solver(pigeons(7, 6))
    assert untimed.solve() is False and untimed.time_accum() == 0


@pytest.mark.parametrize("threads", [1, 2])
def test_propagation_and_no_return_agree_with_pysat(threads):
    random = Random(1)

    def some(count):
        return [random.choice([-1, 1]) * variable for variable in random.sample(range(1, 13), count)]

    outcomes = set()
    for _ in range(100):
        ours, peer = Solver(threads=threads), Peer(name="minisat22")
        for _ in range(25):
            clause, assumed = some(random.choice([1, 2, 2, 2, 3, 3, 3])), some(random.randrange(4))
            assert ours.add_clause(clause, no_return=False) is peer.add_clause(clause, no_return=False)
            (passes, literals), (expected, theirs) = ours.propagate(assumed), peer.propagate(assumed)
            assert passes is expected
            assert not passes or sorted(literals) == sorted(theirs)
            outcomes.add((passes, len(literals) > len(assumed)))
    assert len(outcomes) == 4


def test_propagation_reaches_variables_that_a_search_eliminated():
    chain = range(1000, 1020)
    solver = Solver([[*clause, 999] for clause in pigeons(9, 8)] + [[-v, v + 1] for v in chain])
    assert solver.solve([-999]) is False
    assert solver._engine.statistics()["eliminated"] >= len(chain)
    assert solver.propagate([1000]) == (True, [*chain, 1020])


@pytest.mark.parametrize("threads", [1, 2])
def test_propagation_keeps_the_last_answer(threads):
    solver = Solver([[-1, 2], [-2, 3]], threads=threads)
    assert solver.solve([1, -3]) is False
    assert solver.propagate([2]) == (True, [2, 3]) and sorted(solver.get_core()) == [-3, 1]
    assert solver.solve([1])
    assert solver.propagate([-3]) == (True, [-3, -2, -1]) and solver.get_model() == [1, 2, 3]
