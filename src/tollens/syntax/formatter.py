"""One layout for a model's text. Spaces and indentation change; spellings, line breaks and comments stay."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise, zip_longest
from typing import Any, NamedTuple

from tollens.base.errors import InternalError, Source, Span, TollensError, display_width
from tollens.base.limits import Limits
from tollens.syntax import tree
from tollens.syntax.layout import CLOSERS, OPENERS, OPERAND_ENDS
from tollens.syntax.parser import parse_with_tokens
from tollens.syntax.scanner import Token

INDENT = 4
COMMENT_GAP = 2
TIGHT_BEFORE = frozenset({",", ":", ")", "]", "}", "'", "..", "**"})
TIGHT_AFTER = frozenset({"(", "[", "{", "!", "..", "**"})


def formatted(source: Source, limits: Limits = Limits()) -> str:
    """The text laid out afresh. It is given only if it parses to the same tree, with the same comments."""
    statements, tokens = parse_with_tokens(source, limits)
    text = _Writer(source.text, _tight_signs(statements, source)).write(tokens)
    if text == source.text:
        return text
    with suppress(TollensError):
        new_statements, new_tokens = parse_with_tokens(Source(source.name, text), limits)
        if _comments(text, new_tokens) == _comments(source.text, tokens) and _same_tree(
            statements, new_statements
        ):
            return text
    raise InternalError(f"formatting would change what {source.name} says")


class _Word(NamedTuple):
    """A token that the user wrote, and its place in the layout."""

    token: Token
    gap: str  # what was written between the token before and this one
    depth: int  # of blocks
    starts_statement: bool
    in_head: bool = False  # whether its statement goes on to open a block


def _words(text: str, tokens: list[Token]) -> list[_Word]:
    words: list[_Word] = []
    depth = end = statement = 0
    for token in tokens:
        if token.end > token.start:
            words.append(_Word(token, text[end : token.start], depth, statement == len(words)))
            end = token.end
            continue
        if token.kind == "_INDENT":
            words[statement:] = [word._replace(in_head=True) for word in words[statement:]]
        depth += (token.kind == "_INDENT") - (token.kind == "_DEDENT")
        statement = len(words)
    return [*words, _Word(Token("$END", "", len(text), len(text)), text[end:] + "\n", 0, True)]


class _Writer:
    def __init__(self, text: str, tight: set[int]) -> None:
        self.text = text
        self.tight = tight
        self.lines: list[str] = []
        self.line: list[str] = []
        self.margin = 0  # of the line in hand
        self.in_table = False  # whether that line starts inside a list
        self.open: list[tuple[str, int]] = []  # each bracket, and the margin of its line

    def write(self, tokens: list[Token]) -> str:
        previous: Token | None = None
        clings = False  # whether `previous` takes no space after it
        for word in _words(self.text, tokens):
            token = word.token
            follows_operand = bool(previous and previous.kind in OPERAND_ENDS and not word.starts_statement)
            if previous is None or "\n" in word.gap:
                self._break_line(word, previous)
            elif word.starts_statement:
                self.line.append("; ")
            elif (
                self.in_table
                and previous.kind in (",", "[")
                and token.kind in ("NUMBER", "STRING", "NAME", "-")
            ):
                self.line.append(" " * max(len(word.gap), previous.kind == ","))  # columns stay lined up
            elif not (clings or self._leans_left(token, follows_operand)):
                self.line.append(" ")
            self.line.append(token.text)
            if token.kind in OPENERS:
                self.open.append((token.kind, self.margin))
            elif token.kind in CLOSERS:
                self.open.pop()
            is_sign = token.text == "¬" or (token.kind == "-" and not follows_operand)
            previous, clings = token, is_sign or token.kind in TIGHT_AFTER or token.start in self.tight
        return "".join([line + "\n" for line in self.lines]).rstrip("\n") + "\n" * bool(self.lines)

    def _leans_left(self, token: Token, follows_operand: bool) -> bool:
        is_postfix = token.kind in ("(", "[") and follows_operand
        return is_postfix or token.kind in TIGHT_BEFORE or token.start in self.tight

    def _break_line(self, word: _Word, previous: Token | None) -> None:
        *between, written_margin = word.gap.split("\n")
        if previous:
            self._end_line(previous, between.pop(0))
        margin = self._margin_of(word)
        for piece in between:
            before, sign, comment = piece.partition("#")
            if sign:
                closes_block = len(before) > len(written_margin) and self.margin > margin
                self.margin = self.margin if closes_block else margin
                self.lines.append(" " * self.margin + (sign + comment).rstrip())
            elif self.lines and self.lines[-1]:
                self.lines.append("")
        self.margin, self.line = margin, [" " * margin]
        self.in_table = bool(self.open) and self.open[-1][0] == "["

    def _end_line(self, last: Token, rest: str) -> None:
        """A comment keeps its column if there is room."""
        code = "".join(self.line)
        last_line = code.rpartition("\n")[2]  # of a map
        before, sign, comment = rest.partition("#")
        if sign:
            written = self.text[self.text.rfind("\n", 0, last.end) + 1 : last.end] + before
            room = display_width(written.expandtabs(INDENT)) - display_width(last_line.expandtabs(INDENT))
            code += " " * max(COMMENT_GAP, room) + (sign + comment).rstrip()
        self.lines.append(code)

    def _margin_of(self, word: _Word) -> int:
        if self.open:
            return self.open[-1][1] + INDENT * (word.token.kind not in CLOSERS)
        return INDENT * (word.depth + (0 if word.starts_statement else 1 + word.in_head))


def _tight_signs(statements: list[tree.Statement], source: Source) -> set[int]:
    """Where the ends of a range have an operator with no spaces, as in `i+1..n`. That stays as it is."""
    offsets: set[int] = set()
    ranges = [node for node in _nodes(statements) if isinstance(node, tree.Range)]
    pending: list[Any] = [end for span, *ends in ranges if span.source is source for end in ends]
    while pending:
        if isinstance(node := pending.pop(), tree.Arithmetic):
            pending += node.operands
            for sign, (left, right) in zip(node.operators, pairwise(node.operands), strict=True):
                if right.span.start - left.span.end == len(sign):
                    offsets.add(left.span.end)
    return offsets


def _nodes(statements: list[tree.Statement]) -> Iterator[Any]:
    """Every part of a tree but the spans, without recursion."""
    pending: list[Any] = [tuple(statements)]
    while pending:
        yield (node := pending.pop())
        if isinstance(node, tuple):
            pending += [part for part in node if not isinstance(part, Span)]


def _same_tree(first: list[tree.Statement], second: list[tree.Statement]) -> bool:
    return all(
        type(ours) is type(theirs)
        and (len(ours) == len(theirs) if isinstance(ours, tuple) else ours == theirs)
        for ours, theirs in zip_longest(_nodes(first), _nodes(second))
    )


def _comments(text: str, tokens: list[Token]) -> list[str]:
    pieces = [piece for word in _words(text, tokens) for piece in word.gap.split("\n")]
    return [piece.partition("#")[2].rstrip() for piece in pieces if "#" in piece]
