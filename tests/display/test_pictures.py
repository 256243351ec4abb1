"""The layers of `draw`, in the terminal and as SVG."""

import copy
import io
import json
import pickle
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

import click
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tollens
from tollens.base.drawing import Pencil, leaves
from tollens.base.errors import display_width
from tollens.display.blocks import Figure
from tollens.display.pictures.terminal import figure_lines
from tollens.syntax.layers import LAYERS

ROOT = Path(__file__).parents[2]
SVG = "{http://www.w3.org/2000/svg}"
X = "var x[1..2, 1..2]: 0..3; x = [[1, 0], [2, 2]]\n"
MARKUP = "</text><b>&$\\\x1b[31m"

PICTURES = {
    'text(x), text([["", "a"], ["", ""]]), borders(x)': """
        ┏━━━┳━━━┓
        ┃ 1 ┃ a ┃
        ┣━━━╇━━━┫
        ┃ 2 │ 2 ┃
        ┗━━━┷━━━┛""",
    "text(x[1], 1)": """
        ┏━━━┯━━━┓
        ┃   │ 0 ┃
        ┗━━━┷━━━┛""",
    "shade([[v = 2 for v in row] for row in x]), margins([0, [1, 1]], [[3, 4], 5])": """
              3
              4 5
            ┌────┐
          0 │· · │
        1 1 │████│
            └────┘""",
    "shade(x)": """
        ┌──────┐
        │ 1  · │
        │ 2  2 │
        └──────┘""",
    'shade(x), text([["a", "b"], ["c", "d"]])': """
        ┏━━━┳━━━┓
        ┃ a ┃ b ┃
        ┣━━━╇━━━┫
        ┃ c │ d ┃
        ┗━━━┷━━━┛""",
    "circles(x), lines([[0], [x[2, 1]]], [[1, 0]])": """
        ┌───────┐
        │ ○   · │
        │ │     │
        │ ●═══● │
        └───────┘""",
    "text([[3]]), lines([[1], [x[1, 1]]], [[true, false]])": """
        ┏━━━╸
        ┃ 3
        ┗━━━╸""",
    'cages([["a", "a"], ["b", "c"]], {"a": 12, "c": 3})': """
        ┏12━━━━━┓
        ┃       ┃
        ┠───┬3──┨
        ┃   │   ┃
        ┗━━━┷━━━┛""",
    "sums({(1, 1): 12}, {(1, 1): 3}), text({(1, 2): x[1, 1], (2, 2): 7})": """
        ┏━━━━┯━━━━┓
        ┃3\\12│  1 ┃
        ┗━━━━╅────┨
             ┃  7 ┃
             ┗━━━━┛""",
    "tour([[3, 4], [2, 1]])": """
        ┏━━━┯━━━┓
        ┃ 1 │ 3 ┃
        ┠───┼───┨
        ┃ 2 │ 4 ┃
        ┗━━━┷━━━┛""",
    'text({("a", "b"): x[1, 1], ("b", "a"): [x[2, 1], 5]})': """
             a     b
          ┏━━━━━┯━━━━━┓
        a ┃     │  1  ┃
          ┠─────┼─────┨
        b ┃ 2 5 │     ┃
          ┗━━━━━┷━━━━━┛""",
    'bars({"a": x[1, 1], "b": 0, "c": 2, "d": 1}, {"b": 2, "a": 2, "c": 1, "d": 0}, "oven")': """
        oven [      b       ][  c   ]
             ········[      a       ]
             ├───────┬───────┬───────┤
             0       1       2       3""",
}


def texts(svg):
    return ["".join(node.itertext()) for node in ElementTree.fromstring(svg).iter(SVG + "text")]


@pytest.mark.parametrize("layers", PICTURES)
def test_a_picture_in_the_terminal(layers):
    expected = [line[8:] for line in PICTURES[layers].splitlines()[1:]]
    assert str(tollens.parse(f"{X}draw {layers}").solve()).splitlines() == expected


def test_the_manual_and_these_tests_have_every_layer():
    manual = (ROOT / "docs/pictures.md").read_text(encoding="utf-8")
    assert [name for name in LAYERS if f"`{name}(" not in manual or f"{name}(" not in "".join(PICTURES)] == []


def test_clues_are_in_print_and_variables_in_pencil():
    for layers in "text(x), text([[1, 0], [0, 0]])", "text([[1, 0], [0, 0]]), text(x)":
        result = tollens.parse(f"{X}draw {layers}").solve()
        nodes = ElementTree.fromstring(result.svg()).iter(SVG + "text")
        assert [node.get("font-weight") for node in nodes] == ["bold", "normal", "normal"]
        assert texts(result.svg(unsolved=True)) == ["1"]


