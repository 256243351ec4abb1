import io
import os
import re
import sys
from pathlib import Path

import pexpect
import pytest

from tollens.base.errors import TollensError
from tollens.base.limits import Limits
from tollens.cli.prompt.draft import Draft


@pytest.fixture
def script(tollens, monkeypatch):
    def run(text, *arguments):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        return tollens("repl", *arguments)

    return run


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("var x: 1..5\ncount\nx > 3\n:count\nundo\n:count", "5\n2\ntook back: x > 3\n5\n"),
        ("var x[1..2]: 1..2\nforall i in 1..2:\n  x[i] = i\n\n  x[i] > 0\n:solve", "x = [1, 2]\n"),
        ("a or\nb\nor (c and\nd)\n:count\n:undo", "13\ntook back: a or …\n"),
        ("p -> q\np\n:prove q\n:list", "proved: q\n    1 | p -> q\n    2 | p\n"),
        ('let m = """\n:#\ncount\n"""\nvar k: 1..len(m[2])\n:count', "5\n"),
        ("var k: 1..9\nif k > 2:\n  k = 9\nelse:\n  k = 1\nk in {1,\n9}\n:count", "2\n"),
        ("use grid\nvar g[1..2, 1..2]: bool\ncount(g) = len(beside(g, 1, 1))\n:count", "6\n"),
        ("p\nprove p", "proved: p\n"),
        (
            "state n: 0..1\naction flip\n  when true:\n  n := 1 - n\nproperty eventually n = 1\n:verify",
            "proved: eventually n = 1\n",
        ),
        ("var count: bool\ncount\n:count", "1\n"),
        ("a\n:reset\nnot a\n:count\n:quit\n:count", "1\n"),
        ("a\n:solve --json", '{"status": "sat", "solutions": [{"a": true}]}\n'),
    ],
)
def test_scripts(script, text, expected):
    assert script(text) == (0, expected, "")


def test_explanations_use_the_numbers_of_the_list(script):
    assert re.findall(r"line \d", script("a\nb\na -> c\n:explain c")[1]) == ["line 1", "line 3"]
    assert re.findall(r"line \d", script("a\nb\nnot b\n:explain")[1]) == ["line 2", "line 3"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("var x: 1..3\ny > 1\n:count", "<text>:2:1: error: unknown name 'y'"),
        (":slove", "did you mean ':solve'?"),
        (":undo", "nothing to undo"),
        (":solve --nope\n:count", "no such option"),
        (":solve '", "no closing quotation"),
    ],
)
def test_a_script_stops_at_an_error(script, text, message):
    code, out, err = script(text)
    assert (code, out) == (2, "") and message in err


def test_a_saved_model_still_finds_its_file_and_overwrites_no_other(script, tollens):
    Path("base.tol").write_text("param n = 3\nvar x: 1..n")
    Path("sub").mkdir()
    assert script("x > 1\n:count\n:save sub/a.tol\n:save sub/a.tol", "base.tol", "-D", "n=9")[:2] == (
        0,
        "8\n",
    )
    assert tollens("count", "sub/a.tol")[1] == "2\n"
    assert "exists already" in script(":save base.tol", "base.tol")[2]
    assert "no parameter 'm'" in script("", "base.tol", "-D", "m=9")[2]


@pytest.mark.parametrize("entry", ["or b", "b and", "1 + [1]", "let a = 1"])
def test_a_refused_entry_leaves_no_trace(entry):
    draft = Draft(None, (), (), Limits())
    draft.add("a")
    with pytest.raises(TollensError):
        draft.add(entry)
    assert draft.text == "a\n"


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_at_a_terminal(tmp_path):
    history = tmp_path / "new" / "history"
    settings = {
        "TOLLENS_HISTORY": str(history),
        "TERM": "xterm",
        "PROMPT_TOOLKIT_NO_CPR": "1",
        "NO_COLOR": "",
    }
    child = pexpect.spawn(
        sys.executable, ["-m", "tollens", "repl"], env=os.environ | settings, encoding="utf-8", timeout=15
    )

    def press(keys, answer):
        child.send(keys)
        child.expect(answer)

    ready = r"(?s).*\x1b\[\?2004h"  # a new prompt turns bracketed paste on
    child.expect(ready)
    press("var height[1..2]: 1..7", r"35mvar")
    press("\r", ready)
    press("forall i in 1..2:\rhei\t", "ght")
    press("[i] > 2\r\r", ready)
    press(":count\r", r"25\r\n")
    child.expect(ready)
    press("nonsense\r", "unknown name")
    child.expect(ready)
    press("half a line\x03", ready)
    press("undo\r", "took back: forall")
    child.expect(ready)
    press("\x12cou", ":count|nt")  # Ctrl-R searches the history
    press("\r\r", r"49\r\n")
    child.expect(ready)
    press("\x04", pexpect.EOF)
    assert child.wait() == 0
    assert "+    height[i] > 2" in history.read_text()


def test_a_warning_about_the_data_goes_with_the_first_error_only(tmp_path):
    (tmp_path / "data.json").write_text('{"size": 3}')
    draft = Draft(None, [str(tmp_path / "data.json")], (), Limits())
    for expected in ["the model has no parameter 'size'"], []:
        with pytest.raises(TollensError, match="unknown name") as caught:
            draft.add("var x: 1..n")
        assert [notice.message for notice in caught.value.warnings] == expected
