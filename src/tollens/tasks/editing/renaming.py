"""Every mention of a symbol, in all the models that can see it, and whether it may take another name."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice

from tollens.base.errors import Span, TollensError
from tollens.base.text import read_text
from tollens.syntax.scanner import is_name, scan, word_kind
from tollens.tasks.editing.bindings import Symbol
from tollens.tasks.editing.data_comments import data_items
from tollens.tasks.editing.navigation import Navigator
from tollens.tasks.editing.recovery import Draft, Place, names_in

MOST_FOLDERS = 2_000  # that are searched for models


def models_with(
    symbol: Symbol, here: Navigator, buffers: Mapping[str, str], roots: Sequence[str]
) -> list[Navigator]:
    """This one, and those that are open, beside it or under the roots, and include the symbol's file."""
    found = [here]
    files = {*buffers, symbol.place.file, *_models_under({*roots, os.path.dirname(here.draft.file)})}
    for file in sorted(files - {here.draft.file}) if symbol.scope is None else ():
        with suppress(TollensError):
            text = buffers[file] if file in buffers else read_text(file).text
            if ("include" in text or file == symbol.place.file) and symbol.place.file in (
                draft := Draft(file, buffers)
            ).sources:
                found.append(Navigator(draft))
    return found


def _models_under(roots: set[str]) -> Iterator[str]:
    for root in filter(os.path.isabs, roots):
        for folder, folders, names in islice(os.walk(root), MOST_FOLDERS):
            folders[:] = [name for name in folders if name[0] != "." and name != "node_modules"]
            paths = [os.path.realpath(os.path.join(folder, name)) for name in names if name.endswith(".tol")]
            yield from filter(os.path.isfile, paths)


def references(symbol: Symbol, models: Sequence[Navigator]) -> list[Place]:
    places = set()
    for model in models:
        own = [
            each
            for each in model.mentions
            if isinstance(each.meaning, Symbol) and each.meaning.place == symbol.place
        ]
        places |= {Place.of(each.node.span) for each in own}
        for item in data_items(model.draft.source) if symbol.kind == "parameter" else ():
            if re.match(rf"{re.escape(symbol.name)}(:\w+)?=", item.text):
                places.add(Place(model.draft.file, item.start, item.start + len(symbol.name)))
    return sorted(places)


def renamed(symbol: Symbol, name: str, models: Sequence[Navigator]) -> list[Place]:
    """The places to write the name in. Each model is read with it first, and must bind as it did before."""
    if symbol.kind == "library function":
        raise TollensError(f"'{symbol.name}' belongs to a library")
    if not is_name(name) or word_kind(name) != "NAME":
        raise TollensError(f"'{name}' cannot be a name")
    places = references(symbol, models)
    for model in models:
        _refuse_unseen_uses(symbol, model.draft)
        texts = {file: source.text for file, source in model.draft.sources.items()}
        for file, start, end in reversed(places):
            if file in texts:
                texts[file] = texts[file][:start] + name + texts[file][end:]
        if _structure(Navigator(Draft(model.draft.file, texts))) != _structure(model):
            raise TollensError(f"'{name}' already means something in {os.path.basename(model.draft.file)}")
    return places


def _refuse_unseen_uses(symbol: Symbol, draft: Draft) -> None:
    for span in draft.broken if symbol.scope is None else ():
        if any(token.text == symbol.name for token in names_in(span)):
            raise TollensError(f"'{symbol.name}' is in a statement that does not parse, on {_line(span)}")
    for source in draft.sources.values() if symbol.kind == "enum member" else ():
        for kind, text, start, end in scan(source.text):
            if kind == "STRING" and text[1:-1] == symbol.name:
                raise TollensError(
                    f"'{symbol.name}' is also written as text, on {_line(Span(source, start, end))}"
                )


def _line(span: Span) -> str:
    return f"line {span.line} of {os.path.basename(span.source.name)}"


def _structure(model: Navigator) -> tuple[object, ...]:
    """What a new name must not change."""
    numbers: dict[object, int] = {}
    meanings = [each.place if isinstance(each, Symbol) else each for _, each, _, _ in model.mentions]
    bindings = model.bindings
    scopes = {
        (each.name, each.kind == "action", each.kind == "function", each.scope and each.scope[1:])
        for each in bindings.symbols.values()
    }
    return len(model.draft.errors), len(scopes), [numbers.setdefault(each, len(numbers)) for each in meanings]
