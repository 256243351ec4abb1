"""`# data: staff=rota.csv weeks=4` stands for `--data` and `-D`: an editor has no command line."""

import os
import re
from collections.abc import Iterator
from typing import Any

from tollens.base.errors import Notice, Source, Span, TollensError
from tollens.base.limits import Limits
from tollens.formats.data.parameters import load_data, parse_definition
from tollens.solving.problem import Parameters
from tollens.syntax.scanner import scan

COMMENT = re.compile(r"(?m)^[^#\n]*#[ \t]*data:(.*)")
ITEM = re.compile(r'(?:"[^"]*"|\[.*\]|\{.*\}|\S)+')
SETTING = re.compile(r"(?P<head>(?P<name>[^\W\d]\w*)(?::\w+)?=)?(?P<value>.*)")
FILE_NAME = re.compile(r"[^\[{]*\.[A-Za-z]\w*(#.*)?")


def data_items(source: Source) -> Iterator[Span]:
    for token in scan(source.text) if "data:" in source.text else ():
        for comment in COMMENT.finditer(
            source.text[token.start : token.end] if token.kind == "NEWLINE" else ""
        ):
            start = token.start + comment.start(1)
            for item in ITEM.finditer(comment[1]):
                yield Span(source, start + item.start(), start + item.end())


def load_comments(source: Source) -> tuple[Parameters, list[tuple[Span, TollensError]]]:
    """Each value's span is the item that gave it. The errors come with their items."""
    values: dict[str, Any] = {}
    spans: dict[str, Span] = {}
    notices, errors = [], []
    for item in data_items(source):
        try:
            loaded, remarks = _load(item.text, os.path.dirname(source.name))
        except TollensError as error:
            errors.append((item, error))
            continue
        values |= loaded
        spans |= dict.fromkeys(loaded, item)
        notices += [remark._replace(span=item) for remark in remarks]
    return Parameters(values, spans, notices), errors


def _load(item: str, folder: str) -> tuple[dict[str, Any], list[Notice]]:
    setting = SETTING.fullmatch(item)
    assert setting
    head, value = setting["head"] or "", setting["value"].strip('"')
    path = os.path.join(folder, os.path.expanduser(value))
    if head and not FILE_NAME.fullmatch(value) and not os.path.isfile(path):
        return dict([parse_definition(item)]), []
    values, notices, _ = load_data([head + path], Limits())
    return values, notices
