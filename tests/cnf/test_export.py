import io
import shutil
import subprocess
import zlib
from array import array
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tollens.base.errors import TollensError
from tollens.cnf.dimacs import read_dimacs
from tollens.cnf.export import write_wcnf
from tollens.cnf.formula import Cnf
from tollens.cnf.names import Binary, Flag, Ladder, Named, OneHot, nest, read_values
from tollens.cnf.spelling import value_lines

STORED = Path(__file__).with_name("names_v1.cnf")
NAMES = [
    Named("on", (), [Flag(-1)]),
    Named("p cnf\n1 é", (range(1, 3),), [OneHot(("a b", '"\n'), [2, 3]), OneHot(("a b", '"\n'), [4, 5])]),
    Named("n", (("x", 7),), [Ladder(range(0, 40, 10), [6, 7, 8]), Ladder((5,), [])]),
    Named("big", (), [Binary(-(2**70), [1, -2, 1])]),
    Named("none", (range(1, 3), range(1, 1)), []),
]


def formula(clauses, variables, **extras):
    return Cnf(array("i", [x for clause in clauses for x in (*clause, 0)]), variables, len(clauses), **extras)


def written(cnf):
    stream = io.BytesIO()
    cnf.write(stream)
    return stream.getvalue()


literals = st.integers(-(2**31) + 1, 2**31 - 1).filter(bool) | st.integers(1, 4)
numbers = st.integers() | st.just(10**5000)
domains = st.lists(numbers, min_size=1, max_size=4) | st.lists(st.text(), min_size=1, max_size=3)
cells = st.one_of(
    st.builds(Flag, literals),
    st.builds(Binary, numbers, st.lists(literals, max_size=6)),
    domains.map(lambda values: OneHot(tuple(values), list(range(3, 3 + len(values))))),
    domains.map(lambda values: Ladder(tuple(values), list(range(-9, -10 + len(values))))),
)


@given(st.lists(st.lists(literals)), st.none() | st.lists(st.integers(1, 99), unique=True), st.data())
def test_what_is_written_reads_back(tmp_path_factory, clauses, projection, data):
    rows = data.draw(st.dictionaries(st.text(), st.lists(cells, max_size=4), max_size=3))
    names = [Named(name, (range(len(row)),), row) for name, row in rows.items()]
    path = tmp_path_factory.getbasetemp() / "round.cnf.gz"
    formula(clauses, 2**31 - 1, projection=projection, names=names).write(path)
    cnf, notices = read_dimacs(path)
    assert (list(cnf), cnf.projection, cnf.names, notices) == (clauses, projection, names, [])


def test_version_1_stays_readable():
    names = read_dimacs(STORED, need_names=True).cnf.names
    assert names == NAMES
    values = read_values(names, bytes([0, 1, 0, 1, 1, 0, 1, 1, 0]))
    assert [nest(named, values[named.name]) for named in names] == [
        False,
        ['"\n', "a b"],
        {"x": 20, "7": 5},
        7 - 2**70,
        [[], []],
    ]


def test_a_regular_map_is_short():
    cells = [OneHot(range(1, 201), range(start, start + 200)) for start in range(1, 40_001, 200)]
    assert len(written(formula([], 40_000, names=[Named("q", (range(1, 201),), cells)]))) < 250


def forged(cells, axes="[]"):
    entry = f'{{"name":"a","axes":{axes},"cells":[{cells}]}}'
    return f"c tollens names 1 {zlib.crc32(entry.encode()):08x}\nc tollens : {entry}\np cnf 8 0\n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (STORED.read_text().replace("names 1", "names 3"), "version 3"),
        (STORED.read_text().replace('"on"', '"no"'), "checksum"),
        (STORED.read_text().partition("\n")[2], "first line"),
        (forged('["flag",null,1,[9]]'), "does not have"),
        (forged('["flag",null,1,[1,2]]'), "malformed"),
        (forged('["onehot",[1,2,3],1,[1,2]]'), "malformed"),
        (forged('["ladder",[1],4000000000,[]]'), "limits"),
        (forged("", '[{"range":[4000000000]},[]]'), "limits"),
    ],
    ids=range(8),
)
def test_a_bad_map_stops_only_those_who_need_it(tmp_path, text, cause):
    (tmp_path / "a.cnf").write_text(text)
    cnf, [notice] = read_dimacs(tmp_path / "a.cnf")
    assert cnf.names is None and cause in notice.message
    with pytest.raises(TollensError, match=cause):
        read_dimacs(tmp_path / "a.cnf", need_names=True)


@pytest.mark.skipif(not shutil.which("cadical"), reason="needs cadical")
def test_a_strict_solver_accepts_it():
    text = written(formula([[1, -2], [8]], 8, projection=[1, 2], names=NAMES))
    assert subprocess.run(["cadical", "--strict", "-q"], input=text, capture_output=True).returncode == 10


def test_wcnf(tmp_path):
    clauses = [[1, -2, 3, 4]] * 20_000 + [[]]  # long enough for a clause to straddle two writes
    write_wcnf(formula(clauses, 8, names=NAMES), [(3, 1), (-2, 4), (0, 2)], 10, tmp_path / "a")
    lines = (tmp_path / "a").read_text().splitlines()
    assert lines[0] == "c tollens wcnf variables 8 offset 8"
    assert lines[-4:] == ["h 1 -2 3 4 0", "h 0", "3 1 0", "2 -4 0"]
    cnf, notices = read_dimacs(tmp_path / "a", allow_wcnf=True)
    assert (list(cnf), cnf.variables, cnf.names, notices) == (clauses, 8, NAMES, [])
    with pytest.raises(TollensError, match="too large"):
        write_wcnf(cnf, [(2**62, 1), (2**62, 2)], 0, tmp_path / "a")


@given(st.lists(st.booleans(), max_size=99), st.integers(1, 2**31 - 100))
def test_value_lines(values, first):
    lines = value_lines(bytes(values), first).decode().splitlines()
    assert all(line.startswith("v ") and len(line) <= 78 for line in lines)
    expected = [variable if value else -variable for variable, value in enumerate(values, first)]
    assert [int(word) for line in lines for word in line.split()[1:]] == expected
