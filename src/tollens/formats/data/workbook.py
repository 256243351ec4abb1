"""A sheet of an Excel workbook as rows of cells. openpyxl, an optional extra, reads the file."""

import io
import warnings
import zipfile
from datetime import date, datetime, time
from itertools import accumulate
from typing import Any, TypeAlias

from tollens.base.errors import Notice, Source, Span, TollensError
from tollens.base.files import Input
from tollens.base.limits import Limits
from tollens.formats.data.cells import is_word
from tollens.formats.data.rows import Row, clean

Place: TypeAlias = tuple[int, int]  # a row and a column, both from 1


def read_sheet(file: Input, title: str | None, notices: list[Notice]) -> tuple[Source, list[Row]]:
    """The sheet with this title, or else the first with data. Messages show it as text, a line for a row."""
    try:
        from openpyxl import load_workbook
    except ImportError:
        hint = "install Tollens with its extra, as tollens[excel], or export the sheet as CSV"
        raise TollensError(f"reading {file.name} needs the package openpyxl", hint=hint) from None
    data = file.read()
    try:
        _check_size(file, data)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which hold no data
            values, formulas = (
                load_workbook(io.BytesIO(data), read_only=True, data_only=computed, keep_links=False)
                for computed in (True, False)
            )
            sheet = _choose(values.worksheets, title, file.name, notices)
            name = f"{file.name}#{sheet.title}"
            cells = _cells(sheet)
            texts = _texts(name, cells, _cells(formulas[sheet.title]))
    except (TollensError, MemoryError):
        raise
    except Exception:  # the archive, the XML and openpyxl each have exceptions of their own
        hint = "save it again as .xlsx, or export the sheet as CSV"
        raise TollensError(f"{file.name} is damaged, or is no Excel workbook", hint=hint) from None
    if not texts:
        raise TollensError(f"{name} has no data")
    rows, columns = _extent(texts, list(cells))
    if len(rows) * len(columns) > file.limits.variables:
        message = f"{name} spans more than {file.limits.variables:,} cells"
        raise TollensError(message, hint=Limits.hint("variables"))
    grid = [[texts.get((row, column), "") for column in columns] for row in rows]
    lines = ["\t".join(row).replace("\n", " ") for row in grid]
    source = Source(name, "\n".join(lines), rows.start)
    starts = accumulate((len(line) + 1 for line in lines), initial=0)
    spans = (Span(source, start, start + len(line)) for line, start in zip(lines, starts, strict=False))
    return source, [Row(row, span) for row, span in zip(grid, spans, strict=True)]


def _check_size(file: Input, data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > file.limits.text_bytes:
            message = f"{file.name} unpacks to more than {file.limits.text_bytes:,} bytes"
            raise TollensError(message, hint=Limits.hint("text_bytes"))


def _choose(sheets: list[Any], title: str | None, name: str, notices: list[Notice]) -> Any:
    for sheet in sheets:
        sheet.reset_dimensions()  # some programs record them wrongly
    if title is not None:
        for sheet in sheets:
            if sheet.title.casefold() == title.casefold():
                return sheet
        hint = f"it has: {', '.join(sheet.title for sheet in sheets)}"
        raise TollensError(f"{name} has no sheet '{title}'", hint=hint)
    filled = [
        sheet
        for sheet in sheets
        if sheet.sheet_state == "visible" and any(value is not None for row in sheet.values for value in row)
    ]
    if len(filled) > 1:
        message = f"{name} has {len(filled)} sheets with data, and '{filled[0].title}' is read"
        notices.append(Notice(message, None, f"choose one as in {name}#{filled[1].title}"))
    return (filled or sheets)[0]


def _cells(sheet: Any) -> dict[Place, Any]:
    """Those that the file lists: with a value, or only with a format such as a border."""
    sheet.reset_dimensions()
    return {(cell.row, cell.column): cell for row in sheet.rows for cell in row if hasattr(cell, "row")}


def _texts(name: str, cells: dict[Place, Any], formulas: dict[Place, Any]) -> dict[Place, str]:
    for place, cell in cells.items():
        if cell.data_type == "e":
            raise TollensError(f"cell {cell.coordinate} of {name} holds the error {cell.value}")
        # A formula that gave the empty string has no value either, but has a type.
        if cell.value is None and cell.data_type == "n" and formulas[place].data_type == "f":
            hint = "open the workbook in a spreadsheet program and save it"
            raise TollensError(
                f"the formula in cell {cell.coordinate} of {name} has no stored value", hint=hint
            )
    return {place: text for place, cell in cells.items() if (text := _text(cell.value))}


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"  # the digits that Excel keeps: 0.1 * 3 * 10 is 3
    if isinstance(value, datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, date | time):
        return value.isoformat()
    return "" if value is None else clean(str(value))


def _extent(texts: dict[Place, str], listed: list[Place]) -> tuple[range, range]:
    """The rows and columns of the table. Empty margins count only if they make a puzzle square."""
    rows, columns = tight = _box(list(texts))
    has_blanks = len(texts) < len(rows) * len(columns)
    if not has_blanks or any(is_word(text) and len(text) > 1 for text in texts.values()):
        return tight
    boxes = (_box(listed), tight, _box([(1, 1), *texts]))
    return next((box for box in boxes if len(box[0]) == len(box[1])), tight)


def _box(places: list[Place]) -> tuple[range, range]:
    rows, columns = zip(*places, strict=True)
    return range(min(rows), max(rows) + 1), range(min(columns), max(columns) + 1)
