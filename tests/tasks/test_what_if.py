"""Keywords, assumptions, scopes and copies. Random questions are compared with brute force."""

import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_models import brute_force

import tollens
from tollens import TollensError
from tollens.base.errors import InternalError
from tollens.solving.assumptions import AssumingSession
from tollens.solving.session import ModelSession
from tollens.tasks import questions

DECLARATIONS = "var x[1..2]: 0..2\nvar p: bool\nvar w: bits(2)\n"
NUMBERS = st.sampled_from(["x[1]", "x[2]", "int(w)", "x[1] + x[2]", "2 // x[1]", "x[x[2]]", "1"])
WITH_LETS = "forall k in [2]:\n  x[k] > 0\n  let r = 1..k\n  let d = k // x[1]\n  d in r or p"
ATOMS = st.sampled_from(
    [
        "p",
        "not p",
        "w[0]",
        "distinct(x, int(w))",
        "forall i in 1..2: x[i] > 0",
        '"both": p and w[1]',
        WITH_LETS,
    ]
) | st.builds("{} {} {}".format, NUMBERS, st.sampled_from(["=", "!=", "<", ">="]), NUMBERS)
SOME = st.lists(ATOMS, max_size=4)
examples = settings(max_examples=settings().max_examples // 4)


def solutions(*lines):
    return [each.shown() for each in brute_force.solutions(DECLARATIONS + "\n".join(lines))]


def texts(reasons):
    return [reason.text for reason in reasons]


@examples
@given(st.lists(ATOMS, max_size=2), st.lists(SOME, min_size=1, max_size=3), st.booleans())
def test_each_call_answers_as_if_its_assumptions_alone_were_added(rules, calls, aims):
    model = tollens.parse(DECLARATIONS + "\n".join(rules) + "\nmaximize x[1] - x[2]" * aims)
    for assume in [*calls, None]:
        every = solutions(*rules, *(assume or ()))
        best = max([x - y for x, y in [each["x"] for each in every]], default=None)
        wanted = [each for each in every if not aims or each["x"][0] - each["x"][1] == best]
        found = model.solve(assume=assume, certify=True)
        unique, forced = model.solve(assume=assume, unique=True), model.forced(assume=assume)
        assert model.count(assume=assume) == len(every)
        assert (model.explain(assume=assume).status == "sat") == bool(every)
        if every:
            assert found.solutions[0] in wanted and found.conflict is None
            assert unique.unique == (len(wanted) == 1)
            assert ("w" in forced.forced) == (len({each["w"] for each in wanted}) == 1)
        for result in (found, unique, forced) if assume is not None and not every else ():
            conflict = set(texts(result.conflict))
            assert result.status == "unsat" and conflict <= set(assume) and not solutions(*rules, *conflict)
            assert all(solutions(*rules, *conflict - {each}) for each in conflict)


@examples
@given(SOME, st.builds("{} <= {}".format, NUMBERS, NUMBERS), st.sampled_from(["", "prove "]))
def test_assumptions_are_premises(assume, claim, keyword):
    model = tollens.parse(DECLARATIONS + keyword + claim)
    for premises in assume, []:
        result, against = model.prove(assume=premises, certify=True), solutions(*premises, f"not ({claim})")
        assert result.claims[0].counterexample in against if against else result.status == "proved"


def test_assumptions_are_named_among_the_premises():
    result = tollens.parse("p -> q; r | s; prove q").prove(assume=["r", "p"], explain=True)
    assert texts(result.claims[0].premises) == ["p -> q", "p"]


def test_an_answer_that_breaks_an_assumption_is_never_shown(monkeypatch):
    monkeypatch.setattr(AssumingSession, "solve", ModelSession.solve)
    with pytest.raises(InternalError, match="breaks an assumption"):
        tollens.parse("p | q").solve(assume=["p", "not p"])


def test_wishes_take_keywords_and_yield_to_assumptions():
    model = tollens.parse("var x: 1..3")
    for value, weight in (1, 5), (2, 3):
        model.add('soft weight "is {value + 0}": x = value', value=value, weight=weight)
    assert [wish.label for wish in model.solve().broken] == ["is 2"]
    assert [wish.label for wish in model.solve(assume=["x > 1"]).broken] == ["is 1"]
    assert texts(model.solve(assume=["x > 1", "x != 2", "x < 2"]).conflict) == ["x > 1", "x < 2"]
    with pytest.raises(TollensError, match="expected one condition"):
        model.solve(assume=["soft x = 3"])


def test_a_fix_keeps_the_assumptions():
    model = tollens.parse("var x: 0..9; x > 2; x > 3; x < 9")
    assert texts(model.explain(fix=True, assume=["x = 1"]).fix) == ["x > 2", "x > 3"]
    assert texts(model.explain(fix=True, assume=["x = 4", "x = 5"]).conflict) == ["x = 4", "x = 5"]


def test_assumptions_are_put_to_one_engine(monkeypatch):
    made, make = [], ModelSession.__init__
    monkeypatch.setattr(ModelSession, "__init__", lambda *a, **k: made.append(make(*a, **k)))
    model = tollens.parse("var x, y: 0..9; x < y; prove y > 3")
    assert model.solve(assume="x = 8")["y"] == 9 and not model.solve(assume=["x = 9"])
    model.add("x != 7")
    assert model.forced(assume=["x > 6"]).forced == {"x": 8, "y": 9}
    assert model.prove(assume=["x = 3"]) and not model.prove()
    assert len(made) == 1


def test_the_engine_starts_afresh_after_many_assumptions(monkeypatch):
    monkeypatch.setattr(questions, "MOST_ASSUMPTIONS", 3)
    model = tollens.parse("var x, y: 0..9")
    for n in range(10):
        assert model.solve(assume=[f"x = {n}", f"y = {9 - n}"]).solutions == [{"x": n, "y": 9 - n}]


@pytest.mark.parametrize(
    ("assume", "message"),
    [
        (["rian"], "did you mean 'rain'"),
        (["rain +"], "<assumed>:1"),
        (["var x: bool"], "expected one condition"),
        ([""], "expected one condition"),
        (["rain + 2"], "Boolean"),
        ([1], "an assumption is text"),
        (1, "an assumption is text"),
        ({"rain": False}, "not a dict"),
    ],
)
@pytest.mark.parametrize("question", ["solve", "count", "forced", "explain", "prove"])
def test_a_bad_assumption_leaves_the_model_as_it_was(question, assume, message):
    model = tollens.parse("rain | sun")
    with pytest.raises(TollensError, match=message):
        getattr(model, question)(assume=assume)
    assert model.count() == 3 and model.solve(assume=["not sun"])["rain"]


def test_an_assumption_warns_for_its_own_call_only():
    model = tollens.parse("var a, b, c: bool")
    assert [len(model.solve(assume=each).warnings) for each in ("a = b or c", "a", "a = b or c")] == [1, 0, 1]
    assert not model.warnings


@pytest.mark.parametrize(
    ("text", "values", "x"),
    [
        ("x = k", {"k": (3, 4)}, [3, 4]),
        ("forall k in 1..2: x[k] = k + n", {"k": 7, "n": 1}, [2, 3]),
        ("forall k in k..k + 1: x[k] = k", {"k": 1}, [1, 2]),
        ("x = [k for i in 1..2, k in [i + k] where k > 0]", {"k": 5}, [6, 7]),
        ('"a":\n  x[1] = k\n  let k = k + 1\n  x[2] = k', {"k": 5}, [5, 6]),
        ("def f(k) = k + f\nx = [f(1), k]", {"k": 5, "f": 2}, [3, 5]),
        ("x = [cost[who], text]", {"cost": {'a"b': 4}, "who": 'a"b', "text": 1}, [4, 1]),
        ("var y: d; x = [y, y]", {"d": range(6, 7)}, [6, 6]),
        ("let (a, b) = k\nif a > 0:\n  x = [b, a]", {"k": (1, 2)}, [2, 1]),
        ("def f(a):\n  let k = a + k\n  k\nx = [f(1), {k: k + 1}[k]]", {"k": 5}, [6, 6]),
        ("var y[k in 1..k]: k..k; x = y", {"k": 2}, [1, 2]),
        ("x = [n, 0]", {}, [9, 0]),
    ],
)
def test_keywords_are_constants(text, values, x):
    model = tollens.parse("param n = 9; var x[1..2]: 0..9; show x")
    model.add(text, **values)
    assert model.solve()["x"] == x and model.count() == 1


def test_keywords_belong_to_their_text():
    model, row = tollens.parse("var x: 0..9"), [3]
    model.add('def over() = x > k[1]\n"{who} wants {k}": x < k[1]', k=row, who="Ann {b}")
    row[0] = 8
    with pytest.raises(TollensError, match="unknown name 'k'"):
        model.add("x = k")
    with pytest.raises(TollensError, match="cannot declare"):
        model.add("param k = 1", k=2)
    with pytest.raises(TollensError, match="whole number"):
        model.add("x = k", k=0.5)
    model.add(text="over()")
    assert [(r.label, r.instance) for r in model.explain().conflict] == [
        ("Ann {b} wants [3]", "x < 3"),
        (None, "over()"),
    ]


def test_a_keyword_is_no_variable_of_a_formula():
    model = tollens.parse("p")
    model.add("q <-> on", on=True)
    assert list(model.solutions()) == [{"p": True, "q": True}]


def test_scopes_nest_and_survive_exceptions():
    model = tollens.parse("var x: 0..9")
    model.solve()
    for _ in range(2):
        with model.scope():
            model.add("var y: bool; def f() = x > 4; f()")
            with pytest.raises(ZeroDivisionError), model.scope():
                model.add("minimize x")
                assert model.solve(assume=["x != 5"]).objective == 6
                1 / 0  # noqa: B018
            inside = model.copy()
            assert model.count() == 10 and model.solve(assume=["y"]).status == "sat"
        assert model.solve(assume=["x = 0"]).solutions == [{"x": 0}]
        with pytest.raises(TollensError, match="unknown name"):
            model.solve(assume=["y"])
    inside.add("y")
    assert (inside.count(), model.count()) == (5, 10)


def test_a_failure_can_be_printed_and_pickled():
    result = tollens.parse("a; b; not a").solve()
    assert "2 constraints conflict" in str(result)
    assert pickle.loads(pickle.dumps(result)).status == "unsat"
    assert str(tollens.parse("a | b").solve(assume=["!a", '"no b": !b'])).splitlines() == [
        "no solution with these 2 assumptions",
        "  assumed        !a",
        "  assumed  no b  !b",
    ]
