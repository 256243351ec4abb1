"""Constants that come with one text, as the keywords of `model.add` do."""

from collections.abc import Mapping, Sequence
from typing import Any

from tollens.base.deep import recursive
from tollens.base.errors import Source, Span, TollensError
from tollens.syntax import tree
from tollens.syntax.names import declared_names, target_names

NAMING = ("name", "function", "parameters", "members", "target")  # fields whose names are not uses of a value


@recursive
def with_given(
    statements: Sequence[tree.Statement], source: Source, values: Mapping[str, Any]
) -> list[tree.Statement]:
    """Each use of one of the names becomes its value, unless a local name hides it or it is in an include."""
    for statement in statements:
        for name in values.keys() & declared_names([statement]):
            message = f"'{name}' is given as a keyword, so this text cannot declare it"
            raise TollensError(message, statement.span, "give one of them another name")
    given = {name: tree.Given(Span(source, 0, 0), name, value) for name, value in values.items()}
    return [substituted(each, given) if each.span.source is source else each for each in statements]


def substituted(node: Any, values: Mapping[str, tree.Expression]) -> Any:
    """The tree with these expressions where their names are free."""
    if not values or not isinstance(node, tuple) or isinstance(node, (Span, tree.Show, tree.Use)):
        return node
    if isinstance(node, tree.Name):
        return values[node.name]._replace(span=node.span) if node.name in values else node
    if type(node) is tuple:
        parts = []
        for part in node:
            parts.append(substituted(part, values))
            values = _without(values, _bound_after(part))
        return tuple(parts)
    inside = _without(values, _bound_inside(node))
    return node._replace(  # type: ignore[attr-defined]
        **{
            field: substituted(part, values if field in ("loop", "binders", "names") else inside)
            for field, part in node._asdict().items()  # type: ignore[attr-defined]
            if field not in NAMING
        }
    )


def _bound_after(node: Any) -> list[str]:
    """By a binder for the binders that follow, or by a `let` for the rest of its block."""
    if isinstance(node, tree.Binder):
        return [name.name for name in target_names(node.target)]
    return list(declared_names([node]))


def _bound_inside(node: Any) -> list[str]:
    if isinstance(node, tree.Def):
        return [parameter.name for parameter in node.parameters]
    if isinstance(node, tree.Var):
        return [name for _, axes in node.names for axis in axes for name in _bound_after(axis)]
    binders = getattr(getattr(node, "loop", node), "binders", ())
    return [name for binder in binders for name in _bound_after(binder)]


def _without(values: Mapping[str, Any], names: Sequence[str]) -> Mapping[str, Any]:
    return {name: values[name] for name in values if name not in names} if names else values
