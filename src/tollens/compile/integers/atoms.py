"""Constraints on integers. Each is a stand-in literal until all are known and the encodings can be chosen."""

from collections.abc import Sequence
from operator import attrgetter

from tollens.circuit.gates import FALSE, TRUE
from tollens.circuit.terms import Term
from tollens.compile.builder import Atom, Builder
from tollens.compile.integers import sums
from tollens.compile.integers.integer import Integer, Use
from tollens.compile.integers.linear import Linear

_SERIAL = attrgetter("serial")


class NotNegative(Atom):
    def __init__(self, build: Builder, linear: Linear) -> None:
        self.build = build
        self.linear = linear

    def narrow(self, holds: bool) -> bool:
        low, high = self.linear.bounds()
        return self.linear.restrict(0, high) if holds else self.linear.restrict(low, -1)

    def relation(self) -> Term:
        return Term("not negative", [self.linear.term])

    def note_uses(self) -> None:
        low, high = self.linear.bounds()
        if low < 0 <= high:
            sums.note_uses(self.build, self.linear, equality=False)

    def lower(self) -> int:
        return sums.not_negative(self.build, self.linear)


class IsZero(Atom):
    def __init__(self, build: Builder, linear: Linear) -> None:
        self.build = build
        self.linear = linear

    def narrow(self, holds: bool) -> bool:
        if holds:
            return self.linear.restrict(0, 0)
        linear = self.linear.unfixed()
        if len(linear.terms) != 1:
            return False
        [(term, factor)] = linear.terms.items()
        return not linear.constant % factor and term.exclude({-linear.constant // factor})

    def relation(self) -> Term:
        return Term("zero", [self.linear.term])

    def note_uses(self) -> None:
        low, high = self.linear.bounds()
        if low <= 0 <= high:
            sums.note_uses(self.build, self.linear, equality=not (self.build.native and self.is_required))

    def lower(self) -> int:
        return sums.is_zero(self.build, self.linear)


class BitOf(Atom):
    def __init__(self, build: Builder, integer: Integer, width: int, place: int) -> None:
        self.build = build
        self.integer = integer
        self.width = width
        self.place = place

    def note_uses(self) -> None:
        self.integer.use(Use.BITS)

    def lower(self) -> int:
        return self.integer.bits(self.width)[self.place]


def not_negative(build: Builder, linear: Linear) -> int:
    """The literal for `linear >= 0`."""
    low, high = linear.bounds()
    if low >= 0 or high < 0:
        return TRUE if low >= 0 else FALSE
    if _leads_negative(linear):  # so that a comparison and its opposite are one atom
        return -_stand_in(build, NotNegative, -linear - 1)
    return _stand_in(build, NotNegative, linear)


def is_zero(build: Builder, linear: Linear) -> int:
    """The literal for `linear = 0`."""
    low, high = linear.bounds()
    if not low <= 0 <= high or low == high:
        return TRUE if low == high == 0 else FALSE
    return _stand_in(build, IsZero, -linear if _leads_negative(linear) else linear)


def bits_of(build: Builder, integer: Integer, width: int) -> Sequence[int]:
    """The integer modulo 2**width."""
    needed = min(width, integer.high.bit_length()) if integer.low >= 0 else width
    return [*build.shared(_lowest_bits, integer, needed), *[FALSE] * (width - needed)]


def _lowest_bits(build: Builder, integer: Integer, width: int) -> list[int]:
    return [build.stand_in(BitOf(build, integer, width, place)) for place in range(width)]


def _leads_negative(linear: Linear) -> bool:
    return linear.terms[min(linear.terms, key=_SERIAL)] < 0


def _stand_in(build: Builder, kind: type[NotNegative | IsZero], linear: Linear) -> int:
    key = kind, frozenset(linear.terms.items()), linear.constant
    literal = build.comparisons.get(key)
    if literal is None:
        literal = build.comparisons[key] = build.stand_in(kind(build, linear))
    return literal
