# cython: boundscheck=False, wraparound=False, cdivision=True
"""The hot loops of writing: literals as decimal text."""

import cython

LITERAL_BYTES = 12  # a sign, ten digits and a separator
LINE_WIDTH = cython.declare(cython.int, 78)


def clause_lines(literals: bytes, prefix: bytes, starts_clause: cython.bint) -> bytes:
    """A stretch of a flat clause buffer, given as its raw bytes, with `prefix` before each clause."""
    items: cython.p_int = cython.cast(cython.p_int, cython.cast(cython.p_char, literals))
    count: cython.Py_ssize_t = len(literals) // cython.sizeof(cython.int)
    buffer = bytearray(count * (LITERAL_BYTES + len(prefix)))
    start: cython.p_char = buffer
    out: cython.p_char = start
    index: cython.Py_ssize_t
    letter: cython.char
    for index in range(count):
        if starts_clause:
            for letter in prefix:
                out[0] = letter
                out += 1
        out = spell(out, items[index])
        starts_clause = items[index] == 0
        out[0] = ord("\n") if starts_clause else ord(" ")
        out += 1
    text: bytes = start[: out - start]
    return text


def value_lines(values: bytes, first: cython.int) -> bytes:
    """A solver's `v` lines for the variables from `first` on, which have one byte each in `values`."""
    buffer = bytearray(len(values) * (LITERAL_BYTES + 2) + 1)
    start: cython.p_char = buffer
    out: cython.p_char = start
    line: cython.p_char = start
    count: cython.Py_ssize_t = len(values)
    index: cython.int
    for index in range(count):
        if out == line:
            out[0] = ord("v")
            out += 1
        out[0] = ord(" ")
        out = spell(out + 1, first + index if values[index] else -(first + index))
        if out - line > LINE_WIDTH - 12 or index + 1 == count:
            out[0] = ord("\n")
            out += 1
            line = out
    text: bytes = start[: out - start]
    return text


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def spell(out: cython.p_char, literal: cython.longlong) -> cython.p_char:
    """Write a literal and give the place after it."""
    if literal < 0:
        out[0] = ord("-")
        out += 1
    rest: cython.uint = -literal if literal < 0 else literal
    end: cython.p_char = out + 1
    power: cython.ulonglong = 10
    while power <= rest:
        power *= 10
        end += 1
    place: cython.p_char = end
    while place != out:
        place -= 1
        place[0] = ord("0") + rest % 10
        rest //= 10
    return end
