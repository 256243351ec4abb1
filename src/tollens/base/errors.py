"""Positions in a user's text, and the errors and warnings that point at them."""

import unicodedata
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

EXCERPT_WIDTH = 100


class Source:
    """A text with `\\n` line ends. It may be an excerpt of a large file that starts at `first_line`."""

    def __init__(self, name: str, text: str, first_line: int = 1) -> None:
        self.name = name
        self.text = text
        self.first_line = first_line

    @cached_property
    def _line_starts(self) -> list[int]:
        return list(accumulate((len(line) + 1 for line in self.text.split("\n")), initial=0))

    def locate(self, offset: int) -> tuple[int, int]:
        """The line and the column of an offset, both counted from 1."""
        row = bisect_right(self._line_starts, min(offset, len(self.text))) - 1
        return row + self.first_line, offset - self._line_starts[row] + 1

    def line(self, number: int) -> str:
        row = number - self.first_line
        return self.text[self._line_starts[row] : self._line_starts[row + 1] - 1]


class Span(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        return self.source.locate(self.start)[0]

    @property
    def column(self) -> int:
        return self.source.locate(self.start)[1]


class TollensError(Exception):
    """Bad input. `str()` gives the position, the cause, the source line, a caret and a hint."""

    def __init__(self, message: str, span: Span | None = None, hint: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.span = span
        self.hint = hint
        self.bindings: dict[str, str] = {}  # of the loops that were running
        self.warnings: list[Notice] = []  # about the input so far: one of them may be the cause

    @property
    def file(self) -> str | None:
        return self.span.source.name if self.span else None

    @property
    def line(self) -> int | None:
        return self.span.line if self.span else None

    @property
    def column(self) -> int | None:
        return self.span.column if self.span else None

    def __str__(self) -> str:
        return _report("error", self.message, self.span, self.hint)


class Notice(NamedTuple):
    """A warning: the input was read, but may not say what its author meant."""

    message: str
    span: Span | None = None
    hint: str | None = None
    severity: str = "warning"

    def __str__(self) -> str:
        return _report(self.severity, self.message, self.span, self.hint)


@contextmanager
def warning_of(notices: Iterable[Notice]) -> Iterator[None]:
    """An error raised within takes the notices along, as its `warnings` and as notes for a traceback."""
    try:
        yield
    except TollensError as error:
        for notice in notices:
            if notice not in error.warnings:
                error.warnings.append(notice)
                error.add_note(str(notice))
        raise


class InternalError(Exception):
    """A fault of Tollens itself, such as an answer that failed its check."""


def printable(text: str) -> str:
    """The text with control characters spelled out, so that it cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or unicodedata.category(c) == "Zs" else ascii(c)[1:-1] for c in text)


def _report(severity: str, message: str, span: Span | None, hint: str | None) -> str:
    headline = f"{severity}: {printable(message)}"
    advice = printable(hint or "")
    if span is None:
        return f"{headline}\n  {advice}" if advice else headline
    line, column = span.source.locate(span.start)
    before, marked, after = _excerpt(span.source.line(line), column - 1, span.end - span.start)
    carets = " " * display_width(before) + "^" * max(1, display_width(marked))
    number = f"{line:5}"
    return (
        f"{printable(span.source.name)}:{line}:{column}: {headline}\n"
        f"{number} | {before}{marked}{after}\n"
        f"{' ' * len(number)} | {carets} {advice}".rstrip()
    )


def _excerpt(line: str, start: int, length: int) -> list[str]:
    """The parts of a line before, in and after a span, cut down to fit a terminal."""
    before, marked, after = line[:start], line[start : start + length], line[start + length :]
    if len(line) > EXCERPT_WIDTH:
        part = EXCERPT_WIDTH // 3
        if len(before) > part:
            before = "…" + before[-part:]
        if len(marked) > part:
            marked, after = marked[:part], "…"
        if len(after) > part:
            after = after[:part] + "…"
    return [printable(piece.replace("\t", "    ")) for piece in (before, marked, after)]


def display_width(text: str) -> int:
    """How many columns of a terminal the text takes."""
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)
