"""What is fuzzed. A target takes any bytes, and may raise `TollensError` but nothing else."""

import io
import os
import sys
import zlib
from array import array
from collections.abc import Callable
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from tollens.base.deep import deeply
from tollens.base.errors import TollensError
from tollens.base.files import Input
from tollens.base.limits import Limits
from tollens.base.text import decode_text
from tollens.check.proof import check_proof
from tollens.cnf.dimacs import is_dimacs, read_dimacs
from tollens.cnf.formula import Cnf
from tollens.cnf.stored_names import read_name_comments
from tollens.formats.circuits import aiger, as_model, bench
from tollens.formats.data.dzn import read_dzn
from tollens.formats.data.graph import read_graph
from tollens.formats.data.keyed import read_json, read_toml
from tollens.formats.data.parameters import parse_definition
from tollens.formats.data.table import FORMS, read_table
from tollens.formats.logic import clauses, limboole, tptp
from tollens.formats.logic.answer import read_answer
from tollens.syntax.formatter import formatted
from tollens.syntax.highlighting import TollensLexer
from tollens.tasks.loading import Request, load_model

ROOT = Path(__file__).resolve().parents[2]
SMALL = Limits(recursion=50, expansion=2000, clauses=2000, variables=500, integer_bits=128, gates=5000)
NO_SOLUTION = [1, 2, 3, 0, 1, 2, -3, 0, 1, -2, 0, -1, 2, 0, -1, -2, 0]
SOME_SOLUTION = [1, 2, 3, 0, 1, 2, -3, 0, 1, -2, 0, -1, 2, 0, -1, 3, 0]


@contextmanager
def piped(data):
    usual, sys.stdin = sys.stdin, io.TextIOWrapper(io.BytesIO(data))
    try:
        with Input("-", SMALL) as file:
            yield file
    finally:
        sys.stdin = usual


def text(data):
    source = decode_text(os.path.join(os.devnull, "input"), data)  # so that a relative include finds nothing
    if "include" in source.text and ('"/' in source.text or "'/" in source.text):
        raise TollensError("other files are not read")
    return source


def model(data):
    source = text(data)
    assert "".join(piece for *_, piece in TollensLexer().get_tokens_unprocessed(source.text)) == source.text
    once = formatted(source, SMALL)
    assert formatted(text(once.encode()), SMALL) == once
    load_model(Request(None, source.text, limits=SMALL)).problem.check()


def dimacs(data):
    with piped(data) as file:
        is_dimacs(file)
        cnf = read_dimacs(file, len(data) % 2, SMALL, allow_wcnf=True).cnf
    assert cnf.literals.count(0) == cnf.clauses and max(map(abs, cnf.literals), default=0) <= cnf.variables


def names(data):
    """With the right checksum, which a fuzzer would never hit upon."""
    read_name_comments(b"1 %08x" % zlib.crc32(data), data, None, 9, SMALL)


def proof(data):
    for literals in NO_SOLUTION, SOME_SOLUTION:
        for lrat in None, False, True:
            with piped(data) as file:
                verdict = check_proof(Cnf(array("i", literals), 3, 5), file, lrat=lrat)
            assert literals is NO_SOLUTION or not verdict.accepted


def circuit(data):
    with piped(data) as file:
        netlist = aiger.read_aiger(file, SMALL)
    deeply(lambda: as_model.model_of(netlist))


def table(data):
    for form in None, *FORMS:
        with suppress(TollensError):
            read_table(text(data), "given", form, SMALL, [])


def keyed(data):
    source = text(data)
    for read in read_json, read_toml, lambda source, limits: parse_definition(source.text, limits):
        try:
            read(source, SMALL)
        except TollensError as error:
            str(error)


class Target(NamedTuple):
    read: Callable[[bytes], object]
    seeds: list[bytes]


