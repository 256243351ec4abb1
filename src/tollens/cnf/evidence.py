"""Why a reasoner's lemma holds. The engine writes these, and `check/lemmas/` confirms them."""

from collections.abc import Sequence
from typing import NamedTuple

from tollens.cnf.linear import Equation


class Congruence(NamedTuple):
    """Where the lemma is false, these equations hold, and their sum fails modulo a number.

    Modulo 0 is exactly.
    """

    equations: Sequence[tuple[Equation, int]]  # each with its multiplier
    modulus: int


class Parity(NamedTuple):
    """If all the guards are true, the sum of the unknowns is odd, or is even.

    An unknown is a variable, or `~column` for an integer of the linear system.
    """

    unknowns: tuple[int, ...]
    odd: bool
    guards: tuple[int, ...]
    clauses: Sequence[Sequence[int]]  # of the formula, which imply it
    equation: Equation | None = None  # or what it is the remainder of


class Gates(NamedTuple):
    """A circuit of two-input gates. Node 0 is false, the inputs follow, and then the gates.

    Node n has the literals 2n and, negated, 2n + 1.
    """

    inputs: int
    gates: Sequence[tuple[bool, int, int]]  # whether it is an "xor" rather than an "and", and its operands
    goal: int


class Exhaustion(NamedTuple):
    """Where these literals hold some input makes the goal true, and yet none does."""

    literals: Sequence[int]
    circuit: Gates
