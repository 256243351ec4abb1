# cython: infer_types=True, cdivision=True
"""Shares lemmas between engines that were given the same formula.

A lemma follows from the user's clauses and those with which the lead added variables, whatever its engine has
eliminated. So another engine may take it, provided that it has all those variables.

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
    Lit,
    Lits,
    Ref,
    State,
    clause_at,
    i64,
    is_active,
    u64,
)
from cython.cimports.tollens.engine.core.variables import find_variable, replacement_of
from cython.cimports.tollens.engine.core.watches import watch_clause
from cython.cimports.tollens.engine.parallel.outbox import ADDED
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
    """Each message's names are overwritten with our literals, or with 0 for a variable that we lack."""
    word = cython.cast(cython.p_int, s.inbox.data)
    end = word + s.inbox.size
    while word != end:
        heading = word[0]
        lits = cython.cast(Lits, word)
        size: i64 = 0
        word += 1
        while word[0]:
            added: cython.bint = word[0] == ADDED
            named = word[added]
            var = find_variable(s, -abs(named) if added else abs(named))
            lits[size] = 2 * var + (named < 0) if var else 0
            size += 1
            word += 1 + added
        word += 1
        take(s, heading, lits, size)
    s.inbox.size = 0


def _take_while_watching(s: State, heading: cython.int, lits: Lits, size: i64) -> None:
    if heading == TWINS:
        _take_as_implications(s, lits, _take_while_watching)
    elif restate(s, lits, size):
        free_two_watches(s)
        if ref := _store(s, heading):
            watch_clause(s, ref)
            s.watched += 1


def _take_while_listed(s: State, heading: cython.int, lits: Lits, size: i64) -> None:
    if heading == TWINS:
        if not _merge_twins(s, lits):
            _take_as_implications(s, lits, _take_while_listed)
    elif restate(s, lits, size):
        _store(s, heading)
    propagate_occurrences(s)


def _take_as_implications(s: State, twins: Lits, take: Reader) -> None:
    lits = cython.declare(Lit[2])
    for sign in range(2 if twins[0] and twins[1] else 0):
        lits[0], lits[1] = twins[0] ^ sign ^ 1, twins[1] ^ sign
        take(s, 1, lits, 2)


def _merge_twins(s: State, twins: Lits) -> cython.bint:
    old, new = replacement_of(s, twins[0]), replacement_of(s, twins[1])
    if s.refuted or not (old and new and is_active(s, old) and is_active(s, new)) or old >> 1 == new >> 1:
        return False
    unproved = cython.declare(u64[2], [0, 0])
    to_sweep = s.work.size
    merge(s, old, new, unproved)
    s.work.size = to_sweep  # the engine that found them sweeps their neighbours
    s.stats.swept += 1
    s.stats.imported += 1
    return True


def restate(s: State, lits: Lits, size: i64) -> cython.bint:
    """Into `s.lemma`, less the replaced, fixed and repeated literals. False if it is of no use here."""
    useful: cython.bint = not s.refuted
    for stated in lits[:size]:
        lit = replacement_of(s, stated)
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
