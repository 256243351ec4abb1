# cython: infer_types=True, cdivision=True
"""The revised dual simplex method, with steepest-edge pricing and a ratio test that flips bounds.

It follows Koberstein, "The dual simplex method, techniques for a fast and stable implementation" (2005).

After `solve`, the multipliers y weigh the rows, each at its upper side if y > 0 and else at its lower. If
the answer is INFEASIBLE, no values within the columns' bounds meet their sum. Otherwise their sum, added to
the costs, gives `reduced_costs` and the lower bound `objective`.
"""

import cython
from cython.cimports.libc.math import INFINITY, fabs, isfinite
from cython.cimports.tollens.engine.reasoners.simplex.basis import Basis
from cython.cimports.tollens.engine.reasoners.simplex.dual import Status
from cython.cimports.tollens.engine.reasoners.simplex.program import Breakpoint
from cython.cimports.tollens.engine.reasoners.simplex.vectors import clear

DUAL_TOLERANCE = cython.declare(cython.double, 1e-9)
SMALLEST_PIVOT = cython.declare(cython.double, 1e-9)
LONGEST_TRAVEL = cython.declare(cython.double, 1e5)
OPERATIONS_PER_TICK = cython.declare(cython.int, 8)


@cython.cclass
class Simplex(Basis):
    def solve(self, most_ticks: cython.longlong, cutoff: cython.double) -> cython.int:
        """Minimises, from the last basis. Takes at least one step, however few the ticks."""
        status = self._iterate(most_ticks, cutoff)
        self.ticks += self.factors.operations // OPERATIONS_PER_TICK + 5
        self.factors.operations = 0
        if status != Status.UNFINISHED:
            self.steps = 0
        if status == Status.FAILED and not self.failed:  # the next call starts from the slacks
            for index in range(-self.row_count, self.column_count):
                self.variables[index].position = ~index if index < 0 else -1
                self.variables[index].weight = 1
            self.reshaped = True
        return status

    def _iterate(self, most_ticks: cython.longlong, cutoff: cython.double) -> cython.int:
        start = self.ticks
        if not self.steps and not self.cost_unit and self.pivots_since_costs > 40:
            self.costs_changed = True  # new random costs favour the point at hand; midway they would cycle
        self._prepare()
        if not self.steps:
            self.clean_ups = 0
        first_step = next_check = self.steps
        while not self.failed and self.steps < 1000 + 20 * (self.row_count + self.column_count):
            if self.factors.is_worn():
                self._refactorise()
                if self.failed:
                    break
                self._compute_duals()
                self._compute_values()
            if not self.perturbed and self.pivots_since_costs > 50 and self.clean_ups < 2:
                self._reset_costs(True)
            position = self._choose_leaving()
            if position < 0 and self.travel > LONGEST_TRAVEL:
                self._compute_values()
                position = self._choose_leaving()
            if position < 0:
                if not self._confirm_optimum():
                    continue
                if not isfinite(self.objective + self.estimate):
                    break
                return Status.CUT_OFF if self.objective > cutoff else Status.OPTIMAL
            spent = self.ticks - start + self.factors.operations // OPERATIONS_PER_TICK
            tired: cython.bint = spent > most_ticks and self.steps > first_step
            if tired or (self.estimate > cutoff and self.steps >= next_check):
                self._bound_objective()
                if self.objective > cutoff:
                    return Status.CUT_OFF
                if tired:
                    return Status.UNFINISHED
                next_check = self.steps + 5
            self.steps += 1
            if not self._step(position):
                return Status.INFEASIBLE
            self.failed |= self.factors.failed
        return Status.FAILED

    def _confirm_optimum(self) -> cython.bint:
        """If the perturbation weakens the bound, takes it off, and the method has to go on."""
        self._bound_objective()
        gap = fabs(self.estimate - self.objective)
        if not self.cost_unit or gap <= 1e-8 * fabs(self.objective) + 1e-9 or self.clean_ups >= 3:
            return True
        self.clean_ups += 1
        self._reset_costs(False)
        return False

    def _choose_leaving(self) -> cython.int:
        best: cython.int = -1
        steepest: cython.double = 0
        for i in range(self.row_count):
            if self.violations[i] > 0:
                weight = self.variables[self.basic[i]].weight
                if self.violations[i] > steepest * weight:
                    best, steepest = i, self.violations[i] / weight
        self.ticks += self.row_count // 8
        return best

    def _step(self, position: cython.int) -> cython.bint:
        """Tries to bring a basic variable to the bound that it violates. False if nothing can."""
        leaving = self.variables + self.basic[position]
        sign: cython.double = 1 if leaving.value > leaving.high else -1
        violation = leaving.value - leaving.high if sign > 0 else leaving.low - leaving.value
        self._compute_inverse_row(position, sign)
        self._price()
        chosen = self._choose_entering(violation - leaving.tolerance)
        if chosen >= 0:
            entering, alpha = self.priced[chosen], self.alphas[chosen]
            clear(self.pivot_column, self.row_count)
            self._add_column_to(self.pivot_column, entering, 1)
            self.factors.solve(self.pivot_column)
            error = fabs(self.pivot_column[position] * sign - alpha)
            if error < (1e-7 if self.factors.updates else 1e-2) * fabs(alpha):
                self._update_duals(entering, alpha, self.basic[position], sign)
                self._exchange(position, entering, sign)
                return True
        else:
            for i in range(self.row_count):
                self.work[i] = -self.inverse_row[i]
            if self._certify(self.work, 0) > leaving.tolerance / 2:
                return False
        if self.factors.updates or self.travel > LONGEST_TRAVEL:
            self.factors.debt = -1  # rounding errors may be to blame: try again with new factors
        else:
            leaving.tolerance = 2 * violation  # floats cannot settle this row: let it be until the next call
            self.violations[position] = 0
            self.lenient = True
        return True

    def _price(self) -> None:
        """Lists the pivot row's entries for the nonbasic slacks and the movable columns."""
        priced, movable, sums = self.priced, self.movable, self.pivot_row
        count: cython.int = 0
        operations: cython.longlong = self.row_count
        for i in range(self.row_count):
            factor = self.inverse_row[i]
            if factor == 0:
                continue
            if self.variables[~i].position < 0:
                priced[count] = ~i
                count += 1
            for entry in self.rows[i].entries[: self.rows[i].size]:  # without branches
                sums[entry.index] += factor * entry.value
                priced[count] = entry.index
                count += movable[entry.index]
                movable[entry.index] = False
            operations += 2 * self.rows[i].size + 10
        kept: cython.int = 0
        for k in range(count):
            index = priced[k]
            if index < 0:
                alpha = self.inverse_row[~index]
            else:
                alpha = sums[index]
                sums[index] = 0
                movable[index] = True
            priced[kept], self.alphas[kept] = index, alpha
            kept += fabs(alpha) > 1e-14
        self.priced_count = kept
        self.factors.operations += operations + 3 * count + 10 * kept

    def _choose_entering(self, slope: cython.double) -> cython.int:
        """Its place in `priced`, or -1. The variables to flip are left in front in `breakpoints`."""
        points = self.breakpoints
        count: cython.int = 0
        limit: cython.double = INFINITY  # set by those that cannot flip even alone
        for k in range(self.priced_count):
            variable = self.variables + self.priced[k]
            alpha = self.alphas[k] * variable.direction
            room = max(variable.reduced * variable.direction, 0)
            if (alpha > SMALLEST_PIVOT) & (room <= limit * alpha) & (variable.low < variable.high):
                points[count].ratio, points[count].slope, points[count].variable = room / alpha, alpha, k
                count += 1
                if alpha * (variable.high - variable.low) >= slope:
                    limit = min(limit, (room + DUAL_TOLERANCE) / alpha)
        size: cython.int = 0
        for k in range(count):
            points[size] = points[k]
            size += not points[k].ratio > limit
        for k in range(size // 2 - 1, -1, -1):
            _sift_down(points, k, size)

        # Pass breakpoints while the dual objective still rises. Heapsort leaves them at the back.
        end = size
        largest: cython.double = 0
        while size and slope > 0:
            size = _pop(points, size)
            variable = self.variables + self.priced[points[size].variable]
            slope -= points[size].slope * (variable.high - variable.low)
            largest = max(largest, points[size].slope)
        self.factors.operations += 8 * count + 30 * (end - size)
        if size == end or slope > 0:
            return -1

        # Harris: take the largest pivot that the tolerance lets us reach. If it is small, stop earlier.
        last = best = size
        limit = points[last].ratio + DUAL_TOLERANCE / points[last].slope
        while size and points[0].ratio <= limit:
            size = _pop(points, size)
            limit = min(limit, points[size].ratio + DUAL_TOLERANCE / points[size].slope)
            if points[size].slope > points[best].slope:
                best = size
        if points[best].slope < 1e-2 * largest:
            while last + 1 < end and points[last].slope < 1e-2 * largest:
                last += 1
            best = last
        chosen = points[best].variable
        self.flip_count = end - last - 1
        for k in range(self.flip_count):
            points[k] = points[last + 1 + k]
        return chosen

    def _update_duals(
        self, entering: cython.int, alpha: cython.double, leaving: cython.int, sign: cython.double
    ) -> None:
        variable = self.variables + entering
        step = variable.reduced / alpha
        if step < 0:  # within the tolerance: shift its cost, so as never to go backwards
            variable.working_cost -= variable.reduced
            step = 0
        for k in range(self.priced_count):
            self.variables[self.priced[k]].reduced -= step * self.alphas[k]
        variable.reduced = 0
        self.variables[leaving].reduced = -step * sign
        for k in range(self.flip_count):
            index = self.priced[self.breakpoints[k].variable]
            self.variables[index].direction = -self.variables[index].direction
            self._move_to_bound(index)
        self._follow_moves()

    def _exchange(self, position: cython.int, entering: cython.int, sign: cython.double) -> None:
        """Updates the values, the weights (as Forrest and Goldfarb do) and the basis."""
        index = self.basic[position]
        leaving = self.variables + index
        column, products = self.pivot_column, self.inverse_row
        pivot = column[position]
        step = (leaving.value - (leaving.high if sign > 0 else leaving.low)) / pivot
        norm: cython.double = 0
        for i in range(self.row_count):
            norm += products[i] * products[i]
        self.factors.solve(products)
        for i in range(self.row_count):
            if column[i] != 0:
                self._move_basic(i, -step * column[i])
                variable = self.variables + self.basic[i]
                ratio = column[i] / pivot
                variable.weight = max(1e-4, variable.weight + ratio * (ratio * norm - 2 * sign * products[i]))
        leaving.position, leaving.direction = -1, -1 if sign > 0 else 1
        leaving.value = leaving.high if sign > 0 else leaving.low
        self._move_to_bound(index)
        self.basic[position] = entering
        self.variables[entering].position = position
        self.variables[entering].weight = max(1e-4, norm / (pivot * pivot))
        self._move_basic(position, step)
        self._set_movable(index)
        self._set_movable(entering)
        self.factors.update(position, column)
        self.iterations += 1
        self.pivots_since_costs += 1
        self.ticks += self.row_count // 3 + 20


def _sift_down(heap: cython.pointer[Breakpoint], place: cython.int, size: cython.int) -> None:
    point = heap[place]
    while 2 * place + 1 < size:
        child: cython.int = 2 * place + 1
        child += child + 1 < size and heap[child + 1].ratio < heap[child].ratio
        if point.ratio <= heap[child].ratio:
            break
        heap[place] = heap[child]
        place = child
    heap[place] = point


def _pop(heap: cython.pointer[Breakpoint], size: cython.int) -> cython.int:
    """Moves the nearest breakpoint to just behind the heap, and returns the heap's new size."""
    heap[0], heap[size - 1] = heap[size - 1], heap[0]
    _sift_down(heap, 0, size - 1)
    return size - 1
