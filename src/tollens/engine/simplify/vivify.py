# cython: infer_types=True, cdivision=True
"""Vivification: decide the negations of a clause's literals in turn, and keep those that a conflict needs.

Literals are taken by falling number of occurrences and clauses in the matching order, so that neighbours
share decisions (Luo and others 2017; Pollitt and others 2025).
"""

import cython
from cython.cimports.libc.limits import UINT_MAX
from cython.cimports.libc.string import memset
from cython.cimports.tollens.engine.core.clauses import (
    discard,
    free_two_watches,
    make_irredundant,
    watch_lemma,
)
from cython.cimports.tollens.engine.core.limits import adapt_delay, grant, may_go_on, sits_out
from cython.cimports.tollens.engine.core.memory import pop, push, release, zeroed
from cython.cimports.tollens.engine.core.propagate import propagate, settle
from cython.cimports.tollens.engine.core.sort import item_of, push_ranked, sort_by_rank
from cython.cimports.tollens.engine.core.state import (
    Clause,
    Lit,
    Ref,
    State,
    clause_at,
    i64,
    level_of,
    set_marks,
    u32,
    u64,
)
from cython.cimports.tollens.engine.core.trail import assign, backtrack, open_level
from cython.cimports.tollens.engine.parallel.outbox import is_follower
from cython.cimports.tollens.engine.proof.lemmas import cite_trail
from cython.cimports.tollens.engine.simplify.vivify import ORIGINAL, TIER1, TIER2, TIER3, Finding


def vivify(s: State) -> None:
    budget = grant(s, s.due.vivify, s.options.vivify_effort) - s.stats.ticks
    counts = cython.cast(cython.pointer[u32], zeroed(s, 4 * 2 * s.size))
    limit = s.stats.ticks
    for group in range(TIER1, ORIGINAL + 1):
        if group == ORIGINAL and (is_follower(s) or sits_out(s.due.vivify.delay)):
            break
        limit += budget * (1 if group == TIER3 else 3) // 10
        start = s.stats.ticks
        _schedule(s, group, counts)
        limit += s.stats.ticks - start
        before = s.stats.vivified
        tried: i64 = 0
        while s.work.size and may_go_on(s, limit):
            _vivify_clause(s, pop(s.work), counts)
            tried += 1
        s.work.size = 0
        settle(s)
        if group == ORIGINAL:
            adapt_delay(s.due.vivify.delay, 100 * (s.stats.vivified - before) > tried)
    release(counts)


def _group_of(s: State, clause: Clause) -> cython.int:
    if not clause.glue:
        return ORIGINAL
    mode = s.modes  # focused mode's tiers, which vary less than stable mode's
    return TIER1 if clause.glue <= mode.tier1 else TIER2 if clause.glue <= max(mode.tier2, 6) else TIER3


def _schedule(s: State, group: cython.int, counts: cython.pointer[u32]) -> None:
    """Stack up the group's clauses in `s.work`, with those on top that this pass has not yet tried."""
    memset(counts, 0, 4 * 2 * s.size)
    untried: i64 = 0
    for ref in s.clauses.data[: s.clauses.size]:
        clause = clause_at(s, ref)
        if clause.size > 2 and not clause.garbage and _group_of(s, clause) == group:
            push_ranked(s, s.keys, 0, ref)
            untried += not clause.tried
            for lit in clause.lits[: clause.size]:
                counts[lit] += 1
    for lit in range(2, 2 * s.size):  # make the counts distinct, near enough, to serve as ranks
        counts[lit] = min(counts[lit], 0x7FFF) << 16 | lit & 0xFFFF
    for depth in range(2, -1, -1):
        for i in range(s.keys.size):
            clause = clause_at(s, item_of(s.keys.data[i]))
            clause.tried &= untried > 0
            rank: u64 = (
                _nth_highest(clause, counts, depth) | cython.cast(u32, not depth and not clause.tried) << 31
            )
            s.keys.data[i] = rank << 32 | item_of(s.keys.data[i])
        sort_by_rank(s, s.keys)
    for key in s.keys.data[: s.keys.size]:
        push(s, s.work, item_of(key))
    s.stats.ticks += s.clauses.size // 2 + 12 * s.keys.size
    s.keys.size = 0


def _nth_highest(clause: Clause, counts: cython.pointer[u32], n: cython.int) -> u32:
    ceiling: u32 = UINT_MAX
    for _ in range(n + 1):
        highest: u32 = 0
        for lit in clause.lits[: clause.size]:
            if counts[lit] < ceiling:
                highest = max(highest, counts[lit])
        ceiling = highest
    return ceiling


