"""Columns of text, and colour where there is a terminal to show it."""

import os
import sys
from collections.abc import Collection, Sequence
from typing import Any

import click

from tollens.base.errors import display_width

# Where the output's encoding lacks the signs of logic: spellings that the language reads too.
PLAIN_SIGNS = str.maketrans(
    {"¬": "!", "∧": "&", "∨": "|", "→": "->", "↔": "<->", "⊕": "xor", "⊤": "true", "⊥": "false"}
    | {"≠": "!=", "≥": ">=", "≤": "<=", "│": "|", "─": "-", "┼": "+"}
)


def styled(text: str, **style: Any) -> str:
    coloured = style and sys.stdout.isatty() and not os.environ.get("NO_COLOR")
    return click.style(text, **style) if coloured else text


def spelt(text: str) -> str:
    return text if (sys.stdout.encoding or "utf").lower().startswith("utf") else text.translate(PLAIN_SIGNS)


def say(line: str = "") -> None:
    print(spelt(line).rstrip())


def padded(text: str, width: int, align: str = "<") -> str:
    space = max(0, width - width_of(text))
    before = {"<": 0, "^": space // 2, ">": space}[align]
    return " " * before + text + " " * (space - before)


def width_of(text: str) -> int:
    return len(text) if text.isascii() and text.isprintable() else display_width(spelt(click.unstyle(text)))


def show_grid(
    header: Sequence[str], rows: Sequence[Sequence[str]], aligns: str, bars: Collection[int] = ()
) -> None:
    """`bars` are the columns that have a rule on their left."""
    widths = [max(map(width_of, column)) for column in zip(header, *rows, strict=True)]

    def line(cells: Sequence[str], gap: str, bar: str) -> str:
        parts = map(padded, cells, widths, aligns)
        return "".join((bar if at in bars else gap) * (at > 0) + part for at, part in enumerate(parts))

    bar = styled(" │ ", dim=True)
    say(line([styled(title, bold=True) for title in header], "  ", bar))
    say(styled(line(["─" * width for width in widths], "──", "─┼─"), dim=True))
    for row in rows:
        say(line(row, "  ", bar))
