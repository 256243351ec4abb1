# cython: infer_types=True, cdivision=True
"""Congruence closure: gates that compute one function of equivalent inputs have equivalent outputs.

It undoes the duplication in miters and unrollings (Biere, Fazekas, Fleury and Froleyks 2024). The findings
are left as binary clauses, for substitution.
"""

import cython
from cython.cimports.libc.string import memcmp, memset
from cython.cimports.tollens.engine.core.clauses import discard, store_lemma
from cython.cimports.tollens.engine.core.limits import adapt_delay, may_go_on, sits_out
from cython.cimports.tollens.engine.core.memory import push, release, zeroed
from cython.cimports.tollens.engine.core.sort import push_ranked, rank_of, sort_by_rank
from cython.cimports.tollens.engine.core.state import IRREDUNDANT, Lit, Ref, State, i64, u32, u64
from cython.cimports.tollens.engine.proof.lemmas import cite
from cython.cimports.tollens.engine.simplify.congruence import Class, Closure, ClosureFields
from cython.cimports.tollens.engine.simplify.gates import (
    AND,
    ITE,
    Gate,
    extract_gates,
    gate_at,
    inputs_of,
    words_of,
)
from cython.cimports.tollens.engine.simplify.occurrences import list_occurrences, return_to_watches


def close_congruences(s: State) -> None:
    if sits_out(s.due.congruence.delay):
        return
    before = s.stats.congruent
    limit = s.stats.ticks + 100 * s.stats.clauses + 1000
    fields = cython.declare(ClosureFields)
    c: Closure = cython.cast(Closure, memset(cython.address(fields), 0, cython.sizeof(fields)))
    list_occurrences(s, 100)
    extract_gates(s, c.gates, limit)
    _index_gates(s, c)
    done: i64 = 0
    while done < c.agenda.size and may_go_on(s, limit):
        _examine(s, c, c.agenda.data[done])
        done += 1
    release(c.gates.data)
    release(c.classes)
    release(c.uses.data)
    release(c.agenda.data)
    release(c.key.data)
    release(c.entries.data)
    release(c.buckets)
    return_to_watches(s)
    adapt_delay(s.due.congruence.delay, 1000 * (s.stats.congruent - before) > s.stats.active)


def _index_gates(s: State, c: Closure) -> None:
    c.classes = cython.cast(cython.pointer[Class], zeroed(s, s.size * cython.sizeof(Class)))
    push(s, c.uses, 0)  # so that 0 can end a chain
    push(s, c.entries, 0)
    offset: i64 = 0
    while offset < c.gates.size:
        gate = gate_at(c.gates, offset)
        gate.queued = True
        push(s, c.agenda, offset)
        for lit in inputs_of(gate)[: gate.arity]:
            owner = c.classes + (lit >> 1)
            push(s, c.uses, offset)
            push(s, c.uses, owner.first_use)
            owner.first_use = c.uses.size - 2
            owner.last_use = owner.last_use or owner.first_use
        offset += words_of(gate)
    while c.mask < 2 * c.agenda.size:
        c.mask = 2 * c.mask + 1
    c.buckets = cython.cast(cython.pointer[u32], zeroed(s, 4 * (cython.cast(i64, c.mask) + 1)))


def _root(c: Closure, lit: Lit) -> Lit:
    while c.classes[lit >> 1].parent:
        lit = c.classes[lit >> 1].parent ^ (lit & 1)
    return lit


def _examine(s: State, c: Closure, offset: i64) -> None:
    gate = gate_at(c.gates, offset)
    gate.queued = False
    s.stats.ticks += 4 + 2 * gate.arity
    c.premises[0] = c.premises[1] = offset
    output = gate.output ^ _normalise(s, c, gate)
    if c.key.size == 1:  # constantly false
        _prove(s, c, _root(c, output) ^ 1, _root(c, output) ^ 1)
    elif c.key.size == 2:
        _merge(s, c, output, c.key.data[1])
    elif entry := _find_or_enter(s, c, offset, output):
        c.premises[1] = c.entries.data[entry + 1]
        _merge(s, c, output, c.entries.data[entry + 2])


