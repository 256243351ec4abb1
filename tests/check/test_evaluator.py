import json
from itertools import islice

import pytest
from random_models.brute_force import evaluator_of, solutions

from tollens.base.deep import deeply
from tollens.base.errors import Source, TollensError
from tollens.syntax.parser import parse

SETTING = """
var yes, no: bool
var zero, two, minus: -9..9
var w, v: bits(4)
var b[1..2, 1..2]: bool
enum Colour = red, green
var c: Colour
var m[Colour, 0..1]: 0..9
param table
let ragged = [[1], [2, 3]]
"""
VALUES = {
    "yes": [True], "no": [False], "zero": [0], "two": [2], "minus": [-7], "w": [0b1001], "v": [0b0011],
    "b": [True, False, True, True], "c": ["green"], "m": [1, 2, 3, 4],
}  # fmt: skip

WORKED = {
    # Connectives
    "no -> no -> no": True,
    "(no -> no) -> no": False,
    "no <-> no <-> no": False,
    "no = no = no": True,
    "yes xor yes xor yes": True,
    "1 and yes": True,
    "0 or no": False,
    "not 0": True,
    "0 and 1 + red": False,
    # Integers
    "[minus // 2, minus % 2, 7 // -two, 7 % -two]": [-4, 1, -4, -1],
    "[-two ** 2, minus ** 3, zero ** 0, abs(minus)]": [-4, -343, 1, 7],
    "[minus << two, minus >> 1, 1 << w]": [-28, -4, 512],
    "two * 10**30": 2 * 10**30,
    "[yes + yes, int(yes), max(yes, no), -yes]": [2, 1, 1, -1],
    "[1 <= two < 3, 1 <= two < 2, two in zero..two, two not in 3..10**30]": [True, False, True, True],
    # Undefined values
    "[1 // zero, 1 % zero, 1 << minus, (1 // zero) * 0, (1 // zero) ** 0]": [None] * 5,
    "[1 // zero = 1, 1 // zero != 1, not 1 // zero = 1]": [False, False, True],
    "[1 in [1, 1 // zero], 5 not in [1 // zero], 1 // zero not in []]": [False] * 3,
    "[distinct(1, 1 // zero), [1, 1 // zero] < [2, 0], 1 in 0..1 // zero]": [False] * 3,
    "[1, 6 // zero][1]": 1,
    "if zero = 0 then 1 else 6 // zero": 1,
    "[sum(1, 1 // zero), min(1, 1 // zero), sum(6 // i for i in [zero, two] where i != 0)]": [None, None, 3],
    "[b[zero, 1], b[1][zero] = false, b[zero, 1] + 1, w[minus]]": [False, True, 1, False],
    "[[0, 1][zero], [true, 2][zero], [true, false][zero]]": [None, None, False],
    "[b[zero], len(b[zero]), count(b[zero]), [1 for x in b[zero]]]": [None, 2, None, None],
    "[any(yes, b[zero]), b[zero] = b[zero], forall x in b[zero]: true]": [False] * 3,
    "exists i in [1, 0], x in b[i + zero]: x": False,
    # Bit-vectors
    "[w + 8, v - w, w * v, -w, w ** 2, w // 2, w % -12, w // (v - 3)]": [1, 10, 11, 7, 1, 4, 1, None],
    "[w & v, w or v, w ^ -1, not w, 0 & w, 1 | v | 4]": [1, 11, 6, 6, 0, 7],
    "[w << 1, w >> v, w << 4, w << 10**30, w >> minus]": [2, 1, 0, 0, None],
    "[w = -7, w > v, w in [-7], w in -7..-7, distinct(w, -7)]": [True, True, True, False, False],
    "[w[0], w[1], w[two + 1], w[2..3], concat(w, v, w[0..0])]": [True, False, True, 2, 0b100100111],
    "[int(w) + 8, signed(w), signed(v), bits(minus, 3), bits(w, 8) + 8, bits(yes, 2)]": [17, -7, 3, 1, 17, 1],
    "[rotl(w, 1), rotr(w, 1), rotl(w, minus), ashr(w, 1), ashr(w, 99), ashr(v, 99)]": [3, 12, 3, 12, 15, 0],
    "[count(w, yes), all(w), all(w | 6), any(w & 6), len(w)]": [3, False, True, False, 4],
    "-1 in [w, 15]": True,
    "indices(w)": [0, 1, 2, 3],
    "[sum(w, w, 1), max(w, -1), [5, 6, 7][v]]": [3, 15, 7],
    # Types that come from what was not chosen
    "[(if no then w else 0) - 1, (if false then w else 0) - 1]": [15, -1],
    "[(if no and false then w else 0) - 1, (if false and no then w else 0) - 1]": [15, -1],
    "(if (exists i in 1..2: i = 1 or no) then 0 else w) - 1": 15,
    "(if len(b[two]) = 2 and [1, two][1] = 1 then 0 else w) - 1": -1,
    "[[w, 0][two] - 1, [w, 0][2] - 1, [w, -1][two][3], [w, -1][two][two + 2]]": [15, -1, True, False],
    "sum(w for i in 1..2 where no) - 1": 15,
    "[if yes then true else 2, if true then true else 2, [2, true][two]]": [1, True, 1],
    # Lists, arrays and objects
    "m": {"red": [1, 2], "green": [3, 4]},
    "[m[c, 0], m[red][yes], m[*, 1], m[c]]": [3, 2, {"red": 2, "green": 4}, [3, 4]],
    "[m[c][0], m[[green], 0..1]]": [3, [[3, 4]]],
    "[m[red, 0..1][1], m[red, *][1], (3..10**30)[5]]": [1, 2, 7],
    "[indices(m), indices(m[red]), indices(ragged), len(5..1)]": [["red", "green"], [0, 1], [1, 2], 0],
    "[ragged[two, two], ragged[two - 1][2], ragged[2][1]]": [3, None, 2],
    "[table[c], [k for k in table], sum(table), green in table]": [6, ["red", "green"], 11, True],
    "[[1, 2] < [1, 3], [2, 0] <= [1, 9], [] = [], m[red] in [[0, 0], [1, 2]]]": [True, False, True, True],
    "[i * j for (i, j) in [[1, 2], [3, 4]], k in 1..i where k != 2]": [2, 12, 12],
    "[all([]), any([]), sum([]), count([]), distinct([])]": [True, False, 0, 0, True],
    "[two for two in 5..6]": [5, 6],
    # Global constraints
    "[connected(b), connected([[1, 0], [0, 1]]), connected([[0]])]": [True, False, True],
    "connected([[1], [1, 1], [0, 1]])": True,
    "[connected([1, 0, 1], [[1, 2], [2, 3]]), connected([1, 0, 1], [[3, 1]])]": [False, True],
    "[connected([1, 1], [[1, 2, no]]), connected([1, 1], [[1, 2, yes]])]": [False, True],
    "[circuit([two, 3, 1]), circuit([1]), circuit([])]": [True] * 3,
    "[circuit([2, 1, 4, 3]), circuit([2, zero]), circuit([2, 2]), circuit([1 // zero])]": [False] * 4,
    "[runs([1, 1, 0, yes], [2, 0, 1]), runs([1, 1, 0, yes], [1, 2]), runs([no], [0])]": [True, False, True],
}  # fmt: skip


