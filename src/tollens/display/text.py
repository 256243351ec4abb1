"""Blocks as text for a terminal."""

import sys
from collections.abc import Iterable

import click

from tollens.display.blocks import Block, ByMedium, Figures, Headline, Table, Values, has_pictures
from tollens.display.columns import aligned
from tollens.display.style import has_colour, spelt, verdict
from tollens.display.values import INDENT, value_lines
from tollens.solving.results import Result


def show(blocks: Iterable[Block]) -> None:
    sys.stdout.write("".join([line + "\n" for block in blocks for line in _lines(block, has_colour())]))


def say(lines: Iterable[str]) -> None:
    """Show lines that hold signs of logic."""
    show(spelt(line).rstrip() for line in lines)


def as_text(result: Result) -> str:
    from tollens.display.results import result_blocks

    lines = [line for block in result_blocks(result) for line in _lines(block, coloured=False)]
    return click.unstyle("\n".join(lines))


def _lines(block: Block, coloured: bool) -> Iterable[str]:
    match block:
        case str():
            return [block]
        case Headline(words, answer, rest):
            return [verdict(words, answer) + rest]
        case Values(named) if has_pictures(named):
            from tollens.display.figures import drawn_blocks

            return [line for part in drawn_blocks(block) for line in _lines(part, coloured)]
        case Figures(figures, indent):
            from tollens.display.pictures.terminal import figure_lines

            return [(indent + line).rstrip() for line in figure_lines(figures, coloured)]
        case Values(named, indent, title):
            return [title] * bool(title) + value_lines(named, indent)
        case Table(rows, is_trace=True):
            from tollens.display.traces import trace_lines

            return trace_lines(rows)
        case Table(rows):
            return [INDENT + line for line in aligned(rows, "<" * max(map(len, rows), default=0))]
        case ByMedium(terminal):
            return _lines(terminal, coloured)
