import json
from array import array
from fractions import Fraction
from itertools import count

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tollens import parse
from tollens.base.errors import TollensError
from tollens.base.limits import Limits
from tollens.cli import run
from tollens.formats.data.parameters import as_data, load_data, parse_definition


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")

    def load(name, text, prefix=""):
        (folder / name).write_text(text, encoding="utf-8")
        return load_data([f"{prefix}{folder / name}"])

    return load


@pytest.mark.parametrize("named", [True, False])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.json", '{"n": 3.0,\n "g": [[1, -2], [3, 4]], "s": ["e\\u0301", true]}'),
        ("a.toml", 'n = 3.0\n g = [[1, -2], [3, 4]]\ns = ["e\u0301", true]'),
        ("a.dzn", 'n = 3; % three\n g = [| 1, -2 | n, 0x4, |]; /* ; */ s = ["e\u0301", true]'),
        ("b.dzn", "n = 3;\n g = array2d(1..2, {2, 1}, [1, -2, 3, 4]);\ns = {é, true};"),
    ],
)
def test_formats_agree_with_or_without_an_extension(load, name, text, named):
    values, notices, spans = load(name if named else "piped", text)
    assert values == {"n": 3, "g": [[1, -2], [3, 4]], "s": ["é", True]}
    assert type(values["n"]) is int and not notices
    assert (spans["g"].line, spans["g"].column) == (2, 2)


def test_a_name_takes_the_whole_file(load):
    assert load("a.json", "[1, 2]", "xs=").values == {"xs": [1, 2]}
    assert load("a.toml", "a = 1", "xs=").values == {"xs": {"a": 1}}


def test_a_later_file_wins_aloud(tmp_path):
    for name, text in ("a", '{"n": 1, "k": 1}'), ("b=c", '{"n": 2, "k": 1}'):
        (tmp_path / name).write_text(text)
    values, [notice], _ = load_data([str(tmp_path / "a"), str(tmp_path / "b=c")])
    assert values == {"n": 2, "k": 1} and "'n'" in notice.message


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("C = {red, green, blue}; a = {blue, red, blue};", ["red", "blue"]),
        ("a = [{blue, red}, {}]; C = {red, green, blue};", [["red", "blue"], []]),
        ("a = {blue, red}; Colour = {red, blue};", ["red", "blue"]),
        ("a = {blue, 'dark red', blue};", ["blue", "dark red"]),
        ("a = green..blue; C = {red, green, blue};", ["green", "blue"]),
        ('a = home; home = "Rome";', "Rome"),
        ('a = "home"; home = 1;', "home"),
        ("a = [1..n, s]; s = {n, 1}; n = m; m = 2", [[1, 2], [1, 2]]),
        ("a = array2d(1..2, 1..2, [| 1, 2 | 3, 4 |]);", [[1, 2], [3, 4]]),
        ("a = array1d(1..4, [| 1, 2 | 3, 4 |]);", [1, 2, 3, 4]),
        ("a = array2d(R, C, [| 1, 2, 3 |]);", [[1, 2, 3]]),
        ("a = array2d(R, C, [\n1, 2, 3, % one\n4, 5, 6\n]);", [[1, 2, 3], [4, 5, 6]]),
        ("a = array2d(R, C, [1, 2, 3,\n4, 5, 6]); C = 1..2;", [[1, 2], [3, 4], [5, 6]]),
        ("b = array1d(R, [0, 0, 0]); a = array2d(R, C, [1, 2, 3,\n4, 5, 6]);", [[1, 2], [3, 4], [5, 6]]),
        ("a = array2d(1..n, 1..n, [1, 2, 3, 4]);", [[1, 2], [3, 4]]),
        ("a = array2d(1..n+1, 1..1, [{1}, {2, 3}]);", [[[1]], [[2, 3]]]),
        ("a = array3d(1..2, R, C, [1, 2,\n3, 4]);", [[[1, 2]], [[3, 4]]]),
        ("a = array2d(R, C, []);", []),
    ],
)
def test_minizinc_data(load, text, value):
    assert load("a.dzn", text).values["a"] == value


