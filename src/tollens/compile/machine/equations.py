"""The comparisons that say what an integer or a symbol is next: `x' = e`, however it was written."""

from collections.abc import Iterator
from typing import NamedTuple

from tollens.compile.builder import Builder
from tollens.compile.integers.atoms import IsZero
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
        if isinstance(atom, IsZero):
            later = [(term, weight) for term, weight in atom.linear.terms.items() if _is_next(term)]
            if len(later) == 1 and abs(weight := later[0][1]) == 1:
                term = later[0][0]
                yield Equation(literal, term.operands[0], Linear({term: 1}) - atom.linear * weight)  # type: ignore[arg-type]


def _is_next(term: Integer) -> bool:
    return isinstance(term, NextInteger) and isinstance(term.operands[0], Variable)
