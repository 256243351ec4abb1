# cython: nonecheck=True
"""Declared variables: from a flat list of cells to the value that the model sees."""

from collections.abc import Sequence
from typing import Any

import cython

if not cython.compiled:
    from tollens.check.meaning.values import (
        BITS,
        BOOL,
        INT,
        LIST,
        RANGE,
        SYMBOL,
        Value,
        collection,
        interval,
        scalar,
        to_data,
        wrapped,
    )


@cython.cclass
class Domain:
    kind: cython.int
    width: cython.Py_ssize_t
    bounds: Value | None
    listed: dict[Any, None]
    symbols = cython.declare(tuple, visibility="readonly")

    def __init__(self, values: Value | None = None, width: Value | None = None) -> None:
        """These values, or the bit-vectors of this width, or with neither the Booleans."""
        self.kind, self.width, self.bounds, self.listed = BOOL, 0, interval(0, 1), {}
        if width is not None:
            self.kind, self.width, self.bounds = BITS, width.number, interval(0, wrapped(-1, width.number))
        elif values is not None and values.kind == RANGE:
            self.kind, self.bounds = INT, values
        elif values is not None:
            self.bounds, self.listed = None, dict.fromkeys([member.number for member in values.members()])
            self.kind = SYMBOL if str in map(type, self.listed) else INT
        self.symbols = tuple(self.listed) if self.kind == SYMBOL else ()

    def choices(self) -> Sequence[Any]:
        if self.bounds is None:
            return list(self.listed)
        return [False, True] if self.kind == BOOL else range(self.bounds.number, self.bounds.last + 1)

    @cython.cfunc
    def admits(self, cell: Any) -> cython.bint:
        if not (isinstance(cell, str) if self.kind == SYMBOL else isinstance(cell, int)):
            return False
        return cell in self.listed if self.bounds is None else self.bounds.number <= cell <= self.bounds.last

    @cython.cfunc
    def holding(self, number: Any, defined: cython.bint) -> Value:
        value = scalar(self.kind, number, self.width, True, defined)
        value.among = self.symbols
        return value


@cython.cclass
class Variable:
    size = cython.declare(cython.Py_ssize_t, visibility="readonly")  # in cells
    domains: list[Domain]  # of each cell
    levels: list[list[Value]]  # at each depth, the index set of each row

    def __init__(self, levels: list[list[Value]], domains: list[Domain]) -> None:
        plain = {id(axis): axis for level in levels for axis in level}
        plain = {at: _as_index_set(axis) for at, axis in plain.items()}
        self.levels = [[plain[id(axis)] for axis in level] for level in levels]
        self.domains, self.size = domains, len(domains)

    def choices(self) -> list[Sequence[Any]]:
        """What each cell may be."""
        return [domain.choices() for domain in self.domains]

    def unknown(self) -> Value:
        """A value of the right type and shape, for declarations that ask for no more."""
        cells: list[Value] = []
        last: Domain | None = None
        for domain in self.domains:
            if domain is last:
                cells.append(cells[-1])
            else:
                cells.append(domain.holding("" if domain.kind == SYMBOL else 0, domain.kind == BOOL))
            last = domain
        return self.arrange(cells)

    def load(self, cells: Sequence[Any]) -> Value | None:
        """The variable with these cells, the last axis fastest; None if one is outside the domain."""
        if len(cells) != self.size:
            raise ValueError(f"{len(cells)} cells for a variable that has {self.size}")
        values: list[Value] = []
        for cell in cells:
            domain: Domain = self.domains[len(values)]
            if not domain.admits(cell):
                return None
            values.append(domain.holding((1 if cell else 0) if isinstance(cell, bool) else cell, True))
        return self.arrange(values)

    def strays(self, cells: Sequence[Any]) -> list[tuple[list[Any], Any]]:
        """The indices and the value of each cell that is outside the domain."""
        places: list[list[Any]] = [[]]
        for level in self.levels:
            places = [[*row, key] for row, axis in zip(places, level, strict=True) for key in to_data(axis)]
        return [(places[at], cells[at]) for at in range(self.size) if not self.domains[at].admits(cells[at])]

    @cython.cfunc
    def arrange(self, items: list[Value]) -> Value:
        axis: Value
        for level in reversed(self.levels):
            rows: list[Value] = []
            start: cython.Py_ssize_t = 0
            for axis in level:
                stop: cython.Py_ssize_t = start + axis.size()
                rows.append(collection(LIST, items[start:stop], axis))
                start = stop
            items = rows
        return items[0]


@cython.cfunc
def _as_index_set(axis: Value) -> Value:
    return axis if axis.kind == RANGE else collection(LIST, axis.members(), None)


def evenly(axes: list[Value], domain: Domain) -> Variable:
    """An array whose rows are all alike."""
    levels, rows = [], 1
    for axis in axes:
        levels.append([axis] * rows)
        rows *= axis.size()
    return Variable(levels, [domain] * rows)


def laid_out(layout: Value, depth: int, domain_of: Any) -> Variable:
    """An array from its shape: [the index set, [the same for each row]], and for a cell its domain."""
    levels = []
    parts: list[Value] = [layout]
    for _ in range(depth):
        levels.append([part.elements()[0] for part in parts])
        parts = [row for part in parts for row in part.elements()[1].elements()]
    return Variable(levels, [domain_of(part) for part in parts])
