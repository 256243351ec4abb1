"""A table's text as rows of cells: the separator is found, and comments and drawn rules are left out."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from tollens.base.errors import Notice, Source, Span, TollensError

SEPARATORS = "\t;,"
BARS = "|│┃║┆┊¦"
PROSE = re.compile(r"[^\W\d_]{2}")
COMMENT = re.compile(rf"\s*(#+\s|//|%\s).*{PROSE.pattern}")
FIGURE = re.compile(r"\s*[-+−]?\d[\d.]*(,\d+)?\s*")
RULE = re.compile(r"""[-=+|:.'*\s\u2013\u2014\u2500-\u257f]*""")
STROKES = re.compile(r"[-=\u2013\u2014─━═] ?[-=+\u2013\u2014\u2500-\u257f]|\+ ?-")
QUOTED = re.compile(r'"[^"]*"')
INVISIBLE = str.maketrans("\xa0\u202f", "  ", "\u200b\u200e\u200f\u2060\ufeff")


class Row(NamedTuple):
    cells: list[str]
    span: Span

    def span_of(self, column: int) -> Span:
        text, at = self.span.text, 0
        for cell in self.cells[:column]:
            at = max(at, text.find(cell, at) + len(cell))
        at = text.find(self.cells[column], at)
        start = self.span.start + at
        return self.span if at < 0 else Span(self.span.source, start, start + len(self.cells[column]))


def split_rows(source: Source, notices: list[Notice]) -> tuple[list[Row], str]:
    """The rows, and what separates their cells: one of `SEPARATORS`, a bar or a space.

    A line that starts like a comment is kept if separators or bars give it as many cells as a row has.
    """
    lines = [Span(source, *line.span()) for line in re.finditer(r"(?m)^(?![^\S\n]*```).*$", source.text)]
    plain = [line for line in lines if not COMMENT.match(line.text)]
    if declared := plain and re.fullmatch(r'"?sep=([\t;,|])"?\s*', plain[0].text):  # Excel's own first line
        lines.remove(plain[0])
        return _without_comments(_separated(lines, declared[1])), declared[1]
    drawn = set(plain).difference(_without_rules(plain))
    lines = [line for line in lines if line not in drawn]
    filled = [line for line in lines if line.text.strip()]
    plain = [line for line in filled if not COMMENT.match(line.text)]
    texts = [QUOTED.sub("q", line.text).strip() for line in plain or filled]
    if separator := _separator(texts, plain or filled, notices):
        return _without_comments(_separated(lines, separator)), separator
    if _bars_separate_cells(texts):
        return _without_comments([Row(_between_bars(line.text), line) for line in filled]), "|"
    if plain and PROSE.search(texts[-1]):  # among words, it could be one more of them
        among = [line for line in filled[filled.index(plain[0]) :] if COMMENT.match(line.text)]
        notices += [skipped_comment(line) for line in among[:1]]
    lines = plain
    words = (re.findall(rf'"([^"]*)"|([^\s{BARS}]+)', line.text) for line in lines)
    rows = [
        Row([clean(quoted or bare) for quoted, bare in row], line)
        for row, line in zip(words, lines, strict=True)
    ]
    return [row for row in rows if row.cells], " "


def skipped_comment(line: Span) -> Notice:
    hint = "if it belongs to the table, put its first cell in double quotes"
    return Notice("this line is skipped as a comment", line, hint, "note")


def usual_length(lengths: list[int]) -> int:
    counts = Counter(lengths)
    return max(counts, key=lambda length: (counts[length], length))


def clean(cell: str) -> str:
    return cell.strip() if cell.isascii() else cell.translate(INVISIBLE).strip()


def _without_comments(rows: list[Row]) -> list[Row]:
    plain = [row for row in rows if not COMMENT.match(row.span.text)]
    widths = {len(row.cells) for row in plain or rows[1:]} - {1}
    return [row for row in rows if len(row.cells) in widths or not COMMENT.match(row.span.text)]


def _without_rules(lines: list[Span]) -> list[Span]:
    drawn = [bool(RULE.fullmatch(line.text) and STROKES.search(line.text)) for line in lines]
    rest = [line for line, is_drawn in zip(lines, drawn, strict=True) if not is_drawn]
    if not any(re.search(r"--|(?<![^\s|])-(?![^\s|])|[0-9]-[0-9]-", line.text) for line in rest):
        return rest
    # The dash is also a cell here, so a line of them that is as long as a row is a row.
    marks = [len(re.sub(rf"[\s{BARS}]", "", line.text)) for line in lines]
    width = usual_length(
        [count for count, is_drawn in zip(marks, drawn, strict=True) if count and not is_drawn]
    )
    return [
        line
        for line, is_drawn, count in zip(lines, drawn, marks, strict=True)
        if not is_drawn or (count == width and "+" not in line.text)
    ]


def _separator(texts: list[str], lines: list[Span], notices: list[Notice]) -> str | None:
    """The one that most lines have. Among equals a tab wins, since cells seldom hold one."""
    texts = [re.sub(r"\t+(?=[;,])|(?<=[;,])\t+", "", text) for text in texts]
    body = texts[1:] if len(texts) > 1 and PROSE.search(texts[0]) else texts
    if texts and ", " in texts[0] and not any(", " in text for text in body):
        texts = body  # a title, with a comma of its own
    used = [separator for separator in SEPARATORS if any(separator in text for text in body)]
    counts = {separator: sum(separator in text for text in texts) for separator in used}
    best = [separator for separator in used if counts[separator] == max(counts.values())]
    if best != [";", ","]:
        return best[0] if best else None
    if separator := _semicolon_or_comma(texts):
        return separator
    hint = "if semicolons separate the cells, put the line sep=; first"
    notices.append(Notice("this table is split at its commas, not its semicolons", lines[0], hint))
    return ","


def _semicolon_or_comma(texts: list[str]) -> str | None:
    """Which one separates cells where lines have both, if anything tells."""
    with_commas = [cell for text in texts for cell in text.split(";") if "," in cell]
    if all(map(FIGURE.fullmatch, with_commas)):
        return ";"  # they are decimal commas
    alike = [mark for mark in ";," if len({text.count(mark) for text in texts if mark in text}) == 1]
    numeric = [mark for mark in ";," if any(map(FIGURE.fullmatch, texts[-1].split(mark)))]
    tight = [mark for mark in ";," if not any(f"{mark} " in text for text in texts)]
    return next((marks[0] for marks in (alike, numeric, tight) if len(marks) == 1), None)


def _separated(lines: list[Span], separator: str) -> list[Row]:
    # Only the space beside a quote goes: the csv module takes a quote for one only right at a separator.
    padding = re.compile(rf'(?<=")[^\S\t]+(?={re.escape(separator)}|$)')
    taken: list[Span] = []  # the lines of the row in hand

    def texts() -> Iterator[str]:
        for line in lines:
            text = padding.sub("", line.text)
            if taken or not COMMENT.match(text) or _quotes_close(text, separator):
                taken.append(line)
                yield text + "\n"

    rows = []
    try:
        for cells in csv.reader(texts(), delimiter=separator, skipinitialspace=True, strict=True):
            span = taken[0]._replace(end=taken[-1].end)
            if span.text.strip() or len(cells) > 1:
                rows.append(Row([clean(cell) for cell in cells], span))
            taken.clear()
    except csv.Error as error:
        cause = "a quote is not closed" if "end of data" in str(error) else str(error)
        raise TollensError(f"cannot read this row: {cause}", taken[0]) from None
    return rows


def _quotes_close(text: str, separator: str) -> bool:
    """A comment may use quotes as no row could, and must not swallow the lines after it."""
    try:
        next(csv.reader([text], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return False
    return True


def _between_bars(text: str) -> list[str]:
    cells = re.split(f"[{BARS}]", text.strip())
    return [clean(cell) for cell in cells[not cells[0] : -1 if not cells[-1] else None]]


def _bars_separate_cells(texts: list[str]) -> bool:
    """Bars stand between all cells in a Markdown table, but only between boxes in most sudokus."""
    barred = [text for text in texts if re.search(f"[{BARS}]", text)]
    pieces = [piece for text in barred for piece in _between_bars(text)]
    has_words = any(map(PROSE.search, pieces))
    return 2 * len(barred) > len(texts) and (has_words or all(len(piece.split()) < 2 for piece in pieces))
