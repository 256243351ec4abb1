import gzip
import io

import pytest

from tollens.base.errors import TollensError
from tollens.base.text import decode_text, read_text

TEXT = "var café: bool\n“quoted”\n\nend\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_way_of_saving_reads_alike(tmp_path, encoding, line_end):
    path = tmp_path / "a.tol"
    path.write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_text(str(path)).text == TEXT


def test_packed_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(TEXT.encode()))))
    source = read_text("-")
    assert (source.name, source.text) == ("<stdin>", TEXT)


@pytest.mark.parametrize(
    ("data", "message", "position"),
    [
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0", "not a text file", (None, None)),
        (b"PK\x03\x04\x14", "spreadsheet", (None, None)),
        (b"a\r\nb\x01", "U\\+0001", (2, 2)),
        ("é\n".encode() + b"ab\xe9", "0xE9 is not valid UTF-8", (2, 3)),
        ("a\nПривет".encode("cp1251"), "neither", (2, 1)),
        (b"a\x81", "0x81", (1, 2)),
        ("ab".encode("utf-16")[:-1], "UTF-16", (1, 2)),
    ],
)
def test_what_is_not_text_is_refused(data, message, position):
    with pytest.raises(TollensError, match=message) as caught:
        decode_text("a", data)
    assert (caught.value.line, caught.value.column) == position


@pytest.mark.parametrize(("name", "message"), [("none", "no such file"), (".", "folder"), ("a\0", "null")])
def test_unreadable_paths(tmp_path, name, message):
    with pytest.raises(TollensError, match=message):
        read_text(f"{tmp_path}/{name}")
