"""Parities and counts in plain clauses."""

import random
from array import array
from itertools import combinations, product
from math import inf
from threading import Timer

import pytest
from pysat.card import CardEnc, EncType
from pysat.solvers import Solver as Peer

import tollens
from tollens.base.limits import Limits
from tollens.check.lemmas.rows import check_recovered_rows
from tollens.check.proof import check_proof
from tollens.check.verdict import Rejection
from tollens.cnf.cliques import Rationing
from tollens.cnf.formula import Cnf, extended
from tollens.cnf.linear import LinearSystem
from tollens.cnf.parities import parities_in_clauses
from tollens.engine.options import DEFAULTS
from tollens.solving.certify import check_refutation
from tollens.solving.reasoning import side
from tollens.solving.reasoning.parities import CondensedParities
from tollens.solving.reasoning.structure import Structure
from tollens.solving.search import Search, Settings
from tollens.tasks.questions import CnfQuestions
from tollens.tasks.sat import solve_cnf


def cnf_of(clauses):
    return extended(Cnf(array("i"), max(abs(each) for clause in clauses for each in clause), 0), clauses)


def shuffled(clauses):
    generator, count = random.Random(1), cnf_of(clauses).variables
    names = [0, *[each * generator.choice([1, -1]) for each in generator.sample(range(1, count + 1), count)]]
    renamed = [[names[each] if each > 0 else -names[-each] for each in clause] for clause in clauses]
    return [generator.sample(clause, len(clause)) for clause in generator.sample(renamed, len(renamed))]


def xor(literals, odd):
    halves = [signs for signs in product([1, -1], repeat=len(literals)) if signs.count(-1) % 2 != odd]
    return [[sign * each for sign, each in zip(signs, literals, strict=True)] for signs in halves]


def at_most(most, literals):
    return [[-each for each in part] for part in combinations(literals, most + 1)]


def stars(vertices, steps):
    """For each vertex of a graph of even degree, its edges."""
    edges = {
        (at, step): len(steps) * at + place for at in range(vertices) for place, step in enumerate(steps, 1)
    }
    return [
        [edges[end % vertices, step] for step in steps for end in (at, at - step)] for at in range(vertices)
    ]


def tseitin():
    return [clause for at, star in enumerate(stars(150, [1, 23])) for clause in xor(star, at == 0)]


def pigeons(holes, encoding=EncType.pairwise):
    clauses = [list(range(at * holes + 1, (at + 1) * holes + 1)) for at in range(holes + 1)]
    for hole in range(1, holes + 1):
        seats = list(range(hole, holes * (holes + 1) + 1, holes))
        clauses += CardEnc.atmost(seats, 1, cnf_of(clauses).variables, encoding=encoding).clauses
    return clauses


def resting_pigeons(count):
    """Each takes one of as many places, and each place that is taken needs one of too few holes."""
    ids, places, holes = {}, range(count), range(count - 1)

    def v(*key):
        return ids.setdefault(key, len(ids) + 1)

    clauses = [[v("rests", bird, at) for at in places] for bird in places]
    clauses += [[-v("rests", bird, at), v(at)] for bird in places for at in places]
    clauses += [[-v(at), *[v(at, hole) for hole in holes]] for at in places]
    for a, b in combinations(places, 2):
        clauses += [[-v("rests", a, at), -v("rests", b, at)] for at in places]
        clauses += [[-v(a), -v(b), -v(a, hole), -v(b, hole)] for hole in holes]
    return clauses


def exactly(count, groups):
    return [
        clause
        for group in groups
        for clause in at_most(count, group) + at_most(len(group) - count, [-each for each in group])
    ]


def board(size):
    cells, ids = sorted(set(product(range(size), repeat=2)) - {(0, 0), (size - 1, size - 1)}), {}
    pairs = [[frozenset([a, b]) for b in cells if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1] for a in cells]
    return exactly(1, [[ids.setdefault(pair, len(ids) + 1) for pair in own] for own in pairs])


def subset_cardinality(size):
    """Each row wants two of its four, and one wants three of five. Each column allows two."""
    rows = [[4 * at + place for place in (1, 2, 3, 4)] for at in range(size)]
    columns = [
        [rows[(at + step) % size][place] for place, step in enumerate([0, 1, 7, 19])] for at in range(size)
    ]
    rows[0].append(4 * size + 1)
    columns[30].append(4 * size + 1)
    return [
        clause
        for group in columns + [[-each for each in row] for row in rows]
        for clause in at_most(2, group)
    ]


HARD = {
    "tseitin": tseitin,
    "pigeons": lambda: pigeons(16),
    "ladder": lambda: pigeons(16, EncType.seqcounter),
    "bitwise": lambda: pigeons(16, EncType.bitwise),
    "resting pigeons": lambda: resting_pigeons(16),
    "board": lambda: board(16),
    "odd matching": lambda: exactly(1, stars(19, range(1, 10))),
    "subset cardinality": lambda: subset_cardinality(70),
}


@pytest.mark.parametrize("formula", HARD.values(), ids=HARD)
def test_hard_for_clauses_and_certified(formula):
    outcome = solve_cnf(cnf_of(shuffled(formula())), Settings(timeout=20, certify=True))
    assert outcome.satisfiable is False and outcome.statistics["conflicts"] < 50_000
    assert "confirmed" in outcome.certified[0] and "compiler" not in outcome.certified[0]


def test_every_way_in():
    result = CnfQuestions(cnf_of(tseitin()), [], Limits()).solve(Settings(timeout=20, certify=True))
    assert "on parities" in result.certified[0]
    assert solve_cnf(cnf_of(pigeons(16)), Settings(timeout=20, threads=2)).satisfiable is False


