import math
from array import array
from itertools import cycle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_models.models import models
from random_models.test_agreement import ENCODINGS, FEWER, compiled, distinct, expected, listed
from solving.reasoning.at_once import agrees_with_brute_force, reasoning_at_once

import tollens
from tollens.base.errors import InternalError
from tollens.check.lemmas.bounds import check_bounds
from tollens.check.lemmas.rows import check_congruences, check_recovered_rows
from tollens.check.verdict import Rejection
from tollens.cnf.formula import Cnf, extended
from tollens.engine.reasoners.linear.relaxation import Relaxation
from tollens.engine.reasoners.observer import Observer, Review
from tollens.engine.reasoners.simplex.driver import Driver
from tollens.solving.reasoning import sums
from tollens.solving.reasoning.technique import Seat

DECLARATIONS = ["var p[1..4]: bool; var x, y: 0..3", "var p[1..4]: bool; var x: -2..2; var y: [0, 3, 4]"]
TERMS = [
    *[f"p[{i}]" for i in range(1, 5)] * 3, "x", "x", "y", "y", "(x = 1)", "(x = 2)", "(y >= 3)", "(not p[1])",
    "(p[1] and p[2])", "max(x, y)", "abs(x - 1)", "(x + y) % 2", "count(p) % 2", "y // 2", "x * y",
    "(if p[3] then x else y)", "[4, 1, 2, 2, 5, 0][x + 3]",
]  # fmt: skip
factors = st.sampled_from([1, 1, 1, 1, -1, -1, 2, -2, 3, 5, 10**9, -(10**17), 2**62, 10**30])
terms = st.lists(st.builds("({}) * {}".format, factors, st.sampled_from(TERMS)), min_size=2, max_size=5)
rows = st.builds(
    "({} {} {})".format,
    terms.map(" + ".join),
    st.sampled_from(["=", "=", "<=", ">=", "!="]),
    st.integers(-2, 6),
)
rules = (
    rows | rows | st.builds("({} {} {})".format, rows, st.sampled_from(["or", "<->"]), rows | st.just("p[4]"))
)
rules |= st.sampled_from(["(forall i in 1..4, j in i+1..4: not (p[i] and p[j]))", "distinct(x, y, count(p))"])
systems = st.tuples(st.sampled_from(DECLARATIONS), st.lists(rules, min_size=1, max_size=4), rules)