@pytest.mark.parametrize(("expression", "expected"), WORKED.items())
def test_worked_values(expression, expected):
    evaluator = evaluator_of(f"{SETTING}let result = {expression}\nshow result", table={"red": 5, "green": 6})
    assert json.dumps(evaluator.judge(VALUES).shown()) == json.dumps({"result": expected})  # true is not 1


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("param n = 4\nvar q[1..n]: 1..n\ndistinct(q)\ndistinct(q[i] + i for i in 1..n)", 7),
        ("var s[0..3]: 0..3\ncircuit(s)", 6),
        ("var g[1..2, 1..2]: bool\nconnected(g)", 14),
        ("var line[1..5]: bool\nruns(line, [1, 2])", 3),
        ("var x: 0..3\nminimize 6 // x", 3),
        ("var x: 1..0", 0),
        ("var x[1..0]: 1..0", 1),
        ("var x[1..2]: bool\nvar y[indices(x)]: 1..len(x)", 16),
        ("var x: 0..3\ndef abs(n) = n + 1\nabs(x) = 4", 1),
        ("var x: 0..3\nlet k = 1\ndef f() = k\nforall k in [2]: x > f()", 2),
    ],
)
def test_counts(text, count):
    assert len(solutions(text)) == count


def test_objects_go_by_key():
    text = "param a\nparam b\nvar i: 0..9\na = b; a[i] > b[7]"
    assert [each.shown() for each in solutions(text, a={"7": 1, "2": 5}, b={"2": 5, "7": 1})] == [{"i": 2}]


