# cython: infer_types=True, cdivision=True
"""The main loop of PDR: trace each state that leads to the target back, until a frame can exclude it."""

import cython
from cython.cimports.libc.math import pow
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memcpy
from cython.cimports.tollens.engine.cones.solver import SATISFIABLE, UNSATISFIABLE
from cython.cimports.tollens.engine.cones.store import Lit, Lits, resized
from cython.cimports.tollens.tasks.verify.methods.blocking import Obligation, ObligationFields, Outcome
from cython.cimports.tollens.tasks.verify.methods.frames import Frames, copy_cube
from cython.cimports.tollens.tasks.verify.methods.generalising import DEEPEST, Generaliser, Zeal
from cython.cimports.tollens.tasks.verify.methods.stepping import Stepper

__all__ = ["Blocker", "Outcome"]

FADING = cython.declare(cython.float, 0.6)  # of an obligation's tries, for each frame that it moves on


class Blocker:
    """With `looks_ahead`, a blocked state is tried again in later frames, which finds long paths early."""

    def __init__(self, stepper: Stepper, eager: bool) -> None:
        self.eager = eager
        self.stepper, self.frames = stepper, Frames(stepper.solver)
        self.generaliser = Generaliser(stepper, self.frames)
        self.cube, self.looks_ahead = self.generaliser.borrow(), True
        self.queue = cython.cast(
            cython.pointer[Obligation], resized(cython.NULL, 2 * cython.sizeof(Obligation))
        )
        self.queue[0] = self.queue[1] = cython.NULL
        self.stacks = 2

    def __dealloc__(self) -> None:
        self.clear_queue()
        free(self.queue)

    def aim_at(self, target: int) -> None:
        self.target = self.stepper.wiring.lit(target)
        self.clear_queue()

    def work(self, ticks: cython.longlong) -> Outcome:
        """Go on for about so many ticks."""
        start = self.stepper.ticks()
        outcome: cython.int = Outcome.UNFINISHED
        with cython.nogil:
            while outcome == Outcome.UNFINISHED and self.stepper.ticks() < start + ticks:
                outcome = self.push_next() if self.pushing else self.advance()
        if outcome == Outcome.CLEAR:
            self.open_frame()
        return outcome

    def take_path(self) -> tuple[set[int], list[list[int]]]:
        """The one just found: its first true latches, and the inputs' literals in each state."""
        first = obligation = self.queue[self.lowest]
        needs = []
        while obligation:
            needs.append(
                [self.stepper.wiring.literal(obligation.inputs[at]) for at in range(obligation.input_count)]
            )
            obligation = obligation.successor
        latches = self.stepper.first_state(cython.address(first.cube), needs[0])
        self.clear_queue()
        return set(latches), needs

    def advance(self) -> cython.int:
        top = self.frames.top
        while self.lowest <= top and not self.queue[self.lowest]:
            self.lowest += 1
        if self.lowest <= top:
            return self.examine(self.queue[self.lowest], self.lowest)
        answer = self.stepper.can_hold(self.target, top)
        if answer == SATISFIABLE:
            self.add_predecessor(cython.NULL, top)
        return Outcome.CLEAR if answer == UNSATISFIABLE else Outcome.UNFINISHED

    def examine(self, obligation: Obligation, level: cython.int) -> cython.int:
        cube = self.cube
        copy_cube(cython.address(obligation.cube), cube)
        if self.stepper.meets_start(cube):
            return Outcome.PATH
        reached = self.frames.excluded_up_to(cube, level)
        if not reached:
            obligation.tries += 1
            self.stepper.sort(cube, cython.NULL)
            answer = self.stepper.can_enter(cube, level - 1, True)
            if answer == SATISFIABLE:
                self.add_predecessor(obligation, level - 1)
            if answer != UNSATISFIABLE:
                return Outcome.UNFINISHED
            reached = self.generaliser.learn(cube, level, self.zeal_for(obligation))
        self.postpone(level, reached + 1)
        return Outcome.UNFINISHED

    def zeal_for(self, obligation: Obligation) -> Zeal:
        """The more its successors have come up, the more a good lemma is worth (Su, Yang and Ci 2025)."""
        tries: cython.float = 20 * self.eager
        for _ in range(3):
            obligation = obligation.successor
            if not obligation:
                break
            tries = max(tries, obligation.tries)
        if tries < 10:
            return Zeal(0, 0)
        if tries < 40:
            return Zeal(cython.cast(cython.int, tries) // 10 + 1, 1)
        return Zeal(5, min(cython.cast(cython.int, 5 + 2 * pow(tries - 40, 0.3)), DEEPEST))

    def add_predecessor(self, successor: Obligation, level: cython.int) -> cython.int:
        """Queue the state of the last solution."""
        self.stepper.predecessor(self.cube)
        inputs = self.stepper.input_count
        size = cython.sizeof(ObligationFields) + (self.cube.size + inputs) * cython.sizeof(Lit)
        new = cython.cast(Obligation, resized(cython.NULL, size))
        new.inputs, new.input_count = cython.cast(Lits, new + 1), inputs
        memcpy(new.inputs, self.stepper.inputs, inputs * cython.sizeof(Lit))
        new.cube.lits = new.inputs + inputs
        copy_cube(self.cube, cython.address(new.cube))
        new.holders, new.tries, new.successor, new.below = 1, 0, successor, self.queue[level]
        if successor:
            successor.holders += 1
        self.queue[level], self.lowest = new, level
        return 0

    def postpone(self, level: cython.int, later: cython.int) -> None:
        """Move the first obligation of a frame to a later one."""
        obligation = self.queue[level]
        self.queue[level] = obligation.below
        if self.looks_ahead:
            obligation.tries *= pow(FADING, later - level)
            obligation.below, self.queue[later] = self.queue[later], obligation
        else:
            _release(obligation)

    def clear_queue(self) -> None:
        for level in range(self.stacks):
            while self.queue[level]:
                obligation = self.queue[level]
                self.queue[level] = obligation.below
                _release(obligation)

    def open_frame(self) -> cython.int:
        size = (self.stacks + 1) * cython.sizeof(Obligation)
        self.queue = cython.cast(cython.pointer[Obligation], resized(self.queue, size))
        self.queue[self.stacks] = cython.NULL
        self.stacks += 1
        top = self.frames.top
        # The frames below the lowest new lemma seldom let one go, so they are tried only now and then.
        self.pushing = max(1, min(top, self.frames.lowest_changed)) if top & (top - 1) else min(top, 1)
        self.unpushed = self.frames.frames[self.pushing].size
        return self.frames.open()

    def push_next(self) -> cython.int:
        """Try to move one lemma on. A frame that keeps none equals the next, and is inductive."""
        level, cube = self.pushing, self.cube
        frame = self.frames.frames + level
        self.unpushed = min(self.unpushed, frame.size) - 1
        if not frame.size:
            self.fixpoint = level
            return Outcome.INVARIANT
        if self.unpushed < 0:
            self.pushing, self.unpushed = (level + 1) % self.frames.top, frame[1].size
            self.frames.lowest_changed = self.frames.top
            return Outcome.UNFINISHED
        clause = frame.lemmas[self.unpushed].clause
        if clause.stamp == -1 - level - self.frames.top:  # it has been tried, and has changed places since
            return Outcome.UNFINISHED
        clause.stamp = -1 - level - self.frames.top
        cube.size = clause.size
        for at in range(clause.size):
            cube.lits[at] = clause.lits[at] ^ 1
        self.stepper.sort(cube, cython.NULL)
        if self.stepper.can_enter(cube, level, False) == UNSATISFIABLE:
            self.stepper.shrink(cube)
            if cube.size < clause.size:
                self.frames.exclude(cube, level + 1)
            else:
                self.frames.promote(cube, level, self.unpushed)
        return Outcome.UNFINISHED


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _release(obligation: Obligation) -> cython.void:
    while obligation:
        obligation.holders -= 1
        if obligation.holders:
            return
        successor = obligation.successor
        free(obligation)
        obligation = successor
