"""What a label says: its text, and the places to fill in."""

import re
from collections.abc import Callable

from tollens.base.errors import Span
from tollens.syntax import tree
from tollens.syntax.literals import unescape
from tollens.syntax.scanner import is_name, normal_name, scan


def label(span: Span, read_blank: Callable[[str], tree.Expression | None]) -> tree.Label:
    """`{{` and `}}` are braces. So is a pair around anything but an expression with a name in it."""
    written, offset = span.text[1:-1], span.start + 1
    parts: list[str | tree.Name | tree.Blank] = []
    text, done = "", 0
    for braces in re.finditer(r"\{\{|\}\}|\{\s*+([^{}]++)\}", written):
        text += written[done : braces.start()]
        done = braces.end()
        inside = (braces[1] or "").rstrip()
        start = offset + braces.start(1)
        place = Span(span.source, start, start + len(inside))
        if not inside:
            text += braces[0][0]
        elif is_name(inside):
            parts += [unescape(text, span), tree.Name(place, normal_name(inside))]
            text = ""
        elif _has_name(inside := unescape(inside, span)) and (value := read_blank(inside)):
            parts += [unescape(text, span), tree.Blank(place, unescape(braces[0], span), value)]
            text = ""
        else:
            text += braces[0]
    parts.append(unescape(text + written[done:], span))
    return tree.Label(span, tuple(part for part in parts if part))


def _has_name(text: str) -> bool:
    return any(token.kind == "NAME" for token in scan(text))
