# cython: infer_types=True, cdivision=True
"""The bounds of the columns, on a trail of their own, and their ties to literals.

A bound needs no literal: an explanation is traced back until it meets bounds that have one (as in CP-SAT). So
a wide column costs nothing for its width, and literals are made only to branch on.
"""

import cython
from cython.cimports.libc.limits import LLONG_MIN
from cython.cimports.libc.string import memmove
from cython.cimports.tollens.cnf.linear_log import Record
from cython.cimports.tollens.engine.core.state import Lit, i64, name_of
from cython.cimports.tollens.engine.core.variables import private_variable, reserve_levels
from cython.cimports.tollens.engine.reasoners.linear.log import log_fact
from cython.cimports.tollens.engine.reasoners.linear.state import (
    BOUNDS_CROSS,
    FIRST_LINK,
    INEQUALITY,
    NEW_ROOT,
    NO_CHANGE,
    Change,
    Frame,
    Linear,
    Link,
    Row,
    Rung,
    View,
    ViewFields,
    rung_at,
    upper_of,
)
from cython.cimports.tollens.engine.reasoners.pool import append, give_back, make_room
from cython.cimports.tollens.engine.reasoners.reasons import fail, imply

FEWEST_CREEPING = cython.declare(cython.int, 4)
MOST_EAGER_RUNGS = cython.declare(cython.int, 1000)


def add_column(l: Linear, low: i64, high: i64) -> None:
    view: View = l.views_size
    l.views_size += 2
    make_room(l.pool, cython.address(l.lower), 8 * l.views_size)
    make_room(l.pool, cython.address(l.views), cython.sizeof(ViewFields) * l.views_size)
    l.lower[view], l.lower[view + 1] = low, -high
    for each in range(view, view + 2):
        l.views[each].root, l.views[each].latest, l.views[each].cited = l.lower[each], NO_CHANGE, LLONG_MIN


def add_rung(l: Linear, view: View, bound: i64, lit: Lit) -> None:
    _link(l, view, bound, lit)
    _link(l, view ^ 1, 1 - bound, lit ^ 1)


def _link(l: Linear, view: View, bound: i64, lit: Lit) -> None:
    link: cython.int = max(l.links_size, FIRST_LINK)
    l.links_size, l.linked_size = link + 1, max(l.linked_size, lit + 1)
    make_room(l.pool, cython.address(l.links), cython.sizeof(Link) * l.links_size)
    make_room(l.pool, cython.address(l.first_links), 4 * l.linked_size)
    l.links[link] = Link(bound, view, lit, l.first_links[lit])
    l.first_links[lit] = link
    fields = l.views + view
    place = rung_at(l, view, bound)
    make_room(l.pool, cython.address(fields.rungs), cython.sizeof(Rung) * (fields.rungs_size + 1))
    memmove(fields.rungs + place + 1, fields.rungs + place, cython.sizeof(Rung) * (fields.rungs_size - place))
    fields.rungs[place] = Rung(bound, lit, link)
    fields.rungs_size += 1


def literal_for(l: Linear, view: View, bound: i64) -> Lit:
    """The literal for a bound that is still open, made if there is none."""
    s, place = l.s, rung_at(l, view, bound)
    if place < l.views[view].rungs_size and l.views[view].rungs[place].bound == bound:
        return l.views[view].rungs[place].lit
    s.proof.last_name += 1
    lit: Lit = 2 * private_variable(s, s.proof.last_name)
    s.variables[lit >> 1].frozen = True
    reserve_levels(s)
    add_rung(l, view, bound, lit)
    if s.proof.on:
        append(l.pool, l.log, Record.RUNG)
        append(l.pool, l.log, view)
        append(l.pool, l.log, bound)
        append(l.pool, l.log, name_of(s, lit))
    return lit


def open_frame(l: Linear) -> None:
    level = l.s.level
    if level and (not l.frames_size or l.frames[l.frames_size - 1].level < level):
        make_room(l.pool, cython.address(l.frames), cython.sizeof(Frame) * (l.frames_size + 1))
        l.frames[l.frames_size] = Frame(level, l.read, l.changes_size, l.local_size)
        l.frames_size += 1


