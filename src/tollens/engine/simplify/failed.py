# cython: infer_types=True, cdivision=True
"""Failed literals: if deciding a literal leads to a conflict by propagation alone, its negation is a unit."""

import cython
from cython.cimports.libc.string import memset
from cython.cimports.tollens.engine.core.clauses import store_lemma
from cython.cimports.tollens.engine.core.limits import adapt_delay, grant, may_go_on, sits_out
from cython.cimports.tollens.engine.core.memory import pop
from cython.cimports.tollens.engine.core.propagate import propagate, settle
from cython.cimports.tollens.engine.core.state import IRREDUNDANT, PROBING, TO_PROBE, Lit, State, is_active
from cython.cimports.tollens.engine.core.trail import backtrack, open_level
from cython.cimports.tollens.engine.parallel.outbox import claim
from cython.cimports.tollens.engine.parallel.share import share, sharing_due
from cython.cimports.tollens.engine.proof.lemmas import cite_trail
from cython.cimports.tollens.engine.search.analyze import resolve_to_first_uip


def find_failed_literals(s: State) -> None:
    if sits_out(s.due.failed.delay):
        return
    limit = grant(s, s.due.failed, s.options.failed_effort)
    before = s.stats.failed
    complete: cython.bint = True
    for var in range(1, s.size):
        if not s.variables[var].pending & TO_PROBE:
            continue
        if not may_go_on(s, limit + 1000 * (s.stats.failed - before)):
            complete = False
            break
        s.variables[var].pending &= ~TO_PROBE
        if not claim(s, PROBING, var, s.due.probes_completed):
            continue
        if sharing_due(s):
            share(s)
            settle(s)
        for lit in range(2 * var, 2 * var + 2):
            while not s.marks[lit] and is_active(s, lit) and not s.refuted:
                _probe(s, lit)
    if complete:
        s.due.probes_completed += 1
        for var in range(1, s.size):
            s.variables[var].pending |= TO_PROBE
    memset(s.marks, 0, 2 * s.size)
    adapt_delay(s.due.failed.delay, s.stats.failed > before)


def _probe(s: State, lit: Lit) -> None:
    """If a literal does not fail, nor does any that it implies. Those are marked, and not probed."""
    open_level(s, lit)
    conflict = propagate(s)
    if not conflict:
        for implied in s.trail[s.levels[1].start : s.trail_size]:
            s.marks[implied] = True
        backtrack(s, 0)
        return
    s.stats.failed += 1
    resolve_to_first_uip(s, conflict)
    while s.analyzed.size:
        s.seen[pop(s.analyzed)] = 0
    cite_trail(s, conflict, s.lemma.data, 1)
    backtrack(s, 0)
    store_lemma(s, IRREDUNDANT)
    settle(s)
