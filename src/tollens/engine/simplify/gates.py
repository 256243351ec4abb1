# cython: infer_types=True, cdivision=True
"""Recovers AND, XOR and if-then-else gates from the clauses that encode them. Works on occurrence lists."""

import cython
from cython.cimports.tollens.engine.core.limits import may_go_on
from cython.cimports.tollens.engine.core.memory import pop, push, release, zeroed
from cython.cimports.tollens.engine.core.state import (
    Lit,
    Lits,
    Ref,
    Stack,
    State,
    clause_at,
    i64,
    is_active,
    other_literal,
    u32,
)
from cython.cimports.tollens.engine.core.watches import ref_of
from cython.cimports.tollens.engine.simplify.gates import AND, ITE
from cython.cimports.tollens.engine.simplify.occurrences import occurrences_of


def extract_gates(s: State, gates: Stack, limit: i64) -> None:
    binaries = cython.cast(cython.pointer[Ref], zeroed(s, 4 * 2 * s.size))
    for var in range(1, s.size):
        if is_active(s, 2 * var) and may_go_on(s, limit):
            _extract_ands(s, gates, 2 * var, binaries)
            _extract_ands(s, gates, 2 * var + 1, binaries)
            _extract_ites(s, gates, 2 * var)
    release(binaries)


def _begin(s: State, gates: Stack, kind: u32, output: Lit, arity: u32) -> None:
    push(s, gates, kind)
    push(s, gates, output)
    push(s, gates, arity)
    push(s, gates, False)


def _extract_ands(s: State, gates: Stack, output: Lit, binaries: cython.pointer[Ref]) -> None:
    """`binaries` maps an input to the clause (¬output ∨ input) for the time being."""
    for watch in s.watches[output ^ 1].data[: s.watches[output ^ 1].size]:
        clause = clause_at(s, ref_of(watch))
        if clause.size == 2:
            push(s, s.work, other_literal(clause, output ^ 1))
            binaries[other_literal(clause, output ^ 1)] = ref_of(watch)
    s.stats.ticks += 1 + occurrences_of(s, output)
    for watch in s.watches[output].data[: s.watches[output].size if s.work.size > 1 else 0]:
        clause = clause_at(s, ref_of(watch))
        for lit in clause.lits[: clause.size]:
            if lit != output and not binaries[lit ^ 1]:
                break
        else:
            _begin(s, gates, AND, output, clause.size - 1)
            for lit in clause.lits[: clause.size]:
                if lit != output:
                    push(s, gates, lit ^ 1)
            for lit in clause.lits[: clause.size]:
                push(s, gates, ref_of(watch) if lit == output else binaries[lit ^ 1])
            s.stats.ticks += clause.size
    while s.work.size:
        binaries[pop(s.work)] = 0


def _extract_ites(s: State, gates: Stack, output: Lit) -> None:
    """A gate is two halves with opposite conditions. A half is: condition, value, and its two clauses."""
    halves: Stack = s.work
    _list_ternaries(s, output, s.visited)
    _list_ternaries(s, output ^ 1, s.analyzed)
    if s.visited.size * s.analyzed.size <= 9 * 2500:
        s.stats.ticks += s.visited.size * s.analyzed.size >> 5
        for i in range(0, s.visited.size, 3):
            for j in range(0, s.analyzed.size, 3):
                _match_half(s, s.visited.data + i, s.analyzed.data + j, halves)
    for i in range(0, min(halves.size, 64), 4):
        for j in range(0, i, 4):
            then, otherwise = halves.data + i, halves.data + j
            same_xor: cython.bint = (
                then[1] == otherwise[1] ^ 1 and then[0] > then[1]
            )  # is found both ways round
            if then[0] == otherwise[0] ^ 1 and not same_xor:
                _begin(s, gates, ITE, output, 3)
                push(s, gates, then[0])
                push(s, gates, then[1])
                push(s, gates, otherwise[1])
                for k in range(2, 4):
                    push(s, gates, then[k])
                    push(s, gates, otherwise[k])
    halves.size = s.visited.size = s.analyzed.size = 0


def _list_ternaries(s: State, lit: Lit, triples: Stack) -> None:
    """For each: its other two literals, and its Ref."""
    for watch in s.watches[lit].data[: s.watches[lit].size]:
        clause = clause_at(s, ref_of(watch))
        if clause.size == 3:
            for other in clause.lits[:3]:
                if other != lit:
                    push(s, triples, other)
            push(s, triples, ref_of(watch))


def _match_half(s: State, positive: Lits, negative: Lits, halves: Stack) -> None:
    """(output ∨ ¬condition ∨ ¬value) and (¬output ∨ ¬condition ∨ value)."""
    for i in range(2):
        for j in range(2):
            if positive[i] == negative[j] and positive[1 - i] == negative[1 - j] ^ 1:
                push(s, halves, positive[i] ^ 1)
                push(s, halves, negative[1 - j])
                push(s, halves, positive[2])
                push(s, halves, negative[2])
