"""The open documents, and the checks that follow each change and each save."""

import asyncio
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import from_fs_path, to_fs_path

from tollens.base.errors import TollensError
from tollens.base.text import read_text
from tollens.base.version import VERSION
from tollens.cli.editor.pool import Pool
from tollens.cli.editor.positions import Positions, with_plain_line_ends
from tollens.cli.editor.reports import Mark, Report
from tollens.tasks.editing.navigation import Navigator
from tollens.tasks.editing.recovery import Draft, Place

SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}
SETTLING = 0.005  # seconds in which another change may come, before any work starts
SLOW = 0.3  # after this long, a check shows what it has so far


class Document:
    """One version of an open file. A change makes a new one, so nothing that is known of it goes stale."""

    def __init__(self, uri: str, version: int | None, file: str, buffers: dict[str, str]) -> None:
        self.uri, self.version, self.file, self.buffers = uri, version, file, buffers
        self.checked, self.judged = Report(), Report()
        self.checking: asyncio.Task[None] | None = None
        self.judging: asyncio.Task[None] | None = None

    @cached_property
    def navigator(self) -> Navigator:
        return Navigator(Draft(self.file, self.buffers))

    def may_read(self, file: str) -> bool:
        """Until a check has begun, what it includes is not known."""
        files = self.checked.files
        return file == self.file or (file in files if files else "include" in self.buffers[self.file])

    def drop_work(self) -> None:
        for task in filter(None, [self.checking, self.judging]):
            task.cancel()


class Server(LanguageServer):
    def __init__(self, seconds: float) -> None:
        super().__init__("tollens", VERSION, types.TextDocumentSyncKind.Full)
        self.seconds = seconds
        self.documents: dict[str, Document] = {}
        self.pool = Pool()

    def renew(self, uri: str) -> None:
        """A document was opened, changed, saved or closed. Those that may include it are checked too."""
        opened, changed = self.workspace.text_documents.values(), file_of(uri)
        buffers = {file_of(each.uri): with_plain_line_ends(each.source) for each in opened}
        earlier, self.documents = self.documents, {}
        for each in opened:
            file, old = file_of(each.uri), earlier.pop(each.uri, None)
            if old and not old.may_read(changed):
                self.documents[each.uri] = old
                continue
            self.documents[each.uri] = new = Document(each.uri, each.version, file, buffers)
            new.checking = asyncio.create_task(self._check(new))
            if old:
                old.drop_work()
                self._refresh_notes(old)
        for closed in earlier.values():
            closed.drop_work()
            self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(closed.uri, []))

    def judge(self, uri: str) -> None:
        if document := self.documents.get(uri):
            document.judging = asyncio.create_task(self._judge(document))

    async def _check(self, document: Document) -> None:
        found = asyncio.Event()

        def take(report: Report) -> None:
            document.checked = report
            if report.marks:
                found.set()

        async def publish_early() -> None:
            await asyncio.sleep(SLOW)
            await found.wait()
            self._publish(document)

        await asyncio.sleep(SETTLING)
        early = asyncio.create_task(publish_early())
        try:
            await self._run("check", document, take)
        finally:
            early.cancel()
        self._publish(document)

    async def _judge(self, document: Document) -> None:
        def take(report: Report) -> None:
            document.judged = report
            self._refresh_notes(document)

        if document.checking:
            await asyncio.wait([document.checking])
        await self._run("judge", document, take)
        self._publish(document)

    async def _run(self, job: str, document: Document, take: Callable[[Report], None]) -> None:
        if failure := await self.pool.run(job, document.file, document.buffers, self.seconds, take):
            mark = Mark(Place(document.file, 0, 0), "note", f"the check was stopped: {failure}")
            document.checked = document.checked._replace(marks=[*document.checked.marks, mark])

    def _publish(self, document: Document) -> None:
        if self.documents.get(document.uri) is document:
            view = View(self, document)
            diagnostics = [
                view.diagnostic(mark) for mark in (*document.checked.marks, *document.judged.marks)
            ]
            self.text_document_publish_diagnostics(
                types.PublishDiagnosticsParams(document.uri, diagnostics, document.version)
            )

    def _refresh_notes(self, document: Document) -> None:
        if document.judged.notes and (offers := self.client_capabilities.workspace):
            if offers.inlay_hint and offers.inlay_hint.refresh_support:
                self.workspace_inlay_hint_refresh(None)
            elif offers.code_lens and offers.code_lens.refresh_support:
                self.workspace_code_lens_refresh(None)


class View:
    """Places, as the editor knew them at one version of a document."""

    def __init__(self, server: Server, document: Document) -> None:
        self.document = document
        self._codec = server.workspace.position_codec
        self._uris = {each.file: each.uri for each in server.documents.values()} | {
            document.file: document.uri
        }
        self._positions: dict[str, Positions] = {}

    def positions(self, file: str | None = None) -> Positions:
        if (file := file or self.document.file) not in self._positions:
            text = self.document.buffers.get(file)
            with suppress(TollensError):
                text = read_text(file).text if text is None and os.path.isfile(file) else text
            self._positions[file] = Positions(text or "", self._codec)
        return self._positions[file]

    def range(self, place: Place) -> types.Range:
        return self.positions(place.file).range(place.start, place.end)

    def location(self, place: Place) -> types.Location:
        return types.Location(
            self._uris.get(place.file) or from_fs_path(place.file) or place.file, self.range(place)
        )

    def diagnostic(self, mark: Mark) -> types.Diagnostic:
        related = [
            types.DiagnosticRelatedInformation(self.location(place), text)
            for place, text in mark.related
            if os.path.isabs(place.file) or place.file in self._uris
        ]
        return types.Diagnostic(
            self.range(mark.place),
            mark.message,
            SEVERITIES[mark.severity],
            source="tollens",
            related_information=related or None,
        )


def file_of(uri: str) -> str:
    """A buffer that has no file goes by its URI."""
    return os.path.realpath(path) if uri.startswith("file:") and (path := to_fs_path(uri)) else uri
