"""Parameters from outside a model: `--data` files, `-D` definitions and Python values."""

import os
import re
from collections.abc import Sequence
from typing import NamedTuple

from tollens.base.errors import Notice, Source, Span, TollensError, warning_of
from tollens.base.files import Input, extension
from tollens.base.limits import Limits
from tollens.base.text import map_rows, read_text
from tollens.formats.data.values import Data, Setting, as_data, symbol

__all__ = ["Data", "Loaded", "as_data", "load_data", "parse_definition"]

KINDS = {".json": "json", ".toml": "toml", ".dzn": "dzn", ".col": "graph", ".clq": "graph"}
WORKBOOK = re.compile(r"(?is)(.+?\.xls[xm])(?:#(.+))?")
NAME = r"[^\W\d][\w\u0300-\u036f]*"


class Loaded(NamedTuple):
    values: dict[str, Data]
    notices: list[Notice]
    spans: dict[str, Span]  # where each parameter was named


def load_data(specs: Sequence[str], limits: Limits = Limits()) -> Loaded:
    """Read `FILE`, `NAME=FILE` and `NAME:FORM=FILE` arguments. A later one wins, with a warning."""
    loaded = Loaded({}, [], {})
    for spec in specs:
        with warning_of(loaded.notices):
            settings = _load(spec, limits, loaded.notices)
        for name, (value, span) in settings.items():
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
    from tollens.formats.data.keyed import read_json_value

    return name, read_json_value(source, limits, parts.start(2), name)


def _load(spec: str, limits: Limits, notices: list[Notice]) -> dict[str, Setting]:
    parts = None if os.path.exists(spec) else re.fullmatch(rf"(?s)({NAME})(?::(\w+))?=(.+)", spec)
    if parts is None:
        if WORKBOOK.fullmatch(spec):
            raise _unnamed(spec)
        return _settings(read_text(spec, limits), limits, notices)
    name, form, path = symbol(parts[1]), parts[2], os.path.expanduser(parts[3])  # shells leave `a=~/b` alone
    if form is not None:
        _check_form(name, form)
    workbook = WORKBOOK.fullmatch(path)
    file_name, sheet = workbook.groups() if workbook and not os.path.exists(path) else (path, None)
    with Input(file_name, limits) as file:
        if form == "map":
            value: Data = as_data(name, [list(row) for row in map_rows(read_text(file).text)], limits)
        elif file.peek(2) == b"PK" and (workbook or b"xl/" in file.peek(2**16)):
            from tollens.formats.data.table import table_of
            from tollens.formats.data.workbook import read_sheet

            value = table_of(*read_sheet(file, sheet, notices), "\t", name, form, limits, notices)
        else:
            value = _whole(read_text(file), name, form, limits, notices)
    return {name: Setting(value, Span(Source("--data", spec), *parts.span(1)))}


def _check_form(name: str, form: str) -> None:
    from tollens.formats.data.table import FORMS

    if form not in (forms := (*FORMS, "map")):
        raise TollensError(
            f"--data {name}:{form} names no form of table", hint=f"there are {', '.join(forms)}"
        )


def _unnamed(file: str) -> TollensError:
    return TollensError(
        f"{file} does not name its parameters", hint=f"say which one it sets: --data NAME={file}"
    )


def _whole(source: Source, name: str, form: str | None, limits: Limits, notices: list[Notice]) -> Data:
    kind = "table" if form else _kind(source)
    if kind == "json":
        from tollens.formats.data.keyed import doubt_minizinc_objects, read_json_value

        value = read_json_value(source, limits, name=name)
        notices += doubt_minizinc_objects(source)
        return value
    if kind != "table":
        return {key: setting.value for key, setting in _settings(source, limits, notices).items()}
    from tollens.formats.data.table import read_table

    return read_table(source, name, form, limits, notices)


def _settings(source: Source, limits: Limits, notices: list[Notice]) -> dict[str, Setting]:
    kind = _kind(source)
    if kind == "dzn":
        from tollens.formats.data.dzn import read_dzn

        return read_dzn(source, limits, notices)
    if kind == "graph":
        from tollens.formats.data.graph import read_graph

        return read_graph(source, notices)
    if kind == "table":
        raise _unnamed(source.name)
    from tollens.formats.data.keyed import doubt_minizinc_objects, read_json, read_toml

    if kind == "toml":
        return read_toml(source, limits)
    settings = read_json(source, limits)
    notices += doubt_minizinc_objects(source, source.text.index("{") + 1)  # a parameter may be named `set`
    return settings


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
