"""Checks a lower bound from cores: the arithmetic here, and all the rest as one formula to be refuted.

The formula says that some step is the first whose claim fails. Its counters are the checker's own.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from tollens.cnf.cores import Core, Exclusion, Hardening, Step


class Unjustified(Exception):
    """The steps do not add up to the bound."""


def doubts(
    base: int, wishes: Iterable[tuple[int, int]], steps: Iterable[Step], bound: int, fresh: Callable[[], int]
) -> list[list[int]]:
    """Clauses that any assignment that costs less than `bound` satisfies, given values for new variables.

    The cost is `base` plus the weights of the false wishes.
    """
    account = _Account(base, wishes, fresh)
    for step in steps:
        match step:
            case Core():
                account.pay_for_one(step)
            case Exclusion():
                account.pay_for_all_but_one(step)
            case Hardening():
                account.harden(step, bound)
    if account.paid < bound:
        raise Unjustified(f"the cores add up to {account.paid}, not to {bound}")
    return [*account.clauses, account.failures]


class _Account:
    """While the claims hold, the cost is at least `paid` plus what is `owed` for the false literals."""

    def __init__(self, base: int, wishes: Iterable[tuple[int, int]], fresh: Callable[[], int]) -> None:
        self.paid, self.fresh = base, fresh
        self.owed: Counter[int] = Counter()
        for wish, weight in wishes:
            self.owed[wish] += weight
        if min(self.owed.values(), default=0) < 0:
            raise Unjustified("a weight is negative")
        self.own: dict[int, int] = {}  # our literal for each that the optimiser has made
        self.clauses: list[list[int]] = []
        self.failures: list[int] = []
        self.so_far = fresh()  # all the claims up to here hold

    def pay_for_one(self, core: Core) -> None:
        members = [self._take(wish, core.weight) for wish in core.members]
        self.paid += core.weight
        failure = self._failure()
        self.clauses += [[-failure, wish] for wish in members]
        self._grant([-wish for wish in members])
        if core.outputs:
            at_least = self._counter([-wish for wish in members], len(core.outputs))
            for theirs, ours in zip(core.outputs[1:], at_least[1:], strict=False):
                self.own[-theirs] = -ours
                self.owed[-ours] += core.weight

    def pay_for_all_but_one(self, step: Exclusion) -> None:
        if step.shares != sorted(step.shares, reverse=True):
            raise Unjustified("the shares of an exclusion do not fall")
        members = [self._take(wish, share) for wish, share in zip(step.members, step.shares, strict=True)]
        self.paid += sum(step.shares[1:])
        earlier = members[0]  # one of the members so far holds
        for count, (share, below) in enumerate(zip(step.shares, [*step.shares[1:], 0], strict=True), 1):
            if count > 1:
                wish, failure, either = members[count - 1], self._failure(), self.fresh()
                self.clauses += [-failure, wish], [-failure, earlier], [-either, earlier, wish]
                earlier = either
            if count in step.one_of_first:
                self.own[step.one_of_first[count]] = earlier
            self.owed[earlier] += share - below

    def harden(self, step: Hardening, bound: int) -> None:
        wish = self.own.get(step.wish, step.wish)
        if self.paid + self.owed[wish] < bound:
            raise Unjustified("a wish is too light to be hardened")
        self._grant([wish])

    def _take(self, theirs: int, weight: int) -> int:
        wish = self.own.get(theirs, theirs)
        if not 0 <= weight <= self.owed[wish]:
            raise Unjustified("a wish gives up more weight than it has")
        self.owed[wish] -= weight
        return wish

    def _failure(self) -> int:
        self.failures.append(failure := self.fresh())
        self.clauses.append([-failure, self.so_far])
        return failure

    def _grant(self, claim: list[int]) -> None:
        before, self.so_far = self.so_far, self.fresh()
        self.clauses += [-self.so_far, before], [-self.so_far, *claim]

    def _counter(self, literals: Sequence[int], most: int) -> list[int]:
        """Literals that follow from at least 1, 2, … `most` of these."""
        if len(literals) < 2:
            return list(literals)
        middle = len(literals) // 2
        left, right = self._counter(literals[:middle], most), self._counter(literals[middle:], most)
        sums = [self.fresh() for _ in range(min(most, len(literals)))]
        for i, first in enumerate([0, *left]):
            for j, second in enumerate([0, *right]):
                if 0 < i + j <= len(sums):
                    self.clauses.append([*[-part for part in (first, second) if part], sums[i + j - 1]])
        return sums
