"""A machine's `init` and `step` as ordinary models over two states.

Every name `x` in them, local ones too, has a twin `x'`, which no model can spell.
"""

from collections.abc import Sequence
from typing import Any

from tollens.base.errors import Span
from tollens.check.meaning.resolver import TWINS
from tollens.syntax import tree

DECLARATIONS = tree.Var, tree.Param, tree.Let, tree.Def, tree.Enum, tree.Use


def _twin(name: tree.Name) -> tree.Name:
    return name._replace(name=f"{name.name}'")


class Doubler:
    def __init__(self) -> None:
        self._functions: set[str] = set()  # the model's own, so far

    def models(self, statements: Sequence[tree.Statement]) -> list[list[tree.Statement]]:
        models: dict[str, list[tree.Statement]] = {"init": [], "step": []}
        for statement in statements:
            if isinstance(statement, tree.Phase):
                label = tree.Label(statement.span, (statement.kind,))
                models[statement.kind].append(self.now(tree.Labelled(statement.span, label, statement.body)))
            elif isinstance(statement, DECLARATIONS):
                declared = self._declaration(statement)
                for model in models.values():
                    model += declared
        return list(models.values())

    def _declaration(self, statement: Any) -> list[tree.Statement]:
        match statement:
            case tree.Var():
                twins = self.later(statement._replace(role="var"))  # its constants are the same in each state
                now = [
                    tree.Declared(name, twin.axes)
                    for (name, _), twin in zip(statement.names, twins.names, strict=True)
                ]
                return [twins._replace(names=(*now, *twins.names))]
            case tree.Use():
                return [statement]
            case tree.Let():
                return [self.now(statement), self.later(statement)]
            case tree.Def():
                self._functions.add(statement.name.name)
                both = (*statement.parameters, *map(_twin, statement.parameters))
                return [self.later(statement), self.now(statement)._replace(parameters=both)]
        constants = [statement.name, *(statement.members if isinstance(statement, tree.Enum) else ())]
        return [self.now(statement), *[tree.Let(name.span, _twin(name), name) for name in constants]]

    def now(self, node: Any) -> Any:
        """A part of the tree, in which whatever binds a name binds its twin too."""
        match node:
            case tree.Next():
                return self.later(node.operand)
            case tree.Call() if node.function.name in self._functions:
                return node._replace(arguments=(*self.now(node.arguments), *self.later(node.arguments)))
            case tree.Binder(target, collection):
                span = collection.span
                lists = _listed(self.now(collection)), _listed(self.later(collection))
                both = tree.Unpack(span, (target, self.later(target)))
                return tree.Binder(both, tree.Call(span, tree.Name(span, TWINS), lists))
            case tree.Labelled() | tree.Forall():
                body = [made for part in node.body for made in self._in_block(part)]
                return type(node)(node.span, self.now(node[1]), tuple(body))
        return mapped(self.now, node)

    def _in_block(self, statement: tree.Statement) -> list[tree.Statement]:
        if not isinstance(statement, tree.Let):
            return [self.now(statement)]
        # The twin comes second, since the value may use the twin of an outer name that this one hides.
        return [self.now(statement), self.later(statement)]

    def later(self, node: Any) -> Any:
        """A part of the tree over the twins alone. A second ' does nothing: the compiler refuses its use."""
        match node:
            case tree.Name():
                return _twin(node)
            case tree.Next():
                return self.later(node.operand)
            case tree.Call() if node.function.name not in self._functions:
                return node._replace(arguments=self.later(node.arguments))
        return mapped(self.later, node)


def _listed(collection: tree.Expression) -> tree.Expression:
    item = tree.Name(span := collection.span, "item")
    return tree.Comprehension(span, item, tree.Loop(span, (tree.Binder(item, collection),), None), True)


def mapped(rewrite: Any, node: Any) -> Any:
    if not isinstance(node, tuple) or isinstance(node, Span):
        return node
    parts = [rewrite(part) for part in node]
    return tuple(parts) if type(node) is tuple else type(node)(*parts)
