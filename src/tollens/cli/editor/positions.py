"""Offsets count characters. The protocol counts lines, and then code units of an encoding that was agreed."""

import re
from bisect import bisect_right

from lsprotocol import types
from pygls.workspace import PositionCodec


def with_plain_line_ends(text: str) -> str:
    """Every character keeps its line and its column."""
    return re.sub(r"\r\n?", "\n", text)


class Positions:
    """pygls's own would also end a line at a form feed."""

    def __init__(self, text: str, codec: PositionCodec) -> None:
        self._text, self._units = text, codec.client_num_units
        self._starts = [0, *(line_end.end() for line_end in re.finditer("\n", text)), len(text) + 1]

    def offset(self, position: types.Position) -> int:
        if position.line >= len(self._starts) - 1:
            return len(self._text)
        offset, end, left = (
            self._starts[position.line],
            self._starts[position.line + 1] - 1,
            position.character,
        )
        while offset < end and (left := left - self._units(self._text[offset])) >= 0:
            offset += 1
        return offset

    def position(self, offset: int) -> types.Position:
        offset = min(offset, len(self._text))
        line = bisect_right(self._starts, offset) - 1
        return types.Position(line, self._units(self._text[self._starts[line] : offset]))

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))
