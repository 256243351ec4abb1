"""Which names a program declares, and which it uses without declaring them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from tollens.syntax import tree
from tollens.syntax.tree import Name, Statement


class _Scope(NamedTuple):
    """A step of the walk: these names come into scope (+1) or leave it (-1)."""

    names: list[str]
    change: int


def declared_names(statements: Iterable[Statement]) -> Iterator[str]:
    """The values that these statements declare in their own scope. Functions have a namespace apart."""
    for statement in statements:
        match statement:
            case tree.Var(names=names):
                yield from (declared.name.name for declared in names)
            case tree.Param(name=name) | tree.Let(name=name):
                yield name.name
            case tree.Enum(name=name, members=members):
                yield from (each.name for each in (name, *members))


def offered(library: Iterable[tree.Def]) -> list[str]:
    """The functions that a model gets from `use`."""
    return [each.name.name for each in library if not each.name.name.startswith("_")]


def unlooped(statements: Iterable[Statement]) -> Iterator[Statement]:
    """The statements, with what each `forall` and `if` holds in its place."""
    pending = list(statements)[::-1]
    while pending:
        if isinstance(statement := pending.pop(), tree.Forall):
            pending += reversed(statement.body)
        else:
            yield statement


def wishes_in(statements: Iterable[Statement]) -> Iterator[tree.Soft]:
    pending = list(statements)[::-1]
    while pending:
        if isinstance(statement := pending.pop(), tree.Soft):
            yield statement
        elif isinstance(statement, (tree.Labelled, tree.Forall, tree.Phase)):
            pending += reversed(statement.body)


def free_names(statements: Iterable[Statement], known: Iterable[str]) -> list[Name]:
    """The first use of each name that is neither known nor bound where it stands, in source order."""
    bound = Counter(known)
    free: dict[str, Name] = {}
    pending: list[Any] = list(statements)[::-1]
    while pending:
        node = pending.pop()
        if type(node) is Name:
            if not bound.get(node.name):
                free.setdefault(node.name, node)
        elif type(node) is _Scope:
            for name in node.names:
                bound[name] += node.change
        else:
            pending += reversed(_steps(node))
    return list(free.values())


def _steps(node: Any) -> list[Any]:
    match node:
        case tree.Connective() | tree.Compare() | tree.Arithmetic() | tree.Temporal():
            return list(node.operands)
        case tree.Not() | tree.Negate() | tree.Next():
            return [node.operand]
        case tree.Constraint() | tree.Claim() | tree.Fair():
            return [node.condition]
        case tree.Range() | tree.If() | tree.Soft():
            return list(node[1:])
        case tree.ListOf(items=parts) | tree.Call(arguments=parts) | tree.Show(names=parts):
            return list(parts)
        case tree.Braces():
            return [node.items]
        case tree.Index():
            return [node.base, *node.indices]
        case tree.Let(value=value) | tree.Objective(value=value) | tree.Param(default=value):
            return [value] if value else []
        case tree.Def():
            names = [parameter.name for parameter in node.parameters]
            return [_Scope(names, +1), node.body, _Scope(names, -1)]
        case tree.Comprehension(element=body) | tree.Quantifier(body=body):
            return _loop(node.loop, [body], body_first=isinstance(node, tree.Comprehension))
        case tree.Forall():
            return _loop(node.loop, _block(node.body), body_first=False)
        case tree.Labelled() | tree.Phase():
            return _block(node.body)
    return []


def _block(body: tuple[Statement, ...]) -> list[Any]:
    steps: list[Any] = []
    for statement in body:
        steps += [statement, _Scope(list(declared_names([statement])), +1)]
    return [*steps, _Scope(list(declared_names(body)), -1)]


def _loop(loop: tree.Loop, body: list[Any], body_first: bool) -> list[Any]:
    head: list[Any] = []
    names: list[str] = []
    for target, collection in loop.binders:
        introduced = [name.name for name in target_names(target)]
        head += [collection, _Scope(introduced, +1)]
        names += introduced
    if loop.where:
        head.append(loop.where)
    if body_first:
        return [_Scope(names, +1), *body, _Scope(names, -1), *head, _Scope(names, -1)]
    return [*head, *body, _Scope(names, -1)]


def is_temporal(expression: tree.Expression) -> bool:
    pending: list[Any] = [expression]
    while pending:
        if isinstance(node := pending.pop(), tree.Temporal):
            return True
        pending += _steps(node)
    return False


def loop_names(loop: tree.Loop) -> list[Name]:
    return [name for target, _ in loop.binders for name in target_names(target)]


def target_names(target: Name | tree.Unpack) -> Iterator[Name]:
    pending = [target]
    while pending:
        part = pending.pop()
        if isinstance(part, Name):
            yield part
        else:
            pending += reversed(part.parts)
