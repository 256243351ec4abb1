import math
from itertools import cycle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from random_models import brute_force
from solving.reasoning.at_once import reasoning_at_once
from solving.reasoning.test_sums import SHORTAGES

import tollens
from tollens.tasks.explain import multipliers

ROTA = """var w[1..10, 1..7, 1..3]: bool
forall d in 1..7, s in 1..3: "one nurse on {d} {s}": count(w[*, d, s]) = 1
forall n in 1..10: "{n} works two shifts": count(w[n]) <= 2
"""
OTHER_RULES = """forall n in 1..10, d in 1..7: count(w[n, d]) <= 1
forall n in 1..10, d in 1..6: not (w[n, d, 3] and w[n, d + 1, 1]) and not (w[n, d, 3] and w[n, d + 1, 3])
forall n in 1..10: not any(w[n, n % 7 + 1])
"""


@pytest.mark.parametrize("text", [ROTA, ROTA + OTHER_RULES], ids=["alone", "among others"])
def test_a_shortage_is_told_in_its_labels(text):
    result = tollens.parse(text).explain()
    assert str(result).splitlines() == [
        "no solution: the numbers do not add up",
        "  line 2  one nurse on {d} {s}  21 rules ask for at least 21",
        "  line 3  {n} works two shifts  10 rules allow at most 20",
    ]
    assert len(result.conflict) == 31 and result.minimal


@pytest.mark.parametrize(
    ("text", "shares", "domains", "modulus"),
    [
        (SHORTAGES["pairwise"], [(15, -15), (1470, 14)], 0, None),
        (SHORTAGES["unequal"], [(105, 14)], -15, None),
        (SHORTAGES["totals"], [(5, 1110), (5, -1120)], 0, None),
        ("var v[1..12]: 1..12\ndistinct(v)\nsum(v) <= 77", [(1, -78), (1, 77)], 0, None),
        (SHORTAGES["handshakes"], [(105, 0), (15, 0), (15, 45)], 0, 2),
    ],
)
def test_the_amounts_are_those_that_a_person_would_give(text, shares, domains, modulus):
    tally = tollens.parse(text).explain().tally
    assert ([(each.rules, each.amount) for each in tally.shares], *tally[1:]) == (shares, domains, modulus)


def test_a_short_conflict_is_still_listed():
    easy = tollens.parse("var p[1..3]: bool\ncount(p) >= 2\ncount(p) <= 1").explain()
    assert easy.tally is None and len(easy.conflict) == 2
    lines = str(tollens.parse(SHORTAGES["by value"]).explain()).splitlines()
    assert lines[0] == "no solution: these 10 constraints conflict"
    assert lines[-1].endswith("the domain of who: 1..10              asks for at least 21")


def test_a_linear_program_that_talks_nonsense_gives_no_tally(monkeypatch):
    honest, nonsense = multipliers._whole, cycle([0.3, math.nan, -1.0, math.inf, 7.0])
    monkeypatch.setattr(multipliers, "_whole", lambda weights: honest([next(nonsense) for _ in weights]))
    result = tollens.parse(ROTA).explain()
    assert result.tally is None and len(result.conflict) == 31


terms = st.builds(
    "({}) * {}".format,
    st.sampled_from([1, 1, 1, -1, -1, 2, -2, 10**20]),
    st.sampled_from(["p[1]", "p[2]", "p[3]", "x", "y", "(x = 1)", "y % 2"]),
)
rows = st.builds(
    "{}{} {} {}".format,
    st.sampled_from(["", "", "", "p[1] -> "]),
    st.lists(terms, min_size=2, max_size=4).map(" + ".join),
    st.sampled_from(["=", "<=", ">="]),
    st.integers(-1, 4),
)


def test_the_rules_of_a_tally_have_no_solution():
    declarations, tallies = "var p[1..3]: bool; var x, y: 0..3", []

    @given(st.lists(rows | st.just("p[1]"), min_size=3, max_size=5))
    def check(rules):
        result = tollens.parse("\n".join([declarations, *rules])).with_encodings(sums="adders").explain()
        if result.tally:
            tallies.append(result.tally)
            used = [rules[share.line - 2] for share in result.tally.shares]
            assert not brute_force.solutions("\n".join([declarations, *used]))
            assert len(used) == len(result.conflict)
            total = sum(share.amount for share in result.tally.shares) + result.tally.domains
            assert total % result.tally.modulus if result.tally.modulus else total < 0

    with reasoning_at_once():
        check()
    assert tallies
