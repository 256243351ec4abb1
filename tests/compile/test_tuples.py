"""The short way to compare constants gives what the long way does, errors included."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tollens
from tollens.compile.operations import tuples

SCALARS = st.sampled_from(["0", "1", "1", "2", "true", '"a"', '"1"', "p"])
CELLS = st.sampled_from(
    ["(1, 2)", "(2, 1)", "(true, 2)", "[1, 2]", "1..2", '(1, "a")', "(1, 2, 1)", "[]", "(p, 2)"]
)
VALUES = SCALARS | CELLS | st.builds("({}, {})".format, CELLS, CELLS)
LISTS = st.lists(VALUES, max_size=3).map(lambda items: f"[{', '.join(items)}]")


def outcome(text):
    try:
        return list(tollens.parse(text).solutions())
    except tollens.TollensError as error:
        return error.message


@given(VALUES, st.sampled_from(["=", "!=", "in", "not in"]), VALUES | LISTS, st.booleans())
def test_both_ways_agree(left, operator, right, alike):
    right = f"[{right}, {left}]" if alike else right
    text = f"var p: bool\nlet right = {right}\n({left}) {operator} right"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tuples, "decided", lambda *_: None)
        expected = outcome(text)
    assert outcome(text) == expected
