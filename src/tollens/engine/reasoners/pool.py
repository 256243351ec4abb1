# cython: infer_types=True, cdivision=True
"""A reasoner's memory: arrays that know their capacity, and that all go when the reasoner does.

As elsewhere in the engine, running out of memory jumps back to `guarded`. So allocate only inside a search.
"""

import cython
from cython.cimports.libc.stdlib import free, malloc
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.tollens.engine.core.memory import out_of_memory
from cython.cimports.tollens.engine.core.state import i64
from cython.cimports.tollens.engine.reasoners.pool import Header, Pool


def allocate(pool: Pool, size: i64) -> cython.p_void:
    header = cython.cast(cython.pointer[Header], malloc(cython.sizeof(Header) + size))
    if not header:
        out_of_memory(pool.engine)
    header.capacity = size
    header.links.previous, header.links.next = cython.address(pool.blocks), pool.blocks.next
    if pool.blocks.next:
        pool.blocks.next.previous = cython.address(header.links)
    pool.blocks.next = cython.address(header.links)
    return header + 1


def give_back(data: cython.p_void) -> None:
    if data:
        header = cython.cast(cython.pointer[Header], data) - 1
        header.links.previous.next = header.links.next
        if header.links.next:
            header.links.next.previous = header.links.previous
        free(header)


def drain(pool: Pool) -> None:
    while pool.blocks.next:
        give_back(cython.cast(cython.pointer[Header], pool.blocks.next) + 1)


def enlarged(pool: Pool, data: cython.p_void, size: i64) -> cython.p_void:
    old: i64 = (cython.cast(cython.pointer[Header], data) - 1).capacity if data else 0
    capacity: i64 = max(size, 2 * old)
    fresh = cython.cast(cython.p_char, allocate(pool, capacity))
    if old:
        memcpy(fresh, data, old)
    memset(fresh + old, 0, capacity - old)
    give_back(data)
    return fresh
