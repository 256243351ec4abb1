# cython: infer_types=True, boundscheck=False, wraparound=False, cdivision=True
"""The counter's trail, with unit propagation on clauses and bounds propagation on sums.

The engine's own will not do: it rewrites the formula in ways that keep only its satisfiability. In here,
variable v has the literals 2v and 2v + 1, and a sum is a row.
"""

from typing import Any

import cython
from cython.cimports.tollens.circuit.ints import Ints, pop, push
from cython.cimports.tollens.solving.counting.propagation import (
    FALSE_TERMS,
    HEADER,
    NONE,
    TRUE_TERMS,
    Occurrence,
    Row,
    Term,
    Variable,
    by_row,
    coded,
    i64,
    zeroed,
)


class Propagator:
    def __init__(self, formula: Any) -> None:
        self.size = formula.variables
        self.memory, self.watches = [], [Ints() for _ in range(2 * self.size + 2)]
        self.values = cython.cast(cython.p_schar, zeroed(self.memory, 2 * self.size + 2))
        self.variables = cython.cast(
            cython.pointer[Variable], zeroed(self.memory, (self.size + 1) * cython.sizeof(Variable))
        )
        self.arena, self.trail, self.levels, self.queue = Ints(), Ints(), Ints(), Ints()
        self.trail.reserve(self.size + 1)
        self.load_rows(formula.sums)
        literals = Ints()
        for clause in formula.clauses:
            literals.size = 0
            for literal in clause:
                push(literals, coded(literal))
            if literals.size > 1:
                self.store(literals, 0)
            elif not literals.size or not self.imply(literals.data[0], NONE):
                self.refuted = True
        self.first_learnt = self.arena.size
        self.refuted = self.refuted or not self.propagate()

    def load_rows(self, sums: Any) -> cython.int:
        self.row_count = len(sums)
        total: cython.Py_ssize_t = sum([len(each.terms) + 1 for each in sums])
        memory = self.memory
        self.rows = cython.cast(cython.pointer[Row], zeroed(memory, self.row_count * cython.sizeof(Row)))
        self.terms = cython.cast(cython.pointer[Term], zeroed(memory, total * cython.sizeof(Term)))
        self.occurrences = cython.cast(
            cython.pointer[Occurrence], zeroed(memory, total * cython.sizeof(Occurrence))
        )
        first = self.first_occurrence = cython.cast(cython.p_int, zeroed(memory, 4 * (2 * self.size + 3)))
        self.queue.reserve(self.row_count + 1)
        end: cython.int = 0
        for index in range(self.row_count):
            row = self.rows + index
            holds, terms, row.low, row.high, row.modulus = sums[index]
            row.holds, row.start, row.queued = coded(holds), end, True
            for weight, literal in [*sorted(terms, reverse=True), (0, holds)]:
                self.terms[end].weight, self.terms[end].literal = weight, coded(literal)
                row.most += self.terms[end].weight
                first[coded(literal)] += 1
                end += 1
            row.end, row.total = end - 1, row.most
            push(self.queue, index)
        for code in range(2 * self.size + 2):
            first[code + 1] += first[code]
        for index in range(self.row_count):
            for at in range(self.rows[index].start, self.rows[index].end + 1):
                first[self.terms[at].literal] -= 1
                occurrence = self.occurrences + first[self.terms[at].literal]
                occurrence.weight, occurrence.row = self.terms[at].weight, index
        return 0

    def store(self, literals: Ints, glue: cython.int) -> cython.int:
        clause: cython.int = self.arena.size
        push(self.arena, literals.size)
        push(self.arena, glue)
        push(self.arena, True)
        for at in range(literals.size):
            push(self.arena, literals.data[at])
        self.watch(clause)
        return clause

    def watch(self, clause: cython.int) -> cython.int:
        literals = self.arena.data + clause + HEADER
        for side in range(2):
            watches = cython.cast(Ints, self.watches[literals[side]])
            push(watches, literals[1 - side])
            push(watches, clause)
        return 0

    def assign(self, literal: cython.int, reason: cython.int) -> cython.void:
        self.values[literal], self.values[literal ^ 1] = 1, -1
        variable = self.variables + (literal >> 1)
        variable.level, variable.reason, variable.position = self.levels.size, reason, self.trail.size
        self.trail.data[self.trail.size] = literal
        self.trail.size += 1
        first = self.first_occurrence
        for at in range(first[literal & ~1], first[(literal | 1) + 1]):
            row = self.rows + self.occurrences[at].row
            if first[literal] <= at < first[literal + 1]:
                row.least += self.occurrences[at].weight
            else:
                row.most -= self.occurrences[at].weight
            if not row.queued:
                row.queued = True
                self.queue.data[self.queue.size] = self.occurrences[at].row
                self.queue.size += 1

    def imply(self, literal: cython.int, reason: cython.int) -> cython.bint:
        """False if the literal is."""
        if not self.values[literal]:
            self.assign(literal, reason)
        elif self.values[literal] < 0:
            self.conflict = reason
        return self.values[literal] > 0

    def descend(self) -> cython.int:
        return push(self.levels, self.trail.size)

    def backtrack(self, level: cython.int) -> cython.void:
        if level >= self.levels.size:
            return
        first = self.first_occurrence
        while self.trail.size > self.levels.data[level]:
            literal = pop(self.trail)
            self.values[literal] = self.values[literal ^ 1] = 0
            self.variables[literal >> 1].phase = not literal & 1
            for at in range(first[literal], first[literal + 1]):
                self.rows[self.occurrences[at].row].least -= self.occurrences[at].weight
            for at in range(first[literal ^ 1], first[(literal ^ 1) + 1]):
                self.rows[self.occurrences[at].row].most += self.occurrences[at].weight
        while self.queue.size:
            self.rows[pop(self.queue)].queued = False
        self.levels.size, self.propagated = level, self.trail.size

    def propagate(self) -> cython.bint:
        """False at a conflict, whose reason is then in `conflict`."""
        while True:
            if self.propagated < self.trail.size:
                self.propagated += 1
                if not self.visit_watches(self.trail.data[self.propagated - 1] ^ 1):
                    return False
            elif not self.queue.size:
                return True
            elif not self.visit_row(pop(self.queue)):
                return False

    def visit_watches(self, false: cython.int) -> cython.bint:
        watches = cython.cast(Ints, self.watches[false])
        values, pairs = self.values, watches.data
        kept: cython.Py_ssize_t = 0
        consistent: cython.bint = True
        self.ticks += 1 + watches.size // 2
        for at in range(0, watches.size, 2):
            other, clause = pairs[at], pairs[at + 1]
            if consistent and values[other] <= 0:
                literals = self.arena.data + clause + HEADER
                other = literals[0] ^ literals[1] ^ false
                if values[other] <= 0:
                    size = self.arena.data[clause]
                    place: cython.int = 2
                    while place < size and values[literals[place]] < 0:
                        place += 1
                    literals[0], literals[1] = other, false
                    if place < size:
                        literals[1], literals[place] = literals[place], false
                        moved = cython.cast(Ints, self.watches[literals[1]])
                        push(moved, other)
                        push(moved, clause)
                        continue
                    self.learnt_uses += clause >= self.first_learnt
                    consistent = self.imply(other, clause)
            pairs[kept], pairs[kept + 1] = other, clause
            kept += 2
        watches.size = kept
        return consistent

    def visit_row(self, index: cython.int) -> cython.bint:
        row = self.rows + index
        row.queued = False
        low, high = row.low, row.high
        if row.modulus:
            verdict: cython.int = row.holds if row.least % row.modulus == low else row.holds ^ 1
            return row.least < row.most or self.imply(verdict, by_row(index, TRUE_TERMS | FALSE_TERMS))
        if row.least > high or row.most < low:
            return self.imply(row.holds ^ 1, by_row(index, TRUE_TERMS if row.least > high else FALSE_TERMS))
        for_low: cython.int = TRUE_TERMS if low > 0 else 0
        for_high: cython.int = FALSE_TERMS if high < row.total else 0
        if row.least >= low and row.most <= high:
            return self.imply(row.holds, by_row(index, for_low | for_high))
        sides: cython.int = 0
        if self.values[row.holds] < 0 and row.least >= low:  # so the sum must end up above the range
            low, high, sides = high + 1, row.total, for_low
        elif self.values[row.holds] < 0 and row.most <= high:
            low, high, sides = 0, low - 1, for_high
        elif self.values[row.holds] <= 0:
            return True
        rise: i64 = high - row.least
        fall: i64 = row.most - low
        for at in range(row.start, row.end):
            term = self.terms + at
            if term.weight <= min(rise, fall):
                break
            if self.values[term.literal]:
                continue
            if term.weight > rise:
                self.assign(term.literal ^ 1, by_row(index, sides | TRUE_TERMS))
            else:
                self.assign(term.literal, by_row(index, sides | FALSE_TERMS))
        return True

    def fixed_literals(self, effort: i64) -> list[int] | None:
        """Those that propagation finds, also by trying each literal. None if there is no solution."""
        before: cython.Py_ssize_t = -1
        while before < self.trail.size and not self.refuted:
            before = self.trail.size
            for literal in range(2, 2 * self.size + 2):
                if self.values[literal] or self.refuted or self.ticks > effort:
                    continue
                self.descend()
                self.assign(literal, NONE)
                consistent = self.propagate()
                self.backtrack(0)
                if not consistent:
                    self.assign(literal ^ 1, NONE)
                    self.refuted = not self.propagate()
        if self.refuted:
            return None
        return [-(code >> 1) if code & 1 else code >> 1 for code in self.trail.data[: self.trail.size]]