def test_only_a_lone_key_is_taken_for_a_minizinc_set(load):
    assert not load("a.json", '{"set": [1], "a": {"set": [1], "b": 2}, "c": "{\\"set\\": ["}').notices
    assert not load("a.json", '{"set": [1]}').notices
    values, [notice], _ = load("a.json", '{"set": [1]}', "x=")
    assert values == {"x": {"set": [1]}} and "plain list" in notice.hint


def test_a_graph_has_each_edge_once(load):
    values, notices, _ = load("a.col", "c x\np edge 4 4\ne 1 2\ne 2 1\n\ne 3 2\ne 2 3\n")
    assert (values, notices) == ({"nodes": 4, "edges": [[1, 2], [3, 2]]}, [])


@pytest.mark.parametrize(
    ("name", "text", "warning"),
    [
        ("a.col", "p edge 2 1\ne 1 1", "itself"),
        ("a.col", "p edge 2 1\ne 1 2 7", "weights"),
        ("a.dzn", "a = array1d(0..1, [5, 6]);", "indexed from 1"),
        ("a.dzn", "a = array1d(0..n-1, [5, 6]);", "indexed from 1"),
        ("a.dzn", "a = array2d(R, C, [1, 2, 3,\n4, 5, 6]);", "2 by 3"),
        ("a.json", '{"a": [{"set": [[1, 3]]}, {"set": []}]}', "MiniZinc's set"),
        ("a.json", '{"a": {"e": "red"}}', "MiniZinc's enum member"),
    ],
)
def test_warnings(load, name, text, warning):
    [notice] = load(name, text).notices
    assert warning in notice.message


@pytest.mark.parametrize(
    ("name", "text", "cause", "position"),
    [
        ("a.json", '{"a": 1,\n "b": [1, {"c": 2.5}]}', 'b[2]["c"] is 2.5', (2, 17)),
        ("a.json", '{"a": [null]}', "a[1] is null", (1, 8)),
        ("a.json", '{"a": NaN}', "nan", (1, 7)),
        ("a.json", '{"a": 1e999999999}', "wider", (1, 7)),
        ("a.json", '{"a": 1.00000000000000000001}', "not a whole number", (1, 7)),
        ("a.json", '{"a": 1, "a": 2}', "a is given twice", (1, 15)),
        ("a.json", "{'a': 1}", "double quotes", (1, 2)),
        ("a.json", "[1]", "NAME=", (1, 1)),
        ("a.json", "", "not valid JSON", (1, 1)),
        pytest.param("a.json", "[" * 100_000, "nested", (1, 1), id="deep"),
        ("a.toml", "a = 1\nb = ?", "not valid TOML", (2, 5)),
        ("a.toml", "a = 1\nb = [2024-01-01]", "b[1] is a date", (2, 1)),
        ("a.dzn", "a = 1.5;", "whole", (1, 5)),
        ("a.dzn", "a = 2 * 3;", "plain values", (1, 7)),
        ("a.dzn", "a = 1..10000000000;", "more than", (1, 5)),
        ("a.dzn", "a = [| 1, 2 | 3 |];", "this row has 1", (1, 15)),
        ("a.dzn", "a = array2d(1..2, 1..2, [1]);", "4 items", (1, 5)),
        ("a.dzn", "a = b;\nb = [a];", "each other", (2, 6)),
        ("a.dzn", "a = 1..n;", "does not define n", (1, 5)),
        ("a.dzn", "a = array2d(R, C, [1, 2, 3, 4]);", "without R and C", (1, 5)),
        ("a.dzn", "a = array2d(R, C, [1, 2, 3,\n4]);", "without R and C", (1, 5)),
        ("a.dzn", "a = array2d(R, 1..2, [1, 2, 3]);", "without R", (1, 5)),
        ("a.dzn", "a = array2d(1..2, [1, 2]);", "2 index sets", (1, 5)),
        pytest.param(
            "a.dzn", "".join(f"a{n} = a{n + 1};\n" for n in range(999)), "nested", (102, 8), id="chain"
        ),
        ("a.dzn", "a = 1;\na = 1;", "twice", (2, 1)),
        ("a.dzn", "a = [1,\n", "end of the file", (1, 8)),
        ("a.col", "e 1 2", "header", (1, 1)),
        ("a.col", "p edge 2 1\ne 0 1", "1 to 2", (2, 1)),
        ("a.col", "p edge 3 3\ne 1 2", "cut short", (1, 1)),
        ("a.csv", "1,2", "NAME=", (None, None)),
    ],
)
def test_errors(load, name, text, cause, position):
    with pytest.raises(TollensError) as caught:
        load(name, text)
    assert cause in str(caught.value)
    assert (caught.value.line, caught.value.column) == position


