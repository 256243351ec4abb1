"""The examples in the README and the docs, run in order in a scratch folder that has `examples/`.

A `console` block holds `$ command` lines, each followed by its output: standard output, then standard
error, with `...` for anything. A block with a title is saved under that name, a `tol` block without one must
compile, and `pycon` blocks are doctests.
"""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tollens import parse
from tollens.cli import run

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


def output_of(command, capsys):
    words = shlex.shlex(command, posix=False, punctuation_chars=True)
    if command.startswith("tollens ") and not any(word[0] in "|&;<>" for word in words):
        run(shlex.split(command, comments=True)[1:])  # far quicker than a new process
        return "".join(capsys.readouterr())
    define = f'tollens() {{ {shlex.quote(sys.executable)} -m tollens "$@"; }}\n'
    done = subprocess.run(
        ["sh", "-c", define + command],
        capture_output=True,
        encoding="utf-8",
        env=os.environ | {"PYTHONUTF8": "1"},
    )
    return done.stdout + done.stderr


def lines_of(text):
    return "".join(f"{line.rstrip()}\n" for line in text.strip("\n").splitlines())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_give_the_output_shown(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names, faults = {}, []
    for language, title, body in BLOCK.findall(page.read_text(encoding="utf-8")):
        if title:
            Path(title).write_text(body, encoding="utf-8")
        elif language == "tol":
            parse(body)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(body, names, page.name, None, 0)
            doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(
                test, out=faults.append, clear_globs=False
            )
            names = test.globs
        elif language == "console":
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", body, re.MULTILINE):
                actual = lines_of(output_of(command, capsys))
                if not doctest.OutputChecker().check_output(lines_of(shown), actual, doctest.ELLIPSIS):
                    faults.append(f"$ {command}\n{actual}")
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+)[^)]*\)", BLOCK.sub("", page.read_text(encoding="utf-8")))
    assert [target for target in targets if not (page.parent / target).exists()] == []
