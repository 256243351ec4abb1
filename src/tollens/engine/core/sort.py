# cython: infer_types=True, cdivision=True
"""The engine's one sort: stable, ascending, of 32-bit items by 32-bit ranks."""

import cython
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.tollens.engine.core.memory import reserve_wide
from cython.cimports.tollens.engine.core.sort import rank_of
from cython.cimports.tollens.engine.core.state import State, WideStack, i64, u32, u64


def sort_by_rank(s: State, keys: WideStack) -> None:
    if keys.size <= 32:
        _insertion_sort(keys.data, keys.size)
    else:
        reserve_wide(s, s.sorted, keys.size)
        _radix_sort(keys.data, s.sorted.data, keys.size)


def _insertion_sort(keys: cython.pointer[u64], size: i64) -> None:
    for i in range(1, size):
        key = keys[i]
        place = i
        while place and rank_of(keys[place - 1]) > rank_of(key):
            keys[place] = keys[place - 1]
            place -= 1
        keys[place] = key


def _radix_sort(keys: cython.pointer[u64], spare: cython.pointer[u64], size: i64) -> None:
    starts = cython.declare(u32[256])
    differing: u64 = 0
    for key in keys[:size]:
        differing |= key ^ keys[0]
    source, target = keys, spare
    for shift in range(32, 64, 8):
        if not differing >> shift & 255:
            continue
        memset(starts, 0, cython.sizeof(starts))
        for key in source[:size]:
            starts[key >> shift & 255] += 1
        total: u32 = 0
        for digit in range(256):
            total, starts[digit] = total + starts[digit], total
        for key in source[:size]:
            digit = key >> shift & 255
            target[starts[digit]] = key
            starts[digit] += 1
        source, target = target, source
    if source != keys:
        memcpy(keys, source, 8 * size)
