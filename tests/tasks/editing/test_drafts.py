"""Errors, fixes and names in models that are still being written."""

from pathlib import Path
from random import Random

import pytest

from tollens import TollensError, parse
from tollens.cli.editor import jobs
from tollens.tasks.editing.bindings import Symbol
from tollens.tasks.editing.navigation import Navigator, card_of
from tollens.tasks.editing.recovery import Draft
from tollens.tasks.editing.renaming import renamed

EXAMPLES = sorted((Path(__file__).parents[3] / "examples").glob("*.tol"))
FILE = "untitled:draft"


def last_report(text, job=jobs.check):
    return list(job(FILE, {FILE: text}, 10))[-1]


def marked(text, job=jobs.check):
    return [text[mark.place.start : mark.place.end] for mark in sorted(last_report(text, job).marks)]


def at_cursor(text):
    return Navigator(Draft(FILE, {FILE: text.replace("‸", "")})), text.index("‸")


def with_name(text, name):
    navigator, offset = at_cursor(text)
    text = navigator.draft.source.text
    for _, start, end in reversed(renamed(navigator.mention_at(offset).meaning, name, [navigator])):
        text = text[:start] + name + text[end:]
    return text


@pytest.mark.parametrize(
    ("text", "places"),
    [
        ("var x: 1..9\nx ≠≠ 2\nx < (3\nx = yy\nx = zz + ww", ["≠", "(", "yy", "zz", "ww"]),
        ("var x: 1..\nvar y: 1..9\nx + y = 3\ny = z", ["..", "z"]),
        ("var x 1..9\nx[1] + 2 = len(x)", ["1"]),
        ("param g = [\n1,\n2 3\n]\nvar x: bool\nx = g[1]\nx[1]", ["3", "x[1]"]),
        ("param n\nvar q[1..n]: 1..n\nforall i in 1..n: q[i] != j\nsum(q) > 1", ["j"]),
        ('param n\nvar x: 1..n\n"{nothing}": x > 1', ["nothing"]),
        ("var x: int\nlet y = x + 1\ny = 2\nvar b: bool\nb = c", ["int", "c"]),
        ('include "missing.tol"\nvar x: bool\nx or from_there(x)', ['"missing.tol"']),
        ("state n: 0..3\nlet m = n'\ninvariant m = 1", ["invariant m = 1"]),
        ("# data: n=3 m=[1, 2] k=no.csv\nparam n; param k\nvar x: 1..n\nx = k", ["m=[1, 2]", "k=no.csv"]),
        ('param n\nvar x: 1..n\n"{nothing + 1}": x > 1', []),
        ("var g[1..2, 1..2]: bool\ndraw shade(h)\ndraw shape(g)", ["h", "shape"]),
        ("let a = 1\nvar x: bool", []),
        ("let a = 1\nvar x: bool\nlet a = 1", ["a"]),
        ("var x: 1..3\nif x <> 1:\n    true\nelif x = 2:\n    true\nelse:\n    true", ["<>"]),
        ("", []),
    ],
)
def test_each_fault_is_marked_once_and_none_follows_from_another(text, places):
    assert marked(text) == places


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("totl > 1", "total > 1"),
        ("total <> 1", "total != 1"),
        ("total mod 2 = 1", "total % 2 = 1"),
        ("total/2 = 1", "total//2 = 1"),
        ("total = 1⋀total = 2", "total = 1 and total = 2"),
        ("alldifferent([total, 1])", "distinct([total, 1])"),
        ("total = 2 total - 1", "total = 2 * total - 1"),
        ("total = 2total", "total = 2 * total"),
        ("total > 1 // a remark here", "total > 1 # a remark here"),
        ("-- a remark", "# a remark"),
        ("constraint total > 1", "total > 1"),
        ("total > 1)", "total > 1"),
        ("minimise total", "minimize total"),
        ("solve satisfy", ""),
        ("forall i in 1..2\n    total > i", "forall i in 1..2:\n    total > i"),
        ("if total > 1\n    total > 2", "if total > 1:\n    total > 2"),
        ("step\n    total > 0", "step:\n    total > 0"),
        ("total > (1 + 2  # so\ntotal < 9", "total > (1 + 2)  # so\ntotal < 9"),
        ("len(cells([[1]])) = 1", "use grid\nlen(cells([[1]])) = 1"),
        ("ready or total = 1", "var ready: bool\nready or total = 1"),
        ("let c = 'red'", 'let c = "red"'),
        ("var y: 9", "var y: 1..9"),
    ],
)
def test_a_hint_becomes_a_fix(wrong, right):
    head = "var total: 1..9\n"
    [mark] = last_report(text := head + wrong).marks
    _, start, end, new = mark.fixes[0]
    assert text[:start] + new + text[end:] == head + right
    parse(head + right)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_every_name_in_an_example_is_bound_and_damage_never_raises(path):
    text, file = path.read_text(encoding="utf-8"), str(path)
    navigator = Navigator(Draft(file, {}))
    for node, meaning, *_ in navigator.mentions:
        assert node.span.text == node.name == card_of(meaning).name
    random = Random(path.name)
    cut = random.randrange(len(text))
    damaged = Navigator(Draft(file, {file: text[:cut] + random.choice('([":\n') + text[cut + 5 :]}))
    assert damaged.draft.errors or not damaged.draft.broken
    damaged.completions(cut), damaged.definition(cut), damaged.outline()


