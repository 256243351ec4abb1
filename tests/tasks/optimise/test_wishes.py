"""Wishes and ranked objectives, against plain Python and through every command."""

import json
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

import tollens
from tollens import cli
from tollens.base.errors import Source
from tollens.syntax.formatter import formatted
from tollens.tasks.optimise import ranks

START = "var a, b, c: 0..3\n"
CONDITIONS = st.sampled_from(
    ["a > b", "a == 2", "b + c <= 2", "a * c == 3", "c != i", "b >= i", "1 > 2", "a < 9"]
)
NUMBERS = st.sampled_from(["a", "b - c", "a * b", "abs(c - 2)", "0", "3 * a - 2 * b"])
WISHES = st.lists(
    st.tuples(st.sampled_from(["0", "1", "4", "i"]), CONDITIONS, st.none() | CONDITIONS), max_size=3
)
AIMS = st.none() | st.tuples(st.sampled_from([1, -1]), NUMBERS | st.lists(NUMBERS, min_size=1, max_size=3))


def text_of(rule, wishes, aim):
    lines = [START + f"forall i in [2]: {rule}", 'soft "granted": true']
    for number, (weight, wish, where) in enumerate(wishes):
        lines.append(f'forall i in 1..2 where {where or "true"}: soft {weight} "{number} {{i}}": {wish}')
    if aim:
        lines.append(f"{'minimize' if aim[0] > 0 else 'maximize'} {aim[1]}".replace("'", ""))
    return "\n".join(lines)


def broken_by(values, wishes):
    return [
        (f"{number} {i}", eval(weight, {"i": i}))
        for number, (weight, wish, where) in enumerate(wishes)
        for i in (1, 2)
        if eval(f"({where or True}) and not ({wish})", {**values, "i": i})
    ]


def costs_of(values, wishes, aim):
    sign, stated = aim or (1, "0")
    costs = [sign * eval(each, dict(values)) for each in (stated if isinstance(stated, list) else [stated])]
    costs[-1] += sum(weight for _, weight in broken_by(values, wishes))
    return costs


def run(capsys, *arguments):
    code = cli.run([*map(str, arguments)])
    return code, capsys.readouterr().out


