"""What the compiler knows as polynomials, and the evidence for a lemma that follows from them.

A variable is a number of its own kind, not one of the CNF. The odd ones are 0 or 1, so they are their own
squares. A modulus is a power of two, or 0 for exact arithmetic.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import Enum, auto
from typing import NamedTuple, TypeAlias

Monomial: TypeAlias = tuple[int, ...]  # variables, descending, so that tuples compare as monomials do
Polynomial: TypeAlias = dict[Monomial, int]  # no coefficient is 0

ONE: Polynomial = {(): 1}


class Sign(Enum):
    ZERO = auto()
    NOT_ZERO = auto()
    NOT_NEGATIVE = auto()  # only ever exact


class Fact(NamedTuple):
    polynomial: Polynomial
    modulus: int = 0
    conditions: tuple[int, ...] = ()  # it holds where all these CNF literals do
    sign: Sign = Sign.ZERO


class Residue(NamedTuple):
    """The remainder of a division: it is 0 or has the divisor's sign, and it is the smaller in size."""

    remainder: Polynomial
    divisor: Polynomial
    conditions: tuple[int, ...] = ()


class PolynomialSystem:
    def __init__(self) -> None:
        self.ranges: dict[int, tuple[int, int]] = {}  # by variable
        self.facts: list[Fact] = []
        self.residues: list[Residue] = []
        # By variable, a fact that gives it in terms of others. They form no ring.
        self.definitions: dict[int, int] = {}
        self.spellings: dict[int, int] = {}  # the same, down at the level of bits and gates

    def add_variable(self, low: int, high: int, boolean: bool = False) -> int:
        variable = 2 * len(self.ranges) + boolean
        self.ranges[variable] = low, high
        return variable

    def add_fact(self, fact: Fact) -> int:
        self.facts.append(fact)
        return len(self.facts) - 1


class Combination(NamedTuple):
    """A sum of zeros, each times a polynomial, is zero."""

    parts: Sequence[tuple[Zero, Polynomial]]
    modulus: int


class Cancellation(NamedTuple):
    """Two remainders that differ by a multiple of their divisor are equal, so the multiplier is zero."""

    residue: int
    other: int | None  # without one, the constant is the other remainder
    constant: int
    multiplier: Polynomial
    to_difference: Combination  # added to the difference, and to the divisor, these show it
    to_divisor: Combination


class Squeeze(NamedTuple):
    """Facts that are not negative add up to a zero, as in a `Contradiction`. So the first of them is zero."""

    fact: int
    others: Sequence[tuple[int, Polynomial]]
    zero: Combination


Zero: TypeAlias = int | Combination | Cancellation | Squeeze  # a number is that of a fact


class Contradiction(NamedTuple):
    """With a zero added to it, a fact cannot have its sign.

    To one that is not negative others may be added, each times a polynomial whose range is not negative.
    """

    fact: int
    others: Sequence[tuple[int, Polynomial]]
    zero: Combination
    scale: int = 1  # a sum that is not negative stays so, times this and plus the weighted squares
    squares: Sequence[tuple[int, Polynomial]] = ()


def weighted_sum(parts: Iterable[tuple[int, Polynomial]], constant: int = 0) -> Polynomial:
    total: Polynomial = {(): constant}
    for factor, polynomial in parts:
        for monomial, coefficient in polynomial.items():
            total[monomial] = total.get(monomial, 0) + factor * coefficient
    return {monomial: coefficient for monomial, coefficient in total.items() if coefficient}


def times(a: Polynomial, b: Polynomial) -> Polynomial:
    total: Polynomial = {}
    add_product(total, a, b, 0)
    return total


def add_product(total: Polynomial, a: Polynomial, b: Polynomial, modulus: int) -> None:
    for ours, factor in a.items():
        flags = {variable for variable in ours if variable & 1}
        for theirs, coefficient in b.items():
            if modulus and not factor * coefficient % modulus:
                continue
            if not flags.isdisjoint(theirs):
                theirs = tuple([variable for variable in theirs if variable not in flags])
            monomial = tuple(sorted(ours + theirs, reverse=True))
            value = total.pop(monomial, 0) + factor * coefficient
            if value := value % modulus if modulus else value:
                total[monomial] = value


def variables_of(polynomial: Polynomial) -> set[int]:
    return set().union(*polynomial)
