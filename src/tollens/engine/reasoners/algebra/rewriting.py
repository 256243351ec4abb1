"""Rewrites a polynomial by equations, and keeps the multiple of each that it added."""

from collections.abc import Mapping
from functools import cached_property
from math import gcd
from typing import NamedTuple

from tollens.cnf.polynomials import (
    Combination,
    Monomial,
    Polynomial,
    PolynomialSystem,
    Zero,
    add_product,
    variables_of,
)

TICKS_A_STEP = 100  # a step multiplies two terms


class Exhausted(Exception):
    pass


class Effort:
    def __init__(self, most_steps: float) -> None:
        self.steps = 0
        self.most_steps = most_steps

    def spend(self, steps: int) -> None:
        """Before the work, which is not done if it is too much."""
        if self.steps + steps > self.most_steps:
            raise Exhausted
        self.steps += steps


class Form:
    """What a polynomial has become. The parts have been added to it: zeros, where the conditions hold."""

    def __init__(
        self,
        terms: Polynomial,
        modulus: int,
        conditions: frozenset[int] = frozenset(),
        parts: tuple[tuple[Zero, Polynomial], ...] = (),
    ) -> None:
        self.terms = terms
        self.modulus = modulus
        self.conditions = conditions
        self.parts = parts

    @cached_property
    def variables(self) -> set[int]:
        return variables_of(self.terms)

    @property
    def added(self) -> Combination:
        return Combination(self.parts, self.modulus)


class Rule(NamedTuple):
    """A polynomial that is zero, and the monomial of it that is to be replaced by the rest."""

    lead: Monomial
    terms: Polynomial
    modulus: int
    conditions: frozenset[int]
    proof: Zero


def rule_of_fact(system: PolynomialSystem, number: int, variable: int) -> Rule:
    terms, modulus, conditions, _ = system.facts[number]
    return Rule((variable,), terms, modulus, frozenset(conditions), number)


def form_of(polynomial: Polynomial, modulus: int) -> Form:
    if modulus:
        polynomial = {each: factor % modulus for each, factor in polynomial.items() if factor % modulus}
    return Form(polynomial, modulus)


def expand(form: Form, system: PolynomialSystem, definitions: Mapping[int, int], effort: Effort) -> Form:
    """From the top down, so that what cancels early is never multiplied out."""
    terms, conditions, parts = dict(form.terms), set(form.conditions), list(form.parts)
    pending = {each for each in form.variables if each in definitions}
    while pending:
        pending.remove(variable := max(pending))
        rule = rule_of_fact(system, definitions[variable], variable)
        if cofactor := divide(terms, form.modulus, rule, effort):
            parts.append((rule.proof, cofactor))
            conditions |= rule.conditions
            pending.update([each for each in variables_of(rule.terms) - {variable} if each in definitions])
    return Form(terms, form.modulus, frozenset(conditions), tuple(parts))


def rewrite(form: Form, rule: Rule, effort: Effort) -> Form:
    if not form.variables.issuperset(rule.lead):
        return form
    terms = dict(form.terms)
    if not (cofactor := divide(terms, form.modulus, rule, effort)):
        return form
    return Form(terms, form.modulus, form.conditions | rule.conditions, (*form.parts, (rule.proof, cofactor)))


def divide(terms: Polynomial, modulus: int, rule: Rule, effort: Effort) -> Polynomial:
    """Add the multiple of a rule that leaves the least of its lead, and give that multiplier."""
    total: Polynomial = {}
    lead, leading = rule.lead, rule.terms[rule.lead]
    if rule.modulus and not modulus:
        return total
    inverse = pow(leading, -1, modulus) if modulus and gcd(leading, modulus) == 1 else 0
    while True:
        effort.spend(1 + len(terms) // 32)
        cofactor = {}
        for monomial in [each for each in terms if lead[0] in each] if lead else terms:
            if (rest := _without(monomial, lead)) is not None:
                factor = -terms[monomial] * inverse % modulus if inverse else -(terms[monomial] // leading)
                if factor and not (modulus and factor * rule.modulus % modulus):
                    cofactor[rest] = factor
        if not cofactor:
            return {each: factor for each, factor in total.items() if factor}
        size = max([len(each) // 8 + factor.bit_length() // 512 for each, factor in cofactor.items()])
        effort.spend(len(cofactor) * (2 + len(rule.terms)) * (1 + size))
        add_product(terms, cofactor, rule.terms, modulus)
        for monomial, factor in cofactor.items():
            total[monomial] = total.get(monomial, 0) + factor


def _without(monomial: Monomial, divisor: Monomial) -> Monomial | None:
    for variable in divisor:
        if variable not in monomial:
            return None
        at = monomial.index(variable)
        monomial = monomial[:at] + monomial[at + 1 :]
    return monomial
