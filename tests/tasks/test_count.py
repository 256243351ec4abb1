from array import array
from itertools import product
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tollens
from tollens.cnf.formula import Cnf
from tollens.engine.engine import Engine
from tollens.solving.counting.branching import Branching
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


class Restless:
    """An engine whose enumerations are never done at the first glance, so that every part is branched on."""

    def __init__(self):
        self.engine = Engine()
        self.glances = 0

    def __getattr__(self, name):
        return getattr(self.engine, name)

    def enumerate(self, shown):
        self.engine = self.engine.enumerate(shown)
        return self

    def count(self, timeout):
        self.glances += 1
        return self.glances > 1 and self.engine.count()


@given(
    st.lists(
        st.lists(variables | variables.map(int.__neg__), min_size=2, max_size=3), min_size=1, max_size=16
    ),
    st.sets(variables),
)
def test_branching_alone(clauses, shown):
    rows = [
        row
        for row in product([0, 1], repeat=8)
        if all(any(row[abs(n) - 1] == (n > 0) for n in c) for c in clauses)
    ]
    branching = Branching(SimpleNamespace(plain_engine=Restless), lambda: None)
    flat = array("i", [n for clause in clauses for n in (*clause, 0)])
    assert branching.count(flat, shown) == len({tuple(row[v - 1] for v in shown) for row in rows})
