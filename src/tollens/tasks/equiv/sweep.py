"""SAT sweeping: merge the gates that are equal, from the inputs up.

Simulation proposes the pairs, the engine settles them, and its counterexamples sharpen the simulation.
Once the inner gates of two similar circuits are merged, the question about their outputs is easy.
"""

from collections.abc import Mapping, Sequence

from tollens.circuit.candidates import Candidates
from tollens.circuit.gates import FALSE, Circuit
from tollens.circuit.merges import Cones, Merges
from tollens.circuit.simulation import Simulation
from tollens.solving.search import Search

BIASES = [0] * 40 + [1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6] * 2  # skewed inputs reach wide gates
FIRST_CONFLICTS = 500  # for each pair in the first pass
FEWEST_CONFLICTS = 50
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


def satisfy(search: Search, circuit: Circuit, goal: int, name: str, statement: str) -> bytes | None:
    """Values by node that make the goal true. If there are none, that is certified as `statement`."""
    sweeper = Sweeper(search, circuit, goal)
    values = sweeper.satisfy()
    if values is None and search.settings.certify:
        from tollens.tasks.equiv.certificate import certify_sweep

        certify_sweep(search, sweeper.merges, goal, name, statement)
    return values


class Sweeper:
    def __init__(self, search: Search, circuit: Circuit, goal: int) -> None:
        self.search = search
        self.goal = goal
        self.merges = Merges(circuit)
        self.simulation = Simulation(circuit, goal, search.settings.seed)
        self.stats = search.result.stats
        self._count("gates", len(circuit))

    def satisfy(self) -> bytes | None:
        """Passes of sweeping take turns with a search for the goal itself, each time with more patience."""
        for bias in BIASES:
            self.search.time_left()
            if values := self.simulation.at_random(bias):
                return values
        conflicts, final = FIRST_CONFLICTS, None
        while True:
            spent, merged = self.search.effort["conflicts"], len(self.merges.history)
            values = self._sweep(conflicts)
            self._count("merged", len(self.merges.history) - merged)
            if values or self.merges.find(self.goal) == FALSE:
                return values
            if final is None or len(self.merges.history) > merged:
                final = Prover(self.search, self.merges)
                final.require(self.goal)
            answer = final.solve(conflicts=2 * (self.search.effort["conflicts"] - spent) + conflicts)
            if answer is not None:
                return final.values() if answer else None
            conflicts *= 4

    def _sweep(self, conflicts: int) -> bytes | None:
        prover, given_up = Prover(self.search, self.merges, SMALL_CALLS), 0
        for node, target in Candidates(self.merges, self.simulation):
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
