import io
import json
import sys
from pathlib import Path

import openpyxl
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF
from pysat.solvers import Solver

from tollens.cli import run


@pytest.fixture
def tollens(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: (run(list(arguments)), *capsys.readouterr())


@pytest.mark.parametrize(
    ("arguments", "code", "expected"),
    [
        (["solve", "-e", "a; not b"], 0, {"status": "sat", "solutions": [{"a": True, "b": False}]}),
        (["solve", "-e", "a; not a"], 1, {"status": "unsat"}),
        (
            ["solve", "-e", ""],
            0,
            {"status": "sat", "solutions": [{}], "warnings": [{"message": "the model is empty"}]},
        ),
        (["solve", "-e", "a", "--unique"], 0, {"status": "sat", "solutions": [{"a": True}], "unique": True}),
        (["solve", "-e", "a", "--all"], 0, {"status": "sat", "solutions": [{"a": True}], "count": 1}),
        (
            ["solve", "-e", "var x: 2..5; maximize -x"],
            0,
            {"status": "optimal", "solutions": [{"x": 2}], "objective": -2},
        ),
        (["solve", "-e", "a", "--timeout", "0"], 3, {"status": "unknown"}),
        (["count", "-e", "a | b"], 0, {"status": "sat", "count": 3}),
        (["count", "-e", "false"], 0, {"status": "unsat", "count": 0}),
        (["count", "-e", "param n; var x: 1..n", "-D", "n=7"], 0, {"status": "sat", "count": 7}),
        (["count", "-e", "a", "--timeout", "0"], 3, {"status": "unknown"}),
    ],
)
def test_json_and_exit_codes(tollens, arguments, code, expected):
    actual, out, _ = tollens(*arguments, "--json")
    answer = {
        key: value for key, value in json.loads(out).items() if key not in ("conflict", "domains", "minimal")
    }
    assert (actual, answer) == (code, expected)
    assert tollens(*arguments)[0] == code


def test_claims_come_in_source_order(tollens):
    code, out, _ = tollens("prove", "-e", 'p\nprove "yes": p\nprove q', "--json")
    assert (code, json.loads(out)["status"]) == (1, "refuted")
    assert json.loads(out)["claims"] == [
        {"label": "yes", "line": 2, "text": "p", "status": "proved"},
        {
            "label": None,
            "line": 3,
            "text": "q",
            "status": "refuted",
            "counterexample": {"p": True, "q": False},
        },
    ]


def test_two_solutions_are_not_unique(tollens):
    code, out, _ = tollens("solve", "-e", "a xor b", "--unique", "--json")
    assert (code, json.loads(out)["unique"], len(json.loads(out)["solutions"])) == (1, False, 2)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("let g = [[1, 20], [300, 4]]; show g", "g =\n    1  20\n  300   4\n"),
        ("let g = [[true, false], [false, true]]; show g", "g =\n  ██·\n  · ██\n"),
        ('var g[["r", "long"], ["x", "y"]]: 7..7', "g =\n        x  y\n  r     7  7\n  long  7  7\n"),
        ("let g = [[[1], [2]], [[3], [4]]]; show g", "g =\n  1\n  2\n\n  3\n  4\n"),
        ("var x: 0..0; let q = [1 // x, 2]; show q", "q = [undefined, 2]\n"),
        ('let s = "[red]x[/red]"; show s', "s = [red]x[/red]\n"),
    ],
)
def test_how_values_are_shown(tollens, text, shown):
    assert tollens("solve", "-e", text)[:2] == (0, shown)


def test_data_cannot_steer_the_terminal(tollens):
    assert tollens("solve", "-e", "param s; show s", "-D", 's="\\u001b[2J"')[1] == "s = \\x1b[2J\n"


def test_definitions_win_over_files_and_stray_keys_warn(tollens):
    Path("d.json").write_text('{"n": 2, "m": 3, "stray": 1}')
    code, out, err = tollens(
        "count", "-e", "param n; param m; var x: 1..n * m", "--data", "d.json", "-D", "n=5"
    )
    assert (code, out) == (0, "15\n") and "d.json:1:" in err and "no parameter 'stray'" in err


@pytest.mark.parametrize("text", ["var x: 1..3\nx > 1", "p cnf 2 2\n1 2 0 -1 -2 0\n"])
def test_standard_input_is_a_model_or_a_cnf(tollens, monkeypatch, text):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    assert tollens("count", "-")[:2] == (0, "2\n")


