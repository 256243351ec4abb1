"""Two circuits with latches, from reset.

They run side by side on the same inputs, and the model checker looks for a state in which outputs differ.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import count

from tollens.base.errors import Notice
from tollens.circuit.gates import TRUE, Circuit
from tollens.circuit.system import System
from tollens.formats.circuits.netlist import Netlist, Pin
from tollens.formats.circuits.words import START
from tollens.formats.traces.circuit_layout import CircuitLayout
from tollens.formats.traces.signals import pick
from tollens.solving.results import ClaimResult, Solution
from tollens.solving.search import Search
from tollens.tasks.equiv.circuits import Pairing, inputs_of, note_difference
from tollens.tasks.equiv.result import Comparison, Run
from tollens.tasks.verify.machine import ClaimSearch, Goal, Machine, Plan, take_turns


def compare_sequential(
    search: Search,
    result: Comparison,
    pairing: Pairing,
    depth: int | None,
    columns: Sequence[str],
    clocks: Sequence[str],
) -> None:
    (plan := Plan(depth)).methods()
    product = _Product(pairing)
    pick(product.layouts, columns)
    product.layouts[0].set_clocks(clocks)
    product.layouts[1].set_clocks([name for name in clocks if product.layouts[1].has(name)])
    result.stats |= {"latches": len(product.system.latches), "gates": len(product.system.circuit)}
    result.claims = [product.goals[0].claim]
    try:
        take_turns([ClaimSearch(product, 0, search, plan)])
    finally:  # also when time runs out
        claim = result.claims.pop()
        result.status, result.depth = claim.status, claim.depth
        if claim.trace:
            product.describe(claim.trace, result)
        elif product.start_alike:
            message = "latches that have no reset are taken to start as their namesakes do"
            result.warnings.append(Notice(message, None, f"'{product.start_alike[0]}' is one", "note"))


class _Product(Machine):
    """A state of its trace has "first" and "second": the inputs and the latches of each circuit."""

    def __init__(self, pairing: Pairing) -> None:
        self._netlists = first, second = pairing.first, pairing.second
        self.layouts = [CircuitLayout(first), CircuitLayout(second)]
        self._outputs = [
            *pairing.outputs(),
            *pairing.of("justice literal", _justice(first), _justice(second)),
            *pairing.of("fairness constraint", first.fairness, second.fairness),
        ]
        circuit = Circuit()
        ours, theirs = (circuit.inputs(len(each.inputs) + len(each.latches)) for each in (first, second))
        ports = [[pin for pin in each.inputs if not pin.name.startswith(START)] for each in (first, second)]
        for a, b in pairing.of("input", *ports):
            theirs[b.literal // 2 - 1] = ours[a.literal // 2 - 1]
        inputs = [*ours[: len(first.inputs)], *theirs[: len(second.inputs)]]
        held = [*ours[len(first.inputs) :], *theirs[len(second.inputs) :]]
        latches = list(zip(held, [*first.latches, *second.latches], strict=True))
        resets = {leaf: latch.reset for leaf, latch in latches if latch.reset is not None}

        # Namesakes with no reset take their first value from one input, and so can be seen to be equal.
        self.start_alike: list[str] = []
        started, their_starts = circuit.input(), dict(_free_starts(second))
        for name, at in dict(_free_starts(first)).items():
            if name in their_starts:
                self.start_alike.append(name)
                inputs.append(value := circuit.input())
                for leaves, place, netlist in (ours, at, first), (theirs, their_starts[name], second):
                    if place >= len(netlist.inputs):
                        resets[leaves[place]] = False
                    otherwise = leaves[place] if place >= len(netlist.inputs) else value
                    leaves[place] = circuit.choice(started, otherwise, value)

        self._leaves = ours, theirs
        our_literal, their_literal = first.build(circuit, ours), second.build(circuit, theirs)
        following = [our_literal(x.next) for x in first.latches] + [
            their_literal(x.next) for x in second.latches
        ]
        self.system = System(
            circuit,
            {started: TRUE, **dict(zip(held, following, strict=True))},
            list(dict.fromkeys(inputs)),
            {started: False, **resets},
        )
        differ = [circuit.xor(our_literal(a.literal), their_literal(b.literal)) for a, b in self._outputs]
        claim = ClaimResult(None, 0, "", "unknown")
        self.goals = [Goal(claim, circuit.any_of(differ), False, "the equivalence of the circuits")]

    def replay(self, number: int, states: Sequence[set[int]]) -> list[Solution]:
        """Only the inputs and the free first values: `describe` runs the files' own gates on them."""
        ours, theirs = self._leaves
        return [
            {"first": self.system.values_in(state, ours), "second": self.system.values_in(state, theirs)}
            for state in states
        ]

    def describe(self, trace: Sequence[Solution], result: Comparison) -> None:
        runs, start = [], {}
        for at, side in enumerate(["first", "second"]):
            netlist, layout = self._netlists[at], self.layouts[at]
            runs.append(run := list(_simulated(netlist, [state[side] for state in trace])))
            states = [dict(zip(layout.leaf_names, map(each, count(2, 2)), strict=False)) for each in run]
            outputs = [[value_of(pair[at].literal) for pair in self._outputs] for value_of in run]
            result._runs.append(Run(layout, states, outputs))
            places = [place for _, place in _free_starts(netlist)]
            start[side] = {layout.leaf_names[place]: run[0](2 * place + 2) for place in places}
        note_difference(result, self._netlists[0], self._outputs, runs[0][-1], runs[1][-1])
        result.trace = [inputs_of(self._netlists[0], value_of) for value_of in runs[0]]
        result.start = start if any(start.values()) else None


def _justice(netlist: Netlist) -> list[Pin]:
    return [
        Pin(f"{name} ({number})", literal, span)
        for name, literals, span in netlist.justice
        for number, literal in enumerate(literals, 1)
    ]


def _free_starts(netlist: Netlist) -> Iterator[tuple[str, int]]:
    """The latches with no reset, and the inputs that stand for their first values: names, and places."""
    free = [pin[:2] for pin in netlist.inputs if pin.name.startswith(START)]
    for name, literal in free + [latch[:2] for latch in netlist.latches if latch.reset is None]:
        yield name.replace(START, ""), literal // 2 - 1


def _simulated(netlist: Netlist, states: Sequence[Sequence[bool]]) -> Iterator[Callable[[int], bool]]:
    inputs = len(netlist.inputs)
    latches = zip(netlist.latches, states[0][inputs:], strict=True)
    held = [free if latch.reset is None else latch.reset for latch, free in latches]
    for state in states:
        yield (value_of := netlist.evaluate([*state[:inputs], *held]))
        held = [value_of(latch.next) for latch in netlist.latches]
