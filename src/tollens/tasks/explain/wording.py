"""An instance of a constraint as its author would write it: `x[i] < x[i + 1]` becomes `x[2] < x[3]`."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from tollens.base.deep import recursive
from tollens.base.errors import Span, TollensError
from tollens.cnf.names import key_parts
from tollens.compile.expansion import Expansion
from tollens.compile.values import Table, Value, is_constant, to_data
from tollens.solving.results import Reason
from tollens.syntax import tree
from tollens.syntax.printer import expression_text
from tollens.tasks.explain.folding import folded, truth_of

FOLDED = (tree.Name, tree.Given, tree.Index, tree.Arithmetic, tree.Negate)
FOLDED_IF_CONSTANT = (tree.Compare, tree.Call)  # of variables they may be costly to compile again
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
    if isinstance(value, tuple):
        return f"[{', '.join([spelled(part, names) for part in value])}]"
    return "undefined" if value is None else str(value).lower()


def indexed(name: str, keys: Sequence[Any], names: Mapping[str, Value]) -> str:
    parts = [spelled(part, names) for key in keys for part in key_parts(key)]
    return f"{name}[{', '.join(parts)}]" if keys else name


def reason_at(span: Span, instance: str | None = None) -> Reason:
    return Reason(None, span.source.name, span.line, span.text, {}, instance or _one_line(span.text))


class Wording:
    def __init__(self, program: tree.Program, expansion: Expansion) -> None:
        self._program = program
        self._expansion = expansion

    def optimum(self, span: Span, best: object) -> Reason:
        stated = [each for each in self._program.statements if isinstance(each, tree.Objective)]
        is_least = not stated or stated[0].sense == "minimize"
        terms = [expression_text(each.value) for each in stated]
        terms += ["the weight of the broken wishes"] * bool(self._expansion.aims.wishes)
        bound = f"{(' + ' if is_least else ' - ').join(terms)} {'<=' if is_least else '>='} {best}"
        return reason_at(span, bound)._replace(label="the optimum")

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
        filled = self._filled(node, context, values)
        return _one_line(node.span.text) if filled == node else expression_text(filled)

    @recursive
    def formula(self, requirement: int) -> tree.Expression | None:
        """What `instance` writes out, if the requirement is a constraint of a size to be read."""
        span = self._expansion.origins.of(requirement).span
        if span not in self._constraints or span.end - span.start > LONGEST_FILLED:
            return None
        return self._filled(*self._constraints[span], self._expansion.origins.loop_values(requirement))

    def _filled(self, node: tree.Expression, context: _Context, values: Mapping[str, Value]) -> Any:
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
        return self._failing(whole, values, hidden) if truth_of(filled) is False else filled

    def _failing(self, node: Any, values: Mapping[str, Value], hidden: frozenset[str]) -> Any:
        """The part of a false constant that makes it so: `3 > 5` says more than `false`."""
        match node:
            case tree.Connective(operator="implies"):
                return self._failing(node.operands[-1], values, hidden)
            case tree.Connective(operator="or"):
                return node._replace(
                    operands=tuple([self._failing(x, values, hidden) for x in node.operands])
                )
            case tree.Connective(operator="and"):
                false = [x for x in node.operands if truth_of(self._fill(x, values, hidden)) is False]
                return self._failing(false[0], values, hidden)
            case tree.If():
                taken = truth_of(self._fill(node.condition, values, hidden))
                return self._failing(node.then if taken else node.otherwise, values, hidden)
            case tree.Not():
                return node._replace(operand=self._fill_parts(node.operand, values, hidden))
            case tree.Index():
                return node._replace(indices=self._fill(node.indices, values, hidden))
        return self._fill_parts(node, values, hidden)

    def _fill(self, node: Any, values: Mapping[str, Value], hidden: frozenset[str]) -> Any:
        if isinstance(node, Span) or not issubclass(type(node), tuple):
            return node
        if self._may_fold(node, values):
            if literal := self._literal(node.span, self._value(node, values, hidden)):
                return literal
            if isinstance(node, tree.Name) and node.name in values and node.name not in hidden:
                return node._replace(name=self._variable_names.get(id(values[node.name]), node.name))
        return folded(self._without_true_ends(self._fill_parts(node, values, hidden), hidden))

    def _fill_parts(self, node: Any, values: Mapping[str, Value], hidden: frozenset[str]) -> Any:
        if isinstance(node, tree.Call):
            return node._replace(arguments=self._fill(node.arguments, values, hidden))
        if isinstance(node, tree.Index) and (key := self._tuple_key(node, values, hidden)):
            node = node._replace(indices=(*key, *node.indices[1:]))
        parts = [self._fill(part, values, hidden) for part in node]
        return tuple(parts) if type(node) is tuple else type(node)(*parts)

    def _tuple_key(self, node: tree.Index, values: Mapping[str, Value], hidden: frozenset[str]) -> list[Any]:
        """`bridges[e]` is `bridges[1, 2]`."""
        first = node.indices[0]
        if not isinstance(node.base, tree.Name) or isinstance(first, tree.Every):
            return []
        array = values.get(node.base.name, self._expansion.names.get(node.base.name))
        if not (isinstance(array, Table) and array.keys and isinstance(array.keys[0], tuple)):
            return []
        key = self._value(first, values, hidden)
        parts = [self._literal(node.span, part) for part in key] if isinstance(key, list) else []
        return parts if len(parts) > 1 and all(parts) else []

    def _may_fold(self, node: Any, values: Mapping[str, Value]) -> bool:
        """Arithmetic on written numbers, such as `2**32`, is left as its author chose to put it."""
        if isinstance(node, FOLDED_IF_CONSTANT):
            return self.is_fixed(node, values)
        return isinstance(node, FOLDED) and any(isinstance(x, (tree.Name, tree.Given)) for x in nodes(node))

    def is_fixed(self, node: Any, values: Mapping[str, Value]) -> bool:
        """Whether it names no variable."""
        names = self._expansion.names
        return all(is_constant(values.get(name, names.get(name, 0))) for name in names_in(node))

    def _without_true_ends(self, node: Any, hidden: frozenset[str]) -> Any:
        """`1 <= 2 <= x` is `2 <= x`."""
        for end, rest in (slice(None, 1), slice(1, None)), (slice(-1, None), slice(None, -1)):
            while isinstance(node, tree.Compare) and len(node.operators) > 1:
                operands = node.operands[:2] if end.start is None else node.operands[-2:]
                link = tree.Compare(node.span, node.operators[end], operands)
                if names_in(link) or self._value(link, {}, hidden) is not True:
                    break
                node = tree.Compare(node.span, node.operators[rest], node.operands[rest])
        return node

    def _value(
        self, node: tree.Expression, values: Mapping[str, Value], hidden: frozenset[str]
    ) -> Value | None:
        try:
            return None if hidden and names_in(node) & hidden else self._expansion.value_with(node, values)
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
                case tree.Soft(condition=whole):
                    found[whole.span] = whole, context
                case tree.Connective(operator="and"):
                    for operand in node.operands:
                        visit(operand, context)
                case _:
                    found[node.span] = node, context

        for statement in self._program.statements:
            if isinstance(statement, (tree.Constraint, tree.Soft, tree.Labelled, tree.Forall)):
                visit(statement, _Context())
        return found


def _one_line(text: str) -> str:
    return " ".join([line.strip() for line in text.splitlines()])
