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


def arithmetic_model(random):
    """Integers too wide for brute force, so that sums are kept whole in each of the ways that there are."""
    lows = [random.choice([0, 1, -7, 90]) for _ in range(4)]
    sizes = random.sample([random.choice([70, 130]), random.choice([5, 20]), 3, 4], 4)
    lines = [f"var x{i}: {low}..{low + size}" for i, (low, size) in enumerate(zip(lows, sizes, strict=True))]

    def comparison():
        chosen = [
            (random.choice([1, 1, -1, 2, -3, 8]), i) for i in random.sample(range(4), random.randint(2, 4))
        ]
        total = " + ".join(f"{factor} * x{i}" for factor, i in chosen)
        reached = sum(factor * (lows[i] + random.randint(0, sizes[i])) for factor, i in chosen)
        form = random.choice(["{}", "{}", "({}) % 7", "({}) % 4", "({}) // 3", "abs({})", "max({}, 5)"])
        relation = random.choice(["=", "!=", "<", ">="])
        return f"{form.format(total)} {relation} {eval(form.format(reached))}"

    lines += [random.choice([" or ", " xor ", " and "]).join([comparison(), comparison()]) for _ in range(2)]
    return "\n".join([*lines, random.choice(["", "", "show x0, x1", "let s = x0 + x1 - x2\nshow s"])])


@settings(max_examples=settings().max_examples // 5)
@given(st.randoms(use_true_random=True))
def test_wide_arithmetic_against_visiting(random):
    model = tollens.parse(arithmetic_model(random))
    with (
        patch("tollens.solving.counting.race.HEAD_START", 60),
        patch("tollens.solving.counting.race.MANY_SOLUTIONS", 10**9),
    ):
        visited = model.count()
    with by_the_counter_alone():
        assert model.count() == visited
