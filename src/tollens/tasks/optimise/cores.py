"""Core-guided MaxSAT by OLL (Andres et al. 2012; Morgado, Dodaro and Marques-Silva 2014).

A wish is a CNF literal that costs its weight when it is false. A core is a set of wishes that cannot all
hold: its least weight is paid at once, and a counter over it stands for the second, third, … that fails.
Throughout, a solution costs at least what has been paid, plus the weights of the wishes that it fails.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Protocol

from tollens.cnf.cores import Core, Exclusion, Hardening, Step
from tollens.solving.protocols import Solver
from tollens.tasks.optimise.exclusions import exclusive_sets
from tollens.tasks.optimise.totalizer import Totalizer

CORE_CONFLICTS = 2_000  # for one core, before another strategy may have its turn
SHRINKING_CONFLICTS = 100
LONGEST_SHRUNK = 200


class Oracle(Protocol):
    """A session. Counters and hardened wishes go to its engine alone, and leave its CNF as it is."""

    @property
    def engine(self) -> Solver: ...
    def solve(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> bool | None: ...


class Costs(Protocol):
    """What is known of the cost. Other strategies may improve it between two slices."""

    @property
    def best(self) -> int | None: ...
    @property
    def low(self) -> int: ...
    def raise_to(self, low: int) -> None: ...
    def take_solution(self) -> int:
        """Check the engine's solution, keep it if it is the best so far, and give its cost."""


class CoreSearch:
    """Minimises `base` plus the weights of the false wishes. `fresh` gives an unused variable.

    A solution must be known already. The engine is left with the better ones, and perhaps no others.
    """

    def __init__(
        self,
        oracle: Oracle,
        fresh: Callable[[], int],
        base: int,
        wishes: Iterable[tuple[int, int]],
        costs: Costs,
    ) -> None:
        self._oracle, self._fresh, self._costs = oracle, fresh, costs
        self.paid = base
        self.weights: dict[int, int] = {}
        self.steps: list[Step] = []  # the reasons for the bound, for `check/cores.py`
        self._counted: dict[int, tuple[Totalizer, int]] = {}  # the wishes that fewer than so many fail
        self._unrelaxed: list[Core] = []
        self._clauses: list[int] = []  # on their way to the engine
        for wish, weight in wishes:
            self._add(wish, weight)

    def slices(self) -> Iterator[None]:
        """Raise the lower bound until it meets the best cost. Each slice takes few conflicts.

        Heavy wishes go first (Ansótegui et al. 2012), and cores are relaxed only once no more are found
        (Berg and Järvisalo 2017).
        """
        weights = self.weights
        self._oracle.engine.freeze(list(weights))
        self._solve((), 0)  # the engine now has all the clauses
        for members in exclusive_sets(self._oracle.engine, weights):
            self._pay_for_all_but_one(members)
        stratum = self._stratum_below(None)
        assumed = self._wishes_from(stratum)
        while self._gap() > 0:
            answer = self._solve(list(assumed), CORE_CONFLICTS)
            if answer is False:
                self._pay_for(core := self._shrunk(self._oracle.engine.core()))
                for wish in core:
                    if weights.get(wish, 0) < stratum:
                        del assumed[wish]
            elif answer:
                self._costs.take_solution()
                if self._unrelaxed:
                    self._relax()
                else:
                    stratum = self._stratum_below(stratum)
                self._harden()
                assumed = self._wishes_from(stratum)
            yield

    def _gap(self) -> int:
        """Report the bound, and give what a better solution may still fail, plus one. 0 at the end."""
        costs = self._costs
        assert costs.best is not None
        if self.paid > costs.low:
            costs.raise_to(min(self.paid, costs.best))
        return costs.best - self.paid if costs.low < costs.best else 0

    def _solve(self, assumed: Sequence[int], conflicts: int) -> bool | None:
        if self._clauses:
            self._oracle.engine.add_clauses(array("i", self._clauses))
            self._clauses.clear()
        return self._oracle.solve(assumed, conflicts)

    def _wishes_from(self, stratum: int) -> dict[int, None]:
        heavy = [wish for wish, weight in self.weights.items() if weight >= stratum]
        return dict.fromkeys(sorted(heavy, key=self.weights.__getitem__, reverse=True))

    def _stratum_below(self, stratum: int | None) -> int:
        lighter = [weight for weight in self.weights.values() if stratum is None or weight < stratum]
        return max(lighter, default=1) // 2 + 1

    def _add(self, wish: int, weight: int) -> None:
        if weight:
            self.weights[wish] = self.weights.get(wish, 0) + weight

    def _pay_for_all_but_one(self, members: list[int]) -> None:
        """At most one holds. What is left to wish for is one of the heaviest, of the two heaviest, …"""
        members.sort(key=self.weights.__getitem__, reverse=True)
        shares = [self.weights.pop(wish) for wish in members]
        self.paid += sum(shares[1:])
        step, either = Exclusion(members, shares, {}), []
        for count, (wish, share, below) in enumerate(zip(members, shares, [*shares[1:], 0], strict=True), 1):
            either.append(wish)
            if share > below:
                if count > 1:
                    step.one_of_first[count] = wish = self._fresh()
                    self._clauses += -wish, *either, 0
                self._add(wish, share - below)
                either = [wish]
        self.steps.append(step)

    def _pay_for(self, members: list[int]) -> None:
        weights = self.weights
        core = Core(members, min([weights[wish] for wish in members], default=self._gap()), [])
        self.paid += core.weight
        for wish in members:
            weights[wish] -= core.weight
            if not weights[wish]:
                del weights[wish]
        if len(members) == 1:
            self._clauses += -members[0], 0
        self.steps.append(core)
        self._unrelaxed.append(core)

    def _relax(self) -> None:
        """Let one wish of each core fail, now that it is paid for."""
        for members, weight, outputs in self._unrelaxed:
            for wish in members:
                if wish in self._counted:
                    self._count_on(*self._counted[wish], weight)
            if len(members) > 1:
                self._count_on(Totalizer([-wish for wish in members], outputs), 1, weight)
        self._unrelaxed.clear()

    def _count_on(self, counter: Totalizer, count: int, weight: int) -> None:
        """Add the wish that no more than `count` fail."""
        if count < counter.size:
            counter.grow(count + 1, self._fresh, self._clauses)
            wish = -counter.outputs[count]
            self._add(wish, weight)
            self._counted[wish] = counter, count + 1

    def _harden(self) -> None:
        """A wish that outweighs the gap holds in every better solution."""
        if (gap := self._gap()) > 0:
            for wish in [wish for wish, weight in self.weights.items() if weight >= gap]:
                del self.weights[wish]
                self._clauses += wish, 0
                self.steps.append(Hardening(wish))

    def _shrunk(self, core: list[int]) -> list[int]:
        """Small cores make small counters. A member is dropped if the rest are soon refuted without it.

        The lightest are tried first, since the lightest that stays is what the core is worth.
        """
        if not 1 < len(core) <= LONGEST_SHRUNK:
            return core
        untried, needed = sorted(core, key=self.weights.__getitem__, reverse=True), list[int]()
        while untried and len(untried) + len(needed) > 1:
            wish = untried.pop()
            if self._solve(untried + needed, SHRINKING_CONFLICTS) is False:
                kept = set(self._oracle.engine.core())
                untried, needed = ([wish for wish in part if wish in kept] for part in (untried, needed))
            else:
                needed.append(wish)
        return untried + needed
