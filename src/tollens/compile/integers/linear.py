"""Sums of integers with constant coefficients: the form in which all arithmetic is carried."""

from collections.abc import Iterable
from typing import TypeAlias

from tollens.circuit.terms import Term
from tollens.compile.integers.integer import Integer

Terms: TypeAlias = dict[Integer, int]


class Linear:
    """It is never changed once made, so two may share their terms."""

    __slots__ = ("constant", "terms")

    def __init__(self, terms: Terms, constant: int = 0) -> None:
        self.terms = terms
        self.constant = constant

    def __add__(self, other: "Linear | int") -> "Linear":
        if isinstance(other, int):
            return Linear(self.terms, self.constant + other)
        return combine([(1, self), (1, other)])

    def __sub__(self, other: "Linear | int") -> "Linear":
        if isinstance(other, int):
            return Linear(self.terms, self.constant - other)
        terms = self.terms.copy()  # every comparison comes this way, so it does not wait for `combine`
        for term, coefficient in other.terms.items():
            if rest := terms.pop(term, 0) - coefficient:
                terms[term] = rest
        return Linear(terms, self.constant - other.constant)

    def __mul__(self, factor: int) -> "Linear":
        terms = {term: factor * coefficient for term, coefficient in self.terms.items()} if factor else {}
        return Linear(terms, factor * self.constant)

    def __neg__(self) -> "Linear":
        return self * -1

    @property
    def term(self) -> Term:
        return Term("sum", [integer.term for integer in self.terms], [*self.terms.values(), self.constant])

    def bounds(self) -> tuple[int, int]:
        low = high = self.constant
        for term, coefficient in self.terms.items():
            if coefficient > 0:
                low, high = low + coefficient * term.low, high + coefficient * term.high
            else:
                low, high = low + coefficient * term.high, high + coefficient * term.low
        return low, high

    def unfixed(self) -> "Linear":
        """The same sum, with the terms that have only one value moved into the constant."""
        for term in self.terms:
            if term.size == 1:
                break
        else:
            return self
        fixed = sum([coefficient * term.low for term, coefficient in self.terms.items() if term.size == 1])
        return Linear({t: c for t, c in self.terms.items() if t.size > 1}, self.constant + fixed)

    def restrict(self, low: int, high: int) -> bool:
        """Narrow each term to what the others leave room for."""
        least, most = self.bounds()
        rise, fall = high - least, most - low
        changed = False
        for term, coefficient in self.terms.items():
            up, down = (rise, fall) if coefficient > 0 else (fall, rise)
            step = abs(coefficient)
            if min(up, down) < step * (term.high - term.low):
                changed |= term.restrict(term.high - down // step, term.low + up // step)
        return changed


def combine(parts: Iterable[tuple[int, Linear]], constant: int = 0) -> Linear:
    """The sum of some sums, each times a factor."""
    terms: Terms = {}
    for factor, part in parts:
        constant += factor * part.constant
        for term, coefficient in part.terms.items():
            if total := terms.get(term, 0) + factor * coefficient:
                terms[term] = total
            else:
                terms.pop(term, None)
    return Linear(terms, constant)
