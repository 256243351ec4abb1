"""Reading DIMACS CNF and WCNF as they are really written. What bends a format earns a warning or an error."""

import os
import re
from collections.abc import Container
from typing import TYPE_CHECKING, NamedTuple

from tollens.base.errors import Notice, Span, TollensError
from tollens.base.files import Input, extension
from tollens.base.foreign import naming_foreign
from tollens.base.limits import Limits
from tollens.base.text import Block, first_statement, read_blocks
from tollens.cnf.formula import Cnf, Wcnf
from tollens.cnf.names import NameMap
from tollens.cnf.scanner import MAX_VARIABLE, MAX_WEIGHT_DIGITS, Scanner

if TYPE_CHECKING:
    from fractions import Fraction

HEADER = "p cnf VARIABLES CLAUSES"
WEIGHTED_HEADER = "p wcnf VARIABLES CLAUSES TOP"
COMMENT = "a DIMACS comment starts with 'c'"
QUANTIFIED = "this looks like QDIMACS; Tollens has no quantified Boolean formulas"
WEIGHTED = "this looks like WCNF, a MaxSAT problem, which 'solve' and 'sat' read"
MAX_MULTIPLIER_BITS = 10**6
OTHER_FORMATS = {
    "a": "this looks like QDIMACS or iCNF, which Tollens does not read",
    "e": QUANTIFIED,
    "h": WEIGHTED,
    "x": "an XOR clause has a line of its own; the clause before it may lack its 0",
    "s": "this looks like a solver's output",
    "v": "this looks like a solver's output",
    "d": "this looks like a proof",
    "#": COMMENT,
    "%": COMMENT,
    "edge": "this is a graph; give it to a model with --data",
    "col": "this is a graph; give it to a model with --data",
}


class Dimacs(NamedTuple):
    cnf: Cnf
    notices: list[Notice]


class OutOfMemory(TollensError):
    """The file may well be sound."""


class Header(NamedTuple):
    variables: int
    clauses: int
    span: Span


def read_dimacs(
    path: str | os.PathLike[str] | Input,
    relaxed: bool = False,
    limits: Limits = Limits(),
    *,
    need_names: bool = False,
    allow_wcnf: bool = False,
    is_wcnf: bool = False,
) -> Dimacs:
    """Read a CNF. `relaxed` accepts fewer clauses than the header says.

    A name map that cannot be read is an error with `need_names`, and else a warning. With `allow_wcnf`,
    a WCNF file gives a `Wcnf`; `is_wcnf` says that it is one, whatever its name.
    """
    with Input.of(path, limits) as file, naming_foreign(file):
        reader = _Reader(file.name, allow_wcnf)
        if is_wcnf or extension(file.name) == ".wcnf":
            reader.enter_wcnf(None)
        for block in read_blocks(file):
            try:
                reader.read(block)
            except MemoryError:
                raise OutOfMemory(f"out of memory near line {block.first_line:,} of {file.name}") from None
        cnf = reader.finish(relaxed)
    try:
        cnf.names = reader.names(cnf.variables, limits)
    except TollensError as error:
        if need_names:
            raise
        reader.warn(f"{error.message}; it is ignored", error.span)
    return Dimacs(cnf, list(reader.notices.values()))


def is_dimacs(file: Input) -> bool:
    """Whether a file is DIMACS and not a model: by its extension, or else by how it starts."""
    if (suffix := extension(file.name)) in (".cnf", ".dimacs", ".wcnf", ".tol"):
        return suffix != ".tol"
    return bool(re.match(rb"p\s+w?cnf\b|(h|-?\d+)(\s+-?\d+)+\s*(c|$)", first_statement(file)))


