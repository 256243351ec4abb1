# cython: boundscheck=False, wraparound=False
"""Checks LRAT as it streams by (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp 2017).

Each step names the clauses that become unit, in order, once its own literals are false. So nothing is
searched for, and only the live clauses are held.
"""

import cython
from cython.cimports.libc.stdlib import free
from cython.cimports.tollens.check.clauses import ClausePointer, Clauses, contains, find
from cython.cimports.tollens.check.steps import ADDITION, END, Steps
from cython.cimports.tollens.check.vectors import (
    Ints,
    Longs,
    push_int,
    push_long,
    reserve_longs,
    zero_extended,
)

from tollens.base.deep import breathe
from tollens.check.verdict import NO_REFUTATION, Rejection


@cython.final
@cython.cclass
class LratChecker:
    checked = cython.declare(cython.longlong, visibility="readonly")
    rat = cython.declare(cython.longlong, visibility="readonly")
    steps: Steps
    clauses: Clauses
    room: cython.Py_ssize_t
    is_false: cython.p_char  # by literal
    falsified: Ints
    next_hint: cython.Py_ssize_t
    # The numbers of the clauses that hold each literal, and some stale ones. Kept from the first RAT step on.
    occurrences: cython.pointer[Longs]

    def __init__(self, steps: Steps) -> None:
        self.steps = steps
        self.clauses = Clauses()

    def __dealloc__(self) -> None:
        literal: cython.Py_ssize_t
        for literal in range(self.room if self.occurrences else 0):
            free(self.occurrences[literal].items)
        free(self.occurrences)
        free(self.is_false)
        free(self.falsified.items)

    def check(self, address: cython.size_t, size: cython.Py_ssize_t) -> None:
        """Raise `Rejection` unless the proof refutes the formula whose flat literals lie at `address`."""
        steps: Steps = self.steps
        refuted: cython.bint = False
        at: cython.Py_ssize_t = 0
        while at < size:
            at = steps.take_original(cython.cast(cython.p_int, address), at, size)
            self.keep(self.clauses.count + 1)
            refuted |= steps.literals.size == 0
            if self.clauses.count & 0xFFFF == 0:
                breathe()
        kind: cython.int
        while (kind := steps.advance()) != END:
            if kind == ADDITION:
                self.check_addition()
                if steps.literals.size == 0:
                    return
                self.keep(steps.identity)
            else:
                self.delete()
        if not refuted:
            raise Rejection(NO_REFUTATION, step=0)

    @cython.cfunc
    def keep(self, identity: cython.longlong) -> cython.void:
        self.make_room()
        clause = self.clauses.add(identity, cython.address(self.steps.literals))
        if self.occurrences:
            self.note_occurrences(clause)

    @cython.cfunc
    def delete(self) -> cython.void:
        at: cython.Py_ssize_t
        for at in range(self.steps.hints.size):
            if clause := find(self.clauses, self.steps.hints.items[at]):
                self.clauses.unlink(clause)
                free(clause)

    @cython.cfunc
    def check_addition(self) -> cython.void:
        steps: Steps = self.steps
        if steps.identity <= 0:
            raise Rejection(f"{steps.identity} is no clause number")
        if find(self.clauses, steps.identity):
            raise Rejection(f"clause number {steps.identity} is taken; is the proof for another formula?")
        self.make_room()
        self.next_hint = 0
        if not (self.falsify(steps.literals.items, steps.literals.size, 0) or self.follow_hints()):
            if steps.literals.size == 0:
                raise Rejection("the hints for the empty clause lead to no conflict")
            self.check_rat(steps.literals.items[0] ^ 1)
            self.rat += 1
        self.undo(0)
        self.checked += 1

    @cython.cfunc
    def falsify(self, literals: cython.p_int, size: cython.Py_ssize_t, spared: cython.int) -> cython.bint:
        """Make all literals but `spared` false. Whether one is true already, which is a conflict."""
        at: cython.Py_ssize_t
        for at in range(size):
            if literals[at] != spared:
                if self.is_false[literals[at] ^ 1]:
                    return True
                self.set_false(literals[at])
        return False

    @cython.cfunc
    @cython.inline
    def set_false(self, literal: cython.int) -> cython.int:
        if not self.is_false[literal]:
            push_int(cython.address(self.falsified), literal)
            self.is_false[literal] = True
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def undo(self, size: cython.Py_ssize_t) -> cython.void:
        while self.falsified.size > size:
            self.falsified.size -= 1
            self.is_false[self.falsified.items[self.falsified.size]] = False

    @cython.cfunc
    def follow_hints(self) -> cython.bint:
        """Propagate the hints up to the next negative one. Whether they reach a conflict."""
        hints: Longs = self.steps.hints
        is_false: cython.p_char = self.is_false
        at: cython.int
        while self.next_hint < hints.size and hints.items[self.next_hint] > 0:
            clause = self.named(hints.items[self.next_hint])
            self.next_hint += 1
            open_count: cython.int = 0
            unit: cython.int = 0
            for at in range(clause.size):  # no branch: which literal is open cannot be predicted
                is_open: cython.int = 1 - is_false[clause.literals[at]]
                open_count += is_open
                unit |= clause.literals[at] & -is_open
            if open_count == 0:
                return True
            if open_count > 1:
                spelt = self.steps.spell(clause.literals, clause.size)
                raise Rejection(f"hint {clause.key}, '{spelt}', is neither unit nor false at its turn")
            self.set_false(unit ^ 1)
        return False

    @cython.cfunc
    @cython.inline
    def named(self, identity: cython.longlong) -> ClausePointer:
        clause = find(self.clauses, identity)
        if not clause:
            raise Rejection(f"hint {identity} names a clause that was deleted or never added")
        return clause

    @cython.cfunc
    def check_rat(self, opposite: cython.int) -> cython.void:
        """Each clause with the pivot's opposite must give a conflict: by its own hints, or at once."""
        hints: Longs = self.steps.hints
        shared: cython.Py_ssize_t = self.falsified.size
        while self.next_hint < hints.size:
            partner = self.named(-hints.items[self.next_hint])
            self.next_hint += 1
            if not contains(partner, opposite):
                raise Rejection(f"RAT partner {partner.key} does not hold the negated pivot")
            if not (self.falsify(partner.literals, partner.size, opposite) or self.follow_hints()):
                raise Rejection(f"the hints for RAT partner {partner.key} lead to no conflict")
            partner.marked = True
            self.undo(shared)
            while self.next_hint < hints.size and hints.items[self.next_hint] > 0:
                self.next_hint += 1

        holders: cython.pointer[Longs] = self.holders_of(opposite)
        at: cython.Py_ssize_t
        for at in range(holders.size):
            partner = self.named(holders.items[at])
            if not (partner.marked or self.falsify(partner.literals, partner.size, opposite)):
                spelt = self.steps.spell(self.steps.literals.items, self.steps.literals.size)
                raise Rejection(
                    f"the hints for '{spelt}' lead to no conflict, and clause {partner.key} rules out RAT"
                )
            self.undo(shared)
        for at in range(holders.size):
            self.named(holders.items[at]).marked = False

    @cython.cfunc
    def holders_of(self, literal: cython.int) -> cython.pointer[Longs]:
        at: cython.Py_ssize_t
        if not self.occurrences:
            lists = zero_extended(cython.NULL, 0, self.room, cython.sizeof(Longs))
            self.occurrences = cython.cast(cython.pointer[Longs], lists)
            for at in range(self.clauses.width):
                clause = self.clauses.buckets[at]
                while clause:
                    self.note_occurrences(clause)
                    clause = clause.next
        holders: cython.pointer[Longs] = self.occurrences + literal
        kept: cython.Py_ssize_t = 0
        for at in range(holders.size):
            clause = find(self.clauses, holders.items[at])
            if clause and contains(clause, literal):  # its number may have been used again
                holders.items[kept] = clause.key
                kept += 1
        holders.size = kept
        return holders

    @cython.cfunc
    def note_occurrences(self, clause: ClausePointer) -> cython.void:
        at: cython.int
        for at in range(clause.size):
            holders: cython.pointer[Longs] = self.occurrences + clause.literals[at]
            if holders.size == holders.capacity:  # drop the stale ones before growing
                reserve_longs(holders, 2 * self.holders_of(clause.literals[at]).size)
            push_long(holders, clause.key)

    @cython.cfunc
    def make_room(self) -> cython.void:
        room: cython.Py_ssize_t = self.steps.room
        if room > self.room:
            self.is_false = cython.cast(cython.p_char, zero_extended(self.is_false, self.room, room, 1))
            if self.occurrences:
                lists = zero_extended(self.occurrences, self.room, room, cython.sizeof(Longs))
                self.occurrences = cython.cast(cython.pointer[Longs], lists)
            self.room = room
