"""`tollens lsp` as an editor meets it, over standard input and output."""

import asyncio
import itertools
import json
import re
import sys
from pathlib import Path

import pytest

pytest_lsp = pytest.importorskip("pytest_lsp")

from lsprotocol import types  # noqa: E402
from pygls.exceptions import JsonRpcException  # noqa: E402

from tollens.cli import run  # noqa: E402

pytestmark = pytest.mark.asyncio(loop_scope="module")
COMMAND = [sys.executable, "-m", "tollens", "lsp", "--timeout", "2"]
VERSIONS = itertools.count(1)
RUNAWAY = "var x: 1..9\nlet n = 9000\nx != max(max(i * j % 7 for i in 1..n) for j in 1..n)\n"


@pytest_lsp.fixture(config=pytest_lsp.ClientServerConfig(server_command=COMMAND), scope="module")
async def client(lsp_client: pytest_lsp.LanguageClient):
    lsp_client.published = []
    keep = lsp_client.protocol.fm.features[types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS]
    lsp_client.protocol.fm.features[types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS] = lambda params: (
        lsp_client.published.append(params),
        keep(params),
    )
    offers = types.TextDocumentClientCapabilities(
        hover=types.HoverClientCapabilities(content_format=[types.MarkupKind.Markdown]),
        inlay_hint=types.InlayHintClientCapabilities(),
    )
    await lsp_client.initialize_session(
        types.InitializeParams(types.ClientCapabilities(text_document=offers))
    )
    yield
    await lsp_client.shutdown_session()


class Buffer:
    def __init__(self, client, path, text):
        self.client, self.text, self.version = client, text, next(VERSIONS)
        self.id = types.TextDocumentIdentifier(path.as_uri())
        item = types.TextDocumentItem(self.id.uri, "tollens", self.version, text)
        client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def type(self, text):
        self.text, self.version = text, next(VERSIONS)
        document = types.VersionedTextDocumentIdentifier(self.version, self.id.uri)
        change = types.TextDocumentContentChangeWholeDocument(text)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    def save(self):
        self.client.text_document_did_save(types.DidSaveTextDocumentParams(self.id))

    async def diagnostics(self, until=lambda found: True):
        async with asyncio.timeout(30):
            while True:
                mine = [each for each in self.client.published if each.version == self.version]
                if mine and until(found := list(mine[-1].diagnostics)):
                    return found
                await asyncio.sleep(0.01)

    def at(self, piece):
        *above, line = re.split(r"\r?\n", self.text[: self.text.index(piece)])
        return types.Position(len(above), len(line.encode("utf-16-le")) // 2)

    async def hover(self, piece):
        return (
            await self.client.text_document_hover_async(types.HoverParams(self.id, self.at(piece)))
        ).contents.value

    async def notes(self):
        whole = types.Range(types.Position(0, 0), types.Position(999, 0))
        hints = await self.client.text_document_inlay_hint_async(types.InlayHintParams(self.id, whole))
        return [(hint.position.line + 1, hint.label) for hint in hints]


def edited(text, edits):
    lines = [line.encode("utf-16-le") for line in re.split(r"(?<=\n)", text)]
    data = b"".join(lines)
    places = [
        [len(b"".join(lines[: at.line])) + 2 * at.character for at in (e.range.start, e.range.end)]
        for e in edits
    ]
    for (start, end), edit in sorted(zip(places, edits, strict=True), key=lambda pair: pair[0], reverse=True):
        data = data[:start] + edit.new_text.encode("utf-16-le") + data[end:]
    return data.decode("utf-16-le")


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
async def test_errors_and_their_fixes_are_in_place_after_wide_characters(client, tmp_path, line_end):
    text = 'var größe[1..2]: 1..9 # \f\n"😀😀": ∀ i ∈ 1..2: grösse[i] > 1\n"😀": größe[1] <> 2\n'
    buffer = Buffer(client, tmp_path / "a.tol", text.replace("\n", line_end))
    found = await buffer.diagnostics(lambda found: len(found) == 2)
    assert [each.range.start for each in found] == [buffer.at("<>"), buffer.at("grösse")]
    edits = []
    for each in found:
        params = types.CodeActionParams(buffer.id, each.range, types.CodeActionContext([each]))
        [action] = await client.text_document_code_action_async(params)
        edits += action.edit.changes[buffer.id.uri]
    buffer.type(edited(buffer.text, edits))
    assert buffer.text == text.replace("\n", line_end).replace("grösse", "größe").replace("<>", "!=")
    assert await buffer.diagnostics() == []


async def test_hover_completion_and_outline_in_a_file_that_does_not_parse(client, tmp_path):
    text = '# Where *each* queen is\nvar q[1..8]: 1..8\n"rows": distinct(q)\nforall i in 1..8: q[i] > \n'
    buffer = Buffer(client, tmp_path / "a.tol", text)
    assert (await buffer.hover("q[i]")).split("\n\n") == [
        "```tollens\nvar q[1..8]: 1..8\n```",
        "variable: 8 cells, indexed by 1..8, each in 1..8",
        r"Where \*each\* queen is",
    ]
    assert "Whether no two" in await buffer.hover("distinct")
    items = await client.text_document_completion_async(
        types.CompletionParams(buffer.id, types.Position(3, 25))
    )
    assert {"q", "i", "sum", "forall"} <= {item.label for item in items}
    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(buffer.id))
    assert [(each.name, each.detail) for each in symbols] == [("q", "variable"), ("rows", "rule")]


