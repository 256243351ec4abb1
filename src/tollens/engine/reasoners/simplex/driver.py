# cython: infer_types=True, cdivision=True
"""The simplex as Python can call it. Numbers of columns are not checked."""

from array import array
from typing import Any

import cython
from cython.cimports.tollens.engine.reasoners.simplex.dual import Simplex


@cython.cclass
class Driver:
    lp = cython.declare(Simplex, visibility="readonly")

    def __init__(self, lp: Any = None) -> None:
        self.lp = lp or Simplex()

    def add_column(self, low: float, high: float, cost: float) -> int:
        return self.lp.add_column(low, high, cost)

    def add_row(self, terms: list[tuple[int, float]], low: float, high: float) -> int:
        columns = array("i", [term[0] for term in terms])
        factors = array("d", [term[1] for term in terms])
        indices = cython.cast(cython.p_int, _start(columns))
        return self.lp.add_row(len(terms), indices, cython.cast(cython.p_double, _start(factors)), low, high)

    def remove_rows(self, doomed: bytes) -> None:
        self.lp.remove_rows(doomed)

    def set_bounds(self, column: int, low: float, high: float) -> None:
        self.lp.set_bounds(column, low, high)

    def set_cost(self, column: int, cost: float) -> None:
        self.lp.set_cost(column, cost)

    def solve(self, most_ticks: int = 2**62, cutoff: float = float("inf")) -> int:
        return self.lp.solve(most_ticks, cutoff)

    def is_basic(self, column: int) -> bool:
        return self.lp.is_basic(column)

    def is_slack_basic(self, row: int) -> bool:
        return self.lp.is_slack_basic(row)

    def tableau_row(self, column: int) -> list[float] | None:
        row = array("d", [0] * self.lp.row_count)
        return list(row) if self.lp.tableau_row(column, cython.cast(cython.p_double, _start(row))) else None

    def values(self) -> list[float]:
        return [self.lp.values[j] for j in range(self.lp.column_count)]

    def reduced_costs(self) -> list[float]:
        return [self.lp.reduced_costs[j] for j in range(self.lp.column_count)]

    def multipliers(self) -> list[float]:
        return [self.lp.multipliers[i] for i in range(self.lp.row_count)]


@cython.cfunc
def _start(numbers: "array[int] | array[float]") -> cython.size_t:
    return numbers.buffer_info()[0]
