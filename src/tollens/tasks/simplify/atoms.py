"""What a simplified formula is made of: Boolean variables, and the source's conditions on other values."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias, TypeVar

from tollens.base.errors import Span
from tollens.cnf.names import places
from tollens.compile.expansion import Expansion
from tollens.compile.operations.coerce import members_of
from tollens.compile.values import Bit, Table, is_boolean, is_constant, is_listed
from tollens.syntax import tree
from tollens.syntax.given import substituted
from tollens.syntax.printer import expression_text
from tollens.syntax.tree import Expression

Node = TypeVar("Node")
Bindings: TypeAlias = Mapping[str, Expression]

OPPOSITES = {"=": "!=", "<": ">=", ">": "<=", "in": "not in"}
OPPOSITES |= {opposite: sign for sign, opposite in OPPOSITES.items()}
DECIDING = {"and": False, "or": True, "implies": False}  # what follows such a constant is never evaluated
STRUCTURES = (tree.Connective, tree.Not, tree.If, tree.Quantifier)


class Atom(NamedTuple):
    literal: int  # of the circuit
    expression: Expression


def negated(expansion: Expansion, atom: Expression) -> Expression:
    """`x >= 3` for `x < 3`, unless they can both be false for want of a value."""
    if isinstance(atom, tree.Compare):
        opposite = atom._replace(operators=(OPPOSITES[atom.operators[0]],))
        if expansion.condition(opposite) == -expansion.condition(atom):
            return opposite
    return tree.Not(atom.span, atom)


class Atoms:
    """Loops are unrolled, and a `let` or `def` that joins conditions is opened. The rest is an atom."""

    def __init__(self, expansion: Expansion, statements: Sequence[tree.Statement]) -> None:
        self._expansion = expansion
        self._lets = {each.name.name: each.value for each in statements if isinstance(each, tree.Let)}
        self._defs = {each.name.name: each for each in statements if isinstance(each, tree.Def)}
        self._members = {m.name for each in statements if isinstance(each, tree.Enum) for m in each.members}
        self._numeric: set[str] = set()  # names behind which there is a variable that is no Boolean
        self._seen: set[str] = set()
        self.found: list[Atom] = []
        for name, axes, cells, group in expansion.declarations:
            if cells and isinstance(cells[0], Bit):
                whole = tree.Name(expansion.origins.sites[group].span, name)
                for cell, place in zip(cells, places(axes), strict=True):
                    assert isinstance(cell, Bit)
                    self.found.append(Atom(cell.literal, self._item(whole, *place) if axes else whole))
            else:
                self._numeric.add(name)
        uses = {name: set(_names(value)) for name, value in self._lets.items()}
        for name, each in self._defs.items():
            uses[name] = set(_names(each.body)).difference(_names(each.parameters))
        while more := {name for name in uses.keys() - self._numeric if uses[name] & self._numeric}:
            self._numeric |= more
        if self._numeric:
            self._block([each for each in statements if not isinstance(each, tree.Let)], {})

    def _block(self, statements: Iterable[tree.Statement], bindings: Bindings) -> None:
        for statement in statements:
            match statement:
                case tree.Constraint():
                    self._open(substituted(statement.condition, bindings))
                case tree.Let():
                    bindings = {**bindings, statement.name.name: substituted(statement.value, bindings)}
                case tree.Labelled():
                    self._block(statement.body, bindings)
                case tree.Forall(loop=loop):
                    for turn in self._turns(loop.binders, loop.where, bindings):
                        self._block(statement.body, turn)

    def _open(self, node: Expression) -> None:
        if self._numeric.isdisjoint(_names(node)) or (text := expression_text(node)) in self._seen:
            return
        self._seen.add(text)
        parts = self._parts(node)
        if parts is None and isinstance(value := self._value(node), Bit):
            self.found.append(Atom(value.literal, self._tidy(node)))
        for part in parts or ():
            self._open(part)

    def _parts(self, node: Expression) -> Iterable[Expression] | None:
        """The conditions that this one joins. None for an atom."""
        match node:
            case tree.Not():
                return [node.operand]
            case tree.Connective():
                return self._until(DECIDING.get(node.operator), node.operands)
            case tree.If(_, condition, then, otherwise):
                value = self._value(condition)
                return [then if value else otherwise] if is_constant(value) else [condition, then, otherwise]
            case tree.Quantifier(span, kind, loop, body):
                return self._until(kind == "exists", self._items(tree.Comprehension(span, body, loop, True)))
            case tree.Compare(span, signs, operands) if len(signs) > 1:
                links = zip(signs, pairwise(operands), strict=True)
                return self._until(False, [tree.Compare(span, (sign,), pair) for sign, pair in links])
            case tree.Compare(operands=operands) if all(is_boolean(self._value(each)) for each in operands):
                return operands
            case tree.Name(name=name) if name in self._lets and self._joins(self._lets[name]):
                return [self._lets[name]]
            case tree.Call(_, tree.Name(name=name), arguments) if name in self._defs:
                _, _, parameters, body = self._defs[name]
                if self._joins(body):
                    return [substituted(body, dict(zip(_names(parameters), arguments, strict=True)))]
            case tree.Call(_, tree.Name(name="any" | "all" as name), arguments):
                return self._until(name == "any", (leaf for each in arguments for leaf in self._leaves(each)))
        return None

    def _joins(self, body: Expression) -> bool:
        """If not, its name says it best."""
        if isinstance(body, tree.Call):
            name = body.function.name
            return self._joins(self._defs[name].body) if name in self._defs else name in ("any", "all")
        if isinstance(body, tree.Name) and body.name in self._lets:
            return self._joins(self._lets[body.name])
        return isinstance(body, STRUCTURES)

    def _until(self, deciding: bool | None, operands: Iterable[Expression]) -> Iterator[Expression]:
        for operand in operands:
            yield operand
            if is_constant(value := self._value(operand)) and value == deciding:
                return

    def _leaves(self, node: Expression) -> Iterator[Expression]:
        if isinstance(node, tree.Comprehension) or is_listed(self._value(node)):
            for item in self._items(node):
                yield from self._leaves(item)
        else:
            yield node

    def _items(self, node: Expression) -> Iterator[Expression]:
        """What a loop over this goes through."""
        if isinstance(node, tree.ListOf):
            yield from node.items
        elif isinstance(node, tree.Comprehension):
            for turn in self._turns(node.loop.binders, node.loop.where, {}):
                yield substituted(node.element, turn)
        elif is_listed(value := self._value(node)):
            keys = value.keys if isinstance(value, Table) else range(1, len(value) + 1)
            for key, member in zip(keys, members_of(value), strict=True):
                yield self._constant(node.span, member) if _is_plain(member) else self._item(node, key)
        elif isinstance(node, tree.Name) and node.name in self._lets:
            yield from self._items(self._lets[node.name])

    def _turns(
        self, binders: Sequence[tree.Binder], where: Expression | None, bindings: Bindings
    ) -> Iterator[Bindings]:
        if binders:
            for item in self._items(substituted(binders[0].collection, bindings)):
                yield from self._turns(
                    binders[1:], where, {**bindings, **self._bound(binders[0].target, item)}
                )
        elif where is None:
            yield bindings
        elif not is_constant(value := self._value(guard := substituted(where, bindings))) or value:
            self._open(guard)
            yield bindings

    def _bound(self, target: tree.Name | tree.Unpack, item: Expression) -> Bindings:
        if isinstance(target, tree.Name):
            return {target.name: item}
        parts = map(self._bound, target.parts, self._items(item))
        return {name: value for part in parts for name, value in part.items()}

    def _tidy(self, node: Any) -> Any:
        """With `x[2]` for the `x[1 + 1]` of an unrolled loop."""
        match node:
            case tree.Compare() | tree.Arithmetic():
                return node._replace(operands=tuple(map(self._tidy, node.operands)))
            case tree.Call():
                return node._replace(arguments=tuple(map(self._tidy, node.arguments)))
            case tree.Index():
                return node._replace(indices=tuple(map(self._folded, node.indices)))
        return node

    def _folded(self, index: Any) -> Any:
        if isinstance(index, tree.Arithmetic) and _is_plain(value := self._value(index)):
            return self._constant(index.span, value)
        return self._tidy(index)

    def _item(self, whole: Expression, *keys: Any) -> Expression:
        base, before = (whole.base, whole.indices) if _is_row(whole) else (whole, ())  # type: ignore[union-attr]
        return tree.Index(whole.span, base, (*before, *[self._constant(whole.span, key) for key in keys]))

    def _constant(self, span: Span, value: Any) -> Expression:
        if isinstance(value, bool):
            return tree.Truth(span, value)
        if isinstance(value, int):
            return (
                tree.Number(span, int(value)) if value >= 0 else tree.Negate(span, tree.Number(span, -value))
            )
        if isinstance(value, str):
            return tree.Name(span, value) if value in self._members else tree.Symbol(span, value)
        return tree.ListOf(span, tuple([self._constant(span, item) for item in value]))

    def _value(self, node: Expression) -> Any:
        return self._expansion.value_with(node, {})


def _is_row(node: Expression) -> bool:
    return isinstance(node, tree.Index) and all(isinstance(each, tree.Number) for each in node.indices)


def _is_plain(value: Any) -> bool:
    return isinstance(value, (int, str)) or (isinstance(value, list) and all(map(_is_plain, value)))


def _names(node: Any) -> list[str]:
    """Of values and functions alike, bound or not."""
    return [name.name for name in nodes_of(node, tree.Name)]


def nodes_of(root: Any, kind: type[Node]) -> Iterator[Node]:
    pending = [root]
    while pending:
        if isinstance(node := pending.pop(), kind):
            yield node
        if isinstance(node, tuple) and not isinstance(node, Span):
            pending += reversed(node)
