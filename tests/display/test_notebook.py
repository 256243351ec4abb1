"""The cell magic, results as HTML, and NumPy parameters."""

import json
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

import tollens

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="module")
def shell(tmp_path_factory):
    settings = Config(HistoryManager=Config(enabled=False))
    shell = InteractiveShell.instance(config=settings, ipython_dir=str(tmp_path_factory.mktemp("ipython")))
    shell.run_cell("%load_ext tollens").raise_error()
    yield shell
    shell.cleanup()
    InteractiveShell.clear_instance()


def page(result):
    return ElementTree.fromstring(result._repr_html_())


def words(result):
    return " ".join(page(result).itertext())


def test_the_example_notebook(shell):
    cells = json.loads((EXAMPLES / "notebook.ipynb").read_text(encoding="utf-8"))["cells"]
    runs = [shell.run_cell("".join(cell["source"])) for cell in cells if cell["cell_type"] == "code"]
    assert [run.error_in_exec or run.error_before_exec for run in runs] == [None] * len(runs)
    claims, board, count, conflict, puzzle, hint, sums, jugs = (
        r.result for r in runs if r.result is not None
    )
    assert "proved : modus tollens refuted : a fallacy" in words(claims)
    assert board._repr_html_().count("background:currentColor") == 6 and count == 4
    assert "falling diagonal 1" in words(conflict)
    assert puzzle.unique and puzzle["cell"][0][0] == 1 and list(sums) == [10] * 4
    assert hint.steps[0].facts[0].text in words(hint)
    assert len(page(jugs).findall(".//tr")) == 1 + 7


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("%%tollens\nvar a: bool\nb", "<cell>:3:1: error: unknown name 'b'"),
        ("%%tollens count --unique\na", "--unique does not go with count"),
        ("%%tollens --with nothing\na", "no variable 'nothing'"),
        ("%%tollens slove\na", "'slove' is not one of"),
        ("%%tollens --why 'a\na", "quotation"),
    ],
)
def test_an_error_stops_the_notebook_without_a_traceback(shell, capsys, cell, message):
    assert not shell.run_cell(cell).success
    out = capsys.readouterr().out
    assert message in out and "Traceback" not in out


def test_braces_in_the_line_are_json(shell):
    assert shell.run_cell("""%%tollens count -D 'n={"a":3}'\nparam n; var x: 1..n["a"]""").result == 3


def test_a_cell_is_simplified(shell):
    assert shell.run_cell("%%tollens simplify --cnf --given a\na & b | c").result.terms == [["b", "c"]]


def test_text_stays_text():
    text = "<img src=x onerror=f()> & $x$"
    model = tollens.parse(
        f'param s; var x[[s], [s]]: [s, "b"]; "{text}": x[s, s] = s; prove "{text}": false', s=text
    )
    machine = tollens.parse(f'state x[["{text}"]]: ["{text}"]; reach "{text}": true')
    warned = tollens.parse(f'var x: ["a"]; x != "{text}"')
    results = model.solve(), model.prove(), model.explain(why="x[s, s] = s"), model.forced(), machine.verify()
    for result in (
        *results,
        warned.solve(),
        tollens.parse(f'var x: ["{text}", "b"]; "{text}": x != "b"; x = x').hint(),
    ):
        assert page(result).find(".//img") is None and "$x$" not in result._repr_html_()
        assert text in "".join(page(result).itertext())


def test_each_kind_of_result_says_what_it_found():
    assert "optimal: 3" in words(tollens.parse("var x: 1..3; maximize x").solve())
    assert "no solution" in words(tollens.parse("false").solve())
    assert "unknown" in words(tollens.parse("a").solve(timeout=0))
    assert "not unique" in words(tollens.parse("a | b").solve(unique=True))
    assert "1 of 2 values forced a true b ?" in words(tollens.parse("a; a | b").forced())
    assert "drop these constraints" in words(tollens.parse("a; not a").explain(fix=True))
    assert words(tollens.equiv("a", "not not a")) == "equivalent"
    assert "different this satisfies only the second" in words(tollens.equiv("a & b", "a | b"))
    assert "a puzzle with" in words(
        tollens.load(EXAMPLES / "sudoku.tol", box=2, given=[[0] * 4] * 4).generate("given", "cell")
    )


def test_shapes():
    def rows(declaration):
        return len(set(page(tollens.parse(declaration).solve()).findall(".//td//tr")))

    assert rows("var x[1..5]: 1..3") == 1
    assert rows('var x[["a", "b"], ["c", "d", "e"]]: 1..3') == 3
    assert rows("var x[1..2, 1..3, 1..4]: bool") == 2 + 2 * 3
    assert "too many to show" in words(tollens.parse("var x[1..150, 1..150]: bool").solve())
    assert "0x" in words(tollens.parse("let x = 10**5000; show x").solve())


@pytest.mark.parametrize(
    ("value", "seen"),
    [
        (np.arange(4, dtype=np.uint8).reshape(2, 2).T, [[0, 2], [1, 3]]),
        (np.eye(2), [[1, 0], [0, 1]]),
        (np.array([True, False]), [True, False]),
        (np.array(["a", "b"]), ["a", "b"]),
        ({np.str_("k"): [np.int64(2**62), np.bool_(True)]}, {"k": [2**62, True]}),
    ],
)
def test_numpy_parameters(value, seen):
    assert repr(tollens.parse("param p; let q = p; show q", p=value).solve()["q"]) == repr(seen)


@pytest.mark.parametrize(
    "value", [np.array([1, 2.5]), np.array([1, np.nan]), np.ma.array([1, 2], mask=[0, 1])]
)
def test_numpy_values_that_are_no_data(value):
    with pytest.raises(tollens.TollensError, match=r"p\[2\] is"):
        tollens.parse("param p", p=value)
