# cython: boundscheck=False, wraparound=False, cdivision=True
"""Reads a proof one step at a time, in any of its four forms."""

from collections.abc import Iterator

import cython
from cython.cimports.libc.stdlib import calloc, free
from cython.cimports.tollens.check.steps import ADDITION, DELETION, END
from cython.cimports.tollens.check.vectors import push_int, push_long, zero_extended

from tollens.base.deep import breathe
from tollens.check.verdict import Rejection

EOF = cython.declare(cython.int, -1)
MAX_VARIABLE = cython.declare(cython.longlong, 2**31 - 1)
MAX_INDEX = cython.declare(cython.int, 2**30 - 1)
MAX_DIGITS = cython.declare(cython.int, 18)
CUT_SHORT = "the proof is cut short in the middle of this step"


@cython.cclass
class Steps:
    def __init__(self, chunks: Iterator[bytes], binary: bool, lrat: bool, formula_size: int) -> None:
        self.chunks = chunks
        self.binary = binary
        self.lrat = lrat
        self.count, self.place, self.line, self.number = 0, 0, 1, 0
        # A table in proportion to the formula, and a dict beyond: a huge variable number costs no memory.
        self.near = 2 * formula_size + 4096
        self.near_indices = cython.cast(cython.p_int, calloc(self.near, cython.sizeof(cython.int)))
        if not self.near_indices:
            raise MemoryError
        self.far_indices = {}
        push_int(cython.address(self.variables), 0)  # index 0 means "not seen yet"

    def __dealloc__(self) -> None:
        free(self.literals.items)
        free(self.in_clause)
        free(self.hints.items)
        free(self.variables.items)
        free(self.near_indices)

    def take_original(
        self, literals: cython.p_int, at: cython.Py_ssize_t, end: cython.Py_ssize_t
    ) -> cython.Py_ssize_t:
        """Make the formula's clause at `at` the current one, and give where the next starts."""
        self.clear()
        while at < end and literals[at]:
            self.add_literal(literals[at])
            at += 1
        return at + 1

    def advance(self) -> cython.int:
        """Read the next step, and give its kind."""
        self.clear()
        first: cython.int = self.peek() if self.binary else self.skip_to_word()
        if first == EOF:
            return END
        self.count += 1
        self.place = self.bytes_taken - (self.end - self.at) if self.binary else self.line
        if self.binary and first != ord("a") and first != ord("d"):
            raise Rejection(f"a step starts with 'a' or 'd', and this one with byte {first:#04x}")
        if self.lrat and not self.binary:
            self.read_number()
            self.identity = self.number
            first = self.skip_to_word()
        deleting: cython.bint = first == ord("d")
        if deleting or self.binary:
            self.at += 1
        if self.lrat and self.binary and not deleting:
            self.read_number()
            self.identity = self.number

        if not (self.lrat and deleting):
            while self.read_number():
                self.add_literal(self.number)
        if self.lrat:
            while self.read_number():
                push_long(cython.address(self.hints), self.number)
        return DELETION if deleting else ADDITION

    def spell(self, literals: cython.p_int, size: cython.Py_ssize_t) -> str:
        """A clause as the files write it."""
        words = []
        for at in range(min(size, 12)):
            words.append(f"{'-' if literals[at] & 1 else ''}{self.variables.items[literals[at] >> 1]}")
        return " ".join([*words, "0" if size <= 12 else "… 0"])

    def clear(self) -> cython.void:
        at: cython.Py_ssize_t
        for at in range(self.literals.size):
            self.in_clause[self.literals.items[at]] = False
        self.literals.size = self.hints.size = 0

    def add_literal(self, literal: cython.longlong) -> cython.int:
        variable: cython.longlong = -literal if literal < 0 else literal
        if variable > MAX_VARIABLE:
            raise Rejection(f"variable {variable} is too large")
        index: cython.int = self.near_indices[variable] if variable < self.near else 0
        code: cython.int = 2 * (index or self.index_of(variable)) + (literal < 0)
        if not self.in_clause[code]:
            push_int(cython.address(self.literals), code)
            self.in_clause[code] = True
        return 0

    def index_of(self, variable: cython.int) -> cython.int:
        if variable >= self.near and variable in self.far_indices:
            return self.far_indices[variable]
        index: cython.Py_ssize_t = self.variables.size
        if index > MAX_INDEX:
            raise MemoryError
        if 2 * index >= self.room:
            room: cython.Py_ssize_t = 2 * (index + index // 2 + 8)
            self.in_clause = cython.cast(cython.p_char, zero_extended(self.in_clause, self.room, room, 1))
            self.room = room
        push_int(cython.address(self.variables), variable)
        if variable < self.near:
            self.near_indices[variable] = index
        else:
            self.far_indices[variable] = index
        return index

    def peek(self) -> cython.int:
        return self.at[0] if self.at != self.end else self.refill()

    def refill(self) -> cython.int:
        breathe()
        for chunk in self.chunks:
            if chunk:
                self.chunk = chunk
                self.at = self.chunk
                self.end = self.at + len(self.chunk)
                self.bytes_taken += len(self.chunk)
                return self.at[0]
        return EOF

    def skip_to_word(self) -> cython.int:
        """Pass spaces and comments, and give the byte after them."""
        in_comment: cython.bint = False
        while True:
            byte: cython.int = self.peek()
            if byte == ord("\n"):
                self.line += 1
                in_comment = False
            elif byte == ord("c"):
                in_comment = True
            elif byte == EOF or not (in_comment or byte == ord(" ") or byte == ord("\t")):
                return byte
            self.at += 1

    def read_number(self) -> cython.bint:
        """Whether the next number is other than the 0 that ends a list."""
        return self.read_binary_number() if self.binary else self.read_text_number()

    def read_text_number(self) -> cython.bint:
        byte: cython.int = self.skip_to_word()
        if byte == EOF:
            raise Rejection(CUT_SHORT)
        negative: cython.bint = byte == ord("-")
        self.at += negative
        value: cython.longlong = 0
        digits: cython.int = 0
        while ord("0") <= (byte := self.peek()) <= ord("9"):
            if digits == MAX_DIGITS:
                raise Rejection("a number is too large")
            value = 10 * value + (byte - ord("0"))
            digits += 1
            self.at += 1
        if byte > ord(" ") or not digits or (negative and not value):
            raise Rejection(f"expected a number, found {ascii(chr(byte)) if byte > ord(' ') else 'none'}")
        self.number = -value if negative else value
        return value != 0

    def read_binary_number(self) -> cython.bint:
        value: cython.ulonglong = 0
        shift: cython.int = 0
        byte: cython.int = 0x80
        while byte & 0x80:
            byte = self.peek()
            if byte == EOF:
                raise Rejection(CUT_SHORT)
            if shift == 63:
                raise Rejection("a number is too large")
            self.at += 1
            value |= cython.cast(cython.ulonglong, byte & 0x7F) << shift
            shift += 7
        if value == 1:
            raise Rejection("expected a number, found -0")
        magnitude: cython.longlong = value >> 1
        self.number = -magnitude if value & 1 else magnitude
        return value != 0
