# cython: infer_types=True, cdivision=True
"""From one cube that a frame cannot enter to a larger one, which is where PDR gets its strength.

A literal can be dropped if the rest cannot be entered either. A state that does enter the rest is a
counterexample to generalisation. It may itself be out of reach, and then it pays to block it and try again
(Hassan, Bradley and Somenzi 2013), even if its own predecessors must be blocked first (Su, Yang and Ci 2025).
"""

import cython
from cython.cimports.libc.string import memmove
from cython.cimports.tollens.engine.cones.solver import SATISFIABLE, UNDECIDED, UNSATISFIABLE, is_true
from cython.cimports.tollens.engine.cones.store import Lit, Lits, zeroed
from cython.cimports.tollens.tasks.verify.methods.frames import Cube, Frames, copy_cube
from cython.cimports.tollens.tasks.verify.methods.generalising import DEEPEST, Zeal
from cython.cimports.tollens.tasks.verify.methods.stepping import Stepper

MOST_FAILURES = cython.declare(cython.int, 3)  # in a row; the later literals are seldom any easier to drop


class Generaliser:
    def __init__(self, stepper: Stepper, frames: Frames) -> None:
        self.blocks: list[bytearray] = []
        self.stepper, self.frames = stepper, frames
        for at in range(DEEPEST + 6):
            self.cubes[at].lits = cython.cast(Lits, zeroed(self.blocks, stepper.latches, cython.sizeof(Lit)))

    def borrow(self) -> Cube:
        self.cubes_used += 1
        return cython.address(self.cubes[self.cubes_used - 1])

    def learn(self, cube: Cube, level: cython.int, zeal: Zeal) -> cython.int:
        """Widen a cube that has just proved impossible to enter, and exclude it. Gives its last frame."""
        self.stepper.shrink(cube)
        self.arrange(cube, level)
        self.drop_literals(cube, level, zeal)
        self.stepper.reward(cube)
        while level < self.frames.top and self.stepper.can_enter(cube, level, True) == UNSATISFIABLE:
            self.stepper.shrink(cube)
            level += 1
        self.frames.exclude(cube, level)
        return level

    def arrange(self, cube: Cube, level: cython.int) -> None:
        """Literals are dropped from the back. Those of a lemma in the frame below are best kept."""
        parent = self.frames.lemma_against(cube, level - 1)
        size: cython.int = parent.size if parent else 0
        for at in range(size):
            self.frames.marks[parent.lits[at]] = True
        self.stepper.sort(cube, self.frames.marks)
        for at in range(size):
            self.frames.marks[parent.lits[at]] = False

    def drop_literals(self, cube: Cube, level: cython.int, zeal: Zeal) -> cython.int:
        rest = self.borrow()
        cube.needed = 0
        failures: cython.int = 0
        while cube.needed < cube.size and failures < MOST_FAILURES:
            copy_cube(cube, rest)
            rest.size -= 1
            if self.make_inductive(rest, level, zeal):
                copy_cube(rest, cube)
                failures = 0
            else:
                last, first = cube.lits[cube.size - 1], cube.lits + cube.needed
                memmove(first + 1, first, (cube.size - 1 - cube.needed) * cython.sizeof(Lit))
                first[0] = last
                cube.needed += 1
                failures += 1
        self.cubes_used -= 1
        return 0

    def make_inductive(self, cube: Cube, level: cython.int, zeal: Zeal) -> cython.int:
        """With zeal, a state that enters the cube is blocked or else taken in. False if that goes too far."""
        blocked: cython.int = 0
        while not self.stepper.meets_start(cube):
            answer = self.stepper.can_enter(cube, level - 1, True)
            if answer == UNSATISFIABLE:
                self.stepper.shrink(cube)
                return True
            if answer == UNDECIDED or not zeal.counterexamples:
                return False
            for at in range(cube.needed):
                if not is_true(self.stepper.solver, cube.lits[at]):
                    return False
            joined = self.borrow()
            copy_cube(cube, joined)
            for at in range(cube.size):
                self.stepper.kept[at] = is_true(self.stepper.solver, cube.lits[at])
            self.stepper.keep_only(joined)
            self.states_left = zeal.states
            if blocked < zeal.counterexamples and self.block_predecessor(level - 1):
                blocked += 1
            else:
                blocked = 0
                copy_cube(joined, cube)
            self.cubes_used -= 1
        return False

    def block_predecessor(self, level: cython.int) -> cython.int:
        """Try to exclude the state of the last solution from its frame."""
        if not level or not self.states_left:
            return False
        self.states_left -= 1
        state = self.borrow()
        self.stepper.predecessor(state)
        answer: cython.int = UNDECIDED
        if not self.stepper.meets_start(state):
            answer = self.stepper.can_enter(state, level - 1, True)
            while answer == SATISFIABLE and self.block_predecessor(level - 1):
                answer = self.stepper.can_enter(state, level - 1, True)
        if answer == UNSATISFIABLE:
            left = self.states_left
            self.learn(state, level, Zeal(0, 0))
            self.states_left = left
        self.cubes_used -= 1
        return answer == UNSATISFIABLE
