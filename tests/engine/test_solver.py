import pytest
from engine.formulas import pigeons

from tollens.base.errors import TollensError
from tollens.engine.solver import Solver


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
