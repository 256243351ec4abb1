"""The protocol's requests and notifications. Parsing runs on a thread, so a large file holds nothing up."""

import asyncio
import re
from collections import defaultdict
from collections.abc import Callable
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tollens.base.errors import TollensError
from tollens.cli.editor.server import Server, View, file_of
from tollens.syntax.formatter import formatted
from tollens.tasks.editing import renaming
from tollens.tasks.editing.bindings import Symbol
from tollens.tasks.editing.navigation import Card, Heading, Navigator, card_of
from tollens.tasks.editing.recovery import Place

Handler = TypeVar("Handler", bound=Callable[..., Any])

HANDLERS: list[tuple[str, Any, Callable[..., Any]]] = []
WAIT = 2.0  # seconds that a request waits for the check of its version
# By the last word of our kinds. The names are those of both SymbolKind and CompletionItemKind.
KINDS = {
    **dict.fromkeys(
        ["variable", "state", "input", "value", "index", "argument", "name", "declaration"], "Variable"
    ),
    "parameter": "Constant",
    "function": "Function",
    "layer": "Function",
    "action": "Method",
    "enum": "Enum",
    "member": "EnumMember",
    "library": "Module",
    "keyword": "Keyword",
    "file": "File",
    "folder": "Folder",
}


def new_server(seconds: float) -> Server:
    server = Server(seconds)
    for method, options, handler in HANDLERS:
        server.feature(method, options)(handler)
    return server


def on(method: str, options: Any = None) -> Callable[[Handler], Handler]:
    """pygls passes the server to a handler whose first parameter is `ls`."""

    def register(handler: Handler) -> Handler:
        HANDLERS.append((method, options, handler))
        return handler

    return register


@on(types.SHUTDOWN)
def shutdown(ls: Server, params: None) -> None:
    for document in ls.documents.values():
        document.drop_work()
    ls.pool.close()


@on(types.TEXT_DOCUMENT_DID_OPEN)
@on(types.TEXT_DOCUMENT_DID_CHANGE)
@on(types.TEXT_DOCUMENT_DID_CLOSE)
def changed(ls: Server, params: Any) -> None:
    ls.renew(params.text_document.uri)


@on(types.TEXT_DOCUMENT_DID_SAVE)
def saved(ls: Server, params: types.DidSaveTextDocumentParams) -> None:
    ls.renew(params.text_document.uri)  # its data may have changed
    ls.judge(params.text_document.uri)


def _view(ls: Server, params: Any) -> View:
    if (document := ls.documents.get(params.text_document.uri)) is None:
        raise _refusal("this document is not open")
    return View(ls, document)


async def _navigator(view: View) -> Navigator:
    return await asyncio.to_thread(lambda: view.document.navigator)


async def _finished(task: "asyncio.Task[None] | None", seconds: float) -> None:
    if task:
        await asyncio.wait([task], timeout=seconds)


def _refusal(message: str) -> JsonRpcException:
    return JsonRpcException(message, types.LSPErrorCodes.RequestFailed.value)


@on(types.TEXT_DOCUMENT_HOVER)
async def hover(ls: Server, params: types.HoverParams) -> types.Hover | None:
    view = _view(ls, params)
    mention = (await _navigator(view)).mention_at(view.positions().offset(params.position))
    if mention is None or mention.meaning is None:
        return None
    card, facts = card_of(mention.meaning), None
    if isinstance(mention.meaning, Symbol) and not (
        mention.meaning.scope or mention.is_call or card.kind == "action"
    ):
        await _finished(view.document.checking, WAIT)
        facts = view.document.checked.described.get(card.name)
    paragraphs = [card.kind + f": {facts}" * bool(facts), *filter(None, [card.about])]
    offers = ls.client_capabilities.text_document
    if offers and offers.hover and types.MarkupKind.Markdown in (offers.hover.content_format or ()):
        fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", card.code))])
        code = [f"{fence}tollens\n{card.code}\n{fence}"] * bool(card.code)
        text = [re.sub(r"[\\`*_\[\]<>&~|]|^[#+-]", r"\\\g<0>", each) for each in paragraphs]
        contents = types.MarkupContent(types.MarkupKind.Markdown, "\n\n".join(code + text))
    else:
        contents = types.MarkupContent(
            types.MarkupKind.PlainText, "\n\n".join([card.code, *paragraphs]).strip()
        )
    return types.Hover(contents, view.range(Place.of(mention.node.span)))


@on(types.TEXT_DOCUMENT_COMPLETION)
async def completion(ls: Server, params: types.CompletionParams) -> list[types.CompletionItem]:
    def item(rank: int, card: Card) -> types.CompletionItem:
        kind = types.CompletionItemKind[KINDS[card.kind.split()[-1]]]
        detail = card.code.partition("\n")[0] or card.kind
        return types.CompletionItem(
            card.name, kind=kind, detail=detail, documentation=card.about or None, sort_text=f"{rank:06}"
        )

    view = _view(ls, params)
    cards = await asyncio.to_thread(
        (await _navigator(view)).completions, view.positions().offset(params.position)
    )
    return [item(rank, card) for rank, card in enumerate(cards)]