TARGETS = {
    "model": Target(
        model,
        [
            line
            for path in sorted((ROOT / "examples").glob("*.tol"))
            for line in (path.read_bytes(), *path.read_bytes().splitlines())
        ],
    ),
    "dimacs": Target(
        dimacs,
        [
            b"c p show 1 2 0\np cnf 3 2\n1 -2 0\n2 3\n0\n%\n0\n",
            b"c tollens wcnf variables 2 offset 0\nh 1 2 0\n3 -1 0\n",
            (ROOT / "tests/cnf/names_v1.cnf").read_bytes(),
        ],
    ),
    "names": Target(
        names,
        [
            b'{"name":"a","axes":[{"range":[1,3,1]}],"cells":[["flag",null,2,[1,-2]]]}',
            b'{"name":"b","axes":[["x"]],"cells":[["onehot",["red","green"],1,[1,2]]]}'
            b'{"name":"c","axes":[],"cells":[["binary",{"hex":"ff"},1,[[3,1,3]]]]}'
            b'{"name":"d","axes":[],"cells":[["ladder",[4,7],1,[9]]]}',
        ],
    ),
    "proof": Target(
        proof,
        [
            b"1 2 0\nd 1 2 3 0\n4 -1 0\n1 0\n0\n",
            b"a\x02\x04\0d\x02\x04\x06\0a\x02\0a\0",
            b"6 1 2 0 1 2 0\n6 d 1 2 0\n7 1 0 6 3 0\n8 4 1 0 0\n9 -4 2 0 -8 7 4 0\n10 0 7 4 5 0\n",
            b"a\x0c\x02\x04\0\x02\x04\0d\x02\0a\x0e\x02\0\x0c\x06\0a\x10\0\x0e\x08\x0a\0",
        ],
    ),
    "aiger": Target(
        circuit,
        [
            b"aag 4 2 1 1 1 1 1\n2\n4\n6 8 1\n8\n7\n3\n8 2 5\ni0 a\nl0 q\no0 out\nc\nnote\n",
            b"aig 3 2 0 1 1\n6\n\x02\x02i0 a\n",
            b"aig 3 1 1 0 1 1\n6 4\n6\n\x02\x02",
        ],
    ),
    "table": Target(
        table,
        [(ROOT / "examples" / name).read_bytes() for name in ("rota.csv", "sudoku.txt")]
        + [b'sep=;\n;a\n"b";3,0\n'],
    ),
    "keyed": Target(
        keyed, [b'{"n": [1, 2.0, 1e3, {"a": "\\u00e9"}], "t": true}', b"n = 3\n[t]\na = [1.0]\n", b"n=0xFF"]
    ),
    "dzn": Target(
        lambda data: read_dzn(text(data), SMALL, []),
        [b'n = 3; % c\ns = {1, 2}; r = 1..n;\na = [| 1, 2 | 3, 4 |];\nb = array2d(0..1, 1..1, [true, "x"]);'],
    ),
    "graph": Target(lambda data: read_graph(text(data), []), [b"c x\np edge 3 2\nn 1 5\ne 1 2\ne 2 3 7\n"]),
    "answer": Target(
        lambda data: read_answer(text(data), 4),
        [b"c x\ns SATISFIABLE\nv 1 -2\nv 3 0\n", b"SAT\n1 -2 0\n", b"o 3\nv 0110\n"],
    ),
    "bench": Target(
        lambda data: bench.parse_bench(text(data), SMALL),
        [b"INPUT(a)\nINPUT(b)\nOUTPUT(y)\nq = DFF(y) # c\nx = LUT 0x8 (a, b)\ny = NAND(x, q)\n"],
    ),
    "tptp": Target(
        lambda data: tptp.parse_tptp(text(data), SMALL),
        [b"% c\nfof(a, axiom, (p => ~q) <~> $true).\ncnf('b', negated_conjecture, p | ~q, [x]). /* d */"],
    ),
    "limboole": Target(
        lambda data: limboole.parse_limboole(text(data), SMALL), [b"(a & !b[1]) -> (c <-> d) | e % x\n"]
    ),
    "clauses": Target(lambda data: clauses.parse_clauses(text(data), SMALL), [b"a -b\n-a b -c\n"]),
}


def try_input(name, data):
    try:
        TARGETS[name].read(data)
    except TollensError as error:
        str(error)  # its position must lie in its text
