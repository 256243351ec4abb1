"""The one reader for text: whatever an editor or a spreadsheet saved becomes a `Source`."""

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple

from tollens.base.errors import Source, Span, TollensError
from tollens.base.files import Input
from tollens.base.limits import Limits

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
SAMPLE_BYTES = 4096
CONTROL = r"[\x00-\x08\x0e-\x1f\x7f]"
OTHER_SCRIPT = r"[\xa1-\xff]{3}[\xc0-\xff]"  # how Cyrillic, Greek or Chinese looks when read as Western
SAVE_AS_UTF8 = "save it as plain text in UTF-8"


def source_of(name: str, text: str) -> Source:
    """Text that was given as a string, with the line ends of a file that has been read."""
    return Source(name, _plain_line_ends(text.removeprefix("\ufeff")))


def read_text(path: str | Input, limits: Limits = Limits()) -> Source:
    """The text of a file, or of standard input for `-`, unpacked if need be."""
    with Input.of(path, limits) as file:
        return decode_text(file.name, read_bytes(file))


def read_bytes(file: Input) -> bytes:
    _refuse_binary(file.name, file.peek(SAMPLE_BYTES))  # before reading on: a device may never end
    return file.read()


class Block(NamedTuple):
    """Whole lines of a large file, each ending in `\\n`, for a scanner that works on bytes."""

    name: str
    data: bytes
    first_line: int

    def line_at(self, offset: int) -> bytes:
        """From `offset` to the end of its line."""
        return self.data[offset : self.data.index(b"\n", offset)]

    def word_at(self, offset: int) -> Span:
        start = self.data.rfind(b"\n", 0, offset) + 1
        before, rest = (
            part.decode(errors="replace") for part in (self.data[start:offset], self.line_at(offset))
        )
        source = Source(self.name, before + rest, self.first_line + self.data.count(b"\n", 0, start))
        word = re.split("[ \t]", rest, maxsplit=1)[0]
        return Span(source, len(before), len(before) + len(word))


def read_blocks(file: Input) -> Iterator[Block]:
    """The same text that `read_text` gives, but in little memory, and with no opinion on bytes above 127."""
    start = file.peek(SAMPLE_BYTES)
    _refuse_binary(file.name, start)
    encoding, mark_length = declared_encoding(start)
    line = 1
    for data in _whole_lines(_as_utf8(file.chunks(), encoding, mark_length), file.limits.text_bytes):
        if data is None:
            message = f"line {line:,} of {file.name} has more than {file.limits.text_bytes:,} bytes"
            raise TollensError(message, hint=Limits.hint("text_bytes"))
        if b"\r" in data:
            data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        yield Block(file.name, data, line)
        line += data.count(b"\n")


def first_statement(file: Input) -> bytes:
    """The first line that is neither blank nor a DIMACS comment. It is still there to be read."""
    size = SAMPLE_BYTES
    while True:
        start = file.peek(size)
        # Zeros are no text, and may never end.
        whole = len(start) < size or size >= file.limits.text_bytes or b"\0" * 4 in start
        text = start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")  # UTF-16 too
        line = re.match(rb"(?:\s++|c[^\r\n]*+)*+([^\r\n]*+)", text)
        if line and (whole or line.end() < len(text)):
            return line[1].strip()
        size = min(4 * size, file.limits.text_bytes)


def _as_utf8(chunks: Iterator[bytes], encoding: str | None, mark_length: int) -> Iterator[bytes]:
    if encoding is None:
        yield from chunks
        return
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    yield decoder.decode(next(chunks)[mark_length:]).encode()
    for chunk in chunks:
        yield decoder.decode(chunk).encode()
    yield decoder.decode(b"", final=True).encode()


def _whole_lines(chunks: Iterator[bytes], longest: int) -> Iterator[bytes | None]:
    """None stands for a line that is too long."""
    pending: list[bytes] = []
    for chunk in chunks:
        # A CR near the end may be the start of a line end that the next chunk completes.
        cut = (chunk.rfind(b"\n") + 1) or chunk.rstrip(b"\r").rfind(b"\r") + 1
        if cut:
            yield b"".join([*pending, chunk[:cut]])
            pending.clear()
        pending.append(chunk[cut:])
        if sum(map(len, pending)) > longest:
            yield None
    if last := b"".join(pending).removesuffix(b"\x1a"):
        yield last + b"\n"


