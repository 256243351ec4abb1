"""What a model wants to be least: its objectives in their ranks, and the weights of its broken wishes."""

from collections.abc import Sequence
from typing import NamedTuple

from tollens.base.errors import Span, TollensError
from tollens.compile.builder import Builder
from tollens.compile.integers import atoms
from tollens.compile.integers.derived import from_literal
from tollens.compile.integers.linear import Linear, combine
from tollens.compile.operations.coerce import as_constant, as_linear, items_of, known, unsigned
from tollens.compile.values import Value, is_listed, spell


class Objective(NamedTuple):
    span: Span
    sign: int  # 1 to minimise, -1 to maximise
    cost: Linear  # the objective times its sign
    group: int


class Wish(NamedTuple):
    """One instance of a `soft`. Its requirement is always met, and is there to lead back to the source."""

    requirement: int
    broken: int  # a literal
    weight: int


class Aims:
    def __init__(self, build: Builder) -> None:
        self.build = build
        self.stated: list[Objective] = []  # by `minimize` or `maximize`, the weightiest first
        self.is_ranked = False  # whether they were written as a list
        self.wishes: list[Wish] = []
        self._settled = 0
        self._unstated: list[Objective] = []  # what the wishes are added to, if nothing is stated

    @property
    def ranks(self) -> list[Objective]:
        """The broken wishes count towards the last."""
        ranks = (self.stated or self._unstated).copy()
        if self.wishes:
            penalties = [(wish.weight, from_literal(self.build, wish.broken)) for wish in self.wishes]
            ranks[-1] = ranks[-1]._replace(cost=combine([(1, ranks[-1].cost), *penalties]))
        return ranks

    @property
    def next(self) -> Objective | None:
        """The first rank that is not settled."""
        return next(iter(self.ranks[self._settled :]), None)

    def within(self, costs: Sequence[int]) -> list[int]:
        """For each of the first ranks, the literal that says that it costs no more than is given."""
        pairs = zip(self.ranks, costs, strict=False)
        return [atoms.not_negative(self.build, -rank.cost + cost) for rank, cost in pairs]

    def settle(self, costs: Sequence[int]) -> None:
        for rank, literal in zip(self.ranks, self.within(costs), strict=False):
            self.build.circuit.require([literal], rank.group)
        self._settled = len(costs)

    def as_one(self) -> Linear:
        """A cost that orders solutions as the ranks do: one unit of a rank outweighs all that follow it."""
        total = Linear({})
        for rank in reversed(self.ranks):
            low, high = total.bounds()
            total += rank.cost * (high - low + 1)
        return total

    def state(self, span: Span, sign: int, value: Value, group: int) -> None:
        conditions: list[int] = []
        value = known(value, conditions)
        self.is_ranked = is_listed(value)
        for item in items_of(self.build, value) if self.is_ranked else [value]:
            number = as_linear(self.build, unsigned(self.build, known(item, conditions)))
            self.stated.append(Objective(span, sign, number * sign, group))
        if not self.stated:
            raise TollensError("this list of objectives is empty")
        for defined in conditions:
            self.build.circuit.require([defined], group)

    def expect_wishes(self, span: Span, group: int) -> None:
        """A `soft` makes an objective, even if the loops around it have no turn."""
        self._unstated = self._unstated or [Objective(span, 1, Linear({}), group)]

    def wish(self, build: Builder, holds: int, weight: int, _: None) -> None:
        """It comes straight after its requirement, which holds the variable conditions around it."""
        requirement = build.circuit.requirements - 1
        [[*excuses, _always]] = build.circuit.required_clauses(requirement)
        self.wishes.append(Wish(requirement, -build.circuit.any_of([*excuses, holds]), weight))


def as_weight(build: Builder, value: Value) -> int:
    weight = as_constant(value, "the weight of a wish")
    if weight < 0:
        hint = "wish for the opposite instead"
        raise TollensError(f"the weight of a wish cannot be negative: {spell(weight)}", hint=hint)
    return weight
