"""The compiler and the engine against brute force through the source evaluator.

For a long run: HYPOTHESIS_PROFILE=long pytest tests/random_models
"""

import json
import re

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st
from pysat.solvers import Minisat22
from random_models import brute_force
from random_models.models import Case, Models, models

import tollens
from tollens.base.limits import Limits
from tollens.cnf.names import read_values
from tollens.compile.encodings import CHOICES

ENCODINGS = st.fixed_dictionaries({name: st.sampled_from(choices) for name, choices in CHOICES.items()})
FEWER = settings(max_examples=settings().max_examples * 2 // 5)
LIMITS = Limits(distribution=20_000)


def compiled(case, encodings):
    return tollens.parse(case.text, LIMITS, **case.parameters).with_encodings(**encodings)


def expected(case):
    return brute_force.solutions(case.text, **case.parameters)


def listed(solutions):
    """In a form that can be sorted, and in which true is not 1."""
    return sorted(json.dumps(solution, sort_keys=True) for solution in solutions)


def distinct(judgements):
    return sorted(set(listed(judgement.shown() for judgement in judgements)))


def assignments_of(cnf, variables):
    """PySAT's solutions of the clauses, one for each assignment to these variables."""
    with Minisat22(bootstrap_with=[[v, -v] for v in range(1, cnf.variables + 1)]) as solver:
        for clause in cnf:
            solver.add_clause(clause)
        while solver.solve():
            true = set(solver.get_model())
            yield bytes(v in true for v in range(cnf.variables + 1))
            solver.add_clause([-v if v in true else v for v in variables])


@FEWER
@given(models(show=True), ENCODINGS)
def test_solutions_and_their_count(case, encodings):
    model, solutions = compiled(case, encodings), distinct(expected(case))
    assert listed(model.solutions()) == solutions
    assert model.count() == len(solutions)


@FEWER
@given(models(Models.probe), ENCODINGS, st.sampled_from(["=", "<=", ">", "!="]), st.integers(0, 200))
def test_a_number_held_to_one_of_its_values(case, encodings, relation, choice):
    values = {each.shown()["result"] for each in brute_force.solutions(case.text + "\nshow result")} - {None}
    value = sorted(values)[choice % len(values)] if values else 0
    case = Case(f"{case.text}\nresult {relation} {value}", {})
    assert listed(compiled(case, encodings).solutions()) == distinct(expected(case))


@FEWER
@given(models(objective=True), ENCODINGS)
def test_the_optimum(case, encodings):
    model, judgements = compiled(case, encodings), expected(case)
    result = model.solve()
    if not judgements:
        assert result.status == "unsat"
        return
    best = (min if "minimize" in case.text else max)(each.objective() for each in judgements)
    assert (result.status, result.objective) == ("optimal", best)
    assert listed(model.solutions()) == distinct(each for each in judgements if each.objective() == best)


@FEWER
@given(models(claims=True), ENCODINGS)
def test_claims(case, encodings):
    judgements = expected(case)
    claims = compiled(case, encodings).prove().claims
    assert len(claims) == case.text.count("\nprove ")
    for index, claim in enumerate(claims):
        against = distinct(each for each in judgements if not each.claim(index))
        assert claim.status == ("refuted" if against else "proved")
        assert not against or listed([claim.counterexample])[0] in against


@FEWER
@given(models(), ENCODINGS)
def test_adding_the_last_statement_later(case, encodings):
    start = max(found.start() for found in re.finditer(r"^(?!else)\S", case.text, re.MULTILINE))
    if case.text.startswith(("var", "param"), start):
        reject()
    model = compiled(case._replace(text=case.text[:start]), encodings)
    model.solve()
    model.add(case.text[start:])
    solutions = distinct(expected(case))
    result = model.solve()
    assert result.status == ("sat" if solutions else "unsat")
    assert set(listed(result.solutions)) <= set(solutions)
    assert model.count() == len(solutions)


@pytest.mark.parametrize("encoding", ["tseitin", "polarity", "distribute"])
@FEWER
@given(case=models(), encodings=ENCODINGS)
def test_exported_clauses(encoding, case, encodings):
    try:
        cnf = compiled(case, encodings).to_cnf(encoding)
    except tollens.TollensError as error:
        if encoding == "distribute" and "tseitin" in str(error).lower():
            reject()
        raise
    everything = range(1, cnf.variables + 1)
    # Only the polarity encoding may leave a helper variable free.
    told_apart = cnf.projection if encoding == "polarity" and cnf.projection is not None else everything
    evaluator = brute_force.evaluator_of(case.text, **case.parameters)
    found = [
        evaluator.judge(read_values(cnf.names, each)).shown() for each in assignments_of(cnf, told_apart)
    ]
    assert listed(found) == distinct(expected(case))
    if encoding == "distribute":
        cells = [cell for named in cnf.names for cell in named.cells]
        named = {abs(each) for cell in cells for each in getattr(cell, "literals", cell)}
        assert named == set(everything)
