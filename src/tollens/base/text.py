"""The one reader for text: whatever an editor or a spreadsheet saved becomes a `Source`."""

import codecs
import re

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
SAVE_AS_UTF8 = "save it as plain text in UTF-8"


def read_text(path: str | Input, limits: Limits = Limits()) -> Source:
    """The text of a file, or of standard input for `-`, unpacked if need be."""
    with Input.of(path, limits) as file:
        _refuse_binary(file.name, file.peek(SAMPLE_BYTES))  # before reading on: a device may never end
        return decode_text(file.name, file.read())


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
    source = Source(name, _plain_line_ends(text).removesuffix("\x1a"))  # DOS ends a file with Ctrl-Z
    if control := re.search(CONTROL, source.text):
        message = f"control character U+{ord(control[0]):04X} in a text file"
        raise TollensError(message, Span(source, *control.span()), "remove it")
    return source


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
