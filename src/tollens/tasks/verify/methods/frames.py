# cython: infer_types=True, cdivision=True
"""The frames of PDR: for each number of steps, cubes of states that cannot be reached in so few.

Frame 0 is the initial states. A cube is kept at the highest frame that excludes it, as a lemma in the solver.
"""

import cython
from cython.cimports.libc.stdlib import free
from cython.cimports.tollens.engine.cones.solver import ConeSolver
from cython.cimports.tollens.engine.cones.store import Clause, Lit, Lits, resized, u64, zeroed
from cython.cimports.tollens.tasks.verify.methods.frames import Cube, Frame, Lemma


class Frames:
    def __cinit__(self) -> None:
        self.top = -1

    def __init__(self, solver: ConeSolver) -> None:
        self.blocks: list[bytearray] = []
        self.solver, self.wiring = solver, solver.wiring
        self.marks = cython.cast(cython.p_char, zeroed(self.blocks, 2 * self.wiring.leaves + 2, 1))
        self.clause = cython.cast(Lits, zeroed(self.blocks, self.wiring.leaves, cython.sizeof(Lit)))
        self.open()

    def __dealloc__(self) -> None:
        for level in range(self.top + 1):
            free(self.frames[level].lemmas)
        free(self.frames)

    def open(self) -> cython.int:
        self.frames = cython.cast(
            cython.pointer[Frame], resized(self.frames, (self.top + 2) * cython.sizeof(Frame))
        )
        self.top += 1
        self.frames[self.top] = Frame(cython.NULL, 0, 0)
        return 0

    def clauses_from(self, first: cython.int) -> list[list[int]]:
        """The lemmas that hold in a frame, over the circuit's literals."""
        clauses = []
        for level in range(first, self.top + 1):
            for place in range(self.frames[level].size):
                clause = self.frames[level].lemmas[place].clause
                clauses.append([self.wiring.literal(clause.lits[at]) for at in range(clause.size)])
        return clauses

    def excluded_up_to(self, cube: Cube, level: cython.int) -> cython.int:
        """The highest frame, from `level` on, with a lemma against the whole cube. Else 0."""
        for at in range(self.top, level - 1, -1):
            if self.frames[at].size and self.lemma_against(cube, at):
                return at
        return 0

    def lemma_against(self, cube: Cube, level: cython.int) -> Clause:
        """One of those that are kept at this frame, or null."""
        frame, others = self.frames + level, ~self.mark(cube, True)
        found: Clause = cython.NULL
        self.solver.trail.ticks += 2 * cube.size + frame.size // 2
        for at in range(frame.size):
            lemma = frame.lemmas + at
            if not lemma.signature & others and self.is_within_marked(lemma.clause):
                found = lemma.clause
                break
        self.mark(cube, False)
        return found

    def exclude(self, cube: Cube, level: cython.int) -> cython.int:
        self.drop_weaker(cube, 1, level)
        for at in range(cube.size):
            self.clause[at] = cube.lits[at] ^ 1
        self.lowest_changed = min(self.lowest_changed, level)
        return self.enter(
            Lemma(self.mark(cube, False), self.solver.add_lemma(self.clause, cube.size, level)), level
        )

    def promote(self, cube: Cube, level: cython.int, place: cython.int) -> cython.int:
        """Move the lemma against this cube on to the next frame."""
        frame = self.frames + level
        lemma = frame.lemmas[place]
        frame.size -= 1
        frame.lemmas[place] = frame.lemmas[frame.size]
        self.drop_weaker(cube, level + 1, level + 1)
        self.solver.move_lemma(lemma.clause, level + 1)
        return self.enter(lemma, level + 1)

    def drop_weaker(self, cube: Cube, first: cython.int, last: cython.int) -> None:
        signature = self.mark(cube, True)
        for level in range(first, last + 1):
            frame = self.frames + level
            self.solver.trail.ticks += 1 + frame.size // 2
            for at in range(frame.size - 1, -1, -1):
                lemma = frame.lemmas + at
                if not signature & ~lemma.signature and self.count_marked(lemma.clause) == cube.size:
                    self.solver.remove_lemma(lemma.clause)
                    frame.size -= 1
                    lemma[0] = frame.lemmas[frame.size]
        self.mark(cube, False)

    def enter(self, lemma: Lemma, level: cython.int) -> cython.int:
        frame = self.frames + level
        if frame.size == frame.capacity:
            room: cython.int = 2 * frame.size + 4
            frame.lemmas = cython.cast(
                cython.pointer[Lemma], resized(frame.lemmas, room * cython.sizeof(Lemma))
            )
            frame.capacity = room
        frame.lemmas[frame.size] = lemma
        frame.size += 1
        return 0

    def mark(self, cube: Cube, on: cython.bint) -> u64:
        """Mark or unmark the literals of the clause against a cube. Gives their signature."""
        signature: u64 = 0
        for at in range(cube.size):
            self.marks[cube.lits[at] ^ 1] = on
            signature |= cython.cast(u64, 1) << cube.lits[at] % 61
        return signature

    def is_within_marked(self, clause: Clause) -> cython.bint:
        self.solver.trail.ticks += 4
        at: cython.int = 0
        while at < clause.size and self.marks[clause.lits[at]]:
            at += 1
        return at == clause.size

    def count_marked(self, clause: Clause) -> cython.int:
        self.solver.trail.ticks += 4 + clause.size // 2
        count: cython.int = 0
        for at in range(clause.size):
            count += self.marks[clause.lits[at]]
        return count
