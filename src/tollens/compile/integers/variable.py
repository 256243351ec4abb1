"""Declared integers: the only ones with inputs of their own, in an encoding chosen by size and use."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from tollens.circuit.gates import FALSE, TRUE
from tollens.circuit.terms import Term
from tollens.compile.builder import Builder
from tollens.compile.encoders import binary
from tollens.compile.encoders.binary import Weighted
from tollens.compile.encoders.diagram import Ladder
from tollens.compile.encodings import (
    FEWEST_NATIVE_VALUES,
    MODEST_DOMAIN,
    MOST_DIRECT_VALUES,
    MOST_UNARY_VALUES,
    SMALL_DOMAIN,
)
from tollens.compile.integers.integer import Integer, Use


class Variable(Integer):
    def __init__(self, build: Builder, values: Sequence[int], group: int, symbolic: bool = False) -> None:
        super().__init__(build, values)
        self.declared = values
        self.group = group  # of the clauses that keep it in its domain
        self.symbolic = symbolic
        self._encoding: str | None = None
        self._inputs: list[int] | None = None

    @property
    def used(self) -> bool:
        return bool(self._uses) or self._inputs is not None

    @property
    def encoded(self) -> bool:
        return self._inputs is not None

    @property
    def order_clauses(self) -> int:
        """About how many clauses the order encoding would bring, if it is a candidate."""
        if Use.BOUNDS not in self._uses or self.size > MOST_UNARY_VALUES:
            return 0
        return self.size * (2 + self._uses[Use.BOUNDS]) // 2

    @property
    def encoding(self) -> str:
        if self._encoding is None:
            self._encoding = self._choose()
        return self._encoding

    @property
    def by_value(self) -> bool:  # type: ignore[override]
        return self.encoding == "direct"

    @property
    def is_native(self) -> bool:
        return self.build.native and self.encoding == "native"

    def _choose(self) -> str:
        asked, size, uses = self.build.encodings.integers, self.size, self._uses
        if self.symbolic:  # the name map lists a symbol's values one by one
            return "order" if size <= 2 or asked == "order" else "direct"
        is_wide_range = size >= FEWEST_NATIVE_VALUES and size > self.high - self.low
        if (
            self.build.native
            and is_wide_range
            and Use.BITS not in uses
            and (size > MOST_DIRECT_VALUES or Use.BOUNDS in uses)
        ):
            return "native"
        if size <= 2 or size > MOST_UNARY_VALUES:
            return "order" if size <= 2 else "binary"
        if asked != "auto":
            return asked
        holes = size <= self.high - self.low
        if size <= SMALL_DOMAIN or holes:
            if uses.keys() == {Use.BITS} and not holes:
                return "binary"
            return "order" if Use.BOUNDS in uses else "direct"
        if size > self.build.widest_order or (Use.BITS in uses and not uses.get(Use.VALUES)):
            return "binary"
        if not any(uses.values()) and size > MODEST_DOMAIN:  # only ever compared with constants
            return "binary"
        if Use.BOUNDS in uses:
            return "order"
        return "direct" if size <= MOST_DIRECT_VALUES else "binary"

    def inputs(self) -> list[int]:
        """The literals that spell the value. Each value has exactly one spelling."""
        if self.is_native:
            return []
        if self._inputs is None:
            circuit = self.build.circuit
            self.build.encoded += 1
            self.build.check_gates()
            if self.encoding == "direct":
                self._inputs = circuit.inputs(self.size)
                self._equalities = dict(zip(self.values, self._inputs, strict=True))
                rules = [circuit.any_of(self._inputs), -self.build.at_least(self._inputs, 2)]
            elif self.encoding == "order":
                self._inputs = circuit.inputs(self.size - 1)
                self._ladder = Ladder(self.values, [TRUE, *self._inputs, FALSE])
                rules = [circuit.clausal(self._ladder_rule)] if self.size > 2 else []
            else:
                self._inputs = circuit.inputs((self.high - self.offset).bit_length())
                rules = self._binary_rules(self._inputs)
            for rule in rules:
                circuit.require([rule], self.group)
        return self._inputs

    def _ladder_rule(self, holds: bool) -> list[int]:
        assert holds, "a domain is only ever required"
        inputs = self.inputs()
        clauses = [0] * (3 * (len(inputs) - 1))
        clauses[0::3] = inputs[:-1]
        clauses[1::3] = [-literal for literal in inputs[1:]]
        return clauses

    def _binary_rules(self, bits: list[int]) -> list[int]:
        circuit = self.build.circuit
        if self.size <= self.high - self.low:
            return [circuit.any_of([self._equals_by_bits(value) for value in self.values])]
        whole, ends = self.build.whole_sums, (self.low - self.offset, self.high - self.offset)
        if whole and (kept := whole.within(binary.weighted(bits), *ends)):
            return [kept]
        low, high = (binary.constant(end, len(bits)) for end in ends)
        return [binary.at_least(circuit, bits, low), binary.at_least(circuit, high, bits)]

    def restrict(self, low: int, high: int) -> bool:
        if low <= self.low and self.high <= high:
            return False
        if isinstance(self.values, range):
            return self._narrow_to(range(max(low, self.low), min(high, self.high) + 1))
        return self._narrow_to(self.values[bisect_left(self.values, low) : bisect_right(self.values, high)])

    def exclude(self, values: set[int]) -> bool:
        if self.size > MODEST_DOMAIN and isinstance(self.values, range):  # holes would rule binary out
            return self.restrict(self.low + (self.low in values), self.high - (self.high in values))
        return not values.isdisjoint(self.values) and self._narrow_to(
            [v for v in self.values if v not in values]
        )

    def keep(self, values: set[int]) -> bool:
        kept = sorted([value for value in values if value in self.values])
        return len(kept) < self.size and self._narrow_to(kept)

    def _narrow_to(self, values: Sequence[int]) -> bool:
        # No domain is left empty: the constraint at fault is still there, and its clauses will fail.
        if not values or self._encoding is not None:
            return False
        self.set_values(compact(values))
        self.build.narrowed.append((self, self.values))
        return True

    def equalities(self) -> Sequence[int]:
        return self.inputs() if self.encoding == "direct" else super().equalities()

    def ladder(self) -> Ladder:
        self.inputs()
        return super().ladder()

    def _as_term(self, operands: Sequence[Term]) -> Term:
        return Term("variable", (), self.declared)

    def _is_wide(self) -> bool:
        return self.encoding == "binary" and self.size > SMALL_DOMAIN

    def _at_least(self, bound: int) -> int:
        if self.encoding == "order":
            return self.ladder().at_least(bound)
        self.inputs()
        return self._at_least_by_values(bound) if self.encoding == "direct" else super()._at_least(bound)

    def _equals(self, value: int) -> int:
        self.inputs()
        if self.encoding == "direct":
            return self._equalities.get(value, FALSE)
        return self._equals_by_bits(value) if self.encoding == "binary" else super()._equals(value)

    def _weighted_literals(self) -> tuple[int, list[Weighted]]:
        if self.encoding == "binary":
            return self.offset, binary.weighted(self.inputs())
        return super()._weighted_literals()


def compact(values: Sequence[int]) -> Sequence[int]:
    """Ascending values as a range, if they have no holes."""
    if isinstance(values, range) or values[-1] - values[0] >= len(values):
        return values
    return range(values[0], values[-1] + 1)
