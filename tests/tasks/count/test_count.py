from array import array
from itertools import product
from math import comb, factorial

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tollens
from tollens.cnf.formula import Cnf
from tollens.solving.search import Settings
from tollens.tasks.questions import CnfQuestions

variables = st.integers(1, 8)
formulas = st.lists(st.lists(variables | variables.map(int.__neg__), min_size=1, max_size=3), max_size=8)


@given(formulas, st.none() | st.lists(variables), st.booleans())
def test_a_cnf_is_counted_in_parts_or_with_a_proof(clauses, projection, certify):
    cnf = Cnf(array("i", [n for clause in clauses for n in (*clause, 0)]), 8, len(clauses), projection)
    rows = [
        row
        for row in product([0, 1], repeat=8)
        if all(any(row[abs(n) - 1] == (n > 0) for n in c) for c in clauses)
    ]
    expected = {
        tuple(row[v - 1] for v in (range(1, 9) if projection is None else projection)) for row in rows
    }
    result = CnfQuestions(cnf, [], tollens.Limits()).count(Settings(certify=certify))
    assert (result.count, len(result.certified)) == (len(expected), certify)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("var x[1..300]: bool\nx[1] or x[2]", 3 * 2**298),
        ("var x: 0..10**18; var w: bits(64)\nx > 5", (10**18 - 5) * 2**64),
        ("var x: 0..10**18; var p: bool\nprove x * x >= x", 2 * (10**18 + 1)),
        ("var x[1..60], y[1..60]: 1..3\nforall i in 1..60: x[i] < y[i]", 3**60),
        ("var x[1..40]: bool\nany(x)", 2**40 - 1),
        ("var x: 0..10**18\nx != 7", 10**18),
        ("var p: bool; var x[1..50]: bool\np -> all(x)", 2**50 + 1),
        ("var x[1..80]: bool\nforall i in 1..79: not (x[i] and x[i + 1])", 61305790721611591),  # Fibonacci 82
        ("var i: 0..5\nlet row = [[0], [], [0, 0], [0]][i]\nshow row", 4),
        ("var x, y: 1..6\nlet total = x + y\nshow total", 11),
        ("var x: -2..2\nlet q = 2 // x\nshow q", 5),
    ],
)
def test_what_is_free_is_not_listed(text, expected):
    assert tollens.parse(text).count() == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("var x[1..60]: bool; count(x) = 30", comb(60, 30)),
        ("var d[1..20]: 1..6; sum(d) = 70", 189456975899496),
        ("var x, y: 1..10**6; x < y", comb(10**6, 2)),
        ("var x[1..4]: 0..10**9; sum(x) = 10**9", comb(10**9 + 3, 3)),
        ("var x, y: 1..10**30; x < y", comb(10**30, 2)),  # too large for a whole sum
        ("var x[1..30]: bool; sum(i * x[i] for i in 1..30) % 5 = 0", (2**30 + 4 * 2**6) // 5),
        ("var p[1..20]: 1..20; distinct(p)", factorial(20)),
        ("var n: 1..10**9; n % 3 = 0 or n % 5 = 0", 466666667),
        ("var s[1..30]: -1..1; sum(s) = 0; forall k in 1..30: sum(s[1..k]) >= 0", 1697385471211),  # Motzkin
        ("var c[0..49]: 1..5; forall i in 0..49: c[i] != c[(i + 1) % 50]", 4**50 + 4),
        ("var a, b, p: bits(12); p = a * b", 2**24),
        (
            "var x[1..70], y[1..69]: bool\nforall i in 1..69: (x[i] -> y[i]) and "
            "(x[i + 1] -> not y[i])\nshow x",
            498454011879264,
        ),
    ],
)
def test_counts_that_no_visit_would_reach(text, expected):
    assert tollens.parse(text).count() == expected


def test_a_certified_count_owes_nothing_to_the_counter():
    questions = tollens.parse("var x[1..60]: bool; count(x) = 30")._questions
    result = questions.count(Settings(timeout=0.5, certify=True))
    assert (result.status, result.count, result.bound, result.certified) == ("unknown", None, None, [])
