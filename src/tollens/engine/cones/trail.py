# cython: infer_types=True, cdivision=True
"""The assignment, and unit propagation that keeps to one frame's clauses and to the gates in scope."""

import cython
from cython.cimports.tollens.engine.cones.store import FALSE_LIT, Lit, Lits, Store, Value, append, u64, zeroed
from cython.cimports.tollens.engine.cones.trail import Reason, assign
from cython.cimports.tollens.engine.cones.wiring import Wiring, has


class Trail:
    def __init__(self, wiring: Wiring, store: Store) -> None:
        self.blocks: list[bytearray] = []
        self.wiring, self.store = wiring, store
        blocks, count = self.blocks, wiring.variables
        self.values = cython.cast(cython.pointer[Value], zeroed(blocks, 2 * count, cython.sizeof(Value)))
        self.reasons = cython.cast(cython.pointer[Reason], zeroed(blocks, count, cython.sizeof(Reason)))
        self.phases = cython.cast(Lits, zeroed(blocks, count, cython.sizeof(Lit)))
        self.lits = cython.cast(Lits, zeroed(blocks, count, cython.sizeof(Lit)))
        self.scope = cython.cast(cython.pointer[u64], zeroed(blocks, wiring.words, cython.sizeof(u64)))
        for var in range(count):
            self.phases[var] = 2 * var + 1

    def propagate(self) -> cython.int:
        """Whether it meets a conflict."""
        while self.propagated < self.size:
            false: Lit = self.lits[self.propagated] ^ 1
            self.propagated += 1
            self.propagations += 1
            if not self.gates_rest and self.follow_links(false):
                return True
            if self.store.watches[false].size and self.follow_watches(false):
                return True
        return False

    def follow_links(self, false: Lit) -> cython.bint:
        values, scope = self.values, self.scope
        link = self.wiring.links + self.wiring.link_starts[false]
        end = self.wiring.links + self.wiring.link_starts[false + 1]
        self.ticks += 4 + (end - link)
        while link < end:
            a, b = values[link.a], values[link.b]
            if a + b + 2 < 2 * has(scope, link.gate):
                if a == b:
                    self.conflict.clause = cython.NULL
                    self.conflict.lits[0], self.conflict.lits[1], self.conflict.lits[2] = (
                        false,
                        link.a,
                        link.b,
                    )
                    return True
                other: Lit = link.a if a else link.b
                assign(self, link.a ^ link.b ^ other, cython.NULL, false, other)
            link += 1
        return False

    def follow_watches(self, false: Lit) -> cython.int:
        values, scope, frame = self.values, self.scope, self.frame
        watches = self.store.watches + false
        watch, end = watches.data, watches.data + watches.size
        self.ticks += 2 + watches.size
        while watch < end:
            # A sum, because the compiler would make an "or" into several branches that are hard to predict.
            if values[watch.blocker] + 2 * ((watch.frame < frame) + 1 - has(scope, watch.blocker >> 1)) > 0:
                watch += 1
                continue
            clause = watch.clause
            lits: Lits = clause.lits
            other: Lit = lits[0] ^ lits[1] ^ false
            watch.blocker = other
            self.ticks += 6
            if values[other] > 0 or not has(scope, other >> 1):
                watch += 1
                continue
            at: cython.int = 2
            while at < clause.size and values[lits[at]] < 0:
                at += 1
            self.ticks += at >> 1
            if at < clause.size:
                append(self.store.watches + lits[at], clause, other, watch.frame)
                lits[0], lits[1], lits[at] = other, lits[at], false
                watches.size -= 1
                end -= 1
                watch[0] = end[0]
            elif values[other]:
                self.conflict.clause = clause
                return True
            else:
                assign(self, other, clause, FALSE_LIT, FALSE_LIT)
                watch += 1
        return False

    def shorten(self, size: cython.int) -> None:
        values, phases, lits = self.values, self.phases, self.lits
        for at in range(size, self.size):
            lit = lits[at]
            values[lit] = values[lit ^ 1] = 0
            phases[lit >> 1] = lit
        self.size = self.propagated = size
