# cython: infer_types=True, boundscheck=False, wraparound=False
"""One pass of SAT sweeping over the gates below a goal, from the inputs up: the part that needs no solver."""

import cython
from cython.cimports.libc.stdlib import abs as node_of
from cython.cimports.libc.string import memset
from cython.cimports.tollens.circuit.gates import Circuit, Kind
from cython.cimports.tollens.circuit.ints import Ints, push
from cython.cimports.tollens.circuit.merges import Merges, survivor
from cython.cimports.tollens.circuit.simulation import Simulation
from cython.cimports.tollens.circuit.windows import Window

from tollens.base.deep import breathe


@cython.final
@cython.cclass
class Candidates:
    """Yields each node with an earlier literal that simulation cannot tell from it.

    The caller may merge the two, or run the simulation on an input on which they differ, or give the pair up.
    Gates with the same operands, and those that a window proves equal, are merged without asking.
    """

    merges: Merges
    circuit: Circuit
    simulation: Simulation
    window: Window
    needed: Ints  # by node: whether the goal depends on it
    node: cython.int
    shapes: Circuit  # its first nodes stand for the circuit's; gates are added only to find duplicates
    owners: Ints  # by gate of `shapes`: the first literal that had that shape
    leaders: Ints  # the first node of each signature
    table: Ints  # the leaders by signature: open addressing, and 0 is an empty slot
    rounds: cython.longlong  # of the simulation when the table was filled

    def __init__(self, merges: Merges, simulation: Simulation) -> None:
        self.merges, self.circuit, self.simulation = merges, merges.circuit, simulation
        self.window, self.shapes, self.rounds = Window(merges), Circuit(), simulation.rounds
        self.needed, self.owners, self.leaders, self.table = Ints(), Ints(), Ints(), Ints()
        self.needed.pad(simulation.size)
        self.needed.data[1] = self.needed.data[node_of(survivor(merges, simulation.goal))] = True
        node: cython.int
        for node in range(simulation.size - 1, 1, -1):
            self.shapes.input()
            if self.needed.data[node]:
                for at in range(self.circuit.starts.data[node], self.circuit.starts.data[node + 1]):
                    self.needed.data[node_of(survivor(merges, self.circuit.operands.data[at]))] = True
        self.table.pad(2 << int(simulation.size).bit_length())

    def __iter__(self) -> "Candidates":
        return self

    def __next__(self) -> tuple[int, int]:
        if self.rounds != self.simulation.rounds:
            self.refill()
            if survivor(self.merges, self.node) == self.node and (target := self.unproved_match(self.node)):
                return self.node, target
        while self.node + 1 < self.simulation.size:
            self.node += 1
            if not self.node & 0xFFF:
                breathe()
            if not self.needed.data[self.node] or self.merge_with_twin(self.node):
                continue
            if target := self.unproved_match(self.node):
                return self.node, target
        raise StopIteration

    @cython.cfunc
    def merge_with_twin(self, node: cython.int) -> cython.bint:
        kind: cython.int = self.circuit.kinds.data[node]
        operands: cython.p_int = self.circuit.operands.data + self.circuit.starts.data[node]
        twin: cython.int
        if kind == Kind.XOR:
            twin = self.shapes.xor(survivor(self.merges, operands[0]), survivor(self.merges, operands[1]))
        elif kind == Kind.AND:
            self.shapes.scratch.size = 0
            for at in range(self.circuit.starts.data[node + 1] - self.circuit.starts.data[node]):
                push(self.shapes.scratch, survivor(self.merges, operands[at]))
            twin = self.shapes.conjoin_scratch()
        else:
            return False
        if node_of(twin) >= self.simulation.size:
            self.owners.pad(node_of(twin) + 1)
            owner: cython.int = self.owners.data[node_of(twin)]
            if not owner:
                self.owners.data[node_of(twin)] = node if twin > 0 else -node
                return False
            twin = owner if twin > 0 else -owner
        self.merges.merge(node, survivor(self.merges, twin))
        return True

    @cython.cfunc
    def unproved_match(self, node: cython.int) -> cython.int:
        slot: cython.p_int = self.slot_for(node)
        if not slot[0]:
            slot[0] = node
            push(self.leaders, node)
            return 0
        target: cython.int = (
            slot[0] * self.simulation.phases.data[slot[0]] * self.simulation.phases.data[node]
        )
        if not self.window.proves(node, target):
            return target
        self.merges.merge(node, target)
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def slot_for(self, node: cython.int) -> cython.p_int:
        signatures: cython.p_ulonglong = self.simulation.signatures
        mask: cython.size_t = self.table.size - 1
        slot: cython.size_t = signatures[node] & mask
        while self.table.data[slot] and signatures[self.table.data[slot]] != signatures[node]:
            slot = (slot + 1) & mask
        return self.table.data + slot

    @cython.cfunc
    @cython.exceptval(check=False)
    def refill(self) -> cython.void:
        memset(self.table.data, 0, self.table.size * cython.sizeof(cython.int))
        for at in range(self.leaders.size):
            self.slot_for(self.leaders.data[at])[0] = self.leaders.data[at]
        self.rounds = self.simulation.rounds
