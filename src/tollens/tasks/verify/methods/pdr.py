"""Property directed reachability, or IC3 (Bradley 2011; Eén, Mishchenko and Brayton 2011)."""

from collections.abc import Generator
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from tollens.circuit.system import Path, System
from tollens.solving.search import Search
from tollens.tasks.verify.methods.findings import Findings, Method, Proof
from tollens.tasks.verify.methods.frames import Cube, Frames
from tollens.tasks.verify.methods.generalising import Generaliser

QUESTIONS_A_TURN = 50


class Obligation(NamedTuple):
    """With these inputs every state of the cube steps into the successor's or, at the end, is a target."""

    cube: Cube
    values: bytes  # of the leaves
    successor: "Obligation | None"


class Pdr:
    def __init__(self, system: System, target: int, search: Search, findings: Findings) -> None:
        self._system, self._target, self._findings = system, target, findings
        self._frames = frames = Frames(system, search)
        self._generaliser = Generaliser(frames, search)
        # For a cube that could not be pushed from a frame: a state in the way, and how old that news is.
        self._obstacles: dict[tuple[int, int], tuple[int, int]] = {}

    def aim_at(self, target: int, findings: Findings) -> None:
        """Go on with a target that implies the last one, which the frames therefore keep out just as far."""
        self._target, self._findings = target, findings

    def run(self) -> Method:
        frames = self._frames
        while not self._findings.settled:
            while frames.can_hold(frames.top, self._target):
                yield from self._block(self._obligation(frames.top, None))
                if self._findings.settled:
                    return
            self._findings.rule_out(frames.top + 1)
            frames.open()
            yield from self._push()
            yield frames.new_ticks()

    def _obligation(self, level: int, successor: Obligation | None) -> Obligation:
        """The state that a frame has just come up with, less the latches that do not matter."""
        targets = [self._target] if successor is None else self._frames.entering(successor.cube)
        return Obligation(*self._generaliser.predecessor(level, targets), successor)

    def _block(self, first: Obligation) -> Generator[int, None, None]:
        """Exclude a cube from the top frame, or find a path through it."""
        frames, generaliser, ages = self._frames, self._generaliser, count(0, -1)
        queue = [(frames.top, next(ages), first)]
        while queue:
            level, _, obligation = heappop(queue)
            if (start := generaliser.initial_state_in(obligation.cube)) is not None:
                self._findings.offer(self._path(start, obligation))
                return
            reached = frames.excluded_up_to(frames.mask_of(obligation.cube), level)
            if reached is None:
                part = generaliser.blocked_part(generaliser.by_activity(obligation.cube), level)
                if part is None:
                    heappush(queue, (level, next(ages), obligation))
                    heappush(queue, (level - 1, next(ages), self._obligation(level - 1, obligation)))
                    continue
                part, reached = generaliser.widen(part, level)
                frames.exclude(part, reached)
            # Trying it again further on finds long paths early. With one in hand, only a shorter is news.
            if reached < frames.top and self._findings.path is None:
                heappush(queue, (reached + 1, next(ages), obligation))
            if frames.questions >= QUESTIONS_A_TURN:
                yield frames.new_ticks()

    def _push(self) -> Generator[int, None, None]:
        """Move each cube as far on as it goes. A frame that keeps none equals the next, and is inductive."""
        frames = self._frames
        for level in range(1, frames.top):
            cubes = frames.cubes[level]
            for mask, cube in sorted(cubes.items(), key=lambda item: len(item[1])):
                if mask not in cubes or self._is_stuck(mask, level):
                    continue
                part = frames.blocking_part(cube, level, from_outside=False)
                if part is None:
                    self._obstacles[mask, level] = frames.last_state(level), len(frames.history[level])
                elif len(part) < len(cube) and not self._generaliser.meets_start(part):
                    frames.exclude(part, level + 1)
                else:
                    frames.exclude(cube, level + 1, known_below=level + 1)
                if frames.questions >= QUESTIONS_A_TURN:
                    yield frames.new_ticks()
            if not cubes:
                clauses = [[-self._literal(number) for number in cube] for cube in frames.from_level(level)]
                self._findings.proof = Proof([*self._findings.lemmas, *clauses])
                return

    def _is_stuck(self, mask: int, level: int) -> bool:
        """Whether the state that kept a cube back is still in the frame."""
        if (obstacle := self._obstacles.pop((mask, level), None)) is None:
            return False
        (state, seen), history = obstacle, self._frames.history[level]
        for other in history[seen:]:
            if other & state == other:
                return False
        self._obstacles[mask, level] = state, len(history)
        return True

    def _literal(self, number: int) -> int:
        return self._frames.leaves[number - 1] if number > 0 else -self._frames.leaves[-number - 1]

    def _path(self, start: Cube, first: Obligation) -> Path:
        path: Path = []
        inputs = list(enumerate(self._system.inputs, len(self._system.latches) + 1))
        obligation: Obligation | None = first
        while obligation is not None:
            path.append({leaf for number, leaf in inputs if obligation.values[number]})
            obligation = obligation.successor
        path[0] |= {self._literal(number) for number in start if number > 0}
        return path
