"""The TextMate grammar knows the language's words, and colours them where the parser takes them as such."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tollens.base.errors import Source
from tollens.base.limits import Limits
from tollens.syntax.builtins import BUILTINS
from tollens.syntax.layout import SOFT_WORDS, STATEMENT_WORDS
from tollens.syntax.parser import parse_with_tokens
from tollens.syntax.scanner import ANY_CASE, RESERVED, SIGNS

ROOT = Path(__file__).parents[3]
EXTENSION = ROOT / "docs/editors/vscode"
GRAMMAR = EXTENSION / "tollens.tmLanguage.json"
RULES = json.loads(GRAMMAR.read_text(encoding="utf-8"))["repository"]
OWN_NAMES = """
var state, step, next, when, show, fair: bool
state = step; show -> next
step and not when
fair != next
"😀 {state}": ∀ i ∈ 1..2: when ∨ fair   # prove it
"""
OVER_TIME = """
state on[1..2]: bool
fair action flip(i in 1..2)
    when not on[i]: on[i] := true
forall i in 1..2: property "{i}": always (on[i] -> next on[i])
property:
    eventually on[1]

    on[1] until on[2]
let always = 1
"""


def words_in(*rules):
    return {word for rule in rules for word in re.search(r"\(([a-z_|]+)\)", rule["match"])[1].split("|")}


def of_scope(*prefixes):
    rules = RULES["expression"]["patterns"]
    return [rule for rule in rules if rule.get("name", "").startswith(prefixes)]


def test_the_grammar_lists_the_words_of_the_language():
    assert words_in(*of_scope("support.function")) == set(BUILTINS)
    assert words_in(RULES["statement"]) == STATEMENT_WORDS
    keywords = of_scope("keyword.control", "keyword.operator.word", "constant.language")
    assert words_in(RULES["statement"], RULES["tense"], RULES["guard"], *keywords) == {
        *SOFT_WORDS,
        *RESERVED,
        *ANY_CASE,
    }


def test_the_extension_names_files_that_are_there():
    manifest = json.loads((EXTENSION / "package.json").read_text())
    [language], [grammar] = manifest["contributes"]["languages"], manifest["contributes"]["grammars"]
    assert all(
        (EXTENSION / name).is_file()
        for name in (manifest["main"], language["configuration"], grammar["path"])
    )


@pytest.fixture(scope="module")
def tokenize():
    folders = [str(EXTENSION / "node_modules"), os.environ.get("NODE_PATH", "")]
    options = {
        "env": os.environ | {"NODE_PATH": os.pathsep.join(folders)},
        "capture_output": True,
        "encoding": "utf-8",
    }
    needs = "require('vscode-textmate'); require('vscode-oniguruma')"
    if not shutil.which("node") or subprocess.run(["node", "-e", needs], **options).returncode:
        pytest.skip("needs 'npm install' in docs/editors/vscode")
    command = ["node", Path(__file__).with_name("tokenize.js"), GRAMMAR]
    return lambda texts: json.loads(
        subprocess.run(command, input=json.dumps(texts), check=True, **options).stdout
    )


def test_each_token_is_coloured_as_the_parser_reads_it(tokenize):
    texts = [
        OWN_NAMES,
        OVER_TIME,
        *(path.read_text(encoding="utf-8") for path in ROOT.glob("examples/*.tol")),
    ]
    expected = {"NAME": ("variable", "entity", "support", "storage"), "NUMBER": "constant.numeric"}
    expected |= {"STRING": "string", "MAP": "string", "TRUTH": "constant.language"}
    wrong = []
    for text, pieces in zip(texts, tokenize(texts), strict=True):
        scopes = {start + at: scope for start, piece, scope in pieces for at in range(len(piece))}
        for token in parse_with_tokens(Source(str(ROOT / "examples/any.tol"), text), Limits())[1]:
            is_plain = token.kind in "()[]{},:" or token.start == token.end
            if not is_plain and not scopes[token.start].startswith(expected.get(token.kind, "keyword")):
                wrong.append((text[token.start : token.end + 20], scopes[token.start]))
    assert wrong == []


def test_every_sign_is_coloured(tokenize):
    signs = [sign for sign in SIGNS if sign not in "()[]{},:;"]
    for sign, pieces in zip(signs, tokenize([f"a {sign} b # c" for sign in signs]), strict=True):
        assert [piece for _, piece, scope in pieces if scope.startswith(("keyword", "constant"))] == [sign]
        assert pieces[-1][1:] == ["# c", "comment.line.number-sign.tollens"]
