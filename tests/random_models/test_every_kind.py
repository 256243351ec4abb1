"""Every kind of value through every command, against brute force through the evaluator."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.solvers import Minisat22
from random_models import brute_force

import tollens
from tollens.base.deep import deeply
from tollens.cnf.dimacs import read_dimacs
from tollens.formats.traces.vcd import Scope, as_vcd
from tollens.tasks.decode import decode
from tollens.tasks.verify.models import machine_of

VARIABLES = "var i: 0..3\nvar x: 0..1\nvar p: bool\n"
DATA = {"o": [{"a": 1, "b": 2}, {"b": 0, "a": 1}]}
NUMBERS = ["7", "i - x", "6 // x", "(if p then 1 else 0)", "(if p then 2 else 5)", "[4, 5][i]"]
SCALARS = [*NUMBERS, "true", "p", '"red"', '["red", "blue"][i]', "bits(i, 2)", "bits(3, 2) // bits(x, 2)"]
KINDS = [
    *SCALARS,
    "[]", "2..3", "[p, i]", "[6 // x]", "[[6 // x]][i]", "[[]][i]", "[[p], [true]][i]", "o", "o[i]",
    "[[2, 3], [3], []][i]", "[[1], [1, 6 // x]][i]", "(if p then [] else [[]])", "[[p], [false, p]][i]",
    '[["a"], ["b", "a"]][i]', "[[[1], [2, x]], [[1, 2]]][i]", "indices([[2, 3], [3]][i])",
    "[x, [[2, 3], [3]][i]]", "(p, i)", "{2, 1, 2}", '{"a": i, "b": [p]}', "{k: k * x for k in 1..2}",
    "[k for k in 1..3 where k != i]", "[v for v in [i, x] where v > 0]", "[[k, x] for k in 1..2 where k > i]",
    "[q for q in [p, true] where i = 1]", "[bits(k, 2) for k in 1..2 where k >= i]", "[0] + [[2, 3], []][i]",
    "(if p then [[2, 3], [3]][i] else [[], [1]][i])", "[[2, 3], [3], []][i][2]",
    '[c for c in ["ab", "c"][i]]', "[x] + [i]",
    "zip([[2, 3], [3]][i], [p, p])", "max(k for k in 1..2 where k < i)", 'position(x, [1, i])',
]  # fmt: skip
RULES = ["true", "i = 2", "i = 1 and x = 0", "i != x", "p and i = 3"]


def model_of(value, rule="true"):
    return f"param o\n{VARIABLES}let r = {value}\n{rule}\nshow r"


def values_of(text):
    return {json.dumps(each.shown()["r"]) for each in brute_force.solutions(text, **DATA)}


def cell_in(data, name):
    for key in re.findall(r"\w+", name)[1:]:
        if isinstance(data, list):
            data = dict(enumerate(data, 1))
        data = data and data.get(key, data.get(int(key) if key.isdigit() else key))
    return None if data == {} else data


def scalars_in(data):
    if isinstance(data, (list, dict)):
        return sum(map(scalars_in, data.values() if isinstance(data, dict) else data))
    return data is not None


def through_the_puzzle_commands(value, rule):
    text = model_of(value, rule)
    model, expected = tollens.parse(text, **DATA), values_of(text)
    solutions = [json.loads(each) for each in expected]
    assert sorted(json.dumps(each["r"]) for each in model.solutions()) == sorted(expected)
    assert model.count() == len(expected)
    assert bool(getattr(model.solve(unique=True), "differences", None)) == (len(expected) > 1)

    forced = model.forced()
    found = {name: {value} for name, value in forced.forced.items()}
    found |= {name: set(values) for name, values in forced.possible.items()}
    assert found == {name: {cell_in(each, name) for each in solutions} for name in found}
    for each in solutions:
        assert sum(cell_in(each, name) is not None for name in found) == scalars_in(each)

    hints = model.hint(steps=True)
    assert set(hints.open) == set(forced.possible)
    for fact in [fact for step in hints.steps for fact in step.facts]:
        assert all((cell_in(each, fact.name) == fact.value) == fact.equal for each in solutions)
    assert tollens.parse(f"{text}\nx > i + 1", **DATA).explain().conflict

    cnf = model.to_cnf()
    with Minisat22(bootstrap_with=list(cnf)) as solver:
        assert solver.solve()
        answer = f"s SATISFIABLE\nv {' '.join(map(str, solver.get_model()))} 0\n"
    return cnf, answer, expected


def through_equiv(first, second):
    models = [tollens.parse(text, **DATA) for text in (first, second)]
    result = tollens.equiv(*models, certify=True)
    differences = values_of(first) ^ values_of(second)
    assert result.status == ("refuted" if differences else "proved")
    assert not differences or json.dumps(result.counterexample["r"]) in differences


def through_verify(value):
    machine = f"param o\n{VARIABLES.replace('var', 'state')}let r = {value}\nlet later = r'\n"
    machine += "init i = 0\nstep i' = i + 1\nreach i = 3\n"
    model = tollens.parse(machine + "show r, i, x, p", **DATA)
    trace = model.verify().claims[0].trace
    assert len(trace) == 4
    for state in trace:
        rule = f"i = {state['i']} and x = {state['x']} and p = {int(state['p'])}"
        assert {json.dumps(state["r"])} == values_of(model_of(value, rule))
    layout = deeply(lambda: machine_of(model._questions.problem)).layout
    signals = re.findall(r"\$var \w+ \d+ \S+ r\b", as_vcd({"trace": Scope(layout.signals(trace), 4)}))
    assert len(signals) >= max(scalars_in(state["r"]) for state in trace)
    if len(values_of(model_of(value))) > 1:
        with pytest.raises(tollens.TollensError, match="only a 'step'"):
            tollens.parse(machine + "show later", **DATA).verify()


def through_every_command(value, rule, other_rule, folder):
    cnf, answer, expected = through_the_puzzle_commands(value, rule)
    (folder / "answer").write_text(answer)
    decoded = decode(cnf, str(folder / "answer")).solution
    judged = brute_force.evaluator_of(model_of(value, rule), **DATA).judge({n: [decoded[n]] for n in "ixp"})
    assert not list(judged.violations())
    assert json.dumps(judged.shown()["r"]) in expected
    through_equiv(model_of(value, rule), model_of(value, other_rule))
    through_verify(value)


@pytest.mark.parametrize("value", KINDS)
def test_each_kind(value, tmp_path):
    through_every_command(value, "true", "i != 2", tmp_path)


def rows_of(items):
    return st.lists(items, max_size=3).map(lambda row: f"[{', '.join(row)}]")


def choices_of(rows):
    table = st.lists(rows, min_size=1, max_size=3).map(", ".join)
    return st.builds("[{}][{}]".format, table, st.sampled_from(["i", "x + 1"]))


ROWS = rows_of(st.sampled_from(NUMBERS))
VALUES = choices_of(ROWS) | choices_of(rows_of(ROWS)) | rows_of(st.sampled_from(KINDS))
FEWER = settings(max_examples=settings().max_examples // 4)


@FEWER
@given(VALUES, st.sampled_from(RULES), st.sampled_from(RULES))
def test_random_values(tmp_path_factory, value, rule, other_rule):
    through_every_command(value, rule, other_rule, tmp_path_factory.mktemp("kinds"))


@pytest.mark.parametrize(
    ("first", "second", "rule"),
    [
        ("[[6 // x]][i]", "[6 // x]", "x = 0"),
        ("[[6 // x]][i]", "[6 // x]", "i = 1"),
        ("[[]][i]", "[]", "true"),
        ("[[[]][i]]", "[[[]]][i]", "true"),
        ("[[1], [1, 6 // x]][i]", "[[1], [1]][i]", "x = 0"),
        ("[[1], [1, 6 // x]][i]", "[[1], [1]][i]", "i != 2"),
        ("[[1], [1, 2]][i]", "[[1, 2], [1], [1, 2, 3]][i]", "i < 3"),
        ("[[1], [1, 2]][i]", "[[1, 2], [1], [1, 2, 3]][i]", "true"),
        ("[[[1]], [[1], [2]]][i]", "[[1]]", "i = 1"),
    ],
)
def test_equiv_tells_lists_apart(first, second, rule):
    through_equiv(model_of(first, rule), model_of(second, rule))
    through_equiv(model_of(second, rule), model_of(first, rule))


def test_equiv_by_position_tells_an_undefined_list_apart():
    first = "var i: 1..2; var x: 0..1; let r = [[6 // x]][i]; show r"
    assert not tollens.equiv(first, "var x: 0..1; let s = [6 // x]; show s", by_position=True)


@pytest.mark.parametrize(("rule", "status"), [("i = 2", "proved"), ("true", "refuted")])
def test_equiv_of_a_ragged_list_and_an_array(rule, status):
    ragged = f"var i: 1..2; {rule}; let r = [[1], [1, 2]][i]; show r"
    assert tollens.equiv(ragged, "var r[1..2]: 1..2; r = [1, 2]").status == status
    assert tollens.equiv(ragged, "var r[1..3]: 1..2").status == "refuted"


@pytest.mark.parametrize("declared", ["r[[(1, 2), (2, 1)]]: 0..1", 'r[k in ["a", "b c"], 1..len(k)]: 0..1'])
def test_arrays_of_other_shapes(declared, tmp_path):
    model = tollens.parse(f"var {declared}; sum(r) = 1")
    expected = [each.shown() for each in brute_force.solutions(f"var {declared}; sum(r) = 1")]
    assert sorted(model.solutions(), key=str) == sorted(expected, key=str)
    names = set(model.forced().possible)
    assert len(names) == len(expected)
    for name in names:  # each is spelt as the model would
        assert tollens.parse(f'var {declared}; sum(r) = 1; let a = "a"; {name} = 1').count() == 1
    assert tollens.equiv(model, f"var {declared}; count(v = 1 for v in [sum(r)]) = 1")

    (cnf := model.to_cnf()).write(str(tmp_path / "r.cnf"))
    assert "c tollens names 2 " in (tmp_path / "r.cnf").read_text()
    with Minisat22(bootstrap_with=list(cnf)) as solver:
        assert solver.solve()
        (tmp_path / "answer").write_text(f"s SATISFIABLE\nv {' '.join(map(str, solver.get_model()))} 0\n")
    assert decode(read_dimacs(str(tmp_path / "r.cnf"))[0], str(tmp_path / "answer")).solution in expected

    machine = f"state {declared}; init sum(r) = 0; step sum(r') = sum(r) + 1; reach sum(r) = 2"
    assert tollens.parse(machine).verify().claims[0].trace[1] in expected


def test_a_loop_over_a_sifted_list_keeps_its_items_apart_in_the_next_state():
    text = """
