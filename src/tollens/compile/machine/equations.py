"""The comparisons that say what an integer or a symbol is next: `x' = e`, however it was written."""

from collections.abc import Iterator
from typing import NamedTuple

from tollens.compile.builder import Builder
from tollens.compile.integers.atoms import IsZero, NotNegative
from tollens.compile.integers.integer import Integer
from tollens.compile.integers.linear import Linear
from tollens.compile.integers.variable import Variable
from tollens.compile.machine.priming import NextInteger


class Equation(NamedTuple):
    literal: int
    cell: Variable
    value: Linear


def equations(build: Builder) -> Iterator[Equation]:
    for literal, atom in list(build.atoms.items()):
        if isinstance(atom, IsZero) and sum(map(_is_next, atom.linear.terms)) == 1:
            yield from _solved(literal, atom.linear)


def boundaries(build: Builder) -> Iterator[Equation]:
    """For each comparison that speaks of the next state, a value that just meets it."""
    for literal, atom in list(build.atoms.items()):
        if isinstance(atom, (IsZero, NotNegative)):
            yield from _solved(literal, atom.linear)
        if isinstance(atom, NotNegative):
            yield from _solved(-literal, atom.linear + 1)


def _solved(literal: int, zero: Linear) -> Iterator[Equation]:
    for term, weight in zero.terms.items():
        if _is_next(term) and abs(weight) == 1:
            yield Equation(literal, term.operands[0], Linear({term: 1}) - zero * weight)  # type: ignore[arg-type]
            return


def _is_next(term: Integer) -> bool:
    return isinstance(term, NextInteger) and isinstance(term.operands[0], Variable)
