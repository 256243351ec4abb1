# cython: infer_types=True
"""A linear system as the records of `linear_log.pxd`."""

from array import array
from typing import Any

from cython.cimports.tollens.cnf.linear_log import MOST_MAGNITUDE, Record

from tollens.cnf.linear import LinearSystem


class Records:
    """Follows a system as it grows. What does not fit 64 bits is left out, and so left to the clauses."""

    def __init__(self, system: LinearSystem) -> None:
        self._system = system
        self._sizes: list[int] = []  # by column, its largest absolute value
        self._numbers: list[int] = []  # by row of the system, its number among the records, or 0
        self._rungs = self._equations = self._rows = 0

    def fresh(self) -> Any:
        """The records for all that is new since the last call."""
        system = self._system
        words: list[int] = []
        for low, high in system.columns[len(self._sizes) :]:
            self._sizes.append(max(1, -low, high))
            words += (Record.COLUMN, low, high) if self._sizes[-1] < MOST_MAGNITUDE else (Record.COLUMN, 0, 0)
        for column, bound, literal in system.rungs[self._rungs :]:
            if self._sizes[column] < MOST_MAGNITUDE:
                words += Record.RUNG, 2 * column, bound, literal
        for row in system.rows[len(self._numbers) :]:
            terms, bound, _ = system.unconditional(row)
            fits = (
                abs(bound) + sum([abs(factor) * self._sizes[column] for column, factor in terms])
                < MOST_MAGNITUDE
            )
            self._rows += fits
            self._numbers.append(self._rows * fits)
            if fits:
                words += Record.ROW, bound, len(terms)
                for column, factor in terms:
                    words += 2 * column + (factor < 0), abs(factor)
        for one, other in system.equations[self._equations :]:
            plain = not system.rows[one].conditions and not system.rows[other].conditions
            if plain and self._numbers[one] and self._numbers[other]:
                words += Record.OPPOSITE, self._numbers[one], self._numbers[other]
        self._rungs, self._equations = len(system.rungs), len(system.equations)
        return array("q", words)
