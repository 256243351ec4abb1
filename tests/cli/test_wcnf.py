import json
from itertools import combinations
from pathlib import Path

import pytest

from tollens.tasks.optimise import maxsat

NEW = "c a comment\n3 -1 0\n2 -2 0\nh 1 2 0\n4 1 3 0\n2 -3\n0\n"
OLD = "p wcnf 3 5 20\n3 -1 0\n2 -2 0\n20 1 2 0\n4 1 3 0\n2 -3 0\n"


@pytest.mark.parametrize(
    ("text", "name", "code", "ending"),
    [
        (NEW, "a.wcnf", 30, "o 3\ns OPTIMUM FOUND\nv 100\n"),
        (NEW, "plain", 30, "o 3\ns OPTIMUM FOUND\nv 100\n"),
        (OLD, "plain", 30, "o 3\ns OPTIMUM FOUND\nv 100\n"),
        ("p wcnf 1 2\n7 1 0\n9 -1 0\n", "a.wcnf", 30, "o 7\ns OPTIMUM FOUND\nv 0\n"),
        ("", "a.wcnf", 30, "o 0\ns OPTIMUM FOUND\nv \n"),
        ("5 0\n0 -1 0\nh 1 0\n", "a.wcnf", 30, "o 5\ns OPTIMUM FOUND\nv 1\n"),
        ("h 1 0\nh -1 0\n1 2 0\n", "a.wcnf", 20, "s UNSATISFIABLE\n"),
        ("h 0\n", "a.wcnf", 20, "s UNSATISFIABLE\n"),
    ],
)
def test_the_output_of_the_evaluation(tollens, text, name, code, ending):
    Path(name).write_text(text)
    status, out, err = tollens("sat", name, "--certify")
    assert (status, err) == (code, "")
    assert "c certified: " in out
    assert "".join(line for line in out.splitlines(True) if line[0] != "c").endswith(ending)


@pytest.mark.parametrize(
    ("text", "message", "place"),
    [
        ("h 1 0\n-3 1 0\n", "expected 'h' or a weight, found '-3'", "2:1"),
        ("h 1 0\n1.5 1 0\n", "found '1.5'", "2:1"),
        ("h 1 2\nh 3 0\n", "may lack its 0", "2:1"),
        ("h 1 x 0\n", "expected a literal", "1:5"),
        ("h 1 0\n4 -1", "does not end in 0", "2:3"),
        ("p wcnf 2\n", "p wcnf VARIABLES CLAUSES TOP", "1:1"),
        ("p wcnf 2 2 9\n9 1 0\n", "2 clauses", "1:1"),
    ],
)
def test_bad_files(tollens, text, message, place):
    Path("a.wcnf").write_text(text)
    for command, code in ("sat", 1), ("solve", 2):
        status, out, err = tollens(command, "a.wcnf")
        assert (status, out) == (code, "")
        assert message in err
        assert f"a.wcnf:{place}" in err


def test_a_compiled_model_keeps_its_names_and_its_optimum(tollens):
    text = 'var x: 2..6; var p: bool; p -> x > 4; soft 5 "want": p; soft 9 "low": x < 4; minimize x'
    assert tollens("compile", "-e", text, "-o", "m.wcnf")[0] == 0
    ours, theirs = (json.loads(tollens("solve", *what, "--json")[1]) for what in (["m.wcnf"], ["-e", text]))
    assert ours == theirs
    assert ours["objective"] == 7


def test_a_stopped_search_gives_its_best_and_reports_seldom(tollens, monkeypatch):
    holes = 14
    seats = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    hard = [f"h -{a} -{b} 0\n" for hole in zip(*seats, strict=True) for a, b in combinations(hole, 2)]
    Path("a.wcnf").write_text("".join(hard + [f"1 {' '.join(map(str, row))} 0\n" for row in seats]))
    monkeypatch.setattr(maxsat, "PAUSE", 1000)
    code, out, _ = tollens("sat", "a.wcnf", "--timeout", "1", "--option", "reason=0")
    *costs, answer, values = [line for line in out.splitlines() if line[0] != "c"]
    assert (code, answer) == (10, "s SATISFIABLE")
    assert len(costs) <= 2
    assert costs[-1] == f"o {sum(all(values[v + 1] == '0' for v in row) for row in seats)}"


@pytest.mark.parametrize(
    "arguments",
    [
        ["count"],
        ["solve", "--all"],
        ["solve", "--random"],
        ["solve", "--random=quick"],
        ["solve", "--algorithm", "dpll"],
    ],
)
def test_other_questions_are_refused(tollens, arguments):
    Path("a.wcnf").write_text(OLD)
    code, out, err = tollens(arguments[0], "a.wcnf", *arguments[1:])
    assert (code, out) == (2, "")
    assert err.startswith("error: ")
