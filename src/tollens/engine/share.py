# cython: infer_types=True, cdivision=True
"""Shares units and low-glue clauses between engines that were given the same formula.

A lemma over the user's variables follows from the user's clauses, whatever its engine has eliminated or
added. So another engine may take it, provided that it has not eliminated any of those variables itself.

A message is a glue, literals by name, and 0. What does not fit in a mailbox is dropped.
"""

import cython
from cython.cimports.cpython.pythread import WAIT_LOCK, PyThread_acquire_lock, PyThread_release_lock
from cython.cimports.libc.string import memcpy
from cython.cimports.tollens.engine.clauses import free_two_watches, store_clause
from cython.cimports.tollens.engine.memory import push, reserve
from cython.cimports.tollens.engine.state import MAILBOX_WORDS, Stack, State, i64, is_active
from cython.cimports.tollens.engine.variables import find_literal
from cython.cimports.tollens.engine.watches import watch_clause


def sharing_due(s: State) -> cython.bint:
    return s.exchange != cython.NULL and s.stats.ticks >= s.due.share


def share(s: State) -> None:
    s.due.share = s.stats.ticks + s.options.share_ticks
    exchange = s.exchange
    inbox: Stack = s.work
    reserve(s, inbox, MAILBOX_WORDS)  # nothing may fail while we hold the lock
    PyThread_acquire_lock(exchange.lock, WAIT_LOCK)
    for place in range(exchange.size):
        box = exchange.boxes + place
        if place == s.place:
            memcpy(inbox.data, box.words, 4 * box.size)
            inbox.size, box.size = box.size, 0
        elif 0 < s.outbox.size <= MAILBOX_WORDS - box.size:
            memcpy(box.words + box.size, s.outbox.data, 4 * s.outbox.size)
            box.size += s.outbox.size
    PyThread_release_lock(exchange.lock)
    s.outbox.size = 0

    message = cython.cast(cython.p_int, inbox.data)
    start: i64 = 0
    for end in range(inbox.size):
        if not message[end]:
            if not s.refuted and _translate(s, message + start + 1, end - start - 1):
                _take_lemma(s, message[start])
            s.lemma.size = 0
            start = end + 1
    inbox.size = 0


def _translate(s: State, names: cython.p_int, size: i64) -> cython.bint:
    """Into `s.lemma`, less the fixed literals. False if the clause is of no use here."""
    for name in names[:size]:
        lit = find_literal(s, name)
        if lit and is_active(s, lit):
            push(s, s.lemma, lit)
        elif not lit or s.values[lit] >= 0:
            return False
    return True


def _take_lemma(s: State, glue: cython.int) -> None:
    s.stats.imported += 1
    free_two_watches(s)
    if ref := store_clause(s, s.lemma.data, s.lemma.size, glue, 0):
        watch_clause(s, ref)
        s.watched += 1
