# cython: infer_types=True, boundscheck=False, wraparound=False
"""64 random runs of a system at once, one in each bit of a word."""

from collections.abc import Iterable, Sequence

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
    """A run whose inputs are not allowed stays where it is."""

    circuit: Circuit  # a copy without spare gates: the latches from node 2 on, then the inputs
    images: Ints  # in the copy, by node of the system
    latches: cython.int
    gates_from: cython.int
    following: Ints
    allowed: cython.int
    storage: Ints
    words: cython.pointer[Word]  # by node
    coming: cython.pointer[Word]  # by latch
    seed: Word

    def __init__(self, system: System, watched: Sequence[int]) -> None:
        self.circuit, self.images, self.following, self.storage = Circuit(), Ints(), Ints(), Ints()
        leaves = {leaf: self.circuit.input() for leaf in (*system.latches, *system.inputs)}
        self.latches, self.gates_from = len(system.latches), len(leaves) + 2
        copier = Copier(system.circuit, self.circuit, leaves.__getitem__)
        self.images.pad(len(system.circuit) + 1)
        for literal in (1, *leaves, *watched):
            self.images.data[cython.cast(cython.int, abs(literal))] = copier.copy(abs(literal))
        for following in copier.each(system.latches.values()):
            push(self.following, following)
        self.allowed = self.circuit.all_of(copier.each([system.step, system.constraint, system.domain]))
        self.storage.pad(2 * (self.circuit.kinds.size + self.latches))
        self.words = cython.cast(cython.pointer[Word], self.storage.data)
        self.coming = self.words + self.circuit.kinds.size
        self.words[1] = EVERY_RUN

    def __len__(self) -> int:
        return self.circuit.kinds.size

    def start_from(self, literals: Iterable[int], equals: Iterable[tuple[int, int]] = ()) -> None:
        """These literals of leaves hold, the first of each pair follows the second, and others are random."""
        for node in range(2, self.gates_from):
            self.words[node] = self.random_word()
        for literal in literals:
            self.set_leaf(literal, EVERY_RUN)
        for literal, other in equals:
            self.set_leaf(literal, word_of(self.words, self.image(other)))
        self.evaluate()

    def step_to(self, literals: Iterable[int]) -> None:
        """These literals of inputs hold in the next state."""
        self.step()
        for literal in literals:
            self.set_leaf(literal, EVERY_RUN)
        self.evaluate()

    def differences(self, pairs: dict[int, int], states: cython.int) -> list[int]:
        """For each pair of watched literals, a hash of when they differ from this state on. 0 for never."""
        sides: Ints = Ints()
        for literal, other in pairs.items():
            push(sides, self.image(literal))
            push(sides, self.image(other))
        room: Ints = Ints()
        room.pad(sides.size)
        hashes = cython.cast(cython.pointer[Word], room.data)
        for state in range(states):
            if state:
                self.step_to(())
            for at in range(sides.size // 2):
                differ = word_of(self.words, sides.data[2 * at]) ^ word_of(self.words, sides.data[2 * at + 1])
                hashes[at] = scrambled(hashes[at] + differ)
        return [hashes[at] for at in range(sides.size // 2)]

    @cython.cfunc
    @cython.exceptval(check=False)
    def image(self, literal: cython.int) -> cython.int:
        return self.images.data[literal] if literal > 0 else -self.images.data[-literal]

    @cython.cfunc
    @cython.exceptval(check=False)
    def set_leaf(self, literal: cython.int, word: Word) -> cython.void:
        self.words[abs(self.image(literal))] = word if literal > 0 else ~word

    @cython.cfunc
    @cython.exceptval(check=False)
    def random_word(self) -> Word:
        self.seed += 1
        return scrambled(scrambled(self.seed))

    @cython.cfunc
    @cython.exceptval(check=False)
    def step(self) -> cython.void:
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
