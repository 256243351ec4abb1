# cython: infer_types=True, cdivision=True
"""Writes the evidence for the linear reasoner's lemmas, in the records of `cnf/linear_log.pxd`."""

import cython
from cython.cimports.tollens.cnf.linear_log import Record
from cython.cimports.tollens.engine.core.state import i64
from cython.cimports.tollens.engine.reasoners.linear.state import Linear, Row, View
from cython.cimports.tollens.engine.reasoners.pool import append


def number_of(l: Linear, row: Row) -> cython.int:
    """Most derived rows are never part of a reason, so each is logged only when it first is."""
    if not row.number:
        for word in row.words[: row.words_size]:
            append(l.pool, l.log, word)
        l.numbered += 1
        row.number = l.numbered
    return row.number


def log_fact(l: Linear, row: Row, view: View, bound: i64) -> None:
    number = number_of(l, row)
    append(l.pool, l.log, Record.FACT)
    append(l.pool, l.log, number)
    append(l.pool, l.log, view)
    append(l.pool, l.log, bound)


def log_step(l: Linear, row: Row, view: View, bound: i64) -> None:
    append(l.pool, l.steps, number_of(l, row))
    append(l.pool, l.steps, view)
    append(l.pool, l.steps, bound)


def log_lemma(l: Linear) -> None:
    append(l.pool, l.log, Record.LEMMA)
    append(l.pool, l.log, l.steps.size // 3)
    for word in l.steps.data[: l.steps.size]:
        append(l.pool, l.log, word)
    l.steps.size = 0
