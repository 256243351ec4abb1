import pytest

import tollens

HEAD = "var x[1..3]: 1..3; var p: bool; var w: bits(4); var n: 0..9; enum E = a, b; var e: E\n"

# The model's second line, the text under the caret, and a part of the message or hint.
REFUSED = [
    ("{n, 1} = [1]", "{n, 1}", "square brackets"),
    ("len({n: 1}) = 1", "{n: 1}", "must be constant"),
    ('len({1: 1, "a": 2}) = 1', '{1: 1, "a": 2}', "mixes integers and symbols"),
    ("len({key: 1}) = 1", "key", "needs its quotes"),
    ("len({1} | {2}) = 2", "{1}", "a union is"),
    ("len([i | i in 1..3]) = 3", "i", "[e for i in S]"),
    ("let (i, j) = (1, 2, 3)", "let (i, j) = (1, 2, 3)", "cannot unpack"),
    ('e < "c"', 'e < "c"', "no enum or domain holds"),
    ("var f: [b, a]; e < f", "e < f", "two orders"),
    ('"ab" in "abc"', '"ab" in "abc"', "one character"),
    ('int("1.5") = 1', 'int("1.5")', "spells no integer"),
    ("sorted(x) = x", "sorted(x)", "must be constant"),
    ("position(3, [1, 2]) = 1", "position(3, [1, 2])", "3 is not in [1, 2]"),
    ("circuit(v for v in x where p)", "circuit(v for v in x where p)", "a fixed length"),
    ("var y[[(1, 2)]]: bool; y[1]", "y[1]", "all parts of a tuple"),
    ("var y[[(1, 2), 3]]: bool", "[(1, 2), 3]", "mixes integers and tuples"),
    ("var y[i in 1..2]: 1..x[i]", "1..x[i]", "with i = 1"),
    ("var y: [(1, 2)]", "[(1, 2)]", "indices(list)"),
    ("var y[1..2, 1..2]: bool; forall c in [(1, 2)]: y[c]", "y[c]", "write g[r, c]"),
    ("len(cells(x)) = 1", "cells", "'use grid'"),
    ("grean -> p", "grean", "unknown name 'grean'"),
    ("N = 1", "N", "did you mean 'n'?"),
    ("later; var later: bool", "later", "used before it is declared"),
    ("var p: bool", "p", "declared twice"),
    ("forall i in 1..2, i in 1..2: p", "i", "bound twice"),
    ("alldifferent(x)", "alldifferent", "write distinct"),
    ("x(1) = 1", "x", "square brackets"),
    ("count -> p", "count", "it is a function"),
    ("abs(1, 2) = n", "abs(1, 2)", "abs(number)"),
    ("def f(i) = i; f(1, 2) = n", "f(1, 2)", "takes 1 argument, not 2"),
    ("n + 1", "n + 1", "expected a Boolean"),
    ("2 - 1", "2 - 1", "expected a Boolean"),
    ("n^2 = 4", "n", "a power is written '**'"),
    ("n = (2^3)", "2^3", "a power is written '**'"),
    ("p and n", "n", "expected a Boolean"),
    ("p or 2", "p or 2", "the number 2"),
    ("if n then p else p", "n", "expected a Boolean"),
    ("forall i in 1..3 where i: p", "i", "expected a Boolean"),
    ("exists i in 1..3: x[i]", "x[i]", "expected a Boolean"),
    ("x", "x", "all(…) or any(…)"),
    ("count(x) = 1", "count(x)", "sum(…) adds numbers"),
    ("x = 1", "x = 1", "cannot compare an array with the number 1"),
    ("x = [1, 2]", "x = [1, 2]", "3 items with one of 2"),
    ("x + 1 = x", "x + 1", "joins a list only to another"),
    ("e = 1", "e = 1", "a symbol does not mix"),
    ("forall i in 1..3: x[i + 1] = 1", "x[i + 1]", "index 4 is out of range (with i = 3)"),
    ("[5, 6][0] = n", "[5, 6][0]", "lists count from 1"),
    ("x[a] = 1", "x[a]", "the index is a symbol"),
    ("x[1, 1] = 1", "x[1, 1]", "cannot be indexed"),
    ("x[2..10**30] = x", "x[2..10**30]", "out of range"),
    ("p and x[4] = 1", "x[4]", "out of range"),
    ("def f(i) = x[i]; f(7) = 1", "x[i]", "in the call on line 2"),
    ("n // 0 = 1", "n // 0", "division by zero"),
    ("2 ** n = 4", "2 ** n", "exponent must be constant"),
    ("n ** -1 = 4", "n ** -1", "exponent is negative"),
    ("10 ** 10 ** 10 = n", "10 ** 10 ** 10", "more than 65,536 bits"),
    ("min([]) = n", "min([])", "no smallest"),
    ("forall i in 1..n: p", "1..n", "filter with 'where'"),
    ("forall i in 3: p", "3", "a range is written"),
    ("forall (u, v) in [[1, 2, 3]]: p", "(u, v) in [[1, 2, 3]]", "cannot unpack [1, 2, 3] into 2"),
    ("w & w == 0", "w", "with the brackets"),
    ("p -> w ^ w == 0", "w ^ w == 0", "with the brackets"),
    ("w = 16", "w = 16", "does not fit in 4 bits"),
    ("w = n", "w = n", "int(…)"),
    ("w = bits(n, 5)", "w = bits(n, 5)", "differ in width"),
    ("p >> p", "p >> p", "'->'"),
    ("var v: bits(0)", "0", "at least one bit"),
    ("var v: 0..inf", "inf", "numbers are finite"),
    ("var v: int", "int", "a domain is bool"),
    ("var v: [1, a]", "[1, a]", "mixes integers and symbols"),
    ("var v[3]: bool", "3", "write 1..3"),
    ("var v[[1, 1]]: bool", "[1, 1]", "holds 1 twice"),
    ("var v[1..10**6, 1..10**6]: bool", "v", "--limit variables"),
    ("param k", "k", "-D k="),
    ("param k = n", "n", "name it with 'let'"),
    ("minimize n; maximize n", "maximize n", "at most one objective"),
    ("forall i in 1..10**12: p", "1..10**12", "--limit expansion"),
    ("def f(i) = f(i + 1); f(0)", "f(i + 1)", "--limit recursion"),
    ("connected(x)", "connected(x)", "rows and columns"),
    ("connected([p, p], [[1, 3]])", "connected([p, p], [[1, 3]])", "which is no node"),
    ("runs([p], [n])", "runs([p], [n])", "must be constant"),
]


