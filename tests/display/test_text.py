from pathlib import Path

import pytest

import tollens
from tollens.cli import run
from tollens.display.columns import aligned

ZEBRA = (Path(__file__).parents[2] / "examples" / "zebra.tol").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("question", "flag", "model"),
    [
        ("solve", None, "var x[1..2, 1..2]: 7..7; var y: 1..3; maximize y"),
        ("solve", "unique", "a xor b"),
        ("prove", "explain", "p -> q; p; r; prove q; prove not r"),
        ("prove", "certify", "a or not a"),
        ("verify", None, "state x: 0..3; init x = 0; reach x = 2"),
        ("solve", None, "a; b; not a"),
        ("solve", "certify", "var x[1..6]: 1..5; forall i in 1..6, j in 1..i - 1: x[i] != x[j]"),
        ("verify", None, "state w: bits(8); state on[1..2]: bool; init w = 7; step w' = w + 1; reach w = 9"),
        ("explain", "why=b", "a; a -> b"),
        ("explain", "why=b", "a; a | b"),
        ("explain", "redundant", "a; a | b"),
        ("explain", None, "a; b; not a"),
        ("explain", "fix", "a; not a"),
        ("forced", None, "var x: 1..9; var a: bool; a; x != 4"),
        pytest.param("hint", None, ZEBRA, id="hint"),
        pytest.param("hint", "steps", ZEBRA, id="steps"),
    ],
)
def test_the_text_of_a_result_is_what_its_command_prints(question, flag, model, capsys, tmp_path):
    (path := tmp_path / "model.tol").write_text(model)
    name, _, value = (flag or "").partition("=")
    assert run([question, str(path), *([f"--{flag}"] if flag else [])]) in (0, 1)
    result = getattr(tollens.load(path), question)(**({name: value or True} if flag else {}))
    assert str(result) + "\n" == capsys.readouterr().out


def test_the_text_of_a_comparison(tmp_path, capsys):
    paths = [tmp_path / "a.tol", tmp_path / "b.tol"]
    for path, text in zip(paths, ["a & b", "a | b"], strict=True):
        path.write_text(text)
    run(["equiv", *map(str, paths)])
    assert f"{tollens.equiv(*map(tollens.load, paths))}\n" == capsys.readouterr().out
    assert str(tollens.equiv("a", "not not a")) == "equivalent"


def test_columns_go_by_the_width_on_a_terminal():
    rows = [["日本", "1", "x"], ["\x1b[1ma\x1b[0m", "100", ""]]
    assert aligned(rows, "<><") == ["日本    1  x", "\x1b[1ma\x1b[0m     100"]