@pytest.mark.parametrize(
    "text",
    [
        "param ‸@ = 2\nvar x[1..@]: 1..@\nforall n in 1..@: x[n] = n\ndef n(n) = n\nn(@) = 2",
        'var x[1..2]: bool\nforall ‸@ in 1..2:\n    "\\"{@}\\" {@ + 1} {sum(n for n in 1..@)}": x[@]',
        "let (‸@, b) = (1, 2)\nvar x: @..b",
        "def f(a):\n    let ‸@ = a + 1\n    let (p, q) = (@, 1)\n    p + q + @\nvar n: 1..f(1)",
        "var n: bool\nforall i in 1..2:\n    n\n    let @ = i\n    ‸@ > 0",
        "var x[‸@ in 1..3, 1..@]: 0..@\nvar n: bool",
        "state @[1..2]: bool\naction go(i in 1..2) when not @[i]: ‸@[i] := true\nproperty eventually @[1]",
        "# data: @=3\nparam ‸@\nvar x: 1..@",
        "def ‸@(k) = if k = 0 then 1 else @(k - 1)\nvar n: 1..@(2)",
        "@ or b -> ‸@",
        "def f(a):\n    return [@ if k else a for k, ‸@ in [(true, 1)] if @ > 0]\nvar n: f(1)",
    ],
)
def test_renaming_follows_the_scopes(text):
    assert with_name(text.replace("@", "n"), "größe") == text.replace("@", "größe").replace("‸", "")


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        ("var ‸a, b: bool", "b", "already means"),
        ("param ‸n = 1\nforall i in 1..2: i > n", "i", "already means"),
        ("def ‸f(a) = a\nf(1) = abs(1)", "abs", "already means"),
        ("var ‸a: bool", "forall", "cannot be a name"),
        ("var ‸a: bool\na or", "b", "does not parse"),
        ('enum C = ‸red, blue\nvar c: C\nc = "red"', "pink", "also written as text"),
        ("use grid\nlet c = ‸cells([[1]])", "all_cells", "belongs to a library"),
    ],
)
def test_a_name_that_would_change_the_meaning_is_refused(text, name, message):
    with pytest.raises(TollensError, match=message):
        with_name(text, name)


@pytest.mark.parametrize(
    ("text", "offered", "withheld"),
    [
        (
            "var x: bool\nforall row in 1..2:\n    let k = row\n    x or ‸",
            {"x", "row", "k", "sum", "exists"},
            set(),
        ),
        ("var x: bool\nforall row in 1..2:\n    x\n    ‸", {"row"}, set()),
        ("var x: bool\nforall row in 1..2:\n    x\n‸", {"x"}, {"row"}),
        ("use grid\nbes‸", {"beside"}, {"bes", "_near"}),
        ("var g[1..2, 1..2]: bool\ndraw text(g), ‸", {"shade"}, {"g", "sum"}),
        ("var g[1..2, 1..2]: bool\ndraw text(‸", {"g"}, {"shade"}),
        ("use ‸", {"grid"}, {"sum"}),
        ("var x: bool # so ‸", set(), {"x"}),
        ('var x: bool\n"it is ‸": x', set(), {"x"}),
        ('param n = 1\n"it is {‸}": true', {"n"}, set()),
    ],
)
def test_completion_offers_what_can_stand_there(text, offered, withheld):
    navigator, offset = at_cursor(text)
    names = {card.name for card in navigator.completions(offset)}
    assert offered <= names and not withheld & names


def test_a_rule_is_checked_again_when_what_it_rests_on_changes():
    text = "# data: k={}\nparam k\nlet a = [1, 2]\nvar p, q, r: bool\nlet i = {}\na[i + k] > 0\np = q and r\n"
    counts = [len(marked(text.format(*values))) for values in [(0, 1), (0, 1), (0, 5), (5, 1), (0, 1)]]
    assert counts == [1, 1, 2, 2, 1]  # the last line always earns a warning


def test_names_are_described():
    text = """
enum Day = mon, tue
param g = [[1, 2, 3], [4, 5, 6]]
var x[1..3, Day]: 0..4
var d: Day; var w: bits(8); var t[i in 1..2]: 0..i
let total = sum(x); let big = total > 3
"""
    assert (
        last_report(text).described
        == last_report(text).described
        == {
            "mon": '"mon"',
            "tue": '"tue"',
            "Day": 'a list of 2: ["mon", "tue"]',
            "g": "a list of 2 × 3: [[1, 2, 3], [4, 5, 6]]",
            "x": '3 × 2 = 6 cells, indexed by 1..3 and ["mon", "tue"], each in 0..4',
            "d": 'in ["mon", "tue"]',
            "w": "in bits(8)",
            "t": "2 cells, indexed by 1..2, each in 0..1 or 0..2",
            "total": "an integer within 0..24",
            "big": "a Boolean, which depends on variables",
        }
    )


def test_local_names_have_their_kinds():
    text = "var x[k in 1..2]: bool\ndef f(a):\n    let b = a\n    sum(b for c in 1..2, d in 1..2)‸"
    kinds = {each.name: each.kind for each in at_cursor(text)[0].bindings.symbols.values() if each.scope}
    assert kinds == {"k": "index", "a": "argument", "b": "named value"} | dict.fromkeys("cd", "loop variable")


def test_each_function_of_a_library_has_its_docs():
    functions = at_cursor("use grid‸")[0].bindings.functions.values()
    assert functions and all(isinstance(each, Symbol) and card_of(each).about for each in functions)


def test_a_machine_has_its_verdicts_on_their_lines():
    text = "state n: 0..3\ninit n = 0\naction up: n := n + 1\nforall k in 2..3: invariant n <= k\nreach n = 1"
    marks = sorted(last_report(text, jobs.judge).marks)
    assert [(text[m.place.start : m.place.end], m.severity, m.message.partition(":")[0]) for m in marks] == [
        ("action up: n := n + 1", "error", "refuted in 3 steps"),
        ("invariant n <= k", "error", "refuted in 3 steps"),
        ("invariant n <= k", "note", "proved"),
        ("reach n = 1", "note", "reached in 1 step"),
    ]
