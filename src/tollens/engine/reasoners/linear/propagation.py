# cython: infer_types=True, cdivision=True
"""Runs the rows to a fixed point: the inequalities first, then resources and circuits."""

import cython
from cython.cimports.tollens.engine.core.limits import may_go_on
from cython.cimports.tollens.engine.core.state import i64
from cython.cimports.tollens.engine.reasoners.linear.circuits import propagate_circuit
from cython.cimports.tollens.engine.reasoners.linear.resources import propagate_resource
from cython.cimports.tollens.engine.reasoners.linear.rows import propagate_row, use_locally
from cython.cimports.tollens.engine.reasoners.linear.state import CYCLE, NO_VIEW, Linear, Row, View
from cython.cimports.tollens.engine.reasoners.linear.sums import add_up
from cython.cimports.tollens.engine.reasoners.pool import make_room

LONGEST_CYCLE = cython.declare(cython.int, 200)


def propagate_all(l: Linear, tick_limit: i64) -> cython.bint:
    """False on a conflict, when the engine has literals to propagate, or at the limit."""
    s = l.s
    l.turn, l.creeping = l.raises, NO_VIEW
    while may_go_on(s, tick_limit):
        if l.creeping != NO_VIEW:
            view, l.creeping = l.creeping, NO_VIEW
            consistent: cython.bint = _stop_creeping(l, view)
        elif l.queue_start < l.queue_end:
            row = l.queue[l.queue_start]
            l.queue_start += 1
            row.queued = False
            consistent = propagate_row(l, row)
        else:
            l.behind, raises = False, l.raises
            consistent = s.propagated == s.trail_size and _propagate_one_global(l)
            if consistent and raises == l.raises:
                return True
        if not consistent:
            return False
    l.behind = True
    return False


def _propagate_one_global(l: Linear) -> cython.bint:
    """Stops at the first that has anything to say. One that fails stays due."""
    raises = l.raises
    for row in l.globals[: l.globals_size]:
        if row.queued and raises == l.raises:
            row.queued = False
            if not (propagate_circuit(l, row) if row.kind == CYCLE else propagate_resource(l, row)):
                row.queued = True
                return False
    return True


def _stop_creeping(l: Linear, start: View) -> cython.bint:
    """Rows such as x < y and y < x raise each other's bounds by steps. Their sum gets there at once."""
    make_room(l.pool, cython.address(l.chain), cython.sizeof(Row) * LONGEST_CYCLE)
    make_room(l.pool, cython.address(l.factors), 8 * LONGEST_CYCLE)
    view: View = start
    weight: cython.double = 1  # of the view, in the sum so far
    for length in range(LONGEST_CYCLE):
        row = l.views[view].raised_by
        if not row or l.views[view].raised_at <= l.turn:
            break
        cause = row.terms + 0
        for term in row.terms[: row.size]:
            if term.view == view ^ 1:
                l.chain[length], l.factors[length] = row, weight / term.coefficient
        for i in range(row.size):
            latest = l.views[row.terms[i].view].raised_at
            if cause.view == view ^ 1 or (
                row.terms[i].view != view ^ 1 and latest > l.views[cause.view].raised_at
            ):
                cause = row.terms + i
        l.s.stats.ticks += 1 + (row.size >> 1)
        view, weight = cause.view, l.factors[length] * cause.coefficient
        if view == start:
            total = add_up(l, l.chain, l.factors, length + 1)
            return not total or use_locally(l, total)
    return True