@pytest.mark.parametrize(
    ("subject", "options"),
    [
        ("sums", {"relaxation": 0, "equations": 0}),
        ("the relaxation", {"equations": 0}),
        ("equations", {"relaxation": 0, "algebra": 0, "parity": 0, "simulation": 0}),
        (
            "sums",
            {"reason_burst": 50, "first_probe": 0, "first_eliminate": 0, "patience": 0, "chrono_levels": 0},
        ),
    ],
)
def test_against_brute_force(subject, options):
    @settings(max_examples=settings().max_examples // 2)
    @given(systems, ENCODINGS)
    def agree(system, encodings):
        agrees_with_brute_force(*system, **encodings)

    with reasoning_at_once(**options) as lemmas:
        agree()
    assert lemmas()[subject]


@FEWER
@given(models(show=True), ENCODINGS)
def test_any_model(case, encodings):
    with reasoning_at_once():
        model, solutions = compiled(case, encodings), distinct(expected(case))
        assert listed(model.solutions()) == solutions
        assert model.count(certify=True) == len(solutions)


class Saboteur:
    """Before each turn of the linear program, gives it bounds and costs that are nonsense."""

    def __init__(self, relaxation, variables):
        self.observed = range(1, variables + 1)
        self.driver = Driver(relaxation.program.simplex)
        self.numbers = cycle([7.5, -3.0, 1e30, 0.1, math.nan, 0.0, -math.inf, 2.0, 1e-12, 1.0, 5.0])

    def review(self, values, decided):
        for column in range(0, len(self.driver.values()), 2):
            self.driver.set_bounds(column, number := next(self.numbers), number)
            self.driver.set_cost(column, next(self.numbers))
        return Review(0)


def test_a_linear_program_that_talks_nonsense_changes_no_answer(monkeypatch):
    honest, saboteurs = sums.Sums.seats, []

    def seats(self, options, before):
        given = honest(self, options, before)
        for at, seat in enumerate(given):
            if isinstance(seat.reasoner, Relaxation):
                saboteurs.append(Saboteur(seat.reasoner, self._formula.cnf.variables))
                return [*given[:at], Seat(Observer(saboteurs[-1]), "sabotage"), *given[at:]]
        return given

    @settings(max_examples=settings().max_examples // 2)
    @given(systems)
    def agree(system):
        agrees_with_brute_force(*system, sums="adders")

    monkeypatch.setattr(sums.Sums, "seats", seats)
    with reasoning_at_once():
        agree()
    assert any(7.5 in saboteur.driver.values() for saboteur in saboteurs)


PIGEONS = "var s[0..14, 1..14]: bool\nforall p in 0..14: any(s[p])\n"
PAIRWISE = "forall h in 1..14, p in 0..14, q in p+1..14: {}not (s[p, h] and s[q, h])\n"
SHAKES = "var m[1..15, 1..15]: bool\nforall i in 1..15, j in 1..15: m[i, j] = m[j, i] and not m[i, i]\n"
SQUARE = "var m[1..5, 1..5]: 1..25\ndistinct(m)\n"
SHORTAGES = {
    "count": PIGEONS + "forall h in 1..14: count(s[*, h]) <= 1",
    "weighted": PIGEONS + "forall h in 1..14: sum(8 * each for each in s[*, h]) < 12",
    "pairwise": PIGEONS + PAIRWISE.format(""),
    "by cases": PIGEONS
    + "var c: bool\nforall h in 1..14: c or count(s[*, h]) < 2\n"
    + PAIRWISE.format("c -> "),
    "by value": "var who[1..21]: 1..10\nforall n in 1..10: count(each = n for each in who) <= 2",
    "unequal": "var x[0..14]: 1..14\nforall i in 0..14, j in i+1..14: x[i] != x[j]",
    "few small": "var x[1..30]: 1..40\ndistinct(x)\ncount(each <= 15 for each in x) >= 16",
    "totals": "var m[1..5, 1..5]: 0..99\nforall i in 1..5: sum(m[i]) = 222 and sum(m[*, i]) = 224",
    "permutation": "var v[1..16]: 1..16\ndistinct(v)\nsum(v) != 136",
    "a constant": SQUARE + "var k: 0..999\nforall i in 1..5: sum(m[i]) = k\nk != 65",
    "a hole": SQUARE + "var k: 60..70\nforall i in 1..5: sum(m[i]) = k\nk != 65",
    "handshakes": SHAKES + "forall i in 1..15: count(m[i]) = 3",
    "odd degrees": SHAKES + "forall i in 1..15: count(m[i]) % 2 = 1",
}


@pytest.mark.parametrize("text", SHORTAGES.values(), ids=SHORTAGES)
def test_a_counting_argument_takes_few_conflicts(text):
    result = tollens.parse(text).solve(certify=True)
    assert result.status == "unsat" and " confirmed" in result.certified[0]
    assert result.stats["conflicts"] < 30_000


@pytest.mark.parametrize("name", ["pairwise", "by value", "handshakes"])
def test_every_task_reasons(name):
    declaration, *rules = SHORTAGES[name].splitlines()
    model = tollens.parse(SHORTAGES[name])
    assert model.solve(unique=True).status == model.solve(threads=2).status == "unsat"
    assert model.count() == 0 and model.forced().status == "unsat"
    negation = f"not ({' and '.join(f'({rule})' for rule in rules if rule)})"
    assert tollens.is_tautology(f"{declaration}\n{negation}")
    assert tollens.parse(f"{declaration}\nprove {negation}").prove(certify=True).status == "proved"


def test_a_kept_proof_is_by_clauses_alone_and_says_so(tmp_path):
    with reasoning_at_once():
        result = tollens.parse(SHORTAGES["count"].replace("14", "5")).solve(proof=tmp_path)
    assert "lemma" not in result.certified[0] and "clauses alone" in result.warnings[0].message


def certificate(monkeypatch, text, method):
    calls = []
    monkeypatch.setattr(sums.Sums, method, lambda self, *given: calls.append((self.system, *given)))
    with reasoning_at_once():
        tollens.parse(text).solve(certify=True)
    return calls[0]


def without(lemmas, at):
    return Cnf(lemmas.literals[:at] + lemmas.literals[at + 1 :], lemmas.variables, lemmas.clauses)


def test_altered_evidence_for_sums_is_rejected(monkeypatch):
    system, cnf, lemmas, log = certificate(monkeypatch, SHORTAGES["by cases"], "_confirm_bounds")
    check_bounds(cnf.variables, system, lemmas, log)
    for altered in (
        log[:-1],
        log + log[-5:],
        array("q", [w if w < 2**30 else at % 7 + 1 for at, w in enumerate(log)]),
        array("q"),
    ):
        with pytest.raises(Rejection):
            check_bounds(cnf.variables, system, lemmas, altered)
    with pytest.raises(Rejection):
        check_bounds(
            cnf.variables,
            system,
            extended(Cnf(array("i"), 0, 0), [[-each[0], *each[1:]] for each in lemmas]),
            log,
        )
    system.rows = [row._replace(bound=row.bound + 1) for row in system.rows]
    with pytest.raises(Rejection):
        check_bounds(cnf.variables, system, lemmas, log)


def test_a_clique_needs_each_of_its_clauses(monkeypatch):
    system, cnf, *_ = certificate(monkeypatch, SHORTAGES["pairwise"], "_confirm_bounds")
    check_recovered_rows(cnf, system)
    with pytest.raises(Rejection, match="no clause"):
        check_recovered_rows(Cnf(cnf.literals, cnf.variables, cnf.clauses - 1), system)
    number = max(system.recovered, key=lambda row: len(system.recovered[row]))
    system.recovered[number] = system.recovered[number][1:]
    with pytest.raises(Rejection, match="does not follow"):
        check_recovered_rows(cnf, system)


def test_altered_evidence_for_equations_is_rejected(monkeypatch):
    system, _, lemmas, [found] = certificate(monkeypatch, SHORTAGES["handshakes"], "_confirm_congruences")
    check_congruences(system, lemmas, [found])
    doubled = [(equation, 2 * multiplier) for equation, multiplier in found.equations]
    for change in {"modulus": 3}, {"equations": found.equations[1:]}, {"equations": doubled}:
        with pytest.raises(Rejection):
            check_congruences(system, lemmas, [found._replace(**change)])
    with pytest.raises(Rejection):
        check_congruences(system, without(lemmas, 0), [found])


def test_a_wrong_clique_is_not_certified(monkeypatch):
    def recover(system, clauses, assumed):
        system.add_at_most(range(1, 31), 1)
        system.recovered[len(system.rows) - 1] = clauses

    monkeypatch.setattr(sums, "recover_rows", recover)
    with reasoning_at_once(), pytest.raises(InternalError, match="rejects a lemma"):
        tollens.parse("var s[1..3, 1..10]: bool\nforall p in 1..3: count(s[p]) >= 1").solve(certify=True)
