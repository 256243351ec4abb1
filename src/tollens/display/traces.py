"""A trace as a table, with a star at each value that has just changed."""

import os
import sys
from collections.abc import Iterator, Mapping
from itertools import pairwise

import click

from tollens.base.errors import display_width, printable
from tollens.display.values import inline
from tollens.formats.traces.signals import Shape, Trace, signals

WIDEST = 110
INDENT = "  "


def show_trace(trace: Trace, shapes: Mapping[str, Shape]) -> None:
    """A row for each state if that fits. Otherwise a row for each signal, in as many blocks as it takes."""
    columns = [["step", *(f"{number} " for number in range(len(trace)))]]
    for name, values, _ in signals(trace, shapes):
        marks = [" ", *(" *"[before != value] for before, value in pairwise(values))]
        columns.append([printable(name), *map(str.__add__, map(inline, values), marks)])
    if sum(_width(column) + 1 for column in columns) <= WIDEST:
        _show_columns(columns)
        return
    names, *states = map(list, zip(*columns, strict=True))
    for number, block in enumerate(_blocks(states, WIDEST - _width(names))):
        print(end="\n" * (number > 0))
        _show_columns([names, *block])


def _blocks(columns: list[list[str]], room: int) -> Iterator[list[list[str]]]:
    block: list[list[str]] = []
    used = 0
    for column in columns:
        if block and used + _width(column) + 1 > room:
            yield block
            block, used = [], 0
        block.append(column)
        used += _width(column) + 1
    yield block


def _show_columns(columns: list[list[str]]) -> None:
    widths = [_width(column) for column in columns]
    coloured = sys.stdout.isatty() and not os.environ.get("NO_COLOR")
    for row in zip(*columns, strict=True):
        cells = [
            (click.style(cell, bold=True) if coloured and cell.endswith("*") else cell)
            + " " * (width - display_width(cell))
            for cell, width in zip(row, widths, strict=True)
        ]
        print((INDENT + " ".join(cells)).rstrip())


def _width(column: list[str]) -> int:
    """With room for a gap after the heading, where the values have their marks."""
    return max(display_width(column[0]) + 1, *map(display_width, column))
