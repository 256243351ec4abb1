# cython: infer_types=True, cdivision=True
"""Runs a circuit on every input, 2,048 at a time, until one makes its goal true."""

from array import array
from typing import Any

import cython
from cython.cimports.tollens.engine.core.state import i64, u64

from tollens.cnf.evidence import Gates

MOST_INPUTS = 36
WORDS = cython.declare(cython.int, 32)  # in a block; few enough that the live gates stay in the cache
INNER = cython.declare(cython.int, 11)  # inputs that vary within a block
SCATTER = cython.declare(u64, 0x9E3779B97F4A7C15)  # odd, so that each block has its turn
PATTERNS = [int(digits * (16 // len(digits)), 16) for digits in ("A", "C", "F0", "FF00", "FFFF0000")]
PATTERNS += 0xFFFFFFFF00000000, 0, 2**64 - 1


@cython.final
@cython.cclass
class Cases:
    """A case is a number, whose bit i is the value of input i."""

    found = cython.declare(object, visibility="readonly")  # the case that made the goal true, or None
    inputs: cython.int
    goal: cython.int
    steps: Any  # for each gate whether it is an "xor", its slot, and its operands as literals of slots
    slots: Any
    done: u64
    blocks: u64
    ticks_a_block: i64  # a gate takes about one

    def __init__(self, circuit: Gates) -> None:
        self.inputs = circuit.inputs
        self.blocks = 1 << max(0, circuit.inputs - INNER)
        self.ticks_a_block = len(circuit.gates) + circuit.inputs + 1
        self.steps, self.goal, count = _allocated(circuit)
        self.slots = array("Q", bytes(8 * WORDS * count))
        for at in range(min(circuit.inputs, INNER)):
            for word in range(WORDS):
                self.slots[(at + 1) * WORDS + word] = PATTERNS[at if at < 6 else 6 + (word >> (at - 6) & 1)]

    @property
    def ticks_left(self) -> int:
        """At most; 0 once it has an answer."""
        return (self.blocks - self.done) * self.ticks_a_block if self.found is None else 0

    def run(self, ticks: i64) -> int:
        """Go on for about so many ticks, and tell how many it took."""
        slots = cython.cast(cython.pointer[u64], _address(self.slots))
        steps = cython.cast(cython.p_int, _address(self.steps))
        size: i64 = len(self.steps)
        spent: i64 = 0
        while spent < ticks and self.done < self.blocks and self.found is None:
            block: u64 = self.done * SCATTER & (self.blocks - 1)
            for at in range(INNER, self.inputs):
                for word in range(WORDS):
                    slots[(at + 1) * WORDS + word] = -(block >> (at - INNER) & 1)
            _evaluate(slots, steps, size)
            for word in range(WORDS):
                if hits := slots[(self.goal >> 1) * WORDS + word] ^ -cython.cast(u64, self.goal & 1):
                    case = block << INNER | word << 6 | (int(hits).bit_length() - 1)
                    self.found = case % (cython.cast(u64, 1) << self.inputs)
                    break
            self.done += 1
            spent += self.ticks_a_block
        return spent


@cython.cfunc
@cython.exceptval(check=False)
def _evaluate(slots: cython.pointer[u64], steps: cython.p_int, size: i64) -> cython.void:
    at: i64
    word: cython.int
    for at in range(0, size, 4):
        out = slots + steps[at + 1] * 32
        a, b = slots + (steps[at + 2] >> 1) * 32, slots + (steps[at + 3] >> 1) * 32
        not_a: u64 = -cython.cast(u64, steps[at + 2] & 1)
        not_b: u64 = -cython.cast(u64, steps[at + 3] & 1)
        if steps[at]:  # WORDS is written out, so that the loops are unrolled into vector instructions
            for word in range(32):
                out[word] = a[word] ^ b[word] ^ (not_a ^ not_b)
        else:
            for word in range(32):
                out[word] = (a[word] ^ not_a) & (b[word] ^ not_b)


def _allocated(circuit: Gates) -> tuple[Any, int, int]:
    """The steps, the goal and the number of slots, if a gate hands its slot on after its last reader."""
    first = circuit.inputs + 1
    last = {operand >> 1: at for at, gate in enumerate(circuit.gates) for operand in gate[1:]}
    last[circuit.goal >> 1] = -1
    slot_of, count, steps = list(range(first)), first, array("i")
    spare: list[int] = []
    for at, (is_xor, a, b) in enumerate(circuit.gates):
        if not spare:
            spare.append(count)
            count += 1
        slot_of.append(spare.pop())
        steps.extend([is_xor, slot_of[-1], 2 * slot_of[a >> 1] + a % 2, 2 * slot_of[b >> 1] + b % 2])
        spare += [slot_of[node] for node in {a >> 1, b >> 1} if node >= first and last[node] == at]
    return steps, 2 * slot_of[circuit.goal >> 1] + circuit.goal % 2, count


@cython.cfunc
def _address(numbers: Any) -> cython.p_void:
    address: cython.size_t = numbers.buffer_info()[0]
    return cython.cast(cython.p_void, address)
