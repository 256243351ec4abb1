"""Models that are valid, but may not say what was meant."""

from pathlib import Path

import pytest

import tollens
from tollens.cli import run

FORMULA = "var a, b, c, d: bool; var v[1..2]: bool; var x, y: 0..3; param on = true\n"
MACHINE = "state a, b, c: bool; state x: 0..3\n"


def warnings(text):
    return [notice for notice in tollens.parse(text).warnings if "reads as" in notice.message]


@pytest.mark.parametrize(
    ("text", "taken", "other"),
    [
        (FORMULA + "c = a and b", "(c = a) and b", "c = (a and b)"),
        (FORMULA + "c != a | !b", "(c != a) | !b", "c != (a | !b)"),
        (
            FORMULA + "c = (a xor d) and (b or d)",
            "(c = (a xor d)) and (b or d)",
            "c = ((a xor d) and (b or d))",
        ),
        (FORMULA + "d -> c = a or b", "(c = a) or b", "c = (a or b)"),
        (FORMULA + "d and not c = a or b", "(c = a) or b", "c = (a or b)"),
        (FORMULA + "c = a  # (first)\n  and b", "(c = a) and b", "c = (a and b)"),
        (FORMULA + "forall i in 1..2: v[i] = a and b", "(v[i] = a) and b", "v[i] = (a and b)"),
        (FORMULA + "def f(p, q) = p = q and b\nprove f(x, y) or f(a, c)", "(p = q) and b", "p = (q and b)"),
        (MACHINE + "step a' = b and not a", "(a' = b) and not a", "a' = (b and not a)"),
    ],
)
def test_both_readings_are_shown(text, taken, other):
    [notice] = warnings(text)
    assert notice.message.endswith(taken) and f"mean {other}," in notice.hint


@pytest.mark.parametrize(
    "text",
    [
        *[
            FORMULA + rule
            for rule in (
                "(c = a) and b",
                "c = (a and b)",
                "(d or c = a) and b",
                "a = b and c = d",
                "a = b or not x < y",
                "a = b and forall i in 1..2: v[i] = c",
                "b and c = a",
                "c = a xor b",
                "c = true and b",
                "c = 1 and b",
                "on = c and b",
                "x = y and b",
                "c in v and b",
                "prove:\n  c = a\n  b",
                "prove:\n  c = a; (b)",
            )
        ],
        MACHINE + "step a' = b and not c'",
        MACHINE + "let moves = x' != x\nstep a' = b and moves",
        MACHINE + "def keep(p) = p' = p\nstep a' = b and keep(c)",
    ],
)
def test_one_reading_is_quiet(text):
    assert not warnings(text)


def test_the_meaning_stays():
    assert tollens.equiv("c = a and b", "(c = a) and b")


@pytest.mark.parametrize(
    "command",
    ["solve", "count", "prove", "explain", "forced", "hint", "table", "compile", "cube", "equiv", "verify"],
)
def test_every_command_warns(command, capsys, tmp_path):
    path = tmp_path / "model.tol"
    path.write_text(MACHINE + "step a' = b and c; reach a" if command == "verify" else "c = a and b")
    run([command, *[str(path)] * (1 + (command == "equiv"))])
    assert "this reads as" in capsys.readouterr().err


def test_no_example_is_suspected():
    for path in (Path(__file__).parents[2] / "examples").glob("*.tol"):
        try:
            notices = tollens.load(path).warnings
        except tollens.TollensError as error:
            assert "has no value" in error.message
        else:
            assert not [notice for notice in notices if "reads as" in notice.message], path


def test_a_model_is_empty_until_something_is_added():
    model = tollens.parse("# nothing yet")
    assert [notice.message for notice in model.prove().warnings] == ["the model is empty"]
    model.add("var a: bool")
    assert not model.warnings and not model.solve().warnings
    assert "nothing to prove" in model.prove().warnings[0].message
