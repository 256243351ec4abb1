import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tollens
from tollens.engine.options import DEFAULTS

QUEENS = Path(__file__).parents[1] / "examples/queens.tol"
HARD = """var x[1..15]: 1..15; var y: 1..15
forall i in 1..15: x[i] != y
forall i in 1..15, j in 1..i - 1: x[i] != x[j]"""


def test_the_public_names():
    assert all(getattr(tollens, name).__name__ == name for name in tollens.__all__)
    with pytest.raises(AttributeError):
        tollens.lode  # noqa: B018


def test_a_model_answers_each_question_in_any_order():
    model = tollens.load(QUEENS, n=6)
    assert (model.count(), model.solve().status, model.prove().status, model.count()) == (
        4,
        "sat",
        "refuted",
        4,
    )
    assert sorted(solution["q"][0] for solution in model.solutions()) == [2, 3, 4, 5]


def test_solutions_are_lazy_and_of_the_model_as_it_was():
    model = tollens.parse("var w: bits(200)")
    solutions = model.solutions()
    model.add("false")
    assert next(solutions) != next(solutions)


ADDITIONS = ["x < y", "x + y = 7", "x * y > 5", "x != 3", "distinct(x, y, 2)", "y % 2 = 0",
             "[4, 1, 3][x] <= y", "bits(x, 2) = 1", "x in [1, 4, 5]", "max(x, y) < 5"]  # fmt: skip


@given(st.lists(st.tuples(st.sampled_from(ADDITIONS), st.booleans()), max_size=6))
def test_adding_to_a_solved_model_is_like_writing_it_whole(additions):
    text = "var x, y: 0..20"
    model = tollens.parse(text)
    for number, (condition, negated) in enumerate(additions):
        model.solve()
        lines = f"var v{number}: 0..1\nv{number} = ({condition})\nv{number} = {int(not negated)}"
        model.add(lines)
        text += f"\n{lines}"
    whole = tollens.parse(text)
    assert model.solve().status == whole.solve().status
    assert sorted(map(str, model.solutions())) == sorted(map(str, whole.solutions()))


def test_adding_keeps_what_the_engine_has_learnt():
    model = tollens.parse(
        HARD.replace("15", "7").replace("x[i] != y", "p -> x[i] != y").replace("var y", "var p: bool; var y")
        + "\nprove not p"
    )
    first = model.prove().stats["conflicts"]
    model.add("y > 1")
    assert model.prove().stats["conflicts"] < first / 10


@pytest.mark.parametrize("solved", [False, True])
def test_a_bad_addition_leaves_the_model_as_it_was(solved):
    model = tollens.parse("var x: 1..3")
    if solved:
        model.solve()
    with pytest.raises(tollens.TollensError):
        model.add("x = 1; var y: bool; x + 1")
    model.add("var y: bool; x = 2; y")
    assert model.solve(unique=True).solutions == [{"x": 2, "y": True}]


def test_a_formula_takes_new_names():
    model = tollens.parse("a -> b")
    model.solve()
    model.add("a; b -> c")
    assert model.solve()["c"] is True


def test_time_runs_out(monkeypatch):
    monkeypatch.setitem(DEFAULTS, "reason", 0)  # pigeons are then hard
    model = tollens.parse(HARD)
    assert model.solve(timeout=0.05).status == model.solve(timeout=0).status == "unknown"
    for ask in (lambda: model.count(timeout=0.05), lambda: list(model.solutions(timeout=0.05))):
        with pytest.raises(TimeoutError):
            ask()
    model.add("x[1] = y")
    assert model.solve().status == "unsat"


def test_contradictory_premises_are_reported():
    result = tollens.parse("p; not p or q; not q; prove r").prove()
    assert result.status == "proved" and "contradict" in result.warnings[0].message
    assert not tollens.parse("p; prove p or r").prove().warnings


def test_models_live_side_by_side_on_threads():
    limit = sys.getrecursionlimit()
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda n: tollens.load(QUEENS, n=n).count(), range(4, 9))) == [2, 10, 4, 40, 92]
    assert sys.getrecursionlimit() == limit


def test_a_seed_repeats():
    def solve(seed):
        return tollens.load(QUEENS, n=30).solve(seed=seed)["q"]

    assert solve(1) == solve(1)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: tollens.load(QUEENS, m=3), "no parameter 'm'"),
        (lambda: tollens.load("missing.tol"), "missing.tol"),
        (lambda: tollens.load(QUEENS, n=1.5), "1.5"),
        (lambda: tollens.parse(None), "is text"),
        (lambda: tollens.parse("a", {"n": 1}), "from a dict"),
        (lambda: tollens.parse("a").solve(timeout=-1), "seconds"),
        (lambda: tollens.parse("a").to_cnf("fast"), "one of: tseitin"),
        (lambda: tollens.parse("a").with_encodings(integers="unary"), "one of: auto"),
    ],
)
def test_bad_arguments(call, cause):
    with pytest.raises(tollens.TollensError, match=cause):
        call()
