"""The size estimate refuses nothing that keeps to the limits. tests/test_limits.py has what it refuses."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_models.models import models

import tollens
from tollens.base.deep import deeply
from tollens.base.errors import Source
from tollens.compile.encodings import Encodings
from tollens.compile.expansion import Expansion
from tollens.syntax.parser import parse


@pytest.mark.parametrize(
    "text",
    [
        "forall i in 1..50 where i = 1: forall j in 1..50: true",
        "forall i in 1..50: i > 1 or (forall j in 1..50: true)",
        "forall i in 1..50: if i > 1 then true else forall j in 1..50: true",
        "forall i in 1..50: 1 < i < 2 < count(true for j in 1..50) or true",
        "let n = 50\nforall i in 1..n:\n  let n = 1\n  forall j in 1..n: true",
        "let n = 50\nforall n in [1, 1, 1, 1, 1], i in 1..n, j in 1..n: true",
        "def g() = count(true for j in 1..50) > 0\nforall i in 1..50: i > 1 or g()",
        "def g(n) = n = 0 or g(n - 1) and count(true for j in 1..50) > 0\nforall i in 1..50: g(1)",
        "def g(n) = abs(n)\ndef abs(n) = g(n)\nforall i in 1..50: abs(i) = i",
        "forall i in 1..0, j in 1..1 // 0, k in 1..10**9: true",
    ],
)
def test_turns_that_are_never_taken_do_not_count(text):
    assert tollens.parse(text, tollens.Limits(expansion=200)).count() == 1


def test_a_range_with_a_deep_end_is_not_looked_into():
    expansion = Expansion({}, Encodings(), tollens.Limits())
    text = f"forall i in 1..2, j in 1..{'(0 + ' * 5000}i{')' * 5000}: true"
    deeply(lambda: expansion.extend(parse(Source("model", text)).statements))
    assert expansion._size_estimate.turns == 2


@settings(max_examples=3 * settings().max_examples)
@given(models(objective=True, claims=True))
def test_no_more_is_foreseen_than_happens(case):
    expansion = Expansion(case.parameters, Encodings(), tollens.Limits())
    deeply(lambda: expansion.extend(parse(Source("model", case.text)).statements))
    assert expansion._size_estimate.turns <= tollens.Limits().expansion - expansion._run.turns_left
    assert expansion._size_estimate.constraints <= expansion.build.circuit.requirements


@pytest.mark.parametrize(
    "rule", ["i > 0 or x[i]", "x[i] or i > 0", "i < 0 -> x[i]", "x[i..0] = x[i..0]", "none = none", "i = i"]
)
def test_constraints_that_vanish_do_not_count(rule):
    text = f"var x[1..20], none[1..0]: bool; forall i in 1..20: {rule}"
    assert tollens.parse(text, tollens.Limits(clauses=10)).solve()


@given(
    st.sampled_from(["1", "i", "i + 1", "n - i", "i - 90"]),
    st.sampled_from(["n", "i", "n - i", "i + i"]),
    st.integers(0, 260),
)
def test_a_model_is_refused_just_when_it_passes_the_limit(low, high, n):
    ends = compile(f"{low}, {high} + 1", "", "eval")
    turns = sum(1 + len(range(*eval(ends, {"i": i, "n": n}))) for i in range(1, n + 1))
    text = f"forall i in 1..n, j in {low}..{high}: true"
    tollens.parse(f"let n = {n}; {text}", tollens.Limits(expansion=turns))
    if turns:
        with pytest.raises(tollens.TollensError, match="turns"):
            tollens.parse(f"let n = {n}; {text}", tollens.Limits(expansion=turns - 1))