def _normalise(s: State, c: Closure, gate: Gate) -> cython.bint:
    """Set `c.key` to the gate's function of its inputs' roots. True if it is the negation instead."""
    for lit in inputs_of(gate)[: gate.arity]:
        push_ranked(s, s.keys, _root(c, lit), 0)
    sort_by_rank(s, s.keys)
    c.key.size = 0
    push(s, c.key, 0)
    contradictory: cython.bint = False
    for key in s.keys.data[: s.keys.size]:
        lit, previous = rank_of(key), c.key.data[c.key.size - 1]
        contradictory |= s.values[lit] < 0 or lit == previous ^ 1
        if not s.values[lit] and lit >> 1 != previous >> 1:
            push(s, c.key, lit)
    s.keys.size = 0
    if gate.kind == AND and contradictory:
        c.key.size = 1
        return False
    return _tabulate(s, c, gate) if gate.kind == ITE or c.key.size <= 3 else False


def _tabulate(s: State, c: Closure, gate: Gate) -> cython.bint:
    """Turn a key of up to three literals into a truth table, 0 in row 0, of the variables that matter."""
    table = _evaluate(s, c, gate)
    kept: i64 = 1
    for i in range(c.key.size - 1):
        if (table ^ table >> (1 << i)) & ~_column(i) & 0xFF:
            c.key.data[kept] = c.key.data[i + 1] & ~1
            kept += 1
    c.key.size = kept
    table = _evaluate(s, c, gate)
    c.key.data[0] = table ^ 0xFF if table & 1 else table
    return table & 1


def _evaluate(s: State, c: Closure, gate: Gate) -> u32:
    inputs = inputs_of(gate)
    if gate.kind == ITE:
        condition = _rows(s, c, inputs[0])
        return condition & _rows(s, c, inputs[1]) | ~condition & _rows(s, c, inputs[2])
    table: u32 = 0xFF
    for lit in inputs[: gate.arity]:
        table &= _rows(s, c, lit)
    return table


def _rows(s: State, c: Closure, lit: Lit) -> u32:
    """Where the literal is true. A variable that does not matter is taken to be false."""
    root = _root(c, lit)
    rows: u32 = 0xFF if s.values[root & ~1] > 0 else 0
    for i in range(c.key.size - 1):
        if c.key.data[i + 1] >> 1 == root >> 1:
            rows = _column(i)
    return rows ^ 0xFF if root & 1 else rows


def _column(position: i64) -> u32:
    return 0xAA if position == 0 else 0xCC if position == 1 else 0xF0


def _find_or_enter(s: State, c: Closure, offset: i64, output: Lit) -> u32:
    """An earlier entry with the key in hand, or 0. Entries that merging has outdated just stop matching."""
    code: u64 = 0
    for word in c.key.data[: c.key.size]:
        code = (code + word) * 0x2545F491 + (code >> 29)
    bucket = c.buckets + ((code ^ code >> 23) & c.mask)
    entry: u32 = bucket[0]
    while entry:
        words = c.entries.data + entry
        if words[3] == c.key.size and not memcmp(words + 4, c.key.data, 4 * c.key.size):
            return entry
        entry = words[0]
    push(s, c.entries, bucket[0])
    bucket[0] = c.entries.size - 1
    push(s, c.entries, offset)
    push(s, c.entries, output)
    push(s, c.entries, c.key.size)
    for word in c.key.data[: c.key.size]:
        push(s, c.entries, word)
    return 0


