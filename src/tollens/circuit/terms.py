"""Integers and the relations between them, as the compiler understood them and before any encoding."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

Operator: TypeAlias = Literal[
    "variable",  # constants: its declared values, ascending
    "bits",  # constants: literals, the lowest first
    "sum",  # constants: a coefficient for each operand, then what is added
    "max",
    "abs",
    "product",
    "quotient",  # of an integer that is not negative by one that is positive
    "remainder",
    "choice",  # constants: for each operand, the literal that chooses it
    "not negative",
    "zero",
    "distinct",
    "table",  # constants: the rows
    "cycle",  # constants: the vertex of which each operand is the successor
]


class Term:
    """Terms are told apart by identity, and one that is used twice is shared."""

    __slots__ = ("constants", "operands", "operator")

    def __init__(self, operator: Operator, operands: Sequence["Term"], constants: Sequence[Any] = ()) -> None:
        self.operator = operator
        self.operands = operands
        self.constants = constants


class Deduction(NamedTuple):
    """A required relation, and the values that it leaves to some variables, one after the other."""

    literal: int  # of the relation in the circuit; negative if it is required not to hold
    relation: Term
    domains: Sequence[tuple[Term, Sequence[int]]]
