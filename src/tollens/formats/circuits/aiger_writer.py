"""Writes AIGER 1.9, ASCII or binary."""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from tollens.base.errors import printable
from tollens.circuit.gates import FALSE, Circuit, Kind
from tollens.formats.circuits.netlist import Netlist

Named = Sequence[tuple[str, int]]  # literals of the store; a name may be empty


class Design(NamedTuple):
    """The inputs and the latches are inputs of the circuit, which holds plain gates only."""

    circuit: Circuit
    inputs: Named
    latches: Sequence[tuple[str, int, int, bool | None]]  # each with its next value and its first
    outputs: Named = ()
    bad: Named = ()
    constraints: Named = ()
    justice: Sequence[tuple[str, Sequence[int]]] = ()
    fairness: Named = ()
    comments: Sequence[str] = ()


def design_of(netlist: Netlist) -> Design:
    circuit = Circuit()
    of = netlist.build(circuit, circuit.inputs(len(netlist.inputs) + len(netlist.latches)))
    inputs, outputs, bad, constraints, fairness = (
        [(pin.name, of(pin.literal)) for pin in pins]
        for pins in (netlist.inputs, netlist.outputs, netlist.bad, netlist.constraints, netlist.fairness)
    )
    latches = [(latch.name, of(latch.literal), of(latch.next), latch.reset) for latch in netlist.latches]
    justice = [(name, list(map(of, literals))) for name, literals, _ in netlist.justice]
    return Design(circuit, inputs, latches, outputs, bad, constraints, justice, fairness)


def as_aiger(design: Design, binary: bool) -> bytes:
    graph = _AndGraph(design.circuit, [pin[1] for pin in design.inputs] + [x[1] for x in design.latches])
    rows = [] if binary else [[graph.literal(leaf)] for _, leaf in design.inputs]
    for _, leaf, following, reset in design.latches:
        own = graph.literal(leaf)
        start = [own] if reset is None else [1] * reset
        rows.append([*[own] * (not binary), graph.literal(following), *start])
    rows += [[graph.literal(end)] for _, end in (*design.outputs, *design.bad, *design.constraints)]
    rows += [[len(literals)] for _, literals in design.justice]
    rows += [[graph.literal(literal)] for _, literals in design.justice for literal in literals]
    rows += [[graph.literal(literal)] for _, literal in design.fairness]
    tables = {key: [str(pin[0]) for pin in pins] for key, pins in zip("ilobcjf", design[1:8], strict=True)}
    counts = [len(tables[key]) for key in "ilo"] + [len(graph.ands)] + [len(tables[key]) for key in "bcjf"]
    while len(counts) > 4 and not counts[-1]:
        counts.pop()
    gates = [(gate, *operands) for operands, gate in graph.ands.items()]
    lines = [
        ("aig" if binary else "aag", graph.leaves + len(gates), *counts),
        *rows,
        *([] if binary else gates),
    ]
    names = [f"{key}{at} {name}" for key in tables for at, name in enumerate(tables[key]) if name.strip()]
    names += ["c", *design.comments] if design.comments else []
    return (
        "".join(" ".join(map(str, line)) + "\n" for line in lines).encode()
        + bytes(byte for gate, a, b in gates if binary for gap in (gate - a, a - b) for byte in _packed(gap))
        + "".join(f"{printable(line)}\n" for line in names).encode()
    )


def _packed(number: int) -> Iterator[int]:
    """Seven bits a byte, the lowest first."""
    while number > 0x7F:
        yield number & 0x7F | 0x80
        number >>= 7
    yield number


class _AndGraph:
    """And-gates of two operands, numbered as they are asked for, so each comes after its operands."""

    def __init__(self, circuit: Circuit, leaves: Sequence[int]) -> None:
        self.leaves = len(leaves)
        self.ands: dict[tuple[int, int], int] = {}  # by their operands, the greater first
        self._circuit = circuit
        self._images = {abs(FALSE): 1} | {leaf: 2 * signal for signal, leaf in enumerate(leaves, 1)}

    def literal(self, literal: int) -> int:
        images, pending = self._images, [abs(literal)]
        while pending:
            if (node := pending[-1]) in images:
                pending.pop()
                continue
            operands = self._circuit.operands_of(node)
            if waiting := [abs(operand) for operand in operands if abs(operand) not in images]:
                pending += waiting
            else:
                images[node] = self._gate(node, [images[abs(each)] ^ (each < 0) for each in operands])
        return images[abs(literal)] ^ (literal < 0)

    def _gate(self, node: int, operands: list[int]) -> int:
        kind = self._circuit.kind(node)
        if kind in (Kind.AND, Kind.XOR):
            return reduce(self._both if kind == Kind.AND else self._xor, operands)
        a, b, c = operands
        return self._choice(a, b, c) if kind == Kind.CHOICE else self._choice(self._xor(a, b), c, a)

    def _both(self, a: int, b: int) -> int:
        a, b = max(a, b), min(a, b)
        if b == 0 or a == b ^ 1:
            return 0
        return a if b in (1, a) else self.ands.setdefault((a, b), 2 * (self.leaves + len(self.ands) + 1))

    def _xor(self, a: int, b: int) -> int:
        return self._choice(a, b ^ 1, b)

    def _choice(self, condition: int, then: int, otherwise: int) -> int:
        return self._both(self._both(condition, then) ^ 1, self._both(condition ^ 1, otherwise) ^ 1) ^ 1
