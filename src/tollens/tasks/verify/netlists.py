"""A sequential circuit, as `verify` sees it."""

from collections.abc import Callable, Mapping, Sequence

from tollens.base.errors import InternalError, TollensError
from tollens.circuit.gates import FALSE, Circuit
from tollens.circuit.regrouping import regroup
from tollens.circuit.system import System
from tollens.formats.circuits.netlist import Netlist
from tollens.formats.traces.circuit_layout import CircuitLayout
from tollens.solving.results import ClaimResult, Solution
from tollens.tasks.verify.lassos import Lasso
from tollens.tasks.verify.machine import Doubt, Goal, Machine, unless_fair


class NetlistMachine(Machine):
    """A trace shows the inputs and then the latches."""

    layout: CircuitLayout

    def __init__(self, netlist: Netlist) -> None:
        if not netlist.properties and not netlist.justice:
            raise TollensError(
                f"{netlist.name} has no bad state and no output, so there is nothing to verify"
            )
        self.netlist = netlist
        self.rules_at = next((pin.span for pin in netlist.constraints), None)
        self.layout = CircuitLayout(netlist)
        self._names = self.layout.leaf_names
        plain = Circuit()
        self._leaves = leaves = plain.inputs(len(self._names))
        literal_of = netlist.build(plain, leaves)
        recurring = [self._recurring(number) for number in range(len(netlist.justice))]
        roots = [
            plain.all_of([literal_of(pin.literal) for pin in netlist.constraints]),
            *[literal_of(latch.next) for latch in netlist.latches],
            *[literal_of(pin.literal) for pin in netlist.properties],
            *[literal_of(literal) for literals in recurring for literal in literals],
        ]
        circuit, (constraint, *others) = regroup(plain, roots, len(leaves))
        rest = iter(others)
        inputs, latches = leaves[: len(netlist.inputs)], leaves[len(netlist.inputs) :]
        resets = zip(latches, (latch.reset for latch in netlist.latches), strict=True)
        self.system = System(
            circuit,
            dict(zip(latches, rest, strict=False)),
            inputs,
            {latch: value for latch, value in resets if value is not None},
            constraint=constraint,
        )
        self.goals = [
            Goal(ClaimResult(pin.name, pin.span.line, f"not {pin.name}", "unknown"), bad, False, pin.name)
            for pin, bad in zip(netlist.properties, rest, strict=False)
        ]
        for (name, _, span), literals in zip(netlist.justice, recurring, strict=True):
            claim = ClaimResult(name, span.line, f"not always eventually {name}", "unknown")
            self.goals.append(Goal(claim, FALSE, False, name, [next(rest) for _ in literals]))

    def _recurring(self, number: int) -> list[int]:
        return [*self.netlist.justice[number].literals, *(pin.literal for pin in self.netlist.fairness)]

    def replay(self, number: int, states: Sequence[set[int]]) -> list[Solution]:
        trace, values = self._simulate(states)
        bad = self.netlist.properties[number : number + 1]  # none for a dead end
        if not all(values[-1](pin.literal) for pin in bad):
            raise InternalError("the engine's trace does not end in a bad state")
        return trace

    def replay_lasso(self, number: int, lasso: Lasso) -> list[Solution]:
        trace, values = self._simulate(lasso.states)
        if any(values[-1](x.next) != values[lasso.loop](x.literal) for x in self.netlist.latches):
            raise InternalError("the engine's loop does not close")
        for literal in self._recurring(number - len(self.netlist.properties)):
            if not any(value_of(literal) for value_of in values[lasso.loop :]):
                raise InternalError("the engine's loop is not fair")
        return trace

    def shown(self, states: Sequence[set[int]]) -> list[Solution]:
        return [
            {name: leaf in state for name, leaf in zip(self._names, self._leaves, strict=True)}
            for state in states
        ]

    def doubts(self, proved: Sequence[int]) -> list[Doubt]:
        fairness = self.netlist.fairness
        proofs = [justice for at in proved if (justice := self.goals[at].justice)]
        if not proofs or not fairness:
            return []
        return [unless_fair(self.system, proofs[0][-len(fairness) :], fairness[0].span)]

    def _simulate(self, states: Sequence[set[int]]) -> tuple[list[Solution], list[Callable[[int], bool]]]:
        """The file's own gates on the inputs of the states. Also gives every literal's value in each."""
        netlist, inputs = self.netlist, self.system.inputs
        latches = zip(self.system.latches, netlist.latches, strict=True)
        held = [leaf in states[0] if latch.reset is None else latch.reset for leaf, latch in latches]
        trace, evaluations = [], []
        for state in states:
            values = [*(leaf in state for leaf in inputs), *held]
            trace.append(dict(zip(self._names, values, strict=True)))
            evaluations.append(value_of := netlist.evaluate(values))
            if not all(value_of(pin.literal) for pin in netlist.constraints):
                raise InternalError("the engine's trace breaks a constraint of the circuit")
            held = [value_of(latch.next) for latch in netlist.latches]
        return trace, evaluations

    def wording(self) -> Mapping[int, str]:
        names = dict(zip(self._leaves, self._names, strict=True))
        return names | {-leaf: f"not {name}" for leaf, name in names.items()}

    def witness(self, claims: Sequence[ClaimResult]) -> str:
        """The verdicts in the AIGER witness format: 1 and a trace, 0 for a proof, or 2 for neither."""
        lines, inputs = [], len(self.netlist.inputs)
        names = [f"b{number}" for number in range(len(self.netlist.properties))]
        names += [f"j{number}" for number in range(len(self.netlist.justice))]
        for name, claim in zip(names, claims, strict=False):
            lines += [{"proved": "0", "refuted": "1"}.get(claim.status, "2"), name]
            if claim.trace:
                rows = ["".join("01"[value] for value in state.values()) for state in claim.trace]
                lines += [rows[0][inputs:], *(row[:inputs] for row in rows)]
            lines.append(".")
        return "".join(f"{line}\n" for line in lines)
