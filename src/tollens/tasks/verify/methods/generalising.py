"""From one cube that a frame cannot enter to a larger one, which is where PDR gets its strength."""

from tollens.circuit.gates import TRUE
from tollens.circuit.ternary import Lifter
from tollens.solving.search import Search
from tollens.tasks.verify.methods.frames import OPTIONS, Cube, Frames
from tollens.tasks.verify.methods.queries import Queries

DECAY = 0.99


class Generaliser:
    def __init__(self, frames: Frames, search: Search) -> None:
        system = frames.system
        self.activity = [0.0] * (len(system.latches) + 1)  # how much each latch has figured in cubes of late
        self._bump = 1.0
        self._frames = frames
        self._lifter = Lifter(system.circuit, frames.leaves, len(system.latches))
        self._never_initial = {
            -number if system.resets[latch] else number
            for number, latch in enumerate(system.latches, 1)
            if latch in system.resets
        }
        self._start: Queries | None = None  # needed unless the resets say it all
        if system.init != TRUE or system.domain != TRUE:
            self._start = Queries(system.circuit, search, frames.leaves, OPTIONS)
            self._start.require(system.init, system.domain, *system.reset_literals())

    def meets_start(self, cube: Cube) -> bool:
        if not self._never_initial.isdisjoint(cube):
            return False
        return self._start is None or bool(self._start.solve(cube))

    def initial_state_in(self, cube: Cube) -> Cube | None:
        """Latches that are left out have their reset values, or else any."""
        if not self.meets_start(cube):
            return None
        if self._start is None:
            return cube
        numbers = range(1, len(self.activity))
        return [number if self._start.engine.value(number) else -number for number in numbers]

    def blocked_part(self, cube: Cube, level: int) -> Cube | None:
        """Of a cube with no initial state: a part that has none either, and that `level` can exclude."""
        part = self._frames.blocking_part(cube, level - 1)
        if part is None or len(part) == len(cube) or not self.meets_start(part):
            return part
        for literal in cube:
            if literal in self._never_initial:
                return [other for other in cube if other == literal or other in part]
        assert self._start is not None
        self._start.solve(cube)
        kept = {*part, *self._start.engine.core()}
        return [literal for literal in cube if literal in kept]

    def by_activity(self, cube: Cube) -> Cube:
        """The busiest first: the engine's cores lean towards the assumptions that come early."""
        activity = self.activity
        return sorted(cube, key=lambda literal: -activity[abs(literal)])

    def predecessor(self, level: int, targets: list[int]) -> tuple[Cube, bytes]:
        """The leaves in a frame's last solution, and those of its latches that the targets need."""
        values = self._frames.last_values(level)
        return self._lifter.lift(values, [self._frames.system.constraint, *targets], self.activity), values

    def widen(self, cube: Cube, level: int) -> tuple[Cube, int]:
        """Drop what literals can go from a blocked cube. Also gives the highest frame that can exclude it."""
        cube = self.by_activity(cube)
        for literal in cube[::-1]:
            if literal in cube:
                rest = [other for other in cube if other != literal]
                if not self.meets_start(rest) and (part := self.blocked_part(rest, level)) is not None:
                    cube = part
        while level < self._frames.top and (part := self.blocked_part(cube, level + 1)) is not None:
            cube, level = part, level + 1
        self._reward(cube)
        return cube, level

    def _reward(self, cube: Cube) -> None:
        for literal in cube:
            self.activity[abs(literal)] += self._bump
        self._bump /= DECAY
        if self._bump > 1e100:
            self.activity[:] = [score / self._bump for score in self.activity]
            self._bump = 1.0
