"""Two combinational circuits, pin by pin."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from tollens.base.errors import InternalError, TollensError
from tollens.circuit.gates import Circuit
from tollens.formats.circuits.netlist import Netlist, Pin
from tollens.solving.results import Solution
from tollens.solving.search import Search
from tollens.tasks.equiv.result import Comparison, Output
from tollens.tasks.equiv.sweep import satisfy

BY_POSITION = "--by-position pairs the pins in their order"


class Pairing(NamedTuple):
    first: Netlist
    second: Netlist
    by_position: bool

    def of(self, noun: str, ours: Sequence[Pin], theirs: Sequence[Pin]) -> list[tuple[Pin, Pin]]:
        first, second = self.first, self.second
        if self.by_position and len(ours) != len(theirs):
            counts = f"{len(ours)} in {first.name}, {len(theirs)} in {second.name}"
            raise TollensError(f"the circuits differ in their number of {noun}s: {counts}")
        if self.by_position or [pin.name for pin in ours] == [pin.name for pin in theirs]:
            return list(zip(ours, theirs, strict=True))
        _check_names(noun, ours, theirs, second.name)
        _check_names(noun, theirs, ours, first.name)
        partners = {pin.name: pin for pin in theirs}
        return [(pin, partners[pin.name]) for pin in ours]

    def outputs(self) -> list[tuple[Pin, Pin]]:
        first, second = self.first, self.second
        return [
            *self.of("output", first.outputs, second.outputs),
            *self.of("bad state", first.bad, second.bad),
            *self.of("constraint", first.constraints, second.constraints),
        ]


def compare_circuits(search: Search, result: Comparison, pairing: Pairing) -> None:
    first, second, _ = pairing
    inputs, outputs = pairing.of("input", first.inputs, second.inputs), pairing.outputs()
    circuit = Circuit()
    our_leaves = circuit.inputs(len(inputs))
    leaf_of = {theirs.literal: leaf for (_, theirs), leaf in zip(inputs, our_leaves, strict=True)}
    their_leaves = [leaf_of[pin.literal] for pin in second.inputs]
    ours, theirs = first.build(circuit, our_leaves), second.build(circuit, their_leaves)
    differ = circuit.any_of([circuit.xor(ours(a.literal), theirs(b.literal)) for a, b in outputs])
    values = satisfy(search, circuit, differ, "equivalent", "no input tells the circuits apart")
    if values is None:
        result.status = "proved"
        return

    our_value = first.evaluate([values[leaf] for leaf in our_leaves])
    their_value = second.evaluate([values[leaf] for leaf in their_leaves])
    note_difference(result, first, outputs, our_value, their_value)


def note_difference(
    result: Comparison,
    first: Netlist,
    outputs: Sequence[tuple[Pin, Pin]],
    our_value: Callable[[int], bool],
    their_value: Callable[[int], bool],
) -> None:
    """The values are those of the files' own gates."""
    result._compared = [Output(a.name, our_value(a.literal), their_value(b.literal)) for a, b in outputs]
    result.outputs = [output for output in result._compared if output.first != output.second]
    if not result.outputs:
        raise InternalError("the circuits agree on the input that should tell them apart")
    result.status, result.counterexample = "refuted", inputs_of(first, our_value)


def inputs_of(netlist: Netlist, value_of: Callable[[int], bool]) -> Solution:
    values, uses = {}, Counter[str]()
    for name, literal, _ in netlist.inputs:
        uses[name] += 1
        values[name if uses[name] == 1 else f"{name}#{uses[name]}"] = value_of(literal)
    return values


def refuse_latches(netlist: Netlist) -> None:
    for latch in netlist.latches:
        message = "equiv compares combinational circuits with models, but this is a latch"
        raise TollensError(message, latch.span, "a circuit that has state is compared with another circuit")


def _check_names(noun: str, pins: Sequence[Pin], others: Sequence[Pin], other_file: str) -> None:
    known = {pin.name for pin in others}
    literal_of: dict[str, int] = {}
    for name, literal, span in pins:
        if name not in known:
            raise TollensError(f"{other_file} has no {noun} '{name}'", span, BY_POSITION)
        if literal_of.setdefault(name, literal) != literal:
            raise TollensError(f"two {noun}s are named '{name}'", span, BY_POSITION)
