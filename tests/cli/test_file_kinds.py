"""Files from other tools: counting CNFs, circuits, foreign formats, and names that could mislead."""

import gzip
import io
import json
from pathlib import Path

import pytest

from tollens.cnf import dimacs
from tollens.formats.traces.signals import Signal
from tollens.formats.traces.vcd import Scope, as_vcd
from tollens.tasks import sat

FOREIGN = {
    (
        "BLIF",
        ".blif",
        "abc",
    ): "# made by ABC\n.model top\n.inputs a b\n.outputs z\n.names a b z\n11 1\n.end\n",
    ("BTOR2", ".btor2", "btor2aiger"): "; a note\n1 sort bitvec 1\n2 input 1 a\n3 bad 2\n",
    ("SMT-LIB", ".smt2", "boolector"): "; a note\n(set-logic QF_BV)\n(declare-const a Bool)\n(check-sat)\n",
    ("iCNF", ".icnf", "grep"): "c a note\np inccnf\n1 2 0\na 1 0\n",
    (
        "Verilog",
        ".v",
        "yosys",
    ): "/* a\nnote */\n`timescale 1ns/1ps\n(* top *)\nmodule m(input a);\nendmodule\n",
}
READERS = [
    "solve",
    "count",
    "prove",
    "verify",
    "compile",
    "cube",
    "table",
    "forced",
    "hint",
    "explain",
    "sat",
    "fmt",
]


