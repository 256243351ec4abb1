# cython: infer_types=True, cdivision=True
"""Learnt clauses and cores.

A learnt clause holds up to the lowest frame of the clauses that it comes from, so frames share what they can.
What comes from the temporary clause is temporary too, and goes with it.
"""

import cython
from cython.cimports.libc.stdlib import free
from cython.cimports.tollens.engine.cones.agenda import Agenda
from cython.cimports.tollens.engine.cones.store import (
    GATES_ALONE,
    TEMPORARY,
    TRUE_LIT,
    Clause,
    Lit,
    Lits,
    Watches,
    append,
    zeroed,
)
from cython.cimports.tollens.engine.cones.trail import Reason, Trail

SHORT = cython.declare(cython.int, 6)  # a clause of up to this size may lie idle through one more


class Learner:
    def __init__(self, trail: Trail, agenda: Agenda) -> None:
        self.blocks: list[bytearray] = []
        self.trail, self.agenda = trail, agenda
        # Room for new clauses between two reductions. They should not cost more than the gates do.
        self.limit = self.room = min(100 + trail.wiring.variables // 4, 4000)
        blocks, count = self.blocks, trail.wiring.variables
        self.lits = cython.cast(Lits, zeroed(blocks, count, cython.sizeof(Lit)))
        self.core = cython.cast(Lits, zeroed(blocks, count, cython.sizeof(Lit)))
        self.met = cython.cast(cython.p_int, zeroed(blocks, count, cython.sizeof(cython.int)))
        self.seen = cython.cast(cython.p_char, zeroed(blocks, count, 1))
        self.failed = cython.cast(cython.p_char, zeroed(blocks, 2 * count, 1))

    def __dealloc__(self) -> None:
        free(self.lasting.data)
        free(self.temporary.data)

    def analyze(self) -> cython.int:
        """Leaves the first-UIP clause in `lits`, and gives the level at which its first literal follows."""
        reasons, lits = self.trail.reasons, self.lits
        self.size, self.frame, self.open = 1, GATES_ALONE, 0
        self.resolve(cython.address(self.trail.conflict), 3)
        last = self.trail.lits + self.trail.size
        while self.open:
            last -= 1
            if self.seen[last[0] >> 1]:
                self.open -= 1
                if self.open:
                    self.resolve(reasons + (last[0] >> 1), 2)
        lits[0] = last[0] ^ 1
        size: cython.int = 1
        level: cython.int = 1
        for at in range(1, self.size):
            if not self.is_implied(lits[at]):
                lits[size] = lits[at]
                if reasons[lits[size] >> 1].level > level:
                    level = reasons[lits[size] >> 1].level
                    lits[1], lits[size] = lits[size], lits[1]
                size += 1
        self.size = size
        self.trail.ticks += 12 * self.met_size
        return level

    def resolve(self, reason: cython.pointer[Reason], size: cython.int) -> None:
        lits: Lits = reason.lits
        if reason.clause:
            lits, size = reason.clause.lits, reason.clause.size
            self.frame = min(self.frame, reason.clause.frame)
            if reason.clause.stamp >= 0:
                reason.clause.stamp = 1 + (size <= SHORT)
        for at in range(size):
            var = lits[at] >> 1
            level = self.trail.reasons[var].level
            if not level:
                if var:
                    self.frame = min(self.frame, self.trail.frame)
            elif not self.seen[var]:
                self.meet(var)
                self.agenda.bump(var)
                if level == self.trail.level:
                    self.open += 1
                else:
                    self.lits[self.size] = lits[at]
                    self.size += 1

    def is_implied(self, lit: Lit) -> cython.bint:
        """Whether the clause can do without a literal, and still hold in as many frames."""
        reason = self.trail.reasons + (lit >> 1)
        lits: Lits = reason.lits
        size: cython.int = 2
        if lits[0] == TRUE_LIT or (reason.clause and reason.clause.frame < self.frame):
            return False
        if reason.clause:
            lits, size = reason.clause.lits, reason.clause.size
        for at in range(size):
            var = lits[at] >> 1
            if (
                var
                and not self.seen[var]
                and (self.trail.reasons[var].level or self.frame > self.trail.frame)
            ):
                return False
        return True

    def meet(self, var: cython.int) -> None:
        self.seen[var], self.met[self.met_size] = True, var
        self.met_size += 1

    def meet_reason(self, reason: cython.pointer[Reason], size: cython.int) -> None:
        lits: Lits = reason.lits
        if reason.clause:
            lits, size = reason.clause.lits, reason.clause.size
            if reason.clause.stamp >= 0:
                reason.clause.stamp = 1 + (size <= SHORT)
        for at in range(size):
            if not self.seen[lits[at] >> 1] and self.trail.reasons[lits[at] >> 1].level:
                self.meet(lits[at] >> 1)

    def find_core(self, refused: Lit) -> None:
        """The assumptions behind one that is false or, for TRUE_LIT, behind the conflict."""
        if refused == TRUE_LIT:
            self.meet_reason(cython.address(self.trail.conflict), 3)
        else:
            self.core[0], self.core_size = refused, 1
            if self.trail.reasons[refused >> 1].level:
                self.meet(refused >> 1)
        done: cython.int = 0
        while done < self.met_size:
            var = self.met[done]
            done += 1
            if self.trail.reasons[var].lits[0] == TRUE_LIT:
                self.core[self.core_size] = 2 * var + (self.trail.values[2 * var] < 0)
                self.core_size += 1
            else:
                self.meet_reason(self.trail.reasons + var, 2)
        for at in range(self.core_size):
            self.failed[self.core[at]] = True
        self.trail.ticks += 4 * done
        self.forget_marks()

    def forget_marks(self) -> None:
        for at in range(self.met_size):
            self.seen[self.met[at]] = False
        self.met_size = 0

    def keep(self, lits: Lits, size: cython.int, frame: cython.int) -> Clause:
        clause = self.trail.store.add(lits, size, frame)
        clause.stamp = size <= SHORT
        append(
            cython.address(self.temporary) if frame == TEMPORARY else cython.address(self.lasting),
            clause,
            0,
            0,
        )
        return clause

    def start_question(self) -> None:
        while self.temporary.size:
            self.temporary.size -= 1
            self.trail.store.remove(self.temporary.data[self.temporary.size].clause)
        for at in range(self.core_size):
            self.failed[self.core[at]] = False
        self.core_size = 0

    def reduce(self, extra_room: cython.longlong) -> None:
        if self.lasting.size + self.temporary.size > self.limit + extra_room:
            self.thin_out(cython.address(self.lasting))
            self.thin_out(cython.address(self.temporary))
            self.limit = self.lasting.size + self.temporary.size + self.room

    def thin_out(self, clauses: cython.pointer[Watches]) -> None:
        """A clause's stamp is the number of reductions that it will outlive, or negative for all."""
        kept: cython.int = 0
        for at in range(clauses.size):
            clause = clauses.data[at].clause
            reasons = self.trail.reasons
            if (
                clause.stamp
                or reasons[clause.lits[0] >> 1].clause == clause
                or reasons[clause.lits[1] >> 1].clause == clause
            ):
                clause.stamp -= clause.stamp > 0
                clauses.data[kept].clause = clause
                kept += 1
            else:
                self.trail.store.remove(clause)
        clauses.size = kept
