"""The regular expressions of `matches`. They are over whole values, which spaces part."""

import re
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from tollens.base.errors import TollensError

DEEPEST = 50  # brackets within brackets
REPEATS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
TOKEN = r"""'[^']*'|"[^"]*"|\{[^{}]*\}|\[\s*\^|[^\s.()|*+?{}\[\]'"]+|\S"""
COUNTS = r"\{\s*([0-9]{0,18})\s*(,?)\s*([0-9]{0,18})\s*\}"


class OneOf(NamedTuple):
    """One value that is among the words or, if `negated`, is not."""

    words: tuple[str, ...]
    negated: bool = False


class Series(NamedTuple):
    parts: tuple["Pattern", ...]


class Either(NamedTuple):
    options: tuple["Pattern", ...]


class Repeat(NamedTuple):
    body: "Pattern"
    least: int
    most: int | None


Pattern: TypeAlias = OneOf | Series | Either | Repeat


@lru_cache(maxsize=256)
def parse_pattern(text: str) -> Pattern:
    reader = _Reader(text)
    pattern = reader.either(0)
    if reader.next:
        raise reader.error("this ')' closes no bracket")
    return pattern


def number_of(word: str) -> int | None:
    """What a word stands for among integers or Booleans."""
    if re.fullmatch(r"-?[0-9]{1,4000}", word):
        return int(word)
    return {"false": 0, "true": 1}.get(word.lower())


class _Reader:
    def __init__(self, text: str) -> None:
        self._tokens = [(found[0], found.start()) for found in re.finditer(TOKEN, text)] + [("", len(text))]
        self._at = 0

    @property
    def next(self) -> str:
        return self._tokens[self._at][0]

    def _take(self) -> str:
        self._at += 1
        return self._tokens[self._at - 1][0]

    def error(self, message: str, hint: str | None = None) -> TollensError:
        place = f"character {self._tokens[self._at][1] + 1}" if self.next else "the end"
        return TollensError(f"at {place} of the pattern, {message}", hint=hint)

    def either(self, depth: int) -> Pattern:
        if depth > DEEPEST:
            raise self.error(f"the brackets are more than {DEEPEST} deep")
        options = [self._series(depth)]
        while self.next == "|":
            self._take()
            options.append(self._series(depth))
        return Either(tuple(options)) if options[1:] else options[0]

    def _series(self, depth: int) -> Pattern:
        parts = []
        while self.next not in ("", "|", ")"):
            part = self._item(depth)
            parts.append(Repeat(part, *self._counts()) if self._at_repeat() else part)
        return parts[0] if len(parts) == 1 else Series(tuple(parts))

    def _at_repeat(self) -> bool:
        return self.next in REPEATS or self.next.startswith("{")

    def _counts(self) -> tuple[int, int | None]:
        if self.next in REPEATS:
            return REPEATS[self._take()]
        found = re.fullmatch(COUNTS, self.next)
        if not found or not (found[1] or found[3]) or (found[3] and not found[2]):
            raise self.error("expected a number of repeats", "write {3}, {2,5}, {2,} or {,5}")
        least = int(found[1] or 0)
        most = int(found[3]) if found[3] else None if found[2] else least
        if most is not None and most < least:
            raise self.error(f"the repeats run backwards, from {least} to {most}")
        self._take()
        return least, most

    def _item(self, depth: int) -> Pattern:
        if self._at_repeat():
            raise self.error("there is nothing to repeat", "put a repeat in brackets to repeat it again")
        if self.next == ".":
            self._take()
            return OneOf((), negated=True)
        if self.next == "(":
            self._take()
            inner = self.either(depth + 1)
            self._close(")")
            return inner
        if not self.next.startswith("["):
            return OneOf((self._word(),))
        negated, words = self._take() != "[", []
        while self.next not in ("", "]"):
            words.append(self._word())
        self._close("]")
        return OneOf(tuple(words), negated)

    def _close(self, bracket: str) -> None:
        if self.next != bracket:
            raise self.error(f"a '{bracket}' is missing")
        self._take()

    def _word(self) -> str:
        if self.next in ("'", '"'):
            raise self.error("this quote is never closed")
        if self.next[0] in ".()|*+?{}[]":
            hint = f"if it is a symbol, put it in single quotes: '{self.next}'"
            raise self.error(f"expected a value, found '{self.next}'", hint)
        return self._take()[1:-1] if self.next[0] in "'\"" else self._take()
