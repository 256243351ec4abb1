# cython: infer_types=True, cdivision=True
"""Rows, and the bounds that they imply: no term can rise by more than the slack that the others leave."""

import cython
from cython.cimports.libc.stdlib import llabs
from cython.cimports.libc.string import memset
from cython.cimports.tollens.engine.core.state import Lit, i64
from cython.cimports.tollens.engine.reasoners.linear.bounds import enqueue_row, raise_bound
from cython.cimports.tollens.engine.reasoners.linear.state import (
    ROW_FAILS,
    Linear,
    Row,
    RowFields,
    Term,
    View,
    Watcher,
    upper_of,
)
from cython.cimports.tollens.engine.reasoners.pool import allocate, give_back, make_room
from cython.cimports.tollens.engine.reasoners.reasons import fail

MOST_RAISES = cython.declare(cython.int, 1000)  # of one bound in one turn. Branching then finishes the job


def new_row(l: Linear, size: cython.int, bound: i64, words_size: cython.int) -> Row:
    """The caller fills in the terms and the words, and then keeps the row or uses it locally."""
    row = cython.cast(
        Row, allocate(l.pool, cython.sizeof(RowFields) + cython.sizeof(Term) * size + 8 * words_size)
    )
    memset(row, 0, cython.sizeof(RowFields))
    row.size, row.bound = size, bound
    row.words, row.words_size = cython.cast(cython.pointer[i64], row.terms + size), words_size
    return row


def keep_row(l: Linear, row: Row) -> None:
    _measure(l, row)
    make_room(l.pool, cython.address(l.rows), cython.sizeof(Row) * (l.rows_size + 1))
    l.rows[l.rows_size] = row
    l.rows_size += 1
    row.lasting, row.condition = True, _condition_of(l, row)
    if not row.idle:
        for term in row.terms[: row.size]:
            watch(l, term.view, row)
        enqueue_row(l, row)


def watch(l: Linear, view: View, row: Row) -> None:
    fields = l.views + view
    make_room(l.pool, cython.address(fields.watchers), cython.sizeof(Watcher) * (fields.watchers_size + 1))
    fields.watchers[fields.watchers_size] = Watcher(row, row.condition)
    fields.watchers_size += 1


def use_locally(l: Linear, row: Row) -> cython.bint:
    """Propagate it once. False on a conflict."""
    _measure(l, row)
    changes = l.changes_size
    consistent = propagate_row(l, row)
    hold_while_reason(l, row, changes)
    return consistent


def hold_while_reason(l: Linear, row: Row, changes: cython.int) -> None:
    """Keep a row for the present branch if it has caused a change since there were so many."""
    if l.changes_size == changes:
        give_back(row)
    else:
        make_room(l.pool, cython.address(l.local_rows), cython.sizeof(Row) * (l.local_size + 1))
        l.local_rows[l.local_size] = row
        l.local_size += 1


def _measure(l: Linear, row: Row) -> None:
    row.magnitude = llabs(row.bound)
    for term in row.terms[: row.size]:
        low, high = l.views[term.view].root, -l.views[term.view ^ 1].root
        row.widest = max(row.widest, term.coefficient * (high - low))
        row.magnitude += term.coefficient * max(1, max(llabs(low), llabs(high)))


def _condition_of(l: Linear, row: Row) -> Lit:
    """A literal without which the row holds whatever the other terms are, or 0."""
    excess: i64 = -row.bound
    for term in row.terms[: row.size]:
        excess -= term.coefficient * l.views[term.view ^ 1].root
    for term in row.terms[: row.size]:
        fields = l.views + term.view
        is_flag: cython.bint = fields.root + 1 == -l.views[term.view ^ 1].root and fields.rungs_size == 1
        if is_flag and term.coefficient >= excess and fields.rungs[0].bound == fields.root + 1:
            return fields.rungs[0].lit
    return 0


def propagate_row(l: Linear, row: Row) -> cython.bint:
    lower = l.lower
    slack: i64 = row.bound
    for term in row.terms[: row.size]:
        slack -= term.coefficient * lower[term.view]
    l.s.stats.ticks += 1 + (row.size >> 2)
    if slack >= row.widest:
        return True
    if slack < 0:
        l.failed_row = row
        fail(l.s, l.seat, ROW_FAILS)
        return False
    for term in row.terms[: row.size]:
        if term.coefficient * (upper_of(l, term.view) - lower[term.view]) > slack:
            fields = l.views + (term.view ^ 1)
            if fields.raised > MOST_RAISES and fields.raised_at > l.turn:
                continue
            room: i64 = slack if term.coefficient == 1 else slack // term.coefficient
            if not raise_bound(l, term.view ^ 1, -lower[term.view] - room, row):
                return False
    return True
