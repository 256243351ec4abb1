"""Nested loops that are sure to pass the limit on turns are refused before they start."""

from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from typing import Any, TypeAlias

from tollens.base.errors import TollensError
from tollens.base.limits import Limits
from tollens.compile.operations.coerce import length_of, members_of
from tollens.compile.values import Value, is_listed
from tollens.syntax import tree
from tollens.syntax.names import target_names

Bounds: TypeAlias = tuple[int, int] | None
Locals: TypeAlias = Mapping[str, Bounds]

# A long range is taken in pieces, so that in `i in 1..n, j in i+1..n` the early `i` vouch for many `j`.
PIECES = 4
LONG = 200


class Foresight:
    """It counts only the turns that are certain, so it refuses nothing that would have kept to the limit."""

    def __init__(
        self, names: Mapping[str, Value], value: Callable[[tree.Expression], Value], most: int
    ) -> None:
        self._names = names
        self._value = value
        self._most = most
        self._turns = 0

    def check(self, node: Any, times: int, local: Locals) -> None:
        """`node` is sure to run this many times with the local names within these bounds."""
        match node:
            case tree.Forall(body=body) | tree.Quantifier(body=body) | tree.Comprehension(element=body):
                self._check_loop(node.loop.binders, node.loop.where or body, times, local)
            case tree.Constraint(condition=part) | tree.If(condition=part) | tree.Let(value=part):
                self.check(part, times, local)
            case tree.Not(operand=part) | tree.Negate(operand=part) | tree.Labelled(body=part):
                self.check(part, times, local)
            case tree.Connective():  # a constant may cut these two short
                self.check(node.operands[0], times, local)
            case tree.Compare():
                self.check(node.operands[:2], times, local)
            case tree.Arithmetic(operands=parts) | tree.Call(arguments=parts) | tree.ListOf(items=parts):
                self.check(parts, times, local)
            case _ if type(node) is tuple:
                for part in node:
                    self.check(part, times, local)
                    if isinstance(part, tree.Let):
                        local = {**local, part.name.name: None}

    def _check_loop(self, binders: tuple[tree.Binder, ...], body: Any, times: int, local: Locals) -> None:
        if not binders:
            self.check(body, times, local)
            return
        target, collection = binders[0]
        for length, bounds in self._certain_pieces(collection, local):
            self._turns += times * length
            if self._turns > self._most:
                message = f"the loops and calls take more than {self._most:,} turns"
                raise TollensError(message, collection.span, Limits.hint("expansion"))
            bound = {name.name: bounds for name in target_names(target)}
            self._check_loop(binders[1:], body, times * length, {**local, **bound})

    def _certain_pieces(self, collection: tree.Expression, local: Locals) -> Iterator[tuple[int, Bounds]]:
        if isinstance(collection, tree.Name) and collection.name not in local:
            value = self._names.get(collection.name)
            if is_listed(value) and (length := length_of(members_of(value))):
                yield length, None
        elif isinstance(collection, tree.Range):
            low, high = self._bounds(collection.low, local), self._bounds(collection.high, local)
            if low and high and (length := high[0] + 1 - low[1]) > 0:
                pieces = PIECES if length > LONG else 1
                cuts = [low[1] + length * piece // pieces for piece in range(pieces + 1)]
                yield from ((stop - start, (start, stop - 1)) for start, stop in pairwise(cuts))

    def _bounds(self, node: tree.Expression, local: Locals) -> Bounds:
        if self._is_fixed(node, local):
            try:
                return (value := self._value(node)), value
            except TollensError:  # the loop reports it, if it gets there
                return None
        if isinstance(node, tree.Arithmetic) and node.operators[0] in ("+", "-"):
            low = high = 0
            for sign, operand in zip(("+", *node.operators), node.operands, strict=True):
                if not (part := self._bounds(operand, local)):
                    return None
                low, high = (
                    (low + part[0], high + part[1]) if sign == "+" else (low - part[1], high - part[0])
                )
            return low, high
        return local.get(node.name) if isinstance(node, tree.Name) else None

    def _is_fixed(self, node: tree.Expression, local: Locals) -> bool:
        """Whether this is plain arithmetic on global constants, which has no effect but its value."""
        match node:
            case tree.Name():
                return node.name not in local and isinstance(self._names.get(node.name), int)
            case tree.Arithmetic():
                return all(self._is_fixed(operand, local) for operand in node.operands)
            case tree.Negate():
                return self._is_fixed(node.operand, local)
        return isinstance(node, tree.Number)
