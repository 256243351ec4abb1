"""The weights of literals, as the model counting competition writes them."""

import re
from collections.abc import Mapping
from fractions import Fraction

_NUMBER = rb"\d{1,1000}/0{0,9}[1-9]\d{0,1000}|(?:\d{1,1000}\.?\d{0,1000}|\.\d{1,1000})(?:[eE][-+]?\d{1,4})?"
_WEIGHT = re.compile(rb"(-?[1-9]\d{0,9}) ([-+]?(?:%s))(?: 0)?" % _NUMBER)


def read_weight(text: bytes) -> tuple[int, Fraction] | None:
    """A literal and its weight, from what follows `c p weight`."""
    found = _WEIGHT.fullmatch(text)
    return (int(found[1]), Fraction(found[2].decode())) if found else None


def completed(weights: Mapping[int, Fraction]) -> dict[int, Fraction]:
    """The opposite of a literal that has a probability gets the rest. That of any other weighs 1."""
    opposites = {-each: 1 - weight if 0 < weight < 1 else Fraction(1) for each, weight in weights.items()}
    return {**opposites, **weights}
