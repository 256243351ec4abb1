# cython: boundscheck=False, wraparound=False
"""Ternary simulation: which inputs can be left unknown while some gates keep their values.

Each bit of a word is a lane that tries another set of unknown inputs, so one pass answers 32 questions.
"""

from collections.abc import Sequence

import cython
from cython.cimports.libc.stdlib import abs as node_of
from cython.cimports.tollens.circuit.gates import Circuit, Kind
from cython.cimports.tollens.circuit.ints import Ints, pop, push

LANES = cython.declare(cython.int, 32)
ALL = cython.declare(cython.int, -1)


@cython.final
@cython.cclass
class Lifter:
    """For plain gates over `leaves`, which are numbered from 1. Only the first `loose` may be left out."""

    circuit: Circuit
    loose: cython.int
    numbers: Ints  # by node
    rails: Ints  # by literal, from the middle: the lanes in which it is certainly true
    certain: cython.p_int
    visited: Ints
    stamp: cython.int
    pending: Ints
    gates: Ints  # of the cone in hand, each after its operands
    targets: Ints
    doubtful: Ints  # true literals of leaves that may yet be left out; the last is the first to go

    def __init__(self, circuit: Circuit, leaves: Sequence[int], loose: int) -> None:
        self.circuit, self.loose = circuit, loose
        self.numbers, self.rails, self.visited = Ints(), Ints(), Ints()
        self.pending, self.gates, self.targets, self.doubtful = Ints(), Ints(), Ints(), Ints()
        self.numbers.pad(circuit.kinds.size)
        self.visited.pad(circuit.kinds.size)
        self.rails.pad(2 * circuit.kinds.size)
        self.certain = self.rails.data + circuit.kinds.size
        self.certain[1] = ALL
        for number, leaf in enumerate(leaves, 1):
            self.numbers.data[cython.cast(cython.int, leaf)] = number

    def lift(self, values: bytes, targets: list[int], worth: list[float]) -> list[int]:
        """Signed numbers of loose leaves that, with the other leaves, suffice to make the targets true.

        `values` and `worth` go by the leaves' numbers. Those of least worth are left out first.
        """
        self.targets.size = self.doubtful.size = 0
        for target in targets:
            push(self.targets, target)
        ranked = [(-worth[self.numbers.data[node_of(leaf)]], leaf) for leaf in self.gather(values)]
        for _, leaf in sorted(ranked):
            push(self.doubtful, leaf)
        needed: list[int] = []
        while self.doubtful.size:
            self.try_together(needed)
            self.try_singly(needed)
        return needed

    @cython.cfunc
    def gather(self, values: bytes) -> list[int]:
        """Find the targets' cone, and set its leaves. Gives the true literals of the loose ones."""
        circuit: Circuit = self.circuit
        loose: list[int] = []
        self.stamp += 1
        self.gates.size = 0
        for at in range(self.targets.size):
            push(self.pending, node_of(self.targets.data[at]))
        while self.pending.size:
            node: cython.int = pop(self.pending)
            if node < 0:
                push(self.gates, -node)
            elif node > 1 and self.visited.data[node] != self.stamp:
                self.visited.data[node] = self.stamp
                number: cython.int = self.numbers.data[node]
                if number:
                    literal: cython.int = node if values[number] else -node
                    self.certain[literal], self.certain[-literal] = ALL, 0
                    if number <= self.loose:
                        loose.append(literal)
                else:
                    push(self.pending, -node)
                    for at in range(circuit.starts.data[node], circuit.starts.data[node + 1]):
                        push(self.pending, node_of(circuit.operands.data[at]))
        return loose

    @cython.cfunc
    def try_together(self, needed: list[int]) -> cython.int:
        """Lane n leaves out the last n + 1 leaves. Drop the longest run that keeps the targets true."""
        count: cython.int = min(self.doubtful.size, LANES)
        last: cython.p_int = self.doubtful.data + self.doubtful.size - 1
        lane: cython.int
        for lane in range(count):
            self.certain[last[-lane]] = _only(lane) - 1
        passed: cython.int = self.simulate()
        harmless: cython.int = 0
        while harmless < count and passed & _only(harmless):
            harmless += 1
        for lane in range(count):
            self.certain[last[-lane]] = 0 if lane < harmless else ALL
        self.doubtful.size -= harmless
        if harmless < count:
            needed.append(self.signed_number(pop(self.doubtful)))
        return 0

    @cython.cfunc
    def try_singly(self, needed: list[int]) -> cython.int:
        """Lane n leaves out one leaf. One that the targets need now is needed for good."""
        count: cython.int = min(self.doubtful.size, LANES)
        if not count:
            return 0
        self.doubtful.size -= count
        first: cython.p_int = self.doubtful.data + self.doubtful.size
        lane: cython.int
        for lane in range(count):
            self.certain[first[lane]] = ~_only(lane)
        passed: cython.int = self.simulate()
        for lane in range(count):
            self.certain[first[lane]] = ALL
            if passed & _only(lane):
                push(self.doubtful, first[lane])
            else:
                needed.append(self.signed_number(first[lane]))
        return 0

    @cython.cfunc
    def signed_number(self, literal: cython.int) -> cython.int:
        return self.numbers.data[literal] if literal > 0 else -self.numbers.data[-literal]

    @cython.cfunc
    @cython.exceptval(check=False)
    def simulate(self) -> cython.int:
        """The lanes in which every target is certainly true."""
        circuit: Circuit = self.circuit
        sure: cython.p_int = self.certain
        for at in range(self.gates.size):
            node: cython.int = self.gates.data[at]
            kind: cython.int = circuit.kinds.data[node]
            of: cython.p_int = circuit.operands.data + circuit.starts.data[node]
            count: cython.int = circuit.starts.data[node + 1] - circuit.starts.data[node]
            true: cython.int = sure[of[0]]
            false: cython.int = sure[-of[0]]
            if kind == Kind.AND:
                for k in range(1, count):
                    true, false = true & sure[of[k]], false | sure[-of[k]]
            elif kind == Kind.XOR:
                for k in range(1, count):
                    true, false = (
                        true & sure[-of[k]] | false & sure[of[k]],
                        true & sure[of[k]] | false & sure[-of[k]],
                    )
            elif kind == Kind.CHOICE:
                true, false = (
                    true & sure[of[1]] | false & sure[of[2]] | sure[of[1]] & sure[of[2]],
                    true & sure[-of[1]] | false & sure[-of[2]] | sure[-of[1]] & sure[-of[2]],
                )
            else:
                true = true & (sure[of[1]] | sure[of[2]]) | sure[of[1]] & sure[of[2]]
                false = false & (sure[-of[1]] | sure[-of[2]]) | sure[-of[1]] & sure[-of[2]]
            sure[node], sure[-node] = true, false
        passed: cython.int = ALL
        for at in range(self.targets.size):
            passed &= sure[self.targets.data[at]]
        return passed


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _only(lane: cython.int) -> cython.uint:
    return cython.cast(cython.uint, 1) << lane
