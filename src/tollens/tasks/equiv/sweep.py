"""SAT sweeping: merge the gates that are equal, from the inputs up.

Simulation proposes the pairs, the engine settles them, and its counterexamples sharpen the simulation.
Once the inner gates of two similar circuits are merged, the question about their outputs is easy.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

from tollens.base.errors import InternalError
from tollens.circuit.candidates import Candidates
from tollens.circuit.gates import FALSE, TRUE, Circuit
from tollens.circuit.merges import Cones, Merges
from tollens.circuit.simulation import Simulation
from tollens.cnf.formula import Cnf
from tollens.engine.options import with_defaults
from tollens.solving.reasoning.schedule import Reasoning
from tollens.solving.search import Search

if TYPE_CHECKING:
    from tollens.tasks.equiv.shortcuts import Shortcut

T = TypeVar("T")
Shortcuts = Callable[[], "list[Shortcut]"]  # called only if the sweep stalls

BIASES = [0] * 40 + [1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6] * 2  # skewed inputs reach wide gates
FIRST_CONFLICTS = 500  # for each pair in the first pass
FEWEST_CONFLICTS = 50
FIRST_TURN = 1000  # conflicts that the sweep has to itself
CALLS_AN_ENGINE = 100  # then the gates of old calls cost more than the learnt clauses save
SMALL_CALLS = {"simplify": 0, "stable": 0, "rephase": 0, "wander": 0}


class Prover:
    """An engine that is given each gate when a question first depends on it."""

    def __init__(self, search: Search, merges: Merges, options: Mapping[str, int] | None = None) -> None:
        self.search = search
        self.merges = merges
        self.cones = Cones(merges)
        self.options = options
        self.start_afresh()

    def start_afresh(self) -> None:
        self.cones.forget()
        self.engine = self.search.plain_engine(self.options)
        self.calls = 0

    def require(self, literal: int) -> None:
        self.engine.add_clauses(self.cones.below([literal]))
        self.engine.add_clause([self.merges.find(literal)])

    def solve(self, literals: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        self.calls += 1
        self.engine.add_clauses(self.cones.below(list(literals)))
        return self.search.solve(self.engine, literals, conflicts)

    def values(self) -> bytes:
        return self.engine.model(len(self.merges.circuit))


class FinalQuery:
    """The goal itself, over the gates as they are merged. If it stalls, it gets the reasoners."""

    lowering = None

    def __init__(self, search: Search, merges: Merges, goal: int, reason: bool) -> None:
        self.search, self.merges = search, merges
        literals = Cones(merges).below([goal, TRUE])
        literals.extend([merges.find(goal), 0])
        self.cnf = Cnf(literals, len(merges.circuit), literals.count(0))
        self.engine = search.plain_engine()
        options = {**(search.settings.options or {})} if reason else {"reason": 0}
        self.reasoning = Reasoning(self, self.engine, options)

    def compiling(self, work: Callable[[], T]) -> T:
        return self.search.deeply(work)

    def solve(self, conflicts: int) -> bool | None:
        effort = self.search.effort
        last = effort["conflicts"] + conflicts
        return self.reasoning.search(lambda: self.search.solve(self.engine, (), last - effort["conflicts"]))

    def certify(self, name: str, statement: str) -> None:
        from tollens.solving.certify import certify_cnf
        from tollens.tasks.equiv.certificate import certify_sweep

        if merged := self.merges.history:
            differ = self.merges.circuit.any_of([self.merges.circuit.xor(*pair) for pair in merged])
            certify_sweep(self.search, self.merges, differ, name, "the gates that were merged are equal")
        certify_cnf(self.search, self.cnf, name, statement, seats=self.reasoning.fresh_seats())


def satisfy(
    search: Search, circuit: Circuit, goal: int, name: str, statement: str, shortcuts: Shortcuts = list
) -> bytes | None:
    """Values by node that make the goal true. If there are none, that is certified as `statement`."""
    sweeper = Sweeper(search, circuit, goal, shortcuts)
    values = sweeper.satisfy()
    if values is not None or not search.settings.certify:
        return values
    from tollens.tasks.equiv.certificate import certify_sweep

    if sweeper.settled_by and search.settings.proof_folder:
        from tollens.solving.certify import warn_of_clauses_alone

        warn_of_clauses_alone(search)
        sweeper.reason, sweeper.settled_by = False, None
        if sweeper.satisfy() is not None:
            raise InternalError("a second search found a difference where the first found none")
    if sweeper.settled_by:
        sweeper.settled_by.certify(name, statement)
    else:
        certify_sweep(search, sweeper.merges, goal, name, statement)
    return None


class Sweeper:
    def __init__(self, search: Search, circuit: Circuit, goal: int, shortcuts: Shortcuts = list) -> None:
        self.search = search
        self.goal = goal
        self.merges = Merges(circuit)
        self.simulation = Simulation(circuit, goal, search.settings.seed)
        self.stats = search.result.stats
        self.options = with_defaults(search.settings.options)
        self.reason = bool(self.options["reason"])
        self.settled_by: Shortcut | FinalQuery | None = None  # if that took more than clauses
        self._more_shortcuts = shortcuts
        self._turn = FIRST_TURN
        self._last_turn = search.effort["conflicts"]
        self._count("gates", len(circuit))

    def satisfy(self) -> bytes | None:
        """Passes of sweeping take turns with a search for the goal itself, each time with more patience."""
        if values := self._at_random():
            return values
        conflicts, final = FIRST_CONFLICTS, None
        while True:
            spent, merged = self.search.effort["conflicts"], len(self.merges.history)
            values = self._take_shortcuts() or (None if self.settled_by else self._sweep(conflicts))
            self._count("merged", len(self.merges.history) - merged)
            if values or self.settled_by or self.merges.find(self.goal) == FALSE:
                return values
            if final is None or len(self.merges.history) > merged:
                final = FinalQuery(self.search, self.merges, self.goal, self.reason)
            answer = final.solve(2 * (self.search.effort["conflicts"] - spent) + conflicts)
            if answer is not None:
                self.settled_by = final if final.reasoning.has_helped else None
                return final.engine.model(len(self.merges.circuit)) if answer else None
            conflicts *= 4

    def _at_random(self) -> bytes | None:
        for bias in BIASES:
            self.search.time_left()
            if values := self.simulation.at_random(bias):
                return values
        return None

    @cached_property
    def _shortcuts(self) -> list[Shortcut]:
        from tollens.tasks.equiv.shortcuts import EveryInput

        shortcuts = self._more_shortcuts()
        if self.options["simulation"]:
            shortcuts.insert(0, EveryInput(self.search, self.merges.circuit, self.goal))
        return shortcuts

    def _take_shortcuts(self) -> bytes | None:
        """Each has a turn whenever the sweep has doubled its conflicts."""
        conflicts = self.search.effort["conflicts"] - self._last_turn
        if not self.reason or conflicts < self._turn:
            return None
        for shortcut in self.search.deeply(lambda: self._shortcuts):
            if answer := shortcut.attempt(conflicts):
                self.settled_by = shortcut
                return None if answer is True else answer
        self._turn, self._last_turn = 2 * self._turn, self.search.effort["conflicts"]
        return None

    def _sweep(self, conflicts: int) -> bytes | None:
        prover, given_up = Prover(self.search, self.merges, SMALL_CALLS), 0
        for node, target in Candidates(self.merges, self.simulation):
            if (values := self._take_shortcuts()) or self.settled_by:
                return values
            if prover.calls > CALLS_AN_ENGINE:
                prover.start_afresh()
            # Where many pairs are too hard, the circuits are not alike, and the goal deserves the time.
            patience = max(conflicts // (1 + given_up), FEWEST_CONFLICTS)
            self._count("pairs", 1)
            differ = prover.solve([node, -target], patience)
            if differ is False:
                differ = prover.solve([-node, target], patience)
            if differ is None:
                given_up += 1
            elif not differ:
                self.merges.merge(node, target)
                prover.engine.add_clause([-node, target])
                prover.engine.add_clause([node, -target])
            elif values := self.simulation.around(prover.values(), prover.cones.inputs):
                return values
        return None

    def _count(self, name: str, more: int) -> None:
        self.stats[name] = self.stats.get(name, 0) + more
