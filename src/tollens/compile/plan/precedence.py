"""`carry = a and b` is `(carry = a) and b`, though its author may well have meant `carry = (a and b)`."""

import re
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

from tollens.compile.builder import Builder
from tollens.syntax import tree

LONGEST_QUOTE = 60


class PrecedenceWarnings:
    """Finds comparisons that are followed by `and` or `or`, and warns of those that compare Booleans."""

    def __init__(self, build: Builder) -> None:
        self.definitions: dict[str, tree.Expression] = {}  # of each `let` and `def` so far
        self._build = build
        self._warnings: dict[int, Callable[[], None]] = {}  # by the identity of a comparison not yet planned

    def inspect(self, chain: tree.Connective) -> None:
        if chain.operator not in ("and", "or"):
            return
        for left, right in pairwise(chain.operands):
            while type(left) is tree.Not or type(left) is tree.Connective:
                left = left.operand if isinstance(left, tree.Not) else left.operands[-1]
            if type(left) is tree.Compare and _between(left, right)[:1] not in ("", "(", ")", ";"):
                self._warnings[id(left)] = partial(self._warn, left, right)

    def warning_for(self, comparison: tree.Compare) -> Callable[[], None] | None:
        """What to call if its last two operands turn out to be Booleans that depend on variables."""
        return self._warnings.pop(id(comparison), None)

    def _warn(self, comparison: tree.Compare, following: tree.Expression) -> None:
        if _starts_with_comparison(following) or self._has_prime(following):
            return
        sign, bracket, _ = _between(comparison, following).partition("(")
        sign, operand = sign.strip(), f"({following.span.text})" if bracket else following.span.text
        source, start, end = comparison.span
        before, last = comparison.operands[-2:]
        opening = source.text.find("(", before.span.end, last.span.start)
        cut = last.span.start if opening < 0 else opening
        head, tail = source.text[start:cut], source.text[cut:end]
        if len(quote := head + tail + operand) > LONGEST_QUOTE or not quote.isprintable():
            head, tail, operand = f"… {comparison.operators[-1]} ", "…", "…"
        self._build.at = comparison.span
        self._build.warn(
            f"this reads as ({head}{tail}) {sign} {operand}",
            f"if you mean {head}({tail} {sign} {operand}), write that; brackets either way end this warning",
        )

    def _has_prime(self, node: tree.Expression) -> bool:
        """Whether it has a ', perhaps by way of a `let` or a `def`."""
        pending: list[Any] = [node]
        seen = set()
        while pending:
            part = pending.pop()
            if isinstance(part, tree.Next):
                return True
            if isinstance(part, tree.Name):
                if part.name not in seen:
                    seen.add(part.name)
                    pending.append(self.definitions.get(part.name))
            elif isinstance(part, tuple):
                pending += part
        return False


def _between(left: tree.Expression, right: tree.Expression) -> str:
    """The brackets and the sign, which the tree does not keep. The lines of a block have no sign."""
    return re.sub("#.*", "", left.span.source.text[left.span.end : right.span.start]).strip()


def _starts_with_comparison(node: tree.Expression) -> bool:
    while True:
        match node:
            case (
                tree.Not(operand=inner) | tree.Quantifier(body=inner) | tree.Connective(operands=[inner, *_])
            ):
                node = inner
            case _:
                return isinstance(node, tree.Compare)
