import json
from pathlib import Path

import pytest

from tollens.cli import run

FILES = {
    "half.bench": "INPUT(x)\nINPUT(y)\nOUTPUT(s)\nOUTPUT(c)\ns = XOR(x, y)\nc = AND(x, y)\n",
    "wrong.bench": "INPUT(y)\nINPUT(x)\nOUTPUT(c)\nOUTPUT(s)\ns = OR(x, y)\nc = AND(x, y)\n",
    "half.aag": "aag 5 2 0 2 3\n2\n4\n10\n6\n6 2 4\n8 3 5\n10 7 9\n",
    "and.aag": "aag 3 2 0 1 1\n2\n4\n6\n6 2 5\ni0 p\ni1 q\n",
    "word.bench": "INPUT(w[0])\nINPUT(w[1])\nOUTPUT(v[0])\nOUTPUT(v[1])\n"
    "v[0] = NOT(w[0])\nv[1] = XOR(w[0], w[1])",
    "toggle.aag": "aag 1 0 1 1 0\n2 3\n2\n",
}
SEMIPRIME = (2**61 - 1) * (2**62 - 57)
HARD = [f"var x, y: 2..2**62; let p = {p}; show x, y, p" for p in (f"(x * y = {SEMIPRIME})", "false")]


@pytest.fixture
def equiv(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)
    return lambda *arguments: (run(["equiv", *arguments]), *capsys.readouterr())


def test_a_difference_between_circuits_as_json(equiv):
    code, out, _ = equiv("half.bench", "wrong.bench", "--json")
    assert code == 1
    assert json.loads(out) == {
        "status": "refuted",
        "counterexample": {"x": True, "y": True},
        "outputs": [{"name": "s", "first": False, "second": True}],
    }


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["half.bench", "half.aag", "--by-position"], 0),
        (["and.aag", "-e", "p & !q"], 0),
        (["and.aag", "-e", "p"], 1),
        (["and.aag", "-e", "a & !b", "--by-position"], 0),
        (["half.bench", "-e", "var x, y, s, c: bool; x + y = s + 2 * c"], 0),
        (["wrong.bench", "-e", "var x, y, s, c: bool; x + y = s + 2 * c"], 1),
        (["word.bench", "-e", "var w, v: bits(2); v = w + 1"], 0),
        (["word.bench", "-e", "var w, v: bits(2); v = w - 1"], 1),
        (["word.bench", "-e", "var w, t: bits(2); t = w; let v = t - 1; show w, v"], 1),
        (["-e", "param n = 1; var x: 1..n", "-e", "var x: 1..3", "-D", "n=3"], 0),
        (["-e", "a <- b", "-e", "b -> a", "--from", "limboole"], 0),
        (["-e", HARD[0], "-e", HARD[1], "--timeout", "0.2"], 3),
    ],
)
def test_exit_codes(equiv, arguments, code):
    assert equiv(*arguments)[0] == code


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["half.bench"], "give two things to compare"),
        (["-", "-"], "only one of the two"),
        (["half.bench", "half.aag"], "half.bench:1:1: error: half.aag has no input 'x'"),
        (["half.bench", "and.aag", "--by-position"], "number of outputs: 2 in half.bench, 1 in and.aag"),
        (["toggle.aag", "-e", "x"], "toggle.aag:2:1: error: equiv compares combinational circuits"),
        (["half.bench", "-e", "x & y"], "has 2 outputs"),
        (["half.bench", "wrong.bench", "-D", "n=1"], "no parameter 'n'"),
    ],
)
def test_bad_input(equiv, arguments, message):
    code, _, err = equiv(*arguments)
    assert code == 2
    assert message in err


def test_a_kept_proof_stands_alone(equiv):
    assert equiv("half.bench", "half.aag", "--by-position", "--proof", "kept")[0] == 0
    assert run(["check", "kept/equivalent.cnf", "kept/equivalent.drat"]) == 0
