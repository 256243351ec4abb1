# cython: boundscheck=False, wraparound=False
"""Unit propagation for the DRAT checker, with watched literals.

Marked clauses, which the refutation is known to need, go first. So conflicts tend to rest on them, and fewer
lemmas come to need a check of their own (Heule, Hunt and Wetzler 2013).
"""

import cython
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libc.stdlib import free
from cython.cimports.tollens.check.clauses import ClausePointer
from cython.cimports.tollens.check.propagation import Watch, Watches
from cython.cimports.tollens.check.vectors import push_int, resized, zero_extended

FINISHED = cython.declare(cython.int, -1)


@cython.cclass
class Propagator:
    def __dealloc__(self) -> None:
        at: cython.Py_ssize_t
        for at in range(2 * self.room):
            free(self.watches[at].items)
        free(self.watches)
        free(self.is_true)
        free(self.reasons)
        free(self.justified)
        free(self.positions)
        free(self.trail)
        free(self.pending.items)

    def make_room(self, room: cython.Py_ssize_t) -> cython.int:
        if room > self.room:
            old, new = self.room // 2, room // 2  # in variables
            block = zero_extended(self.watches, old, new, 4 * cython.sizeof(Watches))
            self.watches = cython.cast(cython.pointer[Watches], block)
            block = resized(self.reasons, new * cython.sizeof(ClausePointer))
            self.reasons = cython.cast(cython.pointer[ClausePointer], block)
            self.is_true = cython.cast(cython.p_char, zero_extended(self.is_true, old, new, 2))
            self.justified = cython.cast(cython.p_char, zero_extended(self.justified, old, new, 1))
            self.positions = cython.cast(
                cython.p_int, resized(self.positions, new * cython.sizeof(cython.int))
            )
            self.trail = cython.cast(cython.p_int, resized(self.trail, new * cython.sizeof(cython.int)))
            self.room = room
        return 0

    def assign(self, literal: cython.int, reason: ClausePointer) -> cython.void:
        self.is_true[literal] = True
        self.reasons[literal >> 1] = reason
        self.positions[literal >> 1] = self.trail_size
        self.trail[self.trail_size] = literal
        self.trail_size += 1

    def undo(self, trail_size: cython.int) -> cython.void:
        """Go back to a point at which propagation had ended without a conflict."""
        while self.trail_size > trail_size:
            self.trail_size -= 1
            self.is_true[self.trail[self.trail_size]] = False
            self.justified[self.trail[self.trail_size] >> 1] = False
        self.marked_head = self.unmarked_head = trail_size
        self.resume = 0
        self.conflict = cython.NULL

    def attach(self, clause: ClausePointer) -> cython.int:
        """Watch the two literals that stay open longest as the trail is undone, and act on a unit clause."""
        literals: cython.p_int = clause.literals
        front: cython.int
        at: cython.int
        for front in range(min(2, clause.size)):
            for at in range(front + 1, clause.size):
                if self.rank(literals[at]) > self.rank(literals[front]):
                    literals[front], literals[at] = literals[at], literals[front]
        if clause.size > 1:
            self.watch(literals[0], clause, literals[1])
            self.watch(literals[1], clause, literals[0])
        if clause.size == 0 or self.is_true[literals[0] ^ 1]:
            self.conflict = clause
        elif not self.is_true[literals[0]] and (clause.size == 1 or self.is_true[literals[1] ^ 1]):
            self.assign(literals[0], clause)
        return 0

    def rank(self, literal: cython.int) -> cython.int:
        return self.positions[literal >> 1] if self.is_true[literal ^ 1] else INT_MAX

    def detach(self, clause: ClausePointer) -> cython.void:
        if clause.size > 1:
            self.unwatch(clause.literals[0], clause)
            self.unwatch(clause.literals[1], clause)

    def watch(self, literal: cython.int, clause: ClausePointer, blocker: cython.int) -> cython.int:
        watches = self.watches + 2 * cython.cast(cython.Py_ssize_t, literal) + clause.marked
        if watches.size == watches.capacity:
            if watches.size >= INT_MAX // 2:
                raise MemoryError
            block = resized(watches.items, (2 * watches.size + 2) * cython.sizeof(Watch))
            watches.items, watches.capacity = cython.cast(cython.pointer[Watch], block), 2 * watches.size + 2
        watches.items[watches.size].clause = clause
        watches.items[watches.size].blocker = blocker
        watches.size += 1
        return 0

    def unwatch(self, literal: cython.int, clause: ClausePointer) -> cython.int:
        """Remove a watch and give its blocker."""
        watches = self.watches + 2 * cython.cast(cython.Py_ssize_t, literal) + clause.marked
        watches.size -= 1
        at: cython.int = watches.size
        while watches.items[at].clause != clause:
            at -= 1
        blocker: cython.int = watches.items[at].blocker
        watches.items[at] = watches.items[watches.size]
        return blocker

    def is_reason(self, clause: ClausePointer) -> cython.bint:
        at: cython.int
        for at in range(clause.size):
            if self.is_true[clause.literals[at]] and self.reasons[clause.literals[at] >> 1] == clause:
                return True
        return False

    def propagate(self) -> cython.bint:
        """Whether there is a conflict."""
        while not self.conflict:
            if self.marked_head < self.trail_size:
                self.visit(self.trail[self.marked_head] ^ 1, True, 0)
                self.marked_head += 1
            elif self.unmarked_head < self.trail_size:
                self.resume = self.visit(self.trail[self.unmarked_head] ^ 1, False, self.resume)
                if self.resume == FINISHED:
                    self.unmarked_head += 1
                    self.resume = 0
            else:
                return False
        return True

    def visit(self, literal: cython.int, marked: cython.bint, start: cython.int) -> cython.int:
        """Visit the watches of a false literal. Unmarked ones pause at each unit, and say where to resume."""
        watches = self.watches + 2 * cython.cast(cython.Py_ssize_t, literal) + marked
        is_true: cython.p_char = self.is_true
        watch = watches.items + start
        end = watches.items + watches.size
        while watch != end:
            if is_true[watch.blocker]:
                watch += 1
                continue
            clause = watch.clause
            literals: cython.p_int = clause.literals
            other: cython.int = literals[0] ^ literals[1] ^ literal
            if is_true[other]:
                watch.blocker = other
                watch += 1
                continue
            at: cython.int = 2
            while at < clause.size and is_true[literals[at] ^ 1]:
                at += 1
            if at < clause.size:
                self.watch(literals[at], clause, other)
                literals[0], literals[1], literals[at] = other, literals[at], literal
                watches.size -= 1
                end -= 1
                watch[0] = end[0]
            elif is_true[other ^ 1]:
                self.conflict = clause
                break
            else:
                self.assign(other, clause)
                watch += 1
                if not marked:
                    return watch - watches.items
        return FINISHED

    def justify(self, literal: cython.int) -> cython.int:
        """Mark every clause that the value of a literal rests on."""
        at: cython.int
        push_int(cython.address(self.pending), literal >> 1)
        while self.pending.size:
            self.pending.size -= 1
            variable: cython.int = self.pending.items[self.pending.size]
            reason = self.reasons[variable]
            if reason and not self.justified[variable]:
                self.mark(reason)
                for at in range(reason.size):
                    if not self.justified[reason.literals[at] >> 1]:
                        push_int(cython.address(self.pending), reason.literals[at] >> 1)
            self.justified[variable] = True
        return 0

    def justify_conflict(self) -> cython.int:
        at: cython.int
        self.mark(self.conflict)
        for at in range(self.conflict.size):
            self.justify(self.conflict.literals[at])
        return 0

    def mark(self, clause: ClausePointer) -> cython.int:
        if not clause.marked and clause.size > 1:
            first: cython.int = self.unwatch(clause.literals[0], clause)
            second: cython.int = self.unwatch(clause.literals[1], clause)
            clause.marked = True
            self.watch(clause.literals[0], clause, first)
            self.watch(clause.literals[1], clause, second)
        clause.marked = True
        return 0
