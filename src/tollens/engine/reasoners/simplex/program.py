# cython: infer_types=True, cdivision=True
"""A linear program as the simplex keeps it: scaled, and in the form A x + s = 0 with every variable boxed."""

import cython
from cython.cimports.libc.math import INFINITY, fabs, ilogb, isfinite, ldexp, sqrt
from cython.cimports.libc.stdlib import calloc, free
from cython.cimports.tollens.engine.reasoners.simplex.program import Breakpoint, Variable
from cython.cimports.tollens.engine.reasoners.simplex.vectors import Vector, append, free_vectors, resize


@cython.cclass
class Program:
    def __cinit__(self) -> None:
        self.reshaped = True
        self._reserve(8, 8)

    def __dealloc__(self) -> None:
        if self.variables:
            free(self.variables - self.row_capacity)
        free_vectors(self.rows, self.row_capacity)
        free_vectors(self.columns, self.column_capacity)
        free(self.values)
        free(self.reduced_costs)
        free(self.multipliers)
        free(self.violations)
        free(self.pending)
        free(self.inverse_row)
        free(self.pivot_column)
        free(self.work)
        free(self.pivot_row)
        free(self.alphas)
        free(self.basic)
        free(self.movable)
        free(self.places)
        free(self.priced)
        free(self.breakpoints)

    def add_column(self, low: cython.double, high: cython.double, cost: cython.double) -> cython.int:
        """Its number, or -1 without memory. The bounds are finite."""
        if self.column_count == self.column_capacity:
            self._reserve(self.row_capacity, 2 * self.column_capacity)
        if self.failed:
            return -1
        column = self.variables + self.column_count
        column.low = column.lowest = low
        column.high = column.highest = max(low, high)
        column.cost, column.scale, column.position = cost, 1, -1
        column.direction = 1 if fabs(low) <= fabs(high) else -1
        self.reshaped = True
        self.column_count += 1
        return self.column_count - 1

    def add_row(
        self,
        size: cython.int,
        columns: cython.p_int,
        coefficients: cython.p_double,
        low: cython.double,
        high: cython.double,
    ) -> cython.int:
        """Its number, or -1 without memory. A column may come more than once."""
        if self.row_count == self.row_capacity:
            self._reserve(2 * self.row_capacity, self.column_capacity)
        if self.failed:
            return -1
        row = self.rows + self.row_count
        row.size = 0
        for k in range(size):
            j = columns[k]
            value = coefficients[k] * self.variables[j].scale
            if self.places[j]:
                row.entries[self.places[j] - 1].value += value
            elif value != 0:
                append(row, j, value, cython.address(self.failed))
                self.places[j] = row.size
        smallest: cython.double = INFINITY
        for entry in row.entries[: row.size]:
            self.places[entry.index] = 0
            if entry.value != 0:
                smallest = min(smallest, fabs(entry.value))
        slack = self.variables + ~self.row_count
        slack.scale = ldexp(1, ilogb(smallest)) if isfinite(smallest) else 1
        for k in range(row.size):
            row.entries[k].value /= slack.scale
            self.badly_scaled |= fabs(row.entries[k].value) > 1024
        slack.low, slack.high = -max(low, high) / slack.scale, -low / slack.scale
        slack.open_low, slack.open_high = not isfinite(high), not isfinite(low)
        slack.position, slack.direction, slack.weight = self.row_count, 1, 1
        self.multipliers[self.row_count] = 0
        self.ticks += size
        self.reshaped = True
        self.row_count += 1
        return self.row_count - 1

    def remove_rows(self, doomed: cython.p_uchar) -> None:
        """Meant for rows whose slacks are basic. The others keep their order."""
        kept: cython.int = 0
        for i in range(self.row_count):
            if not doomed[i]:
                self.rows[kept], self.rows[i] = self.rows[i], self.rows[kept]
                self.variables[~kept] = self.variables[~i]
                self.multipliers[kept] = self.multipliers[i]
                kept += 1
        self.reshaped |= kept < self.row_count
        self.row_count = kept

    def is_basic(self, column: cython.int) -> cython.bint:
        return not self.failed and self.variables[column].position >= 0

    def is_slack_basic(self, row: cython.int) -> cython.bint:
        return not self.failed and self.variables[~row].position >= 0

    def _reserve(self, rows: cython.int, columns: cython.int) -> None:
        if self.failed:
            return
        failed = cython.address(self.failed)
        real, integer = cython.sizeof(cython.double), cython.sizeof(cython.int)
        old = self.row_capacity
        resize(cython.address(self.rows), cython.sizeof(Vector), old, rows, failed)
        resize(cython.address(self.basic), integer, old, rows, failed)
        resize(cython.address(self.multipliers), real, old, rows, failed)
        resize(cython.address(self.violations), real, old, rows, failed)
        resize(cython.address(self.pending), real, old, rows, failed)
        resize(cython.address(self.inverse_row), real, old, rows, failed)
        resize(cython.address(self.pivot_column), real, old, rows, failed)
        resize(cython.address(self.work), real, old, rows, failed)
        old = self.column_capacity
        resize(cython.address(self.columns), cython.sizeof(Vector), old, columns, failed)
        resize(cython.address(self.values), real, old, columns, failed)
        resize(cython.address(self.reduced_costs), real, old, columns, failed)
        resize(cython.address(self.movable), 1, old, columns, failed)
        resize(cython.address(self.pivot_row), real, old, columns, failed)
        resize(cython.address(self.places), integer, old, columns, failed)
        resize(cython.address(self.priced), integer, 0, rows + columns + 1, failed)
        resize(cython.address(self.alphas), real, 0, rows + columns, failed)
        resize(cython.address(self.breakpoints), cython.sizeof(Breakpoint), 0, rows + columns, failed)
        block = cython.cast(cython.pointer[Variable], calloc(rows + columns, cython.sizeof(Variable)))
        if self.failed or not block:
            free(block)
            self.failed = True
            return
        for index in range(-self.row_count, self.column_count):
            block[rows + index] = self.variables[index]
        if self.variables:
            free(self.variables - self.row_capacity)
        self.variables = block + rows
        self.row_capacity, self.column_capacity = rows, columns

    def _transpose(self) -> None:
        for j in range(self.column_count):
            self.columns[j].size = 0
        for i in range(self.row_count):
            for entry in self.rows[i].entries[: self.rows[i].size]:
                append(self.columns + entry.index, i, entry.value, cython.address(self.failed))
            self.ticks += self.rows[i].size // 2

    def _equilibrate(self) -> None:
        """Geometric scaling. Columns go first, so that one with a single huge entry absorbs it."""
        variables = self.variables
        for index in range(-self.row_count, self.column_count):
            variables[index].reduced = 1  # for now, the factor for its line of the matrix
        for _ in range(3):
            for j in range(self.column_count):
                variables[j].reduced = 1 / _middle(self.columns + j, variables, False)
            for i in range(self.row_count):
                variables[~i].reduced = 1 / _middle(self.rows + i, variables, True)
        for j in range(self.column_count):
            _rescale(variables + j, variables[j].reduced)
        for i in range(self.row_count):
            _rescale(variables + ~i, 1 / variables[~i].reduced)
            row = self.rows + i
            for k in range(row.size):
                row.entries[k].value *= variables[~i].reduced * variables[row.entries[k].index].reduced
            self.ticks += 2 * row.size
        self.badly_scaled = False
        self._transpose()

    def _box_slacks(self) -> None:
        """Gives each open side a bound beyond the columns' reach. Then flips make any basis dual feasible."""
        for i in range(self.row_count):
            slack = self.variables + ~i
            if not slack.open_low and not slack.open_high:
                continue
            reach: cython.double = 1
            for entry in self.rows[i].entries[: self.rows[i].size]:
                column = self.variables + entry.index
                reach += 2 * fabs(entry.value) * max(fabs(column.lowest), fabs(column.highest))
            if slack.open_low:
                slack.low = -reach if slack.open_high else min(slack.high, 0) - reach
            if slack.open_high:
                slack.high = reach if slack.open_low else max(slack.low, 0) + reach
            self.ticks += self.rows[i].size // 4


def _middle(
    line: cython.pointer[Vector], variables: cython.pointer[Variable], is_row: cython.bint
) -> cython.double:
    """The power of two near the geometric mean of the extreme entries, under the other side's factors."""
    smallest: cython.double = INFINITY
    largest: cython.double = 0
    for entry in line.entries[: line.size]:
        size = fabs(entry.value) * variables[entry.index if is_row else ~entry.index].reduced
        if size > 0:
            smallest, largest = min(smallest, size), max(largest, size)
    mean = sqrt(2 * smallest * largest)
    return ldexp(1, ilogb(mean)) if 1e-100 < mean < 1e100 else 1


def _rescale(variable: cython.pointer[Variable], scale: cython.double) -> None:
    variable.scale *= scale
    variable.low /= scale
    variable.high /= scale
    variable.lowest /= scale
    variable.highest /= scale