state on[1..3]: bool
let lit = [k for k in 1..3 where on[k]]
init lit = [1]
step forall k in lit: on[k % 3 + 1]' and not on[k]'
step len(lit') = 1
reach lit = [3]
show lit
"""
    assert tollens.parse(text).verify().claims[0].trace == [{"lit": [1]}, {"lit": [2]}, {"lit": [3]}]


def test_forced_leaves_out_items_that_are_never_there():
    result = tollens.parse(model_of("[[2, 3], [3]][i]", "i = 2"), **DATA).forced()
    assert (result.forced, result.possible) == ({"r[1]": 3}, {})


@pytest.mark.parametrize(("rule", "more"), [("true", {"undefined": True}), ("y != 700", {})])
def test_forced_tells_whether_a_wide_number_may_be_undefined(rule, more):
    result = tollens.parse(f"var y: 0..999; {rule}; let r = y + 0 // (y - 700); show r").forced()
    assert result.possible == {"r": {"low": 0, "high": 999, **more}}


CHOICES = [
    "(if p then 1 else 2)", "(if p then 1 else 0)", "[3, -1, 0][i]", "[[1, 2], [3, 0]][i, x + 1]", "pick(p)",
    "(if p then [1, 2][i] else if x = 1 then 0 else 1)", "(2 * (if p then 1 else 0) + [0, 1][i])",
    "(-(if p then 1 else 2))",
]  # fmt: skip
USES = [
    "w = {}", "{} < w", "w + {} = 1", "w // {} = 1", "{} * w = 2", "(w & {}) = 1", "({} | w) = 3",
    "w in [{}, 2]", "{} in [w, 1]", "max(w, {}) = 2", "distinct(w, {})", "(if x = 0 then w else {}) + 1 = 0",
    "[w, {}][i][0]", "sum(w, {}) = 0",
]  # fmt: skip


@pytest.mark.parametrize("choice", CHOICES)
def test_a_choice_among_constants_takes_a_width(choice):
    start = f"{VARIABLES}var w: bits(2)\ndef pick(c) = if c then 3 else 2\nlet k = {choice}\n"
    for use in USES:
        converted = brute_force.solutions(start + use.format("bits(k, 2)"))
        text = start + use.format("k")
        expected = sorted(str(each.shown()) for each in converted)
        assert sorted(str(each.shown()) for each in brute_force.solutions(text)) == expected, use
        assert sorted(map(str, tollens.parse(text).solutions())) == expected, use


@pytest.mark.parametrize(
    ("choice", "message"),
    [("if p then 1 else 4", "4 does not fit"), ("if p then 1 else i", "does not mix"), ("p", "does not mix")],
)
def test_what_takes_no_width(choice, message):
    with pytest.raises(tollens.TollensError, match=message):
        tollens.parse(f"{VARIABLES}var w: bits(2)\nw = ({choice})").solve()


def test_a_primed_choice_takes_a_width():
    text = "state p: bool; state w: bits(2); init w = 0; step w' = (if p then 1 else 2)'; reach w = 2 and p"
    assert tollens.parse(text + "; reach w = 1").verify().claims[1].trace[-1] == {"p": True, "w": 1}


def test_a_primed_item_is_undefined_where_the_next_row_is_shorter():
    text = """
let roads = [[2, 3], [3], [1, 2]]
state here: 1..3
init here = 1
step all(x' > 0 for x in roads[here])
reach here = 3
invariant here != 2
"""
    assert [claim.status for claim in tollens.parse(text).verify().claims] == ["reached", "proved"]


@pytest.mark.parametrize(
    "rule",
    [
        "exists (a, b) in [[[1, 2]], [[0, 1], [1, 1]], []][i]: a = x and b = 1",
        "forall row in [[[1]], [[0], [1, 0]]][i]: x in row",
        "sum(len(row) + sum(row) for row in [[[1]], [[0], [1, 0]]][i]) > 2 + x",
        "all(y in 1..len(row) for row in [[[1]], [[1], [1, 2]]][i], y in row)",
        "any(row[k] = x for row in [[[1]], [[1], [1, 0]]][i], k in indices(row))",
        "[x, 1] in [[[1, 2]], [[0, 1], [1, 1]], []][i]",
    ],
)
def test_rows_within_a_ragged_list(rule):
    expected = sorted(str(each.shown()) for each in brute_force.solutions(VARIABLES + rule))
    assert sorted(map(str, tollens.parse(VARIABLES + rule).solutions())) == expected
