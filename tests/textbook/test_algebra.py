import pickle
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from textbook.oracle import N, assignments, formulas, literals, ragged, short, solutions

import tollens
from tollens import textbook as tb
from tollens.textbook import Clause, ClauseSet, PartialAssignment
from tollens.textbook.run import Run
from tollens.textbook.splitting import reduce
from tollens.textbook.trail import Trail

FOUR = ClauseSet([[1, 2], [1, -2], [-1, 2], [-1, -2]])


def test_clauses_are_sets():
    assert Clause([2, 1, 2]) == Clause(iter((1, 2))) == {1, 2}
    assert Clause([1, -1]).is_true and Clause().is_false and not Clause([1]).is_true
    assert ClauseSet([[1, -1], (3, 2)]) == ClauseSet({(2, 3)})
    assert ClauseSet([[1], []]) == ClauseSet([[]]) and ClauseSet([[]]).is_false and ClauseSet().is_true
    assert (FOUR.n, FOUR.c, FOUR.ell) == (2, 4, 8)
    assert ClauseSet([[1, 2, 3], [5, -4]]).candidates() == [-4, 5]
    assert eval(repr(FOUR)) == pickle.loads(pickle.dumps(FOUR)) == FOUR
    with pytest.raises(AttributeError):
        FOUR.note = "immutable"


@pytest.mark.parametrize(
    "mistake",
    [
        lambda: Clause([0]),
        lambda: Clause([1, True]),
        lambda: Clause("ab"),
        lambda: ClauseSet([1, 2]),
        lambda: ClauseSet(1),
        lambda: PartialAssignment([1, -1]),
        lambda: Clause([1, 2]).resolve([-1, -2]),
        lambda: Clause([1]).resolve([2]),
        lambda: ClauseSet([[2**40]]).to_cnf(),
        lambda: tb.generalised_unit_propagation(FOUR, -1),
        lambda: tb.solve_horn(FOUR),
        lambda: tb.solve_2cnf([[1, 2, 3]]),
        lambda: tb.solve(FOUR, "guess"),
        lambda: tb.solve(FOUR, "dpll", level=2),
        lambda: tb.solve(FOUR, "ak", level=-1),
    ],
)
def test_mistakes_are_named(mistake):
    with pytest.raises(tollens.TollensError):
        mistake()


@given(assignments, assignments, assignments, formulas)
def test_assignments_act_on_clause_sets(chi, psi, phi, F):
    chi, psi, phi = map(PartialAssignment, (chi, psi, phi))
    assert (psi @ phi) * F == psi * (phi * F)
    assert (chi @ psi) @ phi == chi @ (psi @ phi)
    assert PartialAssignment() * F == ClauseSet(F)
    assert not (phi * F).variables & phi.variables
    within = [row for row in solutions(F) if phi <= row]
    assert within == [row for row in solutions(phi * F) if phi <= row]
    assert phi.satisfies(F) == (len(within) == 2 ** (N - len(phi)))


@given(formulas)
def test_resolution_and_subsumption_keep_the_solutions(clauses):
    F = ClauseSet(clauses)
    resolvents = [C.resolve(D) for C, D in product(F, F) if sum(-x in D for x in C) == 1]
    lean = ClauseSet([*F, *resolvents]).without_subsumed()
    assert solutions(lean) == solutions(clauses)
    assert not any(C.subsumes(D) for C, D in product(lean, lean) if C != D)
    assert ClauseSet(F.to_cnf()) == F


def test_a_compiled_model_is_a_clause_set():
    assert ClauseSet(tollens.parse("a -> b; a").to_cnf()) == ClauseSet([[-1, 2], [1]])


@settings(max_examples=60)
@given(formulas, st.integers(0, 3))
def test_r_k_loses_no_solution_and_agrees_with_the_search(clauses, k):
    F = ClauseSet(clauses)
    phi = tb.generalised_unit_propagation(F, k)
    assert all(phi <= row for row in solutions(F))
    if k and not (phi * F).is_false:
        for x in (x for v in (phi * F).variables for x in (v, -v)):
            G = (phi * F).simplify(x)
            assert not (tb.generalised_unit_propagation(G, k - 1) * G).is_false
    trail = Trail(clauses, Run())
    reduce(trail, k)
    assert PartialAssignment(trail.true) * F == phi * F


def test_hardness():
    assert [tb.hardness(F) for F in ([[]], [[1], [-1]], FOUR, [[1]])] == [0, 1, 2, None]
    assert tb.hardness(product((1, -1), (2, -2), (3, -3), (4, -4))) == 4


@given(formulas)
def test_forced_assignment(F):
    rows = solutions(F)
    assert tb.forced_assignment(F) == (set.intersection(*rows) if rows else None)


@settings(max_examples=40)
@given(short | ragged)
def test_autarkies(clauses):
    F = ClauseSet(clauses)
    untouched = set(F)
    for values in product(*[(v, -v, 0) for v in F.variables]):
        phi = set(values) - {0}
        touched = [C for C in F if any(x in phi or -x in phi for x in C)]
        if all(C & phi for C in touched):
            untouched -= set(touched)
    assert tb.remove_autarkies(F) == untouched
    found = tb.find_autarky(F)
    assert (found is None) == (untouched == F)
    assert found is None or tb.is_autarky(found, F)
    assert tb.is_autarky(tb.pure_literals(F), F)


def test_an_autarky_with_no_pure_literal():
    F = [*FOUR, [3, -4, 1], [-3, 4, -1]]
    assert tb.find_autarky(F) in ({3, 4}, {-3, -4}) and not tb.is_autarky([3], F)


@given(short | ragged)
def test_horn_gives_the_least_solution(clauses):
    F = [[x if at == 0 else -abs(x) for at, x in enumerate(clause)] for clause in clauses]
    phi, rows = tb.solve_horn(F), solutions(F)
    assert (phi is not None) == bool(rows)
    assert phi is None or (phi.satisfies(F) and all(x in row for x in phi if x > 0 for row in rows))


@given(st.lists(st.lists(literals, min_size=1, max_size=2), max_size=16))
def test_2cnf(F):
    phi = tb.solve_2cnf(F)
    assert phi.satisfies(F) if solutions(F) else phi is None


def test_long_chains_need_no_recursion():
    chain = [[1], *([-v, v + 1] for v in range(1, 5000))]
    assert tb.solve_2cnf(chain) == tb.solve_horn(chain) == set(range(1, 5001))
