"""An instance of a constraint as its author would write it: `x[i] < x[i + 1]` becomes `x[2] < x[3]`."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from tollens.base.deep import recursive
from tollens.base.errors import Span, TollensError
from tollens.compile.expansion import Expansion
from tollens.compile.values import Table, Value, is_constant, to_data
from tollens.solving.results import Reason
from tollens.syntax import tree
from tollens.syntax.printer import expression_text

FOLDED = (tree.Name, tree.Index, tree.Arithmetic, tree.Negate)
LONGEST_FILLED = 2_000  # characters; nobody reads a longer constraint, and filling is quadratic in its depth


class _Context(NamedTuple):
    """What surrounds a constraint."""

    filters: tuple[tree.Expression, ...] = ()  # the `where`s of its loops
    lets: tuple[tree.Let, ...] = ()
    stale: frozenset[str] = frozenset()  # lets that cannot be worked out again: a loop hides what they read

    def within(self, loop: tree.Loop) -> "_Context":
        bound = names_in(tuple([binder.target for binder in loop.binders]))
        stale = {let.name.name for let in self.lets if not bound.isdisjoint(names_in(let))}
        return _Context((*self.filters, *filter(None, [loop.where])), self.lets, self.stale | stale)


def nodes(root: Any) -> Iterator[Any]:
    """Every node of a tree, in no order."""
    pending = [root]
    while pending:
        node = pending.pop()
        if isinstance(node, tuple) and not isinstance(node, Span):
            yield node
            pending += node


def names_in(root: Any) -> set[str]:
    return {node.name for node in nodes(root) if isinstance(node, tree.Name)}


def parts_of(value: Value) -> Iterator[tuple[Any, Value]]:
    """The keys and items of an array or a list."""
    return zip(value.keys, value.items, strict=True) if isinstance(value, Table) else enumerate(value, 1)


def spelled(value: Any, names: Mapping[str, Value]) -> str:
    """A scalar as the model would write it. The member of an enum needs no quotes."""
    if isinstance(value, str):
        return value if names.get(value) == value else expression_text(tree.Symbol(None, value))  # type: ignore[arg-type]
    return "undefined" if value is None else str(value).lower()


def indexed(name: str, keys: Sequence[Any], names: Mapping[str, Value]) -> str:
    return f"{name}[{', '.join([spelled(key, names) for key in keys])}]" if keys else name


def reason_at(span: Span, instance: str | None = None) -> Reason:
    return Reason(None, span.source.name, span.line, span.text, {}, instance or _one_line(span.text))


class Wording:
    def __init__(self, program: tree.Program, expansion: Expansion) -> None:
        self._program = program
        self._expansion = expansion

    def optimum(self, best: int) -> Reason:
        [objective] = [each for each in self._program.statements if isinstance(each, tree.Objective)]
        sign = "<=" if objective.sense == "minimize" else ">="
        bound = f"{expression_text(objective.value)} {sign} {best}"
        return reason_at(objective.span, bound)._replace(label="the optimum")

    @recursive
    def instance(self, requirement: int) -> Reason:
        span, label, _, kind = self._expansion.origins.of(requirement)
        values = self._expansion.origins.loop_values(requirement)
        bindings = {
            name: to_data(value) if is_constant(value) else self._variable_names.get(id(value), "?")
            for name, value in values.items()
        }
        if kind == "objective" or span not in self._constraints:  # or the collection of a loop
            text = f"{_one_line(span.text)} is defined"
        else:
            text = self._written_out(*self._constraints[span], values)
        return reason_at(span, text)._replace(label=label, bindings=bindings)

    def _written_out(self, node: tree.Expression, context: _Context, values: Mapping[str, Value]) -> str:
        if node.span.end - node.span.start > LONGEST_FILLED:
            return _one_line(node.span.text)
        values, hidden = dict(values), context.stale
        for let in context.lets:
            if (value := self._value(let.value, values, hidden)) is None:
                hidden |= {let.name.name}
            values[let.name.name] = value
        guards = [where for where in context.filters if not is_constant(self._value(where, values, hidden))]
        hidden |= names_in(
            tuple([part.target for part in nodes((node, *guards)) if isinstance(part, tree.Binder)])
        )
        whole = tree.Connective(node.span, "implies", (*guards, node)) if guards else node
        filled = self._fill(whole, values, hidden)
        return _one_line(node.span.text) if filled == node else expression_text(filled)

    def _fill(self, node: Any, values: Mapping[str, Value], hidden: frozenset[str]) -> Any:
        if not isinstance(node, tuple) or isinstance(node, Span):
            return node
        if isinstance(node, tree.Call):
            return node._replace(arguments=self._fill(node.arguments, values, hidden))
        if isinstance(node, FOLDED) and names_in(node):
            if literal := self._literal(node.span, self._value(node, values, hidden)):
                return literal
            if isinstance(node, tree.Name) and node.name in values and node.name not in hidden:
                return node._replace(name=self._variable_names.get(id(values[node.name]), node.name))
        parts = [self._fill(part, values, hidden) for part in node]
        return tuple(parts) if type(node) is tuple else type(node)(*parts)

    def _value(
        self, node: tree.Expression, values: Mapping[str, Value], hidden: frozenset[str]
    ) -> Value | None:
        try:
            return None if names_in(node) & hidden else self._expansion.value_with(node, values)
        except TollensError:  # undefined, in a branch that a constant cuts off
            return None

    def _literal(self, span: Span, value: Value | None) -> tree.Expression | None:
        if isinstance(value, bool):
            return tree.Truth(span, value)
        if isinstance(value, str):
            return tree.Name(span, spelled(value, self._expansion.names))
        if isinstance(value, int) and value.bit_length() <= 64:
            number = tree.Number(span, abs(value))
            return tree.Negate(span, number) if value < 0 else number
        return None

    @cached_property
    def _variable_names(self) -> dict[int, str]:
        """By identity, since a loop may go over variables, or over the rows of an array."""
        names, found = self._expansion.names, {}
        pending: list[tuple[str, tuple[Any, ...], Value]] = [(name, (), names[name]) for name in names]
        for name, keys, value in pending:
            if not is_constant(value) and id(value) not in found:
                found[id(value)] = indexed(name, keys, names)
                if isinstance(value, Table):
                    pending += [(name, (*keys, key), item) for key, item in parts_of(value)]
        return found

    @cached_property
    def _constraints(self) -> dict[Span, tuple[tree.Expression, _Context]]:
        found: dict[Span, tuple[tree.Expression, _Context]] = {}

        def visit(node: Any, context: _Context) -> None:
            if isinstance(node, tree.Forall) or (isinstance(node, tree.Quantifier) and node.kind == "forall"):
                context = context.within(node.loop)
            match node:
                case tree.Labelled() | tree.Forall():
                    for statement in node.body:
                        if isinstance(statement, tree.Let):
                            context = context._replace(lets=(*context.lets, statement))
                        else:
                            visit(statement, context)
                case tree.Constraint(condition=part) | tree.Quantifier(kind="forall", body=part):
                    visit(part, context)
                case tree.Connective(operator="and"):
                    for operand in node.operands:
                        visit(operand, context)
                case _:
                    found[node.span] = node, context

        for statement in self._program.statements:
            if isinstance(statement, (tree.Constraint, tree.Labelled, tree.Forall)):
                visit(statement, _Context())
        return found


def _one_line(text: str) -> str:
    return " ".join([line.strip() for line in text.splitlines()])
