"""Parameters from outside a model: `--data` files, `-D` definitions and Python values."""

import os
import re
from collections.abc import Sequence
from typing import NamedTuple

from tollens.base.errors import Notice, Source, Span, TollensError
from tollens.base.files import extension
from tollens.base.limits import Limits
from tollens.base.text import read_text
from tollens.formats.values import Data, Setting, as_data, symbol

__all__ = ["Data", "Loaded", "as_data", "load_data", "parse_definition"]

KINDS = {".json": "json", ".toml": "toml", ".dzn": "dzn", ".col": "graph", ".clq": "graph"}
NAME = r"[^\W\d][\w\u0300-\u036f]*"


class Loaded(NamedTuple):
    values: dict[str, Data]
    notices: list[Notice]
    spans: dict[str, Span]  # where each parameter was named


def load_data(specs: Sequence[str], limits: Limits = Limits()) -> Loaded:
    """Read `FILE`, `NAME=FILE` and `NAME:FORM=FILE` arguments. A later one wins, with a warning."""
    loaded = Loaded({}, [], {})
    for spec in specs:
        for name, (value, span) in _load(spec, limits, loaded.notices).items():
            if loaded.values.get(name, value) != value:
                message = f"this replaces the value that {loaded.spans[name].source.name} gives '{name}'"
                loaded.notices.append(Notice(message, span))
            loaded.values[name], loaded.spans[name] = value, span
    return loaded


def parse_definition(text: str, limits: Limits = Limits()) -> tuple[str, Data]:
    """`NAME=VALUE`, where the value is JSON, a number as the language writes it, or a bare symbol."""
    source = Source("-D", text)
    parts = re.fullmatch(rf"(?s)\s*({NAME})\s*=\s*(\S.*?)\s*", text)
    if not parts:
        raise TollensError("expected NAME=VALUE", Span(source, 0, len(text)), "for example -D n=12")
    name, value = symbol(parts[1]), parts[2]
    if value.lower() in ("true", "false"):
        return name, value.lower() == "true"
    if number := re.fullmatch(
        r"[-+−]?(?:(0x(_?[0-9a-f])+|0b(_?[01])+)|[0-9](_?[0-9]){0,500})", value.lower()
    ):
        return name, as_data(name, int(value.replace("−", "-"), 0 if number[1] else 10), limits)
    if value != "null" and re.fullmatch(r"[^\W\d].*|\d++(?![eE]\d)\w+", value):
        return name, symbol(value)
    from tollens.formats.keyed import read_json_value

    return name, read_json_value(source, limits, parts.start(2), name)


def _load(spec: str, limits: Limits, notices: list[Notice]) -> dict[str, Setting]:
    parts = None if os.path.exists(spec) else re.fullmatch(rf"(?s)({NAME})(?::(\w+))?=(.+)", spec)
    if parts is None:
        return _settings(read_text(spec, limits), limits, notices)
    name, form, path = symbol(parts[1]), parts[2], os.path.expanduser(parts[3])  # shells leave `a=~/b` alone
    value = _whole(read_text(path, limits), name, form, limits, notices)
    return {name: Setting(value, Span(Source("--data", spec), *parts.span(1)))}


def _whole(source: Source, name: str, form: str | None, limits: Limits, notices: list[Notice]) -> Data:
    kind = "table" if form else _kind(source)
    if kind == "json":
        from tollens.formats.keyed import read_json_value

        return read_json_value(source, limits, name=name)
    if kind != "table":
        return {key: setting.value for key, setting in _settings(source, limits, notices).items()}
    from tollens.formats.table import FORMS, read_table

    if form not in (None, *FORMS):
        raise TollensError(
            f"--data {name}:{form} names no form of table", hint=f"there are {', '.join(FORMS)}"
        )
    return read_table(source, name, form, limits, notices)


def _settings(source: Source, limits: Limits, notices: list[Notice]) -> dict[str, Setting]:
    kind = _kind(source)
    if kind == "dzn":
        from tollens.formats.dzn import read_dzn

        return read_dzn(source, limits, notices)
    if kind == "graph":
        from tollens.formats.graph import read_graph

        return read_graph(source, notices)
    if kind == "table":
        hint = f"say which one it sets: --data NAME={source.name}"
        raise TollensError(f"{source.name} does not name its parameters", hint=hint)
    from tollens.formats.keyed import read_json, read_toml

    return read_json(source, limits) if kind == "json" else read_toml(source, limits)


def _kind(source: Source) -> str:
    """By the extension; for a pipe or an unknown one, by the content."""
    suffix, text = extension(source.name), source.text
    if suffix in KINDS or suffix in (".csv", ".tsv"):
        return KINDS.get(suffix, "table")
    if text.lstrip().startswith(("{", "[")):
        return "json"
    if re.search(r"(?m)^p\s+(edges?|col)\s+\d", text):
        return "graph"
    if re.match(rf"(?:\s|[#%].*)*+(?!sep=){NAME}\s*=", text):
        return "dzn" if re.search(r"(?m);\s*($|%)", text) else "toml"
    return "table"
