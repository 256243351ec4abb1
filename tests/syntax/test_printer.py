import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from syntax.trees import bare, read, shape, written

from tollens.syntax import tree
from tollens.syntax.printer import expression_text, program_text

MODEL = """\
param n
param k = 2**-n
enum Colour = red, green
var a[1..n, Colour], b: bits(n + 1)
state s: ["x\\"y\\\\", "\\u00a0"]
input go: bool
let total = sum(i for i in 1..n, (u, (v, w)) in edges where (exists j in S: j))
def f(x, y) = if x then y else [z for z in a[*, red]]
forall i in 1..n:
    let j = i + 1
    "{{{i}}} and {j}": a[i] -> a[j]
(forall i in S: go)
(step)
init: s
step:
    s' = s
    not (go and (go and go))
invariant "safe": go
reach go
prove (go <-> go) <-> go
minimize -(1 - (2 - 3))
show a, total
"""


def test_every_statement_prints_as_it_was_written():
    assert program_text(read(MODEL)) == MODEL


def test_implicit_variables_stay_implicit():
    assert program_text(read("((a) ∧ ¬b) ⇒ c")) == "a and not b -> c\n"


@pytest.mark.parametrize("text", ["not " * 5000 + "a", hex(10**5000)], ids=["deep", "wide"])
def test_large_expressions(text):
    assert program_text(read(text)) == text + "\n"


FORMS = [
    *(f"{{}} {sign} {{}}" for sign in ["<->", "->", "|", "^", "&", "<", "not in", "..", "<<", "-", "**"]),
    "{} - {} + {}", "{} * {}", "{} -> {} -> {}", "not {}", "-{}", "{}'", "{}[{}, *]", "[{}, {}]", "f({})",
    "f({} for i in {})", "[{} for i in {} where {}]", "if {} then {} else {}", "forall i in {}, j in {}: {}",
    "exists i in {} where {}: {}",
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
    program = read(f"({text})")
    assert shape(program_text(program)) == bare(written(program))


@given(st.text().map(lambda text: unicodedata.normalize("NFC", text)))
def test_symbols_come_back_the_same(text):
    assert read(expression_text(tree.Symbol(None, text))).statements[0].condition.text == text
