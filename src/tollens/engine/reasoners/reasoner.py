# cython: infer_types=True, cdivision=True
"""What the engine asks of a reasoner, after IPASIR-UP (Fazekas and others 2023).

A reasoner reads the trail for itself, and answers through the functions of `reasons.py`. All that it says
must follow from the formula, whatever the assumptions. It counts its work in `s.stats.ticks`.
"""

from typing import Any

import cython
from cython.cimports.tollens.engine.core.state import Lit, u32
from cython.cimports.tollens.engine.core.variables import import_literal
from cython.cimports.tollens.engine.reasoners.pool import drain


class Reasoner:
    def __cinit__(self) -> None:
        self.pace.most_share = 100

    def __dealloc__(self) -> None:
        drain(self.pool)

    @property
    def lemmas(self) -> int:
        return self.pace.lemmas

    def evidence(self) -> Any:
        """If the engine wrote a proof: why each of its lemmas holds, in order, for `check/lemmas`."""
        raise NotImplementedError

    def prepare(self) -> None:
        """Take in what Python has handed over. The engine is at level 0, and about to search."""

    def propagate(self) -> None:
        """The clauses have nothing more to say: `imply` literals, `fail`, or `learn` a lemma."""

    def explain(self, lit: Lit, token: u32) -> None:
        """`cite` the true literals behind a literal that it implied with this token, or behind a failure."""

    def backtrack(self, level: cython.int) -> None:
        """Forget what was read or done at higher levels."""

    def decision(self) -> Lit:
        """An unassigned literal to decide next, or 0 to leave that to the search."""
        return 0

    def accepts(self) -> cython.bint:
        """Whether a total assignment is a solution.

        If not, it has made a variable that is yet to be decided.
        """
        return True

    def observe(self, name: cython.int) -> Lit:
        """The engine's literal for a DIMACS one, which is kept from being eliminated. Only in `prepare`."""
        lit = import_literal(self.s, name)
        self.s.variables[lit >> 1].frozen = True
        return lit
