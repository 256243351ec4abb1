"""Formulas as limboole reads them. From loosest to tightest: `<->`, then `->` and `<-`, `|`, `&` and `!`."""

import re
from collections.abc import Callable
from typing import Literal

from tollens.base.deep import deeply
from tollens.base.errors import Source, TollensError
from tollens.base.limits import Limits
from tollens.formats.logic.tokens import Tokens, over_booleans
from tollens.syntax import tree

# A name may hold a minus sign, but neither starts nor ends with one.
TOKEN = re.compile(
    r"(?P<blank>\s+|%.*)|(?P<name>[\w.\[\]$@]+(?:-+[\w.\[\]$@]+)*)|(?P<sign><->|->|<-|[-!~&|/()])"
)


def parse_limboole(source: Source, limits: Limits = Limits()) -> tree.Program:
    """Each outermost conjunct is a constraint of its own, so that `explain` can tell them apart."""
    reader = _Reader(Tokens(source, TOKEN, limits))
    formula = deeply(reader.formula)
    if reader.tokens.kind:
        raise reader.tokens.unexpected("an operator or the end of the formula")
    parts = (
        formula.operands if isinstance(formula, tree.Connective) and formula.operator == "and" else [formula]
    )
    return over_booleans(reader.names, [tree.Constraint(part.span, part) for part in parts])


class _Reader:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.names: dict[str, tree.Name] = {}

    def formula(self) -> tree.Expression:
        return self._chain("iff", self._implication, "<->")

    def _implication(self) -> tree.Expression:
        tokens = self.tokens
        left, arrow = self._disjunction(), tokens.text
        if not tokens.accept("->", "<-"):
            return left
        right = self._disjunction()
        if tokens.text in ("->", "<-"):
            hint = "write a -> (b -> c) or (a -> b) -> c"
            raise TollensError("limboole's implications do not chain", tokens.span, hint)
        operands = (left, right) if arrow == "->" else (right, left)
        return tree.Connective(tokens.since(left.span), "implies", operands)

    def _disjunction(self) -> tree.Expression:
        return self._chain("or", self._conjunction, "|", "/")

    def _conjunction(self) -> tree.Expression:
        return self._chain("and", self._operand, "&")

    def _chain(
        self, operator: Literal["and", "or", "iff"], read: Callable[[], tree.Expression], *signs: str
    ) -> tree.Expression:
        operands = [read()]
        while self.tokens.accept(*signs):
            operands.append(read())
        if len(operands) == 1:
            return operands[0]
        return tree.Connective(self.tokens.since(operands[0].span), operator, tuple(operands))

    def _operand(self) -> tree.Expression:
        tokens = self.tokens
        start = tokens.span
        if tokens.accept("!", "~", "-"):
            operand = tokens.nested(self._operand)
            return tree.Not(tokens.since(start), operand)
        if tokens.accept("("):
            inner = tokens.nested(self.formula)
            tokens.expect(")")
            return inner._replace(span=tokens.since(start))
        if tokens.kind != "name":
            raise tokens.unexpected("a name, '!' or '('")
        name = tree.Name(tokens.take(), start.text)
        self.names.setdefault(name.name, name)
        return name