@settings(max_examples=settings.default.max_examples // 2)
@given(CONDITIONS, WISHES, AIMS)
def test_against_brute_force(rule, wishes, aim):
    model = tollens.parse(text_of(rule, wishes, aim))
    allowed = [dict(zip("abc", row, strict=True)) for row in product(range(4), repeat=3)]
    allowed = [values for values in allowed if eval(rule, {**values, "i": 2})]
    assert model.count() == len(allowed)
    result = model.solve(certify=True)
    if not allowed:
        assert (result.status, result.broken) == ("unsat", None)
        return
    least = min(costs_of(values, wishes, aim) for values in allowed)
    best = [values for values in allowed if costs_of(values, wishes, aim) == least]
    shown = [cost * (aim[0] if aim else 1) for cost in least]
    assert len(result.certified) == len(least)
    for each in result, model.solve(unique=True):
        assert (each.status, each.bound) == ("optimal", None) and each.solutions[0] in best
        assert each.objective == (shown if aim and isinstance(aim[1], list) else shown[0])
        assert [(wish.label, wish.weight) for wish in each.broken] == broken_by(each.solutions[0], wishes)
    assert each.unique == (len(best) == 1)
    assert sorted(model.solutions(), key=str) == sorted(best, key=str)
    assert model.forced().forced == {n: best[0][n] for n in "abc" if len({each[n] for each in best}) == 1}


@pytest.mark.parametrize("aim", [None, (-1, "a * b"), (1, ["abs(c - 2)", "b - c", "a"]), (-1, ["a", "0"])])
def test_another_solver_finds_the_same_best(aim, tmp_path, capsys):
    wishes = [
        ("4", "a == 2", None),
        ("i", "b + c <= 2", "a > b"),
        ("1", "c != i", None),
        ("0", "1 > 2", None),
    ]
    text, path = text_of("a != b", wishes, aim), tmp_path / "model.wcnf"
    run(capsys, "compile", "-e", text, "-o", path)
    with RC2(WCNF(from_file=str(path))) as solver:
        (tmp_path / "answer").write_text(f"s OPTIMUM FOUND\nv {' '.join(map(str, solver.compute()))} 0\n")
    decoded = json.loads(run(capsys, "decode", path, tmp_path / "answer", "--json")[1])
    [values] = decoded["solutions"]
    assert values in list(tollens.parse(text).solutions())
    assert [(wish["label"], wish["weight"]) for wish in decoded["broken"]] == broken_by(values, wishes)
    assert "broken wishes:" in run(capsys, "decode", path, tmp_path / "answer")[1]


def test_a_broken_wish_is_worded_like_a_conflict(capsys):
    text = "var x[1..2]: 0..1\nforall v in x: soft v > 0\nforall i in 1..2: soft 2: x[i] < i - 1"
    broken = json.loads(run(capsys, "solve", "-e", text, "--json")[1])["broken"]
    assert [(wish["line"], wish["instance"], wish["bindings"], wish["weight"]) for wish in broken] == [
        (2, "x[2] > 0", {"v": "x[2]"}, 1),
        (3, "x[1] < 0", {"i": 1}, 2),
    ]
    result = tollens.parse(
        'var x[1..2]: 0..1\nx = [0, 1]\nforall v in x where v > 0: soft "<b>": v > 1'
    ).solve()
    assert [wish.bindings for wish in result.broken] == [{"v": 1}]
    assert "&lt;b&gt;" in result._repr_html_()


@pytest.mark.parametrize(
    ("text", "objective", "broken"),
    [
        ("soft p; soft not p", 1, 1),
        ("p; soft:\n    not p\n    not q\nq", 1, 1),
        ('p; soft 5 "both":\n    let r = p\n    not r', 5, 1),
        ("var x[1..3]: bool; not any(x); soft forall i in 1..3: x[i]", 1, 1),
        ('var x[1..3]: bool; not any(x); "all": forall i in 1..3: soft (i + 1): x[i]', 9, 3),
        ("var x: bool; forall i in 1..0: soft x", 0, 0),
        ("var x: 0..1; x = 0; soft 6 // x > 0", 1, 1),
        ("var soft: 0..3; soft -1 >= 1; soft 2: soft = 0; minimize soft", 4, 1),
        ("var x: 1..3; soft 9: x > 1; maximize -x", -2, 0),
    ],
)
def test_the_ways_to_write_one(text, objective, broken):
    for each in text, formatted(Source("model.tol", text)):
        result = tollens.parse(each).solve()
        assert (result.objective, len(result.broken)) == (objective, broken)


@pytest.mark.parametrize(
    "text",
    [
        "soft",
        "forall i in 1..2: soft",
        '"label": soft - 1 = 0',
        "var soft[1..1]: bool; soft [1]",
        "def soft(x) = x; soft (p)",
        "let soft = 1..1; var x: soft; exists i in soft: x = i",
    ],
)
def test_soft_is_still_a_name(text):
    result = tollens.parse(text).solve(unique=True)
    assert result.unique and result.broken is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("soft a: b > 0", "must be constant"),
        ("soft -1: b > 0", "cannot be negative"),
        ("soft a", "expected a Boolean"),
        ("soft 3 a > 0", "soft 3: e"),
        ("prove:\n    soft a > 0", "part of an expression"),
        ("state s: bool; forall i in 1..2: soft s", "takes no 'soft'"),
        ("minimize []", "empty"),
        ("minimize [[a, b], c]", "expected a number"),
        ("minimize a; minimize b", r"minimize \[a, b\]"),
    ],
)
def test_errors(text, message):
    with pytest.raises(tollens.TollensError, match=message) as caught:
        model = tollens.parse(START + text)
        model.verify() if "state" in text else model.solve()
    assert caught.value.span.line >= 2


def test_a_wish_rules_nothing_out(capsys):
    text = START + 'soft "big": a > 2\nb > a\n'
    assert tollens.parse(text + "prove a > 0").prove().status == "refuted"
    assert [each.text for each in tollens.parse(text + "b < a").explain().conflict] == ["b > a", "b < a"]
    assert tollens.parse(text).explain(redundant=True).redundant == []
    assert tollens.equiv(text, START + "a < b").status == "proved"
    assert run(capsys, "table", "-e", 'p | q; "l": soft p; soft q') == run(capsys, "table", "-e", "p | q")


def test_why_goes_over_the_best_solutions():
    model = tollens.parse(START + "a + b >= 4\nsoft c = 1\nminimize [a, b]")
    [reason] = model.explain(why="c = 1 or b < 3").reasons
    assert reason.instance == "[a, b] + the weight of the broken wishes <= [1, 3]"
    assert model.explain(why="b = 2").status == "refuted"


def test_wishes_may_be_added_later():
    model = tollens.parse(START + "maximize a")
    assert model.solve().broken is None
    model.add("soft 2: a < 3")
    assert model.solve().objective == 2


def test_each_rank_keeps_its_proof(tmp_path):
    tollens.parse(START + "a + b >= 4\nminimize [a, b]").solve(proof=tmp_path)
    assert [str(path.relative_to(tmp_path)) for path in sorted(tmp_path.rglob("*.lrat"))] == [
        "optimal.lrat",
        "rank-2/optimal.lrat",
    ]


def test_a_stop_between_ranks_keeps_the_best_so_far(monkeypatch):
    optimise = ranks.optimise

    def only_the_first(problem, search, improved):
        if problem.costs:
            raise TimeoutError
        return optimise(problem, search, improved)

    monkeypatch.setattr(ranks, "optimise", only_the_first)
    result = tollens.parse(START + "a + b >= 4\nsoft a = 0\nminimize [a, b]").solve()
    assert (result.status, result.objective, result.bound) == ("unknown", [1, 4], [1])
    assert [wish.text for wish in result.broken] == ["a = 0"]
