"""The prime implicants of a function that is given by clauses, asked for one point at a time.

A point gives each atom a value. One that the clauses rule out, such as `x < 1 and x > 2`, is a don't-care.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from tollens.base.errors import TollensError
from tollens.cnf.formula import Cnf
from tollens.engine.engine import Engine
from tollens.solving.search import Search

Term: TypeAlias = frozenset[int]  # a conjunction of literals

QUICK_CONFLICTS = 10


class Function:
    """True where the literal `holds` is. The atoms are variables; the earlier ones are rather kept."""

    def __init__(self, search: Search, cnf: Cnf, atoms: Sequence[int], holds: int) -> None:
        self.search, self._cnf, self._atoms, self._holds = search, cnf, atoms, holds
        self._inside, self._outside = self._engine(holds), self._engine(-holds)
        self._selectors: dict[Term, int] = {}  # each keeps `_inside` out of its term
        self._primes: set[Term] = set()

    def missing_from(self, cover: Iterable[Term]) -> Iterator[Term]:
        """Primes that, with these terms, cover the function."""
        uncovered = self._engine(self._holds)
        for term in cover:
            uncovered.add_clause([-literal for literal in term])
        while self._solve(uncovered, ()):
            yield (prime := self._prime_around(self._point(uncovered)))
            uncovered.add_clause([-literal for literal in prime])

    def needed(self, terms: Sequence[Term], beside: Sequence[Term] = ()) -> list[Term]:
        """The terms without those that the others cover. The longest go first."""
        kept = dict.fromkeys([*terms, *beside])
        for term in sorted(terms, key=len, reverse=True):
            del kept[term]
            opposite = [-literal for literal in term]
            if self._solve(self._inside, [*term, *self._avoiding(t for t in kept if t.isdisjoint(opposite))]):
                kept[term] = None
        return [term for term in terms if term in kept]

    def lonely_point(self, term: Term, cover: Iterable[Term]) -> list[int]:
        """A point of a needed term that no other covers.

        It also avoids their consensus with the term where it can, so that few primes hold it: an essential
        prime is then found to be one (Brayton et al. 1984).
        """
        opposite = {-literal for literal in term}
        near = [other for other in cover if other != term and len(other & opposite) < 2]
        required = [*term, *self._avoiding(other for other in near if other.isdisjoint(opposite))]
        wished = self._avoiding(other - opposite for other in near if not other.isdisjoint(opposite))
        wished = [selector for selector in dict.fromkeys(wished) if selector not in required]
        while not self._solve(self._inside, required + wished):
            wished.remove(max(set(self._inside.core()).intersection(wished)))
        return self._point(self._inside)

    def primes_around(self, point: Sequence[int]) -> list[Term]:
        """All the primes that hold a point.

        Each has a literal that fails at any point outside the function. So they are the minimal sets that do,
        which Berge's algorithm keeps up to date as such points turn up.
        """
        primes: list[Term] = []
        untried: list[Term] = [frozenset()]
        while untried:
            if untried[-1] in self._primes or not self._solve(self._outside, list(untried[-1])):
                primes.append(untried.pop())
                continue
            failing = self._nearest_difference(point)
            short = [term for term in untried if term.isdisjoint(failing)]
            untried = [term for term in untried if not term.isdisjoint(failing)]
            for literal in failing:
                rivals = [term - {literal} for term in primes + untried if literal in term]
                for term in short:
                    self.search.time_left()
                    if not any(map(term.issuperset, rivals)):
                        untried.append(term | {literal})
        self._primes.update(primes)
        return primes

    def _nearest_difference(self, point: Sequence[int]) -> list[int]:
        """Move the last solution outside as near to the point as it goes, and give where they differ."""
        outside, failing = self._outside, []
        agreeing = set(self._point(outside)).intersection(point)
        for literal in point:
            if literal not in agreeing:
                if self._solve(outside, [*agreeing, literal]):
                    agreeing = set(self._point(outside)).intersection(point)
                else:
                    failing.append(literal)
        return failing

    def _prime_around(self, point: list[int]) -> Term:
        if self._solve(self._outside, point):
            hint = "some part of it is undefined for some values; rule those out with --given"
            raise TollensError("the comparisons in this formula do not settle its value", hint=hint)
        untried, needed = point, list[int]()
        core = set(self._outside.core())
        while untried := [literal for literal in untried if literal in core]:
            literal = untried.pop()
            if self._solve(self._outside, untried + needed):
                needed.append(literal)
            else:
                core = set(self._outside.core())
        return frozenset(needed)

    def _avoiding(self, terms: Iterable[Term]) -> list[int]:
        selectors = []
        for term in terms:
            if term not in self._selectors:
                self._selectors[term] = self._cnf.variables + len(self._selectors) + 1
                self._inside.add_clause([-self._selectors[term], *[-literal for literal in term]])
            selectors.append(self._selectors[term])
        return selectors

    def _engine(self, unit: int) -> Engine:
        engine = self.search.plain_engine()
        engine.add_clauses(self._cnf.literals)
        engine.add_clause([unit])
        engine.freeze(self._atoms)
        return engine

    def _solve(self, engine: Engine, assumed: Sequence[int]) -> bool:
        """Calls are many and short, and `Search.solve` would spend longer on their statistics."""
        self.search.result.stats["calls"] = self.search.result.stats.get("calls", 0) + 1
        answer = engine.solve(assumed, timeout=self.search.time_left(), conflicts=QUICK_CONFLICTS)
        return bool(self.search.solve(engine, assumed) if answer is None else answer)

    def _point(self, engine: Engine) -> list[int]:
        return [atom if engine.value(atom) else -atom for atom in self._atoms]