async def test_names_are_followed_across_files_and_no_file_is_written(client, tmp_path):
    files = {
        "rules.tol": "param n = 2\n",
        "other.tol": 'include "rules.tol"\nvar y: 1..n\n',
        "apart.tol": "param n = 1",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    buffer = Buffer(
        client, tmp_path / "a.tol", 'use grid\ninclude "rules.tol"\nvar x: n..len(cells([[1, 2]]))\n'
    )

    async def definition(piece):
        found = await client.text_document_definition_async(
            types.DefinitionParams(buffer.id, buffer.at(piece))
        )
        return found.uri.rpartition("/")[2], found.range.start.character

    assert [await definition(piece) for piece in ("n..", "rules", "cells", "grid")] == [
        *[("rules.tol", 6), ("rules.tol", 0), ("grid.tol", 4), ("grid.tol", 0)]
    ]
    edit = await client.text_document_rename_async(types.RenameParams(buffer.id, buffer.at("n.."), "size"))
    texts = files | {"a.tol": buffer.text}
    assert {Path(uri).name: edited(texts[Path(uri).name], edits) for uri, edits in edit.changes.items()} == {
        name: re.sub(r"\bn\b", "size", texts[name]) for name in ("a.tol", "rules.tol", "other.tol")
    }
    with pytest.raises(JsonRpcException, match="already means something in other"):
        await client.text_document_rename_async(types.RenameParams(buffer.id, buffer.at("n.."), "y"))

    Buffer(client, tmp_path / "rules.tol", "param n = = 2\n")  # not saved
    [error] = await buffer.diagnostics(bool)
    assert error.range.start == buffer.at('"rules') and error.message.startswith("rules.tol:1: expected")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files


async def test_formatting(client, tmp_path):
    buffer = Buffer(client, tmp_path / "a.tol", 'var x :1..9\r\n"😀":x>1')
    params = types.DocumentFormattingParams(buffer.id, types.FormattingOptions(4, True))
    assert (
        edited(buffer.text, await client.text_document_formatting_async(params))
        == 'var x: 1..9\r\n"😀": x > 1\r\n'
    )
    buffer.type("x >")
    assert await client.text_document_formatting_async(params) is None


async def test_a_comment_gives_the_data(client, tmp_path):
    (tmp_path / "my staff.csv").write_text("name,hours\nann,3\nbob,4\n")
    text = 'param staff\nparam weeks\nvar x[[p["name"] for p in staff], 1..weeks]: bool\n'
    buffer = Buffer(client, tmp_path / "a.tol", text)
    assert await buffer.diagnostics() == [] and "# data:" in await buffer.hover("staff")
    buffer.type('# data: staff="my staff.csv" weeks=3\n' + text)
    assert await buffer.diagnostics() == [] and "2 × 3 = 6 cells" in await buffer.hover("x[")


async def test_saving_marks_conflicts_and_verdicts_and_counts_clauses(client, tmp_path, capsys):
    text = 'var x, y: 1..9\n"order": x < y\nx + y = 4\nprove x = 1\nprove "big": y > 5\n'
    buffer = Buffer(client, tmp_path / "a.tol", text)
    buffer.save()
    assert [(each.range.start.line + 1, each.message) for each in await buffer.diagnostics(bool)] == [
        (4, "proved: x = 1"),
        (5, "refuted: big\n  x = 1\n  y = 3"),
    ]
    buffer.type(text := "var x, y, z: 1..9\nx < y\nz != x\ny < x\n")
    assert await buffer.diagnostics() == [] and await buffer.notes() == []
    buffer.save()
    found = await buffer.diagnostics(bool)
    assert [(each.range.start.line + 1, each.message.partition("\n")[0]) for each in found] == [
        (2, "no solution: this conflicts with line 4"),
        (4, "no solution: this conflicts with line 2"),
    ]
    buffer.type(text := text.replace("y < x", "x + y = z"))
    buffer.save()
    run(["compile", "-e", text, "--stats", "--json"])
    lines = json.loads(capsys.readouterr().out)["stats"]["lines"]
    counts = [(each["line"], f"{each['clauses']} clauses") for each in lines if each["clauses"]]
    assert await buffer.notes() == [*counts, (1, "has a solution")]


async def test_a_runaway_model_holds_nothing_up_and_its_work_is_dropped(client, tmp_path):
    buffer = Buffer(client, tmp_path / "a.tol", RUNAWAY + "x <> 1\n")
    [error] = await buffer.diagnostics(bool)  # only the syntax has been checked so far
    assert "'<>'" in error.message
    assert len(await client.text_document_document_symbol_async(types.DocumentSymbolParams(buffer.id))) == 2
    stale = buffer.version
    buffer.type("var x: 1..9\nx = y\n")
    [error] = await buffer.diagnostics(bool)
    assert error.message.startswith("unknown name 'y'")
    buffer.type(RUNAWAY)
    [note] = await buffer.diagnostics(bool)
    assert "more than 2 s" in note.message and note.range.start.line == 2
    assert all(len(each.diagnostics) <= 1 for each in client.published if each.version == stale)


async def test_the_server_leaves_quietly(tmp_path):
    (tmp_path / "pickle.py").write_text("raise SystemExit('this is not ours to run')")
    uri = (tmp_path / "a.tol").as_uri()
    document = {"uri": uri, "languageId": "tollens", "version": 1, "text": "a or"}
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], asyncio.subprocess.PIPE)
    server = await asyncio.create_subprocess_exec(sys.executable, "-P", *COMMAND[1:], cwd=tmp_path, **pipes)

    def send(method, params=None, **number):
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **number}).encode()
        server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))

    send("initialize", {"capabilities": {}, "processId": None, "rootUri": None}, id=1)
    send("textDocument/didOpen", {"textDocument": document})
    await asyncio.wait_for(server.stdout.readuntil(b"expected an expression"), 30)
    send("shutdown", id=2)
    send("exit")
    assert (await server.communicate())[1] == b"" and server.returncode == 0
