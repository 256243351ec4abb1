"""The Pygments lexer. It runs the language's own scanner, so the two cannot drift apart."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from pygments import token as kinds
from pygments.lexer import Lexer

from tollens.syntax import layout
from tollens.syntax.layout import BEFORE_EXPRESSIONS, OPERAND_STARTS, STATEMENT_WORDS
from tollens.syntax.scanner import RESERVED, Token, scan

BY_KIND = {
    "NUMBER": kinds.Number,
    "STRING": kinds.String,
    "MAP": kinds.String,
    "TRUTH": kinds.Keyword.Constant,
    "STRAY": kinds.Error,
    **dict.fromkeys(RESERVED, kinds.Keyword),
    **dict.fromkeys("()[]{},:;", kinds.Punctuation),
}


class TollensLexer(Lexer):
    name = "Tollens"
    aliases = ["tollens", "tol"]  # noqa: RUF012 (as Pygments declares them)
    filenames = ["*.tol"]  # noqa: RUF012
    mimetypes = ["text/x-tollens"]  # noqa: RUF012

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, Any, str]]:
        tokens, done = scan(text), 0
        for (previous, token), following in zip(pairwise(tokens), tokens[2:], strict=False):
            if token.kind != "NEWLINE":
                yield from _between(text, done, token.start)
                yield token.start, _kind(previous, token, following), text[token.start : token.end]
                done = token.end
        yield from _between(text, done, len(text))


def _between(text: str, start: int, end: int) -> Iterator[tuple[int, Any, str]]:
    for piece in re.finditer(r"(#[^\n\r\x85\u2028\u2029]*)|[^#]+", text[start:end]):
        yield start + piece.start(), kinds.Comment.Single if piece[1] else kinds.Whitespace, piece[0]


def _kind(previous: Token, token: Token, following: Token) -> Any:
    if token.kind != "NAME":
        return BY_KIND.get(token.kind, kinds.Operator.Word if token.text[:1].isalpha() else kinds.Operator)
    starts = previous.kind in ("NEWLINE", ";") or previous.text == "fair"
    starts |= token.text in layout.IN_LOOPS and previous.kind == ":"
    is_operator = token.text in layout.TENSES or token.text in layout.INFIX_WORDS
    if is_operator or (token.text in STATEMENT_WORDS and starts):
        takes_operand = is_operator or token.text in {*BEFORE_EXPRESSIONS, "let"}
        takes_operand &= following.start > token.end
        if following.kind in {*OPERAND_STARTS, ":"} or (takes_operand and following.kind in ("(", "[", "-")):
            return kinds.Keyword
    if token.text in ("bool", "bits") and previous.kind == ":":
        return kinds.Keyword.Type
    return kinds.Name.Function if following.kind == "(" else kinds.Name
