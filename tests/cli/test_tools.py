"""`fmt`, completion and colour."""

import gzip
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

UNTIDY, TIDY = 'x="é"# ü\n', 'x = "é"  # ü\n'


def test_fmt_goes_through_a_folder_and_past_a_broken_file(tollens):
    Path("models/.hidden").mkdir(parents=True)
    files = {"a.tol": "a &\n", "b.tol": UNTIDY, "c.tol": TIDY, "d.txt": UNTIDY, ".hidden/e.tol": UNTIDY}
    for name, text in files.items():
        Path("models", name).write_text(text, encoding="utf-8")
    assert tollens("fmt", "--check", "models/b.tol", "models/c.tol") == (1, "would format models/b.tol\n", "")
    code, out, err = tollens("fmt", "models")
    assert (code, out) == (2, "formatted models/b.tol\n") and "a.tol:1:" in err
    assert {name: Path("models", name).read_text(encoding="utf-8") for name in files} == files | {
        "b.tol": TIDY
    }
    assert tollens("fmt", "--check", "models/b.tol") == (0, "", "")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_fmt_saves_a_file_as_it_was_saved(tollens, encoding, line_end):
    Path("a.tol").write_text(UNTIDY, encoding=encoding, newline=line_end)
    assert tollens("fmt", "a.tol")[0] == 0
    assert Path("a.tol").read_bytes() == TIDY.replace("\n", line_end).encode(encoding)


def test_fmt_on_a_packed_file_and_on_a_pipe(tollens, monkeypatch):
    Path("a.tol.gz").write_bytes(gzip.compress(UNTIDY.encode()))
    tollens("fmt", "a.tol.gz")
    assert gzip.decompress(Path("a.tol.gz").read_bytes()).decode() == TIDY
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(UNTIDY.encode())))
    assert tollens("fmt", "-") == (0, TIDY, "")


def test_fmt_knows_the_names_that_an_include_declares(tollens):
    Path("rules.tol").write_text("def reach(a,b)=a")
    Path("a.tol").write_text('include "rules.tol"\nreach(p,q)')
    tollens("fmt", "a.tol")
    assert Path("a.tol").read_text() == 'include "rules.tol"\nreach(p, q)\n'
    assert Path("rules.tol").read_text() == "def reach(a,b)=a"


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish"])
def test_each_shell_has_a_script(tollens, shell):
    assert f"_TOLLENS_COMPLETE={shell}_complete" in tollens("completion", shell)[1]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("tollens so", "plain,solve"),
        ("tollens solve --uni", "plain,--unique"),
        ("tollens solve exam", "file,exam"),
        ("tollens solve a.tol --data gi", "file,gi"),
        ("tollens solve --limit rec", "plain,recursion="),
    ],
)
def test_completions(words, expected):
    asked = {"_TOLLENS_COMPLETE": "bash_complete", "COMP_WORDS": words, "COMP_CWORD": str(words.count(" "))}
    done = subprocess.run(
        [sys.executable, "-m", "tollens"], env=os.environ | asked, capture_output=True, text=True
    )
    assert done.stdout.split() == [expected]


@pytest.mark.parametrize(
    "arguments",
    [
        ["prove", "-e", "a"],
        ["table", "-e", "a -> b"],
        ["trace", "-e", "a | b; not a"],
        ["verify", "-e", "state s: bool; init s; step s' != s; invariant s"],
    ],
)
def test_no_color(tollens, monkeypatch, arguments):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("NO_COLOR", "1")
    out = tollens(*arguments)[1]
    assert out and "\x1b" not in out


def test_colour_on_a_terminal(tollens, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert "\x1b[31m" in tollens("prove", "-e", "a")[1]


def test_a_plain_prove_imports_no_tool():
    program = "import sys, tollens.cli; tollens.cli.run(['prove', '-e', 'a | !a']); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    unwanted = {
        "pygments",
        "prompt_toolkit",
        "rich",
        "numpy",
        "html",
        "formatter",
        "size_estimate",
        "completion",
        "simplex",
        "relaxation",
        "highspy",
    }
    assert not unwanted & {part for name in modules for part in name.split(".")}
