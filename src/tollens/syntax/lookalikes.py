"""Names that differ only in ways that the eye misses. Where nothing is declared, each is a new variable."""

import unicodedata
from collections import ChainMap
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from tollens.base.errors import Notice
from tollens.base.growing import since
from tollens.syntax.tree import Name

# Cyrillic and then Greek letters that are drawn as Latin ones are.
AS_LATIN = str.maketrans("аеіорсхуАВЕКМНОРСТХοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "aeiopcxyABEKMHOPCTXoABEZHIKMNOPTYX")


class Lookalikes:
    """Text from a PDF has ligatures and mathematical italics, which NFC leaves as they are."""

    def __init__(self, earlier: dict[str, None]) -> None:
        self._earlier = earlier  # it may grow
        self._seen = 0
        self._by_skeleton: dict[str, str] = {}

    def among(self, new: Iterable[Name], known: Iterable[str]) -> Iterator[Notice]:
        self._by_skeleton |= {_skeleton(name): name for name in since(self._earlier, self._seen)}
        self._seen = len(self._earlier)
        first = ChainMap({_skeleton(name): name for name in known}, self._by_skeleton)
        for name in new:
            if (twin := first.setdefault(_skeleton(name.name), name.name)) != name.name:
                odd = max(next(p for p in zip_longest(name.name, twin, fillvalue="") if p[0] != p[1]))
                hint = (
                    f"one has U+{ord(odd):04X} {unicodedata.name(odd, '')}; if they are one, type them alike"
                )
                yield Notice(f"'{name.name}' and '{twin}' look alike, but are two variables", name.span, hint)


def _skeleton(name: str) -> str:
    return unicodedata.normalize("NFKC", name).translate(AS_LATIN)
