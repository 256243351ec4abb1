# cython: infer_types=True, cdivision=True
"""Allocation that cannot fail, as far as its callers can tell.

Every block is on the engine's list. When memory runs out we jump straight back to `guarded`; the state may
then be half updated, so all that is left to do with it is to free the list.
"""

import cython
from cython.cimports.libc.setjmp import longjmp, setjmp
from cython.cimports.libc.stdlib import free, realloc
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.posix.mman import madvise
from cython.cimports.posix.stdlib import posix_memalign
from cython.cimports.tollens.engine.memory import HUGE_PAGE
from cython.cimports.tollens.engine.state import Action, Block, Stack, State, WideStack, i64, u32, u64


def guarded(s: State, action: Action) -> cython.bint:
    """Run the action. False if memory ran out."""
    if setjmp(s.escape):
        return False
    action(s)
    return True


def out_of_memory(s: State) -> None:
    longjmp(s.owner.escape, 1)


def resize(s: State, data: cython.p_void, size: i64) -> cython.p_void:
    old: cython.pointer[Block] = cython.NULL
    if data:
        old = cython.cast(cython.pointer[Block], data) - 1
    size += cython.sizeof(Block)
    if old and size <= old.size:
        return data
    if size >= HUGE_PAGE // 4 and s.host.huge_pages:
        size = (size + HUGE_PAGE - 1) & -HUGE_PAGE
        block = _move_to_huge_pages(s, old, size)
    else:
        block = cython.cast(cython.pointer[Block], realloc(old, size))
    if not block:
        out_of_memory(s)
    block.size = size
    if not data:
        block.previous = cython.address(s.owner.blocks)
        block.next = s.owner.blocks.next
    block.previous.next = block
    if block.next:
        block.next.previous = block
    return block + 1


def _move_to_huge_pages(s: State, old: cython.pointer[Block], size: i64) -> cython.pointer[Block]:
    """Propagation jumps all over its memory, and with small pages it spends much of its time on the TLB."""
    block: cython.p_void = cython.NULL
    if posix_memalign(cython.address(block), HUGE_PAGE, size):
        return cython.NULL
    madvise(block, size, s.host.huge_pages)
    if old:
        memcpy(block, old, old.size)
        free(old)
    return cython.cast(cython.pointer[Block], block)


def zeroed(s: State, size: i64) -> cython.p_void:
    return memset(resize(s, cython.NULL, size), 0, size)


def release(data: cython.p_void) -> None:
    if data:
        block = cython.cast(cython.pointer[Block], data) - 1
        block.previous.next = block.next
        if block.next:
            block.next.previous = block.previous
        free(block)


def release_all(s: State) -> None:
    while s.blocks.next:
        release(s.blocks.next + 1)


def reserve(s: State, stack: Stack, more: i64) -> None:
    if stack.size + more > stack.capacity:
        stack.capacity = max(stack.size + more, stack.capacity + stack.capacity // 2 + 32)
        stack.data = cython.cast(cython.pointer[u32], resize(s, stack.data, 4 * stack.capacity))


def reserve_wide(s: State, stack: WideStack, more: i64) -> None:
    if stack.size + more > stack.capacity:
        stack.capacity = max(stack.size + more, stack.capacity + stack.capacity // 2 + 32)
        stack.data = cython.cast(cython.pointer[u64], resize(s, stack.data, 8 * stack.capacity))
