"""The pictures of a model, worked out apart from it.

The layers become `let`s in a small model of their own, which has no constraint and only the declarations that
they need. So a `draw` cannot change a clause, and costs nothing until a picture is wanted.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial
from itertools import count
from typing import Any

from tollens.base.deep import recursive
from tollens.base.drawing import Drawn, Layer, Pencil, Picture
from tollens.base.errors import Notice, Span, TollensError
from tollens.base.grids import is_nested, keyed
from tollens.base.limits import Limits
from tollens.check.evaluator import Evaluator
from tollens.compile.encodings import Encodings
from tollens.compile.expansion import Expansion
from tollens.compile.pictures import check_picture, outline
from tollens.compile.traversal import whole
from tollens.syntax import tree
from tollens.syntax.names import declared_names

Cells = Mapping[str, Sequence[Any]]  # of every variable, flat
DECLARATIONS = (tree.Var, tree.Param, tree.Let, tree.Def, tree.Enum, tree.Use)


class Easel:
    def __init__(
        self, statements: Sequence[tree.Statement], parameters: Mapping[str, Any], limits: Limits
    ) -> None:
        self._parameters, self._limits = parameters, limits
        self._draws = [each for each in statements if isinstance(each, tree.Draw)]
        self._has_show = any(isinstance(each, tree.Show) for each in statements)
        self._statements = statements
        self.arguments = [each for draw in self._draws for layer in draw.layers for each in layer.arguments]
        self._names = [tree.Name(each.span, f"(drawn {at})") for at, each in enumerate(self.arguments)]

    def illustrated(self, shown: Mapping[str, Any], cells: Cells) -> Drawn:
        return Drawn(shown, self._has_show, partial(self._pictures, cells))

    def check(self) -> list[Notice]:
        """Raise any error in the layers. Gives the warnings."""
        return self._sketch[2]

    @recursive
    def _pictures(self, cells: Cells) -> list[Picture]:
        values = self._evaluator.judge(cells).shown().values()
        return self._arranged(map(_filled, self._sketch[1], values))

    @cached_property
    def _evaluator(self) -> Evaluator:
        return Evaluator(self._sketch[0], self._parameters, self._limits)

    @cached_property
    @recursive
    def _sketch(self) -> tuple[list[tree.Statement], list[Any], list[Notice]]:
        """The small model, the outline of each argument, and the warnings."""
        everything = [*self._declarations(), tree.Show(self._draws[0].span, tuple(self._names))]
        try:
            expansion = self._expanded(model := _needed_by_the_last(everything))
        except TollensError:  # perhaps for want of a domain that gives symbols their order
            expansion = self._expanded(model := everything)
        outlines = [outline(whole(expansion.names[name.name]), at) for at, name in enumerate(self._names)]
        for draw, picture in zip(self._draws, self._arranged(iter(outlines)), strict=True):
            check_picture(draw, picture)
        return model, outlines, expansion.notices

    def _expanded(self, model: list[tree.Statement]) -> Expansion:
        expansion = Expansion(self._parameters, Encodings(), self._limits)
        expansion.extend(model)
        return expansion

    def _declarations(self) -> Iterator[tree.Statement]:
        """A machine's states become plain variables."""
        numbers = count()
        for statement in self._statements:
            if isinstance(statement, tree.Draw):
                for value in [each for layer in statement.layers for each in layer.arguments]:
                    yield tree.Let(value.span, self._names[next(numbers)], value)
            elif isinstance(statement, DECLARATIONS):
                yield statement._replace(role="var") if isinstance(statement, tree.Var) else statement

    def _arranged(self, values: Iterator[Any]) -> list[Picture]:
        return [
            [Layer(layer.function.name, [next(values) for _ in layer.arguments]) for layer in draw.layers]
            for draw in self._draws
        ]


def _needed_by_the_last(statements: list[tree.Statement]) -> list[tree.Statement]:
    """Scopes are ignored, which at worst keeps a declaration too many."""
    kept: list[tree.Statement] = []
    wanted: set[str] = set()
    for each in reversed(statements):
        gives = [each.name.name] if isinstance(each, tree.Def) else declared_names([each])
        if isinstance(each, tree.Use):
            kept.append(each)
        elif not kept or isinstance(each, tree.Enum) or wanted.intersection(gives):
            kept.append(each)
            wanted.update(_mentioned(each))
    return kept[::-1]


def _mentioned(statement: tree.Statement) -> Iterator[str]:
    pending: list[Any] = [statement]
    while pending:
        if isinstance(node := pending.pop(), tree.Name):
            yield node.name
        elif isinstance(node, tuple) and not isinstance(node, (Span, tree.Given)):
            pending += node


def _filled(shape: Any, data: Any) -> Any:
    """An outline with a solution's values. What is undefined or past the end of its list is None."""
    if not is_nested(shape):
        return shape._replace(value=data) if isinstance(shape, Pencil) else data
    found = dict(keyed(data))
    items = {key: _filled(item, found.get(key)) for key, item in keyed(shape)}
    return items if isinstance(shape, dict) else list(items.values())
