# cython: infer_types=True
"""For each literal, the short clauses that it is in. The searches for structure start from here."""

from array import array

import cython
from cython.cimports.tollens.cnf.occurrences import address_of, length, slot

from tollens.cnf.formula import Cnf


class Occurrences:
    """Of the clauses with 2 to `longest` literals. The CNF must not grow while this is in use."""

    def __init__(self, cnf: Cnf, longest: cython.int) -> None:
        self.literals, self.size, self.variables = address_of(cnf.literals), len(cnf.literals), cnf.variables
        starts = array("i", bytes(8 * cnf.variables + 12))
        self.starts = address_of(starts)
        at: cython.Py_ssize_t = 0
        while at < self.size:
            size = length(self.literals + at)
            for literal in self.literals[at : at + size * (2 <= size <= longest)]:
                self.starts[slot(literal)] += 1
            at += size + 1
        for place in range(1, 2 * self.variables + 3):
            self.starts[place] += self.starts[place - 1]
        clauses = array("i", [0]) * (starts[-1] + 1)
        self.clauses = address_of(clauses)
        at = 0
        while at < self.size:
            size = length(self.literals + at)
            for literal in self.literals[at : at + size * (2 <= size <= longest)]:
                self.starts[slot(literal)] -= 1
                self.clauses[self.starts[slot(literal)]] = at
            at += size + 1
        self._arrays = cnf.literals, starts, clauses
