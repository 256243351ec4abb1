# cython: infer_types=True, cdivision=True
"""From a bound back to the literals behind it.

The changes that are needed are taken latest first. Each is replaced by a true literal if there is one that
says enough, and otherwise by the bounds that its row used. Those are weakened as far as the row's slack
allows.
"""

import cython
from cython.cimports.libc.limits import LLONG_MIN
from cython.cimports.tollens.cnf.linear_log import Record
from cython.cimports.tollens.engine.core.state import Lit, i64, u32
from cython.cimports.tollens.engine.reasoners.linear.explanation import Denial
from cython.cimports.tollens.engine.reasoners.linear.log import log_lemma, log_step
from cython.cimports.tollens.engine.reasoners.linear.state import (
    BOUNDS_CROSS,
    INEQUALITY,
    NEW_ROOT,
    NO_CHANGE,
    NO_VIEW,
    PEAK,
    ROW_FAILS,
    Linear,
    Ranked,
    Row,
    View,
    capacity_of,
    lower_before,
    rung_at,
    sort_ranked,
    tasks_of,
    upper_of,
)
from cython.cimports.tollens.engine.reasoners.pool import append, make_room
from cython.cimports.tollens.engine.reasoners.reasons import cite_literal


def explain_token(l: Linear, lit: Lit, token: u32) -> None:
    s = l.s
    if l.root:
        cite_literal(s, l.root)
    if token == NEW_ROOT:
        _cite_new_root(l)
        return
    if token == ROW_FAILS:
        _explain_row(l, l.failed_row, NO_VIEW, 0, l.changes_size)
    elif token == BOUNDS_CROSS:
        need(l, l.crossed, upper_of(l, l.crossed) + 1)
        need(l, l.crossed ^ 1, l.lower[l.crossed ^ 1])
    else:
        need(l, l.links[token].view, l.links[token].bound)
    _trace_back(l, s.assigned[lit >> 1].position if s.values[lit] > 0 else s.trail_size)
    if s.proof.on:
        log_lemma(l)


def _cite_new_root(l: Linear) -> None:
    for lit in l.s.trail[l.read : l.s.trail_size]:
        if lit < l.linked_size and l.first_links[lit]:
            cite_literal(l.s, lit)
    append(l.pool, l.log, Record.ROOT)


def need(l: Linear, view: View, bound: i64) -> None:
    fields = l.views + view
    if bound <= fields.root or bound <= fields.cited:
        return
    at = fields.latest
    while (previous := l.changes[at].previous) != NO_CHANGE and l.changes[previous].bound >= bound:
        at = previous
    change = l.changes + at
    if change.wanted:
        change.needed = max(change.needed, bound)
        return
    change.wanted, change.needed = True, bound
    place = l.heap_size
    l.heap_size += 1
    make_room(l.pool, cython.address(l.heap), 4 * l.heap_size)
    while place and l.heap[(place - 1) >> 1] < at:
        l.heap[place] = l.heap[(place - 1) >> 1]
        place = (place - 1) >> 1
    l.heap[place] = at


def _pop_latest(l: Linear) -> cython.int:
    heap, top = l.heap, l.heap[0]
    l.heap_size -= 1
    last = heap[l.heap_size]
    place: cython.int = 0
    while 2 * place + 1 < l.heap_size:
        child: cython.int = 2 * place + 1
        child += child + 1 < l.heap_size and heap[child + 1] > heap[child]
        if heap[child] <= last:
            break
        heap[place] = heap[child]
        place = child
    heap[place] = last
    return top


def _trace_back(l: Linear, position: cython.int) -> None:
    """Only the literals before this position on the trail may be cited."""
    s = l.s
    while l.heap_size:
        at = _pop_latest(l)
        change = l.changes + at
        change.wanted = False
        view, bound, fields = change.view, change.needed, l.views + change.view
        s.stats.ticks += 3
        if bound <= fields.cited:
            continue
        rung = fields.rungs + rung_at(l, view, bound)
        while rung < fields.rungs + fields.rungs_size and rung.bound <= change.bound:
            if s.values[rung.lit] > 0 and s.assigned[rung.lit >> 1].position < position:
                _cite(l, view, rung.bound, rung.lit)
                break
            rung += 1
        else:
            _explain_row(l, change.row, view, bound, at)
    for word in l.cited.data[: l.cited.size]:
        l.views[word].cited = LLONG_MIN
    l.cited.size = 0


