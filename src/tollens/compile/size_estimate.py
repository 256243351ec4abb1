"""A statement that is sure to pass the limit on turns or on constraints is refused before it starts."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from tollens.base.errors import Span, TollensError
from tollens.compile.builder import Builder
from tollens.compile.operations.coerce import length_of, members_of
from tollens.compile.plan.scope import Scope
from tollens.compile.values import Value, is_listed
from tollens.syntax import tree
from tollens.syntax.builtins import BUILTINS
from tollens.syntax.names import target_names

Bounds: TypeAlias = tuple[int, int] | None

# A long range is split, for a better bound: in `i in 1..n, j in i+1..n` each early `i` has many `j`.
PIECES = 4
LONG = 200
LONGEST_TEXT = 300  # of a range. Finding its bounds takes time quadratic in that


class Known(NamedTuple):
    """What is known for certain about a local name."""

    bounds: Bounds = None
    varies: bool = False


Locals: TypeAlias = Mapping[str, Known]


class SizeEstimate:
    """It counts only what is certain, so it refuses nothing that would have kept to the limits.

    A constant can cut an expression short or make a constraint vanish. So it matters what is sure to vary.
    """

    def __init__(self, build: Builder, scope: Scope, value: Callable[[tree.Expression], Value]) -> None:
        self._build = build
        self._scope = scope
        self._value = value
        self.turns = self.constraints = 0
        # By function and which arguments vary: the turns within one call, and whether its value varies.
        self._calls: dict[tuple[str, tuple[bool, ...]], tuple[int, bool]] = {}

    def check(self, node: tree.Statement | tree.Expression | None) -> None:
        self._visit(node, 1, {})

    def _visit(self, node: Any, times: int, local: Locals) -> bool:
        """`node` is sure to run this many times. Tells whether its value is sure to depend on a variable."""
        match node:
            case tree.Name():
                return local[node.name].varies if node.name in local else node.name in self._scope.variables
            case tree.Index():
                self._each(node.indices, times, local)
                is_cell = all(self._is_single(index, local) for index in node.indices)
                return self._visit(node.base, times, local) and is_cell
            case tree.Not() | tree.Negate() | tree.Next():
                return self._visit(node.operand, times, local)
            case tree.Arithmetic() if any(self._is_list(operand) for operand in node.operands):
                self._each(node.operands, times, local)  # some items of a joined list may be constant
            case tree.Arithmetic() | tree.Connective(operator="xor" | "iff") | tree.Temporal():
                return any(self._each(node.operands, times, local))
            case tree.Connective():
                return all(self._visit(operand, times, local) for operand in node.operands)
            case tree.Compare():
                return any(self._each(node.operands[:2], times, local))
            case tree.If():
                varies = self._visit(node.condition, times, local)
                self._each([node.then, node.otherwise] if varies else [], times, local)
            case tree.ListOf():
                self._each(node.items, times, local)
            case tree.Braces():
                self._visit(node.items, times, local)
            case tree.Call():
                return self._call(node, times, local)
            case tree.Forall(body=body) | tree.Quantifier(body=body) | tree.Comprehension(element=body):
                self._loop(node.loop.binders, node.loop.where or body, times, local)
            case tree.Constraint():
                self._constraint(node, times, local)
            case tree.Soft():
                self._each([node.weight, node.condition], times, local)
            case tree.Claim(condition=part) | tree.Fair(condition=part) | tree.Assignment(value=part):
                self._visit(part, times, local)
            case tree.Action():
                self._loop(node.loop.binders, node.loop.where or node.when or node.body, times, local)
            case tree.Labelled() | tree.Phase():
                self._visit(node.body, times, local)
            case _ if type(node) is tuple:
                self._block(node, times, local)
        return False

    def _is_list(self, node: tree.Expression) -> bool:
        if isinstance(node, tree.Name):
            return is_listed(self._scope.globals.get(node.name))
        return isinstance(node, (tree.ListOf, tree.Comprehension, tree.Braces, tree.Range))

    def _each(self, nodes: Sequence[Any], times: int, local: Locals) -> list[bool]:
        return [self._visit(node, times, local) for node in nodes]

    def _block(self, statements: Sequence[tree.Statement], times: int, local: Locals) -> None:
        for statement in statements:
            if isinstance(statement, tree.Let):
                varies = self._visit(statement.value, times, local)
                local = {**local, statement.name.name: Known(varies=varies)}
            else:
                self._visit(statement, times, local)

    def _constraint(self, node: tree.Constraint, times: int, local: Locals) -> None:
        self.constraints += times * self._visit(node.condition, times, local)
        if self.constraints > self._build.limits.clauses:
            raise self._build.too_many_constraints(node.span)

    def _call(self, node: tree.Call, times: int, local: Locals) -> bool:
        name, varying = node.function.name, tuple(self._each(node.arguments, times, local))
        if name in BUILTINS:  # whether a `def` hides it here depends on the order of the statements
            return name in ("abs", "int", "signed") and name not in self._scope.functions and varying[0]
        function = self._scope.functions.get(name)
        # The call may be older than a `def` that hides a library's; a recursion may remember the answer.
        if function is None or name in self._scope.library or function.results is not None:
            return False
        if (name, varying) not in self._calls:
            definition, before = function.definition, self.turns
            parameters = zip(definition.parameters, varying, strict=True)
            varies = self._visit(definition.body, 1, {p.name: Known(varies=v) for p, v in parameters})
            self._calls[name, varying], self.turns = (self.turns - before, varies), before
        turns, varies = self._calls[name, varying]
        self._spend(times * (1 + turns), node.span)
        return varies

    def _loop(self, binders: tuple[tree.Binder, ...], body: Any, times: int, local: Locals) -> None:
        if not binders:
            self._visit(body, times, local)
            return
        target, collection = binders[0]
        for length, bounds in self._certain_pieces(collection, local):
            self._spend(times * length, collection.span)
            bound = {name.name: Known(bounds) for name in target_names(target)}
            self._loop(binders[1:], body, times * length, {**local, **bound})

    def _spend(self, turns: int, span: Span) -> None:
        self.turns += turns
        if self.turns > self._build.limits.expansion:
            raise self._build.too_many_turns(span)

    def _certain_pieces(self, collection: tree.Expression, local: Locals) -> Iterator[tuple[int, Bounds]]:
        if isinstance(collection, tree.Name) and collection.name not in local:
            value = self._scope.globals.get(collection.name)
            if is_listed(value) and (length := length_of(members := members_of(value))):
                yield length, (members[0], members[-1]) if isinstance(members, range) else None
        elif isinstance(collection, tree.Range) and len(collection.span.text) <= LONGEST_TEXT:
            low, high = self._bounds(collection.low, local), self._bounds(collection.high, local)
            if low and high and (length := high[0] + 1 - low[1]) > 0:
                pieces = PIECES if length > LONG else 1
                cuts = [low[1] + length * piece // pieces for piece in range(pieces + 1)]
                yield from ((stop - start, (start, stop - 1)) for start, stop in pairwise(cuts))

    def _is_single(self, index: tree.Expression | tree.Every, local: Locals) -> bool:
        """A slice might be empty, and so constant."""
        if isinstance(index, tree.Name) and index.name in local:
            return local[index.name].bounds is not None
        return isinstance(index, tree.Arithmetic) or self._is_fixed(index, local)

    def _bounds(self, node: tree.Expression, local: Locals) -> Bounds:
        if isinstance(node, tree.Number):
            return node.value, node.value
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
        return local[node.name].bounds if isinstance(node, tree.Name) and node.name in local else None

    def _is_fixed(self, node: tree.Expression | tree.Every, local: Locals) -> bool:
        """Whether this is plain arithmetic on global constants, which has no effect but its value."""
        match node:
            case tree.Name():
                return node.name not in local and isinstance(self._scope.globals.get(node.name), int)
            case tree.Arithmetic():
                return all(self._is_fixed(operand, local) for operand in node.operands)
            case tree.Negate():
                return self._is_fixed(node.operand, local)
        return isinstance(node, tree.Number)
