# cython: boundscheck=False, wraparound=False
"""A growing vector of C ints."""

from typing import Any

import cython
from cython.cimports.cpython.mem import PyMem_Free, PyMem_Realloc
from cython.cimports.libc.string import memset


class Ints:
    data: cython.p_int
    size: cython.Py_ssize_t
    capacity: cython.Py_ssize_t

    def __dealloc__(self) -> None:
        PyMem_Free(self.data)

    def reserve(self, capacity: cython.Py_ssize_t) -> cython.int:
        if capacity > self.capacity:
            capacity = max(capacity, self.capacity + self.capacity // 2, 16)
            moved = cython.cast(cython.p_int, PyMem_Realloc(self.data, capacity * cython.sizeof(cython.int)))
            if not moved:
                raise MemoryError
            self.data, self.capacity = moved, capacity
        return 0

    def pad(self, size: cython.Py_ssize_t) -> cython.int:
        """Grow to `size` items, the new ones zero."""
        if size > self.size:
            self.reserve(size)
            memset(self.data + self.size, 0, (size - self.size) * cython.sizeof(cython.int))
            self.size = size
        return 0

    def move_to(self, target: Any) -> cython.int:
        """Append all items to an `array("i")`, and forget them."""
        if self.size:
            target.frombytes(cython.cast(cython.p_char, self.data)[: self.size * cython.sizeof(cython.int)])
            self.size = 0
        return 0
