"""Two combinational circuits, pin by pin."""

from collections import Counter
from collections.abc import Sequence

from tollens.base.errors import InternalError, TollensError
from tollens.circuit.gates import Circuit
from tollens.formats.circuits.netlist import Netlist, Pin
from tollens.solving.search import Search
from tollens.tasks.equiv.result import Comparison, Output
from tollens.tasks.equiv.sweep import satisfy

BY_POSITION = "--by-position pairs the pins in their order"


def compare_circuits(
    search: Search, result: Comparison, first: Netlist, second: Netlist, by_position: bool
) -> None:
    def paired(noun: str, ours: Sequence[Pin], theirs: Sequence[Pin]) -> list[tuple[Pin, Pin]]:
        if by_position and len(ours) != len(theirs):
            counts = f"{len(ours)} in {first.name}, {len(theirs)} in {second.name}"
            raise TollensError(f"the circuits differ in their number of {noun}s: {counts}")
        if by_position or [pin.name for pin in ours] == [pin.name for pin in theirs]:
            return list(zip(ours, theirs, strict=True))
        _check_names(noun, ours, theirs, second.name)
        _check_names(noun, theirs, ours, first.name)
        partners = {pin.name: pin for pin in theirs}
        return [(pin, partners[pin.name]) for pin in ours]

    inputs = paired("input", first.inputs, second.inputs)
    outputs = paired("output", first.outputs, second.outputs)
    outputs += paired("bad state", first.bad, second.bad)
    outputs += paired("constraint", first.constraints, second.constraints)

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
    seen = [Output(a.name, our_value(a.literal), their_value(b.literal)) for a, b in outputs]
    result.outputs = [output for output in seen if output.first != output.second]
    if not result.outputs:
        raise InternalError("the circuits agree on the input that should tell them apart")
    result.status, result.counterexample = "refuted", {}
    uses: Counter[str] = Counter()
    for name, literal, _ in first.inputs:
        uses[name] += 1
        result.counterexample[name if uses[name] == 1 else f"{name}#{uses[name]}"] = our_value(literal)


def refuse_latches(netlist: Netlist) -> None:
    for latch in netlist.latches:
        message = "equiv compares combinational circuits, but this is a latch"
        raise TollensError(message, latch.span, "'tollens verify' checks circuits that have state")


def _check_names(noun: str, pins: Sequence[Pin], others: Sequence[Pin], other_file: str) -> None:
    known = {pin.name for pin in others}
    literal_of: dict[str, int] = {}
    for name, literal, span in pins:
        if name not in known:
            raise TollensError(f"{other_file} has no {noun} '{name}'", span, BY_POSITION)
        if literal_of.setdefault(name, literal) != literal:
            raise TollensError(f"two {noun}s are named '{name}'", span, BY_POSITION)
