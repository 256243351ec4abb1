"""Everything that knows the built-in functions knows the same ones."""

import re
from pathlib import Path

import pytest
from pygments.token import Name

from tollens.check.meaning.functions import AGGREGATES, FUNCTIONS
from tollens.cli.prompt.terminal import WORDS
from tollens.compile.operations.functions import OPERATIONS, OTHER_SPELLINGS
from tollens.syntax.builtins import BUILTINS
from tollens.syntax.highlighting import TollensLexer


def test_the_compiler_has_each_and_no_other():
    assert OPERATIONS.keys() == BUILTINS.keys()
    assert not OTHER_SPELLINGS.keys() & BUILTINS.keys()


def test_the_evaluator_has_each_and_no_other():
    assert sorted([*AGGREGATES, *FUNCTIONS]) == sorted(BUILTINS)


def test_the_manual_has_each_and_no_other():
    page = (Path(__file__).parents[2] / "docs/language.md").read_text(encoding="utf-8")
    section = page.split("\n## Functions\n")[1].split("\n## ")[0]
    first_column = " ".join(re.findall(r"^\| ([^|]+)\|", section, re.MULTILINE))
    assert set(re.findall(r"`(\w+)[^`]*`", first_column)) == BUILTINS.keys()


@pytest.mark.parametrize("name", BUILTINS)
def test_each_is_highlighted_and_completed(name):
    assert (Name.Function, name) in TollensLexer().get_tokens(BUILTINS[name].signature)
    assert name in WORDS


@pytest.mark.parametrize("builtin", BUILTINS.values(), ids=BUILTINS)
def test_each_signature_shows_a_number_of_arguments_that_is_allowed(builtin):
    for form in builtin.signature.split(" or "):
        shown = form.count(",") + 1
        assert builtin.least <= shown <= (builtin.most or shown)
