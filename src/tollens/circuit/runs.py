# cython: infer_types=True, boundscheck=False, wraparound=False
"""64 random runs of a system at once, one in each bit of a word."""

from collections.abc import Iterable, Mapping

import cython
from cython.cimports.tollens.circuit.gates import Circuit, Kind
from cython.cimports.tollens.circuit.ints import Ints, push
from cython.cimports.tollens.circuit.simulation import Word, scrambled, word_of

from tollens.circuit.copying import Copier
from tollens.circuit.system import System

EVERY_RUN = cython.declare(Word, 0xFFFFFFFFFFFFFFFF)
HALF_THE_RUNS = cython.declare(Word, 0xFFFFFFFF)


@cython.final
@cython.cclass
class RandomRuns:
    """A run whose inputs are not allowed stays where it is. Only the latches with resets are watched."""

    circuit: Circuit  # a copy without spare gates: the latches from node 2 on, then the inputs
    nodes: dict[int, int]  # of the copy, by leaf
    latches: cython.int
    gates_from: cython.int
    following: Ints
    resets: list[int]
    allowed: cython.int
    storage: Ints
    words: cython.pointer[Word]  # by node
    coming: cython.pointer[Word]  # by latch, as are the signatures
    signatures: cython.pointer[Word]
    seed: Word

    def __init__(self, system: System) -> None:
        self.circuit, self.following, self.storage = Circuit(), Ints(), Ints()
        self.nodes = {leaf: self.circuit.input() for leaf in (*system.latches, *system.inputs)}
        self.latches, self.gates_from = len(system.latches), len(self.nodes) + 2
        copier = Copier(system.circuit, self.circuit, self.nodes.__getitem__)
        for following in copier.each(system.latches.values()):
            push(self.following, following)
        self.resets = system.reset_literals()
        self.allowed = self.circuit.all_of(copier.each([system.step, system.constraint, system.domain]))
        self.storage.pad(2 * (self.circuit.kinds.size + 2 * self.latches))
        self.words = cython.cast(cython.pointer[Word], self.storage.data)
        self.coming = self.words + self.circuit.kinds.size
        self.signatures = self.coming + self.latches
        self.words[1] = EVERY_RUN

    def __len__(self) -> int:
        return self.circuit.kinds.size

    def start_from(self, literals: Iterable[int], leaders: Mapping[int, int]) -> None:
        """These literals of leaves hold, each latch in `leaders` follows its own, and the rest is random."""
        for node in range(2, self.gates_from):
            self.words[node] = self.random_word()
        for literal in literals:
            self.words[self.node_of(literal)] = EVERY_RUN if literal > 0 else 0
        for latch, leader in leaders.items():
            word = self.words[self.node_of(leader)]
            self.words[self.node_of(latch)] = word if leader > 0 else ~word

    def histories(self, steps: cython.int) -> dict[int, int]:
        """For each latch with a reset, a hash of when it differs from that in the next steps. 0 for never."""
        resets: Ints = Ints()
        for literal in self.resets:
            push(resets, self.node_of(literal) if literal > 0 else -self.node_of(literal))
        for at in range(resets.size):
            self.signatures[at] = 0
        moved: Word = 0
        for _ in range(steps):
            moved |= self.step()
            for at in range(resets.size):
                self.signatures[at] = scrambled(
                    self.signatures[at] + (word_of(self.words, -resets.data[at]) & moved)
                )
        return {abs(self.resets[at]): self.signatures[at] for at in range(resets.size)}

    @cython.cfunc
    def node_of(self, literal: int) -> cython.int:
        return self.nodes.get(abs(literal), 1)

    @cython.cfunc
    @cython.exceptval(check=False)
    def random_word(self) -> Word:
        self.seed += 1
        return scrambled(scrambled(self.seed))

    @cython.cfunc
    @cython.exceptval(check=False)
    def step(self) -> Word:
        """Gives the runs that have moved."""
        self.evaluate()
        moved = word_of(self.words, self.allowed)
        for at in range(self.latches):
            self.coming[at] = (
                word_of(self.words, self.following.data[at]) & moved | self.words[at + 2] & ~moved
            )
        for at in range(self.latches):
            self.words[at + 2] = self.coming[at]
        for node in range(self.latches + 2, self.gates_from):
            # In half of the runs inputs seldom change, or a reset line would never let the others get far.
            seldom: Word = self.random_word() & self.random_word() & self.random_word()
            self.words[node] ^= self.random_word() & (seldom | HALF_THE_RUNS | ~moved)
        return moved

    @cython.cfunc
    @cython.exceptval(check=False)
    def evaluate(self) -> cython.void:
        words, starts = self.words, self.circuit.starts.data
        for node in range(self.gates_from, self.circuit.kinds.size):
            kind, of = self.circuit.kinds.data[node], self.circuit.operands.data + starts[node]
            word: Word = word_of(words, of[0])
            if kind == Kind.AND:
                for at in range(1, starts[node + 1] - starts[node]):
                    word &= word_of(words, of[at])
            elif kind == Kind.XOR:
                for at in range(1, starts[node + 1] - starts[node]):
                    word ^= word_of(words, of[at])
            else:
                a, b = word_of(words, of[1]), word_of(words, of[2])
                word = word & a | ~word & b if kind == Kind.CHOICE else word & (a | b) | a & b
            words[node] = word
