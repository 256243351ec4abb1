"""CryptoMiniSat's `x` lines, each of which says that an odd number of its literals hold, as clauses."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import product

from tollens.base.errors import TollensError
from tollens.base.text import Block
from tollens.cnf.formula import Cnf
from tollens.cnf.scanner import MAX_VARIABLE

XOR_LINE = "an XOR clause has a line of its own, such as 'x1 -2 3 0'"
LINE = re.compile(rb"x\s*+((?:-?[1-9][0-9]{0,30}(?:\s++|$))*+)(0\s*+(?:c|$))?")
LONGEST = 4  # a longer one is cut, since n variables take 2 ** (n - 1) clauses


def read_xor(block: Block, at: int) -> list[int]:
    """The literals of the line that has an `x` at this offset."""
    listed = LINE.match(block.line_at(at))
    assert listed
    if not (listed[1] and listed[2]):
        expected = "a literal, or a 0 that ends the line" if listed[1] else "a literal"
        raise TollensError(f"expected {expected}", block.word_at(at + listed.end(1)), XOR_LINE)
    literals = [int(word) for word in listed[1].split()]
    if (highest := max(map(abs, literals))) > MAX_VARIABLE:
        raise TollensError(f"variables go up to {MAX_VARIABLE:,}, and {highest} is larger", block.word_at(at))
    return literals


def add_xors(cnf: Cnf, xors: Iterable[Sequence[int]]) -> None:
    """Each helper is a function of the other variables, so the number of solutions stays the same."""
    helpers = []
    for literals in xors:
        variables = [variable for variable, count in Counter(map(abs, literals)).items() if count % 2]
        done = 0
        while len(variables) - done > LONGEST:
            helpers.append(variables[done : (done := done + LONGEST - 1)])
            if cnf.variables == MAX_VARIABLE:
                raise TollensError("no variable is left with which to cut a long XOR clause")
            cnf.variables += 1
            variables.append(cnf.variables)
            _write(cnf, [*helpers[-1], cnf.variables], False)
        _write(cnf, variables[done:], sum([literal < 0 for literal in literals]) % 2 == 0)
    cnf.helpers = helpers


def _write(cnf: Cnf, variables: Sequence[int], odd: bool) -> None:
    for signs in _forbidden(len(variables), odd):
        cnf.literals.extend([*[sign * each for sign, each in zip(signs, variables, strict=True)], 0])
        cnf.clauses += 1


@cache
def _forbidden(count: int, odd: bool) -> list[tuple[int, ...]]:
    return [signs for signs in product((1, -1), repeat=count) if signs.count(-1) % 2 != odd]
