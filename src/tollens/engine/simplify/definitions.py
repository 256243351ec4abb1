# cython: infer_types=True, cdivision=True
"""Finds clauses that define a variable: without it, they contradict each other.

Resolvents between two clauses outside a definition follow from the other resolvents, so elimination can leave
them out. AND gates are found by their shape, and any function of a few inputs by its truth table.
"""

import cython
from cython.cimports.libc.string import memset
from cython.cimports.tollens.engine.core.memory import pop, push
from cython.cimports.tollens.engine.core.state import (
    Lit,
    Ref,
    Stack,
    State,
    clause_at,
    i64,
    other_literal,
    set_marks,
    u64,
)
from cython.cimports.tollens.engine.core.watches import ref_of
from cython.cimports.tollens.engine.simplify.definitions import (
    MAX_CLAUSES,
    MAX_INPUTS,
    TABLE_WORDS,
    Candidate,
)


def find_definition(s: State, pivot: Lit, gate: Stack) -> cython.bint:
    """Works on occurrence lists that are free of garbage."""
    return _find_and(s, pivot, gate) or _find_and(s, pivot ^ 1, gate) or _find_by_table(s, pivot, gate)


def _find_and(s: State, output: Lit, gate: Stack) -> cython.bint:
    """The clauses (¬output ∨ input) for each input, and (output ∨ ¬input ∨ ...)."""
    _mark_inputs(s, output, True)
    base: Ref = 0
    for watch in s.watches[output].data[: s.watches[output].size]:
        clause = clause_at(s, ref_of(watch))
        for lit in clause.lits[: clause.size]:
            if lit != output and not s.marks[lit ^ 1]:
                break
        else:
            base = ref_of(watch)
            break
    _mark_inputs(s, output, False)
    if not base:
        return False
    push(s, gate, base)
    set_marks(s, clause_at(s, base), True)
    for watch in s.watches[output ^ 1].data[: s.watches[output ^ 1].size]:
        clause = clause_at(s, ref_of(watch))
        if clause.size == 2 and s.marks[other_literal(clause, output ^ 1) ^ 1]:
            push(s, gate, ref_of(watch))
    set_marks(s, clause_at(s, base), False)
    return True


def _mark_inputs(s: State, output: Lit, mark: cython.bint) -> None:
    for watch in s.watches[output ^ 1].data[: s.watches[output ^ 1].size]:
        clause = clause_at(s, ref_of(watch))
        if clause.size == 2:
            s.marks[other_literal(clause, output ^ 1)] = mark
    s.stats.ticks += s.watches[output ^ 1].size


def _find_by_table(s: State, pivot: Lit, gate: Stack) -> cython.bint:
    for sign in range(2):
        for watch in s.watches[pivot ^ sign].data[: s.watches[pivot ^ sign].size]:
            if clause_at(s, ref_of(watch)).size <= 5:
                push(s, gate, ref_of(watch))
    while _drop_clauses_with_pure_literals(s, pivot, gate):
        pass
    candidates = cython.declare(Candidate[MAX_CLAUSES])
    size = _tabulate(s, pivot, gate, candidates)
    gate.size = 0
    if not size or not _contradict(candidates, size, -1):
        return False
    for i in range(size - 1, -1, -1):
        if _contradict(candidates, size, i):
            size -= 1
            candidates[i] = candidates[size]
        else:
            push(s, gate, candidates[i].ref)
        s.stats.ticks += size >> 1
    return True


def _drop_clauses_with_pure_literals(s: State, pivot: Lit, refs: Stack) -> cython.bint:
    for ref in refs.data[: refs.size]:
        set_marks(s, clause_at(s, ref), True)
    kept: i64 = 0
    for i in range(refs.size):
        clause = clause_at(s, refs.data[i])
        for lit in clause.lits[: clause.size]:
            if not s.marks[lit ^ 1] and lit >> 1 != pivot >> 1:
                break
        else:
            refs.data[kept], refs.data[i] = refs.data[i], refs.data[kept]
            kept += 1
    for ref in refs.data[: refs.size]:
        set_marks(s, clause_at(s, ref), False)
    s.stats.ticks += 2 * refs.size
    before, refs.size = refs.size, kept
    return kept < before


def _tabulate(s: State, pivot: Lit, refs: Stack, candidates: cython.pointer[Candidate]) -> cython.int:
    """The first variables to turn up are the inputs, numbered in `seen`. Clauses with others drop out."""
    size: cython.int = 0
    for ref in refs.data[: min(refs.size, MAX_CLAUSES)]:
        clause = clause_at(s, ref)
        memset(candidates + size, 0, cython.sizeof(Candidate))
        candidates[size].ref = ref
        for lit in clause.lits[: clause.size]:
            if lit >> 1 == pivot >> 1:
                continue
            if not s.seen[lit >> 1]:
                if s.visited.size == MAX_INPUTS:
                    break
                push(s, s.visited, lit >> 1)
                s.seen[lit >> 1] = s.visited.size
            for word in range(TABLE_WORDS):
                column = _column(s.seen[lit >> 1] - 1, word)
                candidates[size].allows.words[word] |= ~column if lit & 1 else column
        else:
            size += 1
    while s.visited.size:
        s.seen[pop(s.visited)] = 0
    s.stats.ticks += 4 * size
    return size


def _column(position: cython.int, word: cython.int) -> u64:
    """The rows in which an input is true: 0x5555..., 0x3333... and so on, then whole words."""
    ones: u64 = ~cython.cast(u64, 0)
    if position >= 6:
        return ones if word >> (position - 6) & 1 else 0
    return ones // ((cython.cast(u64, 1) << (1 << position)) + 1)


def _contradict(candidates: cython.pointer[Candidate], size: cython.int, without: cython.int) -> cython.bint:
    for word in range(TABLE_WORDS):
        rows: u64 = ~cython.cast(u64, 0)
        for i in range(size):
            if i != without:
                rows &= candidates[i].allows.words[word]
        if rows:
            return False
    return True
