# cython: infer_types=True, cdivision=True
"""CDCL for questions that are over after a few conflicts, where the cost is in giving every variable a value.

Only the gates in the cone of a question take part (Su, Yang and Ci 2025: GipSAT). Within the cone, decisions
serve to justify the gates that have values, as in test generation, so most of it is often left without any.
A solution is partial: whatever the other leaves are, the assumptions hold and so do the lemmas.

One solver serves all frames. Level 0 holds what the frame implies, and is kept while the frame stays and the
cone does not grow. Level 1 holds the temporary clause and all the assumptions.
"""

from collections import Counter
from collections.abc import Callable, Iterable

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.limits import LLONG_MAX
from cython.cimports.libc.math import sqrt
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.tollens.circuit.ints import Ints, push
from cython.cimports.tollens.engine.cones.agenda import Agenda
from cython.cimports.tollens.engine.cones.learning import Learner
from cython.cimports.tollens.engine.cones.solver import SATISFIABLE, UNDECIDED, UNSATISFIABLE, Level
from cython.cimports.tollens.engine.cones.store import (
    FALSE_LIT,
    GATES_ALONE,
    TEMPORARY,
    TRUE_LIT,
    Clause,
    Lit,
    Lits,
    Store,
    append,
    u64,
    zeroed,
)
from cython.cimports.tollens.engine.cones.trail import Trail, assign
from cython.cimports.tollens.engine.cones.wiring import Wiring, has

TICKS_A_TICK = 4  # ours count watches, and the engine's count cache lines
TICKS_A_POLL = cython.declare(cython.longlong, 10_000_000)
RESTART_INTERVAL = cython.declare(cython.int, 100)
KEPT = cython.declare(cython.int, -1)  # the stamp of a clause that is not learnt


