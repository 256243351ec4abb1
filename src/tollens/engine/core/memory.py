# cython: infer_types=True, cdivision=True
"""Allocation that cannot fail, as far as its callers can tell.

Every block is on the engine's list. When memory runs out we jump straight back to `guarded`; the state may
then be half updated, so all that is left to do with it is to free the list.
"""

import cython
from cython.cimports.libc.setjmp import longjmp, setjmp
from cython.cimports.libc.stdlib import free, realloc
from cython.cimports.libc.string import memset
from cython.cimports.tollens.engine.core.state import Action, Block, Stack, State, WideStack, i64, u32, u64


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
    block = cython.cast(cython.pointer[Block], realloc(old, cython.sizeof(Block) + size))
    if not block:
        out_of_memory(s)
    if not data:
        block.previous = cython.address(s.owner.blocks)
        block.next = s.owner.blocks.next
    block.previous.next = block
    if block.next:
        block.next.previous = block
    return block + 1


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
