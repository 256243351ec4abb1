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
        self._rungs = self._equations = self._resources = self._circuits = self._numbered = 0
        self._objective: tuple[int, int] | None = None
        self.all_fit = True  # but for idle rows

    def fresh(self) -> Any:
        """The records for all that is new since the last call, as an array of 64-bit words."""
        system = self._system
        words: list[int] = []
        for low, high in system.columns[len(self._sizes) :]:
            self._sizes.append(max(1, -low, high))
            self.all_fit &= self._sizes[-1] < MOST_MAGNITUDE
            words += (Record.COLUMN, low, high) if self._sizes[-1] < MOST_MAGNITUDE else (Record.COLUMN, 0, 0)
        for column, bound, literal in system.rungs[self._rungs :]:
            if self._sizes[column] < MOST_MAGNITUDE:
                words += Record.RUNG, 2 * column, bound, literal
        for number in range(len(self._numbers), len(system.rows)):
            words += self._row(number)
        for resource in system.resources[self._resources :]:
            words += self._resource(resource)
        for arcs in system.circuits[self._circuits :]:
            self._numbered += 1
            words += (
                Record.CIRCUIT,
                len(arcs),
                *[-1 if arc is None else 2 * arc for row in arcs for arc in row],
            )
        for one, other in system.equations[self._equations :]:
            plain = not system.rows[one].conditions and not system.rows[other].conditions
            if plain and self._numbers[one] and self._numbers[other]:
                words += Record.OPPOSITE, self._numbers[one], self._numbers[other]
        if system.objective and system.objective != self._objective and self._numbers[system.objective[0]]:
            words += Record.OBJECTIVE, self._numbers[system.objective[0]], 2 * system.objective[1]
        self._rungs, self._equations = len(system.rungs), len(system.equations)
        self._resources, self._circuits = len(system.resources), len(system.circuits)
        self._objective = system.objective
        return array("q", words)

    def _row(self, number: Any) -> list[int]:
        terms, bound, _ = self._system.unconditional(self._system.rows[number])
        is_idle = number in self._system.idle
        if (
            abs(bound) + sum([abs(factor) * self._sizes[column] for column, factor in terms])
            >= MOST_MAGNITUDE
        ):
            self.all_fit &= is_idle
            self._numbers.append(0)
            return []
        self._numbered += 1
        self._numbers.append(self._numbered)
        words = [Record.IDLE_ROW if is_idle else Record.ROW, bound, len(terms)]
        for column, factor in terms:
            words += 2 * column + (factor < 0), abs(factor)
        return words

    def _resource(self, resource: Any) -> list[int]:
        amounts = [resource.capacity, *[amount for task in resource.tasks for amount in task]]
        sizes = [self._sizes[view >> 1] + abs(added) for view, added in amounts]
        if 8 * max(sizes[1::3] + sizes[2::3]) * sum(sizes[0::3]) >= MOST_MAGNITUDE:  # bounds any energy
            self.all_fit &= resource.is_unary
            return []
        self._numbered += 1
        return [
            Record.RESOURCE,
            len(resource.tasks),
            resource.is_unary,
            *[n for each in amounts for n in each],
        ]
