"""Finds the wide "and"s, choices and "xor"s in a graph of two-input "and"s. They take far fewer variables."""

from collections import Counter
from collections.abc import Sequence

from tollens.circuit.gates import TRUE, Circuit, Kind


def regroup(source: Circuit, roots: Sequence[int], leaves: int) -> tuple[Circuit, list[int]]:
    """The roots in a new circuit. Both start with the same `leaves` inputs, and have no others."""
    gates = range(TRUE + leaves + 1, len(source) + 1)
    operands: dict[int, list[int]] = {}
    choices = set()
    readers = Counter(map(abs, roots))
    for gate in reversed(gates):
        if gate in readers:
            if choice := _as_choice(source, gate):
                choices.add(gate)
            operands[gate] = choice or source.operands_of(gate)
            for operand in operands[gate]:
                readers[abs(operand)] = readers.get(abs(operand), 0) + 1
    ands = {gate for gate in operands if gate not in choices and source.kind(gate) == Kind.AND}
    merged = {part for gate in ands for part in operands[gate] if part in ands and readers[part] == 1}

    target = Circuit()
    images = {sign * leaf: sign * leaf for leaf in (TRUE, *target.inputs(leaves)) for sign in (1, -1)}
    for gate, parts in reversed(operands.items()):
        if gate in merged:
            continue
        if gate in ands:
            for part in parts:  # the list grows as it is read
                if part in merged:
                    parts += operands[part]
            image = target.all_of([images[part] for part in parts if part not in merged])
        else:
            image = (target.choice if gate in choices else target.xor)(*[images[part] for part in parts])
        images[gate], images[-gate] = image, -image
    return target, [images[root] for root in roots]


def _as_choice(circuit: Circuit, gate: int) -> list[int] | None:
    """The condition and the branches of `not (c and a) and not (not c and b)`."""
    sides = circuit.operands_of(gate)
    if len(sides) != 2 or sides[0] > 0 or sides[1] > 0:
        return None
    left, right = map(circuit.operands_of, sides)
    if len(left) == len(right) == 2 and circuit.kind(sides[0]) == circuit.kind(sides[1]) == Kind.AND:
        for condition, then in (left, left[::-1]):
            if -condition in right:
                return [condition, -then, -right[right[0] == -condition]]
    return None
