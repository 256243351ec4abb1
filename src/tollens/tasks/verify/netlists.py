"""A sequential circuit, as `verify` sees it."""

from collections.abc import Iterable, Mapping, Sequence

from tollens.base.errors import InternalError, TollensError
from tollens.circuit.gates import Circuit
from tollens.circuit.regrouping import regroup
from tollens.circuit.system import System
from tollens.formats.circuits.netlist import Netlist
from tollens.solving.results import ClaimResult, Solution
from tollens.tasks.verify.machine import Goal, Machine


class NetlistMachine(Machine):
    """A trace shows the inputs and then the latches."""

    def __init__(self, netlist: Netlist) -> None:
        if not netlist.properties:
            raise TollensError(
                f"{netlist.name} has no bad state and no output, so there is nothing to verify"
            )
        self.netlist = netlist
        self._names = _distinct([pin.name for pin in netlist.inputs] + [x.name for x in netlist.latches])
        plain = Circuit()
        self._leaves = leaves = plain.inputs(len(self._names))
        literal_of = netlist.build(plain, leaves)
        roots = [
            plain.all_of([literal_of(pin.literal) for pin in netlist.constraints]),
            *[literal_of(latch.next) for latch in netlist.latches],
            *[literal_of(pin.literal) for pin in netlist.properties],
        ]
        circuit, (constraint, *rest) = regroup(plain, roots, len(leaves))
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
            for pin, bad in zip(netlist.properties, rest[len(latches) :], strict=True)
        ]

    def replay(self, number: int, states: Sequence[set[int]]) -> list[Solution]:
        netlist, inputs = self.netlist, self.system.inputs
        latches = zip(self.system.latches, netlist.latches, strict=True)
        held = [leaf in states[0] if latch.reset is None else latch.reset for leaf, latch in latches]
        trace = []
        for state in states:
            values = [*(leaf in state for leaf in inputs), *held]
            trace.append(dict(zip(self._names, values, strict=True)))
            value_of = netlist.evaluate(values)
            if not all(value_of(pin.literal) for pin in netlist.constraints):
                raise InternalError("the engine's trace breaks a constraint of the circuit")
            held = [value_of(latch.next) for latch in netlist.latches]
        if not value_of(netlist.properties[number].literal):
            raise InternalError("the engine's trace does not end in a bad state")
        return trace

    def wording(self) -> Mapping[int, str]:
        names = dict(zip(self._leaves, self._names, strict=True))
        return names | {-leaf: f"not {name}" for leaf, name in names.items()}

    def witness(self, claims: Sequence[ClaimResult]) -> str:
        """The verdicts in the AIGER witness format: 1 and a trace, 0 for a proof, or 2 for neither."""
        lines, inputs = [], len(self.netlist.inputs)
        for number, claim in enumerate(claims):
            lines += [{"proved": "0", "refuted": "1"}.get(claim.status, "2"), f"b{number}"]
            if claim.trace:
                rows = ["".join("01"[value] for value in state.values()) for state in claim.trace]
                lines += [rows[0][inputs:], *(row[:inputs] for row in rows)]
            lines.append(".")
        return "".join(f"{line}\n" for line in lines)


def _distinct(names: Iterable[str]) -> list[str]:
    """A file may give two signals one name."""
    taken: dict[str, None] = {}
    for place, name in enumerate(names):
        while name in taken:
            name = f"{name}_{place}"
        taken[name] = None
    return list(taken)
