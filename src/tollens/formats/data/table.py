"""A table as a parameter: a grid, a list, or records. Wherever it has to guess, it says what it guessed."""

import re
from itertools import pairwise, takewhile

from tollens.base.errors import Notice, Source, Span, TollensError
from tollens.base.limits import Limits
from tollens.formats.data.cells import (
    DATE,
    as_characters,
    fold_sudoku,
    has_character_cells,
    is_word,
    read_cell,
)
from tollens.formats.data.rows import (
    COMMENT,
    PROSE,
    SEPARATORS,
    Row,
    skipped_comment,
    split_rows,
    usual_length,
)
from tollens.formats.data.values import Data, symbol

FORMS = ("grid", "list", "chars", "records")
MAX_TITLE_LINES = 5
YEARS = range(1900, 2101)


def read_table(source: Source, name: str, form: str | None, limits: Limits, notices: list[Notice]) -> Data:
    """`form` is one of `FORMS`, or None to go by the look of the table."""
    return table_of(source, *split_rows(source, notices), name, form, limits, notices)


def table_of(
    source: Source,
    rows: list[Row],
    separator: str,
    name: str,
    form: str | None,
    limits: Limits,
    notices: list[Notice],
) -> Data:
    table = _Table(rows, separator, name, limits, notices)
    table.skip_comments(wants_header=form == "records")
    if not any(cell for row in table.rows for cell in row.cells) and len(table.rows) < 2:
        raise TollensError(f"{source.name} has no data")
    table.skip_title()
    table.doubt_last_row()
    if form == "chars" or (form in (None, "grid") and table.has_character_cells()):
        table.rows = as_characters(table.rows)
        if form is None:
            table.rows = fold_sudoku(table.rows, notices)
        return table.grid(flatten=form is None)
    if form == "records" or table.has_header():
        if form == "records" or (form is None and not table.header_is_decoration()):
            return table.records()
        table.skip_header(guessed=form is None)
    elif form is None:
        table.doubt_first_row()
    table.skip_empty_rows_and_column()
    if form == "list":
        return [cell for row in table.values() for cell in row]
    return table.grid(flatten=form is None)


