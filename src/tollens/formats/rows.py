"""A table's text as rows of cells: the separator is found, and comments and drawn rules are left out."""

import csv
import re
from collections import Counter
from typing import NamedTuple

from tollens.base.errors import Source, Span, TollensError

SEPARATORS = "\t;,"  # on a tie the earlier wins: a semicolon file may have decimal commas
BARS = "|│┃║┆┊¦"
COMMENT = re.compile(r"\s*(```|(#+\s|//|%\s).*[^\W\d_]{2})")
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


def split_rows(source: Source) -> tuple[list[Row], str]:
    """The rows, and what separates their cells: one of `SEPARATORS`, a bar or a space."""
    lines = [Span(source, *line.span()) for line in re.finditer(r"(?m)^.*$", source.text)]
    lines = [line for line in lines if not COMMENT.match(line.text)]
    if declared := lines and re.fullmatch(r'"?sep=([\t;,|])"?\s*', lines[0].text):  # Excel's own first line
        return _separated(lines[1:], declared[1]), declared[1]
    lines = _without_rules(lines)
    texts = [text for line in lines if (text := QUOTED.sub("q", line.text).strip())]
    if separator := _separator(texts):
        return _separated(lines, separator), separator
    lines = [line for line in lines if line.text.strip()]
    if _bars_separate_cells(texts):
        return [Row(_between_bars(line.text), line) for line in lines], "|"
    words = (re.findall(rf'"([^"]*)"|([^\s{BARS}]+)', line.text) for line in lines)
    rows = [
        Row([_clean(quoted or bare) for quoted, bare in row], line)
        for row, line in zip(words, lines, strict=True)
    ]
    return [row for row in rows if row.cells], " "


def usual_length(lengths: list[int]) -> int:
    counts = Counter(lengths)
    return max(counts, key=lambda length: (counts[length], length))


def _clean(cell: str) -> str:
    return cell.strip() if cell.isascii() else cell.translate(INVISIBLE).strip()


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


def _separator(texts: list[str]) -> str | None:
    texts = [re.sub(r"\t+(?=[;,])|(?<=[;,])\t+", "", text) for text in texts]
    if len(texts) > 1 and re.search(r"[^\W\d_]{2}", texts[0]):
        del texts[0]  # it may be a title, with a comma of its own
    counts = {separator: sum(separator in text for text in texts) for separator in SEPARATORS}
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] else None


def _separated(lines: list[Span], separator: str) -> list[Row]:
    # Only the space beside a quote goes: the csv module takes a quote for one only right at a separator.
    padding = re.compile(rf'(?<=")[^\S\t]+(?={re.escape(separator)}|$)')
    texts = (padding.sub("", line.text) + "\n" for line in lines)
    reader = csv.reader(texts, delimiter=separator, skipinitialspace=True, strict=True)
    rows, first = [], 0
    try:
        for cells in reader:
            span = lines[first]._replace(end=lines[reader.line_num - 1].end)
            if span.text.strip() or len(cells) > 1:
                rows.append(Row([_clean(cell) for cell in cells], span))
            first = reader.line_num
    except csv.Error as error:
        cause = "a quote is not closed" if "end of data" in str(error) else str(error)
        raise TollensError(f"cannot read this row: {cause}", lines[first]) from None
    return rows


def _between_bars(text: str) -> list[str]:
    cells = re.split(f"[{BARS}]", text.strip())
    return [_clean(cell) for cell in cells[not cells[0] : -1 if not cells[-1] else None]]


def _bars_separate_cells(texts: list[str]) -> bool:
    """Bars stand between all cells in a Markdown table, but only between boxes in most sudokus."""
    barred = [text for text in texts if re.search(f"[{BARS}]", text)]
    pieces = [piece for text in barred for piece in _between_bars(text)]
    has_words = any(re.search(r"[^\W\d_]{2}", piece) for piece in pieces)
    return 2 * len(barred) > len(texts) and (has_words or all(len(piece.split()) < 2 for piece in pieces))
