"""Reads a model that is still being written. A statement that does not parse is blanked out, and the rest is
read again, so every offset stays as it is in the editor."""

import os
import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tollens.base.errors import Source, Span, TollensError
from tollens.base.text import read_text
from tollens.syntax import tree
from tollens.syntax.layout import BEFORE_NAMES, CLOSERS, CONTINUES_AT_END, CONTINUES_AT_START, OPENERS
from tollens.syntax.parser import parse
from tollens.syntax.scanner import Token, scan

MOST_ERRORS = 20
LINE_ENDS = str.maketrans(dict.fromkeys("\x85\u2028\u2029", "\n"))  # to the language, but not to an editor


class Place(NamedTuple):
    """A span that can go to another process."""

    file: str
    start: int
    end: int

    @staticmethod
    def of(span: Span) -> "Place":
        return Place(span.source.name, span.start, span.end)


class Draft:
    """Files go by their real paths. `buffers` has the texts of those that are open, with `\\n` line ends."""

    def __init__(self, file: str, buffers: Mapping[str, str]) -> None:
        self.file = file
        self.program = tree.Program(())
        self.errors: list[TollensError] = []
        self.broken: list[Span] = []  # the statements that were left out
        self.sources: dict[str, Source] = {}  # as they are written
        self.included_at: dict[str, Span] = {}
        self._buffers = buffers
        self._mended: dict[str, Source] = {}
        while len(self.errors) < MOST_ERRORS:
            try:
                self.program = parse(self._read(file), read_included=self._read_included)
                return
            except TollensError as error:
                self.errors.append(error)
                if not (error.span and self._leave_out(error.span)):
                    break
        self.broken.append(Span(self.source, 0, len(self.source.text)))

    @property
    def source(self) -> Source:
        return self.sources[self.file]

    def way_to(self, span: Span) -> Span | None:
        """The span itself or, if it is in another file, the `include` in this one that leads there."""
        while span.source.name != self.file:
            if span.source.name not in self.included_at:
                return None
            span = self.included_at[span.source.name]
        return span

    def _read(self, file: str) -> Source:
        if file not in self.sources:
            text = self._buffers[file].translate(LINE_ENDS) if file in self._buffers else read_text(file).text
            self.sources[file] = Source(file, text)
        return self._mended.get(file, self.sources[file])

    def _read_included(self, file: str, place: Span) -> Source:
        self.included_at.setdefault(file := os.path.realpath(file), place)
        return self._read(file)

    def _leave_out(self, fault: Span) -> bool:
        if (file := fault.source.name) not in self.sources:  # it cannot even be decoded
            return file in self.included_at and self._leave_out(self.included_at[file])
        text = self._read(file).text
        start, end = statement_around(text, fault.start)
        blank = re.sub(r"(?m)^(?![ \t]*#).+", lambda line: " " * len(line[0]), text[start:end])
        self._mended[file] = Source(file, text[:start] + blank + text[end:])
        self.broken.append(Span(self.sources[file], start, end))
        return blank != text[start:end]


def statement_around(text: str, offset: int) -> tuple[int, int]:
    """The extent of a statement of the top level, with its blocks. The text need not parse."""
    starts = list(_statement_starts(scan(text))) or [0]
    at = max(bisect_right(starts, offset) - 1, 0)
    return starts[at], starts[at + 1] if at + 1 < len(starts) else len(text)


def _statement_starts(tokens: list[Token]) -> Iterator[int]:
    closer_of = _closers(tokens)
    inside = 0  # the end of the brackets in hand
    for at, token in enumerate(tokens[1:-1], 1):
        before = tokens[at - 1]
        if before.kind == "NEWLINE" and len(before.text) <= len(tokens[0].text):
            declares = token.text in BEFORE_NAMES and tokens[at + 1].kind == "NAME"
            goes_on = at > 1 and (tokens[at - 2].kind in CONTINUES_AT_END or token.kind in CONTINUES_AT_START)
            if declares or not (goes_on or token.text == "elif" or at <= inside):
                inside = 0
                yield token.start
        inside = max(inside, closer_of.get(at, 0))


def _closers(tokens: list[Token]) -> dict[int, int]:
    """For each bracket that is closed, where."""
    closer_of, unclosed = {}, []
    for at, token in enumerate(tokens):
        if token.kind in OPENERS:
            unclosed.append(at)
        elif token.kind in CLOSERS and unclosed:
            closer_of[unclosed.pop()] = at
    return closer_of


def names_in(span: Span) -> Iterator[Token]:
    """Also those in the braces of a label."""
    return (token for token in scan(span.text.replace('"', " ")) if token.kind == "NAME")