def _merge(s: State, c: Closure, first: Lit, second: Lit) -> None:
    child, parent = _root(c, first), _root(c, second)
    if child == parent or s.values[child] * s.values[parent] > 0:
        return
    s.stats.congruent += 1
    if c.classes[child >> 1].weight > c.classes[parent >> 1].weight:
        child, parent = parent, child
    forwards = _prove(s, c, child ^ 1, parent)
    backwards = _prove(s, c, child, parent ^ 1)
    if not forwards or not backwards:
        return  # they came out as units
    lower, upper = c.classes + (child >> 1), c.classes + (parent >> 1)
    lower.parent, lower.links[0], lower.links[1] = parent ^ (child & 1), forwards, backwards
    upper.weight += lower.weight + 1
    _requeue_users(s, c, child)
    if lower.first_use:
        c.uses.data[lower.last_use + 1] = upper.first_use
        upper.first_use, upper.last_use = lower.first_use, upper.last_use or lower.last_use


def _requeue_users(s: State, c: Closure, lit: Lit) -> None:
    use: u32 = c.classes[lit >> 1].first_use
    while use:
        gate = gate_at(c.gates, c.uses.data[use])
        if not gate.queued:
            gate.queued = True
            push(s, c.agenda, c.uses.data[use])
        use = c.uses.data[use + 1]
        s.stats.ticks += 1


def _prove(s: State, c: Closure, first: Lit, second: Lit) -> Ref:
    """Add the clause of two roots, which follows from the premises."""
    if s.values[first] > 0 or s.values[second] > 0 or s.refuted:
        return 0
    s.work.size = 0
    if not s.values[first]:
        push(s, s.work, first)
    if not s.values[second] and second != first:
        push(s, s.work, second)
    if s.work.size == 1:
        _requeue_users(s, c, s.work.data[0])
    for offset in c.premises[: 0 if s.work.size else 2]:  # the formula is refuted, so any unit follows
        condition = _root(c, inputs_of(gate_at(c.gates, offset))[0])
        if not s.values[condition]:
            push(s, s.work, condition)
            _prove_by_cases(s, c, 0, IRREDUNDANT)
            s.work.size = 0
    ref = _prove_by_cases(s, c, 0, IRREDUNDANT)
    s.work.size = 0
    return ref


def _prove_by_cases(s: State, c: Closure, depth: cython.int, glue: cython.int) -> Ref:
    """Add the clause in `s.work`. Propagation proves it once the premises' conditions have values."""
    case: Ref = 0
    for i in range(depth, 2 if s.proof.on else 0):
        gate = gate_at(c.gates, c.premises[i])
        condition = _root(c, inputs_of(gate)[0])
        for lit in s.work.data[: s.work.size]:
            if lit >> 1 == condition >> 1:
                condition = 0
        if gate.kind == ITE and condition and not s.values[condition] and s.work.size:
            push(s, s.work, condition)
            case = _prove_by_cases(s, c, i + 1, 1)
            s.work.data[s.work.size - 1] ^= 1
            other_case = _prove_by_cases(s, c, i + 1, 1)
            s.work.size -= 1
            cite(s, case)
            cite(s, other_case)
            discard(s, case)
            discard(s, other_case)
            break
    if not case:
        _cite_premises(s, c)
    for lit in s.work.data[: s.work.size]:
        push(s, s.lemma, lit)
    return store_lemma(s, glue)


def _cite_premises(s: State, c: Closure) -> None:
    for offset in c.premises[: 2 if s.proof.lrat else 0]:
        gate = gate_at(c.gates, offset)
        _cite_links(s, c, gate.output)
        for lit in inputs_of(gate)[: gate.arity]:
            _cite_links(s, c, lit)
        for ref in inputs_of(gate)[gate.arity : 2 * gate.arity + 1]:
            cite(s, ref)


def _cite_links(s: State, c: Closure, lit: Lit) -> None:
    member = c.classes + (lit >> 1)
    while member.parent:
        cite(s, member.links[0])
        cite(s, member.links[1])
        member = c.classes + (member.parent >> 1)
