"""What the values and the shorthands mean, by hand. The random models only show that two readings agree."""

import json

import pytest

import tollens
from tollens.formats.data.parameters import load_data

HEAD = "enum Day = mon, tue, wed, thu; var x[1..3]: 0..9; x = [4, 0, 7]; var p: bool; p\n"

VALUES = {
    "(1, (2, 3))": [1, [2, 3]],
    "(1,) + x + (5..6)": [1, 4, 0, 7, 5, 6],
    "{3, 1, 3, 2, 1}": [3, 1, 2],
    "{(k % 2, 0) for k in 1..5}": [[1, 0], [0, 0]],
    '{"a": x[1], mon: 2, "a": 3}': {"a": 3, "mon": 2},
    "[k + 1 for k in {2: 0, 1: 0}]": [3, 2],
    '{(1, "é"): 2}': {'[1, "é"]': 2},
    "[a * b for (a, b) in {(2, 3): 0}]": [6],
    "{(4, 0): 1, (0, 4): 2}[x[1], x[2]]": 1,
    "{((1, 1), (1, 2)): 5}[(1, 1), (1, 2)]": 5,
    "{(1, 2): 5, (2, 1): 6}[[(2, 1), (1, 2)]]": [6, 5],
    "{}": {},
    '["tea"[2], "tea"[[3, 1]][2]]': ["e", "t"],
    '[c for c in ["ab", "xyz"][p + 1]]': ["x", "y", "z"],
    '["ab", "xyz"][2 - p][3]': None,
    '[len("e\\u0301"), int("-07"), int(["a", "12"][p + 1]), int(["a", "12"][2 - p])]': [1, -7, 12, None],
    '"""\n    #.#\n\n     2 "\\\n  """': [list("#.#  "), list("     "), list(' 2 "\\')],
    "[tue < wed, (mon, 2) < (mon, 1), max(Day[x[1]], tue), min(thu, wed)]": [True, False, "thu", "wed"],
    "tue..thu": ["tue", "wed", "thu"],
    'zip(x, "ab", 7..10**30)': [[4, "a", 7], [0, "b", 8]],
    "enumerate(v for v in x where v > 0)": [[1, 4], [2, 7]],
    "reversed(x)": [7, 0, 4],
    "sorted([(2, wed), (1, thu), (2, mon)])": [[1, "thu"], [2, "mon"], [2, "wed"]],
    "[product(), product(x), product(v for v in x where v > 0)]": [1, 0, 28],
    "[position(7, x), position(5, x), position(wed, Day), position(1, [0, 1, 1])]": [3, None, 3, 2],
    "[min(v for v in x where v > 0), max(v for v in x where v > 7)]": [4, None],
    "[distinct(v for v in x + [0] where v > 0), distinct(v for v in x + [4] where v > 0)]": [True, False],
    "[increasing(v for v in x where v > 0), increasing(v for v in x where v < 7)]": [True, False],
    "[[v for v in x where v > 0][k] for k in 1..3]": [4, 7, None],
    "(if p then [[1], [2, 3]][x[2] + 2] else [[], [1]][x[1]])[2]": 3,
    "[[v for v in x where v > 0] < other for other in [[4], [4, 7], [4, 7, 0], [5]]]": [
        False,
        False,
        True,
        True,
    ],
}


def value_of(expression, head=HEAD):
    [solution] = tollens.parse(f"{head}let r = {expression}\nshow r").solutions()
    return solution["r"]


@pytest.mark.parametrize(("expression", "expected"), VALUES.items())
def test_value(expression, expected):
    assert json.dumps(value_of(expression)) == json.dumps(expected)


def test_position_in_an_array_is_an_index_of_it():
    assert value_of("position(7, y)", "var y[0..1]: 0..9; y = [7, 1]\n") == 0


def test_lists_that_look_alike_are_one_solution():
    assert tollens.parse("var x[1..3]: 0..1; let ones = [v for v in x where v > 0]; show ones").count() == 4