MODEL = """var x[1..2]: 1..4; var c: ["red", "grün"]; var w: bits(2)
x[1] * x[2] = 6; x[1] < x[2]; c != "red"; w > 2"""
SOLUTION = {"x": [2, 3], "c": "grün", "w": 3}


@pytest.mark.parametrize("encoding", ["tseitin", "polarity", "distribute"])
def test_another_solver_solves_the_export_and_it_decodes(tollens, encoding):
    assert tollens("compile", "-e", MODEL, "-o", "m.cnf", "--encoding", encoding)[0] == 0
    with Solver(bootstrap_with=CNF(from_file="m.cnf")) as solver:
        assert solver.solve()
        Path("out").write_text(f"s SATISFIABLE\nv {' '.join(map(str, solver.get_model()))} 0\n")
    assert json.loads(tollens("decode", "m.cnf", "out", "--json")[1])["solutions"] == [SOLUTION]
    assert json.loads(tollens("solve", "m.cnf", "--all", "--json")[1])["solutions"] == [SOLUTION]


@pytest.mark.parametrize("encoding", ["tseitin", "polarity", "distribute"])
@pytest.mark.parametrize(
    ("text", "count"), [("p or not p", 0), ("p -> q", 1), ("p; prove p; prove q", 1), ("", 0)]
)
def test_the_negated_export_has_the_counterexamples(tollens, encoding, text, count):
    assert tollens("compile", "-e", text, "--negate", "-o", "m.cnf.gz", "--encoding", encoding)[0] == 0
    assert tollens("count", "m.cnf.gz")[1] == f"{count}\n"


@pytest.mark.parametrize(("sense", "best"), [("minimize", -1), ("maximize", 34)])
def test_wcnf_has_the_same_optimum(tollens, sense, best):
    text = f"var x, y: 1..6; var p: bool\nx != y\n{sense} x * y + 4 * p - 3 * (x < y)"
    assert tollens("compile", "-e", text, "-o", "m.wcnf")[0] == 0
    offset = int(Path("m.wcnf").read_text().split("offset")[1].split()[0])
    with RC2(WCNF(from_file="m.wcnf")) as solver:
        assert solver.compute()
        assert solver.cost + offset == (best if sense == "minimize" else -best)


def test_stats_by_line_add_up(tollens):
    text = "var a, b: bits(4)\nvar p: bool\n\np or a[0]\na * b = 6"
    stats = json.loads(tollens("compile", "-e", text, "-o", "m.cnf", "--stats", "--json")[1])["stats"]
    lines = {line["line"]: line for line in stats["lines"]}
    assert (lines[1]["variables"], lines[4]["clauses"], lines[4]["literals"]) == (8, 1, 2)
    assert all(sum(line[key] for line in lines.values()) == stats[key] for key in ("variables", "clauses"))


def test_nothing_is_lost_when_compiling_fails(tollens):
    Path("m.tol").write_text("a | b")
    Path("m.cnf").write_text("kept")
    assert (
        tollens("compile", "m.tol", "-o", "m.tol")[0]
        == tollens("compile", "-e", "a +", "-o", "m.cnf")[0]
        == 2
    )
    assert (Path("m.tol").read_text(), Path("m.cnf").read_text()) == ("a | b", "kept")


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve"],
        ["solve", "m.tol", "-e", "a"],
        ["solve", "-e", "a", "--all", "--unique"],
        ["solve", "-e", "a", "--encode", "sums=fast"],
    ],
)
def test_bad_usage(tollens, arguments):
    code, out, err = tollens(*arguments)
    assert (code, out) == (2, "") and err.startswith("error: ")


def test_a_workbook_is_not_overwritten_when_a_sheet_is_named(tollens, tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Costs"
    book.active.append([1, 2])
    book.save(tmp_path / "book.xlsx")
    before = (tmp_path / "book.xlsx").read_bytes()
    arguments = "compile", "-e", "param p; var a: bool", "--data", "p=book.xlsx#Costs", "-o"
    assert tollens(*arguments, "out.cnf")[0] == 0
    assert tollens(*arguments, "book.xlsx")[0] == 2
    assert (tmp_path / "book.xlsx").read_bytes() == before
