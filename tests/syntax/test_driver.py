"""Our LALR loop and the tables that we read out of Lark, against Lark's own parser on the same tokens."""

import tomllib
from importlib.metadata import version
from pathlib import Path

import lark
import pytest
from hypothesis import given
from hypothesis import strategies as st
from syntax.test_diagnosis import PIECES
from syntax.test_printer import EXPRESSIONS

from tollens.base.errors import Source, TollensError
from tollens.base.limits import Limits
from tollens.syntax import tables
from tollens.syntax.driver import FALLBACKS, Stuck, drive
from tollens.syntax.layout import Layout, Taken
from tollens.syntax.scanner import scan

ROOT = Path(__file__).parents[2]
EXAMPLES = {path.name: path.read_text(encoding="utf-8") for path in sorted(ROOT.glob("examples/*.tol"))}
GRAMMAR = Path(tables.GRAMMAR).read_text(encoding="utf-8")
LARK = lark.Lark(GRAMMAR, parser="lalr", lexer="basic", start=tables.START, maybe_placeholders=False)
TERMINALS = {terminal.pattern.value: terminal.name for terminal in LARK.terminals}


class TreeBuilder:
    def __getattr__(self, rule):
        return lambda span, *children: lark.Tree(rule, list(children))


def by_us(source, tokens):
    """The tree, or the token that is refused."""
    try:
        return drive(source, tokens, TreeBuilder(), Limits())
    except Stuck as stuck:
        return stuck.token


def by_lark(tokens):
    parser = LARK.parse_interactive("")
    for token in tokens:
        # With no action on the token, the parser has not moved, and the other reading may be tried.
        for kind in filter(None, [token.kind, FALLBACKS.get(token.kind)]):
            try:
                tree = parser.feed_token(lark.Token(TERMINALS.get(kind, kind), token))
                break
            except lark.UnexpectedToken:
                pass
        else:
            return token
    for node in tree.iter_subtrees():
        node.children = [child.value if isinstance(child, lark.Token) else child for child in node.children]
    return tree


def compare(text):
    """Tells whether the text was accepted."""
    source, tokens = Source("model.tol", text), []
    try:
        for token in Layout(source, scan(text), Taken()):
            tokens.append(token)
    except TollensError:
        return False  # refused for its indentation, before either parser could finish
    ours = by_us(source, tokens)
    assert ours == by_lark(tokens)
    return isinstance(ours, lark.Tree)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples(name):
    assert compare(EXAMPLES[name])


@pytest.mark.parametrize("text", ["a and", "a b", "(a", "var x", "if a then b", "a = not"])
def test_mistakes(text):
    assert not compare(text)


@given(EXPRESSIONS)
def test_random_expressions(text):
    assert compare(f"({text})")


@given(st.lists(st.sampled_from(PIECES), max_size=12).map(" ".join))
def test_random_words(text):
    compare(text)


@given(st.sampled_from(list(EXAMPLES)), st.data())
def test_examples_with_a_token_replaced(name, data):
    text = EXAMPLES[name]
    token = data.draw(st.sampled_from(scan(text)))
    compare(f"{text[: token.start]} {data.draw(st.sampled_from(['', *PIECES]))} {text[token.end :]}")


def test_the_lark_under_test_is_the_one_that_builds_and_runs():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    pin = f"lark~={version('lark').rpartition('.')[0]}."
    for requirements in settings["build-system"]["requires"], settings["project"]["dependencies"]:
        assert any(requirement.startswith(pin) for requirement in requirements)
