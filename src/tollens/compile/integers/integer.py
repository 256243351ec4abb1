"""What every integer can be asked: its bounds, and its direct, order and binary views."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from enum import IntEnum, auto
from functools import cached_property, partial

from tollens.circuit.gates import FALSE, TRUE
from tollens.circuit.terms import Term
from tollens.compile.builder import Builder
from tollens.compile.encoders import binary
from tollens.compile.encoders.binary import Weighted
from tollens.compile.encoders.diagram import Ladder
from tollens.compile.encodings import MOST_UNARY_VALUES


class Use(IntEnum):
    """The view that a constraint wants of an integer."""

    VALUES = auto()
    BOUNDS = auto()
    BITS = auto()


class Integer:
    """A function of the inputs. Each view is built when first asked for, from the one that the class has.

    While a model is expanded only the bounds are read. They may then be narrowed, and stay put once a
    view has been built.
    """

    operands: Sequence["Integer"] = ()
    _term: Term | None = None
    by_value = False  # whether "x = v" is more natural to it than "x >= v"

    def __init__(self, build: Builder, values: Sequence[int]) -> None:
        self.build = build
        self.serial = next(build.serials)
        self.set_values(values)
        self._uses: dict[Use, int] = {}
        self._bounds: dict[int, int] = {}
        self._equalities: dict[int, int] = {}
        self._ladder: Ladder | None = None
        self._wide: bool | None = None
        self._weighted: tuple[int, list[Weighted]] | None = None

    def set_values(self, values: Sequence[int]) -> None:
        """Take an ascending sequence that holds every value that the integer can have."""
        self.values = values
        self.low, self.high = values[0], values[-1]
        self.size = (self.high - self.low) // values.step + 1 if isinstance(values, range) else len(values)

    @property
    def term(self) -> Term:
        """The integer as the checkers read it."""
        if self._term is None:
            self._term = self._as_term([operand.term for operand in self.operands])
        return self._term

    def refresh(self) -> None:
        """Work the bounds out again from those of the operands."""

    def restrict(self, low: int, high: int) -> bool:
        """Narrow the variables behind an integer that must lie in a range. Tells whether any changed."""
        return False

    def exclude(self, values: set[int]) -> bool:
        """Like `restrict`, for values that it must not take."""
        return False

    def use(self, use: Use, weight: int = 1) -> None:
        """Note a wish for a view, and for how many of its literals: a weight of 0 is for a single one."""
        before = self._uses.get(use)
        if before is None or (weight and not before):
            self.pass_on(use, weight)
        self._uses[use] = (before or 0) + weight

    def pass_on(self, use: Use, weight: int) -> None:
        for operand in self.operands:
            operand.use(use, weight)

    @property
    def wide(self) -> bool:
        """Whether only the binary view is affordable as a whole."""
        if self._wide is None:
            self._wide = self.size > MOST_UNARY_VALUES or self.is_native or self._is_wide()
        return self._wide

    @property
    def is_native(self) -> bool:
        """Whether it is a column of the linear reasoner. Its views are then inputs, tied to it by rows."""
        return False

    def at_least(self, bound: int) -> int:
        if not self.low < bound <= self.high:
            return TRUE if bound <= self.low else FALSE
        if bound not in self._bounds:
            literal = self._native_inputs(1)[0] if self.is_native else self._at_least(bound)
            self._bounds[bound] = self.build.circuit.pin(literal)
        return self._bounds[bound]

    def equals(self, value: int) -> int:
        if value not in self._equalities:
            if self.size == 1 or not self.may_be(value):
                return TRUE if value == self.low else FALSE
            literal = self._equals_by_bounds(value) if self.is_native else self._equals(value)
            self._equalities[value] = self.build.circuit.pin(literal)
        return self._equalities[value]

    def may_be(self, value: int) -> bool:
        if isinstance(self.values, range):
            return value in self.values
        return self.low <= value <= self.high and self.values[bisect_left(self.values, value)] == value

    def views(self) -> tuple[Mapping[int, int], Mapping[int, int], bool]:
        """The literals built so far, by bound and by value, and whether there are weighted ones."""
        ladder = zip(self._ladder.values[1:], self._ladder.rungs[1:], strict=False) if self._ladder else ()
        return {**self._bounds, **dict(ladder)}, self._equalities, self._weighted is not None

    def equalities(self) -> Sequence[int]:
        """The direct view: a literal for each of `values`."""
        return [self.equals(value) for value in self.values]

    @cached_property
    def inequalities(self) -> list[int]:
        return [-literal for literal in self.equalities()]

    def supports(self, partner: Mapping[int, int]) -> list[int]:
        """Implied clauses that propagate more, given that each value comes with its partner literal."""
        return []

    def ladder(self) -> Ladder:
        """The order view."""
        if self._ladder is None:
            self._ladder = Ladder(self.values, [*[self.at_least(value) for value in self.values], FALSE])
        return self._ladder

    def weighted(self) -> tuple[int, list[Weighted]]:
        """A constant, and weighted literals that add up to the rest."""
        if self._weighted is None and self.is_native:
            self._weighted = (
                self.offset,
                binary.weighted(self._native_inputs((self.high - self.offset).bit_length())),
            )
        elif self._weighted is None:
            self._weighted = (self.low, []) if self.size == 1 else self._weighted_literals()
        return self._weighted

    def bits(self, width: int, offset: int = 0) -> list[int]:
        """The integer less an offset, modulo 2**width."""
        return self.build.shared(_bits_of, self, width, offset)

    def binary(self) -> tuple[int, list[int]]:
        """The binary view: an offset, and the bits of the rest."""
        offset = self.offset
        return offset, self.bits((self.high - offset).bit_length(), offset)

    @property
    def offset(self) -> int:
        """No offset keeps adders and multipliers simple, and is worth one more bit."""
        return 0 if 0 <= 2 * self.low <= self.high else self.low

    def _as_term(self, operands: Sequence[Term]) -> Term:
        raise NotImplementedError

    def _is_wide(self) -> bool:
        return any([operand.wide for operand in self.operands])  # noqa: C419 (a generator would use the C stack)

    def _at_least(self, bound: int) -> int:
        offset, bits = self.binary()
        return binary.at_least(self.build.circuit, bits, binary.constant(bound - offset, len(bits)))

    def _equals(self, value: int) -> int:
        return self._equals_by_bits(value) if self.wide else self._equals_by_bounds(value)

    def _equals_by_bounds(self, value: int) -> int:
        return self.build.circuit.both(self.at_least(value), -self.at_least(value + 1))

    def _native_inputs(self, count: int) -> list[int]:
        self.build.native_views += count
        return self.build.circuit.inputs(count)

    def _equals_by_bits(self, value: int) -> int:
        offset, bits = self.binary()
        rest = value - offset
        return self.build.circuit.all_of(
            [bit if rest >> place & 1 else -bit for place, bit in enumerate(bits)]
        )

    def _at_least_by_values(self, bound: int) -> int:
        return self.build.circuit.clausal(partial(self._rung_clauses, bound))

    def _rung_clauses(self, bound: int, holds: bool) -> list[int]:
        """The bound holds if no smaller value is taken, and fails if no other is."""
        at = bisect_left(self.values, bound)
        if holds:
            below = self.values[at - 1]
            return [-self.equals(below), 0, self.at_least(below), 0]
        return [-self.equals(self.values[at]), 0, -self.at_least(self.values[at] + 1), 0]

    def _weighted_literals(self) -> tuple[int, list[Weighted]]:
        """Each bit is true on some stretches of the values."""
        circuit, offset, values = self.build.circuit, self.offset, self.values
        if self.size == 2:
            return self.low, [(self.high - self.low, self.at_least(self.high))]
        bits = []
        for place in range((self.high - offset).bit_length()):
            digits = [value - offset >> place & 1 for value in values]
            if self.by_value:
                stretches = [self.equals(value) for value, digit in zip(values, digits, strict=True) if digit]
            else:
                rungs = self.ladder().rungs
                turns = [
                    at for at, (a, b) in enumerate(zip([0, *digits], [*digits, 0], strict=True)) if a != b
                ]
                stretches = [
                    circuit.both(rungs[a], -rungs[b]) for a, b in zip(turns[::2], turns[1::2], strict=True)
                ]
            bits.append(circuit.any_of(stretches))
        return offset, binary.weighted(bits)


def _bits_of(build: Builder, integer: Integer, width: int, offset: int) -> list[int]:
    constant, addends = integer.weighted()
    return binary.add_up(build.circuit, addends, constant - offset, width)