def _cite(l: Linear, view: View, bound: i64, lit: Lit) -> None:
    cite_literal(l.s, lit)
    l.views[view].cited = bound
    append(l.pool, l.cited, view)


def _explain_row(l: Linear, row: Row, view: View, bound: i64, change: cython.int) -> None:
    """Why the row failed just before a change, with the view below the bound if there is one."""
    if l.s.proof.on:
        log_step(l, row, view, bound)
    l.advice_taken += row.advised
    if row.kind == INEQUALITY:
        _explain_inequality(l, row, view, bound, change)
    else:
        denial: Denial = Denial(view, bound, change)
        _explain_window(l, row, cython.address(denial))


def _explain_inequality(l: Linear, row: Row, view: View, bound: i64, change: cython.int) -> None:
    l.s.stats.ticks += 1 + (row.size >> 1)
    make_room(l.pool, cython.address(l.ranked), cython.sizeof(Ranked) * (row.size + 1))
    costs = l.ranked  # of leaving each term out, in slack
    count: cython.int = 0
    slack: i64 = -1 - row.bound
    for i in range(row.size):
        term = row.terms + i
        if term.view ^ 1 == view:
            slack += term.coefficient * (1 - bound)
            continue
        low = lower_before(l, term.view, change)
        slack += term.coefficient * low
        free: i64 = max(l.views[term.view].root, l.views[term.view].cited)
        if low > free:
            costs[count] = Ranked(term.coefficient * (low - free), i)
            count += 1
    if slack:
        sort_ranked(costs, count)
    for cost in costs[:count]:
        if cost.key <= slack:
            slack -= cost.key
        else:
            term = row.terms + cost.item
            spared: i64 = slack // term.coefficient if slack >= term.coefficient else 0
            slack -= spared * term.coefficient
            need(l, term.view, lower_before(l, term.view, change) - spared)


def _explain_window(l: Linear, window: Row, denial: cython.pointer[Denial]) -> None:
    """Each task that matters is held in the window for as long as the overload takes, and no longer."""
    resource, start, end = window.opposite, window.words[2], window.words[3]
    tasks, capacity = tasks_of(resource), capacity_of(resource)
    l.s.stats.ticks += 2 * resource.size
    make_room(l.pool, cython.address(l.ranked), cython.sizeof(Ranked) * (resource.size + 1))
    room: i64 = -_least(l, denial, capacity.view ^ 1, -capacity.added)
    _need(l, denial, capacity.view ^ 1, capacity.added - room)
    slack: i64 = -1 - room * (1 if window.kind == PEAK else end - start)
    count: cython.int = 0
    for i in range(resource.size):
        task = tasks + i
        length = _least(l, denial, task.duration.view, task.duration.added)
        inside: i64 = min(
            min(length, end - start),
            min(
                _least(l, denial, task.start.view, task.start.added) + length - start,
                _least(l, denial, task.start.view ^ 1, -task.start.added) + end,
            ),
        )
        if inside > 0 and (window.kind != PEAK or inside == end - start or i == window.bound):
            height = _least(l, denial, task.need.view, task.need.added)
            l.ranked[count] = Ranked(height * (1 if window.kind == PEAK else inside), i)
            slack += l.ranked[count].key
            count += 1
    sort_ranked(l.ranked, count)
    for load in l.ranked[:count]:
        if load.key <= slack:
            slack -= load.key
            continue
        task = tasks + load.item
        length = _least(l, denial, task.duration.view, task.duration.added)
        height = _least(l, denial, task.need.view, task.need.added)
        if window.kind == PEAK:
            inside = 1 if load.item == window.bound else end - start
        else:
            inside, slack = load.key // height - slack // height, slack % height
        _need(l, denial, task.duration.view, length - task.duration.added)
        _need(l, denial, task.need.view, height - task.need.added)
        _need(l, denial, task.start.view, start + inside - length - task.start.added)
        _need(l, denial, task.start.view ^ 1, inside - end + task.start.added)


def _least(l: Linear, denial: cython.pointer[Denial], view: i64, added: i64) -> i64:
    low = lower_before(l, view, denial.change)
    return added + (max(low, 1 - denial.bound) if view ^ 1 == denial.view else low)


def _need(l: Linear, denial: cython.pointer[Denial], view: i64, bound: i64) -> None:
    if view ^ 1 != denial.view or bound > 1 - denial.bound:
        need(l, view, bound)
