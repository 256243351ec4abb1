"""The place of a syntax error: the token that was refused, and what stands around it."""

from bisect import bisect_left

from tollens.base.errors import Source, Span, TollensError
from tollens.syntax.driver import Stuck
from tollens.syntax.layout import CLOSERS, OPENERS
from tollens.syntax.layout import CONTINUES_AT_END as AT_END
from tollens.syntax.layout import CONTINUES_AT_START as AT_START
from tollens.syntax.scanner import Token

ENDS = ("_END", "_DEDENT", "$END")


class ErrorContext:
    """The checks in `diagnosis.py` take one of these as `at`: where the parser is stuck."""

    def __init__(self, source: Source, tokens: list[Token], stuck: Stuck) -> None:
        self.source = source
        self.token = stuck.token
        self.kind = stuck.token.kind
        self.allows = stuck.allows
        index = bisect_left(tokens, self.token.start, lo=1, key=lambda token: token.start)
        self._behind = tokens[:index]
        self.ahead = tokens[index:]  # from the refused token on
        if self.kind == "_INDENT":
            index -= 1  # back on the line that ends in the colon
        self.open: list[Token] = []  # the brackets around it
        self.statement: list[Token] = []  # up to it, as is the line
        self.line: list[Token] = []
        for position in range(1, index):
            self._pass(tokens[position], tokens[position + 1])
        self.previous = self.statement[-1] if self.statement else tokens[0]
        self.first = self.statement[0] if self.statement else self.token
        self.above = tokens[max(index - 2, 0)]  # the last token of the line above, if this one starts a line

    def _pass(self, token: Token, following: Token) -> None:
        if token.kind == "NEWLINE":
            self.line = []
            goes_on = self.statement and (self.statement[-1].kind in AT_END or following.kind in AT_START)
            if not self.open and not goes_on:
                self.statement = []
        elif token.kind == ";":
            self.statement = []
        else:
            self.statement.append(token)
            self.line.append(token)
            if token.kind in OPENERS:
                self.open.append(token)
            elif token.kind in CLOSERS:
                self.open.pop()

    def is_known(self, word: Token) -> bool:
        """Whether the parser has already taken this word for a name, further up."""
        return any(
            token.kind == "NAME" and token.text == word.text and token.start < word.start
            for token in self._behind
        )

    def starts_statement(self, word: Token) -> bool:
        before = [token for token in self._behind if token.start < word.start]
        return not before or before[-1].kind in ("NEWLINE", ";")

    def has(self, *kinds: str) -> bool:
        return any(token.kind in kinds for token in self.statement)

    def written(self, token: Token) -> str:
        text = self.source.text[token.start : token.end]
        quote = '"' if text == "'" else "'"
        return quote + (text if len(text) <= 40 else text[:40] + "…") + quote

    def error(self, message: str, hint: str | None = None, at: Token | None = None) -> TollensError:
        token = at or self.token
        return TollensError(message, Span(self.source, token.start, token.end), hint)

    def expected(self, what: str, hint: str | None = None) -> TollensError:
        if self.kind in ENDS:
            return self.error(f"expected {what} after {self.written(self.previous)}", hint)
        if self.kind == "_INDENT":
            return self.error(f"expected {what} on this line, not a block below it", hint, self.previous)
        return self.error(f"expected {what}, but found {self.written(self.token)}", hint)
