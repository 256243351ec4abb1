from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tollens
from tollens.solving.search import Settings
from tollens.tasks.loading import Request, load_model
from tollens.tasks.optimise import cores, optimum

COUNT = 8
literals = st.integers(-COUNT, COUNT).filter(bool)
formulas = st.lists(st.lists(literals, min_size=2, max_size=3), max_size=18)
weights = st.lists(st.integers(-9, 9) | st.just(1), min_size=COUNT, max_size=COUNT)
MAXSAT = f"""
param clauses; param weight
var x[1..{COUNT}]: bool
forall clause in clauses: exists l in clause: x[abs(l)] = (l > 0)
"""


@pytest.mark.parametrize("strategy", ["cores", "bounds", "both"])
@given(formulas, weights, st.sampled_from(["minimize", "maximize"]))
def test_weighted_booleans(strategy, clauses, weight, sense):
    rows = [
        row
        for row in product([0, 1], repeat=COUNT)
        if all(any(row[abs(n) - 1] == (n > 0) for n in c) for c in clauses)
    ]
    costs = [sum(w * value for w, value in zip(weight, row, strict=True)) for row in rows]
    model = tollens.parse(
        f"{MAXSAT}{sense} sum(weight[i] * x[i] for i in indices(x))", clauses=clauses, weight=weight
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(optimum, "CORE_HEAD_START", {"cores": 10**9, "bounds": -(10**9), "both": 0}[strategy])
        patch.setattr(optimum, "PROBE_CONFLICTS", 1)
        patch.setattr(cores, "CORE_CONFLICTS", 1)
        result = model.solve(certify=strategy == "both")
    best = (min if sense == "minimize" else max)(costs, default=None)
    assert (result.status, result.objective) == ("optimal" if costs else "unsat", best)


@pytest.mark.parametrize("first_clauses", [0, 300, 10**9])
@given(st.lists(st.tuples(st.integers(0, 60), st.integers(1, 40)), min_size=2, max_size=4))
def test_one_machine_with_release_times(first_clauses, jobs):
    text = """
param jobs
var start[indices(jobs)]: 0..300
def end(j) = start[j] + jobs[j, 2]
forall j in indices(jobs): start[j] >= jobs[j, 1]
forall j in indices(jobs), k in 1..j - 1: end(j) <= start[k] or end(k) <= start[j]
minimize max(end(j) for j in indices(jobs))
"""
    finish = 0
    for release, length in sorted(jobs):
        finish = max(finish, release) + length
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(optimum, "FIRST_BOUND_CLAUSES", first_clauses)
        patch.setattr(optimum, "FIRST_BOUND_CONFLICTS", 3)
        assert tollens.parse(text, jobs=jobs).solve(certify=True).objective == finish


def test_an_undefined_objective_is_no_solution():
    model = tollens.parse("var x: 0..3\nmaximize 6 // x")
    assert (model.solve().objective, model.count()) == (6, 3)


def test_several_solutions_are_the_best_ones():
    model = tollens.parse("var x, y: 1..3\nx != y\nminimize x + y")
    assert sorted(found["x"] for found in model.solutions()) == [1, 2]
    result = model.solve(unique=True)
    assert (result.status, result.objective, result.unique, bool(result)) == ("optimal", 3, False, False)


def test_ctrl_c_gives_the_best_so_far_and_the_bound():
    def interrupt(result):
        raise KeyboardInterrupt

    questions = load_model(Request(None, "var x, y: 0..10**6\nx + 2 * y >= 1000\nminimize 3 * x + 7 * y"))
    result = questions.solve(Settings(absorb_interrupt=True), interrupt)
    assert result.status == "unknown"
    assert result.bound <= 3000 <= result.objective == 3 * result["x"] + 7 * result["y"]
    with pytest.raises(KeyboardInterrupt):
        questions.solve(Settings(), interrupt)
