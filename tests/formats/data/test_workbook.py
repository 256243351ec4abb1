import sys
from datetime import date

import pytest
from openpyxl import Workbook

from tollens.base.errors import TollensError
from tollens.base.limits import Limits
from tollens.formats.data.parameters import load_data


@pytest.fixture
def save(tmp_path):
    def save(name="a.xlsx", **sheets):
        book = Workbook()  # its first sheet stays empty
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / name)
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    ("rows", "value"),
    [
        (
            [["name", "hours", "on", "since"], ["Li, Bo; Jr", 0.1 * 3 * 10, True, date(2024, 5, 1)]],
            [{"name": "Li, Bo; Jr", "hours": 3, "on": True, "since": "2024-05-01"}],
        ),
        ([[], [None, "name", "n"], [], [None, "ann", 2]], [{"name": "ann", "n": 2}]),
        ([[], [None, 5, 2], [None, 3, 4]], [[5, 2], [3, 4]]),
        ([[None, 1, None], [], [None, None, 2]], [[0, 1, 0], [0, 0, 0], [0, 0, 2]]),
        ([["New York"], ["Rome"]], ["New York", "Rome"]),
    ],
)
@pytest.mark.parametrize("name", ["a.xlsx", "piped"])
def test_a_sheet_is_a_table(save, name, rows, value):
    assert load_data([f"x={save(name, data=rows)}"])[:2] == ({"x": value}, [])


def test_a_sheet_is_chosen_by_name_or_aloud(save):
    path = save(May=[[1, 5]], June=[[2, 7]])
    values, [notice], _ = load_data([f"x={path}"])
    assert values == {"x": [1, 5]} and "#June" in notice.hint
    assert load_data([f"x:grid={path}#june"])[:2] == ({"x": [[2, 7]]}, [])
    with pytest.raises(TollensError, match="May, June"):
        load_data([f"x={path}#July"])


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([[], [1, 2], [3, 2.5]], r"#data:3:3: .* not a whole number"),
        ([[1, "=A1+1"]], "B1 .* no stored value"),
        ([[1, "#DIV/0!"]], "B1 .* #DIV/0!"),
        ([], "no data"),
    ],
)
def test_errors(save, rows, cause):
    with pytest.raises(TollensError, match=cause):
        load_data([f"x={save(data=rows)}"])


def test_files_that_are_refused(save):
    path = save(data=[[1, 2, 3]])
    with pytest.raises(TollensError, match="NAME="):
        load_data([str(path)])
    with pytest.raises(TollensError, match="unpacks to more"):
        load_data([f"x={path}"], Limits(text_bytes=path.stat().st_size))
    with pytest.raises(TollensError, match="more than 2 cells"):
        load_data([f"x={path}"], Limits(variables=2))
    path.write_bytes(path.read_bytes()[:-99])
    with pytest.raises(TollensError, match="damaged"):
        load_data([f"x={path}"])


def test_without_the_extra(save, monkeypatch):
    path = save(data=[[1]])
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(TollensError, match=r"tollens\[excel\]"):
        load_data([f"x={path}"])