class _Reader:
    def __init__(self, name: str, allow_wcnf: bool) -> None:
        self.name = name
        self.allow_wcnf = allow_wcnf
        self.scanner = Scanner()
        self.notices: dict[str, Notice] = {}
        self.header: Header | None = None
        self.variables = 0  # the most that a comment or an XOR clause has spoken of
        self.projections: dict[bytes, list[int]] = {}  # by the word that lists them: show or ind
        self.unprojected: Span | None = None  # where the file asks for a count over all variables
        self.unweighted: Span | None = None  # and where for one without weights
        self.weights: dict[int, Fraction] = {}
        self.multiplier = 1
        self.xors: list[list[int]] = []
        self.offset = 0
        self.last_token: tuple[Block, int] | None = None
        self.open_line: int | None = None
        self.end_mark: Span | None = None
        self.map_heading: tuple[bytes, Span] | None = None
        self.map_pieces: list[bytes] = []

    def warn(self, message: str, span: Span | None, hint: str | None = None) -> None:
        self.notices.setdefault(message, Notice(message, span, hint))

    def read(self, block: Block) -> None:
        scanner, at = self.scanner, 0
        scanner.last_token = scanner.open_line = -1
        while not self.end_mark and (at := scanner.scan(block.data, at)) < len(block.data):
            at = self.read_other(block, at)
        if self.end_mark and (more := re.compile(rb"(?m)^[ \t0]*+([^c\s])").search(block.data, at)):
            message = f"the formula goes on after the '%' that ends it on line {self.end_mark.line}"
            raise TollensError(message, block.word_at(more.start(1)), COMMENT)
        if scanner.last_token >= 0:
            self.last_token = block, scanner.last_token
        if scanner.open_line >= 0 and self.open_line is None:
            self.open_line = block.word_at(scanner.open_line).line

    def read_other(self, block: Block, at: int) -> int:
        """Deal with what the scanner stopped at, and give the offset to go on from."""
        line = block.line_at(at)
        if line.startswith(b"c"):
            self.read_comment(line, block, at)
            return at + len(line)
        if line.startswith(b"x") and not (self.scanner.in_clause or self.scanner.weighted):
            self.read_xor(block, at)
            return at + len(line)
        span = block.word_at(at)
        if span.text == "p":
            self.read_header(line.decode(errors="replace").split(), span)
        elif line.strip() in (b"%", b"% 0"):  # SATLIB's end mark, followed by a 0 that is no clause
            self.end_mark = span
        elif self.scanner.weighted and not self.scanner.in_clause:
            raise _bad_weight(span)
        elif span.text == "h" and not (self.header or self.scanner.weighted):
            self.enter_wcnf(span)
            if not self.scanner.reread_as_weighted():
                raise TollensError("'h' starts a hard clause, but the lines above are not WCNF", span)
            return at
        else:
            self.read_odd_literal(span)
            return at
        return at + len(line)

    def read_xor(self, block: Block, at: int) -> None:
        from tollens.cnf.xors import read_xor

        self.xors.append(read_xor(block, at))
        highest = max(map(abs, self.xors[-1]))
        if self.header and highest > self.scanner.bound:
            self.exceed_header(self.header, highest, block.word_at(at))
        self.variables = max(self.variables, highest)

    def read_odd_literal(self, span: Span) -> None:
        number = re.fullmatch(r"-?0*([1-9][0-9]*)(c.*)?", span.text)
        if number and (len(number[1]) > 10 or int(number[1]) > MAX_VARIABLE):
            raise TollensError(f"variables go up to {MAX_VARIABLE:,}, and this one is larger", span)
        if not (number and self.header and int(number[1]) > self.scanner.bound):
            word = span.text if len(span.text) < 30 else span.text[:30] + "…"
            hint = OTHER_FORMATS.get(word) or OTHER_FORMATS.get(word[0] if word[0] in "x#%" else "")
            if word == "h" and self.scanner.weighted:
                hint = "the clause before it may lack its 0"
            elif word == "h" and self.allow_wcnf:
                hint = "a WCNF file with 'h' has no header"
            raise TollensError(f"expected a literal, found '{word}'", span, hint)
        self.exceed_header(self.header, int(number[1]), span)

    def exceed_header(self, header: Header, variable: int, span: Span) -> None:
        self.warn(f"variable {variable} is above the {header.variables} that the header declares", span)
        self.scanner.bound = MAX_VARIABLE

    def read_header(self, words: list[str], start: Span) -> None:
        span = Span(start.source, start.start, len(start.source.text.rstrip()))
        if self.header:
            raise TollensError(f"a second header; the first is on line {self.header.span.line}", span)
        kind = "".join(words[1:2])
        if kind == "wcnf":
            self.enter_wcnf(span)
        # In counting competitions, a third number is the size of the projection.
        numbers = rf"([0-9]{{1,18}}) ([0-9]{{1,18}})(?: ([0-9]{{1,{MAX_WEIGHT_DIGITS}}}))?"
        counts = re.fullmatch(rf"p w?cnf {numbers}(?: c.*)?", " ".join(words))
        if not counts or self.scanner.weighted != (kind == "wcnf"):
            expected = WEIGHTED_HEADER if self.scanner.weighted else HEADER
            raise TollensError(f"expected the header '{expected}'", span, OTHER_FORMATS.get(kind))
        if self.scanner.clauses or self.scanner.in_clause or self.xors:
            raise TollensError("the header comes after the first clause", span, "move it to the top")
        if int(counts[1]) > MAX_VARIABLE:
            raise TollensError(f"the header declares more than {MAX_VARIABLE:,} variables", span)
        self.header = Header(int(counts[1]), int(counts[2]), span)
        self.scanner.bound = self.header.variables
        if self.scanner.weighted and counts[3]:
            self.scanner.top = int(counts[3])

    def enter_wcnf(self, span: Span | None) -> None:
        if not self.allow_wcnf:
            raise TollensError(f"{self.name} is not DIMACS CNF", span, WEIGHTED)
        if self.xors:
            raise TollensError("WCNF has no XOR clauses, and the lines above have", span)
        self.scanner.weighted = True

    def read_comment(self, line: bytes, block: Block, at: int) -> None:
        match line.split():
            case [b"c", b"tollens", b":", *pieces]:
                self.map_pieces += pieces
            case [b"c", b"tollens", b"names", *heading] if heading and heading[0].isdigit():
                self.map_heading = self.map_heading or (b" ".join(heading), block.word_at(at))
            case [b"c", b"tollens", b"wcnf", b"variables", count, *rest] if _is_variable(count) and not (
                self.header or self.scanner.clauses or self.scanner.in_clause
            ):
                self.enter_wcnf(block.word_at(at))
                self.variables = max(self.variables, int(count))
                if offset := re.fullmatch(rb"offset (-?\d{1,30})", b" ".join(rest)):
                    self.offset = int(offset[1])
            case [b"c", b"ind" as word, *shown] | [b"c", b"p", b"show" as word, *shown] if (
                shown and _is_number(shown[0])
            ):
                if all(map(_is_variable, shown)) and all(map(int, shown[:-1])):
                    self.projections.setdefault(word, []).extend(filter(None, map(int, shown)))
                else:
                    self.warn_once("this projection is no list of variables, so it is ignored", block, at)
            case [b"c", b"t", b"mc" | b"wmc" | b"pmc" as kind]:
                if kind != b"pmc":
                    self.unprojected = self.unprojected or block.word_at(at)
                if kind != b"wmc":
                    self.unweighted = self.unweighted or block.word_at(at)
            case [b"c", b"MUST", b"MULTIPLY", b"BY", *words]:
                factor = _factor(b" ".join(words))
                if factor is None or (self.multiplier * factor).bit_length() > MAX_MULTIPLIER_BITS:
                    self.warn_once(
                        "this multiplier is too large or no whole number, so it is ignored", block, at
                    )
                else:
                    self.multiplier *= factor
            case [b"c", b"p", b"weight", *words]:
                from tollens.cnf.weights import read_weight

                if (weighed := read_weight(b" ".join(words))) is None:
                    self.warn_once("this is not 'c p weight LITERAL WEIGHT 0', so it is ignored", block, at)
                elif self.weights.setdefault(*weighed) != weighed[1]:
                    self.warn_once("this literal has a weight already, so this one is ignored", block, at)

    def warn_once(self, message: str, block: Block, at: int) -> None:
        if message not in self.notices:  # finding the line is slow
            self.warn(message, block.word_at(at))

    def finish(self, relaxed: bool) -> Cnf:
        literals, clauses, header = self.scanner.literals, self.scanner.clauses, self.header
        last_token = self.last_token[0].word_at(self.last_token[1]) if self.last_token else None
        weights, soft = self.scanner.weights, self.scanner.soft
        if self.scanner.in_clause and self.scanner.weighted and not relaxed:
            hint = "the file may be cut short; --relaxed reads it as it is"
            raise TollensError("the last clause does not end in 0", last_token, hint)
        if self.scanner.in_clause:
            self.warn("the last clause does not end in 0", last_token, "is the file cut short?")
            self.scanner.target.append(0)
            clauses += 1
        elif header and clauses + len(self.xors) > header.clauses and self.ends_in_lone_zero():
            self.warn("a lone 0 after the declared clauses is ignored", last_token, "it is no empty clause")
            literals.pop()
            clauses -= 1
        if header:  # some writers count the XOR clauses, and some do not
            self.compare_with(header, clauses + len(self.xors) * (clauses != header.clauses), relaxed)
        elif not self.scanner.weighted:
            if not (clauses or self.xors or relaxed):
                raise TollensError(f"{self.name} has no header and no clauses", hint=f"expected '{HEADER}'")
            self.warn(f"{self.name} has no header", None, f"expected '{HEADER}'")
        variables = max(self.variables, self.scanner.highest, header.variables if header else 0)
        projection = self.projection()
        if projection and max(projection) > variables:
            variables = max(projection)
            self.warn(
                f"the projection of {self.name} names variable {variables}, which is not declared", None
            )
        if not self.scanner.weighted:
            weighed = self.weights_of(range(1, variables + 1) if projection is None else set(projection))
            cnf = Cnf(literals, variables, clauses, projection, None, self.multiplier, weighed)
            if self.xors:
                from tollens.cnf.xors import add_xors

                add_xors(cnf, self.xors)
            return cnf
        wcnf = Wcnf(literals, variables, clauses - len(weights), projection)
        wcnf.soft, wcnf.weights, wcnf.offset = Cnf(soft, variables, len(weights)), weights, self.offset
        return wcnf

    def weights_of(self, shown: Container[int]) -> "dict[int, Fraction]":
        if not self.weights:
            return {}
        if self.unweighted:
            message = "this line asks for a plain count, so the weights of literals are ignored"
            self.warn(message, self.unweighted, "'c t wmc' and 'c t pwmc' ask for a weighted count")
            return {}
        from tollens.cnf.weights import completed

        if stray := [
            abs(each) for each, weight in self.weights.items() if abs(each) not in shown and weight != 1
        ]:
            self.warn(f"variable {stray[0]} is not counted over, so its weight is ignored", None)
        return completed({each: weight for each, weight in self.weights.items() if abs(each) in shown})

    def ends_in_lone_zero(self) -> bool:
        last = self.scanner.literals[-2:]
        return bool(last) and not (self.scanner.weighted or any(last))

    def projection(self) -> list[int] | None:
        listed = self.projections.get(b"show", self.projections.get(b"ind"))
        if listed is not None and self.unprojected:
            message = "this line asks for a count over all variables, so the projection is ignored"
            self.warn(message, self.unprojected, "'c t pmc' asks for a projected count")
            return None
        return None if listed is None else list(dict.fromkeys(listed))

    def compare_with(self, header: Header, clauses: int, relaxed: bool) -> None:
        if clauses == header.clauses:
            return
        noun = "clause" if header.clauses == 1 else "clauses"
        message = f"the header declares {header.clauses} {noun}, but the file has {clauses}"
        if clauses < header.clauses and not relaxed:
            suspect = (
                f"line {self.open_line} may lack its 0" if self.open_line else "the file may be cut short"
            )
            raise TollensError(message, header.span, f"{suspect}; --relaxed reads it as it is")
        self.warn(message, header.span)

    def names(self, variables: int, limits: Limits) -> NameMap | None:
        if self.map_heading is None:
            if self.map_pieces:
                raise TollensError(f"the name map of {self.name} is damaged: its first line is missing")
            return None
        from tollens.cnf.stored_names import read_name_comments

        heading, span = self.map_heading
        return read_name_comments(heading, b"".join(self.map_pieces), span, variables, limits)


def _bad_weight(span: Span) -> TollensError:
    if span.text.isascii() and span.text.isdigit():
        return TollensError(f"a weight has at most {MAX_WEIGHT_DIGITS:,} digits", span)
    word = span.text if len(span.text) < 30 else span.text[:30] + "…"
    hint = COMMENT if word[0] in "#%" else "a weight is a whole number, and not negative"
    return TollensError(f"expected 'h' or a weight, found '{word}'", span, hint)


def _factor(text: bytes) -> int | None:
    """As preprocessors for counting write it: `1024 0`, `1024` or `2**10`."""
    from decimal import Decimal  # int() refuses thousands of digits

    if not (parts := re.fullmatch(rb"(?:2\*\*(\d{1,6})|(\d{1,300000})(?:\.0*|/1)?)(?: 0)?", text)):
        return None
    return 1 << int(parts[1]) if parts[1] else int(Decimal(parts[2].decode()))


def _is_number(word: bytes) -> bool:
    return word.removeprefix(b"-").isdigit()


def _is_variable(word: bytes) -> bool:
    return word.isdigit() and len(word) <= 10 and int(word) <= MAX_VARIABLE
