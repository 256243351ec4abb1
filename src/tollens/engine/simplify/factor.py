# cython: infer_types=True, cdivision=True
"""Bounded variable addition (Manthey, Heule and Biere 2012).

If the formula has (f ∨ R) for each of m factors f and each of n remainders R, a new variable x does with
m + n clauses in place of m · n: (x ∨ f) and (¬x ∨ R). Those are RAT on x, and resolve to the old ones.
"""

import cython
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libc.string import memset
from cython.cimports.tollens.engine.core.clauses import discard, store_lemma
from cython.cimports.tollens.engine.core.limits import adapt_delay, grant, may_go_on, sits_out
from cython.cimports.tollens.engine.core.memory import push, release, reserve, zeroed
from cython.cimports.tollens.engine.core.sort import item_of, push_ranked, sort_by_rank
from cython.cimports.tollens.engine.core.state import (
    IRREDUNDANT,
    TO_FACTOR,
    Clause,
    Lit,
    Ref,
    Stack,
    State,
    clause_at,
    i64,
    set_marks,
    u32,
)
from cython.cimports.tollens.engine.core.variables import private_variable, reserve_levels
from cython.cimports.tollens.engine.core.watches import ref_of
from cython.cimports.tollens.engine.proof.lemmas import cite_resolvent
from cython.cimports.tollens.engine.simplify.factor import (
    MAX_FACTORED_SIZE,
    Factoring,
    FactoringFields,
    Match,
)
from cython.cimports.tollens.engine.simplify.occurrences import (
    add_occurrences,
    drop_garbage,
    list_occurrences,
    return_to_watches,
    signature_bit,
)


def factor(s: State) -> None:
    if sits_out(s.due.factor.delay):
        return
    before = s.stats.factored
    list_occurrences(s, MAX_FACTORED_SIZE)
    limit = grant(s, s.due.factor, s.options.factor_effort)
    fields = cython.declare(FactoringFields)
    f: Factoring = cython.cast(Factoring, memset(cython.address(fields), 0, cython.sizeof(fields)))
    while may_go_on(s, limit) and _factor_pending(s, f, limit):
        pass
    release(f.matches.data)
    release(f.factors.data)
    release(f.rows.data)
    release(f.depths.data)
    release(f.counts)
    reserve_levels(s)
    return_to_watches(s)
    adapt_delay(s.due.factor.delay, s.stats.factored > before)


def _factor_pending(s: State, f: Factoring, limit: i64) -> cython.bint:
    """One round, the most frequent literals first. True if it added a variable."""
    for lit in range(2, 2 * s.size):
        if s.variables[lit >> 1].pending & TO_FACTOR and s.watches[lit].size > 2:
            push_ranked(s, s.keys, ~cython.cast(u32, s.watches[lit].size), lit)
    sort_by_rank(s, s.keys)
    release(f.counts)
    f.counts = cython.cast(cython.pointer[u32], zeroed(s, 4 * 2 * (s.size + s.keys.size)))
    s.stats.ticks += s.size
    before = s.stats.factored
    for key in s.keys.data[: s.keys.size]:
        if not may_go_on(s, limit) or s.proof.last_name == INT_MAX:
            break
        s.variables[item_of(key) >> 1].pending &= ~TO_FACTOR
        _find_matches(s, f, item_of(key))
        if _choose_factors(s, f) >= s.options.factor_gain + s.due.growth:  # or elimination would undo it
            _introduce_variable(s, f)
    s.keys.size = 0
    return s.stats.factored > before


def _find_matches(s: State, f: Factoring, first: Lit) -> None:
    f.matches.size = f.factors.size = f.rows.size = f.depths.size = 0
    push(s, f.factors, first)
    drop_garbage(s, first)
    budget = s.stats.ticks + 1_000_000
    for watch in s.watches[first].data[: s.watches[first].size]:
        if s.stats.ticks < budget:
            _match_row(s, f, ref_of(watch))
            push(s, f.rows, ref_of(watch))
            push(s, f.depths, 1)


