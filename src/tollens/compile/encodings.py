"""Which encoding is used when: the choices that an expert can override, and the sizes behind "auto"."""

from typing import NamedTuple

from tollens.base.errors import TollensError

CHOICES = {
    "integers": ("auto", "direct", "order", "binary"),
    "at_most_one": ("auto", "pairwise", "sequential", "product"),
    "cardinality": ("auto", "totalizer", "sorter", "adders"),
    "sums": ("auto", "diagram", "adders"),
}

SMALL_DOMAIN = 16  # up to this many values, every view of an integer is cheap, whatever its encoding
MODEST_DOMAIN = 64  # up to this many, a unary encoding costs too little to be weighed against binary
MOST_DIRECT_VALUES = 2048
MOST_UNARY_VALUES = 20_000  # past this an integer is binary, whatever was asked for
MOST_ORDER_CLAUSES = 6_000_000  # for a whole model: its widest integers go binary until the rest fit
FEWEST_NATIVE_VALUES = 32  # when optimising, an integer with as many is a column of the linear reasoner
FEWEST_NATIVE_CLAUSES = 1_500  # and a sum that would take as many is a row of it
FEWEST_NATIVE_TERMS = 9  # as is one of as many terms, unless it only counts
MOST_PAIRWISE = 12
MOST_SEQUENTIAL = 24
DEEPEST_CHEAP_TOTALIZER = 8  # up to this bound a totalizer is linear in size, so always affordable
MOST_TOTALIZER_CLAUSES = 400_000
MOST_SORTED = 1500
MOST_DIAGRAM_CLAUSES = 60_000
MOST_FORCED_CLAUSES = 5_000_000  # past this a sum gets adders even if a diagram was asked for


class Encodings(NamedTuple):
    integers: str = "auto"
    at_most_one: str = "auto"
    cardinality: str = "auto"
    sums: str = "auto"

    def but(self, **choices: str) -> "Encodings":
        for name, choice in choices.items():
            if name not in CHOICES:
                raise TollensError(f"there is no encoding for {name!r}", hint=f"one of: {', '.join(CHOICES)}")
            if choice not in CHOICES[name]:
                raise TollensError(f"{name} cannot be {choice!r}", hint=f"one of: {', '.join(CHOICES[name])}")
        return self._replace(**choices)
