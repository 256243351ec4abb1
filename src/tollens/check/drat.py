# cython: boundscheck=False, wraparound=False
"""Checks DRAT backwards, as DRAT-trim does (Wetzler, Heule and Hunt 2014).

A forward pass takes every step on trust until unit propagation meets a conflict. A backward pass then undoes
the steps, and checks each lemma that the conflict, or the check of a later lemma, has marked as needed.
"""

import cython
from cython.cimports.libc.stdlib import free
from cython.cimports.tollens.check.clauses import ClausePointer, Clauses, find, with_key
from cython.cimports.tollens.check.propagation import Propagator
from cython.cimports.tollens.check.steps import ADDITION, DELETION, END, Steps
from cython.cimports.tollens.check.vectors import Longs, push_long, resized, zero_extended

from tollens.base.deep import breathe
from tollens.check.verdict import NO_REFUTATION, Rejection

Event = cython.struct(clause=ClausePointer, deleted=cython.bint, step=cython.longlong, place=cython.longlong)


@cython.final
@cython.cclass
class DratChecker:
    checked = cython.declare(cython.longlong, visibility="readonly")
    rat = cython.declare(cython.longlong, visibility="readonly")
    steps: Steps
    clauses: Clauses
    propagator: Propagator
    events: cython.pointer[Event]  # the steps that took effect; these own the deleted clauses
    event_count: cython.Py_ssize_t
    event_capacity: cython.Py_ssize_t
    occurrences: cython.pointer[
        Longs
    ]  # the addresses of all clauses, by literal; made at the first RAT check
    room: cython.Py_ssize_t

    def __init__(self, steps: Steps) -> None:
        self.steps = steps
        self.clauses = Clauses()
        self.propagator = Propagator()

    def __dealloc__(self) -> None:
        at: cython.Py_ssize_t
        for at in range(self.event_count):
            if self.events[at].deleted:
                free(self.events[at].clause)
        for at in range(self.room):
            free(self.occurrences[at].items)
        free(self.occurrences)
        free(self.events)

    def check(self, address: cython.size_t, size: cython.Py_ssize_t) -> None:
        """Raise `Rejection` unless the proof refutes the formula whose flat literals lie at `address`."""
        at: cython.Py_ssize_t = 0
        while at < size and not self.propagator.conflict:
            at = self.steps.take_original(cython.cast(cython.p_int, address), at, size)
            self.add()
            if self.clauses.count & 0xFFFF == 0:
                breathe()
        self.run_forward()
        self.run_backward()

    @cython.cfunc
    def run_forward(self) -> cython.void:
        kind: cython.int
        while (kind := self.steps.advance()) != END:
            if kind == ADDITION and self.steps.literals.size == 0:
                if not self.propagator.conflict:
                    raise Rejection("the empty clause does not follow by unit propagation")
                return
            if self.propagator.conflict:
                continue  # the rest is not needed, but must still be a proof
            if kind == DELETION:
                self.delete()
            else:
                self.record(self.add(), False)
        if not self.propagator.conflict:
            raise Rejection(NO_REFUTATION, step=0)

    @cython.cfunc
    def run_backward(self) -> cython.void:
        self.propagator.justify_conflict()
        at: cython.Py_ssize_t
        for at in range(self.event_count - 1, -1, -1):
            event: Event = self.events[at]
            event.clause.live = event.deleted
            if event.deleted:
                self.propagator.attach(event.clause)
                continue
            self.propagator.undo(event.clause.trail_size)
            self.propagator.detach(event.clause)
            if event.clause.marked:
                self.check_lemma(event)
                self.propagator.undo(event.clause.trail_size)
            if at & 0x3F == 0:
                breathe()

    @cython.cfunc
    def add(self) -> ClausePointer:
        self.propagator.make_room(self.steps.room)
        clause = self.clauses.add(self.current_key(), cython.address(self.steps.literals))
        clause.trail_size = self.propagator.trail_size
        self.propagator.attach(clause)
        self.propagator.propagate()
        return clause

    @cython.cfunc
    def delete(self) -> cython.void:
        key: cython.longlong = self.current_key()
        clause = find(self.clauses, key)
        # Like other checkers, keep units and the reasons for units. To keep a clause is always sound.
        while clause and not (self.is_current(clause) and not self.propagator.is_reason(clause)):
            clause = with_key(clause.next, key)
        if clause and clause.size > 1:
            self.record(clause, True)
            self.propagator.detach(clause)
            self.clauses.unlink(clause)

    @cython.cfunc
    def record(self, clause: ClausePointer, deleted: cython.bint) -> cython.void:
        if self.event_count == self.event_capacity:
            block = resized(self.events, (2 * self.event_count + 16) * cython.sizeof(Event))
            self.events, self.event_capacity = (
                cython.cast(cython.pointer[Event], block),
                2 * self.event_count + 16,
            )
        self.events[self.event_count] = Event(clause, deleted, self.steps.count, self.steps.place)
        self.event_count += 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def current_key(self) -> cython.longlong:
        """A hash that ignores the order of the literals."""
        key: cython.ulonglong = 0
        at: cython.Py_ssize_t
        for at in range(self.steps.literals.size):
            mixed: cython.ulonglong = self.steps.literals.items[at]
            mixed *= 0x2545F491
            key += mixed * (mixed ^ (mixed >> 15))
        return key ^ (key >> 32)

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_current(self, clause: ClausePointer) -> cython.bint:
        at: cython.int
        for at in range(clause.size):
            if not self.steps.in_clause[clause.literals[at]]:
                return False
        return clause.size == self.steps.literals.size

    @cython.cfunc
    def check_lemma(self, event: Event) -> cython.void:
        lemma = event.clause
        self.checked += 1
        if self.refute_negation(lemma, 0):
            return
        self.rat += 1
        shared: cython.int = self.propagator.trail_size
        partners: cython.pointer[Longs] = self.holders_of(lemma.pivot ^ 1)
        at: cython.Py_ssize_t
        for at in range(partners.size):
            partner = cython.cast(ClausePointer, cython.cast(cython.size_t, partners.items[at]))
            if partner.live and not self.refute_negation(partner, lemma.pivot ^ 1):
                spelt = self.steps.spell(lemma.literals, lemma.size)
                cause = f"'{spelt}' follows neither by unit propagation nor by RAT on its first literal"
                raise Rejection(cause, event.step, event.place)
            self.propagator.undo(shared)

    @cython.cfunc
    def refute_negation(self, clause: ClausePointer, spared: cython.int) -> cython.bint:
        """Make all literals but `spared` false. If that gives a conflict, mark what it rests on."""
        propagator: Propagator = self.propagator
        at: cython.int
        for at in range(clause.size):
            literal: cython.int = clause.literals[at]
            if literal == spared or propagator.is_true[literal ^ 1]:
                continue
            if propagator.is_true[literal]:
                propagator.justify(literal)
                return True
            propagator.assign(literal ^ 1, cython.NULL)
        if not propagator.propagate():
            return False
        propagator.justify_conflict()
        return True

    @cython.cfunc
    def holders_of(self, literal: cython.int) -> cython.pointer[Longs]:
        at: cython.Py_ssize_t
        if not self.occurrences:
            lists = zero_extended(cython.NULL, 0, self.steps.room, cython.sizeof(Longs))
            self.occurrences, self.room = cython.cast(cython.pointer[Longs], lists), self.steps.room
            for at in range(self.clauses.width):
                clause = self.clauses.buckets[at]
                while clause:
                    self.note_occurrences(clause)
                    clause = clause.next
            for at in range(self.event_count):
                if self.events[at].deleted:
                    self.note_occurrences(self.events[at].clause)
        return self.occurrences + literal

    @cython.cfunc
    def note_occurrences(self, clause: ClausePointer) -> cython.void:
        at: cython.int
        for at in range(clause.size):
            push_long(self.occurrences + clause.literals[at], cython.cast(cython.size_t, clause))
