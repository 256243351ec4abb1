import pytest

import tollens
from tollens.base.errors import InternalError
from tollens.solving.objective import NativeObjective
from tollens.solving.reasoning import sums
from tollens.solving.search import Settings
from tollens.tasks.loading import Request, load_model
from tollens.tasks.optimise import bounds
from tollens.tasks.optimise.workers import Worker

SHOP = """
param unit
let time = [[3, 2, 2], [2, 1, 4], [4, 3, 1], [2, 3, 3]]
let machine = [[1, 2, 3], [1, 3, 2], [2, 3, 1], [3, 1, 2]]
var start[1..4, 1..3]: 0..unit * sum(time)
def end(j, s) = start[j, s] + unit * time[j, s]
forall j in 1..4, s in 2..3: end(j, s - 1) <= start[j, s]
forall j in 1..4, k in 1..j - 1, s in 1..3, t in 1..3 where machine[j, s] = machine[k, t]:
    end(j, s) <= start[k, t] or end(k, t) <= start[j, s]
minimize max(end(j, 3) for j in 1..4)
"""


def test_a_long_horizon_takes_no_more_clauses():
    short, long = (tollens.parse(SHOP, unit=unit).solve(certify=True) for unit in (10, 10**9))
    assert long.objective == 10**8 * short.objective
    assert long.stats["clauses"] == short.stats["clauses"] < 100


def test_a_bound_is_certified_as_it_was_found_though_the_best_solution_came_later():
    """The sizes add up to 903, which one row shows to be too much for six bins. Clauses cannot."""
    result = tollens.parse("""
let size = [42, 69, 67, 57, 93, 90, 38, 36, 45, 42, 33, 79, 27, 57, 44, 84]
var bin[1..16]: 1..16
var used[1..16]: bool
forall b in 1..16: sum(size[i] for i in 1..16 where bin[i] = b) <= 150 * used[b]
minimize count(used)
""").solve(certify=True, timeout=20)
    assert (result.status, result.objective) == ("optimal", 7)
    assert result.stats["conflicts"] < 10_000


def test_numbers_past_64_bits_are_left_to_clauses():
    model = tollens.parse("var x, y: 0..10**30\nx + 2 * y >= 10**25 + 1\nminimize 3 * x + 5 * y")
    assert model.solve(certify=True).objective == 5 * 10**25 // 2 + 3


def test_a_standard_proof_has_the_whole_question_as_clauses(tmp_path):
    from pysat.formula import CNF
    from pysat.solvers import Minisat22

    result = tollens.parse(SHOP, unit=3).solve(proof=str(tmp_path))
    assert result.objective == tollens.parse(SHOP, unit=1).solve().objective * 3
    assert not Minisat22(bootstrap_with=CNF(str(tmp_path / "optimal.cnf")).clauses).solve()


def test_solutions_that_come_thick_and_fast_are_not_all_reported(monkeypatch):
    text = "var x[1..4]: 0..30\ndistinct(x)\nmaximize x[1] * x[2] - x[3] * x[4]"
    heard = {}
    for pause in 0, 10**6:
        monkeypatch.setattr(bounds, "PAUSE", pause)
        monkeypatch.setattr(bounds, "SEARCH_TO_JUDGING", 0)
        heard[pause] = objectives = []
        load_model(Request(None, text)).solve(
            Settings(), lambda result, to=objectives: to.append(result.objective)
        )
    assert heard[0] == sorted(set(heard[0])) and len(heard[0]) > 2
    assert heard[10**6] == [heard[0][0], 30 * 29]


def test_a_cost_that_the_source_does_not_confirm_is_no_answer(monkeypatch):
    cost_of = NativeObjective.cost_of
    monkeypatch.setattr(NativeObjective, "cost_of", lambda self, columns: cost_of(self, columns) - 1)
    with pytest.raises(InternalError, match="ruled out"):
        tollens.parse(SHOP, unit=10).solve()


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


def test_cliques_among_many_clauses_are_found_once_the_search_stalls(monkeypatch):
    searches, recover = [], sums.recover_rows
    solve = Worker.improve
    monkeypatch.setattr(Worker, "improve", lambda *given: searches.append("search") or solve(*given))
    monkeypatch.setattr(sums, "recover_rows", lambda *given: searches.append("cliques") or recover(*given))
    monkeypatch.setattr(sums, "MOST_CLAUSES_AT_ONCE", 100)
    monkeypatch.setattr(sums, "TICKS_A_POSTPONED_CLAUSE", 100)
    result = tollens.parse("""
var colour[1..18]: 1..16
forall u in 1..18, v in u+1..min(u + 13, 18): colour[u] != colour[v]
minimize max(colour)
""").solve(certify=True)
    assert (result.status, result.objective) == ("optimal", 14)
    assert searches.index("cliques") > 0 and result.stats["conflicts"] < 50_000
