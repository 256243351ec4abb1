# cython: infer_types=True, cdivision=True
"""Shares lemmas between engines that were given the same formula.

A lemma over the user's variables follows from the user's clauses, whatever its engine has eliminated or
added. So another engine may take it, provided that it has not eliminated any of those variables itself.

A message is a heading, literals by name, and 0. The heading is a clause's glue, or TWINS for two literals
that are equal. What does not fit in a mailbox is dropped.
"""

import cython
from cython.cimports.cpython.pythread import WAIT_LOCK, PyThread_acquire_lock, PyThread_release_lock
from cython.cimports.libc.string import memcpy
from cython.cimports.tollens.engine.core.clauses import free_two_watches, store_clause
from cython.cimports.tollens.engine.core.memory import push, reserve
from cython.cimports.tollens.engine.core.state import (
    MAILBOX_WORDS,
    TWINS,
    Ref,
    State,
    clause_at,
    i64,
    is_active,
    u64,
)
from cython.cimports.tollens.engine.core.variables import find_literal, replacement_of
from cython.cimports.tollens.engine.core.watches import watch_clause
from cython.cimports.tollens.engine.parallel.share import Reader
from cython.cimports.tollens.engine.simplify.merge import merge
from cython.cimports.tollens.engine.simplify.occurrences import propagate_occurrences


def sharing_due(s: State) -> cython.bint:
    return s.exchange != cython.NULL and s.stats.ticks >= s.due.share


def share(s: State) -> None:
    _exchange_mail(s)
    _read_inbox(s, _take_while_watching)


def share_while_listed(s: State) -> None:
    """For when occurrence lists stand in for the watches."""
    if s.exchange:
        _exchange_mail(s)
        _read_inbox(s, _take_while_listed)


def _exchange_mail(s: State) -> None:
    s.due.share = s.stats.ticks + s.options.share_ticks
    exchange = s.exchange
    reserve(s, s.inbox, MAILBOX_WORDS)  # nothing may fail while we hold the lock
    PyThread_acquire_lock(exchange.lock, WAIT_LOCK)
    for place in range(exchange.size):
        box = exchange.boxes + place
        if place == s.place:
            memcpy(s.inbox.data, box.words, 4 * box.size)
            s.inbox.size, box.size = box.size, 0
        elif 0 < s.outbox.size <= MAILBOX_WORDS - box.size:
            memcpy(box.words + box.size, s.outbox.data, 4 * s.outbox.size)
            box.size += s.outbox.size
    PyThread_release_lock(exchange.lock)
    s.outbox.size = 0


def _read_inbox(s: State, take: Reader) -> None:
    message = cython.cast(cython.p_int, s.inbox.data)
    start: i64 = 0
    for end in range(s.inbox.size):
        if not message[end]:
            take(s, message[start], message + start + 1, end - start - 1)
            start = end + 1
    s.inbox.size = 0


def _take_while_watching(s: State, heading: cython.int, names: cython.p_int, size: i64) -> None:
    if heading == TWINS:
        _take_as_implications(s, names, _take_while_watching)
    elif _translate(s, names, size):
        free_two_watches(s)
        if ref := _store(s, heading):
            watch_clause(s, ref)
            s.watched += 1


def _take_while_listed(s: State, heading: cython.int, names: cython.p_int, size: i64) -> None:
    if heading == TWINS:
        if not _merge_twins(s, names):
            _take_as_implications(s, names, _take_while_listed)
    elif _translate(s, names, size):
        _store(s, heading)
    propagate_occurrences(s)


def _take_as_implications(s: State, twins: cython.p_int, take: Reader) -> None:
    names = cython.declare(cython.int[2])
    for sign in range(-1, 2, 2):
        names[0], names[1] = sign * twins[0], -sign * twins[1]
        take(s, 1, names, 2)


def _merge_twins(s: State, twins: cython.p_int) -> cython.bint:
    old, new = replacement_of(s, find_literal(s, twins[0])), replacement_of(s, find_literal(s, twins[1]))
    if s.refuted or not (old and new and is_active(s, old) and is_active(s, new)) or old >> 1 == new >> 1:
        return False
    unproved = cython.declare(u64[2], [0, 0])
    to_sweep = s.work.size
    merge(s, old, new, unproved)
    s.work.size = to_sweep  # the engine that found them sweeps their neighbours
    s.stats.swept += 1
    s.stats.imported += 1
    return True


def _translate(s: State, names: cython.p_int, size: i64) -> cython.bint:
    """Into `s.lemma`, less the fixed and repeated literals. False if the clause is of no use here."""
    useful: cython.bint = not s.refuted
    for name in names[:size]:
        lit = replacement_of(s, find_literal(s, name))
        if not lit or not is_active(s, lit):
            useful &= lit != 0 and s.values[lit] < 0
        elif not s.seen[lit >> 1]:
            s.seen[lit >> 1] = 1 + (lit & 1)
            push(s, s.lemma, lit)
        else:
            useful &= s.seen[lit >> 1] == 1 + (lit & 1)
    for lit in s.lemma.data[: s.lemma.size]:
        s.seen[lit >> 1] = 0
    if not useful:
        s.lemma.size = 0
    return useful


def _store(s: State, glue: cython.int) -> Ref:
    s.stats.imported += 1
    size, s.lemma.size = s.lemma.size, 0
    if ref := store_clause(s, s.lemma.data, size, glue, 0):
        clause_at(s, ref).tried = True  # its sender vivifies it
    return ref
