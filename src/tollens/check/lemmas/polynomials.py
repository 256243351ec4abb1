"""Lemmas that follow from polynomial facts. The evidence names the multipliers, so this only adds them up."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import gcd

from tollens.base.deep import breathe
from tollens.check.verdict import Rejection
from tollens.cnf.formula import Cnf
from tollens.cnf.polynomials import (
    ONE,
    Cancellation,
    Combination,
    Contradiction,
    Fact,
    Polynomial,
    PolynomialSystem,
    Residue,
    Sign,
    Squeeze,
    Zero,
)


def check_contradictions(system: PolynomialSystem, lemmas: Cnf, evidence: Sequence[Contradiction]) -> None:
    if len(lemmas) != len(evidence):
        raise Rejection("a lemma on polynomials has no evidence")
    for lemma, contradiction in zip(lemmas, evidence, strict=True):
        if not _Denial(system, lemma).is_refuted_by(contradiction):
            raise Rejection(f"the sum for the lemma {lemma} is no contradiction")
        breathe()


class _Denial:
    """What follows where a lemma is false."""

    def __init__(self, system: PolynomialSystem, lemma: Sequence[int]) -> None:
        self._system = system
        self._lemma = lemma
        self._zeros: dict[int, tuple[Polynomial, int]] = {}  # by the identity of their evidence

    def is_refuted_by(self, contradiction: Contradiction) -> bool:
        number, others, zero, scale, squares = contradiction
        total, sign = self._total(number, others, zero), self._fact(number).sign
        if sign is Sign.NOT_ZERO:
            return not total
        if sign is Sign.ZERO:
            constant = total.pop((), 0)
            return not _divides(gcd(zero.modulus, *total.values()), constant)
        if min([scale, *[weight for weight, _ in squares]]) <= 0:
            return False
        squared: list[tuple[Polynomial, Polynomial]] = [
            (_sum([(base, base)]), {(): weight}) for weight, base in squares
        ]
        return sum(map(self._most, _sum([(total, {(): scale}), *squared]).items())) < 0

    def _total(self, number: int, others: Sequence[tuple[int, Polynomial]], zero: Combination) -> Polynomial:
        """A polynomial that has the sign of the first fact."""
        fact, (added, modulus) = self._fact(number), self._zero(zero)
        if fact.modulus != modulus:
            raise Rejection(f"fact {number} is used modulo {modulus}")
        products = [(fact.polynomial, ONE), (added, ONE)]
        for other, factor in others:
            least = -sum([self._most((monomial, -each)) for monomial, each in factor.items()])
            if least < 0 or {fact.sign, self._fact(other).sign} != {Sign.NOT_NEGATIVE}:
                raise Rejection(f"that multiple of fact {other} may change the sign of fact {number}")
            products.append((self._fact(other).polynomial, factor))
        return _sum(products, modulus)

    def _most(self, term: tuple[tuple[int, ...], int]) -> int:
        monomial, coefficient = term
        extremes = {coefficient}
        for variable, power in Counter(monomial).items():
            low, high = self._system.ranges[variable]
            points = low, high, min(max(0, low), high)
            products = [extreme * point**power for extreme in extremes for point in points]
            extremes = {min(products), max(products)}
        return max(extremes)

    def _require(self, conditions: Iterable[int]) -> None:
        for literal in conditions:
            if -literal not in self._lemma:
                raise Rejection(f"the lemma {self._lemma} lacks the condition {literal}")

    def _fact(self, number: int) -> Fact:
        if not 0 <= number < len(self._system.facts):
            raise Rejection(f"there is no fact {number}")
        self._require(self._system.facts[number].conditions)
        return self._system.facts[number]

    def _residue(self, number: int) -> Residue:
        if not 0 <= number < len(self._system.residues):
            raise Rejection(f"there is no remainder {number}")
        self._require(self._system.residues[number].conditions)
        return self._system.residues[number]

    def _zero(self, zero: Zero) -> tuple[Polynomial, int]:
        """A polynomial, and the modulus under which it is zero."""
        if isinstance(zero, int):
            fact = self._fact(zero)
            if fact.sign is not Sign.ZERO:
                raise Rejection(f"fact {zero} is no equation")
            return fact.polynomial, fact.modulus
        if id(zero) not in self._zeros:
            if isinstance(zero, Combination):
                self._zeros[id(zero)] = self._combined(zero), zero.modulus
            else:
                exact = self._squeezed(zero) if isinstance(zero, Squeeze) else self._cancelled(zero)
                self._zeros[id(zero)] = exact, 0
        return self._zeros[id(zero)]

    def _combined(self, combination: Combination) -> Polynomial:
        products = []
        for part, cofactor in combination.parts:
            polynomial, modulus = self._zero(part)
            if not _divides(combination.modulus, modulus * gcd(*cofactor.values())):
                raise Rejection(f"an equation modulo {modulus} is used modulo {combination.modulus}")
            products.append((polynomial, cofactor))
        return _sum(products, combination.modulus)

    def _squeezed(self, step: Squeeze) -> Polynomial:
        if self._total(*step) or self._fact(step.fact).sign is not Sign.NOT_NEGATIVE:
            raise Rejection(f"nothing holds fact {step.fact} down to zero")
        return self._fact(step.fact).polynomial

    def _cancelled(self, step: Cancellation) -> Polynomial:
        ours = self._residue(step.residue)
        (to_difference, m), (to_divisor, n) = self._zero(step.to_difference), self._zero(step.to_divisor)
        divisor = _sum([(ours.divisor, ONE), (to_divisor, ONE)])
        if step.other is None:
            other: Polynomial = {(): step.constant}
            alike = not step.constant or (
                list(divisor) == [()] and step.constant % divisor[()] == step.constant
            )
        else:
            other, their_divisor, _ = self._residue(step.other)
            alike = their_divisor == ours.divisor
        difference = _sum([(ours.remainder, ONE), (other, {(): -1}), (to_difference, ONE)])
        if m or n or not alike or difference != _sum([(step.multiplier, divisor)]):
            raise Rejection(f"remainder {step.residue} does not differ from another by that multiple")
        return step.multiplier


def _sum(products: Iterable[tuple[Polynomial, Polynomial]], modulus: int = 0) -> Polynomial:
    total: Counter[tuple[int, ...]] = Counter()
    for left, right in products:
        for a, x in left.items():
            for b, y in right.items():
                numbers = [variable for variable in a + b if variable % 2 == 0]
                booleans = {variable for variable in a + b if variable % 2}
                total[tuple(sorted([*numbers, *booleans], reverse=True))] += x * y
    return {
        each: value % modulus if modulus else value
        for each, value in total.items()
        if not _divides(modulus, value)
    }


def _divides(modulus: int, number: int) -> bool:
    return not (number % modulus if modulus else number)
