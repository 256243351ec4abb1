# cython: infer_types=True, boundscheck=False, wraparound=False, cdivision=True
"""The counts of components by their keys, within a limit on memory.

Entries lie in the order in which they were stored, and each bucket is chained from its newest. So the newest
can be taken back one by one, which the counter needs.
"""

from typing import Any

import cython
from cython.cimports.cpython.mem import PyMem_Free, PyMem_Realloc
from cython.cimports.libc.string import memset
from cython.cimports.tollens.circuit.ints import Ints
from cython.cimports.tollens.solving.counting.cache import Entry, Key
from cython.cimports.tollens.solving.counting.propagation import i64

# An entry, its share of the buckets and of the list, and the head of an integer, with room to grow.
ENTRY_BYTES = cython.declare(cython.int, 112)
MOST_ENTRIES = cython.declare(cython.int, 1 << 30)


class Cache:
    def __init__(self, most_bytes: int) -> None:
        self.most_bytes = min(most_bytes, ENTRY_BYTES * int(MOST_ENTRIES))
        self.counts, self.buckets = [], Ints()
        self.buckets.pad(64)
        self.relink()

    def __dealloc__(self) -> None:
        PyMem_Free(self.entries)

    def find(self, key: Key) -> cython.int:
        """The index of its entry, or -1."""
        index = self.buckets.data[key.low & (self.buckets.size - 1)]
        while index >= 0:
            entry = self.entries + index
            if entry.key.low == key.low and entry.key.high == key.high:
                entry.used = self.clock
                self.hits += 1
                break
            index = entry.next
        return index

    def store(self, key: Key, count: Any, pivot: cython.int) -> cython.int:
        needed = _bytes_for(count)
        while self.counts and self.bytes + needed > self.most_bytes:
            self.evict()
        index = len(self.counts)
        if index == self.capacity:
            capacity = index + index // 4 + 64
            moved = PyMem_Realloc(self.entries, capacity * cython.sizeof(Entry))
            if not moved:
                raise MemoryError
            self.entries, self.capacity = cython.cast(cython.pointer[Entry], moved), capacity
        if index == self.buckets.size:
            self.buckets.pad(2 * index)
            self.relink()
        self.counts.append(count)
        self.bytes += needed
        entry = self.entries + index
        entry.key, entry.pivot, entry.stored, entry.used = key, pivot, self.clock, self.clock
        self.clock += 1
        self.link(index)
        return 0

    def forget_since(self, time: i64) -> cython.int:
        while self.counts and self.entries[len(self.counts) - 1].stored >= time:
            self.bytes -= _bytes_for(self.counts.pop())
            entry = self.entries + len(self.counts)
            self.buckets.data[entry.key.low & (self.buckets.size - 1)] = entry.next
        return 0

    def evict(self) -> cython.int:
        """Drop what has gone unused for longer than the mean."""
        size = len(self.counts)
        idle: cython.double = 0
        for index in range(size):
            idle += self.clock - self.entries[index].used
        mean = cython.cast(i64, idle / size)
        kept: cython.Py_ssize_t = 0
        for index in range(size):
            if self.clock - self.entries[index].used < mean:
                self.entries[kept], self.counts[kept] = self.entries[index], self.counts[index]
                kept += 1
            else:
                self.bytes -= _bytes_for(self.counts[index])
        self.evicted += size - kept
        del self.counts[kept:]
        return self.relink()

    def link(self, index: cython.int) -> cython.void:
        bucket = self.buckets.data + (self.entries[index].key.low & (self.buckets.size - 1))
        self.entries[index].next, bucket[0] = bucket[0], index

    def relink(self) -> cython.int:
        memset(self.buckets.data, -1, self.buckets.size * cython.sizeof(cython.int))
        for index in range(len(self.counts)):
            self.link(index)
        return 0


@cython.cfunc
def _bytes_for(count: Any) -> i64:
    return ENTRY_BYTES + cython.cast(i64, count.bit_length()) // 7