def _vivify_clause(s: State, ref: Ref, counts: cython.pointer[u32]) -> None:
    clause = clause_at(s, ref)
    clause.tried = True
    s.stats.ticks += 2 + clause.size
    for lit in clause.lits[: clause.size]:
        if s.values[lit] > 0 and not level_of(s, lit):
            discard(s, ref)
            return
        if s.values[lit] > 0 and s.assigned[lit >> 1].reason == ref:
            backtrack(s, level_of(s, lit) - 1)
    for lit in clause.lits[: clause.size]:
        push_ranked(s, s.keys, ~counts[lit], lit)
    sort_by_rank(s, s.keys)
    s.ignored = ref
    conflict = _falsify(s)
    s.ignored = s.keys.size = 0
    if not _conclude(s, ref, conflict or ref) and not conflict and s.level > 1:
        # Every literal was decided. Let the clause imply the last one instead: a conflict shows it can go.
        last = s.levels[s.level].decision ^ 1
        backtrack(s, s.level - 1)
        level = s.level
        assign(s, last, level, ref, 0)
        if conflict := propagate(s):
            _conclude(s, ref, conflict)
        backtrack(s, level - 1)


def _falsify(s: State) -> Ref:
    """Decide against the literals in `s.keys`, reusing levels. Returns a conflict, or a true one's reason."""
    level: cython.int = 0
    for key in s.keys.data[: s.keys.size]:
        lit = item_of(key)
        if level < s.level and s.levels[level + 1].decision == lit ^ 1:
            level += 1
            continue
        if s.values[lit] < 0 and level_of(s, lit) <= level:
            continue
        backtrack(s, level)
        if s.values[lit] > 0:
            push(s, s.lemma, lit)
            return s.assigned[lit >> 1].reason
        open_level(s, lit ^ 1)
        level += 1
        if conflict := propagate(s):
            return conflict
    backtrack(s, level)
    return 0


def _conclude(s: State, ref: Ref, conflict: Ref) -> cython.bint:
    """Shorten or remove the clause if the conflict allows. `s.lemma` holds its true literal, if any."""
    clause = clause_at(s, ref)
    implied: cython.bint = s.lemma.size > 0
    top = s.level
    finding = _collect_decisions(s, ref, conflict)
    changed: cython.bint = True
    if finding.subsumer:
        if not clause.glue:
            make_irredundant(s, clause_at(s, finding.subsumer))
        s.stats.subsumed += 1
    elif s.lemma.size < clause.size:
        cite_trail(s, conflict, s.lemma.data, s.lemma.size)
        _add_shorter(s, ref)
    elif clause.glue or finding.needs_learnt:
        changed = False  # a learnt clause that is merely implied still propagates in other directions
    s.lemma.size = 0
    if conflict != ref and not implied:
        backtrack(s, top - 1)
    if changed:
        s.stats.vivified += 1
        discard(s, ref)
    return changed


def _collect_decisions(s: State, ref: Ref, conflict: Ref) -> Finding:
    """Add to `s.lemma` the negated decisions behind the conflict."""
    finding = cython.declare(Finding)
    finding.subsumer, finding.needs_learnt = 0, False
    set_marks(s, clause_at(s, ref), True)
    if s.lemma.size:
        _visit(s, s.lemma.data[0])
    done = s.analyzed.size
    reason = conflict
    while reason and not finding.subsumer:
        clause = clause_at(s, reason)
        s.stats.ticks += 1 + (clause.size >> 2)
        if clause.glue or clause.garbage or reason == ref:
            finding.needs_learnt = True
        inside: cython.bint = reason != ref and not clause.garbage
        for lit in clause.lits[: clause.size]:
            inside &= s.marks[lit]
            _visit(s, lit)
        if inside:
            finding.subsumer = reason
        reason = 0
        while not reason and done < s.analyzed.size:
            lit = s.analyzed.data[done]
            done += 1
            reason = s.assigned[lit >> 1].reason
            if not reason:
                push(s, s.lemma, lit)
    set_marks(s, clause_at(s, ref), False)
    while s.analyzed.size:
        s.seen[pop(s.analyzed) >> 1] = False
    return finding


def _visit(s: State, lit: Lit) -> None:
    if not s.seen[lit >> 1] and level_of(s, lit):
        s.seen[lit >> 1] = True
        push(s, s.analyzed, lit)


def _add_shorter(s: State, old: Ref) -> None:
    free_two_watches(s)
    if ref := watch_lemma(s, min(clause_at(s, old).glue, max(s.lemma.size - 1, 1))):
        clause_at(s, ref).used, clause_at(s, ref).tried = clause_at(s, old).used, True
    else:
        settle(s)
