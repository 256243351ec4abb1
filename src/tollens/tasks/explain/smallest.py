"""From a minimal conflict to a smaller one, by implicit hitting sets (Ignatiev, Previti et al. 2015).

The rules that some assignment breaks are a *correction*, and every conflict has a rule of every correction.
So a set that is smaller than the best conflict, and hits all the corrections known, either is a conflict
or has a solution that gives one more correction. Once there is no such set, the best is a smallest.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from random import Random

from tollens.solving.search import Search
from tollens.tasks.explain.rules import Rulebook
from tollens.tasks.explain.shrinking import shrink

# Effort is counted in propagations, so that an answer does not depend on the machine.
CONFLICT_COST = 100
QUERY_COST = 500
RULE_COST = 3  # for each rule in a query
CLAUSE_COST = 10
QUERY_CONFLICTS = 300  # for a query that need not be answered


class _Spent(Exception):
    pass


def make_smaller(book: Rulebook, best: list[int], given: Sequence[int], effort: int | None) -> None:
    """Improve a minimal conflict in place, within the effort. With no limit it becomes a smallest."""
    with suppress(_Spent):
        _SmallestConflict(book, best, given, effort).run()


def shrink_within(book: Rulebook, core: list[int], effort: int) -> bool:
    """Cut a conflict down in place. True if the effort was enough to make it minimal."""
    if len(core) * (QUERY_COST + RULE_COST * len(core)) < effort:
        with suppress(_Spent):
            shrink(core, _SmallestConflict(book, core, (), effort).refute)
            return True
    return False


class _SmallestConflict:
    def __init__(self, book: Rulebook, best: list[int], given: Sequence[int], effort: int | None) -> None:
        self.book, self.best, self.given = book, best, given
        self.random = Random(book.search.settings.seed)
        self.hitter = _HittingSets(book.search)
        self.overhead = 0
        self.limit = None if effort is None else self._spent() + effort

    def run(self) -> None:
        if len(self.best) == len(self.book.rules):
            return
        while (chosen := self._smaller_hitting_set()) is not None:
            # Hitting each new correction with one more rule is far cheaper than starting again.
            while len(chosen) < len(self.best):
                if (core := self.refute(chosen)) is not None:
                    self.best[:] = shrink(core, self.refute)
                    break
                correction = self._correction(chosen)
                self.hitter.add(correction)
                chosen.append(max(correction, key=self.hitter.popularity.__getitem__))

    def _smaller_hitting_set(self) -> list[int] | None:
        hitter, size = self.hitter, len(self.best)
        if hitter.disjoint() >= size:
            return None
        self.overhead += hitter.popularity.total()
        if len(chosen := hitter.greedy()) < size:
            return chosen
        self.overhead += CLAUSE_COST * size * hitter.uncounted
        return hitter.fewer_than(size, self._conflicts_left())

    def _correction(self, chosen: list[int]) -> list[int]:
        """Few rules, none of them chosen, that a solution breaks. The engine holds one of the chosen."""
        broken = self._broken(self.book.rules)
        # The best conflict is known to fail, and may be hard to refute again.
        dropped = [self.random.choice([rule for rule in self.best if rule in broken])]
        while True:
            out = {*chosen, *dropped}
            rest = [rule for rule in self.book.rules if rule not in out]
            if answer := self._solve([*chosen, *rest], QUERY_CONFLICTS):
                break
            core = set(self.book.session.engine.core()) if answer is False else set(self.best)
            if not (suspects := [rule for rule in rest if rule in broken and rule in core]):
                return sorted(broken)
            dropped.append(self.random.choice(suspects))
        broken = self._broken(dropped)
        for rule in dropped[:-1]:
            if rule in broken and self._solve(
                [r for r in self.book.rules if r == rule or r not in broken], QUERY_CONFLICTS
            ):
                broken = self._broken(list(broken))
        return sorted(broken)

    def _broken(self, rules: Sequence[int]) -> set[int]:
        value = self.book.session.engine.value
        return {rule for rule in rules if not value(rule)}

    def refute(self, rules: list[int]) -> list[int] | None:
        if (answer := self._solve(rules)) is None:
            raise _Spent
        core = () if answer else set(self.book.session.engine.core())
        return None if answer else [rule for rule in rules if rule in core]

    def _solve(self, rules: list[int], conflicts: int | None = None) -> bool | None:
        self.overhead += QUERY_COST + RULE_COST * len(rules)
        left = self._conflicts_left()
        return self.book.session.solve([*self.given, *rules], conflicts or left)

    def _conflicts_left(self) -> int | None:
        if self.limit is None:
            return None
        if (left := (self.limit - self._spent()) // CONFLICT_COST) <= 0:
            raise _Spent
        return left

    def _spent(self) -> int:
        effort = self.book.search.effort
        return effort["propagations"] + CONFLICT_COST * effort["conflicts"] + self.overhead


class _HittingSets:
    """The exact ones come from an engine of their own, with a sequential counter over the rules."""

    def __init__(self, search: Search) -> None:
        self.popularity: Counter[int] = Counter()
        self._search, self._engine = search, search.plain_engine()
        self._sets: list[list[int]] = []
        self._sets_loaded = 0
        self._variable: dict[int, int] = {}  # of each rule
        self._variables = 0
        self._more_than: list[int] = []  # than 0, 1, … of the rules so far are taken

    def add(self, rules: list[int]) -> None:
        self._sets.append(rules)
        self.popularity.update(rules)

    @property
    def uncounted(self) -> int:
        """How many rules the counter has yet to take in."""
        return len(self.popularity) - len(self._variable)

    def disjoint(self) -> int:
        """A lower bound: sets that share no rule need one each."""
        taken: set[int] = set()
        found = 0
        for rules in sorted(self._sets, key=len):
            if taken.isdisjoint(rules):
                taken.update(rules)
                found += 1
        return found

    def greedy(self) -> list[int]:
        chosen, sets, hits = [], self._sets, self.popularity.copy()
        while sets:
            chosen.append(rule := max(hits, key=hits.__getitem__))
            hits.subtract([other for each in sets if rule in each for other in each])
            sets = [each for each in sets if rule not in each]
        return chosen

    def fewer_than(self, size: int, conflicts: int | None) -> list[int] | None:
        """The size must never grow from one call to the next."""
        for rules in self._sets[self._sets_loaded :]:
            self._engine.add_clause(
                [self._variable.get(rule) or self._count_in(rule, size) for rule in rules]
            )
        self._sets_loaded = len(self._sets)
        self._engine.add_clause([-self._more_than[size - 1]])
        if (answer := self._search.solve(self._engine, (), conflicts)) is None:
            raise _Spent
        return (
            [rule for rule, taken in self._variable.items() if self._engine.value(taken)] if answer else None
        )

    def _count_in(self, rule: int, size: int) -> int:
        taken, *more_than = range(self._variables + 1, self._variables + size + 2)
        self._engine.add_clause([-taken, more_than[0]])
        for number, before in enumerate(self._more_than[:size]):
            self._engine.add_clause([-before, more_than[number]])
            if number + 1 < size:
                self._engine.add_clause([-before, -taken, more_than[number + 1]])
        self._variable[rule], self._variables, self._more_than = taken, more_than[-1], more_than
        return taken
