"""The search for a fair run that never ends. It is put to the methods as a search for the end of a loop."""

from collections.abc import Sequence
from functools import partial
from itertools import islice

from tollens.circuit.monitors import count_rounds, watch_for_loop
from tollens.circuit.phases import Folding, Orbit, ternary_run
from tollens.circuit.system import Path, System
from tollens.solving.search import Search
from tollens.tasks.verify.methods.bounded import TICKS_A_STATE
from tollens.tasks.verify.methods.confirming import confirm_facts, confirm_orbit
from tollens.tasks.verify.methods.findings import AnyPath, Findings, Method
from tollens.tasks.verify.methods.pdr import Pdr, Temper
from tollens.tasks.verify.methods.queries import TICKS_A_GATE
from tollens.tasks.verify.methods.stabilising import Fact, stabilise

FIRST_ROUNDS = 16  # that a counter has room for
MOST_FOLDED_GATES = 1_000_000  # before the constants have gone


class Liveness:
    def __init__(self, system: System, justice: Sequence[int], facts: Sequence[Fact]) -> None:
        self.system, self.justice, self.facts = system, justice, facts
        self._steady = system.circuit.all_of([fact.holds for fact in facts])
        self.monitor = watch_for_loop(system, justice, self._steady)

    def loop_of(self, path: Path) -> int:
        """Where a path to the monitor's target starts its loop. Its last state is that one again."""
        return [self.monitor.start in chosen for chosen in path].index(True)

    def bound_rounds(self, search: Search, findings: Findings) -> Method:
        """PDR looks for a k such that no run is fair for k rounds. It keeps its frames from k to k."""
        ruled_in, most = 0, FIRST_ROUNDS
        while True:
            counter = count_rounds(self.system, self.justice, self._steady, most)
            pdr = Pdr(counter.system, counter.targets, search, temper=Temper(eager=True))
            for target in counter.targets[ruled_in:]:
                yield from pdr.run(target, found := AnyPath())
                if found.proof is not None:
                    findings.proof = found.proof._replace(about=(counter.system, target))
                    return
                assert found.path is not None
                if (looping := self._loop_within(found.path)) is not None:
                    findings.offer(looping)
                    return
                yield len(found.path) * len(counter.system.circuit)
            ruled_in, most = most, 4 * most

    def fold_phases(self, search: Search, findings: Findings) -> Method:
        """The same, with a whole cycle of the free-running latches for a step, so that k counts cycles."""
        seen: dict[tuple[int, ...], int] = {}
        size = self.system.size(*self.justice)
        for cube in islice(ternary_run(self.system), MOST_FOLDED_GATES // size):
            if cube in seen:
                break
            seen[cube] = len(seen)
            yield TICKS_A_STATE + 10 * size
        else:
            return
        orbit = Orbit([*seen][: seen[cube]], [*seen][seen[cube] :])
        if len(orbit.cycle) == 1:
            return
        folding = Folding(self.system, self.justice, orbit)
        yield TICKS_A_GATE * len(folding.system.circuit)
        facts = yield from stabilise(folding.system, folding.justice, search)
        folded = Liveness(folding.system, folding.justice, facts)
        yield from folded.bound_rounds(search, found := AnyPath())
        if found.proof is not None:
            premises = [
                partial(confirm_orbit, self.system, orbit),
                partial(confirm_facts, folded.system, facts),
            ]
            findings.proof = found.proof._replace(premises=premises)
        elif path := found.path:
            path = folding.unfolded([*path[:-1], path[folded.loop_of(path)]])
            if (looping := self._loop_within(path)) is not None:
                findings.offer(looping)

    def _loop_within(self, path: Path) -> Path | None:
        """A path of many rounds may well come back to a state, with a whole round in between."""
        system = self.system
        leaves = {*system.latches, *system.inputs}
        path = [chosen & leaves for chosen in path]
        first_seen: dict[frozenset[int], int] = {}
        last_held = [-1] * len(self.justice)
        for at, state in enumerate(system.run(path)):
            loop = first_seen.setdefault(frozenset(state & system.latches.keys()), at)
            if loop < at and all(held >= loop for held in last_held):
                path[loop] = path[loop] | {self.monitor.start}
                return path[: at + 1]
            values = system.values_in(state, self.justice)
            last_held = [at if true else held for true, held in zip(values, last_held, strict=True)]
        return None