@pytest.mark.parametrize(("line", "marked", "cause"), REFUSED)
def test_a_refusal_gives_its_place_and_cause(line, marked, cause):
    with pytest.raises(tollens.TollensError) as caught:
        tollens.parse(HEAD + line)
    assert (caught.value.line, caught.value.span.text) == (2, marked)
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    "line",
    [
        "forall i in 1..3: i < 3 -> x[i + 1] > 0",
        "forall i in 1..3: i = 3 or x[i + 1] > 0",
        "forall i in 1..4 where i < 4 and x[i] > 0: true",
        "not (p and false and x[9] = 1)",
        "1 or x[9] = 1",
        "not 2 < 1 < x[9]",
        "(if true then 1 else 1 // 0) = 1",
        "def carry(c, d, f) = count(c, d, f) >= 2; not carry(p, 0, 0)",
    ],
)
def test_a_deciding_constant_guards_what_follows(line):
    assert tollens.parse(HEAD + line).prove().status == "proved"


def test_a_foreign_symbol_is_false_with_one_warning():
    model = tollens.parse('var e: ["a", "b"]\nforall i in 1..3: e != "c"')
    assert model.count() == 2
    assert [(warning.span.line, '"c" is outside' in warning.message) for warning in model.warnings] == [
        (2, True)
    ]


def test_an_empty_domain_has_no_solution():
    model = tollens.parse("var x: 1..0")
    assert (model.count(), model.warnings[0].span.text) == (0, "1..0")


def test_the_limit_on_clauses_names_the_line():
    model = tollens.parse("var x, y: bits(64)\ntrue\nx * y = 77", tollens.Limits(clauses=1000))
    with pytest.raises(tollens.TollensError, match="1,000 clauses") as caught:
        model.solve()
    assert caught.value.line == 3
