"""How long `tollens lsp` takes from a change to its diagnostics, as an editor sees it.

    python tests/benchmarks/editor.py [MODEL…]

Without a model it takes 200 lines of the examples, with their names kept apart. The target is 100 ms.
"""

import asyncio
import re
import statistics
import sys
import time
from pathlib import Path

import psutil
from lsprotocol import types
from pygls.lsp.client import LanguageClient

from tollens.tasks.editing.bindings import Symbol
from tollens.tasks.editing.navigation import Navigator
from tollens.tasks.editing.recovery import Draft

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
LINES = 200
CHANGES = 20
# What is typed, and the errors that it makes. A declaration at the top has every rule below it run again.
EDITS = {
    "a new rule": ("{model}\n{n} > 0", 0),
    "an unknown name": ("{model}\nmissing_{n} = 1", 1),
    "a syntax error": ("{model}\n1 + * {n}", 1),
    "a new first line": ("param first = {n}\n{model}", 0),
}


def joined_examples():
    text = ""
    for path in sorted(EXAMPLES.glob("*.tol")):
        model = path.read_text(encoding="utf-8")
        if text.count("\n") >= LINES or re.search(
            r"(?m)^(state|minimize|maximize|param \w+ *(#.*)?$)", model
        ):
            continue
        mentions = Navigator(Draft(str(path), {})).mentions
        own = [
            node
            for node, meaning, *_ in mentions
            if isinstance(meaning, Symbol) and meaning.kind != "library function"
        ]
        if not any(isinstance(meaning, Symbol) and meaning.kind == "enum" for _, meaning, *_ in mentions):
            for end in sorted((node.span.end for node in own if node.name != "_"), reverse=True):
                model = f"{model[:end]}_{path.stem}{model[end:]}"
            text += model
    return text


def cpu_seconds():
    """Of the server and its workers."""
    return sum(sum(process.cpu_times()[:4]) for process in psutil.Process().children(recursive=True))


async def measure(path, text):
    client, arrived = LanguageClient("benchmark", "1"), asyncio.Queue()
    client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: arrived.put_nowait(params))
    await client.start_io(sys.executable, "-m", "tollens", "lsp")
    await client.initialize_async(types.InitializeParams(types.ClientCapabilities()))
    uri = path.resolve().as_uri()
    client.text_document_did_open(
        types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "tollens", 0, text))
    )
    before, version = len((await arrived.get()).diagnostics), 0
    print(f"{path.name}: {text.count(chr(10))} lines, {before} diagnostics")
    for title, (edit, errors) in EDITS.items():
        times, spent = [], cpu_seconds()
        for _ in range(CHANGES):
            document = types.VersionedTextDocumentIdentifier(version := version + 1, uri)
            change = types.TextDocumentContentChangeWholeDocument(edit.format(model=text, n=version))
            start = time.perf_counter()
            client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))
            while (found := await arrived.get()).version != version:
                pass
            times.append(1000 * (time.perf_counter() - start))
            assert len(found.diagnostics) == before + errors
            await asyncio.sleep(0.05)  # until the next key
        ninth = statistics.quantiles(times, n=10)[-1]
        work = 1000 * (cpu_seconds() - spent) / CHANGES
        print(f"  {title:16} median {statistics.median(times):4.0f} ms, 90% {ninth:4.0f}, CPU {work:4.0f}")
    await client.shutdown_async(None)
    client.exit(None)
    await client.stop()


if __name__ == "__main__":
    models = [(Path(name), Path(name).read_text(encoding="utf-8")) for name in sys.argv[1:]]
    for model in models or [(EXAMPLES / "joined.tol", joined_examples())]:
        asyncio.run(measure(*model))
