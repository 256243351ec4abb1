"""Products, quotients and remainders of integers."""

from collections.abc import Sequence
from functools import cached_property
from math import prod

from tollens.circuit.gates import FALSE
from tollens.circuit.terms import Term
from tollens.compile.builder import Builder
from tollens.compile.encoders import binary
from tollens.compile.encoders.binary import Weighted
from tollens.compile.encodings import MOST_UNARY_VALUES, SMALL_DOMAIN
from tollens.compile.integers import atoms, derived
from tollens.compile.integers.derived import Derived, as_integer, from_literal, magnitude, maximum, selection
from tollens.compile.integers.integer import Integer, Use
from tollens.compile.integers.linear import Linear
from tollens.compile.integers.sums import plain_addends

MOST_TABULATED = 400  # pairs of values, up to which a product is a choice among multiples
SURE_BITS = 64  # a wider range may be that of a few values that lie far apart


class Circuitry(Derived):
    """An integer that is worked out in binary."""

    def pass_on(self, use: Use, weight: int) -> None:
        super().pass_on(Use.BITS, 1)

    def _is_wide(self) -> bool:
        return self.size > SMALL_DOMAIN

    def _equals(self, value: int) -> int:
        return self._equals_by_bits(value)


class Product(Circuitry):
    def possible_values(self) -> Sequence[int]:
        a, b = self.operands
        corners = a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high
        return range(max(0, min(corners)) if a is b else min(corners), max(corners) + 1)

    def restrict(self, low: int, high: int) -> bool:
        a, b = self.operands
        if a.low <= 0 or b.low <= 0:
            return False
        return a.restrict(-(-low // b.high), high // b.low) | b.restrict(-(-low // a.high), high // a.low)

    def _as_term(self, operands: Sequence[Term]) -> Term:
        return Term("product", operands)

    @cached_property
    def _factor_bits(self) -> list[int]:
        """How many bits of each operand are sure to be unknown, at the least."""
        return [
            sum(item._factor_bits)
            if isinstance(item, Product)
            else min(item.size.bit_length() - 1, SURE_BITS)
            for item in self.operands
        ]

    def _weighted_literals(self) -> tuple[int, list[Weighted]]:
        self.build.check_gates(prod(self._factor_bits))  # now, before the operands are built
        (p, a), (q, b) = self.operands[0].binary(), self.operands[1].binary()
        self.build.check_gates(binary.multiplier_gates(a, b))
        addends = binary.partial_products(self.build.circuit, a, b, len(a) + len(b))
        return p * q, [item for item in addends + binary.weighted(a, q) + binary.weighted(b, p) if item[0]]


class Division(Circuitry):
    """Of an integer that is not negative by one that is positive. By a constant it can be done in unary."""

    def pass_on(self, use: Use, weight: int) -> None:
        dividend, divisor = self.operands
        if divisor.size == 1 and dividend.size <= MOST_TABULATED:
            dividend.use(use, weight)
        else:
            super().pass_on(use, weight)

    @property
    def _unary(self) -> bool:
        dividend, divisor = self.operands
        return divisor.size == 1 and not dividend.wide and self.size <= MOST_UNARY_VALUES

    def _is_wide(self) -> bool:
        return not self._unary and super()._is_wide()

    def _listed_values(self, which: int) -> Sequence[int] | None:
        """The quotients or the remainders, if the dividend has few values and holes between them."""
        dividend, divisor = self.operands
        if dividend.size > min(dividend.high - dividend.low, derived.MOST_LISTED_VALUES // divisor.size):
            return None
        return derived.listed([divmod(a, b)[which] for a in dividend.values for b in divisor.values])

    def _long_division(self) -> tuple[list[int], list[int]]:
        return self.build.shared(_long_division, *self.operands)


class Quotient(Division):
    def possible_values(self) -> Sequence[int]:
        dividend, divisor = self.operands
        return self._listed_values(0) or range(dividend.low // divisor.high, dividend.high // divisor.low + 1)

    def _as_term(self, operands: Sequence[Term]) -> Term:
        return Term("quotient", operands)

    def pass_on(self, use: Use, weight: int) -> None:
        super().pass_on(Use.BOUNDS if use is Use.VALUES else use, weight)

    def _at_least(self, bound: int) -> int:
        dividend, divisor = self.operands
        return dividend.at_least(bound * divisor.low) if divisor.size == 1 else super()._at_least(bound)

    def _equals(self, value: int) -> int:
        if self.operands[1].size > 1:
            return super()._equals(value)
        return self.build.circuit.both(self.at_least(value), -self.at_least(value + 1))

    def _weighted_literals(self) -> tuple[int, list[Weighted]]:
        return super()._weighted_literals() if self._unary else (0, binary.weighted(self._long_division()[0]))


class Remainder(Division):
    def possible_values(self) -> Sequence[int]:
        dividend, divisor = self.operands
        most = min(dividend.high, divisor.high - 1)
        return derived.listed([0, *values, most]) if (values := self._listed_values(1)) else range(most + 1)

    def _as_term(self, operands: Sequence[Term]) -> Term:
        return Term("remainder", operands)

    @property
    def by_value(self) -> bool:  # type: ignore[override]
        return self._unary

    def pass_on(self, use: Use, weight: int) -> None:
        super().pass_on(Use.VALUES if use is Use.BOUNDS else use, 1)

    def _at_least(self, bound: int) -> int:
        return self._at_least_by_values(bound) if self._unary else super()._at_least(bound)

    def _equals(self, value: int) -> int:
        dividend, modulus = self.operands[0], self.operands[1].low
        if self.build.whole_sums and self.operands[1].size == 1 and dividend.wide:
            linear = dividend.linear if isinstance(dividend, derived.Sum) else Linear({dividend: 1})
            constant, addends = plain_addends(linear)
            if kept := self.build.whole_sums.congruent(addends, value - constant, modulus):
                return kept
        if not self._unary:
            return super()._equals(value)
        return self.build.circuit.any_of(
            [dividend.equals(v) for v in dividend.values if v % modulus == value]
        )

    def _weighted_literals(self) -> tuple[int, list[Weighted]]:
        return super()._weighted_literals() if self._unary else (0, binary.weighted(self._long_division()[1]))


def _long_division(build: Builder, dividend: Integer, divisor: Integer) -> tuple[list[int], list[int]]:
    operands = [item.bits(item.high.bit_length()) for item in (dividend, divisor)]
    build.check_gates(binary.divider_gates(*operands))
    return binary.divide(build.circuit, *operands)


def product(build: Builder, a: Linear, b: Linear) -> Linear:
    if not a.terms or not b.terms:
        return a * b.constant if a.terms else b * a.constant
    x, y = as_integer(build, a), as_integer(build, b)
    if x.size > y.size:
        x, y, a, b = y, x, b, a
    if x.size == 2 or (x.size if x is y else x.size * y.size) <= MOST_TABULATED:
        cases = [Linear({}, value * value) if x is y else b * value for value in x.values]
        return selection(build, [atoms.is_zero(build, a - value) for value in x.values], cases)
    operands = (y, x) if build.has_made(Product, (y, x)) else (x, y)
    return Linear({build.shared(Product, operands): 1})


def floor_divide(build: Builder, dividend: Linear, divisor: Linear) -> tuple[Linear, Linear]:
    """The quotient and the remainder, as in Python. They mean nothing where the divisor is 0."""
    if not divisor.terms and divisor.constant < 0:
        quotient, remainder = floor_divide(build, -dividend, -divisor)
        return quotient, -remainder
    if not divisor.terms and divisor.constant > 0:
        return _divide_by_constant(build, dividend, divisor.constant)
    size = maximum(build, [magnitude(build, divisor), Linear({}, 1)]) if divisor.bounds()[0] < 1 else divisor
    quotient, remainder = _divide(build, magnitude(build, dividend), size)
    # Where the signs differ, a division that leaves something over rounds away from zero.
    circuit = build.circuit
    negative = -atoms.not_negative(build, divisor)
    unlike = circuit.xor(-atoms.not_negative(build, dividend), negative)
    if unlike != FALSE:
        rounds = circuit.both(unlike, atoms.not_negative(build, remainder - 1))
        quotient = selection(build, [unlike, -unlike], [-quotient, quotient]) - from_literal(build, rounds)
        remainder = selection(build, [rounds, -rounds], [size - remainder, remainder])
    return quotient, selection(build, [negative, -negative], [-remainder, remainder])


def _divide_by_constant(build: Builder, dividend: Linear, divisor: int) -> tuple[Linear, Linear]:
    # Whole multiples of the divisor come out first. What stays is moved up until it is not negative.
    whole = Linear(
        {term: factor // divisor for term, factor in dividend.terms.items() if not factor % divisor}
    )
    rest = dividend - whole * divisor
    turns = rest.bounds()[0] // divisor
    if rest.bounds()[1] // divisor == turns:
        return whole + turns, rest - turns * divisor
    turns = min(turns, rest.constant // divisor)
    quotient, remainder = _divide(build, rest - turns * divisor, Linear({}, divisor))
    return whole + quotient + turns, remainder


def _divide(build: Builder, dividend: Linear, divisor: Linear) -> tuple[Linear, Linear]:
    operands = as_integer(build, dividend), as_integer(build, divisor)
    return Linear({build.shared(Quotient, operands): 1}), Linear({build.shared(Remainder, operands): 1})
