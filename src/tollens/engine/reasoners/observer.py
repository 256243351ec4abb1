# cython: infer_types=True, cdivision=True
"""The way in for reasoning that is written in plain Python, and is too slow to follow every assignment."""

from array import array
from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

import cython
from cython.cimports.tollens.engine.core.limits import should_stop
from cython.cimports.tollens.engine.core.memory import push
from cython.cimports.tollens.engine.core.state import Lit, Value, i64
from cython.cimports.tollens.engine.core.variables import find_literal
from cython.cimports.tollens.engine.reasoners.pool import make_room
from cython.cimports.tollens.engine.reasoners.reasoner import Reasoner
from cython.cimports.tollens.engine.reasoners.reasons import learn

TRUE, FALSE = 1, 255  # among the values that a review is given; 0 is unassigned


class Review(NamedTuple):
    ticks: int  # what it cost; a tick is about 10 ns
    lemma: Sequence[int] | None = None  # a clause over observed variables that follows from the formula
    evidence: object = None  # why, for the checker
    decisions: Sequence[int] = ()  # observed literals to decide before all others, until the next review
    unfinished: bool = False  # it wants another review even if no value changes
    promising: bool = False  # it deserves its share, though no lemma shows that yet


class Reviewer(Protocol):
    @property
    def observed(self) -> Sequence[int]:
        """DIMACS literals."""

    def review(self, values: bytes, decided: bool) -> Review:
        """`values` has a byte for each observed literal.

        `decided` is false while they rest on assumptions alone.
        """


@cython.final
@cython.cclass
class Observer(Reasoner):
    """Asks for a review when all assumptions are in place and an observed literal has changed its value."""

    _reviewer: Any
    _evidence: list  # type: ignore[type-arg]
    _names: Any  # arrays, which own what the next pointers point to
    _lemma_names: Any
    _decision_names: Any
    names: cython.p_int
    lemma: cython.p_int
    decisions: cython.p_int
    size: i64
    lemma_size: i64  # -1 for no lemma
    decisions_size: i64
    lits: cython.pointer[Lit]
    values: cython.pointer[Value]
    stale: cython.bint

    def __init__(self, reviewer: Reviewer, most_share: int = 100) -> None:
        self.pace.most_share = most_share
        self._reviewer, self._evidence = reviewer, []
        self._names = array("i", reviewer.observed)
        self.names, self.size = _address(self._names), len(self._names)

    def evidence(self) -> Any:
        return self._evidence

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def prepare(self) -> cython.void:
        if not self.lits:
            make_room(self.pool, cython.address(self.lits), 4 * self.size + 4)
            make_room(self.pool, cython.address(self.values), self.size + 1)
            for i in range(self.size):
                self.lits[i] = self.observe(self.names[i])
            self.stale = True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self) -> cython.void:
        s = self.s
        if s.level < s.assumptions.size:
            return
        s.stats.ticks += 1 + (self.size >> 3)
        for i in range(self.size):
            self.stale |= self.values[i] != s.values[self.lits[i]]
            self.values[i] = s.values[self.lits[i]]
        self.lemma_size = -1
        end = s.stats.ticks + s.options.reason_burst - self.pace.spent
        while self.stale and self.lemma_size < 0 and not should_stop(s):
            with cython.gil:
                self.ask()
            if s.stats.ticks >= end:
                break
        if self.lemma_size >= 0:
            for name in self.lemma[: self.lemma_size]:
                push(s, s.door.clause, find_literal(s, name))
            learn(s, self.seat, 0 if self.lemma_size <= 2 or s.level == s.assumptions.size else 2)

    @cython.cfunc
    @cython.exceptval(check=False)
    def ask(self) -> cython.void:
        s = self.s
        try:
            review = self._reviewer.review(
                cython.cast(cython.p_char, self.values)[: self.size], s.level > s.assumptions.size
            )
            s.stats.ticks += 200 + review.ticks
            self.stale = review.unfinished or review.lemma is not None
            if review.promising:
                self.pace.useful += 1 + s.stats.conflicts - self.pace.first_conflict
            self._decision_names = array("i", review.decisions)
            self.decisions, self.decisions_size = _address(self._decision_names), len(review.decisions)
            if review.lemma is not None:
                self._lemma_names = array("i", review.lemma)
                self.lemma, self.lemma_size = _address(self._lemma_names), len(review.lemma)
                if s.proof.on:
                    self._evidence.append(review.evidence)
        except BaseException as error:
            self.error, s.stopped = error, True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def decision(self) -> Lit:
        for name in self.decisions[: self.decisions_size]:
            lit = find_literal(self.s, name)
            if not self.s.values[lit]:
                return lit
        return 0


@cython.cfunc
def _address(numbers: Any) -> cython.p_int:
    address: cython.size_t = numbers.buffer_info()[0]
    return cython.cast(cython.p_int, address)
