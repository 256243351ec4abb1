"""The look-ahead and a worker's loop, in this process, against brute force."""

from array import array
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tollens.base.errors import InternalError
from tollens.cnf.formula import Cnf, extended
from tollens.engine.parallel.lookahead import Lookahead
from tollens.solving.cubes import solver
from tollens.solving.cubes.solver import CubeSolver, Pace, Question
from tollens.solving.cubes.tree import Finished, remainder, split

VARIABLES = range(1, 8)
ROWS = [set(row) for row in product(*([v, -v] for v in VARIABLES))]
literals = st.sampled_from([*VARIABLES, *(-v for v in VARIABLES)])
formulas = st.builds(
    list.__add__,
    st.lists(st.lists(literals, min_size=2, max_size=4), min_size=4, max_size=25),
    st.lists(st.lists(literals, max_size=2), max_size=1),
)
projections = st.none() | st.lists(st.sampled_from(VARIABLES), unique=True)


def cnf_of(clauses, shown=None):
    cnf = extended(Cnf(array("i"), max(VARIABLES), 0), clauses)
    cnf.projection = shown
    return cnf


def solutions(clauses, cube=()):
    return [row for row in ROWS if row.issuperset(cube) and not any(map(row.isdisjoint, clauses))]


def assert_partition(cubes):
    assert all(sum(map(row.issuperset, cubes)) == 1 for row in ROWS)


@given(formulas, projections, st.integers(1, 40))
def test_each_assignment_is_in_one_cube(clauses, shown, most):
    cubes = split(cnf_of(clauses, shown), most)
    assert_partition(cubes)
    assert len(cubes) <= most
    assert shown is None or {abs(literal) for cube in cubes for literal in cube} <= set(shown)


@given(formulas, st.lists(st.lists(literals, max_size=3), max_size=6))
def test_what_the_look_ahead_sees_is_so_whatever_it_saw_before(clauses, cubes):
    flat = cnf_of(clauses).literals
    lookahead = Lookahead(flat)
    for cube in cubes:
        cube = [literal for literal in cube if literal in flat or -literal in flat]
        seen, rows = lookahead.examine(cube), solutions(clauses, cube)
        assert seen == Lookahead(flat).examine(cube)
        if seen.literal:
            assert abs(seen.literal) not in map(abs, cube)
        else:
            assert seen.refuted == (not rows)
        assert not rows or seen.assigned <= len(set.intersection(*rows))


def test_failed_literals_refute_what_propagation_cannot():
    every_pair = [[1, 2], [1, -2], [-1, 2], [-1, -2]]
    lookahead = Lookahead(cnf_of([[3, *clause] for clause in every_pair]).literals)
    assert lookahead.examine([-3]).refuted and not lookahead.examine([3]).refuted


def test_the_split_is_on_the_variable_that_shortens_most_either_way():
    clauses = [[4, 1, 2], [4, -1, -2], [-4, 3, 5], [-4, -3, -5], [4, 6, 7], [-4, -6, -7]]
    assert abs(Lookahead(cnf_of(clauses).literals).examine([]).literal) == 4


def test_huge_variable_numbers_cost_nothing():
    flat = array("i", [2 * 10**9, 5, 0, -2 * 10**9, -5, 0])
    assert sorted(split(Cnf(flat, 2 * 10**9, 2), 9)) == [(-5,), (5,)]


@given(formulas, st.data())
def test_the_remainder_completes_any_finished_cubes(clauses, data):
    finished = data.draw(st.lists(st.sampled_from(split(cnf_of(clauses), 20)), unique=True))
    assert_partition(finished + remainder(finished))


@pytest.mark.parametrize("cubes", [[(1,), (1,)], [(1,), (1, 2)], [(1,), (2,)], [(), (1,)], [(1, -1)], [(0,)]])
def test_cubes_of_no_tree_have_no_remainder(cubes):
    with pytest.raises(ValueError):
        remainder(cubes)


def conquered(question, pace):
    worker, left, finished = CubeSolver(question), [()], []
    while left:
        report = worker.work(left.pop(), pace, 0)
        left += report.left
        finished += report.finished
    assert remainder(done.cube for done in finished) == []
    return finished


@given(formulas, projections, st.sampled_from([0, 3, 100]), st.booleans())
def test_the_cubes_add_up_to_the_answer(clauses, shown, ripeness, certify):
    if shown is not None:
        shown = sorted({abs(literal) for clause in clauses for literal in clause}.intersection(shown))
    for done in conquered(Question(cnf_of(clauses, shown), certify=certify), Pace(ripeness)):
        rows = solutions(clauses, done.cube)
        assert done.found == len({tuple(v in row for v in shown or ()) for row in rows})
        assert all({v if v in true else -v for v in VARIABLES} in rows for true in done.solutions)


def test_a_cube_that_overruns_is_split_again(monkeypatch):
    from check.naive_proofs import formula, pigeons

    question = Question(formula(pigeons(6)[1]))
    assert len(conquered(question, Pace())) == 1
    monkeypatch.setattr(solver, "CONFLICTS", 5)
    finished = conquered(question, Pace())
    assert len(finished) > 2 and not any(done.found for done in finished)


@pytest.mark.parametrize("shown", [None, [1, 2]])
def test_a_worker_that_misses_a_solution_is_caught(monkeypatch, shown):
    for method in "_solve", "_count":
        monkeypatch.setattr(CubeSolver, method, lambda self, cube, _: (Finished(cube, 0, 0), 0))
    with pytest.raises(InternalError):
        conquered(Question(cnf_of([[1, 2]], shown), certify=True), Pace())
