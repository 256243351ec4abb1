from pathlib import Path

import pytest

import tollens
from tollens.cli import run
from tollens.display.columns import aligned
from tollens.display.text import as_text

ZEBRA = (Path(__file__).parents[2] / "examples" / "zebra.tol").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("question", "flag", "model"),
    [
        ("solve", None, "var x[1..2, 1..2]: 7..7; var y: 1..3; maximize y"),
        ("solve", "unique", "a xor b"),
        ("prove", "explain", "p -> q; p; r; prove q; prove not r"),
        ("prove", "certify", "a or not a"),
        ("verify", None, "state x: 0..3; init x = 0; reach x = 2"),
        ("explain", None, "a; b; not a"),
        ("explain", "fix", "a; not a"),
        ("forced", None, "var x: 1..9; var a: bool; a; x != 4"),
        pytest.param("hint", None, ZEBRA, id="hint"),
        pytest.param("hint", "steps", ZEBRA, id="steps"),
    ],
)
def test_the_text_of_a_result_is_what_its_command_prints(question, flag, model, capsys):
    assert run([question, "-e", model, *([f"--{flag}"] if flag else [])]) in (0, 1)
    result = getattr(tollens.parse(model), question)(**({flag: True} if flag else {}))
    assert as_text(result) + "\n" == capsys.readouterr().out


def test_the_text_of_a_comparison():
    assert as_text(tollens.equiv("a", "not not a")) == "equivalent"


def test_columns_go_by_the_width_on_a_terminal():
    rows = [["日本", "1", "x"], ["\x1b[1ma\x1b[0m", "100", ""]]
    assert aligned(rows, "<><") == ["日本    1  x", "\x1b[1ma\x1b[0m     100"]
