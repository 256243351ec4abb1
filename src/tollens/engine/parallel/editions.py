# cython: infer_types=True, cdivision=True
"""Simplifies once for all threads. Only the lead eliminates and adds variables; the others take its result.

Engines that did this apart would end up with different variables, and could use few of each other's lemmas.
An edition is the lead's formula with all that it takes to extend a model. A follower swaps its own for it,
and keeps the lemmas that still make sense.
"""

import cython
from cython.cimports.cpython.pythread import WAIT_LOCK, PyThread_acquire_lock, PyThread_release_lock
from cython.cimports.libc.stdlib import free, malloc
from cython.cimports.libc.string import memcpy
from cython.cimports.tollens.engine.core.clauses import discard, store_lemma, store_simplified
from cython.cimports.tollens.engine.core.collect import collect_garbage
from cython.cimports.tollens.engine.core.memory import push, release, resize, zeroed
from cython.cimports.tollens.engine.core.propagate import settle
from cython.cimports.tollens.engine.core.state import (
    ACTIVE,
    ELIMINATED,
    Edition,
    Lit,
    State,
    Var,
    Variable,
    clause_at,
    i64,
)
from cython.cimports.tollens.engine.core.variables import (
    deactivate,
    find_variable,
    reactivate,
    reserve_levels,
    variable_named,
)
from cython.cimports.tollens.engine.parallel.editions import (
    bytes_of,
    clauses_of,
    extension_of,
    renumbered,
    variables_of,
)
from cython.cimports.tollens.engine.parallel.outbox import is_follower
from cython.cimports.tollens.engine.parallel.share import restate


def publish(s: State) -> None:
    """At level 0, with no garbage."""
    if not s.exchange or is_follower(s) or s.refuted:
        return
    edition = cython.declare(Edition)
    edition.number, edition.added, edition.size = s.exchange.edition.number + 1, s.stats.added, s.size
    edition.clause_words, edition.extension_words = 2 * s.trail_size, s.extension.size
    for ref in s.clauses.data[: s.clauses.size]:
        edition.clause_words += 0 if clause_at(s, ref).glue else 1 + clause_at(s, ref).size
    edition.data = cython.cast(cython.p_uchar, malloc(bytes_of(cython.address(edition))))
    if not edition.data:
        return  # the others can do without
    _write(s, cython.address(edition))
    PyThread_acquire_lock(s.exchange.lock, WAIT_LOCK)
    free(s.exchange.edition.data)
    s.exchange.edition = edition
    PyThread_release_lock(s.exchange.lock)


def _write(s: State, edition: cython.pointer[Edition]) -> None:
    memcpy(variables_of(edition), s.variables, s.size * cython.sizeof(Variable))
    word = clauses_of(edition)
    for lit in s.trail[: s.trail_size]:
        word[0], word[1] = 1, lit
        word += 2
    for ref in s.clauses.data[: s.clauses.size]:
        clause = clause_at(s, ref)
        if not clause.glue:
            word[0] = clause.size
            memcpy(word + 1, clause.lits, 4 * clause.size)
            word += 1 + clause.size
    if s.extension.size:
        memcpy(extension_of(edition), s.extension.data, 4 * s.extension.size)


def catch_up(s: State) -> None:
    """Adopt the latest edition, if it is new and is of the question that we are working on."""
    copy = cython.declare(Edition)
    edition = cython.address(copy)
    if not is_follower(s) or not _fetch(s, edition):
        return
    if copy.added == s.stats.added and _keeps_assumptions(s, edition) and settle(s):
        ours = cython.cast(cython.pointer[Var], zeroed(s, 4 * copy.size))  # by the lead's number
        _note_replacements(s)
        _adopt_variables(s, edition, ours)
        _restate_lemmas(s)
        _adopt_clauses(s, edition, ours)
        _adopt_extension(s, edition, ours)
        release(ours)
        s.stats.adopted += 1
        s.watched = 0
        collect_garbage(s)
        settle(s)
    release(copy.data)