class _Table:
    def __init__(
        self, rows: list[Row], separator: str, name: str, limits: Limits, notices: list[Notice]
    ) -> None:
        self.rows = rows
        self.separator = separator
        self.name = name
        self.limits = limits
        self.notices = notices

    def warn(self, message: str, span: Span, hint: str | None = None) -> None:
        self.notices.append(Notice(message, span, hint))

    def filled_rows(self) -> list[Row]:
        return [row for row in self.rows if any(row.cells)]

    def has_character_cells(self) -> bool:
        return self.separator not in SEPARATORS and has_character_cells(self.rows, self.name, self.notices)

    def skip_comments(self, wants_header: bool) -> None:
        """A line that starts like a comment and has the cells of a row is one, unless it plainly is not."""
        filled = self.filled_rows()
        plain = [row for row in filled if not _is_marked(row)]
        if not plain or len(plain) == len(filled):
            return
        leading = list(takewhile(_is_marked, filled))
        numeric = _numeric_columns(plain[1:] or plain)
        spaced = any(f"{self.separator} " in row.span.text for row in plain)
        headed = _heads(plain[0], plain[1:])
        only_numbers = not any(is_word(cell) for row in plain for cell in row.cells)
        skipped, kept = set(), []
        for row in filter(_is_marked, filled):
            on_top = row.span.start < plain[0].span.start
            misfit = any(is_word(cell) and at in numeric for at, cell in enumerate(row.cells))
            sentence = misfit and not spaced and f"{self.separator} " in row.span.text
            # NumPy and gnuplot put `# ` before the names of columns; `# of beds` is a name itself.
            legend = only_numbers and not wants_header and re.match(r"#+ (?!of )", row.cells[0])
            if on_top and not any(row.cells[1:]):
                skipped.add(row.span)  # a spreadsheet has padded it
            elif sentence or (on_top and (headed or (misfit and (legend or row is not leading[-1])))):
                skipped.add(row.span)
                self.notices.append(skipped_comment(row.span))
            elif not (on_top and (misfit or wants_header)):
                kept.append(row)
        self.rows = [row for row in self.rows if row.span not in skipped]
        if kept:
            message = f"this line has the cells of a row, and is read as one{_and_more(len(kept))}"
            self.notices.append(Notice(message, kept[0].span, "if it is a comment, remove it", "note"))

    def skip_title(self) -> None:
        for _ in range(MAX_TITLE_LINES):
            filled = self.filled_rows()
            if len(filled) < 2 or not self.is_title(filled[0], filled[1:]):
                return
            self.notices.append(Notice("this line is skipped as a title", filled[0].span, severity="note"))
            self.rows = self.rows[self.rows.index(filled[0]) + 1 :]

    def is_title(self, row: Row, body: list[Row]) -> bool:
        if not any(is_word(cell) and PROSE.search(cell) for cell in row.cells):
            return False
        if len(row.cells) == len(body[0].cells) and _counts_up(row, body):
            return False
        last_lengths = [len(other.cells) for other in body[-20:]]
        width = usual_length(last_lengths)
        numeric = not any(PROSE.search(cell) and is_word(cell) for cell in body[-1].cells)
        numeric &= sum(bool(PROSE.search(other.span.text)) for other in body) < MAX_TITLE_LINES
        alone = not any(row.cells[1:])
        if not all(row.cells[1:-1]) and all(body[0].cells) and _heads(body[0], body[1:]):
            return True  # merged cells above the header
        if numeric:
            return alone or len(row.cells) != width or (self.separator == " " and not _names(row.cells))
        ragged = len({len(other.cells) for other in body[-2:]}) > 1
        return alone and width > 1 and not ragged and (" " in row.cells[0] or _heads(body[0], body[1:]))

    def has_header(self) -> bool:
        filled = self.filled_rows()
        return bool(filled) and _heads(filled[0], filled[1:])

    def header_is_decoration(self) -> bool:
        """Whether the header only counts the columns, as in `A B C` or `c1 c2 c3`."""
        header, *body = self.filled_rows()
        corner = not header.cells[0]
        names = [cell for cell in header.cells if cell]
        if any(is_word(cell) for row in body for cell in row.cells[corner:]):
            return False
        letters = [name.upper() for name in names] == [chr(ord("A") + n) for n in range(len(names))]
        numbered = len({name.rstrip("0123456789") for name in names}) == 1
        return len(names) > 2 and (letters or numbered)

    def skip_header(self, guessed: bool) -> None:
        header = self.filled_rows()[0]
        self.rows = self.rows[self.rows.index(header) + 1 :]
        if not header.cells[0]:
            self.rows = [Row(row.cells[1:], row.span) for row in self.rows]
        what = "this header is" if header.cells[0] else "this header and the first column are"
        hint = f"--data {self.name}:records=… keeps the names" if guessed else None
        self.notices.append(Notice(f"{what} skipped", header.span, hint, "note"))

    def doubt_first_row(self) -> None:
        if len(filled := self.filled_rows()) < 2:
            return
        first, *body = filled
        below = {cell for row in body for cell in row.cells}
        names = self.separator != " " and len(first.cells) > 1 and _names(first.cells)
        counting = [[str(n + start) for n in range(len(first.cells))] for start in (0, 1)]
        if (names and below.isdisjoint(first.cells)) or _counts_up(first, body) or _labels(first, body):
            hint = f"if it is a header, use --data {self.name}:records=…; if not, {self.name}:grid=…"
            self.warn("this line is read as data", first.span, hint)
        elif len(body) == len(first.cells) > 3 and first.cells in counting:
            self.warn(
                "this line is read as data",
                first.span,
                f"if it only numbers the columns, remove it or use --data {self.name}:records=…",
            )

    def doubt_last_row(self) -> None:
        for row in self.filled_rows()[1:][-1:]:
            if re.fullmatch(r"(?i)((grand )?totals?|sum):?", row.cells[0]):
                self.warn("this line is read as data", row.span, "if it only adds up the others, remove it")

    def skip_empty_rows_and_column(self) -> None:
        """`,,,` is a row of blanks in a puzzle and padding in a spreadsheet; a square settles which."""
        filled = self.filled_rows()
        if not filled:
            return
        width = usual_length([len(row.cells) for row in filled])
        open_ended = width > 1 and all(len(row.cells) == width and not row.cells[-1] for row in filled)
        rows = [row for row in self.rows if any(row.cells) or len(row.cells) == width]
        inner = rows[rows.index(filled[0]) : rows.index(filled[-1]) + 1]
        shapes = [(kept, width - cut) for cut in range(1 + open_ended) for kept in (rows, filled, inner)]
        square = next(((kept, side) for kept, side in shapes if len(kept) == side), None)
        kept, side = square or (filled, 1 if open_ended and width == 2 else width)
        if not square and len(rows) > len(filled):
            empty = next(row for row in rows if not any(row.cells))
            self.warn("empty rows are skipped", empty.span, "write 0 in a row that is meant")
        if open_ended and not square and side == width:
            self.warn("the last column is empty, and reads as 0", filled[0].span)
        self.rows = kept if side == width else [Row(row.cells[:side], row.span) for row in kept]

    def values(self) -> list[list[Data]]:
        values = [[read_cell(row, at, self.limits) for at in range(len(row.cells))] for row in self.rows]
        words = [
            (n, at) for n, row in enumerate(values) for at, cell in enumerate(row) if isinstance(cell, str)
        ]
        for n, at in words:
            if re.fullmatch(r"[-\d.]+(\s+[-\d.]+)+", self.rows[n].cells[at]):
                hint = "separate all cells in the same way"
                raise TollensError("this cell holds several numbers", self.rows[n].span_of(at), hint)
        if 0 < 5 * len(words) < sum(map(len, values)) and len({n for n, _ in words}) < len(values):
            self.warn_of_symbol(self.rows[words[0][0]], words[0][1])
        return values

    def warn_of_symbol(self, row: Row, column: int) -> None:
        self.warn(f"'{row.cells[column]}' is read as a symbol, among numbers", row.span_of(column))

    def grid(self, flatten: bool) -> Data:
        lengths = [len(row.cells) for row in self.rows]
        width = usual_length(lengths)
        if (
            len(lengths) > lengths.count(width) >= 2 * len(lengths) / 3
        ):  # else it is plainly meant to be ragged
            odd = next(row for row in self.rows if len(row.cells) != width)
            self.warn(f"most rows have {width} cells, and this one has {len(odd.cells)}", odd.span)
        values = self.values()
        if flatten and (len(values) == 1 or set(lengths) == {1}):
            return [cell for row in values for cell in row]
        return list(values)

    def records(self) -> Data:
        if not (filled := self.filled_rows()):
            raise TollensError("expected a header", self.rows[0].span)
        header, *body = filled
        keys = [symbol(cell) for cell in header.cells]
        for row in body:
            if len(row.cells) < len(keys) - (not keys[-1]) or any(row.cells[len(keys) :]):
                raise TollensError(
                    f"this row has {len(row.cells)} cells, and the header has {len(keys)}", row.span
                )
        for at, key in enumerate(keys):
            column = [(row, is_word(row.cells[at])) for row in body if any(row.cells[at : at + 1])]
            if key in keys[:at] if key else at and column:
                problem = f"two columns are named '{key}'" if key else f"column {at + 1} has no name"
                raise TollensError(problem, header.span_of(at))
            if 0 < 2 * len(words := [row for row, wordy in column if wordy]) < len(column):
                self.warn_of_symbol(words[0], at)
            if key and (gaps := [row for row in body if not row.cells[at]]):
                message = f"'{key}' is empty in this row, and reads as 0{_and_more(len(gaps))}"
                self.warn(message, gaps[0].span, "write 0 where it is meant")
        records: list[Data] = [
            {key: read_cell(row, at, self.limits) for at, key in enumerate(keys) if key} for row in body
        ]
        return records if keys[0] else _by_label(body, records)


