# cython: infer_types=True, cdivision=True
"""The variables that may need a decision, in a heap by their part in recent conflicts (VSIDS).

The scores last from one question to the next. The heap starts empty each time.
"""

import cython
from cython.cimports.tollens.engine.cones.store import zeroed

DECAY = cython.declare(cython.double, 0.95)


class Agenda:
    def __init__(self, variables: cython.int) -> None:
        self.blocks: list[bytearray] = []
        self.variables, self.increment = variables, 1.0
        self.scores = cython.cast(
            cython.p_double, zeroed(self.blocks, variables, cython.sizeof(cython.double))
        )
        self.heap = cython.cast(cython.p_int, zeroed(self.blocks, variables, cython.sizeof(cython.int)))
        self.places = cython.cast(cython.p_int, zeroed(self.blocks, variables, cython.sizeof(cython.int)))
        self.aside = cython.cast(cython.p_int, zeroed(self.blocks, variables, cython.sizeof(cython.int)))

    def insert(self, var: cython.int) -> None:
        if not self.places[var]:
            self.size += 1
            self.sift_up(var, self.size)

    def drop_top(self) -> None:
        heap, scores = self.heap, self.scores
        top, last = heap[1], heap[self.size]
        self.size -= 1
        place: cython.int = 1
        while 2 * place <= self.size:
            child: cython.int = 2 * place
            child += child < self.size and scores[heap[child + 1]] > scores[heap[child]]
            if scores[heap[child]] <= scores[last]:
                break
            heap[place] = heap[child]
            self.places[heap[place]] = place
            place = child
        heap[place], self.places[last] = last, place
        self.places[top] = 0

    def set_top_aside(self) -> None:
        top = self.heap[1]
        self.drop_top()
        self.places[top], self.aside[self.aside_size] = -1, top
        self.aside_size += 1

    def bring_back(self, aside_size: cython.int) -> None:
        while self.aside_size > aside_size:
            self.aside_size -= 1
            self.size += 1
            self.sift_up(self.aside[self.aside_size], self.size)

    def clear(self) -> None:
        for at in range(self.size):
            self.places[self.heap[at + 1]] = 0
        for at in range(self.aside_size):
            self.places[self.aside[at]] = 0
        self.size = self.aside_size = 0

    def bump(self, var: cython.int) -> None:
        self.scores[var] += self.increment
        if self.places[var] > 0:
            self.sift_up(var, self.places[var])

    def decay(self) -> None:
        self.increment /= DECAY
        if self.increment > 1e100:
            for var in range(self.variables):
                self.scores[var] = max(self.scores[var] / self.increment, 1e-200)
            self.increment = 1.0

    def sift_up(self, var: cython.int, place: cython.int) -> None:
        heap, scores = self.heap, self.scores
        while place > 1 and scores[heap[place >> 1]] < scores[var]:
            heap[place] = heap[place >> 1]
            self.places[heap[place]] = place
            place >>= 1
        heap[place], self.places[var] = var, place
