"""A formula in conjunctive normal form, as one flat buffer."""

import os
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import lcm, prod
from typing import TYPE_CHECKING, BinaryIO

from tollens.cnf.names import NameMap

if TYPE_CHECKING:
    from fractions import Fraction


class Cnf:
    """Clauses over the variables 1 to `variables`. In `literals`, a 0 ends each clause."""

    # The last variables, if they were added to cut long XOR clauses: for each, those that it is the sum of.
    helpers: Sequence[Sequence[int]] = ()

    def __init__(
        self,
        literals: "array[int]",
        variables: int,
        clauses: int,
        projection: Sequence[int] | None = None,
        names: NameMap | None = None,
        multiplier: int = 1,
        literal_weights: "Mapping[int, Fraction] | None" = None,
    ) -> None:
        self.literals = literals
        self.variables = variables
        self.clauses = clauses
        self.projection = projection  # the variables that tell solutions apart; None for all of them
        self.names = names
        self.multiplier = multiplier  # of the count: what a preprocessor has taken out
        self.literal_weights = literal_weights or {}  # of both literals of some shown variables

    def __len__(self) -> int:
        return self.clauses

    def __iter__(self) -> Iterator[list[int]]:
        start = 0
        for _ in range(self.clauses):
            end = self.literals.index(0, start)
            yield self.literals[start:end].tolist()
            start = end + 1

    def whole_weights(self) -> tuple[dict[int, int], int]:
        """The weights as whole numbers, and how many times too large these make the weight of a solution."""
        weights = self.literal_weights
        scales = {abs(each): lcm(w.denominator, weights[-each].denominator) for each, w in weights.items()}
        return {each: int(w * scales[abs(each)]) for each, w in weights.items()}, prod(scales.values())

    def write(self, target: str | os.PathLike[str] | BinaryIO) -> None:
        """Write DIMACS to a binary stream or a path. A path that ends in .gz, .bz2 or .xz is compressed."""
        from tollens.cnf.export import write_dimacs

        write_dimacs(self, target)


class Wcnf(Cnf):
    """Its own clauses are the hard ones. The cost is `offset` plus the weights of the false soft ones."""

    soft: Cnf
    weights: list[int]
    offset: int


def extended(cnf: Cnf, clauses: Iterable[Sequence[int]]) -> Cnf:
    """A copy of the clauses alone, with more over the same variables."""
    longer = Cnf(array("i", cnf.literals), cnf.variables, cnf.clauses)
    for clause in clauses:
        longer.literals.extend([*clause, 0])
        longer.clauses += 1
    return longer