def saved(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return name


@pytest.mark.parametrize(
    ("text", "count", "warning"),
    [
        ("p cnf 3 1\nc p show 1 0\nc ind 2 3 0\n1 2 3 0", 2, ""),
        ("p cnf 3 1\nc ind 2 3 0\nc p show 0\n1 2 3 0", 1, ""),
        ("p cnf 3 1\nc ind 2 0\nc ind 3 0\n1 2 3 0", 4, ""),
        ("c t mc\np cnf 3 1\nc p show 1 0\n1 2 3 0", 7, "projection is ignored"),
        ("p cnf 3 1\nc ind 1 0\nc t mc\n1 2 3 0", 7, "projection is ignored"),
        ("c t mc\np cnf 3 1\n1 2 3 0", 7, ""),
        ("p cnf 3 1 2\nc t pmc\nc p show 1 2 0\n1 2 3 0", 4, ""),
        ("p cnf 2 1\n1 2 0\nc MUST MULTIPLY BY 8 0", 24, ""),
        ("p cnf 2 1\n1 2 0\nc MUST MULTIPLY BY 2**70", 3 << 70, ""),
        ("p cnf 2 1\n1 2 0\nc MUST MULTIPLY BY 0 0", 0, ""),
        ("p cnf 2 1\n1 2 0\nc MUST MULTIPLY BY 1/2 0", 3, "no whole number"),
        ("p cnf 2 1\n1 2 0\nc MUST MULTIPLY BY 2**99999999999", 3, "too large"),
    ],
)
@pytest.mark.parametrize("flags", [[], ["--certify"]])
def test_counting_files(tollens, text, count, warning, flags):
    code, out, err = tollens("count", saved("a.cnf", text), "--json", *flags)
    assert (code, json.loads(out)["count"]) == (0, count)
    assert warning in err if warning else not err


def test_a_long_multiplier_is_written_back(tmp_path):
    line = f"c MUST MULTIPLY BY 1{'0' * 5000} 0\n"
    cnf = dimacs.read_dimacs(saved(tmp_path / "a.cnf", line + "p cnf 1 0\n")).cnf
    cnf.write(written := io.BytesIO())
    assert cnf.multiplier == 10**5000 and line.encode() in written.getvalue()


@pytest.mark.parametrize(
    ("name", "text", "status"),
    [
        ("a.bench", "INPUT(a)\nOUTPUT(q)\nq = DFFRSE( n, gnd, gnd, gnd, gnd )\nn = AND(a, q)", "proved"),
        ("a.bench", "OUTPUT(q)\nq = DFFRSE( vdd, gnd, gnd, gnd, gnd )", "refuted"),
        ("a.bench", "INPUT(gnd)\nOUTPUT(q)\nq = DFF(gnd)", "refuted"),
        ("a.bench", "INPUT(r)\nOUTPUT(q)\nq = DFFRSE(q, gnd, r, gnd, gnd)", "error"),
        ("a.aag", "aag 1 0 1 0 0 1 0 0 1\n2 3\n2\n0\nf0 fair\n", "refuted"),
        ("a.aig", "aig 2 0 1 0 1 1 0 0 1\n3\n4\n2\n\1\1", "proved"),
    ],
)
def test_circuits_as_tools_write_them(tollens, name, text, status):
    assert json.loads(tollens("verify", saved(name, text), "--json")[1])["status"] == status


def test_the_first_of_two_symbols_names_a_latch(tollens):
    code, out, _ = tollens("verify", saved("a.aag", "aag 1 0 1 0 0 1\n2 3\n2\nl0 first\nl0 second\n"))
    assert code == 1 and "first" in out and "second" not in out


@pytest.mark.parametrize(("name", "suffix", "tool"), FOREIGN)
def test_a_foreign_format_is_named_with_a_converter(tollens, name, suffix, tool):
    text = FOREIGN[name, suffix, tool]
    Path("packed").write_bytes(gzip.compress(text.replace("\n", "\r\n").encode("utf-16")))
    for path in saved("a" + suffix, "?!"), saved("a.txt", text), saved("a.cnf", text), "packed":
        calls = [[command, path] for command in READERS]
        for call in *calls, ["equiv", path, path], ["check", path, path], ["decode", path, path]:
            code, _, err = tollens(*call)
            assert code == (1 if call[0] == "sat" else 2), call
            assert f"looks like {name}" in err and tool in err, call


def test_what_can_be_read_is_not_taken_for_foreign(tollens):
    assert tollens("count", saved("a.v", "module or (a)"))[1] == "3\n"
    assert tollens("count", saved("a.icnf", "p cnf 1 0"))[1] == "2\n"
    assert "looks like" not in tollens("count", saved("a.tol", "module or (a"))[2]
    assert "looks like" not in tollens("count", saved("a.v", "a or"), "--from", "tollens")[2]


@pytest.mark.parametrize("command", ["compile", "cube"])
@pytest.mark.parametrize("name", ["x.aig", "x.AAG.gz", "x.smt2", "x.tol", "x.json", "x.opb"])
def test_clauses_are_not_written_under_another_extension(tollens, command, name):
    code, _, err = tollens(command, "-e", "a or b", "-o", saved(name, "kept"))
    assert code == 2 and "stands for" in err and Path(name).read_text() == "kept"


@pytest.mark.parametrize("call", ["compile x", "compile x.txt", "compile x.in", "cube x.icnf", "cube x.cnf"])
def test_other_names_are_free(tollens, call):
    command, name = call.split()
    assert tollens(command, "-e", "a or b", "-o", name)[0] == 0 and "1 2 0" in Path(name).read_text()


@pytest.mark.parametrize(
    "command",
    [
        "solve",
        "solve --all",
        "solve --unique",
        "prove",
        "prove --explain",
        "table",
        "table --subformulas",
        "forced",
        "hint",
        "explain",
        "verify",
        "verify --vcd -",
        "compile",
        "compile --stats",
        "compile --steps",
        "trace",
        "compare",
        "generate",
        "equiv other.bench",
    ],
)
@pytest.mark.parametrize("gate", ["OR(@a, b)", "AND(@a, b)", "XOR(@a, @a)", "DFF(@a)"])
def test_a_name_cannot_steer_the_terminal(tollens, command, gate):
    marks = "\x9b\u202e"
    for name, body in ("a.bench", gate), ("other.bench", "NOR(@a, b)"):
        saved(name, f"INPUT(@a)\nINPUT(b)\nOUTPUT(@z)\n@z = {body}".replace("@", marks))
    code, out, err = tollens(*command.split(), "a.bench")
    assert code != 70 and out + err and not set(marks) & set(out + err)


def test_vcd_keeps_symbols_apart():
    symbols = ["a b", "a_b", "a\\x20b", "a\tb", "a$b", "", "_", '""', "undefined", None]
    lines = as_vcd({"t": Scope([Signal("s", symbols)], len(symbols))}).splitlines()
    changes = [line.split() for line in lines if line.startswith("s")]
    assert len({value for value, _ in changes}) == len(symbols)
    assert [value for value, _ in changes[:2]] == ["sa\\x20b", "sa_b"]


def test_vcd_keeps_signals_apart():
    lines = as_vcd({"t": Scope([Signal("a b", [True]), Signal("a_b", [False])], 1)}).splitlines()
    assert [line.split()[4] for line in lines if line.startswith("$var")] == ["a_b_", "a_b"]


@pytest.mark.parametrize(("owner", "step"), [(dimacs._Reader, "read"), (sat, "_decide"), (sat, "_model")])
def test_sat_answers_unknown_when_memory_runs_out(tollens, monkeypatch, owner, step):
    def exhaust(*_):
        raise MemoryError

    monkeypatch.setattr(owner, step, exhaust)
    code, out, err = tollens("sat", saved("a.cnf", "p cnf 1 1\n1 0\n"))
    assert (code, out) == (0, "s UNKNOWN\n") and "out of memory" in err