@pytest.mark.parametrize("threads", [1, 2])
def test_the_solver_under_assumptions(threads):
    clauses = [[*clause, -1000] for clause in tseitin()]
    solver = tollens.Solver(clauses, timeout=20, threads=threads)
    assert (solver.solve([1001, 1000]), solver.get_core()) == (False, [1000])
    assert solver.solve() and -1000 in solver.get_model() and solver.nof_clauses() == len(clauses)
    solver.append_formula([[each + 2000 * (1 if each > 0 else -1) for each in c] for c in pigeons(16)])
    assert (solver.solve(), solver.get_core()) == (False, [])


def test_limits_hold_on_the_side(monkeypatch):
    monkeypatch.setitem(DEFAULTS, "reason_after", 0)  # the turn on the side never ends by itself
    monkeypatch.setitem(DEFAULTS, "relaxation", 0)
    solver = tollens.Solver(pigeons(16))
    assert solver.solve(timeout=0.05) is None
    Timer(0.05, solver.interrupt).start()
    assert solver.solve() is None


def test_the_search_is_left_as_it_was():
    def effort(reason):
        options = {"reason": reason, "reason_after": 1000, "relaxation": 0}
        return solve_cnf(cnf_of(clauses), Settings(options=options)).statistics

    generator = random.Random(2)
    clauses = [
        [each * generator.choice([1, -1]) for each in generator.sample(range(1, 151), 3)] for _ in range(680)
    ]
    assert effort(1) == effort(0) and effort(1)["conflicts"] > 500


def test_a_standard_proof_is_by_clauses_alone(tmp_path):
    cnf, path = cnf_of(pigeons(6)), str(tmp_path / "proof.drat")
    assert solve_cnf(cnf, Settings(options={"reason_after": 0}), path).satisfiable is False
    assert check_proof(cnf, path).accepted


def test_noisy_parities_are_condensed(monkeypatch):
    """Too many samples are wrong for any secret. The lemmas of the small matrix must pass the checker."""
    generator, secret, errors = random.Random(3), range(1, 15), list(range(15, 47))
    clauses, last = at_most(2, errors[:8]) + at_most(1, errors[8:]), 46
    for link in errors:
        for bit in generator.sample(secret, 7):
            clauses += xor([link, bit, link := (last := last + 1)], False)
        clauses.append([link * generator.choice([1, -1])])
    calls, confirm = [], CondensedParities._confirm
    monkeypatch.setattr(CondensedParities, "_confirm", lambda *given: calls.append(confirm(*given)))
    formula, options = side.PlainFormula(cnf_of(clauses)), {**DEFAULTS, "linear": 0}
    structure = Structure(formula, options)
    for _ in range(2):
        assert structure.look(inf)[1]
        structure.settle_in()
    assert "on parities" in check_refutation(Search(Settings()), formula.cnf, structure.seats())[1] and calls


def random_formula(generator, variables):
    def literals(count):
        return [
            each * generator.choice([1, 1, -1]) for each in generator.sample(range(1, variables + 1), count)
        ]

    clauses = [literals(generator.randint(2, 6)) for _ in range(variables)]
    for _ in range(variables * (is_odd := generator.random() < 0.3)):
        clauses += xor(literals(4), True)
    for _ in range(1 if is_odd else variables // 3):
        guards, group = literals(generator.choice([0, 0, 1, 2])), literals(generator.randint(3, 7))
        part = generator.choice(
            [xor(group[:5], True), at_most(1, group), at_most(2, group), exactly(1, [group])]
        )
        clauses += [clause + guards for clause in part]
    return clauses, [literals(generator.randint(0, 4)) for _ in range(4)]


def test_random_formulas_against_a_peer(monkeypatch):
    monkeypatch.setitem(DEFAULTS, "reason_after", 0)
    generator, confirmed = random.Random(1), ""
    for _ in range(50):
        clauses, questions = random_formula(generator, generator.randint(8, 30))
        solver, peer = tollens.Solver(clauses), Peer(bootstrap_with=clauses)
        for assumed in questions:
            assert solver.solve(assumed) == peer.solve(assumed)
            if model := solver.get_model():
                assert all(set(model) & set(clause) for clause in [*clauses, *[[each] for each in assumed]])
            else:
                assert set(solver.get_core()) <= set(assumed) and not peer.solve(solver.get_core())
        for parity in parities_in_clauses(cnf := cnf_of(clauses)):
            for clause in xor(parity.unknowns, parity.odd):
                assert not peer.solve([*parity.guards, *[-each for each in clause]])
        for literals, conditions in Rationing(cnf).cliques():
            assert not any(peer.solve([*conditions, *pair]) for pair in combinations(literals, 2))
        confirmed += "".join(solve_cnf(cnf, Settings(certify=True)).certified)
    assert "on parities" in confirmed and "on sums" in confirmed


def test_a_false_clique_is_rejected():
    def check(clauses, conditions):
        system = LinearSystem()
        system.add_at_most([1, 2, 3], 1, conditions)
        system.recovered[0] = ()
        check_recovered_rows(cnf_of(clauses), system)

    clauses = [[-1, 4], [-4, -2], [-4, -3], [-2, -3, -5]]
    check(clauses, [5])
    for at in range(len(clauses)):
        with pytest.raises(Rejection):
            check(clauses[:at] + clauses[at + 1 :], [5])
    with pytest.raises(Rejection):
        check(clauses, [])
