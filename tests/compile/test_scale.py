"""Formulas that are very long or very deep."""

import pytest

import tollens

DEPTH = 5_000


def test_a_hundred_thousand_terms():
    chain = " & ".join(f"(x{i} -> x{i + 1})" for i in range(50_000))
    assert tollens.is_tautology(f"{chain} -> (x0 -> x50000)")


def test_a_long_sum():
    total = " + ".join(f"x[{i % 3 + 1}]" for i in range(25_000))
    assert tollens.parse(f"var x[1..3]: bool\n{total} = 16667").count() == 2


@pytest.mark.parametrize(
    ("opening", "core", "closing", "count"),
    [
        ("(", "a", ")", 4 * 10 // 2),
        ("not ", "a", "", 20),
        ("(a -> ", "b", ")", 30),
        ("(a xor (b and ", "a", "))", 20),
        ("forall i in 1..1: ", "a", "", 20),
        ("if a then b else ", "true", "", 30),
    ],
)
def test_deep_booleans(opening, core, closing, count):
    assert (
        tollens.parse(f"var a, b: bool; var n: 0..9\n{opening * DEPTH}{core}{closing * DEPTH}").count()
        == count
    )


@pytest.mark.parametrize(
    ("opening", "closing", "count"),
    [("(1 + ", " - 1)", 2), ("max(0, ", ")", 2), ("(if a then 3 else ", ")", 4)],
)
def test_deep_integers(opening, closing, count):
    assert (
        tollens.parse(f"var a: bool; var n: 1..3\n{opening * DEPTH}n{closing * DEPTH} = 3").count() == count
    )


def test_recursion_on_constants_is_remembered():
    text = "def fib(n) = if n < 2 then n else fib(n - 1) + fib(n - 2)\nvar x: 0..10**30\nx = fib(100)"
    assert tollens.parse(text).solve()["x"] == 354224848179261915075
