"""What another solver printed: `s` and `v` lines, a MiniSat result file, or a MaxSAT solver's 0s and 1s."""

import re
from typing import NamedTuple

from tollens.base.errors import Notice, Source, Span, TollensError
from tollens.cnf.scanner import Scanner

UNASSIGNED = 2
STATUSES = {
    "SATISFIABLE": "sat",
    "SAT": "sat",
    "OPTIMUM FOUND": "sat",
    "UNSATISFIABLE": "unsat",
    "UNSAT": "unsat",
    "UNKNOWN": "unknown",
    "INDETERMINATE": "unknown",
    "INDET": "unknown",
}
STATUS_LINE = re.compile(rf"(?mi)^[ \t]*(?:s[ \t]+)?({'|'.join(STATUSES)})[ \t]*$")
VALUE_LINE = re.compile(r"(?m)^[ \t]*v(?![^ \t\n])(.*)")
BARE_LINE = re.compile(r"(?m)^[ \t]*(-?[0-9][-0-9 \t]*)$")
BITS = bytes.maketrans(b"01", b"\0\1")


class Model(NamedTuple):
    values: bytearray  # 1, 0 or UNASSIGNED, by variable
    far: set[int]  # the true literals beyond those: a huge variable number should cost no memory

    def value(self, variable: int) -> int:
        if variable < len(self.values):
            return self.values[variable]
        return 1 if variable in self.far else 0 if -variable in self.far else UNASSIGNED


class Answer(NamedTuple):
    status: str  # "sat", "unsat" or "unknown", as the solver claims
    model: Model
    notices: list[Notice]


class Mismatch(TollensError):
    """The output can be read, but is no solution of the formula."""


def read_answer(source: Source, variables: int) -> Answer:
    text = source.text
    statuses = [STATUSES[line[1].upper()] for line in STATUS_LINE.finditer(text)]
    lines = list(VALUE_LINE.finditer(text))
    if not lines and ("sat" in statuses or not re.search(r"(?m)^[ \t]*+[^-0-9c\n]", text)):
        lines = list(BARE_LINE.finditer(text))
    if not lines:
        if not statuses:
            raise TollensError(
                f"{source.name} has no model and no answer", hint="expected a solver's 's' and 'v' lines"
            )
        if "sat" in statuses and variables:
            hint = "ask the solver for its model; MiniSat writes it to a second file"
            raise TollensError(f"{source.name} says 'satisfiable' but gives no values", hint=hint)
        return Answer(statuses[-1], Model(bytearray(1), set()), [])
    spans = [Span(source, *line.span(1)) for line in lines]
    if set(statuses) == {"unsat"}:
        raise TollensError(f"{source.name} says 'unsatisfiable' but gives values", spans[0])
    model, count = _bit_string(spans, variables) or _literal_list(spans, variables)
    notices = [Notice(f"{source.name} has {count} solutions; the last is used")] * (count > 1)
    return Answer("sat", model, notices)


def _bit_string(lines: list[Span], variables: int) -> tuple[Model, int] | None:
    """A list of literals ends in a lone 0, so a last line of one longer word cannot belong to one."""
    words = [line.text.strip() for line in lines]
    if not all(re.fullmatch("[01]+", word) for word in words):
        return None
    if len(words[-1]) == 1 and (variables != 1 or words == ["1", "0"]):
        return None
    if len(words[-1]) < variables and len(words[-1]) < len(words[0]) < variables:
        words = ["".join(words)]  # one string, wrapped
    if len(words[-1]) > variables:
        raise Mismatch(f"{len(words[-1])} values are given for {variables} variables", lines[-1])
    return Model(bytearray(b"\0" + words[-1].encode().translate(BITS)), set()), len(words)


def _literal_list(lines: list[Span], variables: int) -> tuple[Model, int]:
    """The last of the lists that end in 0, and how many there are."""
    scanner = Scanner()
    scanner.bound = variables
    for line in lines:
        text = line.text.encode("ascii", "replace") + b"\n"
        if (stop := scanner.scan(text, 0)) < len(text):
            word = line.text[stop:].split(" ")[0][:30]
            span = Span(line.source, line.start + stop, line.start + stop + len(word))
            if re.fullmatch(r"-?[1-9][0-9]*", word):
                raise Mismatch(f"the formula has no variable {word.lstrip('-')}", span)
            raise TollensError(f"expected a literal, found '{word}'", span)
    literals = scanner.literals if scanner.in_clause else scanner.literals[:-1]
    if count := literals.count(0):
        literals = literals[len(literals) - literals[::-1].index(0) :]
    near = min(scanner.highest, len(lines[0].source.text))
    values, far = bytearray([UNASSIGNED]) * (near + 1), set()
    for literal in literals:
        if (variable := abs(literal)) > near:
            contradicts = -literal in far
            far.add(literal)
        else:
            contradicts = values[variable] == (literal < 0)
            values[variable] = literal > 0
        if contradicts:
            raise Mismatch(f"variable {variable} is both true and false")
    return Model(values, far), count + 1
