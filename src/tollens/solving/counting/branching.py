"""Counting by branching, for formulas with too many solutions to visit.

Once a shown variable has a value, the clauses may fall into parts that share no variable, and other variables
may be left free. Parts multiply, and a part that comes up again is not counted again.
"""

from array import array
from collections import Counter
from collections.abc import Callable, Sequence

from tollens.base.deep import recursive
from tollens.cnf.components import components
from tollens.cnf.formula import Cnf
from tollens.solving.search import Search

ENUMERATION_SECONDS = 0.0005  # in which a part may be counted by visiting its solutions
MOST_REMEMBERED = 2**28  # bytes of clauses


class Branching:
    """`pace` is called at each step, and may raise to end the count."""

    def __init__(self, search: Search, pace: Callable[[], None]) -> None:
        self._search = search
        self._pace = pace
        self._known: dict[bytes, int] = {}
        self._remembered = 0

    @recursive
    def count(self, clauses: "array[int]", shown: set[int], assumed: Sequence[int] = ()) -> int:
        self._pace()
        engine = self._search.plain_engine()
        engine.add_clauses(clauses)
        fixed = engine.propagate(assumed)
        if fixed is None:
            return 0
        free, total = shown.difference(map(abs, fixed)), 1
        for part in components(Cnf(clauses, max(map(abs, clauses)), clauses.count(0)), fixed):
            own = free.intersection(map(abs, part))
            free -= own
            total *= self._remember(part, own)
            if not total:
                break
        return total << len(free)

    def _remember(self, part: "array[int]", shown: set[int]) -> int:
        key = part.tobytes()
        if (count := self._known.get(key)) is None:
            count = self._count_part(part, shown)
            self._remembered += len(key)
            if self._remembered > MOST_REMEMBERED:
                self._known, self._remembered = {}, len(key)
            self._known[key] = count
        return count

    def _count_part(self, part: "array[int]", shown: set[int]) -> int:
        # A helper that occurs with one sign can always be given it, and so lets go of the gate it stood for.
        literals = set(part)
        if pure := [
            literal for literal in literals if -literal not in literals and abs(literal) not in shown
        ]:
            return self.count(part, shown, pure)
        engine = self._search.plain_engine()
        engine.add_clauses(part)
        enumeration = engine.enumerate(sorted(shown))
        while not enumeration.count(ENUMERATION_SECONDS):
            self._pace()
            if shown:
                occurrences = Counter(map(abs, part))
                variable = max(sorted(shown), key=occurrences.__getitem__)
                return self.count(part, shown, [variable]) + self.count(part, shown, [-variable])
        return int(enumeration.found)