def test_only_the_orders_that_hold_all_the_symbols_count():
    text = "enum Day = mon, tue, wed; var other: [wed, mon]; var a, b: Day; a < b; show a, b"
    assert sorted((each["a"], each["b"]) for each in tollens.parse(text).solutions()) == [
        ("mon", "tue"),
        ("mon", "wed"),
        ("tue", "wed"),
    ]


BRANCHES = """
var n, kind: 0..5
if n < 2:
    let one = 1
    kind = one
else if n < 4:
    if n = 2: kind = 2
    else: kind = 3
else:
    kind = if n = 4 then 4
    else 5
if n = 0: false
"""


def test_exactly_one_branch_of_an_if_applies():
    assert [(each["n"], each["kind"]) for each in sorted(tollens.parse(BRANCHES).solutions(), key=str)] == [
        (n, n) for n in range(1, 6)
    ]


def test_a_constant_condition_keeps_the_other_branch_from_running():
    text = "var x[1..3]: bool\nforall i in 1..3:\n    if i = 3: x[i]\n    else: x[i] != x[i + 1]"
    assert list(tollens.parse(text).solutions()) == [{"x": [True, False, True]}]


def test_an_if_block_under_exists():
    text = "var x: 0..9\nexists k in [2, 5]:\n    if k = 2: x = k\n    else: x > k"
    assert sorted(each["x"] for each in tollens.parse(text).solutions()) == [2, 6, 7, 8, 9]


FUNCTIONS = """
def gcd(a, b):
    if b = 0:
        a
    else:
        let (a, b) = (b, a % b)
        gcd(a, b)
def between(n, ends):
    let low, high = ends
    n > low
    n < high
let (first, (_, last)) = (gcd(12, 18), (0, 9))
var n: 0..20
between(n, (first, last))
"""


def test_block_functions_and_taking_apart():
    assert sorted(each["n"] for each in tollens.parse(FUNCTIONS).solutions()) == [7, 8]


@pytest.mark.parametrize(
    ("label", "expected", "warns"),
    [
        ("{2 * i + 1} of {len(x)}, {Day[i]}", "5 of 3, tue", False),
        ('{len(\\"abc\\") + i}', "5", False),
        ("{1, 2} {1-9} {i, i} {{i + 1}} {a b}", "{1, 2} {1-9} {i, i} {i + 1} {a b}", False),
        ("{x[i]}", "{x[i]}", True),
        ("{unknown + 1}", "{unknown + 1}", True),
        ("{[1][i]}", "{[1][i]}", True),
    ],
)
def test_labels(label, expected, warns):
    model = tollens.parse(f'{HEAD}forall i in [2]: "{label}": x[i] > 9')
    assert [reason.label for reason in model.explain().conflict if reason.label] == [expected]
    assert bool(model.warnings) == warns


def test_a_map_from_a_file_keeps_its_characters(tmp_path):
    (tmp_path / "room.txt").write_bytes("# 1,\r\n–.\r\n".encode())
    assert load_data([f"plan:map={tmp_path / 'room.txt'}"]).values == {"plan": [list("# 1,"), list("–.  ")]}


def test_a_name_map_is_of_version_1_unless_an_index_set_needs_more(tmp_path):
    tollens.parse("var x[k in 1..2, 1..2]: 0..k").to_cnf().write(str(tmp_path / "x.cnf"))
    assert "c tollens names 1 " in (tmp_path / "x.cnf").read_text()


def test_the_new_words_are_still_names():
    text = "var use, zip: 1..2\nuse < zip\ndef product(a) = a + 1\nproduct(use) = zip"
    assert list(tollens.parse(text).solutions()) == [{"use": 1, "zip": 2}]


def test_an_explanation_names_the_item_of_a_tuple():
    model = tollens.parse("let links = [(1, 2)]; var on[links]: 0..2; forall e in links: on[e] > 2")
    assert "on[1, 2] > 2" in [reason.instance for reason in model.explain().conflict]