def decode_text(name: str, data: bytes) -> Source:
    _refuse_binary(name, data[:SAMPLE_BYTES])
    encoding, mark_length = declared_encoding(data)
    data = data[mark_length:]
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding or not data.decode("utf-8", "ignore").isascii():
            raise _undecodable(name, data, error) from None  # part of it is UTF-8: do not guess
        try:
            text = data.decode("cp1252")
        except UnicodeDecodeError as second_error:
            raise _undecodable(name, data, second_error) from None
        if foreign := re.search(OTHER_SCRIPT, text := _plain_line_ends(text)):
            span = Span(Source(name, text), *foreign.span())
            raise TollensError("the text is in neither UTF-8 nor Windows-1252", span, SAVE_AS_UTF8) from None
    source = Source(name, _plain_line_ends(text).removesuffix("\x1a"))  # DOS ends a file with Ctrl-Z
    if control := re.search(CONTROL, source.text):
        message = f"control character U+{ord(control[0]):04X} in a text file"
        raise TollensError(message, Span(source, *control.span()), "remove it")
    return source


def encode_like(text: str, original: bytes) -> bytes:
    """The text in the encoding, and with the mark and the line ends, of a file that `decode_text` takes."""
    encoding, mark_length = declared_encoding(original)
    if encoding is None:
        encoding = "utf-8" if original.decode(errors="ignore").encode() == original else "cp1252"
    windows = "\r\n".encode(encoding) in original
    return original[:mark_length] + (text.replace("\n", "\r\n") if windows else text).encode(encoding)


def declared_encoding(start: bytes) -> tuple[str | None, int]:
    """The encoding that a file's first bytes give away, if any, and the length of its byte-order mark."""
    for mark, encoding in BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding, len(mark)
    # UTF-16 without a mark: in mostly Latin text, every other byte is zero.
    even, odd = start[:SAMPLE_BYTES:2], start[1:SAMPLE_BYTES:2]
    for low, high, encoding in (even, odd, "utf-16-le"), (odd, even, "utf-16-be"):
        if 2 * high.count(0) > len(high) and 10 * low.count(0) < len(low):
            return encoding, 0
    return None, 0


def _refuse_binary(name: str, start: bytes) -> None:
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        hint = "export a spreadsheet as CSV and a document as plain text; unpack an archive"
        raise TollensError(f"{name} is a spreadsheet, a document or an archive, not a text file", hint=hint)
    if 0 in start and declared_encoding(start)[0] in (None, "utf-8"):
        raise TollensError(f"{name} is not a text file", hint=SAVE_AS_UTF8)


def _plain_line_ends(text: str) -> str:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n")  # the first is CRLF converted twice
    for line_end in "\r\x85\u2028\u2029":
        text = text.replace(line_end, "\n")
    return text


def _undecodable(name: str, data: bytes, error: UnicodeDecodeError) -> TollensError:
    encoding = "cp1252" if error.encoding == "charmap" else error.encoding
    offset = len(_plain_line_ends(data[: error.start].decode(encoding, "replace")))
    source = Source(name, _plain_line_ends(data.decode(encoding, "replace")))
    expected = "UTF-8 or Windows-1252" if encoding == "cp1252" else encoding.upper()
    message = f"byte 0x{data[error.start]:02X} is not valid {expected}"
    return TollensError(message, Span(source, offset, offset + 1), SAVE_AS_UTF8)


def map_rows(text: str) -> list[str]:
    """The rows of a map, without the common indent and the blank first and last line, padded with spaces."""
    from unicodedata import normalize

    lines = normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n").split("\n")
    lines = lines[not lines[0].strip() : len(lines) - (not lines[-1].strip())]
    margin = min([len(line) - len(line.lstrip(" \t")) for line in lines if line.strip(" \t")], default=0)
    rows = [line[margin:] for line in lines]
    width = max(map(len, rows), default=0)
    return [row.ljust(width) for row in rows]