@on(types.TEXT_DOCUMENT_DEFINITION)
async def definition(ls: Server, params: types.DefinitionParams) -> types.Location | None:
    view = _view(ls, params)
    place = (await _navigator(view)).definition(view.positions().offset(params.position))
    return place and view.location(place)


async def _symbol_and_models(
    ls: Server, view: View, position: types.Position
) -> tuple[Symbol, list[Navigator]] | None:
    navigator = await _navigator(view)
    mention = navigator.mention_at(view.positions().offset(position))
    if mention is None or not isinstance(symbol := mention.meaning, Symbol):
        return None
    roots = [file_of(uri) for uri in ls.workspace.folders or filter(None, [ls.workspace.root_uri])]
    return symbol, await asyncio.to_thread(
        renaming.models_with, symbol, navigator, view.document.buffers, roots
    )


@on(types.TEXT_DOCUMENT_REFERENCES)
async def references(ls: Server, params: types.ReferenceParams) -> list[types.Location] | None:
    view = _view(ls, params)
    if (found := await _symbol_and_models(ls, view, params.position)) is None:
        return None
    places = renaming.references(*found)
    return [view.location(x) for x in places if params.context.include_declaration or x != found[0].place]


@on(types.TEXT_DOCUMENT_PREPARE_RENAME)
async def name_to_rename(ls: Server, params: types.PrepareRenameParams) -> types.Range | None:
    view = _view(ls, params)
    mention = (await _navigator(view)).mention_at(view.positions().offset(params.position))
    return (
        view.range(Place.of(mention.node.span)) if mention and isinstance(mention.meaning, Symbol) else None
    )


@on(types.TEXT_DOCUMENT_RENAME)
async def rename(ls: Server, params: types.RenameParams) -> types.WorkspaceEdit:
    view = _view(ls, params)
    if (found := await _symbol_and_models(ls, view, params.position)) is None:
        raise _refusal("there is no name of the model's own here")
    try:
        places = await asyncio.to_thread(renaming.renamed, found[0], params.new_name, found[1])
    except TollensError as error:
        raise _refusal(error.message) from None
    changes = defaultdict(list)
    for location in map(view.location, places):
        changes[location.uri].append(types.TextEdit(location.range, params.new_name))
    return types.WorkspaceEdit(dict(changes))


@on(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
async def outline(ls: Server, params: types.DocumentSymbolParams) -> list[types.DocumentSymbol]:
    def symbol(heading: Heading) -> types.DocumentSymbol:
        kind = types.SymbolKind[KINDS.get(heading.kind.split()[-1], "Boolean")]
        ranges = view.range(heading.whole), view.range(heading.title)
        return types.DocumentSymbol(
            heading.name, kind, *ranges, heading.kind, children=[*map(symbol, heading.parts)]
        )

    view = _view(ls, params)
    return list(map(symbol, (await _navigator(view)).outline()))


@on(types.TEXT_DOCUMENT_FORMATTING)
async def formatting(ls: Server, params: types.DocumentFormattingParams) -> list[types.TextEdit] | None:
    view = _view(ls, params)
    line_end = "\r\n" if "\r\n" in ls.workspace.get_text_document(view.document.uri).source else "\n"
    source = (await _navigator(view)).draft.source
    try:
        text = await asyncio.to_thread(formatted, source)
    except TollensError:  # it is marked already
        return None
    whole = view.positions().range(0, len(source.text))
    return [types.TextEdit(whole, text.replace("\n", line_end))] * (text != source.text)


@on(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([types.CodeActionKind.QuickFix]))
async def quick_fixes(ls: Server, params: types.CodeActionParams) -> list[types.CodeAction]:
    view = _view(ls, params)
    await _finished(view.document.checking, WAIT)
    lines = range(params.range.start.line, params.range.end.line + 1)
    return [
        types.CodeAction(
            title,
            types.CodeActionKind.QuickFix,
            [view.diagnostic(mark)],
            edit=types.WorkspaceEdit(
                {view.document.uri: [types.TextEdit(view.positions().range(start, end), text)]}
            ),
        )
        for mark in view.document.checked.marks
        if view.range(mark.place).start.line in lines
        for title, start, end, text in mark.fixes
    ]


async def _notes(ls: Server, params: Any) -> list[tuple[types.Range, str]]:
    """An editor that cannot be told to ask again asks once, straight after saving. So this waits."""
    view = _view(ls, params)
    await _finished(view.document.judging, 2 * ls.seconds + WAIT)
    return [(view.range(place), text) for place, text in view.document.judged.notes]


@on(types.TEXT_DOCUMENT_INLAY_HINT)
async def inlay_hints(ls: Server, params: types.InlayHintParams) -> list[types.InlayHint]:
    lines = range(params.range.start.line, params.range.end.line + 1)
    return [
        types.InlayHint(at.end, text, padding_left=True)
        for at, text in await _notes(ls, params)
        if at.end.line in lines
    ]


@on(types.TEXT_DOCUMENT_CODE_LENS)
async def code_lenses(ls: Server, params: types.CodeLensParams) -> list[types.CodeLens]:
    """The same, for an editor that has no inlay hints."""
    if (offers := ls.client_capabilities.text_document) and offers.inlay_hint:
        return []
    return [types.CodeLens(at, types.Command(text, "")) for at, text in await _notes(ls, params)]
