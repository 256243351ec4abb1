"""Formats that Tollens is often handed and does not read, and names that a CNF must not be saved under."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from tollens.base.errors import TollensError
from tollens.base.files import Input, extension

SAMPLE_BYTES = 2**16  # room for a licence at the top


class Foreign(NamedTuple):
    name: str
    extensions: tuple[str, ...]
    comment: str  # a pattern for what may come before the opening
    opening: str
    advice: str

    def opens(self, text: str) -> bool:
        return bool(re.match(rf"(?:\s++|{self.comment})*+(?:{self.opening})", text))


FOREIGN = (
    Foreign(
        "BLIF",
        (".blif", ".eblif"),
        r"#.*",
        r"\.(?:model|inputs|outputs)\s",
        "ABC converts it to AIGER: abc -c 'read in.blif; strash; write_aiger -s out.aig'",
    ),
    Foreign(
        "BTOR2",
        (".btor2", ".btor"),
        r";.*",
        r"\d+ +sort +(?:bitvec|array) ",
        "Btor2Tools converts it to AIGER: btor2aiger in.btor2 > out.aig",
    ),
    Foreign(
        "SMT-LIB",
        (".smt2", ".smt"),
        r";.*",
        r"\(\s*(?:set-(?:logic|info|option)|(?:declare|define)-(?:fun|const|sort))\s",
        "Boolector converts Booleans and bit-vectors to AIGER: boolector --dump-aig in.smt2 > out.aig",
    ),
    Foreign(
        "iCNF",
        (".icnf",),
        r"c.*",
        r"p\s+i(?:nc)?cnf\b",
        "without its header and cubes it is DIMACS: grep -v '^[pa]' in.icnf > out.cnf",
    ),
    Foreign(
        "Verilog",
        (".v", ".sv"),
        r"//.*|`.*|/\*(?s:.*?)\*/|\(\*(?s:.*?)\*\)",
        r"module\s+(?!(?:and|or|xor|in|iff|implies)\b)(?:\w+|\\\S+)\s*[(;#]",
        "Yosys converts it to AIGER: "
        "yosys -p 'synth -flatten -auto-top; dffunmap; aigmap; write_aiger -symbols out.aig' in.v",
    ),
)
# By extension. `.in`, `.txt` and the like promise no format, and are not here.
NOT_DIMACS = {suffix: format.name for format in FOREIGN for suffix in format.extensions} | {
    suffix: name
    for name, suffixes in {
        "a Tollens model": ".tol",
        "AIGER": ".aag .aig",
        "an ISCAS netlist": ".bench",
        "blackboard clauses": ".clauses",
        "limboole": ".limboole",
        "TPTP": ".p .tptp .ax",
        "QDIMACS": ".qdimacs",
        "OPB": ".opb .wbo",
        "a linear program": ".lp .mps",
        "MiniZinc": ".mzn .fzn .dzn",
        "SMV": ".smv",
        "VHDL": ".vhd .vhdl",
        "a waveform": ".vcd",
        "a proof": ".drat .lrat",
        "a graph": ".col .clq .dot",
        "JSON": ".json",
        "TOML": ".toml",
        "XML": ".xml",
        "HTML": ".html",
        "Python": ".py",
        "a table": ".csv .tsv .xlsx",
    }.items()
    for suffix in suffixes.split()
}


@contextmanager
def naming_foreign(file: Input, by_extension: bool = True) -> Iterator[None]:
    """If reading fails and the file is in a foreign format, say that. What can be read is never refused."""
    start = file.peek(SAMPLE_BYTES)
    try:
        yield
    except TollensError:
        text = start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").decode("latin-1")  # UTF-16 too
        formats = [format for format in FOREIGN if format.opens(text)]
        if by_extension and not re.search(r"(?m)^p cnf ", text):
            formats += [format for format in FOREIGN if extension(file.name) in format.extensions]
        if not formats:
            raise
        message = f"{file.name} looks like {formats[0].name}, which Tollens does not read"
        raise TollensError(message, hint=formats[0].advice) from None


def refuse_misleading_name(path: str, written: str, suffix: str) -> None:
    """A file of clauses in the format `written` may not have the extension of another."""
    if (promised := NOT_DIMACS.get(extension(path), written)) != written:
        message = f"the name {path} stands for {promised}, but this writes {written}"
        raise TollensError(message, hint=f"end it in {suffix}")