def test_violations_name_their_line_label_and_bindings():
    text = """var x[1..3]: 0..9
"outer":
    forall i in 1..2:
        let next = i + 1
        "{i} before {next}": x[i] < x[next]
        x[i] = 0
x[3] = 1
"""
    found = evaluator_of(text).judge({"x": [0, 5, 5]}).violations()
    assert [(each.span.line, each.label, each.bindings) for each in found] == [
        (5, "2 before 3", {"i": 2}),
        (6, "outer", {"i": 2}),
        (7, None, {}),
    ]


def test_violations_come_lazily_and_each_once():
    found = evaluator_of("var p: bool\nforall i in 1..10**15: p").judge({"p": [False]}).violations()
    assert [each.bindings["i"] for each in islice(found, 100)] == list(range(1, 101))


@pytest.mark.parametrize(
    ("domain", "cell"),
    [("1..3", 4), ("1..3", "a"), ("[1, 3]", 2), ('["a"]', "b"), ("bits(2)", 4), ("bits(2)", -1), ("bool", 2)],
)
def test_a_cell_outside_its_domain(domain, cell):
    evaluator = evaluator_of(f"var x[5..6]: {domain}\nlet y = x[6] = x[5]")
    good = evaluator.variables["x"].choices()[0][0]
    [violation] = evaluator.judge({"x": [good, cell]}).violations()
    assert violation.label == f"x[6] = {cell} is outside its domain"


def test_objective_claims_and_further_conditions():
    evaluator = evaluator_of("param k = 1\nvar x: 0..9\nmaximize k // x\nprove x > 1\nprove x > 5", k=8)
    judgement = evaluator.judge({"x": [2]})
    assert (judgement.objective(), judgement.claim(0), judgement.claim(1)) == (4, True, False)
    for text, expected in ("exists i in 1..k: i = x", True), ("x = k", False):
        assert judgement.holds(parse(Source("why", text)).statements[-1].condition) is expected
    [violation] = evaluator.judge({"x": [0]}).violations()
    assert violation.span.line == 3


def test_judgements_do_not_share_values():
    evaluator = evaluator_of("var x: 0..9\ndef f(n) = if n = 0 then x else f(n - 1)\nlet y = f(3)\nshow y")
    first, second = evaluator.judge({"x": [1]}), evaluator.judge({"x": [2]})
    assert (first.shown(), second.shown()) == ({"y": 1}, {"y": 2})


@pytest.mark.parametrize(
    "text",
    [
        "(" * 5000 + "p" + " & p)" * 5000,
        "!" * 50_000 + "p",
        "forall i in 1..1: " * 5000 + "p",
        "def f(n) = if n = 0 then p else f(n - 1)\nf(19_000)",
        "def fib(n) = if n < 2 then n else fib(n - 1) + fib(n - 2)\np = (fib(90) = 2880067194370816120)",
    ],
    ids=["brackets", "negations", "loops", "recursion", "memory"],
)
def test_depth(text):
    assert [judgement.shown() for judgement in solutions(text)] == [{"p": True}]


def test_runaway_recursion_is_refused():
    with pytest.raises(TollensError, match="calls are in progress"):
        solutions("def f(n) = f(n + 1)\nf(0)")


def test_a_long_check_can_be_interrupted():
    judgement = evaluator_of("var p: bool\nforall i in 1..10**15: p").judge({"p": [True]})
    with pytest.raises(TimeoutError):
        deeply(lambda: list(judgement.violations()), timeout=0.05)
