"""Circuit files know single bits only. Here `din[0]` … `din[7]` become the word `din` again."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import groupby
from typing import NamedTuple

from tollens.formats.circuits.netlist import Bit

INDEXED = re.compile(r"(.+)\[(0|-?[1-9][0-9]{0,8})\]")
START = "init:"  # before the name of an input that gives a latch its first value
SPARSEST = 64  # places for each bit that is there; beyond that the indices are no bit numbers


class Word(NamedTuple):
    name: str
    literals: Mapping[int, int]  # by place, lowest first; synthesis may have left gaps
    starts: Mapping[int, int]  # those that take their place in the first state
    is_indexed: bool

    @property
    def places(self) -> range:
        return range(min(self.literals), max(self.literals) + 1)

    def value(self, value_of: Callable[[int], bool], is_first: bool = False) -> int:
        """A Boolean if there is one bit. A gap counts as 0."""
        literals, low = {**self.literals, **self.starts} if is_first else self.literals, self.places.start
        number = sum(value_of(literal) << place - low for place, literal in literals.items())
        return bool(number) if len(literals) == 1 else number

    def part(self, places: Iterable[int]) -> "Word":
        """Some of the bits, named as Verilog would select them."""
        literals = {place: self.literals[place] for place in places}
        starts = {place: self.starts[place] for place in literals if place in self.starts}
        low, high = min(literals), max(literals)
        name = f"{self.name}[{high}:{low}]" if low < high else f"{self.name}[{low}]"
        return Word(name, literals, starts, False)

    def unbroken(self) -> Iterator["Word"]:
        """Parts whose values mean what their names say: the word itself, if it runs from 0 with no gap."""
        if not self.is_indexed or (self.places == range(len(self.literals)) and len(self.literals) > 1):
            yield self
            return
        for _, run in groupby(enumerate(self.literals), lambda pair: pair[1] - pair[0]):
            yield self.part(place for _, place in run)


def bit_named(name: str, literal: int) -> Bit:
    return Bit(*_split(name.removeprefix(START)), literal, name.startswith(START))


def name_of(bit: Bit) -> str:
    return START * bit.is_start + (bit.name if bit.place is None else f"{bit.name}[{bit.place}]")


def gather(bits: Iterable[Bit]) -> list[Word]:
    """In the order of their first bits. Of two bits with one name, the first counts."""
    bits = list(bits)
    known = {(bit.name, bit.place) for bit in bits if not bit.is_start}
    starts = {(bit.name, bit.place): bit.literal for bit in bits if bit.is_start}
    groups: dict[tuple[str, bool], dict[int, int]] = {}
    for name, place, literal, is_start in bits:
        if not is_start or (name, place) not in known:
            group = groups.setdefault((START * is_start + name, place is not None), {})
            group.setdefault(place or 0, literal)
    words = []
    for (name, is_indexed), literals in groups.items():
        keys = {place: (name, place if is_indexed else None) for place in literals}
        first = {place: starts[key] for place, key in keys.items() if key in starts}
        word = Word(name, dict(sorted(literals.items())), first, is_indexed)
        if is_indexed and ((name, False) in groups or len(word.places) > SPARSEST * len(literals)):
            words += [word.part([place]) for place in literals]
        else:
            words.append(word)
    return words


def words_among(names: Iterable[str]) -> list[Word]:
    """Unbroken words, whose literals are the positions of the names."""
    bits = [Bit(*_split(name), at) for at, name in enumerate(names)]
    return [part for word in gather(bits) for part in word.unbroken()]


def _split(name: str) -> tuple[str, int | None]:
    indexed = INDEXED.fullmatch(name)
    return (indexed[1], int(indexed[2])) if indexed else (name, None)