class ConeSolver:
    """`poll` is called now and then. If it raises an exception, the solver is of no further use."""

    def __init__(self, wiring: Wiring, poll: Callable[[], object]) -> None:
        self.blocks: list[bytearray] = []
        blocks, count = self.blocks, wiring.variables
        self.wiring, self.poll, self.patience, self.next_poll = wiring, poll, LLONG_MAX, TICKS_A_POLL
        self.store, self.agenda = Store(2 * count), Agenda(count)
        self.trail = Trail(wiring, self.store)
        self.learner = Learner(self.trail, self.agenda)
        self.cone = cython.cast(cython.pointer[u64], zeroed(blocks, wiring.words, cython.sizeof(u64)))
        self.base_cone = cython.cast(cython.pointer[u64], zeroed(blocks, wiring.words, cython.sizeof(u64)))
        self.levels = cython.cast(cython.pointer[Level], zeroed(blocks, count + 1, cython.sizeof(Level)))
        self.bound = cython.cast(cython.p_int, zeroed(blocks, wiring.leaves, cython.sizeof(cython.int)))
        self.is_bound = cython.cast(cython.p_char, zeroed(blocks, wiring.leaves, 1))
        self.stirred = cython.cast(cython.p_longlong, zeroed(blocks, count, cython.sizeof(cython.longlong)))
        self.base_is_stale = True
        lits = self.learner.lits
        for lit in range(2 * count):  # the gates' clauses that are too long for links
            demand = wiring.demands.data + wiring.demand_starts.data[lit]
            while demand < wiring.demands.data + wiring.demand_starts.data[lit + 1]:
                if demand[0] > 2:
                    lits[0] = lit ^ 1
                    memcpy(lits + 1, demand + 1, demand[0] * cython.sizeof(Lit))
                    self.store.add(lits, demand[0] + 1, GATES_ALONE).stamp = KEPT
                demand += demand[0] + 1

    def __dealloc__(self) -> None:
        free(self.required.data)

    def require(self, lit: Lit, frame: cython.int) -> cython.int:
        """The literal holds up to this frame, and is in the cone of each question there."""
        if lit != TRUE_LIT:
            clause = self.store.add(cython.address(lit), lit != FALSE_LIT, frame)
            clause.stamp, self.base_is_stale = KEPT, True
            append(cython.address(self.required), clause, lit, frame)
        return 0

    def can_hold(self, literals: Iterable[int], conflicts: cython.longlong) -> bool | None:
        """A question in the circuit's own literals, about frame 0. None if the conflicts ran out."""
        assumed: Ints = Ints()
        for literal in literals:
            push(assumed, self.wiring.lit(literal))
        self.patience = conflicts
        answer = self.solve(0, assumed.data, assumed.size, cython.NULL, 0)
        return None if answer == UNDECIDED else answer == SATISFIABLE

    def solution(self) -> list[int]:
        """The true literals of the leaves that have values."""
        lits = self.trail.lits
        return [
            self.wiring.literal(lits[at])
            for at in range(1, self.trail.size)
            if lits[at] >> 1 <= self.wiring.leaves
        ]

    def new_work(self, effort: Counter[str]) -> int:
        """Adds what it has done since the last call to `effort`. Gives the ticks, in the engine's measure."""
        effort.update(
            conflicts=self.conflicts, decisions=self.decisions, propagations=self.trail.propagations
        )
        self.conflicts = self.decisions = self.trail.propagations = 0
        ticks, self.counted = self.trail.ticks - self.counted, self.trail.ticks
        return ticks // TICKS_A_TICK

    def add_lemma(self, lits: Lits, size: cython.int, frame: cython.int) -> Clause:
        """A clause over leaves. Its owner may use any negative stamp."""
        for at in range(size):
            var = lits[at] >> 1
            if size > 1 and not self.is_bound[var]:
                self.is_bound[var], self.bound[self.bound_size] = True, var
                self.bound_size += 1
        lemma = self.store.add(lits, size, frame)
        lemma.stamp, self.base_is_stale = KEPT, True
        return lemma

    def move_lemma(self, lemma: Clause, frame: cython.int) -> None:
        self.base_is_stale |= lemma.frame < self.trail.frame <= frame
        self.store.move(lemma, frame)

    def remove_lemma(self, lemma: Clause) -> None:
        """Other lemmas must imply it."""
        self.store.remove(lemma)

    def solve(
        self, frame: cython.int, assumed: Lits, count: cython.int, clause: Lits, size: cython.int
    ) -> cython.int:
        """`clause`, unless it is null, holds for this question alone."""
        self.questions += 1
        self.attend()
        self.agenda.clear()
        self.backtrack(0)
        self.learner.start_question()
        self.learner.reduce(0)
        self.temporary, self.scanned = cython.NULL, 0
        self.focus(frame, assumed, count, clause, size)
        if self.base_fails:
            return UNSATISFIABLE
        self.open_level()
        if (clause and not self.add_temporary(clause, size)) or not self.assume(assumed, count):
            return UNSATISFIABLE
        return self.search()

    def focus(
        self, frame: cython.int, assumed: Lits, count: cython.int, clause: Lits, size: cython.int
    ) -> cython.int:
        cone, scope, words = self.cone, self.trail.scope, self.wiring.words
        memset(cone, 0, words * cython.sizeof(u64))
        touched: cython.longlong = 4 * words
        for at in range(self.required.size):
            if self.required.data[at].frame >= frame:
                touched += self.wiring.add_cone(cone, self.required.data[at].blocker >> 1)
        for at in range(count):
            touched += self.wiring.add_cone(cone, assumed[at] >> 1)
        for at in range(size):
            touched += self.wiring.add_cone(cone, clause[at] >> 1)
        self.trail.ticks += 100 + 4 * (count + size) + touched // 8
        memcpy(scope, cone, words * cython.sizeof(u64))
        first_gate: cython.int = self.wiring.leaves + 1
        memset(scope, 255, (first_gate >> 6) * cython.sizeof(u64))
        scope[first_gate >> 6] |= (cython.cast(u64, 1) << (first_gate & 63)) - 1
        grown: u64 = 0
        for at in range(words):
            grown |= scope[at] & ~self.base_cone[at]
        if grown or self.base_is_stale or frame != self.trail.frame:
            self.lay_base(frame)
        return 0

    def lay_base(self, frame: cython.int) -> cython.int:
        """The unit clauses all watch FALSE_LIT, so the constant sets them off."""
        memcpy(self.base_cone, self.trail.scope, self.wiring.words * cython.sizeof(u64))
        self.trail.shorten(0)
        self.trail.frame, self.base_is_stale = frame, False
        assign(self.trail, TRUE_LIT, cython.NULL, TRUE_LIT, TRUE_LIT)
        self.base_fails = self.trail.propagate()
        return 0

    def add_temporary(self, lits: Lits, size: cython.int) -> cython.int:
        """False if it cannot hold. The clause may have a literal twice, or in both signs."""
        kept, taken = self.learner.lits, self.learner.failed
        count: cython.int = 0
        holds: cython.bint = False
        for at in range(size):
            lit = lits[at]
            holds |= self.trail.values[lit] > 0 or taken[lit ^ 1] != 0
            if not (holds or self.trail.values[lit] or taken[lit]):
                taken[lit], kept[count] = True, lit
                count += 1
        for at in range(count):
            taken[kept[at]] = False
        if holds or not count:
            return holds
        self.temporary = self.learner.keep(kept, count, TEMPORARY)
        self.temporary.stamp = KEPT
        if count == 1:
            assign(self.trail, kept[0], self.temporary, FALSE_LIT, FALSE_LIT)
        return True

    def assume(self, assumed: Lits, count: cython.int) -> cython.int:
        """False if they clash. Each is propagated before the next, so a core leans towards the early ones."""
        for at in range(count):
            if self.trail.propagate():
                self.learner.find_core(TRUE_LIT)
                return False
            if self.trail.values[assumed[at]] < 0:
                self.learner.find_core(assumed[at])
                return False
            if not self.trail.values[assumed[at]]:
                assign(self.trail, assumed[at], cython.NULL, TRUE_LIT, TRUE_LIT)
        return True

    def search(self) -> cython.int:
        conflicts: cython.longlong = 0
        while True:
            if not self.trail.propagate():
                lit = self.next_decision()
                if lit == TRUE_LIT:
                    return SATISFIABLE
                self.decisions += 1
                self.open_level()
                assign(self.trail, lit, cython.NULL, TRUE_LIT, TRUE_LIT)
            elif self.trail.level == 1:
                self.learner.find_core(TRUE_LIT)
                return UNSATISFIABLE
            elif conflicts == self.patience:
                return UNDECIDED
            else:
                conflicts += 1
                self.learn()
                if conflicts % RESTART_INTERVAL == 0:
                    self.backtrack(1)
                    self.learner.reduce(cython.cast(cython.longlong, 40 * sqrt(conflicts)))
                    self.attend()

    def learn(self) -> cython.int:
        """From now on the conflict's variables are decided on, whether or not a gate demands it."""
        self.conflicts += 1
        self.backtrack(self.learner.analyze())
        for at in range(self.learner.met_size):
            self.stirred[self.learner.met[at]] = self.questions
            self.agenda.insert(self.learner.met[at])
        self.learner.forget_marks()
        self.agenda.decay()
        clause = self.learner.keep(self.learner.lits, self.learner.size, self.learner.frame)
        self.base_is_stale |= clause.size == 1 and clause.frame != TEMPORARY
        assign(self.trail, clause.lits[0], clause, FALSE_LIT, FALSE_LIT)
        return 0

    def next_decision(self) -> Lit:
        """TRUE_LIT if none is needed. The gates are justified first. Then the lemmas' leaves get values."""
        values, phases = self.trail.values, self.trail.phases
        lit: Lit
        if not self.trail.gates_rest:
            self.trail.ticks += 2 * (self.trail.size - self.scanned)
            for at in range(self.scanned, self.trail.size):
                lit = self.trail.lits[at]
                if has(self.cone, lit >> 1) and self.unmet_demand(lit):
                    self.agenda.insert(lit >> 1)
            self.scanned = self.trail.size
            while self.agenda.size:
                var = self.agenda.heap[1]
                self.trail.ticks += 10
                if values[2 * var]:
                    lit = self.unmet_demand(2 * var + (values[2 * var] < 0))
                    if lit:
                        return lit
                    self.agenda.set_top_aside()
                elif self.stirred[var] == self.questions:
                    return phases[var]
                else:
                    self.agenda.drop_top()
            if self.temporary:
                lit = self.way_to_meet(self.temporary.lits, self.temporary.size)
                if lit:
                    return lit
            self.trail.gates_rest, self.bound_done = True, 0
            self.justified, self.justified_level = self.trail.size, self.trail.level
        while self.bound_done < self.bound_size:
            lit = phases[self.bound[self.bound_done]]
            self.bound_done += 1
            if not values[lit]:
                self.trail.ticks += 4
                return lit
        return TRUE_LIT

    def unmet_demand(self, lit: Lit) -> Lit:
        """A literal that would help to justify a true one, or TRUE_LIT if it needs none."""
        demand = self.wiring.demands.data + self.wiring.demand_starts.data[lit]
        end = self.wiring.demands.data + self.wiring.demand_starts.data[lit + 1]
        while demand < end:
            way = self.way_to_meet(demand + 1, demand[0])
            if way:
                return way
            demand += demand[0] + 1
        return TRUE_LIT

    def way_to_meet(self, lits: Lits, size: cython.int) -> Lit:
        """Of a clause with no true literal, the most active one that is open. Saved phases come first."""
        values, phases, scores = self.trail.values, self.trail.phases, self.agenda.scores
        for at in range(size):
            if values[lits[at]] > 0:
                return TRUE_LIT
        best: Lit = TRUE_LIT
        best_score: cython.double = -1
        for at in range(size):
            lit = lits[at]
            score = scores[lit >> 1] * 1e110 + 1e105 if phases[lit >> 1] == lit else scores[lit >> 1]
            if not values[lit] and score > best_score:
                best, best_score = lit, score
        return best

    def open_level(self) -> None:
        level = self.levels + self.trail.level
        level.start, level.aside = self.trail.size, self.agenda.aside_size
        self.trail.level += 1

    def backtrack(self, level: cython.int) -> None:
        if level < self.trail.level:
            self.trail.shorten(self.levels[level].start)
            self.agenda.bring_back(self.levels[level].aside)
            self.trail.level, self.bound_done = level, 0
            self.trail.gates_rest &= level > self.justified_level
            self.scanned = min(self.scanned, self.trail.size)

    def attend(self) -> cython.int:
        if self.trail.ticks >= self.next_poll:
            self.next_poll = self.trail.ticks + TICKS_A_POLL
            with cython.gil:
                PyErr_CheckSignals()
                self.poll()
        return 0
