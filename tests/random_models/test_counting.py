"""The counter on whole models, against brute force. These are so small that visiting would win the race."""

import json
from collections import Counter
from fractions import Fraction
from unittest.mock import patch

from hypothesis import given, settings
from hypothesis import strategies as st
from random_models import brute_force
from random_models.models import models

import tollens
from tollens.base.limits import Limits
from tollens.solving.search import Search, Settings
from tollens.tasks.count.census import Census
from tollens.tasks.explain.cells import shown_cells

FEWER = settings(max_examples=settings().max_examples * 2 // 5)
CACHES = st.sampled_from([2**20, 500])


def by_the_counter_alone():
    return patch.multiple(Census, _visit=lambda self: None, has_few=False)


def by_text(solutions):
    return {json.dumps(solution, sort_keys=True): solution for solution in solutions}


def expected(case):
    return by_text(each.shown() for each in brute_force.solutions(case.text, **case.parameters))


@FEWER
@given(models(show=True), CACHES, st.sampled_from(["auto", "direct", "order", "binary"]))
def test_the_count_and_the_solution_of_each_rank(case, cache, integers):
    model = tollens.parse(case.text, Limits(cache_bytes=cache), **case.parameters)
    model, solutions = model.with_encodings(integers=integers), expected(case)
    with by_the_counter_alone():
        assert model.count() == len(solutions)
        census = Census(model._questions.session_to_count(Search(Settings())), for_each=True)
    assert census.total == len(solutions)
    ranks = range(min(census.total, 30))
    ranked = by_text(census.counted.solution(census.space.solution(rank)) for rank in ranks)
    assert len(ranked) == len(ranks)
    assert ranked.keys() <= solutions.keys()


@FEWER
@given(models(show=True), st.booleans())
def test_shares(case, counted):
    model, solutions = tollens.parse(case.text, **case.parameters), expected(case).values()
    with by_the_counter_alone() if counted else patch.dict({}):
        result = model.forced(shares=True)
    assert (result.count or 0) == len(solutions)
    for cell in shown_cells(model._problem.expand())[0]:
        if isinstance(result.possible.get(cell.name), list):
            tally = Counter(cell.read(solution) for solution in solutions)
            assert result.shares[cell.name] == {v: Fraction(n, len(solutions)) for v, n in tally.items()}
