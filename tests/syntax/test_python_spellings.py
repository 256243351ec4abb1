"""What a Python programmer types first: it means what it does in Python, or is refused with our spelling."""

import itertools

import pytest
from pygments.token import Keyword

import tollens
from tollens.base.errors import Source
from tollens.syntax.formatter import formatted
from tollens.syntax.highlighting import TollensLexer

HEAD = "use lists\nvar x[1..3]: 0..3\n"
TRIPLES = list(itertools.product(range(4), repeat=3))

# Each is Python as it stands, with xs a list.
FUNCTIONS = [
    "def f(xs):\n    return sum(v for v in xs if v > 1)",
    "def f(xs):\n    return sum(a * b for a in xs for b in [1, 2] if a != b)",
    "def f(xs):\n    return sum(a - b if a > b else 1 for a, b in zip(xs, reversed(xs)))",
    "def f(xs):\n    return 1 if sum(xs) > 6 else 2 if sum(xs) > 3 else 3",
    "def f(xs):\n    if max(xs) > 2: return False\n    return min(xs) > 0",
    "def f(xs):\n    if min(xs) > 1:\n        return 1\n    elif max(xs) < 2: return 2\n    return 3",
    "def f(xs):\n    if 0 in xs:\n        if 1 in xs: return 1\n        return 2\n    else: return -3",
    "def f(xs):\n    return sum(abs(a - b) for a, b in pairwise(xs))",
    "def f(xs):\n    return sum(a < b for a, b in combinations(xs, 2))",
    "def f(xs):\n    return sum(a < b <= c for a, b, c in permutations(xs))",
]


@pytest.mark.parametrize("text", FUNCTIONS)
def test_a_function_means_what_it_does_in_python(text):
    names = vars(itertools).copy()
    exec(text, names)
    found = tollens.parse(f"{HEAD}{text}\nlet y = f(x)\nshow x, y").solutions()
    assert {tuple(each["x"]): each["y"] for each in found} == {xs: names["f"](list(xs)) for xs in TRIPLES}
    assert formatted(Source("f", text + "\n")) == text + "\n"


@pytest.mark.parametrize(
    "text, holds",
    [
        ("for i, v in enumerate(x): v != i", lambda a, b, c: a != 1 and b != 2 and c != 3),
        ('"ascent": for i in 1..3 for j in 1..3 if i < j:\n  x[i] < x[j]', lambda a, b, c: a < b < c),
        ("if x[1] = 0: x[2] = 0\nelif x[1] = 1: x[3] = 0", lambda a, b, c: [b, c, 0, 0][a] == 0),
        ("transpose([x, [1, 2, 3]])[2] = (0, 2)", lambda a, b, c: b == 0),
        ("for k, v in items({3: 1, 1: 2}): x[k] = v", lambda a, b, c: (a, c) == (2, 1)),
        ('values({"a": x[1], "b": 2}) = [x[2], x[3]]', lambda a, b, c: (b, c) == (a, 2)),
        (
            "def f(p):\n  let (a, b) = p\n  let d = a - b\n  return d\nf(x[1..2]) = 1",
            lambda a, b, c: a - b == 1,
        ),
    ],
)
def test_a_statement(text, holds):
    found = {tuple(each["x"]) for each in tollens.parse(HEAD + text).solutions()}
    assert found == {xs for xs in TRIPLES if holds(*xs)}


def test_the_new_words_stay_names():
    assert tollens.parse("return or elif\nelif -> return\nreturn").count() == 2
    assert tollens.parse("var elif[1..2], return: 0..1\nelif[1] = 1\nreturn - 1 = 0").count() == 2
    assert tollens.parse("def return(a) = a\nreturn(p)").count() == 1


def test_the_new_words_are_highlighted():
    text = "def f(a):\n  if a: return 1\n  elif a: return (2)\ndraw text(x)\nreturn or draw"
    words = [word for _, kind, word in TollensLexer().get_tokens_unprocessed(text) if kind is Keyword]
    assert words == ["def", "if", "return", "elif", "return", "draw"]


@pytest.mark.parametrize(
    "text, advice",
    [
        ("x[1] = 1 if x[2] > 0 else 0", "add brackets"),
        ("return 1", "the block of a 'def'"),
        ("def f(a):\n  if a: return 1", "without a 'return'"),
        ("def f(a):\n  a > 1\n  return 1", "only 'let' and 'if'"),
        ("def f(a):\n  if a > 1:\n    let a = 1\n  return a", "ends with its block"),
        ("def f(a):\n  for v in a:\n    if v: return 1\n  return 0", "return any"),
        ("def f(a):\n  exists v in a:\n    return v", "return any"),
        ("elif true: true", "has no 'if'"),
        ("sum(x[i] for i, j in 1..3) = 1", "i in S, j in S"),
        ("forall i, j in 1..3: true", "i in S, j in S"),
        ("[i for i in x if i > 1 for j in x] = []", "after all its sets"),
        ('for k, v in {"ab": 1}: true', "items"),
        ('soft f"a": true', "leave the 'f' out"),
        ('f"a": true', "leave the 'f' out"),
        ("zip(*x) = x", "transpose"),
        ("x[-1] = 1", r"x\[len\(x\)\]"),
        ("count(x, 2) = 1", "v = 3 for v in xs"),
        ("pairwise(x, 2) = []", r"write pairwise\(xs\)"),
    ],
)
def test_what_is_refused_gets_our_spelling(text, advice):
    with pytest.raises(tollens.TollensError, match=advice):
        tollens.parse(HEAD + text)


@pytest.mark.parametrize(
    "text, warning",
    [
        ("distinct((x[i], i) for i in 1..2)", "takes rows and tuples apart"),
        ("distinct(zip(x, [4, 5, 6]))", "takes rows and tuples apart"),
        ("distinct([x, reversed(x)])", "takes rows and tuples apart"),
        ("x = {1, 2, 3}", "in order"),
        ("distinct([x[1..2], x[3..3]]) and x[1] in {1, 2}", None),
    ],
)
def test_what_python_reads_another_way_earns_a_warning(text, warning):
    found = [warning in notice.message for notice in tollens.parse(HEAD + text).warnings]
    assert found == [True] * bool(warning)
