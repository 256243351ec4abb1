# cython: infer_types=True, boundscheck=False, wraparound=False, cdivision=True
"""Clauses learnt from the counter's conflicts, at the first unique implication point.

They follow from the whole formula, and only propagate: they belong to no component.
"""

import cython
from cython.cimports.tollens.circuit.ints import Ints, pop, push
from cython.cimports.tollens.solving.counting.propagation import (
    FALSE_TERMS,
    GLUE,
    HEADER,
    LEARNT_UNIT,
    NONE,
    TRUE_TERMS,
    USED,
    Propagator,
)

# A long reason from a sum gives a clause that hardly ever applies again. The cache knows more: it has the
# sum so far, whichever terms made it up. So such a conflict is left to the cache.
LONGEST_FROM_ROW = cython.declare(cython.int, 12)
GLUE_KEPT = cython.declare(cython.int, 3)
REDUCTION_INTERVAL = cython.declare(cython.int, 2000)  # conflicts; it grows by a tenth of this each time
DEEPEST_MINIMISATION = cython.declare(cython.int, 8)


class Learner:
    def __init__(self, propagator: Propagator) -> None:
        self.p = propagator
        self.clause, self.premises, self.marked, self.units = Ints(), Ints(), Ints(), Ints()
        self.next_reduction = REDUCTION_INTERVAL

    def learn(self) -> cython.bint:
        """From the conflict at hand, if that can be done. The clause's first literal is the one to assert."""
        self.conflicts += 1
        self.premises.size = 0
        learnt = self.resolve()
        if learnt:
            kept: cython.Py_ssize_t = 1
            for literal in self.clause.data[1 : self.clause.size]:
                if not self.is_implied(literal >> 1, 0):
                    self.clause.data[kept] = literal
                    kept += 1
            self.clause.size = kept
            self.keep()
        while self.marked.size:
            self.p.variables[pop(self.marked)].seen = False
        return learnt

    def explain(self, reason: cython.int, variable: cython.int) -> cython.bint:
        """Add to `premises` the false literals that made a variable's value, or with 0 the conflict."""
        p = self.p
        if reason >= 0:
            p.arena.data[reason + USED] = True
            for literal in p.arena.data[reason + HEADER : reason + HEADER + p.arena.data[reason]]:
                if literal >> 1 != variable:
                    push(self.premises, literal)
            return True
        if reason in (NONE, LEARNT_UNIT):
            return False
        row, sides = p.rows + ((-reason - 4) >> 2), -reason & 3
        start = self.premises.size
        position = p.variables[variable].position if variable else p.trail.size
        for at in range(row.start, row.end + 1):  # the last is the row's own literal
            literal = p.terms[at].literal
            value = p.values[literal]
            matters = at == row.end or sides & (TRUE_TERMS if value > 0 else FALSE_TERMS)
            if value and matters and p.variables[literal >> 1].position < position:
                push(self.premises, literal ^ (value > 0))
        return self.premises.size - start <= LONGEST_FROM_ROW

    def resolve(self) -> cython.bint:
        p = self.p
        self.clause.size = 0
        push(self.clause, 0)
        reason, at = p.conflict, p.trail.size
        variable: cython.int = 0
        unresolved: cython.int = 0
        while self.explain(reason, variable):
            while self.premises.size:
                literal = pop(self.premises)
                premise = p.variables + (literal >> 1)
                if premise.seen or not premise.level or premise.reason == LEARNT_UNIT:
                    continue
                premise.seen = True
                premise.activity += 1
                push(self.marked, literal >> 1)
                if premise.level == p.levels.size:
                    unresolved += 1
                else:
                    push(self.clause, literal)
            if not unresolved:
                break
            at -= 1
            while not p.variables[p.trail.data[at] >> 1].seen:
                at -= 1
            variable = p.trail.data[at] >> 1
            reason = p.variables[variable].reason
            unresolved -= 1
            if not unresolved:
                self.clause.data[0] = p.trail.data[at] ^ 1
                return True
        return False

    def is_implied(self, variable: cython.int, depth: cython.int) -> cython.bint:
        """Whether the rest of the clause makes this variable's literal needless."""
        p = self.p
        reason = p.variables[variable].reason
        if reason < 0 or depth > DEEPEST_MINIMISATION:
            return reason == LEARNT_UNIT
        for literal in p.arena.data[reason + HEADER : reason + HEADER + p.arena.data[reason]]:
            other = p.variables + (literal >> 1)
            if literal >> 1 != variable and other.level and not other.seen:
                if not self.is_implied(literal >> 1, depth + 1):
                    return False
                other.seen = True
                push(self.marked, literal >> 1)
        return True

    def keep(self) -> cython.int:
        p, literals = self.p, self.clause.data
        self.reason, self.level = LEARNT_UNIT, 0
        if self.clause.size == 1:
            return push(self.units, literals[0])
        levels: cython.ulonglong = 0
        glue: cython.int = 0
        for at in range(1, self.clause.size):
            level = p.variables[literals[at] >> 1].level
            glue += not levels >> (level & 63) & 1
            levels |= cython.cast(cython.ulonglong, 1) << (level & 63)
            if level > self.level:
                self.level = level
                literals[1], literals[at] = literals[at], literals[1]
        if self.conflicts >= self.next_reduction:
            self.reduce()
        self.reason = p.store(self.clause, glue)
        return 0

    def assert_units(self) -> cython.bint:
        """The counter never returns to level 0, so it has to be told these again. False at a conflict."""
        p = self.p
        for literal in self.units.data[: self.units.size]:
            if p.values[literal] <= 0:
                p.learnt_uses += 1
                if not p.imply(literal, LEARNT_UNIT):
                    return False
        return True

    def reduce(self) -> cython.int:
        """Forget the clauses of high glue that have been of no use since the last time."""
        p = self.p
        self.reductions += 1
        self.next_reduction = self.conflicts + REDUCTION_INTERVAL * (10 + min(self.reductions, 200)) // 10
        watches: Ints
        for watches in p.watches:
            kept: cython.Py_ssize_t = 0
            for at in range(0, watches.size, 2):
                if watches.data[at + 1] < p.first_learnt:
                    watches.data[kept], watches.data[kept + 1] = watches.data[at], watches.data[at + 1]
                    kept += 2
            watches.size = kept
        arena = p.arena.data
        clause = end = p.first_learnt
        while clause < p.arena.size:
            length = HEADER + arena[clause]
            first = p.variables + (arena[clause + HEADER] >> 1)
            is_reason = p.values[arena[clause + HEADER]] > 0 and first.reason == clause
            if is_reason:
                first.reason = end
            if is_reason or arena[clause + USED] or arena[clause + GLUE] <= GLUE_KEPT:
                for offset in range(length):
                    arena[end + offset] = arena[clause + offset]
                arena[end + USED] = False
                p.watch(end)
                end += length
            clause += length
        p.arena.size = end
        return 0
