import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from syntax.trees import read, shape, written

from tollens.syntax import tree
from tollens.syntax.printer import expression_text


def printed(text):
    return expression_text(written(read(text))[0].condition)


@pytest.mark.parametrize(
    "text",
    [
        "2**-n",
        r'["x\"y\\", "\u00a0"]',
        "sum(i for i in 1..n, (u, (v, w)) in edges where (exists j in S: j))",
        "if x then y else [z for z in a[*, red]]",
        "s' = s",
        "not (go and (go and go))",
        "(go <-> go) <-> go",
        "-(1 - (2 - 3))",
    ],
)
def test_expressions_print_as_they_were_written(text):
    assert printed(text) == text


def test_each_operator_has_one_spelling():
    assert printed("((a) ∧ ¬b) ⇒ c") == "a and not b -> c"


@pytest.mark.parametrize("text", ["not " * 5000 + "a", hex(10**5000)], ids=["deep", "wide"])
def test_large_expressions(text):
    assert printed(text) == text


FORMS = [
    *(f"{{}} {sign} {{}}" for sign in ["<->", "->", "|", "^", "&", "<", "not in", "..", "<<", "-", "**"]),
    "{} - {} + {}", "{} * {}", "{} -> {} -> {}", "not {}", "-{}", "{}'", "{}[{}, *]", "[{}, {}]", "f({})",
    "f({} for i in {})", "[{} for i in {} where {}]", "if {} then {} else {}", "forall i in {}, j in {}: {}",
    "exists i in {} where {}: {}", "({}, {})", "({},)", "{{{}, {}}}", "{{{}: {}}}", "{{{} for i in {}}}",
    "{{{}: {} for i in {}}}",
]  # fmt: skip


def fill(form, *parts):
    return form.format(*[f"({part})" for part in parts])


EXPRESSIONS = st.recursive(
    st.sampled_from(["a", "1", "true", '"s"', "step", "prove"]),
    lambda inner: st.builds(fill, st.sampled_from(FORMS), inner, inner, inner),
    max_leaves=30,
)


@given(EXPRESSIONS)
def test_expressions_come_back_the_same(text):
    bracketed = f"({text})"
    assert shape(f"({printed(bracketed)})") == shape(bracketed)


@given(st.text().map(lambda text: unicodedata.normalize("NFC", text)))
def test_symbols_come_back_the_same(text):
    assert read(expression_text(tree.Symbol(None, text))).statements[0].condition.text == text
