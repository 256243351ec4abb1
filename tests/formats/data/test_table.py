import contextlib
import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tollens.base.errors import Source, TollensError
from tollens.base.limits import Limits
from tollens.formats.data.table import FORMS, read_table

# An empty row and an empty last column, since those are what a reader is tempted to drop.
LINES = [
    "4.....8..",
    ".3.......",
    "...7.....",
    ".2.....6.",
    ".........",
    "....1....",
    "...6.3.7.",
    "5..2.....",
    "1.4......",
]
SUDOKU = [[int(cell) for cell in line.replace(".", "0")] for line in LINES]


def read(text, form=None):
    notices = []
    return read_table(Source("a", text), "x", form, Limits(), notices), [notice.message for notice in notices]


def joined(separator, blank="."):
    return [separator.join(blank if cell == "." else cell for cell in line) for line in LINES]


def boxed(gap, bar, rule, blank=".", edge=""):
    rows = [line.replace(".", blank) for line in LINES]
    rows = [edge + bar.join(gap.join(row[at : at + 3]) for at in (0, 3, 6)) + edge for row in rows]
    return [rule, *rows[:3], rule, *rows[3:6], rule, *rows[6:], rule]


LAYOUTS = [
    LINES,
    joined("", "0"),
    joined("", "_"),
    joined(" "),
    joined(",", ""),
    joined(", ", "0.0"),
    joined(";", "0,0"),
    joined("\t", ""),
    [line + "," for line in joined(",", "0")],
    [*joined(",", "0"), ",,,,,,,,"],
    [f'"{line}"' for line in joined('" , "', "0")],
    ["", "# from a newspaper", *LINES[:3], "  ", *LINES[3:]],
    boxed(" ", " | ", "------+-------+------"),
    boxed(" ", " | ", "- - - + - - - + - - -"),
    boxed(" ", " │ ", "├───────┼───────┼───────┤", edge="│"),
    boxed("", "|", "---+---+---"),
    boxed("", "|", "*-----------*", "0", "|"),
    boxed("", " ", "", "0"),
    boxed(" | ", " | ", "+---+---+---+", " ", "|"),
]


@pytest.mark.parametrize("lines", LAYOUTS)
def test_every_layout_of_a_sudoku_reads_alike(lines):
    assert read("\n".join(lines)) == (SUDOKU, [])


@pytest.mark.parametrize(
    "title", ["Sudoku", "Grid 01", "Monday, hard", "The puzzle of the day\nby the night editor"]
)
@pytest.mark.parametrize("lines", LAYOUTS)
def test_a_title_is_skipped_aloud(lines, title):
    value, notices = read("\n".join([title, *lines]))
    assert value == SUDOKU and set(notices) == {"this line is skipped as a title"}


@pytest.mark.parametrize(
    "lines",
    [
        ["".join(LINES)],
        ["".join(joined("", "0"))],
        ["A,B,C,D,E,F,G,H,I", *joined(",", "")],
        ["c1 c2 c3 c4 c5 c6 c7 c8 c9", *joined(" ")],
        [",A,B,C,D,E,F,G,H,I", *(f"{n},{line}" for n, line in enumerate(joined(",", "")))],
        ["Puzzle;;;;;;;;", ";;;;;;;;", *joined(";", "0")],
    ],
)
def test_sudokus_that_need_a_word(lines):
    value, notices = read("\n".join(lines))
    assert value == SUDOKU and len(notices) == 1


STAFF = [{"name": "Ann, Jr", "hours": 30, "nights": True}, {"name": "Bo", "hours": 0, "nights": False}]


