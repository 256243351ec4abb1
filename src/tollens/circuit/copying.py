# cython: boundscheck=False, wraparound=False
"""Copies gates with other literals in place of their inputs: substitution, unrolling and evaluation alike."""

from collections.abc import Callable, Iterable
from typing import Any

import cython
from cython.cimports.libc.stdlib import abs as node_of
from cython.cimports.tollens.circuit.gates import Circuit, Kind
from cython.cimports.tollens.circuit.ints import Ints, pop, push


@cython.final
@cython.cclass
class Copier:
    """`leaf` gives the image of each input that has not been bound. The two circuits may be one.

    Nodes that put work off are worked out on the way, so a copy holds plain gates only.
    """

    source: Circuit
    target: Circuit
    leaf: Any
    images: Ints  # by node; 0 while it has none
    pending: Ints
    spelt_out: dict[int, int]

    def __init__(self, source: Circuit, target: Circuit, leaf: Callable[[int], int]) -> None:
        self.source, self.target, self.leaf = source, target, leaf
        self.images, self.pending, self.spelt_out = Ints(), Ints(), {}
        self.images.pad(source.kinds.size)
        self.images.data[1] = 1

    def bind(self, inputs: Iterable[int], images: Iterable[int]) -> None:
        self.images.pad(self.source.kinds.size)
        for node, image in zip(inputs, images, strict=True):
            self.images.data[cython.cast(cython.int, node)] = image

    def each(self, literals: Iterable[int]) -> list[int]:
        return [self.copy(literal) for literal in literals]

    @cython.ccall
    def copy(self, literal: cython.int) -> cython.int:
        floor: cython.Py_ssize_t = self.pending.size  # a stand-in's callback may call this again
        self.is_ready(literal)
        while self.pending.size > floor:
            node: cython.int = self.pending.data[self.pending.size - 1]
            image: cython.int = self.images.data[node] or self.attempt(node)
            if image:
                self.images.data[pop(self.pending)] = image
        return self.image(literal)

    @cython.cfunc
    @cython.exceptval(check=False)
    def image(self, literal: cython.int) -> cython.int:
        return self.images.data[literal] if literal > 0 else -self.images.data[-literal]

    @cython.cfunc
    def is_ready(self, literal: cython.int) -> cython.bint:
        """Whether the literal has its image. If not, it is next in line."""
        if node_of(literal) >= self.images.size:
            self.images.pad(self.source.kinds.size)
        if self.image(literal):
            return True
        push(self.pending, node_of(literal))
        return False

    @cython.cfunc
    def attempt(self, node: cython.int) -> cython.int:
        """The node's image, or 0 if others must come first."""
        kind: cython.int = self.source.kinds.data[node]
        if kind == Kind.INPUT:
            return self.leaf(node)
        if kind >= Kind.LATER:
            plain: cython.int = self.source.resolve(node) if kind == Kind.LATER else self.spell_out(node)
            return self.image(plain) if self.is_ready(plain) else 0
        start: cython.int = self.source.starts.data[node]
        count: cython.int = self.source.starts.data[node + 1] - start
        of: cython.p_int = self.source.operands.data + start
        ready: cython.bint = True
        for at in range(count):
            ready &= self.is_ready(of[at])
        if not ready:
            return 0
        if kind == Kind.AND:
            self.target.scratch.size = 0
            for at in range(count):
                push(self.target.scratch, self.image(of[at]))
            return self.target.conjoin_scratch()
        if count == 2:
            return self.target.xor(self.image(of[0]), self.image(of[1]))
        a, b, c = self.image(of[0]), self.image(of[1]), self.image(of[2])
        if kind == Kind.CHOICE:
            return self.target.choice(a, b, c)
        return self.target.parity(a, b, c) if kind == Kind.XOR else self.target.majority(a, b, c)

    def spell_out(self, node: int) -> int:
        if node not in self.spelt_out:
            clauses: list[list[int]] = [[]]
            for literal in self.source.definition(node):
                if literal:
                    clauses[len(clauses) - 1].append(literal)
                else:
                    clauses.append([])
            clauses.pop()
            self.spelt_out[node] = self.source.all_of([self.source.any_of(clause) for clause in clauses])
        return self.spelt_out[node]


class Support:
    """The inputs that some literals are built from, in the order in which they were met."""

    def __init__(self, circuit: Circuit) -> None:
        self.inputs: list[int] = []
        self._copier = Copier(circuit, Circuit(), self._note)

    def add(self, literals: Iterable[int]) -> list[int]:
        """Gives the inputs that are new."""
        known = len(self.inputs)
        self._copier.each(literals)
        return self.inputs[known:]

    def _note(self, node: int) -> int:
        self.inputs.append(node)
        return 1
