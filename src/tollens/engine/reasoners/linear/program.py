# cython: infer_types=True, cdivision=True
"""The part of a linear system that the simplex is given.

It starts empty, and gains the rows that are violated.
"""

import cython
from cython.cimports.libc.math import INFINITY, fabs, llround, sqrt
from cython.cimports.tollens.engine.core.state import i64
from cython.cimports.tollens.engine.reasoners.linear.log import number_of
from cython.cimports.tollens.engine.reasoners.linear.program import ColumnFields
from cython.cimports.tollens.engine.reasoners.linear.rows import keep_row
from cython.cimports.tollens.engine.reasoners.linear.state import Ranked, Row, View, sort_ranked, upper_of
from cython.cimports.tollens.engine.reasoners.linear.sums import add_up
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
        """Pass on the present bounds. True if the last solution is as good as ever."""
        l = self.l
        make_room(l.pool, cython.address(self.places), 2 * l.views_size + 4)
        l.s.stats.ticks += 1 + (self.columns_size >> 2)
        if l.objective_row and not self.costs:
            self.costs, l.objective_row.relaxed, self.solved = l.objective_row, True, False
            for term in self.costs.terms[: self.costs.size]:
                if term.view != l.objective ^ 1:
                    cost = -term.coefficient if term.view & 1 else term.coefficient
                    self.simplex.set_cost(self.place_of(term.view >> 1), cost)
        within: cython.bint = self.solved
        if self.costs:
            within, self.ceiling = (
                within and self.ceiling == upper_of(l, l.objective),
                upper_of(l, l.objective),
            )
        for place in range(self.columns_size):
            fields = self.columns + place
            low, high = l.lower[2 * fields.column], upper_of(l, 2 * fields.column)
            if low != fields.low or high != fields.high:
                within = within and low - TOLERANCE <= self.simplex.values[place] <= high + TOLERANCE
                within = within and not (self.costs and (low < fields.low or high > fields.high))
                fields.low, fields.high = low, high
                self.simplex.set_bounds(place, low, high)
        return within

    def solve(self, most_ticks: i64, cutoff: cython.double) -> cython.int:
        before = self.simplex.ticks
        status = self.simplex.solve(most_ticks, cutoff)
        self.l.s.stats.ticks += 1 + self.simplex.ticks - before
        self.solved = status != Status.FAILED
        return status

    def plain_bound(self) -> cython.double:
        """On the cost, from the bounds of its terms alone."""
        least: cython.double = -self.costs.bound
        for term in self.costs.terms[: self.costs.size]:
            least += 0 if term.view == self.l.objective ^ 1 else term.coefficient * self.l.lower[term.view]
        return least

    def cutoff(self) -> cython.double:
        """Past this the costs leave no better solution."""
        return self.ceiling + self.costs.bound + 0.5 if self.costs else INFINITY

    def weighed_sum(self, with_costs: cython.bint) -> Row:
        """The rows times the simplex's multipliers: a refutation or, with the costs, a bound on them."""
        size, pool = self.rows_size, self.l.pool
        make_room(pool, cython.address(self.rows), cython.sizeof(Row) * (size + 1))
        make_room(pool, cython.address(self.numbers), 8 * (size + 1))
        for i in range(size):
            self.numbers[i] = self.simplex.multipliers[i]
        self.rows[size], self.numbers[size] = self.costs, 1
        total = add_up(self.l, self.rows, self.numbers, size + with_costs)
        if total:
            total.advised = True
        return total

    def excess_of(self, row: Row) -> cython.double:
        excess: cython.double = -row.bound
        for term in row.terms[: row.size]:
            excess += term.coefficient * self.value_of(term.view)
        self.l.s.stats.ticks += 1 + (row.size >> 2)
        return excess

    def depth_of(self, row: Row) -> cython.double:
        """How far the solution is from meeting a row; 0 if it does."""
        excess = self.excess_of(row)
        if not excess > TOLERANCE + 1e-12 * fabs(row.bound):
            return 0
        norm: cython.double = 1
        for term in row.terms[: row.size]:
            if self.l.lower[term.view] < upper_of(self.l, term.view):
                norm += cython.cast(cython.double, term.coefficient) * term.coefficient
        return excess / sqrt(norm)

    def add_cut(self, cut: Row) -> None:
        """It joins the system's rows, from which the next round takes those that are violated."""
        cut.idle = True
        keep_row(self.l, cut)
        if self.l.s.proof.on:
            number_of(self.l, cut)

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
        make_room(l.pool, cython.address(l.ranked), cython.sizeof(Ranked) * (l.rows_size + 1))
        found: cython.int = 0
        for i in range(l.rows_size):
            depth: cython.double = 0 if l.rows[i].relaxed or not l.rows[i].size else self.depth_of(l.rows[i])
            if depth > TOLERANCE:
                l.ranked[found] = Ranked(-llround(1e6 * min(depth, 1e12)), i)
                found += 1
        sort_ranked(l.ranked, found)
        for violated in l.ranked[: min(found, max(FEWEST_ADDED, self.rows_size))]:
            if not l.rows[violated.item].relaxed:
                self.add_row(l.rows[violated.item])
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
