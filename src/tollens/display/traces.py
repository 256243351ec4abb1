"""A trace as a table, with a star at each value that has just changed."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from tollens.base.errors import printable
from tollens.display.blocks import Table
from tollens.display.columns import joined, width_of
from tollens.display.style import styled
from tollens.display.values import INDENT, word_text
from tollens.formats.traces.signals import Signal

WIDEST = 110


def trace_table(signals: Sequence[Signal], states: int, actions: Sequence[str | None] | None = None) -> Table:
    """An action stands beside the state that it leads on from, as the inputs do."""
    columns = [["step", *(f"{number} " for number in range(states))]]
    for name, values, width, _, _ in signals:
        marks = [" ", *(" *"[before != value] for before, value in pairwise(values))]
        texts = [word_text(value, width) for value in values]
        columns.append([printable(name), *map(str.__add__, texts, marks)])
    if actions and any(actions):
        columns.append(["action", *(printable(name or "") + " " for name in [*actions, ""][:states])])
    return Table(list(zip(*columns, strict=True)), is_trace=True)


def trace_lines(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """A row for each state if that fits. Otherwise a row for each signal, in as many blocks as it takes."""
    columns = list(map(list, zip(*rows, strict=True)))
    if sum(_width(column) + 1 for column in columns) <= WIDEST:
        yield from _rows(columns)
        return
    names, *states = map(list, rows)
    for number, block in enumerate(_blocks(states, WIDEST - _width(names))):
        yield from [""] * (number > 0)
        yield from _rows([names, *block])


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


def _rows(columns: list[list[str]]) -> Iterator[str]:
    widths = [_width(column) for column in columns]
    for row in zip(*columns, strict=True):
        cells = [styled(cell, bold=True) if cell.endswith("*") else cell for cell in row]
        yield INDENT + joined(cells, widths, "<" * len(row), " ")


def _width(column: list[str]) -> int:
    """With room for a gap after the heading, where the values have their marks."""
    return max(width_of(column[0]) + 1, *map(width_of, column))
