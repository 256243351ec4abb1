"""Equations that have a solution in fractions and none in integers, as in the handshake lemma.

Gaussian elimination over the integers: Euclid's algorithm on the columns turns an equation into `g * y = c`,
for a new unknown y. If g does not divide c there is no solution, and the equations that went into this one
show it.
"""

from collections import defaultdict
from fractions import Fraction
from heapq import heapify, heappop, heappush
from math import gcd, lcm
from typing import TypeAlias

from tollens.cnf.evidence import Congruence
from tollens.cnf.linear import Equation, LinearSystem
from tollens.engine.reasoners.observer import TRUE, Review

TICKS_A_STEP = 25
MOST_STEPS = 400_000  # of one elimination

Weight: TypeAlias = int | Fraction


class Equations:
    def __init__(self, system: LinearSystem) -> None:
        self._system = system
        self._equations = list(system.equations)
        rows = [system.rows[at] for equation in self._equations for at in equation]
        columns = {column for row in rows for column, _ in row.terms}
        variables = {abs(literal) for row in rows for literal in row.conditions}
        self.observed = sorted(variables | {system.variables[c] for c in columns if c in system.variables})

    def review(self, values: bytes, decided: bool) -> Review:
        system = self._system
        true = {v if value == TRUE else -v for v, value in zip(self.observed, values, strict=True) if value}
        fixed = {system.flags[abs(literal)]: int(literal > 0) for literal in true}
        active = [each for each in self._equations if true.issuperset(self._conditions(each))]
        elimination = _Elimination()
        for equation in active:
            terms, total, _ = system.rows[equation.row]
            rest = total - sum([factor * fixed[column] for column, factor in terms if column in fixed])
            elimination.add({column: factor for column, factor in terms if column not in fixed}, rest)
        found = elimination.refutation()
        ticks = TICKS_A_STEP * (elimination.steps + len(values))
        if found is None:
            return Review(ticks)
        multipliers, modulus = found
        used = [(active[at], multiplier) for at, multiplier in multipliers.items()]
        return Review(ticks, self._lemma(used, modulus, fixed), Congruence(used, modulus))

    def _conditions(self, equation: Equation) -> tuple[int, ...]:
        return self._system.rows[equation.row].conditions + self._system.rows[equation.opposite].conditions

    def _lemma(self, used: list[tuple[Equation, int]], modulus: int, fixed: dict[int, int]) -> list[int]:
        total: dict[int, int] = defaultdict(int)
        for equation, multiplier in used:
            for column, factor in self._system.rows[equation.row].terms:
                total[column] += multiplier * factor
        remaining = [column for column, factor in total.items() if (factor % modulus if modulus else factor)]
        premises = {self._system.variables[column] * (2 * fixed[column] - 1) for column in remaining}
        premises.update(*[self._conditions(equation) for equation, _ in used])
        return sorted([-literal for literal in premises])


class _Elimination:
    def __init__(self) -> None:
        self.steps = 0
        self._terms: list[dict[int, int]] = []
        self._totals: list[int] = []
        self._origins: list[dict[int, Weight]] = []  # each as a sum of the equations that were given
        self._users: dict[int, set[int]] = defaultdict(set)  # by column, the equations that are left with it

    def add(self, terms: dict[int, int], total: int) -> None:
        for column in terms:
            self._users[column].add(len(self._terms))
        self._origins.append({len(self._terms): 1})
        self._terms.append(terms)
        self._totals.append(total)
        self.steps += len(terms)

    def refutation(self) -> tuple[dict[int, int], int] | None:
        """Multipliers, and a modulus that divides their sum's coefficients but not its total. It may be 0."""
        pending = [(len(terms), at) for at, terms in enumerate(self._terms)]
        heapify(pending)
        while pending and self.steps < MOST_STEPS:
            size, at = heappop(pending)
            terms, total = self._terms[at], self._totals[at]
            if len(terms) > size:  # the short ones go first, since they fill in the least
                heappush(pending, (len(terms), at))
                continue
            divisor = gcd(*terms.values())
            if total % divisor if divisor else total:
                return _whole(self._origins[at], divisor)
            if divisor > 1:
                self._divide(at, divisor)
            if terms:
                self._eliminate(at, self._unit_column(at))
        return None

    def _divide(self, at: int, divisor: int) -> None:
        self._totals[at] //= divisor
        self._origins[at] = {given: Fraction(weight, divisor) for given, weight in self._origins[at].items()}
        for column in self._terms[at]:
            self._terms[at][column] //= divisor

    def _unit_column(self, at: int) -> int:
        """Change the unknowns until one has the coefficient 1 or -1. That changes no equation's origin."""
        terms = self._terms[at]
        while True:
            least = min(terms, key=lambda column: (abs(terms[column]), len(self._users[column])))
            if abs(terms[least]) == 1:
                return least
            for column in [column for column in terms if column != least]:
                times = (2 * terms[column] + terms[least]) // (2 * terms[least])
                for user in self._users[least]:
                    self._change(user, column, -times * self._terms[user][least])

    def _eliminate(self, at: int, column: int) -> None:
        terms = self._terms[at]
        for each in terms:
            self._users[each].discard(at)
        for user in list(self._users[column]):
            times = -self._terms[user][column] * terms[column]
            for each, factor in terms.items():
                self._change(user, each, times * factor)
            self._totals[user] += times * self._totals[at]
            origin = self._origins[user]
            for given, weight in self._origins[at].items():
                origin[given] = origin.get(given, 0) + times * weight
            self.steps += len(self._origins[at])

    def _change(self, at: int, column: int, by: int) -> None:
        self.steps += 1 + (by.bit_length() >> 8)
        if factor := self._terms[at].pop(column, 0) + by:
            self._terms[at][column] = factor
            self._users[column].add(at)
        else:
            self._users[column].discard(at)


def _whole(origin: dict[int, Weight], divisor: int) -> tuple[dict[int, int], int]:
    scale = lcm(*[weight.denominator for weight in origin.values()])
    modulus = scale * divisor
    multipliers = {given: int(weight * scale) for given, weight in origin.items()}
    if modulus:
        multipliers = {given: multiplier % modulus for given, multiplier in multipliers.items()}
    return {given: multiplier for given, multiplier in multipliers.items() if multiplier}, modulus