def _fetch(s: State, copy: cython.pointer[Edition]) -> cython.bint:
    """The lock is taken twice, since nothing may fail while we hold it."""
    shared = cython.address(s.exchange.edition)
    PyThread_acquire_lock(s.exchange.lock, WAIT_LOCK)
    copy[0] = shared[0]
    PyThread_release_lock(s.exchange.lock)
    if copy.number == s.edition:
        return False
    s.edition, copy.data = copy.number, cython.cast(cython.p_uchar, resize(s, cython.NULL, bytes_of(copy)))
    PyThread_acquire_lock(s.exchange.lock, WAIT_LOCK)
    is_latest: cython.bint = shared.number == copy.number
    if is_latest:
        memcpy(copy.data, shared.data, bytes_of(copy))
    PyThread_release_lock(s.exchange.lock)
    if not is_latest:
        release(copy.data)
    return is_latest


def _keeps_assumptions(s: State, edition: cython.pointer[Edition]) -> cython.bint:
    """One from an earlier call may have eliminated a variable that is now assumed."""
    for lit in s.assumptions.data[: s.assumptions.size]:
        s.seen[lit >> 1] = True
    keeps: cython.bint = True
    for theirs in variables_of(edition)[1 : edition.size]:
        keeps &= theirs.status != ELIMINATED or not s.seen[find_variable(s, theirs.name)]
    for lit in s.assumptions.data[: s.assumptions.size]:
        s.seen[lit >> 1] = False
    return keeps


def _note_replacements(s: State) -> None:
    """As implications in `s.work`, since the lead may not have heard of them yet."""
    for lit in range(2, 2 * s.size):
        if replacement := s.variables[lit >> 1].replacement:
            push(s, s.work, lit ^ 1)
            push(s, s.work, replacement ^ (lit & 1))


def _adopt_variables(s: State, edition: cython.pointer[Edition], ours: cython.pointer[Var]) -> None:
    """One that we have fixed stays so. Its value follows from the formula, so any extension agrees."""
    theirs = variables_of(edition)
    for var in range(1, edition.size):
        ours[var] = variable_named(s, theirs[var].name)
    reserve_levels(s)
    for var in range(1, edition.size):
        own = s.variables + ours[var]
        own.replacement = renumbered(ours, theirs[var].replacement)
        if theirs[var].status == ELIMINATED and own.status == ACTIVE:
            deactivate(s, ours[var])
        elif theirs[var].status != ELIMINATED and own.status == ELIMINATED:
            reactivate(s, ours[var])


def _restate_lemmas(s: State) -> None:
    """The clauses that we had from the formula go."""
    for place in range(s.clauses.size):
        ref = s.clauses.data[place]
        clause = clause_at(s, ref)
        glue = clause.glue
        is_outdated: cython.bint = not glue
        for lit in clause.lits[: clause.size]:
            is_outdated |= s.variables[lit >> 1].status != ACTIVE or s.variables[lit >> 1].replacement != 0
        if is_outdated and not clause.garbage:
            discard(s, ref)
            if glue and restate(s, clause.lits, clause.size):
                store_lemma(s, glue)
    for place in range(0, s.work.size, 2):
        if restate(s, s.work.data + place, 2):
            store_lemma(s, 1)
    s.work.size = 0
    s.stats.ticks += 2 * s.clauses.size


def _adopt_clauses(s: State, edition: cython.pointer[Edition], ours: cython.pointer[Var]) -> None:
    word = clauses_of(edition)
    while word != extension_of(edition):
        satisfied: cython.bint = False
        for theirs in word[1 : 1 + word[0]]:
            lit: Lit = renumbered(ours, theirs)
            satisfied |= s.values[lit] > 0
            push(s, s.lemma, lit)
        store_simplified(s, satisfied, 0)
        word += 1 + word[0]


def _adopt_extension(s: State, edition: cython.pointer[Edition], ours: cython.pointer[Var]) -> None:
    word = extension_of(edition)
    s.extension.size = 0
    while s.extension.size < edition.extension_words:
        size: i64 = word[0]
        push(s, s.extension, size)
        for theirs in word[1 : 1 + size]:
            push(s, s.extension, renumbered(ours, theirs))
        push(s, s.extension, size)
        word += size + 2
