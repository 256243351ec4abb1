"""Signals that never change, or always agree with another (van Eijk 1998).

It supposes that all do, and splits the classes on each counterexample until the rest is inductive. PDR is
poor at such facts: it may count through every value of a register before it sees that one bit is stuck.
Latches alone are quick to compare. With the gates, it sees through retiming too.
"""

from collections.abc import Generator, Iterable, Sequence
from typing import TypeAlias

from tollens.circuit.copying import Copier
from tollens.circuit.gates import FALSE, TRUE, Circuit
from tollens.circuit.runs import RandomRuns
from tollens.circuit.system import System
from tollens.engine.cones.wiring import Wiring
from tollens.solving.search import Search
from tollens.tasks.verify.methods.findings import Findings
from tollens.tasks.verify.methods.queries import TICKS_A_GATE, LightQueries

# For some literals, the earlier one or the constant that each equals. A gate comes after its operands.
Leaders: TypeAlias = dict[int, int]

FIRST_STATES, FURTHER_STATES = 256, 16  # of random runs from the start, and from each counterexample
CONFLICTS_A_PAIR = 1000
TICKS_A_PAIR = 30
WORTHWHILE = 0.03  # the part of the signals that must go, since the other methods lose their work


def merge_equals(
    system: System, target: int, search: Search, findings: Findings, with_gates: bool
) -> Generator[int, None, tuple[System, int] | None]:
    """A smaller system with the same inputs and paths, and its target. None if there is little to gain."""
    signals = _signals(system, target) if with_gates else [*system.resets]
    if not (leaders := (yield from correspond(system, signals, search))):
        return None
    circuit = system.circuit
    copier = Copier(circuit, circuit, lambda leaf: leaf)
    _merge(copier, leaders)
    gone = set(map(abs, leaders))
    latches = {latch: copier.copy(value) for latch, value in system.latches.items() if latch not in gone}
    resets = {latch: value for latch, value in system.resets.items() if latch not in gone}
    target, *rules = copier.each([target, system.init, system.step, system.constraint, system.domain])
    smaller = System(circuit, latches, system.inputs, resets, *rules).cone(target)
    if with_gates and target != FALSE and smaller.size(target) > (1 - WORTHWHILE) * len(signals):
        return None
    findings.lemmas = [*findings.lemmas, *_as_clauses(leaders)]
    return smaller, target


def correspond(system: System, signals: Sequence[int], search: Search) -> Generator[int, None, Leaders]:
    classes = _Classes(system, signals, search)
    yield FIRST_STATES * len(classes.runs) // 2
    for from_start in True, False:
        supposed = None
        while classes.leaders and classes.leaders is not supposed:
            supposed = classes.leaders
            yield from classes.test(from_start)
    return classes.leaders


class _Classes:
    def __init__(self, system: System, signals: Sequence[int], search: Search) -> None:
        self._system, self._search = system, search
        self.runs = RandomRuns(system, signals)
        # Each signal is taken in the sign that is false in one first state, so no class needs two signs.
        values = system.values_in({latch for latch, value in system.resets.items() if value}, signals)
        self.leaders = {-x if true else x: FALSE for x, true in zip(signals, values, strict=True)}
        self.runs.start_from(system.reset_literals())
        self._split(FIRST_STATES)

    def test(self, from_start: bool) -> Generator[int, None, None]:
        """Whether each pair agrees in the first state, or else after a step from where all agree."""
        system, circuit, supposed = self._system, Circuit(), self.leaders
        leaves = [*system.latches, *system.inputs]
        now, leaf_of = _copier_with(system, circuit, leaves)
        equal_latches = [pair for pair in supposed.items() if abs(pair[0]) in system.latches]
        if from_start:
            now.bind(system.resets, [TRUE if value else FALSE for value in system.resets.values()])
            rules, input_of, changes = [], dict[int, int](), _merge(now, supposed)
        else:
            changes = _merge(now, supposed)
            agreed = [-circuit.xor(*changes[x]) for x in changes if abs(x) not in system.latches]
            rules = [circuit.all_of([*agreed, *now.each([system.step, system.constraint, system.domain])])]
            then, input_of = _copier_with(system, circuit, system.inputs)
            then.bind(system.latches, now.each(system.latches.values()))
            changes = _merge(then, supposed)
        differences = {literal: circuit.xor(*change) for literal, change in changes.items()}
        queries = LightQueries(circuit, [*leaf_of, *input_of], [*rules, *differences.values()], self._search)
        queries.require(*rules)
        yield TICKS_A_GATE * len(circuit) + TICKS_A_GATE * len(supposed)
        for literal, differ in differences.items():
            if differ == FALSE or self.leaders.get(literal) != supposed[literal]:
                continue
            possible = queries.can_hold([differ], CONFLICTS_A_PAIR)
            if possible:
                solution = queries.solution()
                if from_start:
                    self.runs.start_from([*_originals(leaf_of, solution), *system.reset_literals()])
                else:
                    self.runs.start_from(_originals(leaf_of, solution), equal_latches)
                    self.runs.step_to(_originals(input_of, solution))
                self._split(FURTHER_STATES)
                looked_at = len(self.leaders) + len(solution)
                yield FURTHER_STATES * len(self.runs) // 2 + TICKS_A_PAIR * looked_at
            elif possible is None:
                self.leaders = {other: leader for other, leader in self.leaders.items() if other != literal}
            yield queries.new_ticks()

    def _split(self, states: int) -> None:
        """Of the literals that part from a leader in the same way, the first leads the others."""
        kept: Leaders = {}
        rebels: dict[tuple[int, int], int] = {}
        differences = self.runs.differences(self.leaders, states)
        for (literal, leader), difference in zip(self.leaders.items(), differences, strict=True):
            if not difference:
                kept[literal] = leader
            elif (first := rebels.setdefault((leader, difference), literal)) != literal:
                kept[literal] = first
        self.leaders = kept


def _signals(system: System, target: int) -> list[int]:
    """The latches, the inputs, and then each gate after its operands."""
    roots = [target, system.step, system.constraint, system.domain, *system.latches.values()]
    wiring = Wiring(system.circuit, [*system.latches, *system.inputs], roots)
    return [wiring.literal(2 * variable) for variable in range(1, wiring.variables)]


def _merge(copier: Copier, leaders: Leaders) -> dict[int, tuple[int, int]]:
    """Has the copier put its leader in place of each literal. Gives the old and the new copy of each."""
    changes = {}
    for literal, leader in leaders.items():
        image = copier.copy(leader)
        changes[literal] = copier.copy(literal), image
        copier.bind([abs(literal)], [image if literal > 0 else -image])
    return changes


def _as_clauses(leaders: Leaders) -> list[list[int]]:
    clauses = [[sign * literal, -sign * leader] for literal, leader in leaders.items() for sign in (1, -1)]
    return [[literal for literal in clause if literal != FALSE] for clause in clauses if TRUE not in clause]


def _copier_with(system: System, circuit: Circuit, leaves: Sequence[int]) -> tuple[Copier, dict[int, int]]:
    """The leaves get new inputs for their copies. Also gives the leaf of each."""
    copies = dict(zip(leaves, circuit.inputs(len(leaves)), strict=True))
    return Copier(system.circuit, circuit, copies.__getitem__), {copy: leaf for leaf, copy in copies.items()}


def _originals(leaf_of: dict[int, int], literals: Iterable[int]) -> list[int]:
    return [leaf_of[x] if x > 0 else -leaf_of[-x] for x in literals if abs(x) in leaf_of]
