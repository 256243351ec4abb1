"""The hints that say exactly what to write, as edits. Each rule is a pattern over "message | hint"."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from tollens.base.errors import Notice, Span
from tollens.syntax.scanner import scan
from tollens.tasks.editing.recovery import statement_around


class Fix(NamedTuple):
    title: str
    start: int
    end: int
    text: str


def _replace(span: Span, *texts: str) -> Iterator[Fix]:
    for new in texts:
        before, after = span.source.text[: span.start][-1:], span.source.text[span.end :][:1]
        gaps = [" " * (a.isalnum() and b.isalnum()) for a, b in ((before, new[0]), (new[-1], after))]
        yield Fix(f"Write '{new}'", span.start, span.end, new.join(gaps))


def _remove(span: Span) -> Iterator[Fix]:
    rest = span.source.text[span.end :]
    yield Fix(f"Remove '{span.text}'", span.start, span.end + len(rest) - len(rest.lstrip(" \t")), "")


def _remove_line(span: Span) -> Iterator[Fix]:
    start = span.start - span.column + 1
    end = min(start + len(span.source.line(span.line)) + 1, len(span.source.text))
    yield Fix("Remove this line", start, end, "")


def _comment(span: Span, sign: str) -> Iterator[Fix]:
    yield Fix("Start the comment with '#'", span.start, span.start + len(sign), "#")


def _insert(span: Span, text: str) -> Iterator[Fix]:
    yield Fix(f"Insert '{text}'", span.start, span.start, f"{text} ")


def _append(span: Span, sign: str) -> Iterator[Fix]:
    """Straight after the last thing that was read."""
    end = len(span.source.text[: span.start].rstrip())
    yield Fix(f"Add the '{sign}'", end, end, sign)


def _follow(span: Span, sign: str) -> Iterator[Fix]:
    yield Fix(f"Add the '{sign}'", span.end, span.end, sign)


def _close(span: Span, sign: str) -> Iterator[Fix]:
    """At the end of the statement, or before the colon that opens its block."""
    end = statement_around(span.source.text, span.start)[1]
    tokens = scan(span.source.text[span.start : end])
    stops = [
        at for at, token in enumerate(tokens[:-1]) if token.kind == ":" and tokens[at + 1].kind == "NEWLINE"
    ]
    at = span.start + tokens[stops[0] - 1 if stops else -2].end
    yield Fix(f"Add the '{sign}'", at, at, sign)


def _above(span: Span, *lines: str) -> Iterator[Fix]:
    start = statement_around(span.source.text, span.start)[0]
    margin = " " * (span._replace(start=start).column - 1)
    yield from (Fix(f"Add '{line}'", start, start, f"{line}\n{margin}") for line in lines)


def _requote(span: Span) -> Iterator[Fix]:
    if quoted := re.match(r"['‘]([^'’\"\\\n]*)['’]", span.source.text[span.start :]):
        yield from _replace(span._replace(end=span.start + quoted.end()), f'"{quoted[1]}"')


RULES: list[tuple[str, Callable[..., Iterator[Fix]]]] = [
    (r"^(?:unknown \w+|there is no layer) .*\| did you mean '(.+)'\?$", _replace),
    (r"^(?!expected|'\[\]').*\| write '(\S+|else if|not in)'(?:$| for division)", _replace),
    (r"\| write '(\*)' to multiply, or '(and)'", _replace),
    (r"^'\^' means .* written '(and)'.* write '(xor)'", _replace),
    (r"^unknown function .*\| write (\w+)(?:\(…\)|\(values\))?$", _replace),
    (r"\| to multiply, write (\w+ \* \w+);", _replace),
    (r"\| write ((?:\w+ \* )?10\*\*\w+)$", _replace),
    (r"^a domain is .*\| for a range write (1\.\.\d+)$", _replace),
    (r"\| to multiply, write '(\*)'$", _insert),
    (r"\| to name a value, write '(let) ", _insert),
    (r"^'(//|%|--)' does not start a comment", _comment),
    (r"^no statement starts .*\| (?:.*with no word before it|leave the word out)", _remove),
    (r"closes nothing \||\| a statement needs no full stop|dollar signs|needs no closing word", _remove),
    (r"\| leave this out", _remove_line),
    (
        r"^expected '(:)' after '(?:init|step|prove|invariant|reach|property|else)' \| (?:a|its) block",
        _follow,
    ),
    (r"^expected (?:'then' or )?'([:)\]}])'(?:, but| after)", _append),
    (r"is never closed \| add the '(.)'", _close),
    (r"\| it is in a library: write '(use \w+)' first", _above),
    (r"\| declare it first, as in '(.+)' or '(.+)'", _above),
    (r"^single quotes do not make a symbol", _requote),
]


def fixes_for(notice: Notice) -> list[Fix]:
    for pattern, edits in RULES:
        if notice.span and (found := re.search(pattern, f"{notice.message} | {notice.hint or ''}")):
            return list(edits(notice.span, *found.groups()))
    return []
