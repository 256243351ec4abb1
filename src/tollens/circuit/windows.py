# cython: infer_types=True, boundscheck=False, wraparound=False
"""Proves two nodes equal by truth tables over a few signals below them, which settles most local rewrites.

The window grows where it gains the fewest leaves, so it takes in paths that meet again.
Tables that differ prove nothing: the leaves may not be free to take those values.
"""

import cython
from cython.cimports.libc.stdlib import abs as node_of
from cython.cimports.tollens.circuit.gates import Kind
from cython.cimports.tollens.circuit.ints import Ints, pop, push
from cython.cimports.tollens.circuit.merges import Merges, survivor
from cython.cimports.tollens.circuit.windows import MOST_GATES, MOST_LEAVES, WORDS

ONES = cython.declare(cython.ulonglong, 0xFFFFFFFFFFFFFFFF)


class Window:
    def __init__(self, merges: Merges) -> None:
        self.merges, self.circuit = merges, merges.circuit
        self.leaves, self.gates, self.rows, self.storage = Ints(), Ints(), Ints(), Ints()
        self.rows.pad(self.circuit.kinds.size)  # by node: where its table is; 0 outside the window
        self.storage.pad(2 * WORDS * (MOST_LEAVES + MOST_GATES + 2))
        self.rows.data[1] = 1  # the constant is in every window
        for word in range(WORDS):
            self.table(1)[word] = ONES

    def proves(self, node: cython.int, target: cython.int) -> cython.int:
        self.admit(node)
        self.admit(target)
        self.grow(6)
        proved: cython.bint = self.agree(node, target)
        if not proved:
            self.grow(MOST_LEAVES)
            proved = self.agree(node, target)
        while self.leaves.size:
            self.rows.data[pop(self.leaves)] = 0
        while self.gates.size:
            self.rows.data[pop(self.gates)] = 0
        return proved

    def admit(self, literal: cython.int) -> cython.int:
        if not self.rows.data[node_of(literal)]:
            self.rows.data[node_of(literal)] = self.leaves.size + self.gates.size + 2
            push(self.leaves, node_of(literal))
        return 0

    def grow(self, most_leaves: cython.int) -> cython.int:
        while self.gates.size < MOST_GATES:
            best: cython.Py_ssize_t = -1
            least: cython.Py_ssize_t = most_leaves - self.leaves.size + 1
            for at in range(self.leaves.size):
                cost: cython.int = self.cost(self.leaves.data[at])
                if cost < least or (
                    cost == least and best >= 0 and self.leaves.data[at] > self.leaves.data[best]
                ):
                    best, least = at, cost
            if best < 0:
                break
            node: cython.int = self.leaves.data[best]
            self.leaves.data[best] = self.leaves.data[self.leaves.size - 1]
            self.leaves.size -= 1
            push(self.gates, node)
            place: cython.Py_ssize_t = self.gates.size - 1
            while place and self.gates.data[place - 1] > node:  # keep each gate after its operands
                self.gates.data[place], self.gates.data[place - 1] = self.gates.data[place - 1], node
                place -= 1
            for at in range(self.circuit.starts.data[node], self.circuit.starts.data[node + 1]):
                self.admit(survivor(self.merges, self.circuit.operands.data[at]))
        return 0

    def cost(self, node: cython.int) -> cython.int:
        """How many more leaves there would be with this one made a gate, at most."""
        start: cython.int = self.circuit.starts.data[node]
        end: cython.int = self.circuit.starts.data[node + 1]
        if start == end or end - start > MOST_GATES:
            return MOST_LEAVES + 1
        cost: cython.int = -1
        for at in range(start, end):
            cost += not self.rows.data[node_of(survivor(self.merges, self.circuit.operands.data[at]))]
        return cost

    def agree(self, node: cython.int, target: cython.int) -> cython.bint:
        words: cython.int = 1 << max(self.leaves.size - 6, 0)
        for at in range(self.leaves.size):
            _fill_with_variable(self.table(self.leaves.data[at]), words, at)
        for at in range(self.gates.size):
            gate: cython.int = self.gates.data[at]
            is_xor: cython.bint = self.circuit.kinds.data[gate] == Kind.XOR
            result: cython.p_ulonglong = self.table(gate)
            for word in range(words):
                result[word] = 0 if is_xor else ONES
            for place in range(self.circuit.starts.data[gate], self.circuit.starts.data[gate + 1]):
                literal: cython.int = survivor(self.merges, self.circuit.operands.data[place])
                operand: cython.p_ulonglong = self.table(literal)
                flip: cython.ulonglong = ONES if literal < 0 else 0
                for word in range(words):
                    value: cython.ulonglong = operand[word] ^ flip
                    result[word] = result[word] ^ value if is_xor else result[word] & value
        expected: cython.ulonglong = ONES if target < 0 else 0
        for word in range(words):  # noqa: SIM110 (a generator would not be compiled to a loop)
            if self.table(node)[word] ^ self.table(target)[word] != expected:
                return False
        return True

    def table(self, literal: cython.int) -> cython.p_ulonglong:
        return cython.cast(cython.p_ulonglong, self.storage.data) + WORDS * self.rows.data[node_of(literal)]


@cython.cfunc
@cython.exceptval(check=False)
@cython.cdivision(True)
def _fill_with_variable(table: cython.p_ulonglong, words: cython.int, variable: cython.int) -> cython.void:
    one: cython.ulonglong = 1
    for word in range(words):
        if variable < 6:
            table[word] = ONES // ((one << (1 << variable)) + 1)  # 0x5555…, 0x3333…, 0x0F0F…
        else:
            table[word] = ONES if word >> (variable - 6) & 1 else 0
