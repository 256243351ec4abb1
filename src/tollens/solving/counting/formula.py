"""What the counter takes: clauses, sums that are kept whole, and what is known of the variables."""

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import NamedTuple

from tollens.cnf.formula import Cnf


class Sum(NamedTuple):
    """`holds` is true exactly when the weights of the true literals add up to something in `low..high`.

    With a `modulus`, it is their remainder that must be `low`. The weights are positive, and no variable
    comes twice.
    """

    holds: int
    terms: Sequence[tuple[int, int]]  # a weight and a literal
    low: int
    high: int
    modulus: int = 0

    @property
    def variables(self) -> list[int]:
        return [*[abs(literal) for _, literal in self.terms], abs(self.holds)]


class Layout(NamedTuple):
    """What a model knows of its variables, and a CNF has forgotten."""

    inputs: Mapping[int, int]  # the declared variables in their order, each with its place in a binary number
    integers: Sequence[tuple[int, Sequence[int]]]  # how many values each has, and its variables in unary


class Formula(NamedTuple):
    variables: int
    clauses: Sequence[Sequence[int]]
    shown: Set[int]  # the variables that tell solutions apart
    sums: Sequence[Sum] = ()
    weights: Mapping[int, int] = {}  # of both literals of some shown variables; any other weighs 1
    layout: Layout | None = None
    factor: int = 1  # how many solutions each one stands for

    def renumbered(self, order: Sequence[int]) -> "Formula":
        """With these variables as 1, 2, 3 and so on. The constraints must have no other."""
        new = numbering(order)
        return Formula(
            len(order),
            [[new[literal] for literal in clause] for clause in self.clauses],
            {new[variable] for variable in self.shown},
            [
                Sum(new[holds], [(weight, new[literal]) for weight, literal in terms], *bounds)
                for holds, terms, *bounds in self.sums
            ],
            {new[literal]: weight for literal, weight in self.weights.items()},
        )


def numbering(order: Sequence[int]) -> dict[int, int]:
    return {sign * old: sign * new for new, old in enumerate(order, 1) for sign in (1, -1)}


def formula_of(cnf: Cnf, shown: Iterable[int]) -> Formula:
    """No clause repeats a variable, and the weights are those of `Cnf.whole_weights`."""
    clauses: list[Sequence[int]] = []
    for clause in cnf:
        if len(set(map(abs, clause))) == len(clause):
            clauses.append(clause)
        elif not any(-literal in clause for literal in clause):
            clauses.append(list(dict.fromkeys(clause)))
    return Formula(cnf.variables, clauses, set(shown), weights=cnf.whole_weights()[0])
