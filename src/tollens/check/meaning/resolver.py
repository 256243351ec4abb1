"""From the tree to nodes. Each name is looked up once, here, and becomes a slot."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from tollens.base.errors import Span, TollensError
from tollens.base.limits import Limits
from tollens.check.meaning import functions, indexing, lists, nodes, operators, rules
from tollens.check.meaning.nodes import Node
from tollens.check.meaning.orders import Orders
from tollens.check.meaning.values import from_data
from tollens.syntax import tree
from tollens.syntax.names import loop_names, offered

TWINS = "(twins)"  # a function for state machines, which no model can spell


class Resolver:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.names: dict[str, Node] = {}
        self.definitions: dict[str, nodes.Definition] = {}
        self.library: dict[str, nodes.Definition] = {}  # which the model's own definitions may hide
        self.orders = Orders()
        self.hidden: list[tuple[str, Node | None]] = []  # the outer meaning that each local name hides
        self.frame_size = 0
        self.depth = self.deepest = 0

    def define(self, statement: tree.Def) -> nodes.Definition:
        definition = self.definitions[statement.name.name] = nodes.Definition()
        outer_size, self.frame_size = self.frame_size, 0
        with self._scope():
            for parameter in statement.parameters:
                self._bind(parameter)
            definition.body = self.expression(statement.body)
        definition.slots, self.frame_size = self.frame_size, outer_size
        return definition

    def use(self, statement: tree.Use) -> None:
        inner = Resolver(self.limits)
        inner.orders = self.orders
        for definition in statement.definitions:
            inner.define(definition)
        self.library |= {name: inner.definitions[name] for name in offered(statement.definitions)}

    def rule(self, statement: tree.Statement, label: list[Any] | None, loops: dict[str, Node]) -> Node:
        site = rules.Site(statement.span, label, loops)
        match statement:
            case tree.Constraint():
                return rules.Constraint(self.expression(statement.condition), site)
            case tree.Soft(weight=weight, condition=condition):
                site = rules.Site(condition.span, label, loops)
                return rules.Wish(self.expression(weight), self.expression(condition), site)
            case tree.Let():
                value = self.expression(statement.value)
                return rules.Let(self._bind(statement.name), value)
            case tree.Labelled():
                label = [self._in_label(part) for part in statement.label.parts]
                return self._block(statement.body, label, loops)
            case tree.Forall():
                with self._scope() as start:
                    loop = self._loop(statement.loop)
                    loops = loops | {name: self.names[name] for name, _ in self.hidden[start:]}
                    return rules.Forall(loop, self._block(statement.body, label, loops), site)
            case tree.Claim() | tree.Fair():
                return rules.Block([])  # looked at on demand
        raise unsupported(statement.span)

    def visiting(self, loop: tree.Loop, body: Callable[[list[Node]], Node]) -> Node:
        """A rule that runs its body, made from the loop's names, at each turn."""
        with self._scope():
            turns, names = self._loop(loop), self._each(loop_names(loop))
            return rules.Forall(turns, body(names), rules.Site(loop.span, None, {}))

    def _in_label(self, part: str | tree.Name | tree.Blank) -> str | Node:
        if isinstance(part, tree.Blank):
            return part.written
        return part if isinstance(part, str) else self.expression(part)

    def _block(self, body: Sequence[tree.Statement], label: list[Any] | None, loops: dict[str, Node]) -> Node:
        self.depth += 1
        with self._scope():
            block = rules.Block([self.rule(statement, label, loops) for statement in body])
        self.depth -= 1
        return block

    def expression(self, expression: tree.Expression) -> Node:
        self.depth += 1
        self.deepest = max(self.deepest, self.depth)
        node = self._translate(expression)
        self.depth -= 1
        return node

    def _each(self, expressions: Sequence[tree.Expression]) -> list[Node]:
        return [self.expression(expression) for expression in expressions]

    def _translate(self, expression: tree.Expression) -> Node:
        match expression:
            case tree.Name(name=name):
                if name not in self.names:
                    raise TollensError(f"unknown name '{name}'", expression.span)
                return self.names[name]
            case tree.Number(value=data) | tree.Truth(value=data) | tree.Symbol(text=data):
                return nodes.Constant(from_data(data))
            case tree.Given():
                return nodes.Constant(from_data(expression.value))
            case tree.Not():
                return operators.Not(self.expression(expression.operand))
            case tree.Connective(operator="implies"):
                return operators.Implies([], self._each(expression.operands))
            case tree.Connective(operator="iff"):
                return operators.Iff([], self._each(expression.operands))
            case tree.Connective():
                return operators.Junction([expression.operator], self._each(expression.operands))
            case tree.Compare():
                return operators.Compare(expression.operators, self._each(expression.operands), self.orders)
            case tree.Arithmetic():
                return operators.Arithmetic(expression.operators, self._each(expression.operands))
            case tree.Negate():
                return operators.Negate(self.expression(expression.operand))
            case tree.Index():
                return self._index(expression)
            case tree.Call():
                return self._call(expression)
            case tree.ListOf():
                return nodes.ListOf(self._each(expression.items))
            case tree.Braces():
                make = lists.set_of if expression.kind == "set" else lists.object_of
                return functions.Apply(make, [self.expression(expression.items)])
            case tree.Range():
                return nodes.Range(
                    self.expression(expression.low), self.expression(expression.high), self.orders
                )
            case tree.If():
                return nodes.If(*self._each([expression.condition, expression.then, expression.otherwise]))
            case tree.Comprehension():
                with self._scope():
                    return nodes.Comprehension(
                        self._loop(expression.loop), self.expression(expression.element)
                    )
            case tree.Quantifier():
                aggregate = functions.All if expression.kind == "forall" else functions.Any
                return self._over(aggregate, expression.loop, expression.body)
        raise unsupported(expression.span)

    def _index(self, expression: tree.Expression) -> Node:
        brackets = []
        while isinstance(expression, tree.Index):
            brackets.append(expression.indices)
            expression = expression.base
        indices: list[Node] = []
        ends = set()
        for bracket in reversed(brackets):
            for index in bracket:
                indices.append(
                    nodes.Constant(indexing.EVERY)
                    if isinstance(index, tree.Every)
                    else self.expression(index)
                )
            ends.add(len(indices) - 1)
        return indexing.Index(self.expression(expression), indices, ends)

    def _call(self, call: tree.Call) -> Node:
        name, arguments = call.function.name, call.arguments
        if definition := self.definitions.get(name) or self.library.get(name):
            definition.recursive |= definition.body is None
            return nodes.Call(definition, self._each(arguments), call.span, self.limits)
        if name == TWINS:
            return functions.Apply(lists.twins, self._each(arguments))
        if name == "sorted":
            return functions.Apply(partial(lists.in_order, self.orders), self._each(arguments))
        if name in functions.FUNCTIONS:
            return functions.Apply(functions.FUNCTIONS[name], self._each(arguments))
        if name not in functions.AGGREGATES:
            raise TollensError(f"unknown function '{name}'", call.function.span)
        if len(arguments) == 1 and isinstance(arguments[0], tree.Comprehension):
            return self._over(functions.AGGREGATES[name], arguments[0].loop, arguments[0].element)
        return functions.AGGREGATES[name](self._each(arguments), self.orders)

    def _over(self, aggregate: type[functions.Aggregate], loop: tree.Loop, body: tree.Expression) -> Node:
        with self._scope():
            turns = self._loop(loop)
            return aggregate([self.expression(body)], self.orders, turns)

    def _loop(self, loop: tree.Loop) -> nodes.Loop:
        """Leaves the loop's names in scope."""
        binders = [(self.expression(collection), self._bind(target)) for target, collection in loop.binders]
        source, target = binders.pop() if binders else (nodes.Constant(from_data([[]])), ())
        result = nodes.Loop(target, source, None, self.expression(loop.where) if loop.where else None)
        for source, target in reversed(binders):
            result = nodes.Loop(target, source, result, None)
        return result

    def _bind(self, target: tree.Name | tree.Unpack) -> Any:
        if isinstance(target, tree.Unpack):
            return tuple([self._bind(part) for part in target.parts])
        slot = len(self.hidden)
        self.frame_size = max(self.frame_size, slot + 1)
        self.deepest = max(self.deepest, self.depth + slot)  # each binder is a level too
        self.hidden.append((target.name, self.names.get(target.name)))
        self.names[target.name] = nodes.Local(slot)
        return slot

    @contextmanager
    def _scope(self) -> Iterator[int]:
        start = len(self.hidden)
        try:
            yield start
        finally:
            while len(self.hidden) > start:
                name, outer = self.hidden.pop()
                if outer is None:
                    del self.names[name]
                else:
                    self.names[name] = outer


def unsupported(span: Span) -> TollensError:
    return TollensError("a state machine cannot be judged as a single assignment", span)
