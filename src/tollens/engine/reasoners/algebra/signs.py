"""Whether a polynomial plainly cannot have a sign: by its coefficients, its range, or as a sum of squares."""

from collections.abc import Mapping
from itertools import groupby
from math import gcd
from typing import TypeAlias

from tollens.cnf.polynomials import Polynomial, Sign, times, weighted_sum
from tollens.engine.reasoners.algebra.rewriting import Effort, Form

Ranges: TypeAlias = Mapping[int, tuple[int, int]]
Squares: TypeAlias = tuple[int, list[tuple[int, Polynomial]]]  # as in a `Contradiction`, after their scale

MOST_SQUARES = 12


def impossible(form: Form, sign: Sign, ranges: Ranges, effort: Effort) -> Squares | None:
    """None if it may have the sign."""
    terms = form.terms
    effort.spend(1 + len(terms))
    if sign is Sign.NOT_NEGATIVE:
        return _negative(terms, ranges, effort)
    if sign is Sign.NOT_ZERO:
        return None if terms else (1, [])
    constant, divisor = terms.get((), 0), gcd(form.modulus, *[terms[each] for each in terms if each])
    return (1, []) if (constant % divisor if divisor else constant) else None


def _negative(terms: Polynomial, ranges: Ranges, effort: Effort) -> Squares | None:
    """Completes one square after another: 4c(-c m² + m L) + (2c m - L)² is L², which has no m."""
    scale = 1
    squares: list[tuple[int, Polynomial]] = []
    while highest(terms, ranges) >= 0:
        even = [each for each, factor in terms.items() if each and factor < 0 and each[::2] == each[1::2]]
        if not even or len(squares) == MOST_SQUARES:
            return None
        lead = max(even, key=lambda each: (len(each), each))
        root, c = lead[::2], -terms[lead]
        base = {root: 2 * c}
        for monomial, factor in terms.items():
            rest = list(monomial)
            for variable in root:
                if variable in rest:
                    rest.remove(variable)
            if monomial != lead and len(rest) + len(root) == len(monomial):
                base[tuple(rest)] = -factor
        effort.spend(len(base) ** 2 + 3 * len(terms))
        terms = weighted_sum([(4 * c, terms), (1, times(base, base))])
        scale, squares = 4 * c * scale, [*[(4 * c * weight, each) for weight, each in squares], (1, base)]
        if scale.bit_length() > 4096:
            return None
    return scale, squares


def highest(terms: Polynomial, ranges: Ranges) -> int:
    """An upper bound, by interval arithmetic."""
    total = 0
    for monomial, factor in terms.items():
        low = high = factor
        for variable, run in groupby(monomial):
            power, (least, most) = len(list(run)), ranges[variable]
            ends = [least**power, most**power, *[0] * (least < 0 < most)]
            corners = [a * b for a in (low, high) for b in ends]
            low, high = min(corners), max(corners)
        total += high
    return total
