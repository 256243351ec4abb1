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