def undo_above(l: Linear, level: cython.int) -> None:
    if not l.frames_size or l.frames[l.frames_size - 1].level <= level:
        return
    while l.frames_size and l.frames[l.frames_size - 1].level > level:
        l.frames_size -= 1
    frame = l.frames + l.frames_size
    l.read = frame.read
    while l.changes_size > frame.changes:
        l.changes_size -= 1
        change = l.changes + l.changes_size
        fields = l.views + change.view
        fields.latest = change.previous
        l.lower[change.view] = (
            fields.root if change.previous == NO_CHANGE else l.changes[change.previous].bound
        )
    while l.local_size > frame.local_rows:
        l.local_size -= 1
        give_back(l.local_rows[l.local_size])
    if not l.behind:
        for row in l.queue[l.queue_start : l.queue_end]:
            row.queued = False
        l.queue_start = l.queue_end = 0


def read_trail(l: Linear) -> cython.bint:
    """False on a conflict, as are the functions below."""
    s = l.s
    if s.proof.on and not s.level:
        _name_root(l)
    end = s.trail_size  # what is implied from here on is read once the clauses have had it
    s.stats.ticks += (end - l.read) >> 2
    while l.read < end:
        lit = s.trail[l.read]
        l.read += 1
        link = l.first_links[lit] if lit < l.linked_size else 0
        while link:
            view, bound = l.links[link].view, l.links[link].bound
            if bound > l.lower[view] and not raise_bound(l, view, bound, cython.NULL):
                return False
            link = l.links[link].next
    return True


def _name_root(l: Linear) -> None:
    """A checker knows nothing of units, so each lemma would have to list those behind the root bounds."""
    s = l.s
    for lit in s.trail[l.read : s.trail_size]:
        if lit < l.linked_size and l.first_links[lit]:
            s.proof.last_name += 1
            root: Lit = 2 * private_variable(s, s.proof.last_name)
            reserve_levels(s)
            imply(s, l.seat, root, NEW_ROOT)
            l.root = root
            return


def raise_bound(l: Linear, view: View, bound: i64, row: Row) -> cython.bint:
    """The bound is higher than the present one, and follows from the row or else from a literal."""
    s, fields, old = l.s, l.views + view, l.lower[view]
    fields.raised = fields.raised + 1 if fields.raised_at > l.turn else 1
    if fields.raised >= FEWEST_CREEPING and not fields.raised & (fields.raised - 1):
        l.creeping = view
    l.raises += 1
    fields.raised_at, fields.raised_by = l.raises, row if row and row.lasting else cython.NULL
    if fields.eager and s.level and bound <= upper_of(l, view) and fields.rungs_size < MOST_EAGER_RUNGS:
        literal_for(l, view, bound)
    l.lower[view] = bound
    if s.level:
        make_room(l.pool, cython.address(l.changes), cython.sizeof(Change) * (l.changes_size + 1))
        l.changes[l.changes_size] = Change(bound, 0, row, view, fields.latest, False)
        fields.latest = l.changes_size
        l.changes_size += 1
    else:
        fields.root = bound
        if row and s.proof.on:
            log_fact(l, row, view, bound)
    if bound > upper_of(l, view):
        l.crossed = view
        fail(s, l.seat, BOUNDS_CROSS)
        return False
    s.stats.ticks += 2 + (fields.watchers_size >> 2)
    for watcher in fields.watchers[: fields.watchers_size]:
        if s.values[watcher.condition] >= 0 and not watcher.row.queued and watcher.row != row:
            enqueue_row(l, watcher.row)
    return imply_rungs(l, view, old)


def enqueue_row(l: Linear, row: Row) -> None:
    """A resource or a circuit is only marked, as it waits for the inequalities."""
    row.queued = True
    if row.kind != INEQUALITY:
        return
    if l.queue_start > 1024 and 2 * l.queue_start > l.queue_end:
        l.queue_end -= l.queue_start
        memmove(l.queue, l.queue + l.queue_start, cython.sizeof(Row) * l.queue_end)
        l.queue_start = 0
    make_room(l.pool, cython.address(l.queue), cython.sizeof(Row) * (l.queue_end + 1))
    l.queue[l.queue_end] = row
    l.queue_end += 1


def imply_rungs(l: Linear, view: View, old: i64) -> cython.bint:
    """Those above the old bound. The highest goes first, and may then be the reason for the others."""
    rungs = l.views[view].rungs
    place = rung_at(l, view, l.lower[view] + 1)
    while place and rungs[place - 1].bound > old:
        place -= 1
        if l.s.values[rungs[place].lit] <= 0 and not imply(l.s, l.seat, rungs[place].lit, rungs[place].link):
            return False
    return True
