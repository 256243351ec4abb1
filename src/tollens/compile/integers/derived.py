"""Integers that are worked out from others: sums, extremes and choices."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from math import gcd

from tollens.circuit.gates import FALSE, TRUE
from tollens.circuit.terms import Term
from tollens.compile.builder import Builder
from tollens.compile.encoders import binary
from tollens.compile.encoders.binary import Weighted
from tollens.compile.encoders.diagram import scale
from tollens.compile.encodings import FEWEST_NATIVE_VALUES, SMALL_DOMAIN
from tollens.compile.integers import sums
from tollens.compile.integers.integer import Integer, Use
from tollens.compile.integers.linear import Linear
from tollens.compile.integers.variable import compact

MOST_LISTED_VALUES = 1024  # up to this many, the values of a derived integer are listed, and may have holes


class Derived(Integer):
    """Its bounds follow from its operands alone: to narrow them by a constraint would be to assume it.

    They are those of plain interval arithmetic, by which `check/narrowing.py` confirms what rests on them.
    """

    def __init__(self, build: Builder, operands: Sequence[Integer]) -> None:
        self.operands = operands
        super().__init__(build, self.possible_values())
        build.derived.append(self)

    def refresh(self) -> None:
        self.set_values(self.possible_values())

    def possible_values(self) -> Sequence[int]:
        raise NotImplementedError


class Constant(Integer):
    def __init__(self, build: Builder, value: int) -> None:
        super().__init__(build, range(value, value + 1))

    def _as_term(self, operands: Sequence[Term]) -> Term:
        return Term("sum", (), [self.low])


class Unsigned(Integer):
    """A binary number made of Booleans. A Boolean in arithmetic is one of a single bit."""

    def __init__(self, build: Builder, bits: tuple[int, ...]) -> None:
        super().__init__(build, range(1 << len(bits)))
        self._bits = list(bits)

    def binary(self) -> tuple[int, list[int]]:
        return 0, self._bits

    def _as_term(self, operands: Sequence[Term]) -> Term:
        return Term("bits", (), self._bits)

    def _is_wide(self) -> bool:
        return self.size > SMALL_DOMAIN

    def _at_least(self, bound: int) -> int:
        return self._bits[0] if self.size == 2 else super()._at_least(bound)

    def _equals(self, value: int) -> int:
        return self._equals_by_bits(value)

    def _weighted_literals(self) -> tuple[int, list[Weighted]]:
        return 0, binary.weighted(self._bits)


class Sum(Derived):
    def __init__(self, build: Builder, terms: tuple[tuple[Integer, int], ...], constant: int) -> None:
        self.linear = Linear(dict(terms), constant)
        super().__init__(build, list(self.linear.terms))

    def possible_values(self) -> Sequence[int]:
        if len(self.operands) == 1:
            [(term, factor)] = self.linear.terms.items()
            return scale(term.values if factor > 0 else term.values[::-1], factor, self.linear.constant)
        low, high = self.linear.bounds()
        stride = gcd(*self.linear.terms.values())
        return self._listed_values(stride) or range(low, high + 1, stride)

    def _listed_values(self, stride: int) -> Sequence[int] | None:
        """The sums that can be reached, if there are holes between them and they are few."""
        reach = 0
        for term, factor in sorted(self.linear.terms.items(), key=lambda item: abs(item[1])):
            if not isinstance(term.values, range) or abs(factor) * term.values.step > reach + stride:
                break
            reach += abs(factor) * (term.high - term.low)
        else:
            return None
        reached = {self.linear.constant}
        for term, factor in self.linear.terms.items():
            if len(reached) * term.size > 4 * MOST_LISTED_VALUES:
                return None
            reached = {partial + factor * value for partial in reached for value in term.values}
        return listed(reached) if len(reached) <= MOST_LISTED_VALUES else None

    @property
    def by_value(self) -> bool:  # type: ignore[override]
        return len(self.operands) == 1 and self.operands[0].by_value

    @property
    def is_native(self) -> bool:
        return self.build.native and len(self.operands) > 1 and self.size >= FEWEST_NATIVE_VALUES

    def restrict(self, low: int, high: int) -> bool:
        return self.linear.restrict(low, high)

    def pass_on(self, use: Use, weight: int) -> None:
        if self.is_native:
            super().pass_on(Use.BOUNDS, 1)
        elif use is Use.BITS or len(self.operands) == 1:
            super().pass_on(use, weight)
        else:
            sums.note_uses(self.build, self.linear - (self.low + self.high) // 2, equality=use is Use.VALUES)

    def equalities(self) -> Sequence[int]:
        if len(self.operands) > 1:
            return super().equalities()
        [(term, factor)] = self.linear.terms.items()
        return term.equalities() if factor > 0 else term.equalities()[::-1]

    def _as_term(self, operands: Sequence[Term]) -> Term:
        return self.linear.term

    def _is_wide(self) -> bool:
        most = SMALL_DOMAIN if self.build.whole_sums else MOST_LISTED_VALUES
        return super()._is_wide() or (len(self.operands) > 2 and self.size > most)

    def _at_least(self, bound: int) -> int:
        return sums.not_negative(self.build, self.linear - bound)

    def _equals(self, value: int) -> int:
        return sums.is_zero(self.build, self.linear - value)

    def _weighted_literals(self) -> tuple[int, list[Weighted]]:
        if self.build.whole_sums and len(self.operands) > 2:
            constant, addends = sums.plain_addends(self.linear)
            least, bits = self.build.whole_sums.in_binary(addends)
            return constant + least, bits
        return sums.weighted_literals(self.linear)


class Maximum(Derived):
    def possible_values(self) -> Sequence[int]:
        return values_among(self.operands, self._least())

    def _least(self) -> int:
        return max([item.low for item in self.operands])

    def _as_term(self, operands: Sequence[Term]) -> Term:
        return Term("max", operands)

    def restrict(self, low: int, high: int) -> bool:
        return any([operand.restrict(operand.low, high) for operand in self.operands if operand.high > high])  # noqa: C419

    def pass_on(self, use: Use, weight: int) -> None:
        super().pass_on(Use.BOUNDS if use is Use.VALUES else use, weight)

    def _at_least(self, bound: int) -> int:
        return self.build.circuit.any_of([operand.at_least(bound) for operand in self.operands])

    def _weighted_literals(self) -> tuple[int, list[Weighted]]:
        if not self.wide:
            return super()._weighted_literals()
        circuit = self.build.circuit
        offset = min([operand.offset for operand in self.operands])
        best, *others = [operand.bits((self.high - offset).bit_length(), offset) for operand in self.operands]
        for other in others:
            best = binary.choose(circuit, binary.at_least(circuit, best, other), best, other)
        return offset, binary.weighted(best)


class Magnitude(Maximum):
    """The larger of an integer and its negation."""

    def _least(self) -> int:
        return max(0, super()._least())

    def _as_term(self, operands: Sequence[Term]) -> Term:
        return Term("abs", operands[:1])

    def pass_on(self, use: Use, weight: int) -> None:
        Derived.pass_on(self, use, weight)

    def _equals(self, value: int) -> int:
        return self.build.circuit.any_of([operand.equals(value) for operand in self.operands])


class Selection(Derived):
    """The operand whose condition holds, given that exactly one does: an `if`, or a variable index."""

    def __init__(self, build: Builder, conditions: tuple[int, ...], operands: tuple[Integer, ...]) -> None:
        self.conditions = conditions
        self.by_value = len(operands) > 2
        super().__init__(build, operands)

    def possible_values(self) -> Sequence[int]:
        return values_among(self.operands, min([item.low for item in self.operands]))

    def _as_term(self, operands: Sequence[Term]) -> Term:
        return Term("choice", operands, self.conditions)

    def supports(self, partner: Mapping[int, int]) -> list[int]:
        """A case is ruled out once it shares no value with the other side."""
        clauses: list[int] = []
        for condition, operand in zip(self.conditions, self.operands, strict=True):
            if operand.size > 1 and self.by_value:
                pairs = zip(operand.values, operand.equalities(), strict=True)
                clauses += (
                    -condition,
                    *[self.build.circuit.both(ours, partner[value]) for value, ours in pairs],
                    0,
                )
        return clauses

    @cached_property
    def _cases(self) -> dict[int, list[int]] | None:
        """For a table of constants, the conditions that give each value."""
        if not self.by_value or any(operand.size > 1 for operand in self.operands):
            return None
        cases: dict[int, list[int]] = {}
        for condition, operand in zip(self.conditions, self.operands, strict=True):
            cases.setdefault(operand.low, []).append(condition)
        return cases

    def _at_least(self, bound: int) -> int:
        if self._cases is not None:
            return self._at_least_by_values(bound)
        return binary.select(
            self.build.circuit, self.conditions, [item.at_least(bound) for item in self.operands]
        )

    def _equals(self, value: int) -> int:
        if self._cases is not None:
            return self.build.circuit.any_of(self._cases.get(value, ()))
        return binary.select(
            self.build.circuit, self.conditions, [item.equals(value) for item in self.operands]
        )

    def _weighted_literals(self) -> tuple[int, list[Weighted]]:
        if self.size == 2:
            return super()._weighted_literals()
        offset = self.offset
        cases = [operand.bits((self.high - offset).bit_length(), offset) for operand in self.operands]
        bits = [
            binary.select(self.build.circuit, self.conditions, column) for column in zip(*cases, strict=True)
        ]
        return offset, binary.weighted(bits)


def listed(values: Iterable[int]) -> Sequence[int]:
    return compact(sorted(set(values)))


def values_among(operands: Sequence[Integer], least: int) -> Sequence[int]:
    """The values of an integer that is always one of its operands, and no less than `least`."""
    most = max([item.high for item in operands])
    covered = any([item.low <= least and item.size == most - item.low + 1 for item in operands])  # noqa: C419
    if covered or sum([item.size - 1 for item in operands]) > MOST_LISTED_VALUES:
        return range(least, most + 1)
    return listed([least, *[value for item in operands for value in item.values if value > least]])


def as_integer(build: Builder, linear: Linear) -> Integer:
    if not linear.terms:
        return build.shared(Constant, linear.constant)
    terms = tuple(linear.terms.items())
    if len(terms) == 1 and terms[0][1] == 1 and not linear.constant:
        return terms[0][0]
    return build.shared(Sum, terms, linear.constant)


def from_bits(build: Builder, bits: Sequence[int]) -> Linear:
    """The unsigned number that some literals spell."""
    width = max((place + 1 for place, bit in enumerate(bits) if bit != FALSE), default=0)
    if all(abs(bit) == TRUE for bit in bits):
        return Linear({}, sum([weight for weight, _ in binary.weighted(bits)]))
    return (
        from_literal(build, bits[0])
        if width == 1
        else Linear({build.shared(Unsigned, tuple(bits[:width])): 1})
    )


def from_literal(build: Builder, literal: int) -> Linear:
    if abs(literal) == TRUE:
        return Linear({}, int(literal == TRUE))
    term = build.shared(Unsigned, (abs(literal),))
    return Linear({term: 1}) if literal > 0 else Linear({term: -1}, 1)


def maximum(build: Builder, items: Sequence[Linear]) -> Linear:
    operands = tuple(dict.fromkeys([as_integer(build, item) for item in items]))
    return items[0] if len(operands) == 1 else Linear({build.shared(Maximum, operands): 1})


def magnitude(build: Builder, linear: Linear) -> Linear:
    low, high = linear.bounds()
    if low >= 0 or high <= 0:
        return linear if low >= 0 else -linear
    return Linear({build.shared(Magnitude, (as_integer(build, linear), as_integer(build, -linear))): 1})


def selection(build: Builder, conditions: Sequence[int], items: Sequence[Linear]) -> Linear:
    cases = [case for case in zip(conditions, items, strict=True) if case[0] != FALSE] or [(TRUE, items[0])]
    if len(cases) == 1:
        return cases[0][1]
    if len(cases) == 2 and cases[0][1].terms == cases[1][1].terms:
        (condition, then), (_, otherwise) = cases
        return otherwise + from_literal(build, condition) * (then.constant - otherwise.constant)
    operands = tuple([as_integer(build, item) for _, item in cases])
    return Linear({build.shared(Selection, tuple([condition for condition, _ in cases]), operands): 1})
