# cython: infer_types=True, cdivision=True, boundscheck=False, wraparound=False
"""The gates below some roots, as tables that never change and that several solvers share.

The leaves are the variables from 1 on, and each gate comes after its operands. A gate's short clauses are
listed under each of their literals, so they need no watches. Those that leave a choice once the gate has its
value are also its *demands*: the value is justified when each of them has a true literal.
"""

from collections.abc import Iterable, Sequence

import cython
from cython.cimports.libc.stdlib import abs as node_of
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memset
from cython.cimports.tollens.circuit.gates import Circuit
from cython.cimports.tollens.circuit.ints import Ints, pop, push
from cython.cimports.tollens.engine.cones.store import FALSE_LIT, Lit, resized, u64, zeroed
from cython.cimports.tollens.engine.cones.wiring import Link, has, put

MOST_CONE_WORDS = cython.declare(cython.size_t, 1 << 23)


class Wiring:
    def __init__(self, circuit: Circuit, leaves: Sequence[int], roots: Iterable[int]) -> None:
        self.blocks: list[bytearray] = []
        self.numbers, self.nodes = Ints(), Ints()
        self.operands, self.operand_starts = Ints(), Ints()
        self.demands, self.demand_starts = Ints(), Ints()
        self.numbers.pad(circuit.kinds.size)
        for node in (1, *leaves):
            self.numbers.data[cython.cast(cython.int, node)] = self.nodes.size
            push(self.nodes, node)
        self.leaves = len(leaves)
        self.operand_starts.pad(self.nodes.size + 1)
        self.demand_starts.pad(2 * self.nodes.size + 1)
        for root in roots:
            self.number_gates(circuit, node_of(root))
        self.variables, self.words = self.nodes.size, self.nodes.size // 64 + 1
        triples: Ints = Ints()
        for lit in range(2 * self.leaves + 2, 2 * self.variables):
            self.define(circuit, lit, triples)
        self.link(triples)
        self.pending = cython.cast(
            cython.p_int, zeroed(self.blocks, self.variables, cython.sizeof(cython.int))
        )
        size: cython.size_t = self.variables * cython.sizeof(cython.p_void)
        self.cones = cython.cast(cython.pp_ulonglong, memset(resized(cython.NULL, size), 0, size))

    def __dealloc__(self) -> None:
        if self.cones:
            self.forget_cones()
            free(self.cones)

    def lit(self, literal: cython.int) -> Lit:
        """From the circuit's numbers to ours."""
        return 2 * self.numbers.data[node_of(literal)] + (literal < 0)

    def literal(self, lit: Lit) -> cython.int:
        return -self.nodes.data[lit >> 1] if lit & 1 else self.nodes.data[lit >> 1]

    def number_gates(self, circuit: Circuit, root: cython.int) -> cython.int:
        pending: Ints = Ints()
        push(pending, root)
        while pending.size:
            node: cython.int = pop(pending)
            first, end = circuit.starts.data[node_of(node)], circuit.starts.data[node_of(node) + 1]
            if node < 0:  # its operands are done
                self.numbers.data[-node] = self.nodes.size
                push(self.nodes, -node)
                for at in range(first, end):
                    push(self.operands, self.lit(circuit.operands.data[at]) >> 1)
                push(self.operand_starts, self.operands.size)
            elif node > 1 and not self.numbers.data[node]:
                assert first < end, "an input is not among the leaves"
                push(pending, -node)
                for at in range(first, end):
                    push(pending, node_of(circuit.operands.data[at]))
        return 0

    def define(self, circuit: Circuit, lit: Lit, triples: Ints) -> cython.int:
        """Note what a gate's literal implies. Each short clause goes to `triples` as three literals."""
        start: cython.int = self.demands.size
        push(self.demands, 0)
        for literal in circuit.definition(self.literal(lit)):
            if literal:
                push(self.demands, self.lit(literal))
                continue
            size: cython.int = self.demands.size - start - 1
            self.demands.data[start] = size
            if size <= 2:
                push(triples, lit ^ 1)
                push(triples, self.demands.data[start + 1])
                push(triples, self.demands.data[start + 2] if size == 2 else FALSE_LIT)
            if size == 1:
                self.demands.size = start
            start = self.demands.size
            push(self.demands, 0)
        self.demands.size = start
        return push(self.demand_starts, start)

    def link(self, triples: Ints) -> cython.int:
        starts = cython.cast(cython.p_int, zeroed(self.blocks, 2 * self.variables, cython.sizeof(cython.int)))
        self.links = cython.cast(cython.pointer[Link], zeroed(self.blocks, triples.size, cython.sizeof(Link)))
        self.link_starts = starts
        for at in range(triples.size):
            starts[triples.data[at]] += triples.data[at] != FALSE_LIT
        for lit in range(2 * self.variables):
            starts[lit + 1] += starts[lit]
        for at in range(triples.size - 1, -1, -1):
            if triples.data[at] != FALSE_LIT:
                clause = triples.data + at - at % 3
                starts[triples.data[at]] -= 1
                link = self.links + starts[triples.data[at]]
                link.gate, link.a, link.b = clause[0] >> 1, clause[(at + 1) % 3], clause[(at + 2) % 3]
        return 0

    def add_cone(self, variables: cython.pointer[u64], root: cython.int) -> cython.int:
        """Add all that a variable depends on to a set of whole cones. Gives the number of words touched."""
        if root <= self.leaves or has(variables, root):
            put(variables, root)
            return 0
        if not self.cones[root]:
            self.find_cone(root)
        cone = self.cones[root]
        words: cython.int = (root >> 6) + 1
        for at in range(words):
            variables[at] |= cone[at]
        return words

    def find_cone(self, root: cython.int) -> cython.int:
        words: cython.size_t = (root >> 6) + 1
        if self.cone_words + words > MOST_CONE_WORDS:
            self.forget_cones()
        cone = cython.cast(cython.pointer[u64], memset(resized(cython.NULL, 8 * words), 0, 8 * words))
        self.cones[root] = cone
        self.cone_words += words
        put(cone, root)
        self.pending[0] = root
        count: cython.int = 1
        while count:
            count -= 1
            var = self.pending[count]
            for at in range(self.operand_starts.data[var], self.operand_starts.data[var + 1]):
                operand = self.operands.data[at]
                if not has(cone, operand):
                    put(cone, operand)
                    self.pending[count] = operand
                    count += 1
        return 0

    def forget_cones(self) -> None:
        for var in range(self.variables):
            free(self.cones[var])
            self.cones[var] = cython.NULL
        self.cone_words = 0
