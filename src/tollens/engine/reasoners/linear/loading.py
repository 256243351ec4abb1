# cython: infer_types=True, cdivision=True
"""Reads the records of `cnf/linear_log.pxd` that give the linear reasoner its system."""

import cython
from cython.cimports.libc.string import memcpy
from cython.cimports.tollens.cnf.linear_log import Record
from cython.cimports.tollens.engine.core.state import Lit, i64
from cython.cimports.tollens.engine.reasoners.linear.bounds import add_column, add_rung
from cython.cimports.tollens.engine.reasoners.linear.rows import keep_row, new_row, watch
from cython.cimports.tollens.engine.reasoners.linear.state import (
    CUMULATIVE,
    CYCLE,
    NO_VIEW,
    UNARY,
    Linear,
    Row,
    Term,
    capacity_of,
    tasks_of,
)
from cython.cimports.tollens.engine.reasoners.pool import make_room


def read_record(l: Linear, words: cython.pointer[i64], lit: Lit) -> cython.pointer[i64]:
    """Gives the start of the next. `lit` is the engine's literal for a rung's."""
    kind = words[0]
    if kind == Record.COLUMN:
        add_column(l, words[1], words[2])
        return words + 3
    if kind == Record.RUNG:
        add_rung(l, words[1], words[2], lit)
        l.read = 0  # the literal may have a value already
        return words + 4
    if kind == Record.OPPOSITE:
        one, other = l.given[words[1] - 1], l.given[words[2] - 1]
        one.opposite, other.opposite = other, one
        return words + 3
    if kind == Record.OBJECTIVE:
        l.objective_row, l.objective = l.given[words[1] - 1], words[2]
        for term in l.objective_row.terms[: l.objective_row.size]:
            l.views[term.view ^ 1].favoured = term.view != l.objective ^ 1
        return words + 3
    if kind == Record.RESOURCE:
        _watch_resource(
            l, _global(l, UNARY if words[2] else CUMULATIVE, words[1], words + 3, 2 + 6 * words[1])
        )
        return words + 5 + 6 * words[1]
    if kind == Record.CIRCUIT:
        circuit = _global(l, CYCLE, words[1], words + 2, words[1] * words[1])
        for arc in circuit.words[: circuit.words_size]:
            if arc != NO_VIEW:
                watch(l, arc, circuit)
        return words + 2 + circuit.words_size
    row = new_row(l, words[2], words[1], 0)
    for i in range(row.size):
        row.terms[i] = Term(words[4 + 2 * i], words[3 + 2 * i])
    row.idle = kind == Record.IDLE_ROW
    _number(l, row)
    keep_row(l, row)
    return words + 3 + 2 * row.size


def _number(l: Linear, row: Row) -> None:
    make_room(l.pool, cython.address(l.given), cython.sizeof(Row) * (l.given_size + 1))
    l.given[l.given_size] = row
    l.given_size += 1
    l.numbered = row.number = l.given_size


def _global(
    l: Linear, kind: cython.int, size: cython.int, words: cython.pointer[i64], words_size: cython.int
) -> Row:
    row = new_row(l, 0, 0, words_size)
    row.kind, row.size, row.queued = kind, size, True
    memcpy(row.words, words, 8 * words_size)
    _number(l, row)
    make_room(l.pool, cython.address(l.globals), cython.sizeof(Row) * (l.globals_size + 1))
    l.globals[l.globals_size] = row
    l.globals_size += 1
    return row


def _watch_resource(l: Linear, resource: Row) -> None:
    watch(l, capacity_of(resource).view ^ 1, resource)
    for task in tasks_of(resource)[: resource.size]:
        watch(l, task.duration.view, resource)
        watch(l, task.need.view, resource)
        for view in range(task.start.view & ~1, (task.start.view | 1) + 1):
            watch(l, view, resource)
            l.views[view].eager |= resource.kind == CUMULATIVE  # a unary one has literals for its pairs
