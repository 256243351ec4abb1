"""The parts that a result is described in. A plain string is a note, and an empty one is a gap."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from tollens.base.records import NamedTuple


class Headline(NamedTuple):
    verdict: str
    answer: bool | None  # yes, no or unknown: it gives the verdict its colour
    rest: str = ""


class Values(NamedTuple):
    named: Mapping[str, Any]
    indent: str = ""
    title: str = ""  # of one solution among several


class Table(NamedTuple):
    rows: Sequence[Sequence[str]]
    is_trace: bool = False  # then the first row names the signals, and a * ends each value that has changed


class ByMedium(NamedTuple):
    """For the few things that a notebook puts in its own way."""

    terminal: Block
    notebook: Sequence[Block]


Block: TypeAlias = str | Headline | Values | Table | ByMedium
