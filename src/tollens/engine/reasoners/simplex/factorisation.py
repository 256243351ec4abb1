# cython: infer_types=True, cdivision=True
"""The inverse of a basis as a product of eta matrices: those of L, those of U, and one for each update.

The LU factorisation takes singletons first, then Markowitz's pivots with a threshold. A column's place in
the basis is the row of its pivot, so solving needs no permutation, and slacks need no eta.
"""

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.libc.stdlib import free
from cython.cimports.tollens.engine.reasoners.simplex.factorisation import MOST_UPDATES, Eta, Pivot
from cython.cimports.tollens.engine.reasoners.simplex.vectors import (
    Vector,
    add_multiple,
    append,
    dot,
    free_vectors,
    resize,
)

NEGLIGIBLE = cython.declare(cython.double, 1e-14)
SMALLEST_PIVOT = cython.declare(cython.double, 1e-11)
THRESHOLD = cython.declare(cython.double, 0.1)  # of a pivot to the largest entry of its column


@cython.final
@cython.cclass
class Factorisation:
    def __dealloc__(self) -> None:
        free_vectors(self.active, self.capacity)
        free_vectors(self.upper, self.capacity)
        free_vectors(self.patterns, self.capacity)
        free(self.etas)
        free(self.entries.entries)
        free(self.counts)
        free(self.homes)
        free(self.places)
        free(self.pivots)
        free(self.singletons.entries)

    def begin(self, size: cython.int) -> None:
        """Unless this fails, load the slacks, then the columns, `size` at most in all, and factorise."""
        if size >= self.capacity:
            old: cython.int = self.capacity
            new: cython.int = size + size // 2 + 8
            failed = cython.address(self.failed)
            resize(cython.address(self.active), cython.sizeof(Vector), old, new, failed)
            resize(cython.address(self.upper), cython.sizeof(Vector), old, new, failed)
            resize(cython.address(self.patterns), cython.sizeof(Vector), old, new, failed)
            resize(cython.address(self.counts), cython.sizeof(cython.int), old, new, failed)
            resize(cython.address(self.homes), cython.sizeof(cython.int), old, new, failed)
            resize(cython.address(self.places), cython.sizeof(cython.int), old, new, failed)
            resize(cython.address(self.pivots), cython.sizeof(Pivot), old, new, failed)
            resize(cython.address(self.etas), cython.sizeof(Eta), 0, 2 * new + MOST_UPDATES, failed)
            if self.failed:
                return
            self.capacity = new
        self.size = size
        self.updates = self.eta_count = self.column_count = self.pivot_count = self.cursor = self.shortest = 0
        self.entries.size = self.singletons.size = 0
        for row in range(size):
            self.counts[row] = self.patterns[row].size = 0

    def load_slack(self, row: cython.int) -> None:
        self.counts[row] = -1

    def load_column(self, column: cython.pointer[Vector]) -> None:
        failed = cython.address(self.failed)
        j = self.column_count
        self.column_count += 1
        self.active[j].size = self.upper[j].size = 0
        self.homes[j] = -1
        for entry in column.entries[: column.size]:
            if self.counts[entry.index] < 0:
                append(self.upper + j, entry.index, entry.value, failed)
            else:
                append(self.active + j, entry.index, entry.value, failed)
                append(self.patterns + entry.index, j, 0, failed)
                self.counts[entry.index] += 1
        self.operations += 6 * column.size

    def factorise(self) -> None:
        """Fills `homes`. Dependent columns get none, and slacks stand in the rows that are left over."""
        failed = cython.address(self.failed)
        before = self.operations
        for row in range(self.size):
            if self.counts[row] == 1:
                append(cython.address(self.singletons), ~row, 0, failed)
        for column in range(self.column_count):
            if self.active[column].size == 1:
                append(cython.address(self.singletons), column, 0, failed)
        for _ in range(self.column_count):
            if self.failed:
                return
            self._eliminate(self._choose_pivot())
        for k in range(self.pivot_count - 1, -1, -1):
            pivot = self.pivots[k]
            start = self.entries.size
            for entry in self.upper[pivot.column].entries[: self.upper[pivot.column].size]:
                append(cython.address(self.entries), entry.index, entry.value, failed)
            self._close_eta(pivot.row, start, pivot.value)
        self.fresh_entries = self.entries.size
        self.debt = self.operations - before + 30 * (self.entries.size + self.size) + 2000

    def solve(self, dense: cython.p_double) -> None:
        operations: cython.longlong = 2 * self.eta_count
        for k in range(self.eta_count):
            eta = self.etas + k
            if dense[eta.row] == 0:
                continue
            if fabs(dense[eta.row]) < NEGLIGIBLE:
                dense[eta.row] = 0
                continue
            dense[eta.row] *= eta.reciprocal
            add_multiple(dense, self.entries.entries + eta.start, eta.size, -dense[eta.row])
            operations += eta.size + 8
        self.operations += operations

    def solve_transposed(self, dense: cython.p_double) -> None:
        for k in range(self.eta_count - 1, -1, -1):
            eta = self.etas + k
            rest = dense[eta.row] - dot(dense, self.entries.entries + eta.start, eta.size)
            dense[eta.row] = rest * eta.reciprocal if fabs(rest) > NEGLIGIBLE else 0
        self.operations += self.entries.size + 5 * self.eta_count

    def update(self, row: cython.int, column: cython.p_double) -> None:
        """Puts a column, already solved for, in the place of `row`. The factors must not be worn."""
        start = self.entries.size
        for i in range(self.size):
            if fabs(column[i]) > NEGLIGIBLE and i != row:
                append(cython.address(self.entries), i, column[i], cython.address(self.failed))
        self._close_eta(row, start, column[row])
        self.updates += 1
        self.debt -= 2 * (self.entries.size - self.fresh_entries) + 10 * self.updates

    def is_worn(self) -> cython.bint:
        return self.updates >= MOST_UPDATES or self.debt < 0

    def _choose_pivot(self) -> Pivot:
        """Its row is -1 if its column is dependent."""
        while self.singletons.size:
            self.singletons.size -= 1
            line = self.singletons.entries[self.singletons.size].index
            if line >= 0:
                if self.homes[line] == -1:
                    return self._best_in_column(line)
            elif self.counts[~line] == 1:
                for entry in self.patterns[~line].entries[: self.patterns[~line].size]:
                    if self.homes[entry.index] == -1:
                        pivot = self._best_in_column(entry.index)
                        if pivot.row == ~line:
                            return pivot
        # Go round the columns until a few are as short as the shortest of last time.
        best = cython.declare(Pivot)
        best.row = best.column = -1
        best.value = 0
        least_fill: cython.double = 1e30
        shortest: cython.int = self.size
        tried: cython.int = 0
        for _ in range(self.column_count):
            self.cursor = self.cursor + 1 if self.cursor + 1 < self.column_count else 0
            self.operations += 2
            size = self.active[self.cursor].size
            if self.homes[self.cursor] != -1 or size > shortest:
                continue
            shortest = size
            pivot = self._best_in_column(self.cursor)
            if pivot.row < 0:
                return pivot
            fill: cython.double = (size - 1.0) * (self.counts[pivot.row] - 1.0)
            if fill < least_fill:
                least_fill = fill
                best = pivot
            tried += size <= self.shortest
            if tried == 4:
                break
        self.shortest = shortest
        return best

    def _best_in_column(self, column: cython.int) -> Pivot:
        """The entry in the shortest row, among those that are large enough."""
        active = self.active + column
        least: cython.double = SMALLEST_PIVOT
        for entry in active.entries[: active.size]:
            least = max(least, THRESHOLD * fabs(entry.value))
        best = cython.declare(Pivot)
        best.row, best.column, best.value = -1, column, 0
        for entry in active.entries[: active.size]:
            if fabs(entry.value) >= least and (
                best.row < 0 or self.counts[entry.index] < self.counts[best.row]
            ):
                best.row, best.value = entry.index, entry.value
        self.operations += 4 * active.size + 10
        return best

    def _eliminate(self, pivot: Pivot) -> None:
        failed = cython.address(self.failed)
        start = self.entries.size
        for entry in self.active[pivot.column].entries[: self.active[pivot.column].size]:
            self.counts[entry.index] -= 1
            if entry.index != pivot.row:
                if self.counts[entry.index] == 1:
                    append(cython.address(self.singletons), ~entry.index, 0, failed)
                if pivot.row >= 0:
                    append(cython.address(self.entries), entry.index, entry.value / pivot.value, failed)
        if pivot.row < 0:
            self.homes[pivot.column] = -2
            return
        self.homes[pivot.column] = pivot.row
        self.counts[pivot.row] = -1
        self.pivots[self.pivot_count] = pivot
        self.pivot_count += 1
        self._close_eta(pivot.row, start, 1)
        for entry in self.patterns[pivot.row].entries[: self.patterns[pivot.row].size]:
            if self.homes[entry.index] != -1:
                continue
            active = self.active + entry.index
            for k in range(active.size):
                if active.entries[k].index == pivot.row:
                    value = active.entries[k].value
                    active.size -= 1
                    active.entries[k] = active.entries[active.size]
                    if fabs(value) > NEGLIGIBLE:
                        append(self.upper + entry.index, pivot.row, value, failed)
                        if start < self.entries.size:
                            self._subtract(entry.index, start, value)
                    break
            self.operations += active.size + 10
            if active.size == 1:
                append(cython.address(self.singletons), entry.index, 0, failed)

    def _subtract(self, column: cython.int, start: cython.int, factor: cython.double) -> None:
        """Takes a multiple of the latest eta, which begins at `start`, from an active column."""
        active = self.active + column
        size = active.size
        for k in range(size):
            self.places[active.entries[k].index] = k + 1
        for entry in self.entries.entries[start : self.entries.size]:
            if self.places[entry.index]:
                active.entries[self.places[entry.index] - 1].value -= factor * entry.value
            else:
                append(active, entry.index, -factor * entry.value, cython.address(self.failed))
                append(self.patterns + entry.index, column, 0, cython.address(self.failed))
                self.counts[entry.index] += 1
        for k in range(size):
            self.places[active.entries[k].index] = 0
        self.operations += 2 * size + 3 * (self.entries.size - start)

    def _close_eta(self, row: cython.int, start: cython.int, diagonal: cython.double) -> None:
        if start < self.entries.size or diagonal != 1:
            eta = self.etas + self.eta_count
            eta.row, eta.start, eta.size, eta.reciprocal = row, start, self.entries.size - start, 1 / diagonal
            self.eta_count += 1