def _by_label(rows: list[Row], records: list[Data]) -> Data:
    """Under an empty corner, the first column names the rows, as in a table of distances."""
    labels = [row.cells[0] for row in rows]
    if not any(map(is_word, labels)):
        return records  # they are only numbered
    labelled: dict[str, Data] = {}
    for row, label, record in zip(rows, map(symbol, labels), records, strict=True):
        if label in labelled:
            raise TollensError(f"two rows are named '{label}'", row.span_of(0))
        labelled[label] = record
    return labelled


def _and_more(rows: int) -> str:
    return f" ({rows:,} rows in all)" if rows > 1 else ""


def _is_marked(row: Row) -> bool:
    return bool(COMMENT.match(row.span.text))


def _numeric_columns(rows: list[Row]) -> set[int]:
    """Those that hold something, and no word."""
    kinds = {(at, is_word(cell)) for row in rows for at, cell in enumerate(row.cells) if cell}
    return {at for at, _ in kinds if (at, True) not in kinds}


def _counts_up(row: Row, body: list[Row]) -> bool:
    """Whether a row could name columns by number, as `name,2024,2025` and `size,10,20,30` do."""
    numbers = [int(cell) for cell in row.cells if cell.isdecimal() and len(cell) < 10]
    steps = {after - before for before, after in pairwise(numbers)}
    if len(steps) != 1 or min(steps) < 1:
        return False
    if all(number in YEARS for number in numbers):
        return True
    corner, side = row.cells[0], [other.cells[0] for other in body]
    labelled = is_word(corner) if corner else all(map(is_word, side)) or side == row.cells[1:]
    return labelled and (steps == {1} or len(numbers) > 2)


def _labels(row: Row, body: list[Row]) -> bool:
    """Whether a name or a date stands over numbers, as in `name,cost,2024` and `name,2024-01,2024-02`."""
    labels = {
        at for at, cell in enumerate(row.cells) if is_word(cell) and (PROSE.search(cell) or DATE.match(cell))
    }
    return len(row.cells) > 1 and bool(labels) and not labels.isdisjoint(_numeric_columns(body))


def _names(cells: list[str]) -> bool:
    """Whether the cells could all name columns. The corner and the end of a header may be empty."""
    names = cells[not cells[0] : len(cells) - (not cells[-1])]
    if any(map(PROSE.search, names)):
        names = [name for name in names if name not in ("#", "%")]
    return bool(names) and all(is_word(name) and re.search(r"[^\W\d_]", name) for name in names)


def _heads(row: Row, body: list[Row]) -> bool:
    """Whether a row is a header: names, one of which stands over a column without words."""
    if len(row.cells) < 2 or not body or not _names(row.cells):
        return False
    if all(len(cell) < 2 for cell in row.cells) and any(
        is_word(cell) for other in body for cell in other.cells[1:]
    ):
        return False  # a puzzle of letters and blanks
    return any(at < len(row.cells) for at in _numeric_columns(body))
