"""The frames of PDR: for each number of steps, cubes of states that cannot be reached in so few.

Latches are numbered from 1, and a cube is a list of signed numbers. Its mask has a bit for each of them, so
that one cube's holding another is a single "and".
"""

from collections.abc import Iterator
from typing import TypeAlias

from tollens.circuit.gates import TRUE
from tollens.circuit.system import System, conjuncts
from tollens.solving.search import Search
from tollens.tasks.verify.methods.queries import Queries

Cube: TypeAlias = list[int]

# Very many easy questions: whatever pays off only in a long search is in the way.
_UNUSED = "simplify", "lucky", "rephase", "wander", "shrink", "target", "bump_reasons", "chrono"
OPTIONS = dict.fromkeys(_UNUSED, 0) | {"stable": 2, "phase": 0}
TICKS_A_QUESTION = 600  # outside the engine


class Frames:
    """Frame 0 is the initial states. A cube is kept at the highest frame that excludes it."""

    def __init__(self, system: System, search: Search) -> None:
        self.system = system
        self.leaves = [*system.latches, *system.inputs]
        self.cubes: list[dict[int, Cube]] = [{}]  # by mask
        self.history: list[list[int]] = [[]]  # the masks that each frame has come to exclude, in order
        self.questions = 0  # since the ticks were last counted
        self.following = {
            sign * number: sign * following
            for number, following in enumerate(system.latches.values(), 1)
            for sign in (1, -1)
        }
        self._search = search
        self._engines: dict[int, Queries] = {}
        self._used: set[int] = set()
        self._retired_ticks = 0
        self._always = conjuncts(system.circuit, [system.constraint, system.domain])
        self._every_latch = int.from_bytes(b"\0" + b"\1" * len(system.latches), "little")

    @property
    def top(self) -> int:
        return len(self.cubes) - 1

    def open(self) -> None:
        """A new top frame. The old one's engine holds the target's gates, which it no longer needs."""
        self._retire(self.top)
        self.cubes.append({})
        self.history.append([])

    def mask_of(self, cube: Cube) -> int:
        """A byte for each latch, as in the engine's models: 1 if it is true, 2 if it is false."""
        signs = bytearray(len(self.system.latches) + 1)
        for literal in cube:
            signs[abs(literal)] = 1 if literal > 0 else 2
        return int.from_bytes(signs, "little")

    def last_state(self, level: int) -> int:
        """The mask of the state in a frame's last solution."""
        true = int.from_bytes(self._engines[level].engine.model(len(self.system.latches)), "little")
        return true | (true ^ self._every_latch) << 1

    def last_values(self, level: int) -> bytes:
        """The leaves in a frame's last solution."""
        return bytes(self._engines[level].engine.model(len(self.leaves)))

    def from_level(self, level: int) -> Iterator[Cube]:
        for cubes in self.cubes[level:]:
            yield from cubes.values()

    def excluded_up_to(self, mask: int, level: int) -> int | None:
        """The highest frame, from `level` on, with a cube that holds this one."""
        for at in range(self.top, level - 1, -1):
            for other in self.cubes[at]:
                if other & mask == other:
                    return at
        return None

    def exclude(self, cube: Cube, level: int, known_below: int = 1) -> None:
        mask, clause = self.mask_of(cube), [-literal for literal in cube]
        for at in range(known_below, level + 1):
            self.history[at].append(mask)
            if at in self._engines:
                self._engines[at].add(clause)
        for cubes in self.cubes[max(1, known_below - 1) : level + 1]:
            for weaker in [other for other in cubes if other & mask == mask]:
                del cubes[weaker]
        self.cubes[level][mask] = cube

    def entering(self, cube: Cube) -> list[int]:
        """The gates that are true when a state steps into the cube."""
        return [self.system.step, *[self.following[literal] for literal in cube]]

    def can_hold(self, level: int, literal: int) -> bool:
        queries = self._queries(level)
        return bool(queries.solve([queries[literal]]))

    def blocking_part(self, cube: Cube, level: int, from_outside: bool = True) -> Cube | None:
        """None if a state of the frame steps into the cube. Else a part of the cube that none steps into."""
        queries, following = self._queries(level), self.following
        wanted = [queries[following[literal]] for literal in cube]
        given = [] if self.system.step == TRUE else [queries[self.system.step]]
        if from_outside:
            given.append(switch := queries.switched([-literal for literal in cube]))
        entered = queries.solve(given + wanted)
        if from_outside:
            queries.add([-switch])
        if entered:
            return None
        core = set(queries.engine.core())
        return [literal for literal, assumed in zip(cube, wanted, strict=True) if assumed in core]

    def new_ticks(self) -> int:
        ticks = sum(self._engines[level].new_ticks() for level in self._used)
        ticks += self._retired_ticks + TICKS_A_QUESTION * self.questions
        self._used.clear()
        self._retired_ticks = self.questions = 0
        return ticks

    def _queries(self, level: int) -> Queries:
        self.questions += 1
        if level not in self._engines or self._engines[level].is_cluttered():
            self._retire(level)
            self._engines[level] = self._new_engine(level)
        self._used.add(level)
        return self._engines[level]

    def _retire(self, level: int) -> None:
        if level in self._engines:
            self._retired_ticks += self._engines.pop(level).new_ticks()
            self._used.discard(level)

    def _new_engine(self, level: int) -> Queries:
        queries = Queries(self.system.circuit, self._search, self.leaves, OPTIONS)
        queries.require(*self._always)
        if level == 0:
            queries.require(self.system.init, *self.system.reset_literals())
        else:
            for cube in self.from_level(level):
                queries.add([-literal for literal in cube])
        return queries