@pytest.mark.parametrize(
    ("text", "form", "value", "notice"),
    [
        ("3, -1, 4", None, [3, -1, 4], None),
        ("3\n15\n4", None, [3, 15, 4], None),
        ("3 1 4", "grid", [[3, 1, 4]], None),
        ("12", None, [12], None),
        ("10\n20\n30", None, [10, 20, 30], "one cell a line"),
        ("12\n21", None, [[1, 2], [2, 1]], "one cell a character"),
        ("12\n21", "list", [12, 21], None),
        ("12\n34\n56", "chars", [[1, 2], [3, 4], [5, 6]], None),
        ("011\n100", None, [[0, 1, 1], [1, 0, 0]], None),
        ("01 12\n10 02", None, [[1, 12], [10, 2]], None),
        ("#.\n.#\n##", None, [["#", 0], [0, "#"], ["#", "#"]], None),
        ("1 - 2\n- - -\n- 3 -", None, [[1, "-", 2], ["-"] * 3, ["-", 3, "-"]], None),
        ("red\ngreen", None, ["red", "green"], None),
        ("weight\n3\n15", None, [3, 15], "title"),
        ("2024-01-01\n2024-01-02", None, ["2024-01-01", "2024-01-02"], None),
        ("1 2 3\n4\n5 6", None, [[1, 2, 3], [4], [5, 6]], None),
        ("1 2\n3\n4 5", None, [[1, 2], [3], [4, 5]], "most rows have 2"),
        ("1,2,3,4\n,,,\n4,5,6,7", None, [[1, 2, 3, 4], [4, 5, 6, 7]], "empty rows"),
        ("1,2,3\n4,O,6", None, [[1, 2, 3], [4, "O", 6]], "symbol"),
        ("4.000000000000000000e+00 −1.0", None, [4, -1], None),
        ("ann,3\nbo,4", None, [["ann", 3], ["bo", 4]], None),
        ('name,hours,nights\n"Ann, Jr",30,TRUE\n,,\nBo,0,false', None, STAFF, None),
        ("sep=;\nThe staff;;\nname;hours;nights;\nAnn, Jr;30;true;\nBo;0;false;", None, STAFF, "title"),
        ("| name | hours |\n|---|--:|\n| Bo Li | 3 |", None, [{"name": "Bo Li", "hours": 3}], None),
        ("Ends,,Cost\nfrom,to,km\n1,2,3", None, [{"from": 1, "to": 2, "km": 3}], "title"),
        ("ann,3\nTotal,3", None, [["ann", 3], ["Total", 3]], "read as data"),
        ("```csv\nBo\xa0Li,3\u200b\n```", None, ["Bo Li", 3], None),
        ("from,to\n1,2", None, [{"from": 1, "to": 2}], None),
        ("from,to\n1,2", "grid", [[1, 2]], "header"),
        ("name,role\nann,cook", None, [["name", "role"], ["ann", "cook"]], "read as data"),
        ("name,role\nann,cook", "records", [{"name": "ann", "role": "cook"}], None),
        (
            "item,n\n# 8 screw,7\n% fee,4\n//cdn,1",
            "grid",
            [["# 8 screw", 7], ["% fee", 4], ["//cdn", 1]],
            ("3 rows", "header"),
        ),
        (
            "item\tn\nbolt\t5\n# 8 screw\t7",
            None,
            [{"item": "bolt", "n": 5}, {"item": "# 8 screw", "n": 7}],
            "read as one",
        ),
        ("# 8 screw,7\n# 9 screw,8", None, [["# 8 screw", 7], ["# 9 screw", 8]], None),
        ("# 8 screw | 7\nbolt | 5", None, [["# 8 screw", 7], ["bolt", 5]], "read as one"),
        ("#\tname\n1\tann", None, [{"#": 1, "name": "ann"}], None),
        ("# of beds,ward\n5,north", None, [{"# of beds": 5, "ward": "north"}], None),
        ("# of beds,rooms\n5,2", None, [{"# of beds": 5, "rooms": 2}], None),
        ("# from,to\n1,2\n3,4", None, [[1, 2], [3, 4]], "as a comment"),
        ("# from,to\n1,2", "records", [{"# from": 1, "to": 2}], None),
        ('# of May\nitem,n\n// one, "two\nbolt,5\n% a, b, the end', None, [{"item": "bolt", "n": 5}], None),
        ("# of May,\nitem,n\nbolt,5", None, [{"item": "bolt", "n": 5}], None),
        ("# prices,May\nitem,n\nbolt,5", "records", [{"item": "bolt", "n": 5}], "as a comment"),
        ("1,2\n# now, the rest\n3,4", None, [[1, 2], [3, 4]], "as a comment"),
        ("# two words\n1 2 4\n3 4 5", None, [[1, 2, 4], [3, 4, 5]], None),
        ("bolt\n# 8 screw\nnut", None, ["bolt", "nut"], "as a comment"),
        ('n,text\n1,"ab\n# cd"', None, [{"n": 1, "text": "ab\n# cd"}], None),
        ("name,2024,2025\nann,5,9", "records", [{"name": "ann", "2024": 5, "2025": 9}], None),
        ("name 2024 2025\n1 5 9", "records", [{"name": 1, "2024": 5, "2025": 9}], None),
        ("ann,1,2\nbo,5,9", "grid", [["ann", 1, 2], ["bo", 5, 9]], None),
        ("ann,4,2\nbo,5,9", None, [["ann", 4, 2], ["bo", 5, 9]], None),
        ("n,days\n5,mo;tu", None, [{"n": 5, "days": "mo;tu"}], None),
        ("id,days\n5,1;2;3", None, [{"id": 5, "days": "1;2;3"}], None),
        ("id;days\n5;mo,tu", None, [{"id": 5, "days": "mo,tu"}], None),
        ("5,mo;tu\n6,we;th", None, [[5, "mo;tu"], [6, "we;th"]], None),
        ("5;mo,tu\n6;we,th", None, [[5, "mo,tu"], [6, "we,th"]], None),
        ("ann,1;2\nbo,3;4;5", None, [["ann", "1;2"], ["bo", "3;4;5"]], None),
        ("ann;5,0\nbo;6,0", None, [["ann", 5], ["bo", 6]], None),
        ("Li, Bo;cook", None, ["Li, Bo", "cook"], None),
        ("ann,mo;tu", None, ["ann", "mo;tu"], "split at its commas"),
        (
            "name,n\nann,\nbo,2\ncy,",
            None,
            [{"name": "ann", "n": 0}, {"name": "bo", "n": 2}, {"name": "cy", "n": 0}],
            "'n' is empty in this row, and reads as 0 (2 rows",
        ),
        (",Rome,Oslo\nRome,0,5", None, {"Rome": {"Rome": 0, "Oslo": 5}}, None),
    ],
)
def test_tables(text, form, value, notice):
    found, notices = read(text, form)
    assert found == value
    expected = [notice] if isinstance(notice, str) else notice or []
    assert all(part in message for part, message in zip(expected, notices, strict=True))


