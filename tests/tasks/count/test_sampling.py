from collections import Counter
from fractions import Fraction
from math import comb, sqrt

import pytest

import tollens
from tollens.tasks.count import census, sampling

# One value of x has 16 completions, and others have 1: a sampler that tosses a coin at each variable fails.
LOPSIDED = "var x: 0..4; var b[1..4]: bool; x > 0 -> count(b) = 4"


def is_plausible(observed, shares):
    """Pearson's chi-squared test at the level of 0.1%, by Wilson and Hilferty's form of the quantile."""
    draws, freedom = observed.total(), len(shares) - 1
    statistic = sum((observed[key] - draws * share) ** 2 / (draws * share) for key, share in shares.items())
    return statistic < freedom * (1 - 2 / (9 * freedom) + 3.09 * sqrt(2 / (9 * freedom))) ** 3


def test_the_test_can_fail():
    assert is_plausible(Counter(a=510, b=490), {"a": 0.5, "b": 0.5})
    assert not is_plausible(Counter(a=560, b=440), {"a": 0.5, "b": 0.5})


@pytest.mark.parametrize("few", [0, census.FEW_SOLUTIONS], ids=["counted", "listed"])
@pytest.mark.parametrize("text", [LOPSIDED, LOPSIDED + "; show x", "var d[1..3]: 1..6; sum(d) = 10"])
def test_every_solution_is_equally_likely(text, few, monkeypatch):
    monkeypatch.setattr(census, "FEW_SOLUTIONS", few)
    model = tollens.parse(text)
    solutions = [str(solution) for solution in model.solutions()]
    observed = Counter(map(str, model.sample(1000, seed=1)))
    assert set(observed) == set(solutions)
    assert is_plausible(observed, dict.fromkeys(solutions, 1 / len(solutions)))


def test_samples_from_a_huge_space_follow_its_law():
    samples = tollens.parse("var x[1..60]: bool; count(x) = 20").sample(400, seed=2)
    law = {k: comb(3, k) * comb(57, 20 - k) / comb(60, 20) for k in range(4)}
    assert is_plausible(Counter(sum(each["x"][28:31]) for each in samples), law)


@pytest.mark.parametrize("quick", [False, True])
def test_a_seed_repeats_and_no_seed_varies(quick):
    model = tollens.parse("var p[1..14]: 1..14; var free: 1..10**20; distinct(p)")
    first, again, other = (model.sample(5, seed=seed, quick=quick) for seed in (1, 1, 2))
    assert first == again != other
    assert len({tuple(each["p"]) for each in first}) == len({each["free"] for each in first}) == 5
    assert model.sample(quick=quick) != model.sample(quick=quick)


@pytest.mark.parametrize("quick", [False, True])
def test_objectives_assumptions_and_no_solution(quick):
    model = tollens.parse("var x, y: 1..9; x + y > 15; minimize x + y")
    assert {each["x"] for each in model.sample(60, seed=0, quick=quick)} == {7, 8, 9}
    assert model.sample(2, assume="x = 9", quick=quick) == [{"x": 9, "y": 7}] * 2
    assert model.sample(assume="x = 1", quick=quick) == []


def test_each_sample_is_evaluated(monkeypatch):
    from tollens.solving.counting.space import SolutionSpace

    monkeypatch.setattr(SolutionSpace, "solution", lambda self, rank: bytearray(100))
    with pytest.raises(tollens.base.errors.InternalError, match="breaks line 1"):
        tollens.parse("var x[1..60]: bool; count(x) = 20").sample()


def test_a_count_out_of_reach_is_said_to_be(monkeypatch):
    monkeypatch.setattr(sampling, "PATIENCE", 0.1)
    model = tollens.parse(
        "var q[1..20]: 1..20; distinct(q)\nforall s in [1, -1]: distinct(q[i] + s * i for i in 1..20)"
    )
    with pytest.raises(TimeoutError, match="quick=True"):
        model.sample()
    assert len({tuple(each["q"]) for each in model.sample(3, quick=True, seed=0)}) == 3


def test_shares_on_a_large_board():
    result = tollens.parse("var m[1..100]: bool; count(m) = 10; m[1] + m[2] + m[3] = 1; not m[4]").forced(
        shares=True
    )
    assert result.count == 3 * comb(96, 9)
    assert result.shares["m[2]"] == {False: Fraction(2, 3), True: Fraction(1, 3)}
    assert result.shares["m[77]"][True] == Fraction(9, 96)
    assert result.forced == {"m[4]": False}
