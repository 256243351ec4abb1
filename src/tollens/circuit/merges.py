# cython: infer_types=True, boundscheck=False, wraparound=False
"""A circuit of "and" and two-input "xor" gates, seen with some of its nodes replaced by earlier ones."""

from array import array
from typing import Any

import cython
from cython.cimports.libc.stdlib import abs as node_of
from cython.cimports.tollens.circuit.gates import Circuit, Kind
from cython.cimports.tollens.circuit.ints import Ints, push
from cython.cimports.tollens.circuit.merges import survivor


class Merges:
    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.targets = Ints()  # by node: the literal that replaces it, or 0
        self.history: list[tuple[int, int]] = []

    def merge(self, node: cython.int, target: cython.int) -> cython.int:
        self.history.append((node, target))
        self.targets.pad(node + 1)
        self.targets.data[node] = target
        return 0

    def find(self, literal: cython.int) -> int:
        return survivor(self, literal)

    def applied_to(self, roots: list[int]) -> tuple[Circuit, list[int]]:
        """A new circuit with the same inputs in the same order, and the roots there."""
        source: Circuit = self.circuit
        target: Circuit = Circuit()
        images = [0, 1]

        def image(literal: int) -> int:
            literal = survivor(self, literal)
            return images[literal] if literal > 0 else -images[-literal]

        for node in range(2, source.kinds.size):
            parts = [image(part) for part in source.operands_of(node)]
            if source.kinds.data[node] == Kind.INPUT:
                images.append(target.input())
            else:
                images.append(
                    target.xor(parts[0], parts[1])
                    if source.kinds.data[node] == Kind.XOR
                    else target.all_of(parts)
                )
        return target, [image(root) for root in roots]


@cython.final
@cython.cclass
class Cones:
    """Writes the clauses of the gates below some literals, each once. A node's number is its variable."""

    inputs = cython.declare(list, visibility="readonly")  # those met so far
    collapsed = cython.declare(list, visibility="readonly")  # the clauses in which merged literals coincide
    cut_short = cython.declare(cython.bint, visibility="readonly")
    merges: Merges
    circuit: Circuit
    met: Ints  # by node: the last epoch in which it was met
    epoch: cython.int
    queue: Ints
    clause: Ints
    in_clause: Ints  # by node: its literal there, or 0
    written: Ints

    def __init__(self, merges: Merges) -> None:
        self.merges, self.circuit = merges, merges.circuit
        self.met, self.queue, self.clause = Ints(), Ints(), Ints()
        self.in_clause, self.written = Ints(), Ints()
        self.forget()

    def forget(self) -> None:
        self.epoch += 1
        self.inputs, self.collapsed, self.cut_short = [], [], False

    def below(self, literals: list[int], most: cython.Py_ssize_t = 2**31 - 1) -> Any:
        """Flat clauses for the nearest `most` nodes that are new. The nearest come last."""
        circuit: Circuit = self.circuit
        self.met.pad(circuit.kinds.size)
        self.in_clause.pad(circuit.kinds.size)
        self.queue.size = 0
        for literal in literals:
            self.meet(literal)
        done: cython.Py_ssize_t = 0
        while done < min(self.queue.size, most):
            node: cython.int = self.queue.data[done]
            for at in range(circuit.starts.data[node], circuit.starts.data[node + 1]):
                self.meet(circuit.operands.data[at])
            done += 1
        self.cut_short = done < self.queue.size
        while done:
            done -= 1
            self.define(self.queue.data[done])
        flat = array("i")
        self.written.move_to(flat)
        return flat

    @cython.cfunc
    def meet(self, literal: cython.int) -> cython.int:
        node: cython.int = node_of(survivor(self.merges, literal))
        if self.met.data[node] != self.epoch:
            self.met.data[node] = self.epoch
            push(self.queue, node)
        return 0

    @cython.cfunc
    def define(self, node: cython.int) -> cython.int:
        kind: cython.int = self.circuit.kinds.data[node]
        operands: cython.p_int = self.circuit.operands.data + self.circuit.starts.data[node]
        count: cython.int = self.circuit.starts.data[node + 1] - self.circuit.starts.data[node]
        if kind == Kind.INPUT:
            self.inputs.append(node)
        elif kind == Kind.CONSTANT:
            self.write(node, 0, 0)
        elif kind == Kind.XOR:
            self.write(-node, operands[0], operands[1])
            self.write(-node, -operands[0], -operands[1])
            self.write(node, -operands[0], operands[1])
            self.write(node, operands[0], -operands[1])
        else:
            for at in range(count):
                self.write(-node, operands[at], 0)
            for at in range(count):
                push(self.clause, -operands[at])
            self.write(node, 0, 0)
        return 0

    @cython.cfunc
    def write(self, a: cython.int, b: cython.int, c: cython.int) -> cython.int:
        """Write `clause` with these literals added; 0 is for none."""
        push(self.clause, a)
        if b:
            push(self.clause, b)
        if c:
            push(self.clause, c)
        start: cython.Py_ssize_t = self.written.size
        for at in range(self.clause.size):
            literal: cython.int = survivor(self.merges, self.clause.data[at])
            if self.in_clause.data[node_of(literal)] != literal:
                self.in_clause.data[node_of(literal)] = literal
                push(self.written, literal)
        for at in range(start, self.written.size):
            self.in_clause.data[node_of(self.written.data[at])] = 0
        if self.written.size - start < self.clause.size:
            self.collapsed.append([self.written.data[at] for at in range(start, self.written.size)])
        self.clause.size = 0
        return push(self.written, 0)
