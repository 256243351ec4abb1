"""Text in columns. Widths are those on a terminal: colour takes no room, and a CJK character takes two."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

import click

from tollens.base.errors import display_width


def aligned(rows: Sequence[Sequence[str]], aligns: str) -> list[str]:
    """`aligns` has a <, ^ or > for each column, as in a format specification."""
    widths = column_widths(rows)
    return [joined(row, widths, aligns) for row in rows]


def column_widths(rows: Iterable[Sequence[str]]) -> list[int]:
    return [max(map(width_of, column)) for column in zip_longest(*rows, fillvalue="")]


def joined(cells: Iterable[str], widths: Iterable[int], aligns: str, gap: str = "  ") -> str:
    return gap.join(map(padded, cells, widths, aligns)).rstrip()


def padded(text: str, width: int, align: str = "<") -> str:
    space = max(0, width - width_of(text))
    before = 0 if align == "<" else space if align == ">" else space // 2
    return " " * before + text + " " * (space - before)


def width_of(text: str) -> int:
    return len(text) if text.isascii() and text.isprintable() else display_width(click.unstyle(text))
