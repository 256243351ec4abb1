"""A Gantt chart: which bar lies in which lane, and where the time axis has its ticks."""

from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

from tollens.base.drawing import Layer, plain
from tollens.base.grids import is_nested, keyed
from tollens.display.pictures.board import is_known, spelt, strongest_mark
from tollens.display.pictures.colours import nth_colour

Keys = tuple[int | str, ...]


class Bar(NamedTuple):
    start: int
    end: int
    label: str
    colour: str
    mark: str
    is_known: bool


class Lane(NamedTuple):
    name: str  # empty if it goes on with the row above, whose tasks overlap
    bars: list[Bar]


class Chart:
    """A task is named and coloured by its first index, so the steps of one job look alike."""

    def __init__(self, layer: Layer) -> None:
        starts = dict(_tasks(layer.arguments[0]))
        durations, *given_rows = (_paired(starts, data) for data in layer.arguments[1:])
        jobs = {job: number for number, job in enumerate(dict.fromkeys([keys[:1] for keys in starts]))}
        rows: dict[Any, list[Bar]] = {}
        for (keys, start), duration, *row in zip(starts.items(), durations, *given_rows, strict=True):
            label, cells = "".join(map(_named, keys[:1])), [start, duration, *row]
            if None in map(plain, cells):
                continue
            bars = rows.setdefault(plain(row[0]) if row else label, [])
            begin, end = int(plain(start)), plain(start) + plain(duration)
            if end > begin:
                colour, mark = nth_colour(jobs[keys[:1]]), strongest_mark(cells)
                bars.append(Bar(begin, end, label, colour, mark, all(map(is_known, cells))))
        names = sorted(rows) if all(isinstance(name, int) for name in rows) else list(rows)
        self.lanes = [lane for name in names for lane in _lanes(spelt(name), rows[name])]
        every = [bar for bars in rows.values() for bar in bars]
        self.last = max([bar.end for bar in every], default=1)
        self.first = min([bar.start for bar in every], default=0)
        if 0 < 4 * self.first < self.last:
            self.first = 0

    def scaled(self, time: int, length: int) -> int:
        """Where a time lies on an axis of this length. In integers, since times may be of any size."""
        span = self.last - self.first
        return (2 * (time - self.first) * length + span) // (2 * span)

    def ticks(self, room: int) -> list[int]:
        """Round times and the last, with labels that fit in so many characters."""
        most = max(1, room // (max(len(spelt(self.first)), len(spelt(self.last))) + 2))
        strides = (digit * 10**power for power in count() for digit in (1, 2, 5))
        stride = next(each for each in strides if each * most >= self.last - self.first)
        ticks = range(-(-self.first // stride) * stride, self.last, stride)
        return [*[tick for tick in ticks if (self.last - tick) * most >= self.last - self.first], self.last]


def _tasks(data: Any, keys: Keys = ()) -> Iterator[tuple[Keys, Any]]:
    if not is_nested(data):
        yield keys, data
    for key, item in keyed(data):
        yield from _tasks(item, (*keys, key))


def _paired(starts: dict[Keys, Any], data: Any) -> list[Any]:
    """By index if both have the same, and otherwise by place. A single value goes for all."""
    values = dict(_tasks(data))
    if not is_nested(data):
        return [data] * len(starts)
    return [values[keys] for keys in starts] if values.keys() == starts.keys() else list(values.values())


def _named(key: int | str) -> str:
    return spelt(key + 1 if isinstance(key, int) else key)


def _lanes(name: str, bars: list[Bar]) -> list[Lane]:
    lanes: list[list[Bar]] = [[]]
    for bar in sorted(bars):
        free = next((lane for lane in lanes if not lane or lane[-1].end <= bar.start), None)
        if free is None:
            lanes.append(free := [])
        free.append(bar)
    return [
        Lane("" if number else name, [bar for bar in lane if bar.is_known])
        for number, lane in enumerate(lanes)
    ]
