# cython: infer_types=True, cdivision=True
"""The part of a linear system that the simplex is given.

It starts empty, and gains the rows that are violated.
"""

import cython
from cython.cimports.libc.math import INFINITY, fabs, sqrt
from cython.cimports.libc.stdlib import qsort
from cython.cimports.tollens.engine.core.state import i64
from cython.cimports.tollens.engine.reasoners.linear.program import ColumnFields, Violation
from cython.cimports.tollens.engine.reasoners.linear.state import Row, View, upper_of
from cython.cimports.tollens.engine.reasoners.pool import make_room
from cython.cimports.tollens.engine.reasoners.simplex.dual import Simplex, Status

TOLERANCE = cython.declare(cython.double, 1e-5)
OLDEST = cython.declare(cython.int, 20)  # rounds for which a row may be idle
FEWEST_ADDED = cython.declare(
    cython.int, 200
)  # in a round, if there are as many. Otherwise the rows may double


class Program:
    def __cinit__(self) -> None:
        self.simplex = Simplex()

    def place_of(self, column: cython.int) -> cython.int:
        """Add the column if it is new."""
        l = self.l
        if not self.places[column]:
            low, high = l.lower[2 * column], upper_of(l, 2 * column)
            make_room(
                l.pool, cython.address(self.columns), cython.sizeof(ColumnFields) * (self.columns_size + 1)
            )
            self.columns[self.columns_size] = ColumnFields(column, low, high)
            self.simplex.add_column(low, high, 0)
            self.columns_size += 1
            self.places[column], self.solved = self.columns_size, False
        return self.places[column] - 1

    def value_of(self, view: View) -> cython.double:
        """In the last solution. A column that is in no row yet is at its lower bound."""
        place = self.places[view >> 1]
        value: cython.double = self.simplex.values[place - 1] if place else self.l.lower[view & ~1]
        return -value if view & 1 else value

    def follow_bounds(self) -> cython.bint:
        """Pass on the present bounds. True if the last solution is within them."""
        l = self.l
        make_room(l.pool, cython.address(self.places), 2 * l.views_size + 4)
        l.s.stats.ticks += 1 + (self.columns_size >> 2)
        within: cython.bint = self.solved
        for place in range(self.columns_size):
            fields = self.columns + place
            low, high = l.lower[2 * fields.column], upper_of(l, 2 * fields.column)
            if low != fields.low or high != fields.high:
                within = within and low - TOLERANCE <= self.simplex.values[place] <= high + TOLERANCE
                fields.low, fields.high = low, high
                self.simplex.set_bounds(place, low, high)
        return within

    def solve(self, most_ticks: i64, cutoff: cython.double) -> cython.int:
        before = self.simplex.ticks
        status = self.simplex.solve(most_ticks, cutoff)
        self.l.s.stats.ticks += 1 + self.simplex.ticks - before
        self.solved = status != Status.FAILED
        return status

    def add_row(self, row: Row) -> None:
        pool = self.l.pool
        make_room(pool, cython.address(self.entries), 4 * row.size + 4)
        make_room(pool, cython.address(self.numbers), 8 * row.size + 8)
        make_room(pool, cython.address(self.rows), cython.sizeof(Row) * (self.rows_size + 1))
        make_room(pool, cython.address(self.ages), 4 * (self.rows_size + 1))
        for i in range(row.size):
            term = row.terms + i
            self.entries[i] = self.place_of(term.view >> 1)
            self.numbers[i] = -term.coefficient if term.view & 1 else term.coefficient
        low: cython.double = -INFINITY
        if row.opposite:
            low, row.opposite.relaxed = -row.opposite.bound, True
        self.simplex.add_row(row.size, self.entries, self.numbers, low, row.bound)
        self.rows[self.rows_size], self.ages[self.rows_size], row.relaxed = row, 0, True
        self.rows_size += 1

    def add_violated_rows(self) -> cython.int:
        """Gives how many it found."""
        l = self.l
        make_room(l.pool, cython.address(self.violations), cython.sizeof(Violation) * (l.rows_size + 1))
        found: cython.int = 0
        for row in l.rows[: l.rows_size]:
            if row.relaxed or not row.size:
                continue
            excess: cython.double = -row.bound
            norm: cython.double = 0
            for term in row.terms[: row.size]:
                excess += term.coefficient * self.value_of(term.view)
                if l.lower[term.view] < upper_of(l, term.view):
                    norm += cython.cast(cython.double, term.coefficient) * term.coefficient
            l.s.stats.ticks += 1 + (row.size >> 1)
            if excess > TOLERANCE * (1 + sqrt(norm)) + 1e-12 * fabs(row.bound):
                self.violations[found] = Violation(excess / sqrt(norm + 1), row, found)
                found += 1
        qsort(self.violations, found, cython.sizeof(Violation), _deepest_first)
        for violation in self.violations[: min(found, max(FEWEST_ADDED, self.rows_size))]:
            if not violation.row.relaxed:
                self.add_row(violation.row)
        return found

    def drop_idle_rows(self) -> None:
        """Only once there are many of them, since the basis must then be factorised again."""
        make_room(self.l.pool, cython.address(self.doomed), self.rows_size + 1)
        doomed: cython.int = 0
        for i in range(self.rows_size):
            self.ages[i] = (
                self.ages[i] + 1 if self.simplex.is_slack_basic(i) and not self.rows[i].opposite else 0
            )
            self.doomed[i] = self.ages[i] > OLDEST
            doomed += self.doomed[i]
        if doomed < 10 or 5 * doomed < self.rows_size:
            return
        self.simplex.remove_rows(self.doomed)
        kept: cython.int = 0
        for i in range(self.rows_size):
            self.rows[i].relaxed = not self.doomed[i]
            if not self.doomed[i]:
                self.rows[kept], self.ages[kept] = self.rows[i], self.ages[i]
                kept += 1
        self.rows_size = kept


def _deepest_first(one: cython.p_const_void, other: cython.p_const_void) -> cython.int:
    a, b = cython.cast(cython.pointer[Violation], one), cython.cast(cython.pointer[Violation], other)
    return (a.depth < b.depth) - (a.depth > b.depth) or a.place - b.place
