# cython: infer_types=True, cdivision=True
"""The questions that PDR asks about one step of a system. Its latches are the solver's first variables."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

import cython
from cython.cimports.libc.string import memcpy
from cython.cimports.tollens.engine.cones.solver import (
    SATISFIABLE,
    UNDECIDED,
    UNSATISFIABLE,
    ConeSolver,
    in_core,
)
from cython.cimports.tollens.engine.cones.store import EVERY_FRAME, GATES_ALONE, Lit, Lits, u64, zeroed
from cython.cimports.tollens.engine.cones.wiring import Wiring, has
from cython.cimports.tollens.tasks.verify.methods.frames import Cube

from tollens.circuit.gates import TRUE
from tollens.circuit.system import System

FIRST_PATIENCE = 1000  # conflicts for a question; it grows each time that they run out
DECAY = cython.declare(cython.float, 0.99)


class Stepper:
    def __init__(self, system: System, targets: Iterable[int], poll: Callable[[], object]) -> None:
        rules = [system.init, system.step, system.constraint, system.domain]
        leaves = [*system.latches, *system.inputs]
        wiring: Wiring = Wiring(system.circuit, leaves, [*rules, *targets, *system.latches.values()])
        self.blocks: list[bytearray] = []
        self.wiring, self.latches, self.increment = wiring, len(system.latches), 1
        blocks, room = self.blocks, wiring.leaves + 2
        self.following = cython.cast(Lits, zeroed(blocks, 2 * room, cython.sizeof(Lit)))
        self.goals = cython.cast(Lits, zeroed(blocks, room, cython.sizeof(Lit)))
        self.inputs = cython.cast(Lits, zeroed(blocks, room, cython.sizeof(Lit)))
        self.scratch = cython.cast(Lits, zeroed(blocks, room, cython.sizeof(Lit)))
        self.clause = cython.cast(Lits, zeroed(blocks, room, cython.sizeof(Lit)))
        self.never_initial = cython.cast(cython.p_char, zeroed(blocks, 2 * room, 1))
        self.revealed = cython.cast(cython.p_char, zeroed(blocks, 2 * room, 1))
        self.kept = cython.cast(cython.p_char, zeroed(blocks, room, 1))
        self.keys = cython.cast(cython.pointer[u64], zeroed(blocks, room, cython.sizeof(u64)))
        self.activity = cython.cast(cython.p_float, zeroed(blocks, room, cython.sizeof(cython.float)))
        self.step, self.constraint = wiring.lit(system.step), wiring.lit(system.constraint)
        for latch, following in system.latches.items():
            self.following[wiring.lit(latch)] = wiring.lit(following)
            self.following[wiring.lit(-latch)] = wiring.lit(-following)
        for literal in system.reset_literals():
            self.never_initial[wiring.lit(-literal)] = True
        self.solver, self.lifter = _solver_for(system, wiring, poll), ConeSolver(wiring, poll)
        self.solver.patience = FIRST_PATIENCE
        if system.init != TRUE or system.domain != TRUE:
            self.starter = _solver_for(system, wiring, poll)

    def take_for_granted(self, clause: Sequence[int]) -> None:
        for at, literal in enumerate(clause):
            self.clause[at] = self.wiring.lit(literal)
        self.solver.add_lemma(self.clause, len(clause), EVERY_FRAME)

    def reveal(self, latches: Iterable[int]) -> None:
        for latch in latches:
            self.revealed[self.wiring.lit(latch)] = self.revealed[self.wiring.lit(-latch)] = True

    def can_hold(self, target: Lit, level: cython.int) -> cython.int:
        self.goals[0], self.goal_count = target, 1
        return self.ask(level, cython.NULL, 0)

    def can_enter(self, cube: Cube, level: cython.int, from_outside: cython.bint) -> cython.int:
        """Whether a state of the frame steps into the cube."""
        self.goals[0], self.goal_count = self.step, cube.size + 1
        for at in range(cube.size):
            self.goals[at + 1], self.clause[at] = self.following[cube.lits[at]], cube.lits[at] ^ 1
        return self.ask(level, self.clause, cube.size) if from_outside else self.ask(level, cython.NULL, 0)

    def ask(self, level: cython.int, clause: Lits, size: cython.int) -> cython.int:
        answer = self.solver.solve(level, self.goals, self.goal_count, clause, size)
        if answer == UNDECIDED:
            self.solver.patience += self.solver.patience // 2
        return answer

    def shrink(self, cube: Cube) -> cython.int:
        """Cut a cube that could not be entered down to the core, as far as that lets no initial state in."""
        excuse: cython.int = -1  # the first place of a literal that is false at the start
        excused: cython.bint = False
        for at in range(cube.size - 1, -1, -1):
            self.kept[at] = in_core(self.solver, self.following[cube.lits[at]])
            if self.never_initial[cube.lits[at]]:
                excuse, excused = at, excused or self.kept[at]
        if not excused and self.starter is not None:
            count: cython.int = 0
            for wanted in range(1, -1, -1):  # the core first, so that as little as possible is added to it
                for at in range(cube.size):
                    self.scratch[count] = cube.lits[at]
                    count += self.kept[at] == wanted
            self.starter.solve(0, self.scratch, count, cython.NULL, 0)
            for at in range(cube.size):
                self.kept[at] |= in_core(self.starter, cube.lits[at])
        elif not excused:
            self.kept[excuse] = True
        self.keep_only(cube)
        return 0

    def keep_only(self, cube: Cube) -> None:
        size: cython.int = 0
        needed: cython.int = 0
        for at in range(cube.size):
            cube.lits[size] = cube.lits[at]
            size += self.kept[at]
            needed += self.kept[at] & (at < cube.needed)
        cube.size, cube.needed = size, needed

    def meets_start(self, cube: Cube) -> cython.int:
        for at in range(cube.size):
            if self.never_initial[cube.lits[at]]:
                return False
        return (
            self.starter is None or self.starter.solve(0, cube.lits, cube.size, cython.NULL, 0) == SATISFIABLE
        )

    def first_state(self, cube: Cube, needs: Sequence[int]) -> Iterable[int]:
        """The true latches, but for the resets, of a first state in the cube that has just met the start."""
        if self.starter is None:
            literals = [*needs, *[self.wiring.literal(cube.lits[at]) for at in range(cube.size)]]
        else:
            literals = self.starter.solution()
        return {
            literal for literal in literals if literal > 0 and self.wiring.lit(literal) >> 1 <= self.latches
        }

    def predecessor(self, cube: Cube) -> cython.int:
        """The state of the last solution, less the latches that its goals and the constraint do without."""
        cube.size = cube.needed = self.input_count = 0
        for at in range(1, self.solver.justified):
            lit = self.solver.trail.lits[at]
            if lit >> 1 <= self.wiring.leaves and has(self.solver.cone, lit >> 1):
                if lit >> 1 <= self.latches:
                    cube.lits[cube.size] = lit
                    cube.size += 1
                else:
                    self.inputs[self.input_count] = self.scratch[self.input_count] = lit
                    self.input_count += 1
        for at in range(self.goal_count):
            self.clause[at] = self.goals[at] ^ 1
        self.clause[self.goal_count] = self.constraint ^ 1
        self.sort(cube, self.revealed)
        memcpy(self.scratch + self.input_count, cube.lits, cube.size * cython.sizeof(Lit))
        count = self.input_count + cube.size
        if (
            self.lifter.solve(GATES_ALONE, self.scratch, count, self.clause, self.goal_count + 1)
            != UNSATISFIABLE
        ):
            with cython.gil:
                raise AssertionError("a solution does not force its goals")
        for at in range(cube.size):
            needed: cython.bint = in_core(self.lifter, cube.lits[at])
            self.kept[at] = needed and self.revealed[cube.lits[at]]
            self.inputs[self.input_count] = cube.lits[at]
            self.input_count += needed and not self.kept[at]
        self.keep_only(cube)
        return 0

    def sort(self, cube: Cube, favoured: cython.p_const_char) -> None:
        """The busiest first, and before them those whose negation is favoured. Cores lean to the front."""
        keys = self.keys
        bits: cython.uint = 0
        for at in range(cube.size):
            lit = cube.lits[at]
            memcpy(
                cython.address(bits), self.activity + (lit >> 1), 4
            )  # positive floats order as their bits do
            first: u64 = favoured != cython.NULL and favoured[lit ^ 1]
            keys[at] = first << 63 | cython.cast(u64, bits) << 32 | lit
        gap: cython.int = cube.size
        while gap > 1:  # Shell's sort
            gap = gap // 3 if gap > 12 else 1
            for at in range(gap, cube.size):
                key = keys[at]
                place: cython.int = at
                while place >= gap and keys[place - gap] < key:
                    keys[place] = keys[place - gap]
                    place -= gap
                keys[place] = key
        for at in range(cube.size):
            cube.lits[at] = cython.cast(Lit, keys[at])

    def reward(self, cube: Cube) -> None:
        for at in range(cube.size):
            self.activity[cube.lits[at] >> 1] += self.increment
        self.increment /= DECAY
        if self.increment > 1e30:
            for var in range(self.latches + 1):
                self.activity[var] /= self.increment
            self.increment = 1

    def ticks(self) -> cython.longlong:
        return self.solver.trail.ticks + self.lifter.trail.ticks

    def new_work(self, effort: Counter[str]) -> int:
        return sum([each.new_work(effort) for each in (self.solver, self.lifter, self.starter) if each])


@cython.cfunc
def _solver_for(system: System, wiring: Wiring, poll: Callable[[], object]) -> ConeSolver:
    solver: ConeSolver = ConeSolver(wiring, poll)
    for literal in system.constraint, system.domain:
        solver.require(wiring.lit(literal), EVERY_FRAME)
    solver.require(wiring.lit(system.init), 0)
    for literal in system.reset_literals():
        lit: Lit = wiring.lit(literal)
        solver.add_lemma(cython.address(lit), 1, 0)
    return solver
