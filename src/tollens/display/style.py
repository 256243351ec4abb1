"""What depends on the terminal: colour, and whether it can show the signs of logic."""

import os
import sys
from typing import Any

import click

COLOURS = {True: "green", False: "red", None: "yellow"}
# Where the output's encoding lacks the signs of logic: spellings that the language reads too.
PLAIN_SIGNS = str.maketrans(
    {"¬": "!", "∧": "&", "∨": "|", "→": "->", "↔": "<->", "⊕": "xor", "⊤": "true", "⊥": "false"}
    | {"≠": "!=", "≥": ">=", "≤": "<=", "│": "|", "─": "-", "┼": "+"}
)


def has_colour() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR")


def styled(text: str, **style: Any) -> str:
    return click.style(text, **style) if style and has_colour() else text


def verdict(text: str, answer: bool | None) -> str:
    """A few words, coloured by whether they mean yes, no or unknown."""
    return styled(text, fg=COLOURS[answer], bold=True)


def spelt(text: str) -> str:
    return text if (sys.stdout.encoding or "utf").lower().startswith("utf") else text.translate(PLAIN_SIGNS)
