import json
from functools import cache
from itertools import product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.examples.rc2 import RC2Stratified
from pysat.formula import WCNF

import tollens
from tollens.base.errors import InternalError
from tollens.cli import run
from tollens.tasks.simplify import covering, minimise


def written(rows):
    terms = [" & ".join("!" * (not value) + f"x{at}" for at, value in enumerate(row)) for row in rows]
    return " | ".join(terms) or "false"


def implicants(variables, on, off):
    """The points of each cube that meets no point of `off`, and its length."""
    for cube in product([0, 1, None], repeat=variables):
        points = set(product(*[(0, 1) if value is None else (value,) for value in cube]))
        if points.isdisjoint(off) and points & on:
            yield frozenset(points & on), variables - cube.count(None)


def least_size(variables, on, off):
    cubes = list(implicants(variables, on, off))

    @cache
    def cover(left):
        sizes = [(cover(left - points), length) for points, length in cubes if left and min(left) in points]
        return min([(terms + 1, literals + length) for (terms, literals), length in sizes], default=(0, 0))

    return cover(frozenset(on))


def simplified(variables, values, form):
    """The size of our answer, and the points that it has to cover and to avoid."""
    rows = dict(zip(product([0, 1], repeat=variables), values, strict=True))
    on, off, free = ({row for row in rows if rows[row] is value} for value in (True, False, None))
    text = f"var {', '.join(f'x{at}' for at in range(variables))}: bool; {written(sorted(on))}"
    result = tollens.simplify(text, form, given=f"!({written(sorted(free))})")
    assert result.smallest
    for row in on | off:
        names = {f"x{at}": value for at, value in enumerate(row)} | {"true": 1, "false": 0}
        assert bool(eval(result.formula, names)) == (row in on)
    return (len(result.terms), sum(map(len, result.terms))), *((on, off) if form == "dnf" else (off, on))


@settings(max_examples=60)
@given(
    st.lists(st.sampled_from([True, False, None]), min_size=16, max_size=16).filter(lambda v: {*v} != {None}),
    st.sampled_from(["dnf", "cnf"]),
)
def test_smallest_by_brute_force(values, form):
    size, on, off = simplified(4, values, form)
    assert size == least_size(4, on, off)


@pytest.mark.parametrize("steps", [-1, 20], ids=["cores", "local search"])
@pytest.mark.parametrize("seed", range(5))
def test_cyclic_tables_against_maxsat_over_all_cubes(seed, steps, monkeypatch):
    monkeypatch.setattr(covering, "STEPS_PER_ROW", steps)
    size, on, off = simplified(6, Random(seed).choices([True, False, None], [7, 3, seed % 3], k=64), "dnf")
    cubes, formula = list(enumerate(implicants(6, on, off), 1)), WCNF()
    formula.extend([[number for number, (points, _) in cubes if point in points] for point in on])
    formula.extend([[-number] for number, _ in cubes], [1000 + length for _, (_, length) in cubes])
    with RC2Stratified(formula, minz=True) as oracle:
        oracle.compute()
        assert size == divmod(oracle.cost, 1000)


@pytest.mark.parametrize(
    ("text", "formula"),
    [
        ("a or not a", "true"),
        ("a and not a", "false"),
        ("(a | b) & (c | d)", "(a or b) and (c or d)"),
        ("def most(a, b, c) = a + b + c >= 2; most(p, q, not p or r)", "(p and r) or q"),
        ('var s[["a b"], -1..0]: bool; all(s)', 's["a b", -1] and s["a b", 0]'),
        ("enum C = red, blue; var c: C; var on[C]: bool; not c = red; on[red]", "on[red] and c != red"),
        ("var x: 0..9; not x < 3 and 1 < x < 9", "x >= 3 and x < 9"),
        ("var x, y: 0..3; not (x // y > 1) or y = 0", "not (x // y > 1)"),
        ("var w: bits(4); w[0] and w != 0", "w[0]"),
        ("var x: 0..9; var p: bool; let big = x > 5; let f = big & p | big & !p; f", "big"),
        (
            "var x[1..1, 1..2]: 0..3; any(v > 2 for r in x, v in r) | x[1, 1] = 3",
            "x[1, 1] > 2 or x[1, 2] > 2",
        ),
        ("var x: 0..9; var p: bool\nif x > 2:\n    p\nelse:\n    p or x = 9", "p"),
        ("var x[1..2]: 0..3; def up(n) = n = 1 or x[n] > x[n - 1] and up(n - 1); up(2)", "x[2] > x[1]"),
        (
            "var x[1..2]: 0..3; forall (i, j) in [(1, 2)]:\n    let d = x[i] - x[j]\n    d > 0",
            "x[1] - x[2] > 0",
        ),
    ],
)
def test_in_the_words_of_the_model(text, formula):
    result = tollens.simplify(text)
    assert (str(result), result.status, result.warnings) == (formula, "optimal", [])


@pytest.mark.parametrize(("inner", "outer", "form"), [("and", "or", "dnf"), ("or", "and", "cnf")])
def test_the_short_form_is_found_where_the_other_is_huge(inner, outer, form):
    pairs = [f"(a{at} {inner} b{at})" for at in range(25)]
    result = tollens.simplify(f" {outer} ".join([*pairs, f"(a0 {inner} b0 {inner} a1)"]))
    assert (result.form, result.formula) == (form, f" {outer} ".join(pairs))


@pytest.mark.parametrize(
    ("text", "words"),
    [("x < 3 or x < 5", "is a Boolean"), ("prove a", "left out"), ("let f = a | b", "no constraint")],
)
def test_warnings(text, words):
    assert words in tollens.simplify(text).warnings[0].message


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["a", "--given", "a & !a"], "<given>:1:1: error: what is given cannot hold"),
        (["var a: bool; a", "--given", "b"], "<given>:1:1: error: unknown name 'b'"),
        (["a xor b xor c xor d", "--limit", "distribution=20"], "more than 20 literals"),
        (["a", "--dnf", "--cnf"], "choose one"),
        (["state a: bool; init: a"], "state machine"),
    ],
)
def test_errors(capsys, arguments, words):
    assert run(["simplify", "-e", *arguments]) == 2
    assert words in capsys.readouterr().err


def test_a_stopped_search_is_marked(capsys, monkeypatch):
    def stop(*_):
        raise TimeoutError

    monkeypatch.setattr(minimise, "smaller_covers", stop)
    assert run(["simplify", "-e", "a & (a | b)"]) == 3
    assert capsys.readouterr().out == "a\n# perhaps not smallest: the search was stopped\n"
    assert run(["simplify", "-e", "a", "--json"]) == 3
    fields = {"status": "unknown", "formula": "a", "form": "dnf", "terms": [["a"]], "smallest": False}
    assert json.loads(capsys.readouterr().out) == fields
    assert tollens.simplify("a", timeout=0).formula is None


def test_a_wrong_result_is_never_shown(monkeypatch):
    monkeypatch.setattr(minimise, "smaller_covers", lambda *_: [])
    monkeypatch.setattr(minimise.Minimiser, "minimise", lambda self: self.best.pop())
    with pytest.raises(InternalError, match="differs"):
        tollens.simplify("a xor b", "dnf")


def test_a_notebook_shows_the_size_and_text_stays_text():
    page = tollens.simplify('var s[["<b>"]]: bool; any(s)', certify=True)._repr_html_()
    assert all(words in page for words in ["smallest DNF", "1 term, 1 literal", "&lt;b&gt;", "certified"])
