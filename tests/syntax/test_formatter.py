import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from syntax.test_printer import EXPRESSIONS
from syntax.trees import shape

from tollens.base.errors import InternalError, Source
from tollens.base.text import read_text
from tollens.syntax import formatter
from tollens.syntax.scanner import scan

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
fair action put(i in 1..n, (u, v) in edges) when not go:
    if go: s := "x"
    a[i, red] := -1
action wait
forall i in 1..n:
    fair a[i, red] = 0
    property "{i}": always (go -> next (s = "x") until eventually not go)
prove (go <-> go) <-> go
minimize -(1 - (2 - 3))
show a, total
"""

ROOT = Path(__file__).parents[2]
MODELS = sorted([*ROOT.glob("examples/*.tol"), *ROOT.parent.glob("shared/cases/models/*.tol")])


def tidy(text):
    return formatter.formatted(Source("model.tol", text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", ""),
        (
            "let(a,b)=( {1,2} ,{ k :- 1 for k in{3}}[ 3 ],)",
            "let (a, b) = ({1, 2}, {k: -1 for k in {3}}[3],)\n",
        ),
        (
            "use  grid\nif p :\n q\nelse  if r:q\nelse :\n r",
            "use grid\nif p:\n    q\nelse if r: q\nelse:\n    r\n",
        ),
        ("def f( a ) :\n let b=a\n b", "def f(a):\n    let b = a\n    b\n"),
        ('let m="""\n # \n\n\n  a"""# c\n"{ i+1 }":p', 'let m = """\n # \n\n\n  a"""  # c\n"{ i+1 }": p\n'),
        ("\n\n # only this \n\n", "# only this\n"),
        ("var x [ 1 .. n , C ] :0..9", "var x[1..n, C]: 0..9\n"),
        ("a∧¬ b=>! c;d ;", "a ∧ ¬b => !c; d\n"),
        ("x=- 1−- y*2 ** - n", "x = -1 - -y * 2**-n\n"),
        ("forall j in i+1 .. n - 1:x[* ,j+1]'<f (j)", "forall j in i+1..n - 1: x[*, j + 1]' < f(j)\n"),
        ("reach(a);step[1]=step-1;minimize-x", "reach (a); step[1] = step - 1; minimize -x\n"),
        ('"a  # b":\n\tp# c\n\t# d\n\n\n\n# e\nq', '"a  # b":\n    p  # c\n    # d\n\n# e\nq\n'),
        ("a|b      # one\nlonger   # two", "a | b    # one\nlonger   # two\n"),
        ("a or\nb\n  and c", "a or\n    b\n    and c\n"),
        ("forall i in S,\nj in T:\n a", "forall i in S,\n        j in T:\n    a\n"),
        ("let g=[\n[ 1,  2],\n[10,-20]\n  ]", "let g = [\n    [ 1,  2],\n    [10, -20]\n]\n"),
        ("x = 0xF_F\u00a0AND y not   in “it’s”", "x = 0xF_F AND y not in “it’s”\n"),
    ],
)
def test_layout(text, expected):
    assert tidy(text) == expected == tidy(expected)


def test_what_the_printer_writes_is_tidy():
    assert tidy(MODEL) == MODEL


def test_depth_is_no_obstacle():
    assert tidy("( not " * 5000 + "a" + " )" * 5000) == "(not " * 5000 + "a" + ")" * 5000 + "\n"


@given(st.just(MODEL) | EXPRESSIONS.map("({})".format), st.randoms(use_true_random=True))
def test_any_spacing_keeps_its_meaning_and_comments_and_settles_at_once(text, random):
    pieces, done, brackets = [], 0, 0
    for number, token in enumerate(scan(text)):
        gaps = ["", " ", "\t  "] if pieces and "\n" not in pieces[-1] else [""]
        if brackets or token.kind == "NEWLINE":
            gaps += [f" # note {number}\n", f"\n\n\n   # note {number}\n", "\n"]
        pieces += [random.choice(gaps), text[done : token.end]]
        done, brackets = token.end, brackets + (token.kind in ("(", "[")) - (token.kind in (")", "]"))
    untidy = "".join(pieces)
    once = tidy(untidy)
    assert shape(once) == shape(text)
    assert re.findall("#.*", once) == re.findall("#.*", untidy)
    assert tidy(once) == once


@pytest.mark.parametrize("path", MODELS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_real_models(path):
    source = read_text(str(path))
    once = formatter.formatted(source)
    assert formatter.formatted(Source(source.name, once)) == once


@pytest.mark.parametrize("damaged", ["a or b  # c\n", "a and b\n", "a and b and b  # c\n", "a and\n"])
def test_a_fault_of_the_formatter_is_caught(monkeypatch, damaged):
    monkeypatch.setattr(formatter._Writer, "write", lambda *_: damaged)
    with pytest.raises(InternalError):
        tidy("a  and b # c")
