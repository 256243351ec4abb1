# cython: infer_types=True, boundscheck=False, wraparound=False, cdivision=True
"""Runs a circuit on 64 inputs at a time, and hashes all the values of each node into a signature.

Nodes that are equal, or opposite, have the same signature. Those that are not soon get different ones.
"""

import cython
from cython.cimports.tollens.circuit.gates import Circuit, Kind
from cython.cimports.tollens.circuit.ints import Ints, push
from cython.cimports.tollens.circuit.simulation import scrambled, word_of

GOLDEN = cython.declare(cython.ulonglong, 0x9E3779B97F4A7C15)


class Simulation:
    """Each round returns a value for every node if some input made the goal true, and otherwise None."""

    def __init__(self, circuit: Circuit, goal: cython.int, seed: object) -> None:
        self.circuit, self.goal, self.size = circuit, goal, circuit.kinds.size
        self.rounds = 0
        self.state = hash(seed) % 2**63
        self.inputs, self.phases, self.storage = Ints(), Ints(), Ints()
        self.phases.pad(self.size)  # by node: 1 or -1, for its value on the very first input
        self.storage.pad(4 * cython.cast(cython.Py_ssize_t, self.size))
        self.words = cython.cast(cython.p_ulonglong, self.storage.data)
        self.signatures = self.words + self.size
        self.words[1] = ~self.words[0]
        for node in range(self.size):
            if circuit.kinds.data[node] == Kind.INPUT:
                push(self.inputs, node)

    def at_random(self, bias: cython.int) -> bytes | None:
        """A bias of k makes an input true once in 2**(k + 1) times, and one of -k false as rarely."""
        for at in range(self.inputs.size):
            word: cython.ulonglong = self.random_word()
            for _ in range(abs(bias)):
                word &= self.random_word()
            self.words[self.inputs.data[at]] = ~word if bias < 0 else word
        return self.run()

    def around(self, values: bytes, inputs: list[int]) -> bytes | None:
        """These inputs as in `values`, and 63 times with one of them flipped. The rest are random."""
        for at in range(self.inputs.size):
            self.words[self.inputs.data[at]] = self.random_word()
        node: cython.int
        for node in inputs:
            self.words[node] = self.words[1] if values[node] else 0
        count: cython.size_t = len(inputs)
        flip: cython.ulonglong = 2
        while count and flip:
            node = inputs[self.random_word() % count]
            self.words[node] ^= flip
            flip <<= 1
        return self.run()

    def random_word(self) -> cython.ulonglong:
        self.state += GOLDEN
        return scrambled(scrambled(self.state))

    def run(self) -> bytes | None:
        words: cython.p_ulonglong = self.words
        starts: cython.p_int = self.circuit.starts.data
        operands: cython.p_int = self.circuit.operands.data
        node: cython.int
        for node in range(1, self.size):
            kind: cython.int = self.circuit.kinds.data[node]
            word: cython.ulonglong = words[node]
            if kind == Kind.XOR:
                word = word_of(words, operands[starts[node]]) ^ word_of(words, operands[starts[node] + 1])
            elif kind == Kind.AND:
                word = words[1]
                for at in range(starts[node], starts[node + 1]):
                    word &= word_of(words, operands[at])
            words[node] = word
            if not self.rounds:
                self.phases.data[node] = 1 if word & 1 else -1
            self.signatures[node] = scrambled(
                self.signatures[node] + word_of(words, node * self.phases.data[node])
            )
        self.rounds += 1
        hits: cython.ulonglong = word_of(words, self.goal)
        if not hits:
            return None
        first: cython.ulonglong = hits & (~hits + 1)
        return bytes([words[node] & first != 0 for node in range(self.size)])
