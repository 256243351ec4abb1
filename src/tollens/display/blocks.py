"""The parts that a result is described in. A plain string is a note, and an empty one is a gap."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from tollens.base.records import NamedTuple

if TYPE_CHECKING:
    from tollens.base.drawing import Picture


class Headline(NamedTuple):
    verdict: str
    answer: bool | None  # yes, no or unknown: it gives the verdict its colour
    rest: str = ""


class Values(NamedTuple):
    named: Mapping[str, Any]
    indent: str = ""
    title: str = ""  # of one solution among several
    is_evidence: bool = False  # then a picture, which may leave the point out, does not stand in for them


class Table(NamedTuple):
    rows: Sequence[Sequence[str]]
    is_trace: bool = False  # then the first row names the signals, and a * ends each value that has changed


class Figure(NamedTuple):
    pictures: list[Picture]  # one below the other
    caption: str = ""


class Figures(NamedTuple):
    figures: Sequence[Figure]  # side by side
    indent: str = ""


class ByMedium(NamedTuple):
    """For the few things that a notebook puts in its own way."""

    terminal: Block
    notebook: Sequence[Block]


Block: TypeAlias = str | Headline | Values | Table | Figures | ByMedium


def has_pictures(values: Mapping[str, Any]) -> bool:
    """Whether they are `Drawn`, which a model with no `draw` need not import."""
    return hasattr(type(values), "pictures")
