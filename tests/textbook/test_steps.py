"""Truth tables, and the stages of `compile --steps`, as printed and then read again by the evaluator."""

import json
import re
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tollens.base.errors import Source
from tollens.check.evaluator import Evaluator
from tollens.syntax.parser import parse

NAMES = ["a", "b", "t1"]
formulas = st.recursive(
    st.sampled_from([*NAMES, *NAMES, "true", "false"]),
    lambda inner: st.one_of(
        st.builds("(not {})".format, inner),
        st.builds(
            "({} {} {})".format, inner, st.sampled_from(["and", "or", "->", "<->", "xor", "=", "!="]), inner
        ),
        st.builds("({0} {1} {2} {1} {3})".format, inner, st.sampled_from(["or", "->", "xor"]), inner, inner),
        st.builds("(if {} then {} else {})".format, inner, inner, inner),
        st.builds("(count({}, {}, {}) >= 2)".format, inner, inner, inner),
    ),
    max_leaves=5,
)
MOST_HELPERS = 6


def solutions(lines, helpers=()):
    """The values of the user's variables, once for each solution."""
    names = [*NAMES, *helpers]
    text = "\n".join([f"var {', '.join(names)}: bool", *lines])
    evaluator = Evaluator(parse(Source("test", text)).statements, {})
    return [
        row[: len(NAMES)]
        for row in product([False, True], repeat=len(names))
        if not any(
            evaluator.judge({name: [value] for name, value in zip(names, row, strict=True)}).violations()
        )
    ]


@pytest.mark.parametrize("encoding", ["tseitin", "polarity", "distribute"])
@settings(max_examples=50)
@given(first=formulas, second=formulas, negate=st.booleans())
def test_each_stage_says_what_the_source_does(tollens, encoding, first, second, negate):
    model = f"var {', '.join(NAMES)}: bool; {first}; prove {second}"
    code, out, _ = tollens(
        "compile", "--steps", "--json", "--encoding", encoding, "-e", model, *["--negate"] * negate
    )
    assert code == 0
    expected = solutions([first, *[f"not {second}"] * negate])
    for stage in json.loads(out)["steps"]:
        text = "\n".join(stage["formulas"])
        helpers = sorted(set(re.findall(r"t\d+", text)) - set(NAMES))
        if len(helpers) <= MOST_HELPERS:
            found = solutions(stage["formulas"], helpers)
            assert (sorted(set(found)) if encoding == "polarity" else found) == expected, stage
        forbidden = {"arrows": "[→↔⊕]", "de-morgan": "[→↔⊕]|¬[¬(]", "clauses": "[→↔⊕∧(⊤]|¬¬"}
        assert not re.search(forbidden.get(stage["name"], "→→"), text)


def test_loops_lets_and_guards_are_expanded(tollens):
    model = """
var x[1..3]: bool
let ends = x[1] <-> x[3]
forall i in 1..2: x[i] -> x[i + 1]
"label": not ends
true or x[9]
"""
    steps = json.loads(tollens("compile", "--steps", "--json", "-e", model)[1])["steps"]
    assert steps[0]["formulas"] == ["¬x[1] ∨ x[2]", "¬x[2] ∨ x[3]", "¬(x[1] ↔ x[3])", "⊤"]


def test_a_name_is_never_taken_for_a_sign(tollens):
    out = tollens("compile", "--steps", "--from", "tptp", "-e", "fof(f, axiom, ~ '¬' | '∧').")[1]
    assert out.endswith('\n   ¬"¬" ∨ "∧"\n')


def test_deep_formulas(tollens):
    formula = "not " * 3000 + "a"
    assert tollens("compile", "--steps", "-e", formula)[1].endswith("\n   a\n")
    assert "true in 1 of 2 rows" in tollens("table", "-e", formula)[1]


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["compile", "--steps", "-e", "var n: 1..3; n > 1"], "'n' is no Boolean"),
        (["compile", "--steps", "-e", " xor ".join(f"v{i}" for i in range(40))], "symbols to show"),
        (["compile", "--steps", "-e", "a", "-o", "a.cnf"], "does not combine"),
        (["table", "-e", "var n: 0..10**30"], "more than 65,536 rows"),
        (["table", "-e", "var n: 1..3; n and n"], "error"),
    ],
)
def test_refusals(tollens, arguments, message):
    code, out, err = tollens(*arguments)
    assert (code, out) == (2, "") and message in err


@settings(max_examples=30)
@given(formula=formulas)
def test_each_column_is_true_of_its_heading(tollens, formula):
    table = json.loads(tollens("table", "--subformulas", "--json", "-e", f"var a, b, t1: bool; {formula}")[1])
    assert table["count"] == len(solutions([formula]))
    for at, title in enumerate(table["formulas"], len(NAMES)):
        assert [tuple(row[: len(NAMES)]) for row in table["rows"] if row[at]] == solutions([title])


def test_a_table_of_arrays_symbols_and_claims(tollens):
    model = "enum C = red, blue; var c[1..2]: C; forall i in 1..1: c[i] != c[i + 1]; prove c[1] = red"
    assert tollens("table", "-e", model)[1] == (
        "c[1]  c[2] │ all constraints │ prove c[1] = red\n"
        "───────────┼─────────────────┼─────────────────────────────────\n"
        "red   red  │        F        │        T\n"
        "red   blue │        T        │        T\n"
        "blue  red  │        T        │        F          counterexample\n"
        "blue  blue │        F        │        F\n"
        "\nrefuted: 1 counterexample in 4 rows\n"
    )
