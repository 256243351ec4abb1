import csv
import json
import re
from array import array
from pathlib import Path

import pytest
from check.naive_proofs import formula, pigeons

from tollens.cli import run
from tollens.cnf.export import write_wcnf
from tollens.cnf.formula import Cnf
from tollens.cnf.names import Flag, Named, OneHot

DATA = Path(__file__).parents[3] / "shared/data"
NAMED = Cnf(
    array("i", [1, 2, 0, -1, -2, 0, -1, 3, 0]),
    4,
    3,
    names=[
        Named("colour", (), [OneHot(("red", "blue"), [1, 2])]),
        Named("on", (range(1, 3),), [Flag(3), Flag(-4)]),
    ],
)


@pytest.fixture
def tollens(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    NAMED.write("named.cnf")
    formula(pigeons(5)[1]).write("pigeons.cnf")

    def tollens(*arguments, out=None):
        if out is not None:
            Path("out").write_text(out)
        return run([str(argument) for argument in arguments]), *capsys.readouterr()

    return tollens


def test_sat_lists_every_declared_variable(tollens):
    code, out, _ = tollens("sat", "out", out="p cnf 4 2\n-1 0\n1 2 0\n")
    assert code == 10 and re.fullmatch("s SATISFIABLE\nv -1 2 -?3 -?4\nv 0\n", out)


@pytest.mark.parametrize("literal", [1, -2000000000])
def test_huge_variable_numbers_cost_nothing(tollens, literal):
    code, out, _ = tollens("sat", "out", out=f"p cnf 2000000000 1\n{literal} 0\n")
    assert code == 10 and out.endswith(f"left out\nv {literal}\nv 0\n")
    Path("model").write_text(out)
    assert tollens("check", "out", "model")[0] == 0


@pytest.mark.parametrize("proof", ["proof", "proof.gz"])
@pytest.mark.parametrize(
    ("flags", "form"),
    [
        ([], "DRAT"),
        (["--binary"], "binary DRAT"),
        (["--lrat"], "LRAT"),
        (["--lrat", "--binary"], "binary LRAT"),
    ],
)
def test_sat_writes_what_check_accepts(tollens, flags, form, proof):
    assert tollens("sat", "pigeons.cnf", proof, *flags) == (20, "s UNSATISFIABLE\n", "")
    code, out, _ = tollens("check", "pigeons.cnf", proof, "--json")
    assert (code, json.loads(out)["status"], json.loads(out)["format"]) == (0, "unsat", form)
    formula(pigeons(5)[1][1:]).write("other.cnf")
    code, out, _ = tollens("check", "other.cnf", proof)
    assert code == 1 and out.startswith(f"rejected the {form} proof: step ")


def test_an_unfinished_search_keeps_the_old_proof(tollens):
    formula(pigeons(14)[1]).write("hard.cnf")
    code, out, _ = tollens("sat", "hard.cnf", "out", "--timeout", 0.05, "--stats", out="old")
    assert code == 0 and out.endswith("\ns UNKNOWN\n") and "c conflicts" in out
    assert Path("out").read_text() == "old"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["none.cnf"], "no such file"),
        (["pigeons.cnf", "named.cnf"], "no place for a proof"),
        (["out", "./out"], "no place for a proof"),
        (["pigeons.cnf", "--lrat"], "need a PROOF"),
        (["pigeons.cnf", "--option", "nope=1"], "nope"),
        (["out"], "--relaxed"),
    ],
)
def test_sat_has_the_competitions_error_code(tollens, arguments, cause):
    code, out, err = tollens("sat", *arguments, out="p cnf 1 2\n1 0\n")
    assert (code, out) == (1, "") and cause in err


SOLUTIONS = [
    "c hello\ns SATISFIABLE\nv 1 -2\nv 3 -4 0\n",
    "SAT\n1 -2 3 0\n",
    "1 -2 3 -4 0\n",
    "A solver's banner\n1 2 3\ns SATISFIABLE\nv 3 1 -2\nv 0\nDone\n",
    "o 5\nv 0110\no 2\ns OPTIMUM FOUND\nv 1010\n",
    "s OPTIMUM FOUND\nv 1 -2 3 -4\n",
    "s SATISFIABLE\nv -1 2 0\ns SATISFIABLE\nv 1 -2 3 0\ns UNSATISFIABLE\n",
]


@pytest.mark.parametrize("output", SOLUTIONS)
def test_solutions_as_solvers_print_them(tollens, output):
    write_wcnf(NAMED, [(1, 4)], 0, "named.wcnf")
    assert tollens("check", "named.cnf", "out", out=output)[0] == 0
    for cnf in "named.cnf", "named.wcnf":
        code, out, _ = tollens("decode", cnf, "out", "--json")
        assert (code, json.loads(out)["solutions"]) == (0, [{"colour": "red", "on": [True, True]}])


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        ("v 1 2 3 0", "clause 2, '-1 -2 0', is false"),
        ("v 1 3", "clause 2, '-1 -2 0', has no true literal"),
        ("v 1 -2 3 -1 0", "both true and false"),
        ("v 1 -2 3 9 0", "no variable 9"),
        ("v 101000", "6 values"),
    ],
)
def test_wrong_solutions(tollens, output, cause):
    code, out, _ = tollens("check", "named.cnf", "out", out=f"s SATISFIABLE\n{output}\n")
    assert code == 1 and cause in out
    code, out, err = tollens("decode", "named.cnf", "out")
    assert (code, out) == (2, "") and cause in err


@pytest.mark.parametrize(
    ("output", "decoded", "checked"),
    [
        ("s UNSATISFIABLE", 1, 1),
        ("INDET", 3, 1),
        ("SATISFIABLE", 2, 2),
        ("hello", 2, 2),
        ("p cnf 4 1\n1 -2 3 0", 2, 2),
        ("v 1 x", 2, 2),
    ],
)
def test_outputs_without_a_solution(tollens, output, decoded, checked):
    assert tollens("decode", "named.cnf", "out", out=output)[0] == decoded
    assert tollens("check", "named.cnf", "out")[0] == checked


def test_decode_needs_a_name_map(tollens):
    code, _, err = tollens("decode", "pigeons.cnf", "out", out="s UNSATISFIABLE")
    assert code == 2 and "no name map" in err


@pytest.mark.skipif(not DATA.exists(), reason="needs the shared data")
@pytest.mark.parametrize("folder", ["quick", "classroom"])
def test_published_instances_get_their_answers(tollens, folder):
    rows = csv.DictReader((DATA / "SOURCES.tsv").read_text().splitlines(), delimiter="\t")
    answers = {DATA / row["file"]: row["answer"] for row in rows}
    for path in (DATA / "cnf" / folder).iterdir():
        code, out, _ = tollens("sat", path, "proof", "--binary")
        assert code == {"sat": 10, "unsat": 20}[answers[path]], path.name
        assert tollens("check", path, "out" if code == 10 else "proof", out=out)[0] == 0, path.name


def test_a_model_comes_back_through_its_cnf(tollens):
    model = 'var x[1..2]: -5..10**20; var c: ["a b", "é"]; x[1] = 10**19; x[2] < -4; c != "a b"'
    assert tollens("compile", "-e", model, "-o", "model.cnf.gz")[0] == 0
    code, out, _ = tollens("decode", "model.cnf.gz", "out", out=tollens("sat", "model.cnf.gz")[1])
    assert code == 0 and str(10**19) in out and out in tollens("solve", "-e", model)[1]
