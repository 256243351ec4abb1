"""Characters at places on a terminal, with colours, and with rules that join up where they meet."""

import os
import sys
from itertools import groupby
from typing import Any

import click

from tollens.base.errors import display_width
from tollens.display.pictures.colours import channels

Style = dict[str, Any]  # the keywords of `click.style`
Spot = tuple[int, int]

THIN, THICK, DOUBLE = 1, 2, 3
UP, LEFT, DOWN, RIGHT = range(4)
# Indexed by the arms up, left, down and right, as the digits of a number: 0 for none, then thin and thick.
JUNCTIONS = " ╶╺╷┌┍╻┎┏╴─╼┐┬┮┒┰┲╸╾━┑┭┯┓┱┳╵└┕│├┝╽┟┢┘┴┶┤┼┾┧╁╆┙┵┷┥┽┿┪╅╈╹┖┗╿┞┡┃┠┣┚┸┺┦╀╄┨╂╊┛┹┻┩╃╇┫╉╋"
DOUBLE_JUNCTIONS = " ═║╔══╗╦║╚║╠╝╩╣╬"  # the same in base 2
IN_ASCII = str.maketrans(
    dict.fromkeys(JUNCTIONS[1:] + DOUBLE_JUNCTIONS[1:], "+")
    | dict(zip("─╌━╍═│╎┃╏║█░·●○×✓…", "--===::||H#:.@ox+~", strict=True))
)


class Canvas:
    def __init__(self) -> None:
        self._spots: dict[Spot, tuple[str, Style]] = {}  # a text stands at its first spot, and "" at the rest
        self._arms: dict[Spot, list[int]] = {}

    def write(self, y: int, x: int, text: str, style: Style | None = None) -> None:
        for character in text:
            width = display_width(character)
            if width:
                self._spots[y, x] = character, style or {}
                self._spots |= {(y, x + 1): ("", style or {})} if width > 1 else {}
            else:  # an accent
                at = y, x - 1 - (self._spots.get((y, x - 1), " ")[0] == "")
                self._spots[at] = self._spots.get(at, " ")[0] + character, style or {}
            x += width

    def centre(self, y: int, x: int, width: int, text: str, style: Style | None = None) -> None:
        self.write(y, x + (width - display_width(text) + 1) // 2, text, style)

    def is_empty(self, y: int, x: int) -> bool:
        return (y, x) not in self._spots

    def rule(self, start: Spot, end: Spot, weight: int, style: Style) -> None:
        """To the right, or down."""
        (top, left), (bottom, right) = start, end
        back, forth = (LEFT, RIGHT) if top == bottom else (UP, DOWN)
        for spot in [(y, x) for y in range(top, bottom + 1) for x in range(left, right + 1)]:
            arms = self._arms.setdefault(spot, [0] * 4)
            is_heaviest = weight >= max(arms)
            for arm in [back] * (spot != start) + [forth] * (spot != end):
                arms[arm] = max(arms[arm], weight)
            self._spots[spot] = _junction(arms), style if is_heaviest else self._spots[spot][1]

    def lines(self, coloured: bool) -> list[str]:
        if not self._spots:
            return []
        ys, xs = zip(*self._spots, strict=True)
        columns = range(min(xs), max(xs) + 1)
        rows = [[self._spots.get((y, x), (" ", {})) for x in columns] for y in range(min(ys), max(ys) + 1)]
        return [_line(row, coloured) for row in rows]


def _junction(arms: list[int]) -> str:
    if DOUBLE in arms:
        return DOUBLE_JUNCTIONS[int("".join([str(min(arm, 1)) for arm in arms]), 2)]
    return JUNCTIONS[int("".join(map(str, arms)), 3)]


def _line(row: list[tuple[str, Style]], coloured: bool) -> str:
    runs = [(style, "".join([text for text, _ in run])) for style, run in groupby(row, lambda spot: spot[1])]
    line = "".join([click.style(text, **style) if coloured and style else text for style, text in runs])
    encoding = sys.stdout.encoding or "utf"
    if encoding.lower().startswith("utf"):
        return line.rstrip()
    return line.rstrip().translate(IN_ASCII).encode(encoding, "replace").decode(encoding)


def terminal_colour(colour: str) -> int | tuple[int, int, int]:
    """As it is if the terminal says that it can show that, and else the nearest of the usual 256."""
    if os.environ.get("COLORTERM") in ("truecolor", "24bit"):
        return channels(colour)
    red, green, blue = (max(0, round((channel - 55) / 40)) for channel in channels(colour))
    return 16 + 36 * red + 6 * green + blue
