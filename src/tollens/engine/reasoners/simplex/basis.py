# cython: infer_types=True, cdivision=True
"""A dual feasible basis and its solution, kept up to date as the program changes, and what it proves.

Without an objective, any reduced costs of the right signs will do: they are drawn at random, and a column
stays where it is when its bounds are relaxed.
"""

import cython
from cython.cimports.libc.math import fabs, ilogb, ldexp
from cython.cimports.tollens.engine.reasoners.simplex.factorisation import Factorisation
from cython.cimports.tollens.engine.reasoners.simplex.program import Program
from cython.cimports.tollens.engine.reasoners.simplex.vectors import add_multiple, clear, dot

PERTURBATION = cython.declare(cython.double, 5e-7)
WRONG_SIGN = cython.declare(cython.double, 1e-8)  # a reduced cost that is further off flips its variable
ROUNDING = cython.declare(cython.double, 1e-12)


@cython.cclass
class Basis(Program):
    def __cinit__(self) -> None:
        self.factors = Factorisation()

    def set_bounds(self, column: cython.int, low: cython.double, high: cython.double) -> None:
        if self.failed:
            return
        variable = self.variables + column
        was_fixed: cython.bint = variable.low == variable.high
        low, high = low / variable.scale, max(low, high) / variable.scale
        if low == variable.low and high == variable.high:
            return
        variable.low, variable.high = low, high
        self.steps = 0
        if variable.low < variable.lowest or variable.high > variable.highest:
            variable.lowest = min(variable.lowest, variable.low)
            variable.highest = max(variable.highest, variable.high)
            self.widened = True
        if self.reshaped:
            return
        if variable.position >= 0:
            self._move_basic(variable.position, 0)
            return
        if was_fixed and low < high:
            if self.cost_unit:
                variable.reduced = variable.working_cost
                for entry in self.columns[column].entries[: self.columns[column].size]:
                    slack = self.variables + ~entry.index
                    variable.reduced += entry.value * (slack.reduced - slack.working_cost)
                if variable.reduced * variable.direction < -WRONG_SIGN:
                    variable.direction = -variable.direction
            else:
                variable.direction = 1 if 2 * variable.value <= variable.low + variable.high else -1
                variable.reduced = variable.direction * self._noise()
        self._set_movable(column)
        self._move_to_bound(column)
        self.ticks += 2

    def set_cost(self, column: cython.int, cost: cython.double) -> None:
        if not self.failed and self.variables[column].cost != cost:
            self.variables[column].cost = cost
            self.costs_changed = True

    def tableau_row(self, column: cython.int, multipliers: cython.p_double) -> cython.bint:
        """Multipliers of the rows whose sum has 1 for this basic column, and 0 for the other basic ones."""
        self._prepare()
        if not self.is_basic(column):
            return False
        self._compute_inverse_row(self.variables[column].position, 1)
        for i in range(self.row_count):
            entry = self.inverse_row[i] if fabs(self.inverse_row[i]) > ROUNDING else 0
            multipliers[i] = entry * self.variables[column].scale / self.variables[~i].scale
        self.ticks += self.row_count // 4
        return True

    def _prepare(self) -> None:
        """Catches up with the caller's changes."""
        if self.reshaped and not self.failed:
            self._transpose()
            if self.badly_scaled:
                self._equilibrate()
        if self.failed:
            return
        if self.reshaped or self.widened:
            self._box_slacks()
        if self.reshaped or self.lenient:
            for index in range(-self.row_count, self.column_count):
                variable = self.variables + index
                variable.tolerance = max(1e-10, 1e-7 / max(1, variable.scale))
            self.lenient = False
            self.travel = 1e30
        if self.reshaped:
            self._refactorise()
            if self.failed:
                return
        if self.reshaped or self.costs_changed:
            self.steps = 0
            self._reset_costs(True)
        elif self.widened:
            self._compute_values()
        self.reshaped = self.widened = self.costs_changed = False
        self._follow_moves()

    def _refactorise(self) -> None:
        """Also mends a basis that is singular or too large. The solution is then to be computed afresh."""
        self.factors.begin(self.row_count)
        self.failed |= self.factors.failed
        if self.failed:
            return
        room = self.row_count
        for i in range(self.row_count):
            self.basic[i] = ~i
            if self.variables[~i].position >= 0:
                self.factors.load_slack(i)
                room -= 1
        count: cython.int = 0
        for j in range(self.column_count):
            if self.variables[j].position >= 0:
                self.variables[j].position = -1
                self.variables[j].reduced = 0
                if count < room:
                    self.factors.load_column(self.columns + j)
                    self.priced[count] = j
                    count += 1
        self.factors.factorise()
        self.failed |= self.factors.failed
        if self.failed:
            return
        for k in range(count):
            if self.factors.homes[k] >= 0:
                self.basic[self.factors.homes[k]] = self.priced[k]
        for i in range(self.row_count):
            variable = self.variables + self.basic[i]
            variable.position, variable.reduced = i, 0
            if not 0 < variable.weight < 1e30:
                variable.weight = 1
        for j in range(self.column_count):
            self._set_movable(j)
        self.factors.debt += 20 * self.column_count
        self.ticks += self.row_count + self.column_count // 2

    def _reset_costs(self, perturb: cython.bint) -> None:
        """Starts again from the true costs, and computes the solution afresh."""
        exponents: cython.longlong = 0
        count: cython.int = 0
        for j in range(self.column_count):
            cost = fabs(self.variables[j].cost * self.variables[j].scale)
            if 0 < cost < 1e300:
                exponents += ilogb(cost)
                count += 1
        self.cost_unit = ldexp(1, exponents // count) if count else 0
        for index in range(-self.row_count, self.column_count):
            variable = self.variables + index
            variable.working_cost = variable.cost * variable.scale / self.cost_unit if count else 0
        self._compute_duals()
        self.perturbed = perturb or not count
        for index in range(-self.row_count, self.column_count if self.perturbed else -self.row_count):
            variable = self.variables + index
            if variable.position >= 0:
                continue
            shift = variable.direction * self._noise()
            if count:
                shift *= PERTURBATION * (1 + fabs(variable.working_cost))
                variable.working_cost += shift
                variable.reduced += shift
            else:
                variable.reduced = shift
        self.pivots_since_costs = 0
        self.ticks += self.row_count + self.column_count
        self._compute_values()

    def _compute_duals(self) -> None:
        """Turns the variables with reduced costs of the wrong sign. Their values are yet to follow."""
        if not self.cost_unit:
            return
        duals = self.work
        for i in range(self.row_count):
            duals[i] = -self.variables[self.basic[i]].working_cost
        self.factors.solve_transposed(duals)
        for index in range(-self.row_count, self.column_count):
            variable = self.variables + index
            if variable.position >= 0:
                continue
            if index < 0:
                variable.reduced = variable.working_cost + duals[~index]
            else:
                column = self.columns + index
                variable.reduced = variable.working_cost + dot(duals, column.entries, column.size)
                self.factors.operations += column.size + 8
            if variable.reduced * variable.direction < -WRONG_SIGN:
                variable.direction = -variable.direction

    def _compute_values(self) -> None:
        clear(self.pending, self.row_count)
        self.estimate = self.travel = 0
        for index in range(-self.row_count, self.column_count):
            self.variables[index].value = 0
            if self.variables[index].position < 0:
                self._move_to_bound(index)
        self.moved = True
        self._follow_moves()
        if self.travel > 1e6:  # huge values have blurred the small ones: solve again for the residual
            for index in range(-self.row_count, self.column_count):
                self._add_column_to(self.pending, index, self.variables[index].value)
            self.moved = True
            self._follow_moves()
        for i in range(self.row_count):
            self._move_basic(i, 0)
        self.travel = 0
        self.ticks += self.row_count + self.column_count // 2

    def _compute_inverse_row(self, position: cython.int, sign: cython.double) -> None:
        clear(self.inverse_row, self.row_count)
        self.inverse_row[position] = sign
        self.factors.solve_transposed(self.inverse_row)

    def _add_column_to(self, dense: cython.p_double, index: cython.int, factor: cython.double) -> None:
        if index < 0:
            dense[~index] += factor
        else:
            add_multiple(dense, self.columns[index].entries, self.columns[index].size, factor)
            self.factors.operations += self.columns[index].size + 10

    def _move_to_bound(self, index: cython.int) -> None:
        variable = self.variables + index
        bound = variable.low if variable.direction > 0 else variable.high
        change = bound - variable.value
        variable.value = bound
        if index >= 0:
            self.values[index] = bound * variable.scale
        if change != 0:
            self._add_column_to(self.pending, index, change)
            self.estimate += change * variable.scale * variable.cost
            self.travel += fabs(change)
            self.moved = True

    def _follow_moves(self) -> None:
        if not self.moved:
            return
        self.factors.solve(self.pending)
        for i in range(self.row_count):
            if self.pending[i] != 0:
                self._move_basic(i, -self.pending[i])
                self.pending[i] = 0
        self.moved = False
        self.ticks += self.row_count // 8

    def _move_basic(self, position: cython.int, change: cython.double) -> None:
        index = self.basic[position]
        variable = self.variables + index
        variable.value += change
        if index >= 0:
            self.values[index] = variable.value * variable.scale
            self.estimate += change * variable.scale * variable.cost
        self.travel += fabs(change)
        violation = max(variable.low - variable.value, variable.value - variable.high)
        allowed = variable.tolerance + 1e-13 * fabs(variable.value)
        self.violations[position] = violation * violation if violation > allowed else 0
        self.factors.operations += 8

    def _set_movable(self, index: cython.int) -> None:
        if index >= 0:
            variable = self.variables + index
            self.movable[index] = variable.position < 0 and variable.low < variable.high
            self.pivot_row[index] = 0

    def _noise(self) -> cython.double:
        """Between 1 and 2, from Knuth's linear congruential generator."""
        self.random = self.random * cython.cast(cython.ulonglong, 6364136223846793005) + 1
        return 1 + (self.random >> 40) / 16777216.0

    def _bound_objective(self) -> None:
        """Reports the duals of this basis for the true costs."""
        if self.cost_unit:
            for i in range(self.row_count):
                variable = self.variables + self.basic[i]
                self.work[i] = -variable.cost * variable.scale / self.cost_unit
            self.factors.solve_transposed(self.work)
            self.objective = self._certify(self.work, self.cost_unit)
        elif self.certified:
            clear(self.multipliers, self.row_count)
            clear(self.reduced_costs, self.column_count)
            self.objective = 0
            self.certified = False

    def _certify(self, duals: cython.p_double, unit: cython.double) -> cython.double:
        """Reports multipliers, and returns the bound that they prove. A unit of 0 leaves costs out."""
        self.certified = True
        sums = self.reduced_costs
        clear(sums, self.column_count)
        weight: cython.double = 1 if unit else 0
        unit = unit if unit else 1
        bound: cython.double = 0
        for i in range(self.row_count):
            slack = self.variables + ~i
            self.multipliers[i] = 0
            if fabs(duals[i]) > ROUNDING and not (slack.open_low if duals[i] > 0 else slack.open_high):
                dual = duals[i] * unit
                self.multipliers[i] = dual / slack.scale
                bound += dual * (slack.low if dual > 0 else slack.high)
                add_multiple(sums, self.rows[i].entries, self.rows[i].size, dual)
                self.factors.operations += self.rows[i].size + 10
        for j in range(self.column_count):
            column = self.variables + j
            cost = weight * column.cost * column.scale
            reduced = sums[j] + cost
            if fabs(reduced) > ROUNDING * (unit + fabs(cost)):
                bound += reduced * (column.low if reduced > 0 else column.high)
                sums[j] = reduced / column.scale
            else:
                sums[j] = 0
        self.ticks += (self.row_count + self.column_count) // 3
        return bound
