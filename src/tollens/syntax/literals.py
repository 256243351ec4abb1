"""What numbers and symbols say."""

import re
import unicodedata

from tollens.base.errors import Span, TollensError
from tollens.base.limits import Limits
from tollens.syntax.scanner import SPACES

DIGITS_AT_ONCE = 600  # Python may refuse to convert more than 640 digits
ESCAPES = {'"': '"', "\\": "\\", "n": "\n", "t": "\t"}
_PLAINLY = str.maketrans(dict.fromkeys(SPACES, " ") | {"−": "-"})


def number(span: Span, limits: Limits) -> int:
    text = span.text
    if len(text) > DIGITS_AT_ONCE and re.fullmatch(r"[1-9](?:_?[0-9])*+", text):
        value = _long_decimal(text.replace("_", ""), limits)
    else:
        try:
            value = int(text, 0)
        except ValueError:
            raise _not_a_number(span) from None
    if value.bit_length() > limits.integer_bits:
        message = f"this number has more than {limits.integer_bits:,} bits"
        raise TollensError(message, span, limits.hint("integer_bits"))
    return value


def _long_decimal(digits: str, limits: Limits) -> int:
    """The value, or some number past the limit."""
    value = 0
    for start in range(0, len(digits), DIGITS_AT_ONCE):
        piece = digits[start : start + DIGITS_AT_ONCE]
        value = value * 10 ** len(piece) + int(piece)
        if value.bit_length() > limits.integer_bits:
            break
    return value


def _not_a_number(span: Span) -> TollensError:
    text = span.text
    if parts := re.fullmatch(r"(\d+)[eE](\d+)", text):
        hint = f"write {'' if parts[1] == '1' else parts[1] + ' * '}10**{parts[2]}"
    elif "." in text:
        hint = "scale the quantities to whole numbers; a range is written with two dots"
        return TollensError(f"{text} is not an integer, and there are no fractions", span, hint)
    elif text.isdigit():
        hint = f"leave out the leading zero: {text.lstrip('0')}"
    elif (parts := re.fullmatch(r"([1-9]\d*)([^\W\d_]\w*)", text)) is not None:
        hint = f"to multiply, write {parts[1]} * {parts[2]}; a name cannot start with a digit"
    else:
        hint = "numbers look like 42, 1_000, 0xFF or 0b101"
    return TollensError(f"'{text}' is not a number", span, hint)


def string(span: Span) -> str:
    return unescape(span.text[1:-1], span)


def path(span: Span) -> str:
    """A file's name is taken as it stands, so that `"rules\\new.tol"` keeps its backslash."""
    return span.text[1:-1]


def unescape(text: str, quoted: Span) -> str:
    if not text.isascii():
        text = text.translate(_PLAINLY)
        if quoted.source.text[quoted.start] != '"':  # an editor that curls quotes curls apostrophes too
            text = text.replace("’", "'").replace("‘", "'")
    if "\\" in text:
        text = re.sub(
            r'\\(["\\nt])|\\u(?![dD][89a-fA-F])([0-9a-fA-F]{4})',
            lambda escape: ESCAPES[escape[1]] if escape[1] else chr(int(escape[2], 16)),
            text,
        )
    return unicodedata.normalize("NFC", text)
