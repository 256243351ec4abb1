"""The name map as DIMACS comments. docs/formats.md describes the format, and old versions stay readable."""

import json
import re
import zlib
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from tollens.base.errors import Span, TollensError
from tollens.base.limits import Limits
from tollens.cnf.names import (
    Axis,
    Binary,
    Cell,
    Flag,
    IndexSet,
    Key,
    Ladder,
    Named,
    NameMap,
    OneHot,
    PerRow,
    row_counts,
)

VERSION = 2
LINE_WIDTH = 100
EXACT_IN_JSON = 2**53
KINDS = {Flag: "flag", OneHot: "onehot", Ladder: "ladder", Binary: "binary"}


def name_comments(names: NameMap) -> list[str]:
    # With spaces escaped too, trimming or wrapping a line cannot change what it says.
    entries = [json.dumps(_entry(named), separators=(",", ":")).replace(" ", "\\u0020") for named in names]
    pieces = [entry[at : at + LINE_WIDTH] for entry in entries for at in range(0, len(entry), LINE_WIDTH)]
    checksum = zlib.crc32("".join(entries).encode())
    version = VERSION if any(_needs_version_2(axis) for named in names for axis in named.axes) else 1
    return [f"c tollens names {version} {checksum:08x}", *(f"c tollens : {piece}" for piece in pieces)]


def _needs_version_2(axis: Axis) -> bool:
    return isinstance(axis, PerRow) or (bool(axis) and isinstance(axis[0], tuple))


def read_name_comments(heading: bytes, text: bytes, span: Span, variables: int, limits: Limits) -> NameMap:
    """The map from what follows `c tollens names` and from its `c tollens :` lines, joined."""
    version = re.match(rb"\s*(\d{1,9})\b", heading)
    if version and int(version[1]) > VERSION:
        message = (
            f"the name map has version {int(version[1])}, and this Tollens reads up to version {VERSION}"
        )
        raise TollensError(message, span, "upgrade Tollens, or compile the model again")
    try:
        checksum = b"%08x" % zlib.crc32(text)
        _require(heading.split() in ([b"1", checksum], [b"2", checksum]), "its checksum does not match")
        names = list(_Restorer(variables, limits).entries(text.decode("ascii")))
        _require(len({named.name for named in names}) == len(names), "a name is repeated")
    except (_Damage, ValueError, TypeError, LookupError, OverflowError, RecursionError) as error:
        reason = error if isinstance(error, _Damage) else "an entry is malformed"
        raise TollensError(f"the name map is damaged: {reason}", span, "compile the model again") from None
    return names


def _entry(named: Named) -> dict[str, object]:
    groups = []
    for (kind, meaning, _), alike in groupby(named.cells, _shape):
        cells = list(alike)
        literals = [literal for cell in cells for literal in _literals(cell)]
        groups.append([KINDS[kind], _stored(meaning), len(cells), _runs(literals)])
    return {"name": named.name, "axes": [_stored(axis) for axis in named.axes], "cells": groups}


def _shape(cell: Cell) -> tuple[type[Cell], object, int]:
    return type(cell), None if isinstance(cell, Flag) else cell[0], len(_literals(cell))


def _literals(cell: Cell) -> Sequence[int]:
    return cell if isinstance(cell, Flag) else cell.literals


def _stored(value: object) -> object:
    if isinstance(value, PerRow):
        return {"rows": _stored(value.sets)}
    if isinstance(value, range):
        return {"range": [_stored(value.start), _stored(value.stop), _stored(value.step)]}
    if isinstance(value, int):
        return value if abs(value) < EXACT_IN_JSON else {"hex": f"{value:x}"}
    if isinstance(value, str) or not isinstance(value, Sequence):
        return value
    return [_stored(item) for item in value]


def _runs(literals: list[int]) -> list[int | list[int]]:
    """The literals, with three or more in even steps written as [first, step, count]."""
    runs: list[int | list[int]] = []
    start = 0
    while start < len(literals):
        end = start + 2
        step = literals[start + 1] - literals[start] if end <= len(literals) else 0
        while step and end < len(literals) and literals[end] - literals[end - 1] == step:
            end += 1
        if end - start < 3:
            runs.append(literals[start])
            start += 1
        else:
            runs.append([literals[start], step, end - start])
            start = end
    return runs


class _Damage(Exception):
    pass


def _require(condition: object, reason: str = "an entry is malformed") -> None:
    if not condition:
        raise _Damage(reason)


class _Restorer:
    """A right checksum shows that the text is as it was written, but not that Tollens wrote it."""

    def __init__(self, variables: int, limits: Limits) -> None:
        self.variables = variables
        self.cells_left = limits.variables
        self.literals_left = limits.clauses

    def entries(self, text: str) -> Iterator[Named]:
        decoder, at = json.JSONDecoder(object_hook=_restored), 0
        while at < len(text):
            entry, at = decoder.raw_decode(text, at)
            axes = tuple(_axis(axis) for axis in entry["axes"])
            cells = [cell for group in entry["cells"] for cell in self.cells(*group)]
            counts = row_counts(axes)
            _require(isinstance(entry["name"], str) and len(cells) == counts[-1])
            for axis, rows in zip(axes, counts, strict=False):
                _require(not isinstance(axis, PerRow) or len(axis.sets) == rows)
            self.spend(max(counts) - len(cells), 0)  # rows of nothing
            yield Named(entry["name"], axes, cells)

    def cells(self, kind: str, meaning: Any, count: int, runs: list[Any]) -> list[Cell]:
        self.spend(count, 0)
        literals = [literal for run in runs for literal in self.run(run)]
        width, spare = divmod(len(literals), count or 1)
        _require(not spare)
        rows = [literals[row * width : (row + 1) * width] for row in range(count)]
        if kind == "flag":
            return [Flag(*row) for row in rows]
        if kind == "binary":
            _require(type(meaning) is int)
            return [Binary(meaning, row) for row in rows]
        values: Any = _index_set(meaning)
        _require(isinstance(values, range) or not any(isinstance(value, tuple) for value in values))
        _require(len(values) == width + {"onehot": 0, "ladder": 1}[kind] > 0)
        return [OneHot(values, row) if kind == "onehot" else Ladder(values, row) for row in rows]

    def run(self, run: Any) -> range:
        first, step, count = run if isinstance(run, list) else (run, 1, 1)
        self.spend(0, count)
        literals = range(first, first + step * count, step)
        fits = max(abs(literals[0]), abs(literals[-1])) <= self.variables and 0 not in literals
        _require(fits, "it names a variable that the formula does not have")
        return literals

    def spend(self, cells: int, literals: int) -> None:
        _require(min(cells, literals) >= 0)
        self.cells_left -= cells
        self.literals_left -= literals
        _require(min(self.cells_left, self.literals_left) >= 0, "it is larger than the limits allow")


def _restored(stored: dict[str, Any]) -> object:
    if "hex" in stored:
        return int(stored["hex"], 16)
    return range(*stored["range"]) if "range" in stored else stored


def _axis(stored: Any) -> Axis:
    return PerRow(tuple(map(_index_set, stored["rows"]))) if isinstance(stored, dict) else _index_set(stored)


def _index_set(stored: Any) -> IndexSet:
    if isinstance(stored, range):
        return stored
    _require(isinstance(stored, list))
    return tuple(map(_key, stored))


def _key(stored: Any) -> Key:
    _require(isinstance(stored, int | str | list))
    return tuple(map(_key, stored)) if isinstance(stored, list) else stored
