"""JSON and TOML. Their libraries do the parsing; this finds the positions that they do not report."""

import json
import re
from collections.abc import Iterator
from decimal import Decimal, InvalidOperation
from itertools import islice

from tollens.base.errors import Notice, Source, Span, TollensError
from tollens.base.limits import Limits
from tollens.formats.data.values import Data, Members, Setting, Unfit, convert, symbol

BETWEEN_TOKENS = re.compile(r"[\s,:]*")
SKIPPER = json.JSONDecoder(parse_int=len)  # to find where a value ends
MINIZINC_OBJECTS = {
    "set": (r"\[", "set", "write a set as a plain list of all its members"),
    "e": ('"', "enum member", "write a member as a plain string"),
}


def read_json_value(source: Source, limits: Limits, start: int = 0, name: str = "") -> Data:
    """The JSON value that fills the text from `start` on."""
    text = source.text
    parse_int = Decimal if re.search(r"(?<!\d)\d{600}", text) else None  # int() refuses very long numbers
    try:
        parsed = json.loads(
            text[start:], object_pairs_hook=Members, parse_float=_decimal, parse_int=parse_int
        )
        return convert(parsed, limits)
    except json.JSONDecodeError as error:
        at = min(start + error.pos, len(text.rstrip()))
        cause = error.msg[0].lower() + error.msg[1:].removesuffix(" at").removesuffix(" starting")
        raise TollensError(
            f"not valid JSON: {cause}", Span(source, at, at + 1), _json_hint(text, at)
        ) from None
    except RecursionError:
        raise TollensError("the data is nested too deeply", Span(source, start, start + 1)) from None
    except Unfit as unfit:
        at = _skip(text, start)
        for number, _ in unfit.path:
            _, at = next(islice(_items(text, at), number, None))
        raise unfit.at(Span(source, at, SKIPPER.raw_decode(text, at)[1]), name) from None


def read_json(source: Source, limits: Limits) -> dict[str, Setting]:
    data, start = read_json_value(source, limits), _skip(source.text, 0)
    if not isinstance(data, dict):
        hint = f"to set one parameter to all of it, use --data NAME={source.name}"
        raise TollensError(
            "expected an object whose keys name parameters", Span(source, start, start + 1), hint
        )
    spans = (Span(source, at, SKIPPER.raw_decode(source.text, at)[1]) for at, _ in _items(source.text, start))
    return {key: Setting(value, span) for (key, value), span in zip(data.items(), spans, strict=True)}


def doubt_minizinc_objects(source: Source, start: int = 0) -> list[Notice]:
    """MiniZinc writes sets and enum members as objects of one key. The text is valid JSON from `start` on."""
    notices = []
    for key, (opener, what, hint) in MINIZINC_OBJECTS.items():
        for found in re.compile(rf'\{{\s*"{key}"\s*:\s*{opener}').finditer(source.text, start):
            members, end = SKIPPER.raw_decode(source.text, found.start())
            if len(members) == 1:
                message = f"this is read as an object with the key '{key}', not as MiniZinc's {what}"
                notices.append(Notice(message, Span(source, found.start(), end), hint))
                break
    return notices


def _decimal(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:  # an exponent beyond even Decimal
        return Decimal("Infinity")


def _skip(text: str, at: int) -> int:
    gap = BETWEEN_TOKENS.match(text, at)
    return gap.end() if gap else at


def _items(text: str, start: int) -> Iterator[tuple[int, int]]:
    """Where each item of a valid JSON list or object starts, and where its value starts."""
    at = _skip(text, start + 1)
    while text[at] not in "]}":
        value = _skip(text, SKIPPER.raw_decode(text, at)[1]) if text[start] == "{" else at
        yield at, value
        at = _skip(text, SKIPPER.raw_decode(text, value)[1])


def _json_hint(text: str, at: int) -> str | None:
    rest = text[at : at + 9]
    if re.match(r",\s*[]}]", rest) or (rest.startswith(("]", "}")) and text[:at].rstrip().endswith(",")):
        return "JSON allows no comma after the last item"
    if rest.startswith("`"):
        return "remove the Markdown fence"
    if rest.startswith(("#", "/")):
        return "JSON has no comments; TOML has"
    if rest.startswith(("True", "False")):
        return "JSON writes true and false"
    return 'JSON puts words in straight double quotes: "red"' if re.match(r"['“”‘]|[^\W\d]", rest) else None


def read_toml(source: Source, limits: Limits) -> dict[str, Setting]:
    import tomllib

    try:
        data = convert(tomllib.loads(source.text, parse_float=_decimal), limits)
    except ValueError as error:
        cause, _, place = str(error).partition(" (at ")
        at = len(source.text.rstrip())
        if position := re.match(r"line (\d+), column (\d+)", place):
            lines_before = source.text.split("\n")[: int(position[1]) - 1]
            at = sum(map(len, lines_before)) + len(lines_before) + int(position[2]) - 1
        raise TollensError(
            f"not valid TOML: {cause[0].lower()}{cause[1:]}", Span(source, at, at + 1)
        ) from None
    except RecursionError:
        raise TollensError("the data is nested too deeply", Span(source, 0, 1)) from None
    except Unfit as unfit:
        key = unfit.path[0][1] if unfit.path else ""
        raise unfit.at(_toml_keys(source).get(str(key), Span(source, 0, 1))) from None
    assert isinstance(data, dict)
    spans = _toml_keys(source)
    return {key: Setting(value, spans.get(key, Span(source, 0, 1))) for key, value in data.items()}


def _toml_keys(source: Source) -> dict[str, Span]:
    """Where each key first starts a line or a table's heading."""
    spans: dict[str, Span] = {}
    for key in re.finditer(r"""(?m)^[ \t\[]*+("[^"\n]*"|'[^'\n]*'|[\w-]+)[ \t]*[=.\]]""", source.text):
        spans.setdefault(symbol(key[1].strip("\"'")), Span(source, *key.span(1)))
    return spans
