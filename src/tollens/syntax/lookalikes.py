"""Names that differ only in ways that the eye misses. Where nothing is declared, each is a new variable."""

import unicodedata
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from tollens.base.errors import Notice
from tollens.syntax.tree import Name

# Cyrillic and then Greek letters that are drawn as Latin ones are.
AS_LATIN = str.maketrans("аеіорсхуАВЕКМНОРСТХοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "aeiopcxyABEKMHOPCTXoABEZHIKMNOPTYX")


def lookalikes(new: Iterable[Name], known: Iterable[str]) -> Iterator[Notice]:
    """Text from a PDF has ligatures and mathematical italics, which NFC leaves as they are."""
    first = {_skeleton(name): name for name in known}
    for name in new:
        if (twin := first.setdefault(_skeleton(name.name), name.name)) != name.name:
            odd = max(next(pair for pair in zip_longest(name.name, twin, fillvalue="") if pair[0] != pair[1]))
            hint = f"one has U+{ord(odd):04X} {unicodedata.name(odd, '')}; if they are one, type them alike"
            yield Notice(f"'{name.name}' and '{twin}' look alike, but are two variables", name.span, hint)


def _skeleton(name: str) -> str:
    return unicodedata.normalize("NFKC", name).translate(AS_LATIN)