def _match_row(s: State, f: Factoring, ref: Ref) -> None:
    clause, first = clause_at(s, ref), f.factors.data[0]
    rarest: Lit = 0
    signature: u32 = 0
    for lit in clause.lits[: clause.size]:
        if lit != first:
            s.marks[lit] = True
            signature |= signature_bit(lit)
            if not rarest or s.watches[lit].size < s.watches[rarest].size:
                rarest = lit
    start = f.matches.size
    s.stats.ticks += 2 + (s.watches[rarest].size >> 3)
    for watch in s.watches[rarest].data[: s.watches[rarest].size]:
        if signature & ~watch.blocker:
            continue
        s.stats.ticks += 1
        other = clause_at(s, ref_of(watch))
        lit = _only_unmarked(s, other) if other.size == clause.size and not other.garbage else 0
        if lit and lit >> 1 != first >> 1 and not f.counts[lit]:
            f.counts[lit] = True  # a clause may occur twice
            push(s, f.matches, f.rows.size)
            push(s, f.matches, lit)
            push(s, f.matches, ref_of(watch))
    for i in range(start, f.matches.size, 3):
        f.counts[f.matches.data[i + 1]] = 0
    set_marks(s, clause, False)


def _only_unmarked(s: State, clause: Clause) -> Lit:
    found: Lit = 0
    for lit in clause.lits[: clause.size]:
        if not s.marks[lit]:
            if found:
                return 0
            found = lit
    return found


def _choose_factors(s: State, f: Factoring) -> i64:
    """Greedily add the factor that keeps the most rows, while that saves more. Returns the clauses saved."""
    matches = cython.cast(cython.pointer[Match], f.matches.data)
    size = f.matches.size // 3
    saved: i64 = -1
    while True:
        depth = f.factors.size
        best: Lit = 0
        for match in matches[:size]:
            if f.depths.data[match.row] == depth and not s.marks[match.factor]:
                f.counts[match.factor] += 1
                if f.counts[match.factor] > f.counts[best]:
                    best = match.factor
        rows: i64 = f.counts[best]
        improves: cython.bint = (depth + 1) * rows - (depth + 1) - rows > saved
        for match in matches[:size]:
            f.counts[match.factor] = 0
            if improves and match.factor == best and f.depths.data[match.row] == depth:
                f.depths.data[match.row] += 1
        s.stats.ticks += size >> 1
        if not improves:
            break
        saved = (depth + 1) * rows - (depth + 1) - rows
        s.marks[best] = True
        push(s, f.factors, best)
    for lit in f.factors.data[: f.factors.size]:
        s.marks[lit] = False
    return saved


def _introduce_variable(s: State, f: Factoring) -> None:
    s.stats.factored += 1
    s.proof.last_name += 1
    fresh: Lit = 2 * private_variable(s, s.proof.last_name)
    first_new = s.clauses.size
    for i in range(f.factors.size):
        f.counts[f.factors.data[i]] = i + 1
        push(s, s.lemma, fresh)
        push(s, s.lemma, f.factors.data[i])
        add_occurrences(s, store_lemma(s, IRREDUNDANT))

    product: Stack = s.work  # one row's old clauses, by factor
    reserve(s, product, f.factors.size)
    match = cython.cast(cython.pointer[Match], f.matches.data)
    end = match + f.matches.size // 3
    for row in range(f.rows.size):
        product.data[0] = f.rows.data[row]
        while match != end and match.row == row:
            if f.counts[match.factor]:
                product.data[f.counts[match.factor] - 1] = match.ref
            match += 1
        if f.depths.data[row] == f.factors.size:
            _replace_row(s, f, fresh, product.data, first_new)
    for lit in f.factors.data[: f.factors.size]:
        f.counts[lit] = 0


def _replace_row(s: State, f: Factoring, fresh: Lit, product: cython.pointer[Ref], first_new: i64) -> None:
    clause = clause_at(s, product[0])
    push(s, s.lemma, fresh ^ 1)
    for lit in clause.lits[: clause.size]:
        if lit != f.factors.data[0]:
            push(s, s.lemma, lit)
    for i in range(f.factors.size):
        cite_resolvent(s, s.clauses.data[first_new + i], product[i])
        discard(s, product[i])
    add_occurrences(s, store_lemma(s, IRREDUNDANT))