def test_colour_takes_the_place_of_letters():
    figures = [Figure(tollens.parse(X + "draw shade(x)").solve().solutions[0].pictures)]
    _, first, second, _ = figure_lines(figures, coloured=True)
    assert click.unstyle(second) == "│    │"
    assert len({*re.findall(r"\[48;[\d;]+m", first + second)}) == 2


def test_an_ascii_terminal_gets_ascii(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    result = tollens.parse(X + 'draw text([x[1, 1], "♛"])').solve()
    assert str(result).splitlines() == ["+===+===+", "| 1 : ? |", "+===+===+"]


def test_wide_and_accented_characters_keep_the_columns():
    lines = str(tollens.parse(X + 'draw text([["数", "q\u0301"], ["ab", x[1, 1]]])').solve()).splitlines()
    assert len(set(map(display_width, lines))) == 1 and "数" in lines[1] and "q\u0301" in lines[1]


@pytest.mark.parametrize(
    "layers", ["text([m])", "text({m: [1]})", "margins([m], [m])", "cages([1], [m])", "bars({m: 0}, 1, m)"]
)
def test_the_users_text_stays_text(layers):
    result = tollens.parse(f"param m; draw {layers}", m=MARKUP).solve()
    spelt = MARKUP.replace("\x1b", "\\x1b")
    assert spelt in texts(result.svg()) and "<b>" not in result._repr_html_()
    assert spelt in str(result) and "\x1b" not in str(result)


def test_show_follows_the_picture_and_nothing_else_does():
    assert "=" not in str(tollens.parse(X + "draw text(x)").solve())
    result = tollens.parse(X + "let total = sum(x); show total; draw text(x)").solve()
    assert str(result).endswith("┛\ntotal = 5") and json.dumps(result.solutions) == '[{"total": 5}]'
    assert "<svg" in result._repr_html_() and result._repr_svg_() == result.svg()
    assert pickle.loads(pickle.dumps(result)).svg() == copy.deepcopy(result).svg() == result.svg()


def test_a_counterexample_keeps_the_values_that_are_not_drawn():
    assert "y = false" in str(tollens.parse(X + "var y: bool; prove y; draw text(x)").prove())


def test_two_solutions_are_marked_where_they_differ():
    result = tollens.parse("var x[1..3]: 1..3; distinct(x); x[2] = 2; draw text(x)").solve(unique=True)
    assert re.findall(r"(\d)\*", str(result)) in (list("1331"), list("3113"))
    assert result.svg().count('fill="none" stroke="#d9342b"') == 4
    alike = tollens.parse(X + "var y: bool; draw text(x)").solve(unique=True)
    assert "y = true*" in str(alike)


def test_a_hint_marks_its_cell_and_those_behind_it():
    model = tollens.parse("var x[1..4]: 1..4; x[1] = 1; x[4] = 4; x[2] = x[1] + 1; draw text(x)")
    assert "┃<1>│[2]│   │ 4 ┃" in str(model.hint())
    assert "┃ 1 │ 2 │   │ 4 ┃" in str(model.hint(steps=True))


def test_a_hint_marks_where_a_value_lands_and_not_its_whole_row():
    rules = "var q[1..2]: 1..4; q[1] = 1; q[2] = q[1] + 2; draw circles([[v = c for c in 1..3] for v in q])"
    assert re.findall("[<[]●[]>]|[<[]·", str(tollens.parse(rules).hint())) == ["<●>", "[●]"]


def test_a_hint_shows_a_drawn_value_only_when_what_goes_into_it_is_known():
    rules = "var x[1..3]: 0..9; x[1] = 1; x[2] = x[1] + 1; x[3] = x[2] + 2"
    unveiling = (
        tollens.parse(rules + "; draw text([x[1] + x[2], x[2] * x[3], x[1] > 5])").hint(steps=True)._unveiling
    )
    cells = [list(leaves(unveiling.at(step)[0][0].arguments)) for step in range(3)]
    assert [[cell.value for cell in row if cell.is_known] for row in cells] == [
        [False],
        [3, False],
        [3, 8, False],
    ]


def test_each_state_of_a_trace_is_drawn():
    machine = "state n: 1..3; init n = 1\naction up when n < 3: n := n + 1\nreach n = 3\ndraw text([n])"
    result = tollens.parse(machine).verify()
    assert texts(result.svg()) == ["step 0", "1", "step 1: up", "2", "step 2: up", "3"]
    assert "action" not in str(result) and "action" in str(tollens.parse(machine + "\nshow n").verify())


@pytest.mark.parametrize("layers", ["text(cell), text(given[1..n, 1..n])", "text(cell)"])
def test_a_new_puzzle_is_drawn_with_just_its_clues(layers):
    rules = (ROOT / "examples/sudoku.tol").read_text(encoding="utf-8").rpartition("draw")[0]
    puzzle = tollens.parse(f"{rules}draw {layers}", box=2).generate("given", "cell", seed=1)
    assert texts(puzzle.svg()) == [str(clue) for row in puzzle.data["given"] for clue in row if clue]


@pytest.mark.parametrize(
    "statement, message",
    [
        ("draw x", "'draw' takes layers"),
        ("draw shades(x)", "no layer 'shades'"),
        ("draw lines(x)", "cannot take 1 argument"),
        ("draw text(y)", "unknown name 'y'"),
        ("draw text(x[1, 1])", "not a single value"),
        ("draw text([1, [2]])", "mixes rows"),
        ("draw shade([x])", "more than two dimensions"),
        ("draw text(x), shade(x[1])", "this is 1 by 2, but the picture is 2 by 2"),
        ("draw text(x), lines([[1]], [[1]])", "do not fit"),
        ("draw text(x), margins([1], [])", "has 2 rows"),
        ("draw text(x, x[1, 1])", "a blank is constant"),
        ("draw text(x), bars(x, x)", "no other layers"),
        ("draw bars(x, [1])", "4 starts"),
        ('draw bars(x, "long")', "not symbols"),
        ("draw text({(10**9, 1): 1})", "at most 1,000,000 cells"),
        ("draw text([x[3, 3]])", "out of range"),
        ("forall i in 1..2:\n  draw text(x)", "cannot stand inside"),
    ],
)
def test_a_bad_picture_is_refused_with_its_place(statement, message):
    with pytest.raises(tollens.TollensError, match=message) as caught:
        tollens.parse(X + statement)
    assert caught.value.span.line >= 2


def test_a_result_with_no_picture_says_so():
    for text in "p", X + "false; draw text(x)":
        result = tollens.parse(text).solve()
        assert result._repr_svg_() is None
        with pytest.raises(tollens.TollensError, match="no picture"):
            result.svg()


def test_draw_and_the_layers_stay_names():
    assert (
        tollens.parse(
            "var draw, text: bool; def shade(a) = a; draw or shade(text); draw shade([draw])"
        ).count()
        == 3
    )


def test_an_added_picture_may_use_keywords_and_an_order_that_only_a_domain_gives():
    model = tollens.parse('var s: ["z", "a"]')
    model.add("draw text(sorted(row))", row=["a", "z"])
    assert texts(model.solve().svg()) == ["z", "a"]


RULES = """enum E = red, other
var x[1..2, 1..2]: 0..2
var b[1..2, 1..2]: bool
var s[E, E]: E
var w[1..2]: bits(2)
var i: 0..2
x[1, 1] = 1; x[1, 2] > x[1, 1]; b[1] = [true, false]; w[1] + 1 = 0
"""
VALUES = """x; b; s; w; i; 0; "a"; []; {}; [[]]; x[1]; [x[i], x[1]]
[[v for v in row where v > 0] for row in x]; 1..2
{(1, 2): i}; {(0, -1): b[1, 1]}; [[1], [i, 2 // i]]; [[b[1, 1]], [2]]
[x[1]]; [-i, 10**30 * i]; [s[red], x[2]]
{"[1, 2]": 3}; [[x, x], [x, x]]; [[i * x[2, 2] = 2, "#"], ["o", -3]]"""
layer = st.sampled_from(list(LAYERS)).flatmap(
    lambda name: st.lists(
        st.sampled_from(re.split("; |\n", VALUES)), min_size=LAYERS[name].least, max_size=LAYERS[name].most
    ).map(lambda arguments: f"{name}({', '.join(arguments)})")
)


@given(st.lists(layer, min_size=1, max_size=2))
def test_any_layers_are_refused_or_drawn_and_change_nothing(layers):
    try:
        model = tollens.parse(f"{RULES}draw {', '.join(layers)}")
    except tollens.TollensError as error:
        assert error.span.line == 8
        return
    plain = tollens.parse(RULES)
    assert list(model.to_cnf().literals) == list(plain.to_cnf().literals)
    assert model.solve(unique=True).solutions == plain.solve(unique=True).solutions
    hints = model.hint()
    for result in model.solve(unique=True), hints:
        ElementTree.fromstring(result.svg())
        assert "Pencil" not in str(result) + result.svg()
    # What a hint shows as known is the same in another solution.
    other = model.solve(seed=1, assume="i = 2 and x[2, 2] = 1 and x[2, 1] = 2").solutions[0].pictures
    ours, theirs = (leaves([each.arguments for each in both[0]]) for both in (hints._unveiling.at(1), other))
    for cell, same in zip(ours, theirs, strict=True):
        assert not (isinstance(cell, Pencil) and cell.is_known) or cell.value == same.value
