"""Which declaration each name in a model stands for. Only nodes that bind names are known by kind."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple, TypeAlias

from tollens.base.errors import Span
from tollens.syntax import tree
from tollens.syntax.builtins import BUILTINS, Builtin
from tollens.syntax.layers import LAYERS
from tollens.syntax.names import offered, target_names
from tollens.tasks.editing.recovery import Place

ROLES = {"var": "variable", "state": "state", "input": "input"}


class Symbol(NamedTuple):
    name: str
    kind: str  # in the words of the manual
    place: Place  # of the name where it is declared: this is what tells symbols apart
    declaration: Span
    scope: Span | None = None  # of a local name


class Mention(NamedTuple):
    node: tree.Name
    meaning: Symbol | Builtin | None
    is_call: bool = False
    is_optional: bool = False  # in an expression in a label, which stays as it is written if it has no value

    @property
    def is_unknown(self) -> bool:
        return self.meaning is None and not self.is_optional


Locals: TypeAlias = Mapping[str, Symbol]
Steps: TypeAlias = Iterable[tuple[Any, Locals]]


class Bindings:
    def __init__(self, statements: Iterable[tree.Statement]) -> None:
        self.symbols: dict[Place, Symbol] = {}
        self.values: dict[str, Symbol] = {}
        self.functions: dict[str, Symbol] = {}
        self.by_statement: list[list[Mention]] = []  # with the names that each declares
        for statement in statements:
            self.by_statement.append([])
            pending = [iter(self._top_level(statement))]
            while pending:  # a formula may nest too deeply for recursion
                if (step := next(pending[-1], None)) is None:
                    pending.pop()
                else:
                    pending.append(iter(self._visit(*step)))

    def mentions(self) -> list[Mention]:
        """Each once. One that comes too early is given the declaration further down."""
        found: dict[Place, Mention] = {}
        for each in (mention for mentions in self.by_statement for mention in mentions):
            later = (self.functions if each.is_call else self.values).get(each.node.name)
            found.setdefault(Place.of(each.node.span), each if each.meaning else each._replace(meaning=later))
        return list(found.values())

    def _declare(self, name: tree.Name, kind: str, declaration: Span, scope: Span | None = None) -> Symbol:
        """Shorthand may declare one name twice, as `let (a, b) = e` does."""
        place = Place.of(name.span)
        symbol = self.symbols.setdefault(place, Symbol(name.name, kind, place, declaration, scope))
        self.by_statement[-1].append(Mention(name, symbol, symbol.kind == "function"))
        return symbol

    def _top_level(self, statement: tree.Statement) -> Steps:
        span, declared = statement.span, []
        match statement:
            case tree.Var():
                kind = "Boolean that needs no declaration" if statement.implicit else ROLES[statement.role]
                declared = [self._declare(name, kind, span) for name, _ in statement.names]
                indices: Locals = {}
                for _, axes in statement.names:
                    for axis in axes:
                        yield axis.collection if isinstance(axis, tree.Binder) else axis, indices
                        if isinstance(axis, tree.Binder):
                            indices = self._bind(axis.target, "index", span, span, indices)
                yield statement.domain, indices
            case tree.Param(name=name, default=value) | tree.Let(name=name, value=value):
                kind = "parameter" if isinstance(statement, tree.Param) else "named value"
                declared = [self._declare(name, kind, span)]
                yield value, {}
            case tree.Enum():
                declared = [self._declare(statement.name, "enum", span)]
                declared += [self._declare(member, "enum member", span) for member in statement.members]
            case tree.Def():
                self.functions[statement.name.name] = self._declare(statement.name, "function", span)
                parameters = tree.Unpack(span, statement.parameters)
                yield statement.body, self._bind(parameters, "argument", span, span, {})
            case tree.Use():
                public = offered(statement.definitions)
                for whole, name, _, _ in (each for each in statement.definitions if each.name.name in public):
                    symbol = Symbol(name.name, "library function", Place.of(name.span), whole)
                    self.functions.setdefault(name.name, symbol)
            case tree.Draw():
                for _, layer, arguments in statement.layers:
                    self.by_statement[-1].append(Mention(layer, LAYERS[layer.name], is_call=True))
                    yield arguments, {}
            case tree.Action():
                self._declare(statement.name, "action", span)
                yield from self._loop(span, statement.loop, (statement.when, statement.body), {})
            case _:
                yield statement, {}
        self.values |= {symbol.name: symbol for symbol in declared}

    def _visit(self, node: Any, names: Locals) -> Steps:
        match node:
            case tree.Name(name=name):
                self.by_statement[-1].append(Mention(node, names.get(name) or self.values.get(name)))
            case tree.Call(function=function):
                meaning = self.functions.get(function.name) or BUILTINS.get(function.name)
                self.by_statement[-1].append(Mention(function, meaning, is_call=True))
                yield node.arguments, names
            case tree.Blank():
                yield from self._blank(node, names)
            case tuple(loop=tree.Loop() as loop):  # type: ignore[misc]
                yield from self._loop(node[0], loop, tuple(x for x in node if x is not loop), names)
            case tuple() if not isinstance(node, Span):
                for part in node:
                    if isinstance(part, tree.Let):  # in a block, for the lines below it
                        yield part.value, names
                        rest = part.span._replace(start=part.span.end, end=node[-1].span.end)
                        names = self._bind(part.name, "named value", part.span, rest, names)
                    elif isinstance(part, tuple) and not isinstance(part, Span):
                        yield part, names

    def _loop(self, scope: Span, loop: tree.Loop, body: Any, names: Locals) -> Steps:
        for target, collection in loop.binders:
            yield collection, names
            before = loop.span._replace(end=loop.binders[0].target.span.start)
            if before.text.startswith("let"):  # shorthand, whose scope is the lines below
                rest = scope._replace(end=max(scope.end, *(x.span.end for x in _statements_in(body, loop))))
                names = self._bind(target, "named value", loop.span, rest, names)
            else:
                binder = target.span._replace(end=collection.span.end)
                names = self._bind(target, "loop variable", binder, scope, names)
        yield (loop.where, body), names

    def _bind(
        self, target: tree.Name | tree.Unpack, kind: str, at: Span, scope: Span, names: Locals
    ) -> Locals:
        return {**names, **{name.name: self._declare(name, kind, at, scope) for name in target_names(target)}}

    def _blank(self, blank: tree.Blank, names: Locals) -> Steps:
        """Its expression was parsed apart, in brackets and without its escapes. Its names are moved back."""
        mentions, first = self.by_statement[-1], len(self.by_statement[-1])
        yield blank.value, names
        source, start, _ = blank.span
        offsets = [start - 1, *_unescaped_offsets(blank.span.text, start)]

        def moved(span: Span) -> Span:
            return Span(source, *(offsets[min(at, len(offsets) - 1)] for at in (span.start, span.end)))

        def with_place(symbol: Symbol) -> Symbol:
            place = Place.of(moved(Span(source, symbol.place.start, symbol.place.end)))
            self.symbols.pop(symbol.place, None)
            return symbol._replace(place=place, declaration=moved(symbol.declaration), scope=blank.span)

        for at, (node, meaning, is_call, _) in enumerate(mentions[first:], first):
            if isinstance(meaning, Symbol) and meaning.place.file == node.span.source.name:
                meaning = with_place(meaning)
            mentions[at] = Mention(node._replace(span=moved(node.span)), meaning, is_call, True)


def _statements_in(body: Any, loop: tree.Loop) -> list[Any]:
    return [loop, *(each for part in body if type(part) is tuple for each in part)]


def _unescaped_offsets(written: str, start: int) -> Iterator[int]:
    at = 0
    while at <= len(written):
        yield start + at
        at += 1 + written.startswith("\\", at)
