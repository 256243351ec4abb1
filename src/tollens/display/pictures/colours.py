"""A colour for each value. All but black are light enough for dark text."""

from collections.abc import Iterable
from colorsys import hls_to_rgb
from typing import Any

BLACK, WHITE = "#1d2027", "#ffffff"
NAMED = {
    "red": "#f0857d", "orange": "#f7b267", "yellow": "#f8e27a", "green": "#8fd19e", "blue": "#8bb8f0",
    "purple": "#bfa2e6", "pink": "#f6b3d3", "brown": "#c9a27e", "grey": "#d5d8de", "gray": "#d5d8de",
    **dict.fromkeys(["black", "#", "*", "●"], BLACK),
    **dict.fromkeys(["white", "o", "○"], WHITE),
}  # fmt: skip
SERIES = [
    "#8bb8f0", "#f7b267", "#8fd19e", "#f0857d", "#bfa2e6", "#f8e27a",
    "#7fd4d4", "#f6b3d3", "#c9a27e", "#c5dd7a", "#b4bcc9", "#d6e6fb",
]  # fmt: skip
GOLDEN_TURN = 0.381966  # of the hue: however many follow, they stay apart


class Palette:
    """For pictures that are seen together, so that a value has one colour in all of them."""

    def __init__(self, values: Iterable[Any]) -> None:
        symbols = sorted({value for value in values if isinstance(value, str)} - NAMED.keys())
        self._ranks = {symbol: rank for rank, symbol in enumerate(symbols)}

    def __call__(self, value: Any) -> str:
        if isinstance(value, bool):
            return BLACK if value else WHITE
        return NAMED.get(value) or nth_colour(self._ranks[value] if isinstance(value, str) else value - 1)


def nth_colour(number: int) -> str:
    if 0 <= number < len(SERIES):
        return SERIES[number]
    shares = hls_to_rgb(number % 1000 * GOLDEN_TURN % 1, 0.72 + number % 3 * 0.06, 0.6)
    return "#" + "".join([f"{round(share * 255):02x}" for share in shares])


def channels(colour: str) -> tuple[int, int, int]:
    red, green, blue = bytes.fromhex(colour[1:])
    return red, green, blue


def deepened(colour: str) -> str:
    """The same hue, strong enough for a thin line."""
    return "#" + "".join([f"{max(0, channel * 3 // 2 - 160):02x}" for channel in channels(colour)])