PIECES = [
    *'[]{}()|,;:="\n %-.a1',
    "[|",
    "|]",
    "..",
    "1.5",
    "null",
    "array2d",
    "a=array2d(R,",
    "b=a;",
    "a=",
    '{"a":',
    "p edge 2 1",
    "e 1 2",
]


@given(st.sampled_from(["a.json", "a.toml", "a.dzn", "a.col", "a"]), st.lists(st.sampled_from(PIECES)))
def test_any_text_is_read_or_refused(load, name, pieces):
    try:
        values = load(name, "".join(pieces), "x=").values
    except TollensError as error:
        assert "error: " in str(error)
    else:
        assert as_data("x", values["x"]) == values["x"]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("12", 12),
        (" -1_000", -1000),
        ("0xFF", 255),
        ("007", 7),
        ("3.0", 3),
        ("1e3", 1000),
        ("False", False),
        ("dark red", "dark red"),
        ("3rd", "3rd"),
        ('"12"', "12"),
        ('[[1], {"a": "b=c"}]', [[1], {"a": "b=c"}]),
        pytest.param("1" + "0" * 5000, 10**5000, id="long"),
    ],
)
def test_definitions(text, value):
    name, found = parse_definition(f"n={text}")
    assert (name, found, type(found)) == ("n", value, type(value))


@pytest.mark.parametrize("text", ["n", "n=", "=1", "n=1.5", "n=null", "n=[1,", "n=[red]", "n=1..5", "n=2**8"])
def test_bad_definitions(text):
    with pytest.raises(TollensError, match=r"^-D:1:"):
        parse_definition(text)


def test_python_values():
    given = (range(2), array("d", [3.0]), {10, 9}, {1: Fraction(4, 2)}, iter("e"), "e\u0301", True)
    assert repr(as_data("x", given)) == repr([[0, 1], [3], [9, 10], {"1": 2}, ["e"], "é", True])


def test_python_values_that_are_no_data():
    loop = []
    loop.append(loop)
    for value in (
        0.5,
        1e23,
        float("inf"),
        1j,
        None,
        b"a",
        object(),
        loop,
        {(1, 2): 3},
        {1: 0, "1": 0},
        count(),
    ):
        with pytest.raises(TollensError, match=r"x\[1\]"):
            as_data("x", [value], Limits(variables=99))


@pytest.mark.parametrize("command", ["solve", "count", "compile", "forced", "verify"])
def test_warnings_come_with_the_error_that_they_explain(tmp_path, capsys, command):
    (tmp_path / "a.csv").write_text("name,2024,2025\nnorth,5,9\n")
    data = f"s={tmp_path / 'a.csv'}"
    role = "state" if command == "verify" else "var"
    model = f'param s; {role} n: 0..9; n = s[1]["2024"]'
    assert run([command, "-e", model, "--data", data, "--json"]) == 2
    out, err = capsys.readouterr()
    assert "s:records" in json.loads(out)["warnings"][0]["hint"]
    assert err.index("s:records") < err.index("error:")
    with pytest.raises(TollensError) as caught:
        parse(model, data)
    assert "s:records" in caught.value.warnings[0].hint and "s:records" in caught.value.__notes__[0]


def test_warnings_come_with_an_error_in_the_data(load):
    with pytest.raises(TollensError, match="whole number") as caught:
        load("a.csv", "Prices\n1,2\n3,4.5", "x=")
    assert [notice.message for notice in caught.value.warnings] == ["this line is skipped as a title"]
