import subprocess
import sys

import pytest

from tollens.syntax import tables


@pytest.fixture
def files(tmp_path):
    grammar = tmp_path / "grammar.lark"
    grammar.write_text('program: "a"')
    return grammar, tmp_path / "grammar.tables"


def tokens_of(loaded):
    return {kind for row in loaded[0] for kind in row} - {"<program>", "$END"}


def test_stale_tables_are_made_again(files):
    assert tokens_of(tables.load(*files)) == {"a"}
    files[0].write_text('program: "b"')
    assert tokens_of(tables.load(*files)) == {"b"}


@pytest.mark.parametrize("kept", [0, 3, 20])
def test_broken_tables_heal(files, kept, monkeypatch):
    tables.load(*files)
    files[1].write_bytes(files[1].read_bytes()[:kept])
    healed = tables.load(*files)
    monkeypatch.delattr(tables, "_analyse")
    assert tables.load(*files) == healed


def test_tables_that_cannot_be_stored_still_serve(files):
    assert tokens_of(tables.load(files[0], files[1] / "no" / "such" / "folder")) == {"a"}


def test_parsing_does_not_import_lark():
    tables.load()
    script = (
        "import sys; from tollens.base.errors import Source; from tollens.syntax.parser import parse\n"
        "parse(Source('', 'a -> b')); sys.exit('lark' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
