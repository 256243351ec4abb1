"""The steps of a lower bound from cores, which the optimiser writes and the checker reads.

A wish is a literal that costs its weight when it is false.
"""

from typing import NamedTuple, TypeAlias


class Core(NamedTuple):
    """One of the wishes fails, and each gives up this weight."""

    members: list[int]
    weight: int
    outputs: list[int]  # the variables for "at least 1, 2, … fail", as far as they were needed


class Exclusion(NamedTuple):
    """At most one of the wishes holds. Each gives up its share; the largest comes first."""

    members: list[int]
    shares: list[int]
    one_of_first: dict[int, int]  # by n, the variable for "one of the first n holds"


class Hardening(NamedTuple):
    """A solution that fails this wish is no better than the best."""

    wish: int


Step: TypeAlias = Core | Exclusion | Hardening
