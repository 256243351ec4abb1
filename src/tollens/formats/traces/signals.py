"""A trace taken apart into signals, one for each cell of each name."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from typing import Any, NamedTuple, TypeAlias

from tollens.base.errors import TollensError

Trace: TypeAlias = Sequence[Mapping[str, Any]]
Shape: TypeAlias = "int | dict[str, Shape]"  # a bit-vector's width, 0 for any other cell, or parts by index


class Signal(NamedTuple):
    name: str
    values: list[Any]  # in each state
    width: int = 0
    places: Sequence[int] = ()  # of a circuit's word: the numbers of the bits that are known, lowest first
    is_clock: bool = False  # then it ticks between the states, and its values mean nothing


class Layout:
    """Which signals a machine's states hold, and which of them a table shows."""

    def __init__(self, shapes: Mapping[str, Shape]) -> None:
        self._shapes = shapes
        self.picked: list[str] | None = None

    def names(self) -> list[str]:
        return [signal.name for signal in self.signals([dict.fromkeys(self._shapes)])]

    def has(self, name: str) -> bool:
        return name in self.names()

    def signals(self, trace: Trace) -> list[Signal]:
        return [
            signal
            for name in trace[0]
            for signal in _cells(name, [], [state[name] for state in trace], self._shapes.get(name, 0))
        ]

    def columns(self, trace: Trace) -> list[Signal]:
        signals = self.signals(trace)
        if self.picked is None:
            return signals
        return list(map({signal.name: signal for signal in signals}.__getitem__, self.picked))


def pick(layouts: Sequence[Layout], lists: Iterable[str]) -> None:
    """Each list has names with commas between. One names a signal or a whole array, and may hold * and ?."""
    patterns = [each.strip() for text in lists for each in re.findall(r"(?:\[[^\]]*\]|[^,])+", text)]
    picked: list[list[str]] = [[] for _ in layouts]
    for pattern in patterns:
        found = [_matching(pattern, layout) for layout in layouts]
        if not any(found):
            hint = _alternatives(pattern, [name for layout in layouts for name in layout.names()])
            raise TollensError(f"--show: the trace has no '{pattern}'", hint=hint)
        picked = [[*before, *more] for before, more in zip(picked, found, strict=True)]
    for layout, names in zip(layouts, picked, strict=True):
        layout.picked = list(dict.fromkeys(names)) if patterns else None


def _matching(pattern: str, layout: Layout) -> list[str]:
    plain = re.sub(r",\s+", ",", pattern)
    glob = plain.replace("[", "[[]")
    globs = glob, f"{glob}[[]*", f"{glob.removesuffix(']')},*"
    found = [name for name in layout.names() if any(fnmatchcase(name, each) for each in globs)]
    return found or [pattern] * layout.has(pattern)


def _alternatives(pattern: str, names: Iterable[str]) -> str:
    from difflib import get_close_matches

    wholes = list(dict.fromkeys(name.partition("[")[0] for name in names))
    if close := get_close_matches(pattern, wholes, n=1):
        return f"did you mean '{close[0]}'?"
    return f"it has {', '.join(wholes[:12])}{', …' * (len(wholes) > 12)}" if wholes else "it has no names"


def unused_name(name: str, signals: Sequence[Signal]) -> str:
    while any(signal.name == name for signal in signals):
        name += "_"
    return name


def _cells(name: str, indices: list[str], values: list[Any], shape: Shape) -> Iterator[Signal]:
    if isinstance(shape, int):
        yield Signal(f"{name}[{','.join(indices)}]" if indices else name, values, shape)
        return
    rows = [list(value.values()) if isinstance(value, dict) else value for value in values]
    for at, (index, part) in enumerate(shape.items()):
        cells = [row[at] if row and at < len(row) else None for row in rows]  # a row's length may vary
        yield from _cells(name, [*indices, index], cells, part)
