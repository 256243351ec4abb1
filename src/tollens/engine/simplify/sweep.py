# cython: infer_types=True, cdivision=True
"""SAT sweeping: asks of each variable whether its neighbourhood fixes it, or makes it equal to another.

It finds the equivalences that congruence misses because two circuits differ locally (Biere, Fazekas, Fleury
and Froleyks 2024). Each is substituted at once, which brings the next ones within reach.

The engines of a portfolio divide the variables between them, and tell each other of each finding at once.
"""

import cython
from cython.cimports.libc.string import memset
from cython.cimports.tollens.engine.core.limits import adapt_delay, grant, may_go_on, sits_out
from cython.cimports.tollens.engine.core.memory import pop, push, release, zeroed
from cython.cimports.tollens.engine.core.queue import dequeue, enqueue
from cython.cimports.tollens.engine.core.sort import item_of, push_ranked, sort_by_rank
from cython.cimports.tollens.engine.core.state import (
    SATISFIABLE,
    SWEEPING,
    TO_SWEEP,
    UNSATISFIABLE,
    Lit,
    Stack,
    State,
    Var,
    i64,
    is_active,
    is_fixed,
    level_of,
    sign_of,
    u32,
    u64,
)
from cython.cimports.tollens.engine.core.trail import backtrack
from cython.cimports.tollens.engine.parallel.outbox import claim, offer_twins
from cython.cimports.tollens.engine.parallel.share import share_while_listed
from cython.cimports.tollens.engine.proof.lemmas import cite_trail, derive
from cython.cimports.tollens.engine.simplify.merge import merge
from cython.cimports.tollens.engine.simplify.neighbourhood import (
    Neighbourhood,
    NeighbourhoodFields,
    ask,
    enter_neighbourhood,
    leave_neighbourhood,
    outer_literal,
)
from cython.cimports.tollens.engine.simplify.occurrences import (
    MAX_LISTED_SIZE,
    list_occurrences,
    occurrences_of,
    propagate_occurrences,
    return_to_watches,
)
from cython.cimports.tollens.engine.simplify.sweep import REWARD


def sweep(s: State) -> None:
    if sits_out(s.due.sweep.delay):
        return
    list_occurrences(s, MAX_LISTED_SIZE)
    limit = grant(s, s.due.sweep, s.options.sweep_effort)
    fields = cython.declare(NeighbourhoodFields)
    n: Neighbourhood = cython.cast(Neighbourhood, memset(cython.address(fields), 0, cython.sizeof(fields)))
    n.numbers = cython.cast(cython.pointer[Var], zeroed(s, 4 * s.size))
    before = s.stats.swept
    share_while_listed(s)
    _schedule(s)
    tried: i64 = 0
    scheduled = s.work.size  # entries above these are neighbours of our own findings
    while s.work.size and may_go_on(s, limit + REWARD * (s.stats.swept - before)):
        var = pop(s.work)
        follows_up: cython.bint = s.work.size >= scheduled
        scheduled = min(scheduled, s.work.size)
        if s.variables[var].pending & TO_SWEEP and is_active(s, 2 * var):
            s.variables[var].pending &= ~TO_SWEEP
            tried += 1
            if claim(s, SWEEPING, var, s.due.sweeps_completed) or follows_up:
                _sweep_variable(s, n, var)
                share_while_listed(s)
    if not s.work.size:
        s.due.sweeps_completed += 1
        for var in range(1, s.size):
            s.variables[var].pending |= TO_SWEEP
    s.work.size = 0
    release(n.numbers)
    release(n.members.data)
    return_to_watches(s)
    adapt_delay(s.due.sweep.delay, 200 * (s.stats.swept - before) > tried)


def _schedule(s: State) -> None:
    """The variables with the fewest occurrences end up on top of `s.work`."""
    for var in range(1, s.size):
        if s.variables[var].pending & TO_SWEEP and s.watches[2 * var].size and s.watches[2 * var + 1].size:
            push_ranked(s, s.keys, ~cython.cast(u32, occurrences_of(s, 2 * var)), var)
    sort_by_rank(s, s.keys)
    for key in s.keys.data[: s.keys.size]:
        push(s, s.work, item_of(key))
    s.keys.size = 0


def _sweep_variable(s: State, n: Neighbourhood, var: Var) -> None:
    """Neighbourhoods grow each time that all variables have been swept."""
    growth = min(s.due.sweeps_completed, 3)
    enter_neighbourhood(s, n, var, 2 + (growth > 0), 256 << growth)
    identities = cython.declare(u64[2])
    twin = _find_twin(s, n.inner, identities)
    twin = outer_literal(n, twin) if twin else 0
    leave_neighbourhood(s, n)
    if twin and not s.refuted and not s.values[twin] and not s.values[2 * var]:
        s.stats.swept += 1
        offer_twins(s, 2 * var, twin)
        merge(s, 2 * var, twin, identities)
    propagate_occurrences(s)


def _find_twin(s: State, inner: State, identities: cython.pointer[u64]) -> Lit:
    """A literal equal to the centre, with the identities of (¬centre ∨ twin) and (centre ∨ ¬twin)."""
    centre: Lit = 2
    candidates: Stack = s.visited
    for sign in range(2):
        if ask(inner, centre ^ sign, centre ^ sign) != SATISFIABLE:
            candidates.size = 0
            return 0
        if not sign:
            for lit in inner.trail[: inner.trail_size]:
                if lit != centre and level_of(inner, lit):
                    push(s, candidates, lit)
        _drop_disproved(inner, candidates, sign)
        _steer_against(inner, candidates, 1 - sign)
    twin: Lit = 0
    while candidates.size and not twin:
        twin = pop(candidates)
        for sign in range(2):
            _steer_against(inner, candidates, sign)
            answer = ask(inner, centre ^ sign, twin ^ sign ^ 1)
            if answer == SATISFIABLE:
                _drop_disproved(inner, candidates, sign)
            if answer != UNSATISFIABLE or is_fixed(inner, twin) or is_fixed(inner, centre):
                twin = 0
                break
            identities[sign] = _derive_implication(inner, centre ^ sign, twin ^ sign)
    candidates.size = 0
    return twin


def _drop_disproved(inner: State, candidates: Stack, sign: Lit) -> None:
    """The trail is a solution in which the centre has this sign."""
    kept: i64 = 0
    for lit in candidates.data[: candidates.size]:
        candidates.data[kept] = lit
        kept += inner.values[lit ^ sign] > 0
    candidates.size = kept


def _steer_against(inner: State, candidates: Stack, sign: Lit) -> None:
    """Have the next solution, with the centre of this sign, disprove as many candidates as it can."""
    backtrack(inner, 0)
    for lit in candidates.data[: candidates.size]:
        inner.phases[lit >> 1].saved = -sign_of(lit ^ sign)
        if is_active(inner, lit):
            dequeue(inner, lit >> 1)
            enqueue(inner, lit >> 1)
    inner.stats.ticks += candidates.size


def _derive_implication(inner: State, assumed: Lit, implied: Lit) -> u64:
    lits = cython.declare(Lit[2])
    lits[0], lits[1] = assumed ^ 1, implied
    cite_trail(inner, inner.assigned[implied >> 1].reason, lits, 2)
    return derive(inner, lits, 2)
