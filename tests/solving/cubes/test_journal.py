from array import array
from contextlib import closing

import pytest

from tollens import TollensError
from tollens.cnf.formula import Cnf
from tollens.solving.cubes.journal import Journal
from tollens.solving.cubes.tree import Finished

CNF = Cnf(array("i", [1, 2, 0]), 2, 1)
CUBES = [Finished((1, 2), 0, 0.5, []), Finished((1, -2), 7**6000, 0.25, []), Finished((-1,), 1, 1.0, [[2]])]


def append(path, cubes, cnf=CNF):
    with closing(Journal(str(path))) as journal:
        journal.claim(cnf)
        before = journal.finished("q")
        journal.record("q", cubes)
    return before


def test_a_journal_cut_anywhere_keeps_its_whole_lines_and_goes_on(tmp_path):
    path, cubes = tmp_path / "journal", CUBES[::2]
    append(path, cubes)
    whole = path.read_bytes()
    for length in range(len(whole) + 1):
        path.write_bytes(whole[:length])
        kept = cubes[: max(0, whole[:length].count(b"\n") - 1)]
        assert append(path, cubes[len(kept) :]) == kept
        assert path.read_bytes() == whole


def test_huge_counts_and_windows_line_ends_are_read(tmp_path):
    append(path := tmp_path / "journal", CUBES)
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert append(path, []) == CUBES


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        (b"[1,2]", b"[1,3]", "line 2 fails its checksum"),
        (b"journal 1", b"journal 2", "version 2"),
        (b"tollens", b"p cnf", "is not a journal"),
        (b"journal 1 ", b"journal 1 0", "another formula"),
    ],
)
def test_a_file_that_is_refused_is_left_as_it_was(tmp_path, old, new, complaint):
    append(path := tmp_path / "journal", CUBES)
    path.write_bytes(content := path.read_bytes().replace(old, new) + b"torn")
    with pytest.raises(TollensError, match=complaint):
        append(path, CUBES)
    assert path.read_bytes() == content


def test_a_journal_serves_one_run_at_a_time(tmp_path):
    with closing(Journal(str(tmp_path / "journal"))), pytest.raises(TollensError, match="in use"):
        Journal(str(tmp_path / "journal"))


@pytest.mark.parametrize(("name", "complaint"), [(".", "ordinary file"), ("no/journal", "no such file")])
def test_a_bad_place_for_a_journal(tmp_path, name, complaint):
    with pytest.raises(TollensError, match=complaint):
        Journal(str(tmp_path / name))
