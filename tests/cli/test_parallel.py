import json
import sys
from itertools import product
from pathlib import Path

import pytest

import tollens
from tollens.cli import run

EXAMPLES = Path(__file__).parents[2] / "examples"
WAERDEN = str(EXAMPLES / "waerden.tol")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tollens.load(WAERDEN, n=35).to_cnf().write("w.cnf")


@pytest.mark.parametrize(
    ("command", "complaint"),
    [
        ("sat w.cnf proof --threads 2", "cannot write one proof"),
        ("sat w.cnf proof --cluster local", "cannot give a proof in one file"),
        ("solve w.cnf --proof proof --cluster local", "cannot give a proof in one file"),
        ("solve w.cnf --threads 2 --cluster local", "not both"),
        ("solve w.cnf --threads 9999", "threads is 1 to"),
        ("solve w.cnf --all --cluster local", "does not list"),
        ("count w.cnf --journal proof", "needs a cluster"),
        ("count w.cnf --cluster local:0", "1 to 1024 workers"),
        ("count w.cnf --cluster locl", "names no cluster"),
        ("solve w.cnf --algorithm dpll --threads 2", "does not combine with --threads"),
        ("sat w.cnf --algorithm dpll --cluster local", "does not combine with --cluster"),
        ("cube w.cnf -o w.cnf", "one of the inputs"),
        ("cube w.cnf --negate", "needs a model"),
    ],
)
def test_what_cannot_be_done_is_refused_before_it_starts(capsys, command, complaint):
    assert run(command.split()) == (1 if command.startswith("sat") else 2)
    assert complaint in capsys.readouterr().err and not Path("proof").exists()


@pytest.mark.parametrize("keywords", [{"threads": 0}, {"threads": "2"}, {"cluster": 2}, {"journal": 1}])
def test_bad_keywords(keywords):
    with pytest.raises(tollens.TollensError):
        tollens.parse("a").solve(**keywords)


def test_the_missing_extra_is_named(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    for module in "cluster", "conquest":
        monkeypatch.delitem(sys.modules, f"tollens.solving.cubes.{module}", raising=False)
    assert run(["solve", "w.cnf", "--cluster", "local"]) == 2
    assert "tollens[cluster]" in capsys.readouterr().err


def test_cube_writes_the_clauses_and_a_partition(capsys):
    assert run(["cube", WAERDEN, "-Dn=9", "-Dk=3", "-n", "3", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    header, *lines = (line.split() for line in result["icnf"].splitlines() if line[0] != "c")
    cubes = [set(map(int, line[1:-1])) for line in lines if line[0] == "a"]
    clauses = [list(map(int, line[:-1])) for line in lines if line[0] != "a"]
    assert header == ["p", "inccnf"] and clauses == list(tollens.load(WAERDEN, n=9, k=3).to_cnf())
    assert len(cubes) == result["stats"]["cubes"] > 1
    assert all(sum(map(set(row).issuperset, cubes)) == 1 for row in product(*([v, -v] for v in range(1, 10))))


def test_sat_certifies(capsys):
    assert run(["sat", "w.cnf", "--certify"]) == 20
    assert capsys.readouterr().out.startswith("c certified: there is no solution (LRAT proof")


@pytest.mark.parametrize(
    ("command", "code", "text"),
    [
        ("sat w.cnf --certify --stats", 20, "c certified"),
        (f"solve {WAERDEN}", 0, "red ="),
        ("solve w.cnf --proof kept", 1, "certified"),
        (f"solve {EXAMPLES / 'queens.tol'} -Dn=6 --all", 0, "4 solutions, and no more"),
        (f"prove {EXAMPLES / 'tautologies.tol'} --certify --explain", 0, "certified"),
    ],
)
def test_threads_give_the_same_answers(capsys, command, code, text):
    assert run([*command.split(), "--threads", "2"]) == code
    assert text in capsys.readouterr().out


def test_threads_optimise_and_take_added_constraints():
    jobshop = tollens.load(EXAMPLES / "jobshop.tol")
    assert jobshop.solve(threads=3, certify=True).objective == jobshop.solve().objective
    queens = tollens.load(EXAMPLES / "queens.tol", n=6)
    assert queens.solve(threads=2)
    queens.add("q[1] = 2")
    assert queens.solve(threads=2)["q"] == [2, 4, 6, 1, 3, 5]


def test_ctrl_c_while_the_cluster_starts(monkeypatch, capsys):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("tollens.solving.cubes.cluster.Cluster", interrupted)
    assert run(["solve", "w.cnf", "--cluster", "local"]) == 3
    assert capsys.readouterr().err == "interrupted\n"
