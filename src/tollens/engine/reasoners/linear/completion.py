# cython: infer_types=True, cdivision=True
"""Decisions on columns that have few literals: to finish a solution, and to search near a known one.

When all literals have values, each column is taken at its cheaper bound. If that breaks a row, one of the
row's columns gets a new literal to decide.
"""

import cython
from cython.cimports.tollens.engine.core.state import Lit, i64
from cython.cimports.tollens.engine.core.variables import find_literal
from cython.cimports.tollens.engine.reasoners.linear.bounds import literal_for
from cython.cimports.tollens.engine.reasoners.linear.completion import Guide, value_of
from cython.cimports.tollens.engine.reasoners.linear.state import (
    CUMULATIVE,
    NO_VIEW,
    Amount,
    Linear,
    Row,
    View,
    upper_of,
)
from cython.cimports.tollens.engine.search.decide import next_variable

MOST_STEPWISE = cython.declare(
    cython.int, 8
)  # rungs of a column, after which it is halved and not stepped through


def is_complete(l: Linear, guide: cython.pointer[Guide]) -> cython.bint:
    view: View = NO_VIEW
    for is_fine in range(2):
        grain: i64 = 1 if is_fine else l.grain
        for row in l.globals[: l.globals_size]:
            if row.kind == CUMULATIVE and (view := _open_amount(l, row, grain)) != NO_VIEW:
                guide.pending = literal_for(l, view ^ 1, 1 - grain - l.lower[view])
                return False
    for row in l.rows[: l.rows_size]:
        if not row.idle and l.s.values[row.condition] >= 0 and (view := _open_view(l, row)) != NO_VIEW:
            low, high = l.lower[view], upper_of(l, view)
            halving: cython.bint = l.views[view].rungs_size > MOST_STEPWISE
            guide.pending = literal_for(l, view ^ 1, -low - (high - low) // 2 if halving else -low)
            return False
    return True


def _open_view(l: Linear, row: Row) -> View:
    """If the solution breaks the row, a view that is not fixed, to be tried low."""
    l.s.stats.ticks += 1 + (row.size >> 2)
    total: i64 = 0
    chosen: View = NO_VIEW
    for term in row.terms[: row.size]:
        value = value_of(l, term.view)
        total += term.coefficient * value
        if value > l.lower[term.view]:
            chosen = term.view
    return chosen if total > row.bound else NO_VIEW


def _open_amount(l: Linear, resource: Row, grain: i64) -> View:
    """The lowest that is not fixed to a grain, of the capacity and the tasks' starts, durations and needs."""
    l.s.stats.ticks += resource.size
    chosen: View = NO_VIEW
    for amount in cython.cast(cython.pointer[Amount], resource.words)[: 1 + 3 * resource.size]:
        view: View = amount.view
        if l.lower[view] + grain <= upper_of(l, view) and (
            chosen == NO_VIEW or l.lower[view] < l.lower[chosen]
        ):
            chosen = view
    return chosen


def guided_decision(l: Linear, guide: cython.pointer[Guide]) -> Lit:
    s, lit = l.s, guide.pending
    guide.pending = 0
    if lit and not s.values[lit]:
        return lit
    while guide.settled < guide.literals_size:
        lit = find_literal(s, guide.literals[guide.settled])
        if lit and not s.values[lit]:
            return lit
        guide.settled += 1
        s.stats.ticks += 1
    chosen: View = NO_VIEW
    s.stats.ticks += guide.earliest_size >> 2
    for column in guide.earliest[: guide.earliest_size]:
        view: View = 2 * column
        if l.lower[view] + l.grain <= upper_of(l, view) and (
            chosen == NO_VIEW or l.lower[view] < l.lower[chosen]
        ):
            chosen = view
    lit = literal_for(l, chosen ^ 1, 1 - l.grain - l.lower[chosen]) if chosen != NO_VIEW else 0
    if lit and not s.values[lit]:
        return lit
    if not guide.variables_size:
        return 0
    lit = 2 * next_variable(s)
    name = s.variables[lit >> 1].name
    if 0 < name < guide.variables_size:
        return lit + (not guide.variables[name])
    link = l.links + (l.first_links[lit] if lit < l.linked_size else 0)
    if link == l.links or link.view >> 1 >= guide.columns_size:
        return 0
    value = guide.columns[link.view >> 1]
    return lit + ((-value if link.view & 1 else value) < link.bound)
