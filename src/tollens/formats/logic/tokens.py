"""What the readers of other tools' formulas share: a stream of tokens, and the names met in it."""

import re
from collections.abc import Callable, Iterable, Mapping

from tollens.base.errors import Source, Span, TollensError
from tollens.base.limits import Limits
from tollens.syntax import tree


class Tokens:
    """`pattern` has a named group for each kind of token. Those of the kind `blank` are passed over."""

    def __init__(self, source: Source, pattern: re.Pattern[str], limits: Limits) -> None:
        self.source = source
        self.limits = limits
        self.span = Span(source, 0, 0)  # of the token in hand
        self.kind: str | None = None  # None at the end
        self.text = ""
        self._pattern = pattern
        self._taken_to = 0
        self._depth = 0
        self.take()

    def take(self) -> Span:
        taken = self.span
        at = self._taken_to = taken.end
        while (token := self._pattern.match(self.source.text, at)) and token.lastgroup == "blank":
            at = token.end()
        if token:
            self.span, self.kind, self.text = Span(self.source, *token.span()), token.lastgroup, token[0]
        elif at < len(self.source.text):
            raise TollensError(
                f"unexpected character '{self.source.text[at]}'", Span(self.source, at, at + 1)
            )
        else:
            self.span, self.kind, self.text = Span(self.source, taken.end, taken.end), None, ""
        return taken

    def accept(self, *texts: str) -> bool:
        if found := self.text in texts:
            self.take()
        return found

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.unexpected(f"'{text}'")

    def unexpected(self, wanted: str, hint: str | None = None) -> TollensError:
        found = f"'{self.text}'" if self.kind else "the end of the text"
        return TollensError(f"expected {wanted}, found {found}", self.span, hint)

    def since(self, start: Span) -> Span:
        """From an earlier token to the last one taken."""
        return Span(self.source, start.start, self._taken_to)

    def nested(self, read: Callable[[], tree.Expression]) -> tree.Expression:
        self._depth += 1
        if self._depth > self.limits.nesting:
            message = f"the formula nests more than {self.limits.nesting:,} levels deep"
            raise TollensError(message, self.span, Limits.hint("nesting"))
        inner = read()
        self._depth -= 1
        return inner


def over_booleans(names: Mapping[str, tree.Name], statements: Iterable[tree.Statement]) -> tree.Program:
    """The statements after a declaration of their names, as for a model that declares nothing."""
    if not names:
        return tree.Program(tuple(statements))
    declared = tuple([tree.Declared(name, ()) for name in names.values()])
    span = declared[0].name.span
    return tree.Program((tree.Var(span, "var", declared, tree.BoolDomain(span), implicit=True), *statements))
