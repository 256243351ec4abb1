"""What another solver printed: `s` and `v` lines, a MiniSat result file, or a MaxSAT solver's 0s and 1s."""

import re
from typing import NamedTuple

from tollens.base.errors import Notice, Source, Span, TollensError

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
LITERAL = re.compile(r"-?[0-9]{1,18}")
BITS = bytes.maketrans(b"01", b"\0\1")


class Model(NamedTuple):
    values: bytearray  # 1, 0 or UNASSIGNED, by variable
    far: set[int]  # the true literals beyond those: a huge variable number should cost no memory

    def value(self, variable: int) -> int:
        if variable < len(self.values):
            return self.values[variable]
        return 1 if variable in self.far else 0 if -variable in self.far else UNASSIGNED

    def assign(self, literal: int, near: int) -> bool:
        """Make a literal true, unless it is false."""
        variable = abs(literal)
        if self.value(variable) == (literal < 0):
            return False
        if variable > near:
            self.far.add(literal)
        else:
            self.values.extend([UNASSIGNED] * (variable + 1 - len(self.values)))
            self.values[variable] = literal > 0
        return True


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
    models = _bit_strings(spans, variables) or _literal_lists(spans, variables)
    notices = [Notice(f"{source.name} has {len(models)} solutions; the last is used")] * (len(models) > 1)
    return Answer("sat", models[-1], notices)


def _bit_strings(lines: list[Span], variables: int) -> list[Model]:
    """A list of literals ends in a lone 0, so a last line of one longer word cannot belong to one."""
    words = [line.text.strip() for line in lines]
    if not all(re.fullmatch("[01]+", word) for word in words):
        return []
    if len(words[-1]) == 1 and (variables != 1 or words == ["1", "0"]):
        return []
    if len(words[-1]) < variables and len(words[-1]) < len(words[0]) < variables:
        words = ["".join(words)]  # one string, wrapped
    if len(words[-1]) > variables:
        raise Mismatch(f"{len(words[-1])} values are given for {variables} variables", lines[-1])
    return [Model(bytearray(b"\0" + word.encode().translate(BITS)), set()) for word in words]


def _literal_lists(lines: list[Span], variables: int) -> list[Model]:
    models: list[Model] = []
    ended = True
    for line in lines:
        for index, word in enumerate(line.text.split()):
            if ended:
                models.append(Model(bytearray(1), set()))
            if not LITERAL.fullmatch(word):
                raise TollensError(f"expected a literal, found '{word[:30]}'", _word(line, index))
            literal = int(word)
            if abs(literal) > variables:
                raise Mismatch(f"the formula has no variable {abs(literal)}", _word(line, index))
            if not (ended := literal == 0) and not models[-1].assign(literal, len(line.source.text)):
                raise Mismatch(f"variable {abs(literal)} is both true and false", _word(line, index))
    return models or [Model(bytearray(1), set())]


def _word(line: Span, index: int) -> Span:
    word = list(re.finditer(r"\S+", line.text))[index]
    return Span(line.source, line.start + word.start(), line.start + word.end())
