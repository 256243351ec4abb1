# cython: nonecheck=True
"""Declared variables: from a flat list of cells to the value that the model sees."""

from collections.abc import Sequence
from itertools import product
from math import prod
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

    def choices(self) -> Sequence[Any]:
        if self.bounds is None:
            return list(self.listed)
        return [False, True] if self.kind == BOOL else range(self.bounds.number, self.bounds.last + 1)

    @cython.cfunc
    def admits(self, cell: Any) -> cython.bint:
        if not (isinstance(cell, str) if self.kind == SYMBOL else isinstance(cell, int)):
            return False
        return cell in self.listed if self.bounds is None else self.bounds.number <= cell <= self.bounds.last


@cython.cclass
class Variable:
    domain = cython.declare(Domain, visibility="readonly")
    size = cython.declare(cython.Py_ssize_t, visibility="readonly")  # in cells
    axes: list[Value]
    lengths: list[int]

    def __init__(self, axes: list[Value], domain: Domain) -> None:
        self.axes = [axis if axis.kind == RANGE else collection(LIST, axis.members(), None) for axis in axes]
        self.lengths = [axis.size() for axis in axes]
        self.domain, self.size = domain, prod(self.lengths)

    def unknown(self) -> Value:
        """A value of the right type and shape, for declarations that ask for no more."""
        domain = self.domain
        cell = scalar(
            domain.kind, "" if domain.kind == SYMBOL else 0, domain.width, True, domain.kind == BOOL
        )
        return self.arrange([cell] * self.size, 0, 0)

    def load(self, cells: Sequence[Any]) -> Value | None:
        """The variable with these cells, the last axis fastest; None if one is outside the domain."""
        if len(cells) != self.size:
            raise ValueError(f"{len(cells)} cells for a variable that has {self.size}")
        domain = self.domain
        values = []
        for cell in cells:
            if not domain.admits(cell):
                return None
            number = (1 if cell else 0) if isinstance(cell, bool) else cell
            values.append(scalar(domain.kind, number, domain.width, True, True))
        return self.arrange(values, 0, 0)

    def strays(self, cells: Sequence[Any]) -> list[tuple[list[Any], Any]]:
        """The indices and the value of each cell that is outside the domain."""
        places = product(*[to_data(axis) for axis in self.axes])
        return [
            (list(place), cell)
            for place, cell in zip(places, cells, strict=True)
            if not self.domain.admits(cell)
        ]

    @cython.cfunc
    def arrange(self, cells: list[Value], depth: cython.Py_ssize_t, row: cython.Py_ssize_t) -> Value:
        """The part that is `row`-th among those `depth` indices down."""
        if not self.axes:
            return cells[0]
        length: cython.Py_ssize_t = self.lengths[depth]
        if depth == len(self.axes) - 1:
            return collection(LIST, cells[row * length : (row + 1) * length], self.axes[depth])
        parts = [self.arrange(cells, depth + 1, row * length + place) for place in range(length)]
        return collection(LIST, parts, self.axes[depth])
