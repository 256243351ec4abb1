# cython: infer_types=True, cdivision=True
"""Copies the clauses around a variable into a small inner engine, where questions about them are cheap.

The copies keep their names and identities, and the inner engine writes to the same proof. So whatever it
derives holds outside as it stands.
"""

import cython
from cython.cimports.tollens.engine.core.clauses import store_clause
from cython.cimports.tollens.engine.core.memory import pop, push, push_wide, reserve, zeroed
from cython.cimports.tollens.engine.core.propagate import propagate, settle
from cython.cimports.tollens.engine.core.state import (
    IRREDUNDANT,
    SATISFIABLE,
    UNKNOWN,
    UNSATISFIABLE,
    Lit,
    Ref,
    State,
    StateFields,
    Var,
    clause_at,
    i64,
)
from cython.cimports.tollens.engine.core.trail import all_assigned, assign_unit, backtrack
from cython.cimports.tollens.engine.core.variables import new_variable, reserve_levels
from cython.cimports.tollens.engine.core.watches import ref_of
from cython.cimports.tollens.engine.proof.lemmas import identity_of, retract
from cython.cimports.tollens.engine.search.analyze import learn_from
from cython.cimports.tollens.engine.search.decide import assume_next, decide
from cython.cimports.tollens.engine.simplify.neighbourhood import Neighbourhood, outer_literal


def enter_neighbourhood(
    s: State, n: Neighbourhood, centre: Var, radius: cython.int, max_clauses: i64
) -> None:
    """The centre becomes variable 1. Works on occurrence lists."""
    n.inner = _empty_inner_engine(s)
    _hand_over_proof(s, n.inner)
    push(s, n.members, 0)
    _inner_literal(s, n, 2 * centre)
    done: i64 = 1
    for _ in range(radius):
        ring_end = n.members.size
        while done < ring_end and n.inner.clauses.size < max_clauses:
            for sign in range(2):
                watches = s.watches + 2 * n.members.data[done] + sign
                for watch in watches.data[: min(watches.size, max_clauses // 4)]:
                    _copy_clause(s, n, ref_of(watch), done)
            done += 1
    reserve(n.inner, n.inner.assumptions, 2)
    n.inner.assumptions.size = 2
    reserve_levels(n.inner)
    settle(n.inner)


def leave_neighbourhood(s: State, n: Neighbourhood) -> None:
    """Take over the inner engine's units, and delete its other lemmas from the proof."""
    inner = n.inner
    backtrack(inner, 0)
    for ref in inner.clauses.data[: inner.clauses.size if s.proof.on else 0]:
        if clause_at(inner, ref).glue:
            retract(inner, ref)
    _hand_over_proof(inner, s)
    s.refuted |= inner.refuted
    for lit in inner.trail[: inner.trail_size]:
        s.stats.swept += 1
        assign_unit(s, outer_literal(n, lit), inner.proof.units[lit >> 1] if s.proof.lrat else 0)
    while n.members.size:
        n.numbers[pop(n.members)] = 0
    s.stats.ticks += inner.stats.ticks


def ask(inner: State, first: Lit, second: Lit) -> cython.int:
    """Search briefly under two assumptions."""
    inner.assumptions.data[0], inner.assumptions.data[1] = first, second
    limit = inner.stats.conflicts + 200
    while not inner.refuted and inner.stats.conflicts < limit:
        if conflict := propagate(inner):
            learn_from(inner, conflict)
        elif inner.level < 2:
            if not assume_next(inner):
                return UNSATISFIABLE
        elif all_assigned(inner):
            return SATISFIABLE
        else:
            decide(inner)
    return UNKNOWN


def _empty_inner_engine(s: State) -> State:
    if not s.inner:
        s.inner = cython.cast(State, zeroed(s, cython.sizeof(StateFields)))
        s.inner.owner, s.inner.host, s.inner.size = s, s.host, 1
        s.inner.options.minimize = True
        s.inner.proof.on, s.inner.proof.lrat, s.inner.proof.binary = s.proof.on, s.proof.lrat, s.proof.binary
    inner = s.inner
    if inner.capacity:
        inner.queue.links[0].older = inner.queue.links[0].newer = inner.queue.cursor = 0
    inner.size = 1
    inner.arena.size = inner.clauses.size = inner.watched = inner.stats.ticks = 0
    inner.trail_size = inner.propagated = 0
    return inner


def _hand_over_proof(source: State, target: State) -> None:
    target.proof.buffer, target.proof.size = source.proof.buffer, source.proof.size
    target.proof.last_id = source.proof.last_id
    while source.proof.deleted.size:
        source.proof.deleted.size -= 1
        push_wide(target, target.proof.deleted, source.proof.deleted.data[source.proof.deleted.size])


def _inner_literal(s: State, n: Neighbourhood, lit: Lit) -> Lit:
    if not n.numbers[lit >> 1]:
        n.numbers[lit >> 1] = new_variable(n.inner, -abs(s.variables[lit >> 1].name))
        push(s, n.members, lit >> 1)
    return 2 * n.numbers[lit >> 1] + (lit & 1)


def _copy_clause(s: State, n: Neighbourhood, ref: Ref, done: i64) -> None:
    clause = clause_at(s, ref)
    s.stats.ticks += 1
    if clause.garbage or clause.size > 16:
        return
    for lit in clause.lits[: clause.size]:
        if 0 < n.numbers[lit >> 1] < done:
            return  # it has been reached from that variable
    s.stats.ticks += 1 + (clause.size >> 1)
    for lit in clause.lits[: clause.size]:
        push(s, s.lemma, _inner_literal(s, n, lit))
    store_clause(n.inner, s.lemma.data, s.lemma.size, IRREDUNDANT, identity_of(s, ref))
    s.lemma.size = 0
