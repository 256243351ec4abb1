"""What one cell of a table means, and whether a run of characters is one cell or several."""

import re
from decimal import Decimal
from math import isqrt

from tollens.base.errors import Notice, TollensError
from tollens.base.limits import Limits
from tollens.formats.data.rows import Row, usual_length
from tollens.formats.data.values import Data, Unfit, symbol, whole_number

BLANKS = ("", ".", "_", "·")
NUMBER = re.compile(r"[-+−]?(\d+([.,]\d+)?([eE][-+]\d{1,9})?)")
GROUPED = re.compile(r"[-+−]?[1-9]\d{0,2}([.,'’ ]\d{3})+([.,]\d\d?)?")
PICTURE = re.compile(r"[\d._·-]+|\W+|\..*|.*(\.\.|[#*]).*")
DATE = re.compile(r"\d\d+([-.])\d\d\1\d\d+|\d+-\d+")
SUDOKU_LENGTHS = (16, 81, 256, 625)


def is_word(cell: str) -> bool:
    return cell not in BLANKS and not NUMBER.fullmatch(cell) and cell.lower() not in ("true", "false")


def read_cell(row: Row, column: int, limits: Limits) -> Data:
    cell = row.cells[column]
    if len(cell) < 3 and cell.isdecimal():
        return int(cell)
    if cell in BLANKS:
        return 0
    if cell.lower() in ("true", "false"):
        return cell.lower() == "true"
    if GROUPED.fullmatch(cell):
        hint = "write whole numbers with digits alone"
        raise TollensError(f"'{cell}' may have a decimal mark or a thousands mark", row.span_of(column), hint)
    if not NUMBER.fullmatch(cell):
        return symbol(cell)
    try:
        return whole_number(Decimal(cell.replace("−", "-").replace(",", ".")), limits)
    except Unfit as unfit:
        raise unfit.at(row.span_of(column), "this cell") from None


def has_character_cells(rows: list[Row], name: str, notices: list[Notice]) -> bool:
    """Whether the words of these rows, such as `4.. ...` or `0110`, are runs of one-character cells."""
    words = [word for row in rows for word in row.cells]
    if all(len(word) < 2 for word in words) or not all(word and " " not in word for word in words):
        return False
    pictures = sum(map(_is_picture, words))
    widths = {sum(map(len, row.cells)) for row in rows}
    if 2 * pictures > len(words) or (pictures and len(widths) == 1):
        return True
    digits = all(word.isdecimal() for word in words)
    zero_first = digits and any(word.startswith("0") and len(word) > 1 for word in words)
    square = widths == {len(rows)}
    if len(words) > len(rows):  # `400 000 805` nine times is a sudoku; `01 12` twice is four numbers
        return square and zero_first and len({len(word) for word in words}) == 1
    if zero_first or (digits and square and len(rows) > 5):
        return True
    if len(widths) > 1 or not all(word.isalnum() for word in words):
        return False
    width = widths.pop()
    if len(rows) == 1:
        return digits and width in SUDOKU_LENGTHS
    chosen = square or (digits and (width > 9 or (width > 2 and set("".join(words)) <= {"0", "1"})))
    readings = {True: ("one cell a character", "chars"), False: ("one cell a line", "list")}
    hint = f"--data {name}:{readings[not chosen][1]}=… reads {readings[not chosen][0]}"
    notices.append(Notice(f"this is read as {readings[chosen][0]}", rows[0].span, hint))
    return chosen


def _is_picture(word: str) -> bool:
    number = NUMBER.fullmatch(word) or DATE.fullmatch(word) or re.fullmatch(r"[1-9]\d{0,2}(\.\d{3})+", word)
    return len(word) > 1 and not number and bool(PICTURE.fullmatch(word))


def as_characters(rows: list[Row]) -> list[Row]:
    rows = [Row(list(symbol("".join(row.cells))), row.span) for row in rows]
    width = usual_length([len(row.cells) for row in rows])
    for row in rows:
        if len(row.cells) != width:
            message = f"this row has {len(row.cells)} cells, and others have {width}"
            raise TollensError(message, row.span, "each character is a cell; write a blank one as '.'")
    return rows


def fold_sudoku(rows: list[Row], notices: list[Notice]) -> list[Row]:
    """Collections of sudokus put each one on a line."""
    (cells, span), width = rows[0], len(rows[0].cells)
    if width not in SUDOKU_LENGTHS or len(rows) == width:
        return rows
    side = isqrt(width)
    if len(rows) == 1:
        notices.append(Notice(f"this line is read as {side} rows of {side} cells", span, severity="note"))
        return [Row(cells[at : at + side], span) for at in range(0, width, side)]
    if side > 4:
        hint = "if each line is a puzzle, give one line at a time"
        notices.append(
            Notice(f"this is read as one grid of {len(rows)} rows and {width} columns", span, hint)
        )
    return rows
