"""Files as people save them, and habits from other tools, all the way through the command line."""

import json
import unicodedata
from pathlib import Path

import pytest

MODEL = '# côté\nvar café[1..2]: 1..2\nforall i in 1..2:\n    "règle {i}": café[i] = 3 - i\n'
GRID = [[1, 0, 0, 4], [0, 3, 2, 0], [0, 1, 4, 0], [3, 0, 0, 2]]
CSV = "1,0,0,4\n0,3,2,0\n0,1,4,0\n3,0,0,2\n"


def solution(tollens, *arguments):
    code, out, _ = tollens("solve", *arguments, "--json")
    assert code == 0, out
    return json.loads(out)["solutions"][0]


@pytest.mark.parametrize(
    "content",
    [
        *(MODEL.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        *(MODEL.replace("\n", end).encode() for end in ("\r\n", "\r")),
        MODEL.replace("    ", "\t").encode(),
        unicodedata.normalize("NFD", MODEL).encode(),
        MODEL.replace("café", "cafe\u0301", 1).encode(),
        MODEL.replace(" ", "\u00a0").replace("-", "−").replace('"r', "“r").replace('":', "”:\u200b").encode(),
    ],
)
def test_a_model(tollens, content):
    Path("model.tol").write_bytes(content)
    assert solution(tollens, "model.tol") == {"café": [2, 1]}


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("a.csv", CSV.replace(",", ";"), GRID),
        ("a.csv", CSV.replace("\n", "\r\n\r\n"), GRID),
        ("a.csv", CSV + ",,,\n", GRID),
        ("a.csv", "Sunday's puzzle\n" + CSV, GRID),
        ("a.csv", "A,B,C,D\n" + CSV, GRID),
        ("a.csv", CSV.replace("3", "3.0"), GRID),
        ("a.txt", "1 . | . 4\n. 3 | 2 .\n----+----\n. 1 | 4 .\n3 . | . 2\n", GRID),
        ("a.csv", "name,hours\nZoé,8\nAl,6\n", [{"name": "Zoé", "hours": 8}, {"name": "Al", "hours": 6}]),
        ("a.dzn", "% a note\nm = [| 1, 2 | 3, 4 |];", {"m": [[1, 2], [3, 4]]}),
        ("a.col", "c a path\np edge 3 2\ne 1 2\ne 2 3\n", {"nodes": 3, "edges": [[1, 2], [2, 3]]}),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_data(tollens, name, text, value, encoding):
    Path(name).write_bytes(text.encode(encoding))
    model = "param given; let seen = given; show seen"
    assert solution(tollens, "-e", model, "--data", f"given={name}") == {"seen": value}


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("p v q", "write 'or'"),
        ("% a note", "'#'"),
        ("// a note", "'#'"),
        ("x[1] = 2 // the second", "'#'"),
        ("x[1] = 2 // two", "'#'"),
        ("x[1] = 2 % two", "'#'"),
        ("x[1] = 2 -- two", "'#'"),
        ("p // quite", "'#'"),
        ("forall i in 1..3 if i > 1: true", "'where'"),
        ("alldifferent(x)", "distinct"),
        ("constraint p;", "stands by itself"),
        ("constraint (p);", "on its own"),
        ("[4, 5][0] = 4", "from 1"),
        ("x[0] = 1", "1..3"),
        ("p \\land q", "write 'and'"),
        ("p \\to q", "write '->'"),
        ("forall i in 1..3 x[i] > 1", "':'"),
        ("sum(x = 3", "add the ')'"),
    ],
)
def test_a_habit_gets_our_spelling(tollens, line, advice):
    code, _, err = tollens("solve", "-e", f"var p, q: bool; var x[1..3]: 1..3\n{line}")
    assert code == 2 and err.startswith("<text>:2:") and advice in err.partition("error")[2]
