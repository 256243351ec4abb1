"""How a supposition leads to a clash, in values of the model and with the rules behind each."""

from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

from tollens.cnf.names import Cell as Spelling
from tollens.cnf.names import Flag, Ladder, OneHot
from tollens.tasks.explain.derivations import CONTRADICTION, Derivations
from tollens.tasks.explain.results import Fact, Link
from tollens.tasks.explain.rules import Rulebook
from tollens.tasks.explain.wording import indexed, spelled

LONGEST = 6  # links; a longer chain leaves out the values that are merely ruled out


class _Meaning(NamedTuple):
    text: str
    is_value: bool  # and not just a bound, or a value that is ruled out


class Chains:
    def __init__(self, book: Rulebook, derivations: Derivations, facts: Mapping[int, list[Fact]]) -> None:
        self._book, self._derivations = book, derivations
        self._meanings: dict[int, _Meaning] = {}
        for name, axes, cells in book.session.names():
            for keys, cell in zip(product(*axes), cells, strict=True):
                self._meanings.update(self._spelled_by(indexed(name, keys, book.expansion.names), cell))
        for literal, (fact, *_) in facts.items():
            self._meanings.update(self._both(literal if fact.equal else -literal, fact.name, fact.value))

    def _spelled_by(self, name: str, cell: Spelling) -> Iterator[tuple[int, _Meaning]]:
        match cell:
            case Flag():
                yield from self._both(cell.literal, name, True)
            case OneHot():
                for literal, value in zip(cell.literals, cell.values, strict=False):
                    yield from self._both(literal, name, value)
            case Ladder(values=[int(), *_]) | Ladder(values=range()):
                for step, literal in enumerate(cell.literals, 1):
                    yield literal, _Meaning(f"{name} >= {cell.values[step]}", False)
                    yield -literal, _Meaning(f"{name} <= {cell.values[step - 1]}", False)

    def _both(self, literal: int, name: str, value: Any) -> Iterator[tuple[int, _Meaning]]:
        if isinstance(value, bool):
            yield literal if value else -literal, _Meaning(name, True)
            yield -literal if value else literal, _Meaning(f"not {name}", True)
        else:
            text = spelled(value, self._book.expansion.names)
            yield literal, _Meaning(f"{name} = {text}", True)
            yield -literal, _Meaning(f"{name} != {text}", False)

    def from_supposing(self, supposed: int, basis: Sequence[int]) -> list[Link]:
        """The supposition must clash with the basis by propagation."""
        causes = self._derivations.clash([supposed, *basis])
        dependent = {supposed}
        for literal, before in causes.items():
            if not dependent.isdisjoint(before):
                dependent.add(literal)
        named = dependent.intersection(self._meanings)
        # What holds without the supposition is background, which the step's own rules account for.
        causes |= {each: [] for each in causes if each in self._meanings and each not in dependent}
        links = self._links(causes, named)
        if len(links) > LONGEST:
            links = self._links(causes, {each for each in named if self._meanings[each].is_value})
        return [Link([self._meanings[supposed].text], []), *links]

    def _links(self, causes: Mapping[int, Sequence[int]], told: Container[int]) -> list[Link]:
        """The rules behind a literal that is not told count for the next one that is."""
        untold: dict[int, frozenset[int]] = {}
        depth: dict[int, int] = {}  # in links
        groups: dict[tuple[int, frozenset[int]], list[str]] = {}
        for literal, before in causes.items():
            rules = frozenset(self._book.clause.keys() & {literal}).union(*[untold[each] for each in before])
            untold[literal], depth[literal] = rules, max([depth[each] for each in before], default=0)
            if before and literal in told and (rules or self._meanings[literal].is_value):
                untold[literal], depth[literal] = frozenset(), depth[literal] + 1
                groups.setdefault((depth[literal], rules), []).append(self._meanings[literal].text)
        ordered = sorted(groups, key=lambda group: group[0])
        links = [Link(groups[group], self._book.reasons(group[1])) for group in ordered]
        broken = self._book.reasons(untold[CONTRADICTION])
        # A clash with the background is put down to the rules that led into it.
        while links and not broken:
            broken = links.pop().rules
        return [*links, Link([], broken)]