@pytest.mark.parametrize(
    "header",
    [
        "name,2024,2025",
        ",2024,2025",
        "2023,2024,2025",
        "day,1,2",
        ",1,2",
        "name,cost,2024",
        "name,2024-01,2024-02",
    ],
)
def test_a_first_row_that_may_be_a_header_names_the_form(header):
    notices = []
    table = read_table(Source("a", f"{header}\nnorth,5,9\nsouth,7,3"), "x", None, Limits(), notices)
    assert len(table) == 3 and "x:records" in notices[0].hint and notices[0].span.line == 1


@given(
    st.lists(
        st.tuples(st.sampled_from(["nut", "# 8 nut", "% fee", "// ab", "a;b", "c, d"]), st.integers(0, 99)),
        min_size=1,
    ),
    st.sampled_from(",;\t"),
)
def test_no_record_that_the_csv_module_writes_is_lost(rows, separator):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows([("item", "cost"), *rows])
    assert read(text.getvalue(), "records")[0] == [{"item": item, "cost": cost} for item, cost in rows]


def test_a_collection_of_sudokus_is_not_taken_for_one():
    assert "2 rows and 81 columns" in read(f"{''.join(LINES)}\n" * 2)[1][0]


@pytest.mark.parametrize(
    ("text", "cause", "position"),
    [
        ("1,2\n2,2.5", "not a whole number", (2, 3)),
        ("1.5\n2.5\n3.5", "not a whole number", (1, 1)),
        ("1;1.000", "thousands", (1, 3)),
        ("1 2;\n3 4;", "several numbers", (1, 1)),
        ("1..\n.2\n..3", "2 cells", (2, 1)),
        ('1,2\n3,"4\n5,6', "quote", (2, 1)),
        ("ab,ab\n1,2", "two columns", (1, 4)),
        ("name,hours\nann,3\nbo,4,5\ncy,6", "header has 2", (3, 1)),
        ("\n \n", "no data", (None, None)),
    ],
)
def test_errors(text, cause, position):
    with pytest.raises(TollensError, match=cause) as caught:
        read(text)
    assert (caught.value.line, caught.value.column) == position


@given(st.integers(2, 5), st.sampled_from([",", ";", "\t", " ", " , ", " | "]), st.data())
def test_a_grid_of_numbers_reads_back(width, separator, data):
    grid = data.draw(st.lists(st.lists(st.integers(-99, 9999), min_size=width, max_size=width), min_size=2))
    assert read("\n".join(separator.join(map(str, row)) for row in grid))[0] == grid


@given(st.lists(st.sampled_from([*'01.,;|-+#" \t\n\n\n', "ab", "c", "--"])), st.sampled_from([None, *FORMS]))
def test_any_text_is_read_or_refused(pieces, form):
    with contextlib.suppress(TollensError):
        assert isinstance(read("".join(pieces), form)[0], list | dict)
