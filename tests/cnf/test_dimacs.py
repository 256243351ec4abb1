import gzip
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tollens.base.errors import TollensError
from tollens.base.files import Input
from tollens.cnf.dimacs import is_dimacs, read_dimacs

DIALECTS = Path(__file__).parents[3] / "shared/data/cnf/dialects"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("dimacs") / "a.cnf"

    def read(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_dimacs(path, **options)

    return read


@pytest.mark.parametrize(
    "content",
    [
        "p cnf 3 2\n1 -2 0\n3 0\n",
        "c x\n\np \t cnf  3\t2 c note\n1 -2 0 3\n 0",
        "p cnf 3 2\n1 c here\n  c there\n-2 0c and\n3 comment\n0\nc ind is prose\n",
        "p cnf 3 2\n1 -2 0\n3 0\n%\n0\n\n",
        "c x\rp cnf 3 2\r1 -2 0\r3 0\r\x1a",
        "\ufeffp cnf 3 2\r\n1 -2 0\r\n003 0\r\n",
        "c é\np cnf 3 2\n1 -2 0\n3 0\n".encode("cp1252"),
        "c é\r\np cnf 3 2\r\n1 -2 0\r\n3 0".encode("utf-16"),
        gzip.compress(b"p cnf 3 2\n1 -2 0\n3 0\n", mtime=0),
    ],
)
def test_dialects_that_need_no_warning(read, content):
    cnf, notices = read(content)
    assert (list(cnf), cnf.variables, cnf.projection, notices) == ([[1, -2], [3]], 3, None, [])


@pytest.mark.parametrize(
    ("content", "clauses", "variables", "warning", "line"),
    [
        ("1 -2 0\n0\n", [[1, -2], []], 2, "no header", None),
        ("p cnf 2 1\n1 0\n2 0\n", [[1], [2]], 2, "declares 1 clause, but the file has 2", 1),
        ("p cnf 2 2\n1 0\n-35 70 0\n", [[1], [-35, 70]], 70, "variable 35 is above", 3),
        ("p cnf 2 1\n1 2\n", [[1, 2]], 2, "does not end in 0", 2),
        ("p cnf 2 1\n1 0\n0\n", [[1]], 2, "lone 0", 3),
        ("p cnf 2 1\nc ind 1 x 0\n1 0\n", [[1]], 2, "no list of variables", 2),
        ("p cnf 2 1\nc ind 5 0\n1 0\n", [[1]], 5, "variable 5", None),
    ],
)
def test_bent_rules_earn_a_warning(read, content, clauses, variables, warning, line):
    cnf, [notice] = read(content)
    assert (list(cnf), cnf.variables) == (clauses, variables)
    assert warning in notice.message
    assert (notice.span and notice.span.line) == line


@pytest.mark.parametrize(
    ("content", "cause", "position"),
    [
        ("p cnf 2 1\n1 2.5 0\n", "found '2.5'", (2, 3)),
        ("p cnf 2 1\n1 -0\n", "found '-0'", (2, 3)),
        ("p cnf 2 1\n1 - 2 0\n", "found '-'", (2, 3)),
        ("p cnf 2 1\n1-2 0\n", "found '1-2'", (2, 1)),
        ("p cnf 2 2\n1\nx1 2 0\n", "may lack its 0", (3, 1)),
        ("p cnf 2 1\nx1 two 0\n", "expected a literal, or a 0", (2, 4)),
        ("p cnf 2 1\nx1 2\n", "a 0 that ends the line", (2, 5)),
        ("p cnf 2 1\nx 0\n", "expected a literal", (2, 3)),
        ("x1 2147483648 0\n", "larger", (1, 1)),
        ("x1 2 3 4 2147483647 0\n", "no variable is left", (None, None)),
        ("x1 2 0\np cnf 2 1\n", "after the first clause", (2, 1)),
        ("p cnf 2 1\ne 1 0\n", "QDIMACS", (2, 1)),
        ("p cnf 2 1\n1 -2147483648 0\n", "larger", (2, 3)),
        ("1 " + "9" * 5000 + " 0\n", "larger", (1, 3)),
        ("p cnf 2\n", "expected the header", (1, 1)),
        ("p cnf 9999999999 1\n", "more than", (1, 1)),
        ("p wcnf 2 1 5\n", "MaxSAT", (1, 1)),
        ("h 1 0\n", "MaxSAT", (1, 1)),
        ("p cnf 1 1\np cnf 1 1\n", "second header", (2, 1)),
        ("1 0\np cnf 1 1\n", "after the first clause", (2, 1)),
        ("p cnf 1 1\n1 0\n%\n0\n-1 0\n", "goes on after", (5, 1)),
        ("p cnf 3 2\n1 2\n3 0\n", "line 2 may lack its 0", (1, 1)),
        ("p cnf 2000000000 2000000000\n1 0\n", "cut short", (1, 1)),
        ("c nothing\n", "no header and no clauses", (None, None)),
        pytest.param("1 2 0\n" * 400_000 + "1 ? 0\n", "1 ? 0", (400_001, 3), id="far down"),
    ],
)
def test_errors_give_their_cause_and_position(read, content, cause, position):
    with pytest.raises(TollensError) as caught:
        read(content)
    assert cause in str(caught.value)
    assert (caught.value.line, caught.value.column) == position


def test_relaxed_reads_too_few_clauses(read):
    cnf, [notice] = read("p cnf 2147483647 2000000000\n-2147483647 0\n", relaxed=True)
    assert (list(cnf), cnf.variables) == ([[-2147483647]], 2147483647)
    assert "has 1" in notice.message


def test_projections_add_up(read):
    assert read("c p show 3 1 0\np cnf 4 0\nc p show 1 4 0\n").cnf.projection == [3, 1, 4]
    assert read("p cnf 4 0\nc p show 0\n").cnf.projection == []


WORDS = ["p cnf 3 2", "p", "c", "c ind", "c tollens :", "c tollens names 1", "%", "h", "-", "0", "1", "-7"]


@given(st.lists(st.sampled_from([*WORDS, " ", " ", "\n", "\n", "\r", "\v", "é"])), st.booleans())
def test_any_text_is_read_or_refused(read, words, wcnf):
    try:
        cnf = read("".join(words), relaxed=True, allow_wcnf=wcnf).cnf
    except TollensError as error:
        assert "error: " in str(error)
    else:
        assert cnf.literals.count(0) == cnf.clauses
        assert all(abs(literal) <= cnf.variables for literal in cnf.literals)


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("a.cnf", b"a or b", True),
        ("a.tol", b"p cnf 1 1", False),
        ("a", b"c long\n" * 3000 + b"p cnf 0 0", True),
        ("a", "c x\np cnf 0 0".encode("utf-16"), True),
        ("a", b"1 -2 0\n", True),
        ("a", b"c or d\np and q", False),
        ("a", b"1 -2 < 0", False),
        ("a", b"", False),
    ],
    ids=range(8),
)
def test_dimacs_is_told_from_a_model(tmp_path, name, content, expected):
    (tmp_path / name).write_bytes(content)
    with Input.of(tmp_path / name) as file:
        assert is_dimacs(file) == expected
        assert file.read() == content


@pytest.mark.skipif(not DIALECTS.exists(), reason="needs the shared data")
def test_published_dialects():
    for path in DIALECTS.iterdir():
        if path.name.startswith(("missing-zeros", "too-few")):
            with pytest.raises(TollensError, match="--relaxed"):
                read_dimacs(path)
        else:
            bent = path.name.startswith(("extra-zero", "missing-final", "no-header", "too-many", "var-above"))
            assert bool(read_dimacs(path).notices) == bent, path.name
