import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from textbook.oracle import N, formulas, solutions


@settings(max_examples=30)
@given(clauses=formulas, minus=st.sampled_from("-−~!¬"), gap=st.sampled_from([" ", "\t", ", ", " ∨ "]))
def test_the_solutions_are_those_of_the_clauses(tollens, clauses, minus, gap):
    lines = [gap.join(f"{minus * (x < 0)}é{abs(x)}" for x in clause) or "⊥" for clause in clauses]
    Path("a.clauses").write_text("# comment\r\n\r\n" + "  # note\r\n".join(lines), "utf-8-sig")
    unused = N - len({abs(x) for clause in clauses for x in clause})
    assert json.loads(tollens("count", "a.clauses", "--json")[1])["count"] << unused == len(
        solutions(clauses)
    )


def test_numbers_are_names_and_accents_are_composed(tollens):
    out = tollens("solve", "--from", "clauses", "-e", "1 -é; e\u0301")[1]
    assert out == "1 = true\né = true\n"


@pytest.mark.parametrize(
    "text, place",
    [
        ("a b\na -> b", "2:3"),
        ("a or b", "1:3"),
        ("1 -2 0", "1:6"),
        ("a -\nb", "1:4"),
        ("a --b", "1:4"),
        ("well-known b", "1:1"),
        ("a & b", "1:3"),
        ("a,", "1:3"),
    ],
)
def test_what_is_no_clause_is_refused(tollens, text, place):
    code, _, err = tollens("solve", "--from", "clauses", "-e", text)
    assert code == 2 and err.startswith(f"<text>:{place}: error: expected a name")
