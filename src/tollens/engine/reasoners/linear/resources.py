# cython: infer_types=True, cdivision=True
"""Tasks that share a resource. The work depends on their number, and not on the length of the horizon.

Every conclusion names a window of time that would be overloaded without it, and that is all that its
explanation and its checker need. A cumulative resource gets timetabling with pointwise reasons (Schutt and
others 2011), and a unary one overload checking and edge finding. Latest starts are the earliest ones with
time mirrored.
"""

import cython
from cython.cimports.libc.limits import LLONG_MAX
from cython.cimports.tollens.cnf.linear_log import Record
from cython.cimports.tollens.engine.core.state import i64
from cython.cimports.tollens.engine.reasoners.linear.bounds import raise_bound
from cython.cimports.tollens.engine.reasoners.linear.resources import Span, Step
from cython.cimports.tollens.engine.reasoners.linear.rows import hold_while_reason, new_row
from cython.cimports.tollens.engine.reasoners.linear.state import (
    ENERGY,
    NO_VIEW,
    PEAK,
    ROW_FAILS,
    UNARY,
    Linear,
    Ranked,
    Row,
    View,
    capacity_of,
    least,
    most,
    sort_ranked,
    tasks_of,
)
from cython.cimports.tollens.engine.reasoners.pool import make_room
from cython.cimports.tollens.engine.reasoners.reasons import fail

MOST_HOPS = cython.declare(i64, 8)  # a task that would need more to pass a peak, instant by instant, jumps it


def propagate_resource(l: Linear, resource: Row) -> cython.bint:
    """False on a conflict."""
    make_room(l.pool, cython.address(l.scratch), 8 * 10 * (resource.size + 1))
    make_room(l.pool, cython.address(l.ranked), cython.sizeof(Ranked) * 2 * (resource.size + 1))
    if resource.kind == UNARY:
        return _find_edges(l, resource, False) and _find_edges(l, resource, True)
    return _timetable(l, resource, False) and _timetable(l, resource, True)


def _spans(l: Linear, resource: Row, mirrored: cython.bint) -> cython.pointer[Span]:
    spans, tasks = cython.cast(cython.pointer[Span], l.scratch), tasks_of(resource)
    for i in range(resource.size):
        first, last, length = least(l, tasks[i].start), most(l, tasks[i].start), least(l, tasks[i].duration)
        if mirrored:
            first, last = -last - length, -first - length
        spans[i] = Span(first, last, length, least(l, tasks[i].need) if length > 0 else 0)
    l.s.stats.ticks += resource.size
    return spans


def _timetable(l: Linear, resource: Row, mirrored: cython.bint) -> cython.bint:
    spans, capacity = _spans(l, resource, mirrored), capacity_of(resource)
    steps = cython.cast(cython.pointer[Step], spans + resource.size)
    count = _profile(l, spans, resource.size, steps)
    highest: i64 = 0
    for k in range(count):
        highest = max(highest, steps[k].height)
        if steps[k].height > least(l, capacity):
            middle: i64 = steps[k].time + (steps[k + 1].time - steps[k].time) // 2 // l.grain * l.grain
            window = _window(l, resource, PEAK, middle, middle + 1, mirrored)
            height: i64 = min(steps[k].height, most(l, capacity) + 1)
            if not _conclude(l, window, capacity.view, height - capacity.added):
                return False
    room = most(l, capacity)
    for i in range(resource.size):
        span = spans + i
        if span.first == span.last or highest + span.height <= room:
            continue
        l.s.stats.ticks += 1 + (count >> 2)
        start = span.first
        for k in range(count - 1):
            begin, end = steps[k].time, steps[k + 1].time
            if begin >= start + span.length:
                break
            is_own: cython.bint = span.last <= begin and end <= span.first + span.length
            if is_own or steps[k].height + span.height <= room:
                continue
            while start < end:
                instant: i64 = min(end, start + span.length) - 1
                start = end if end - instant > MOST_HOPS * span.length else instant + 1
                window = _window(l, resource, PEAK, instant, start, mirrored)
                if not _delay(l, window, i, start, span.length, mirrored):
                    return False
    return True


def _profile(
    l: Linear, spans: cython.pointer[Span], size: cython.int, steps: cython.pointer[Step]
) -> cython.int:
    """The load of the parts that tasks cover wherever they start. Gives the number of steps."""
    events: cython.int = 0
    for i in range(size):
        if spans[i].height and spans[i].last < spans[i].first + spans[i].length:
            l.ranked[events] = Ranked(spans[i].last, 2 * i)
            l.ranked[events + 1] = Ranked(spans[i].first + spans[i].length, 2 * i + 1)
            events += 2
    sort_ranked(l.ranked, events)
    l.s.stats.ticks += 2 * events
    count: cython.int = 0
    height: i64 = 0
    for event in l.ranked[:events]:
        height += -spans[event.item >> 1].height if event.item & 1 else spans[event.item >> 1].height
        count += not count or steps[count - 1].time < event.key
        steps[count - 1] = Step(event.key, height)
    return count


def _find_edges(l: Linear, resource: Row, mirrored: cython.bint) -> cython.bint:
    """For each latest end, the windows up to it. A task that does not fit a window's slack follows it."""
    size, spans = resource.size, _spans(l, resource, mirrored)
    order = cython.cast(cython.pointer[Ranked], spans + size)  # by earliest start
    slacks = cython.cast(cython.pointer[i64], order + size)
    longest: i64 = 0
    for i in range(size):
        order[i] = Ranked(spans[i].first, i)
        longest = max(longest, spans[i].length)
    sort_ranked(order, size)
    l.s.stats.ticks += size * size >> 2
    for closing in range(size):
        end: i64 = spans[closing].last + spans[closing].length
        work: i64 = 0
        tightest: i64 = LLONG_MAX
        for k in range(size - 1, -1, -1):
            span = spans + order[k].item
            work += span.length if span.last + span.length <= end else 0
            slacks[k] = end - span.first - work if work else LLONG_MAX
            tightest = min(tightest, slacks[k])
        if tightest >= longest:
            continue
        best: cython.int = 0
        for k in range(size):
            best = k if slacks[k] <= slacks[best] else best
            span = spans + order[k].item
            if slacks[best] < 0:
                return _conclude(l, _window(l, resource, ENERGY, order[best].key, end, mirrored), NO_VIEW, 0)
            if span.last + span.length > end and min(span.length, end - span.first) > slacks[best]:
                window = _window(l, resource, ENERGY, order[best].key, end, mirrored)
                if not _delay(l, window, order[k].item, end - slacks[best], span.length, mirrored):
                    return False
    return True


def _window(l: Linear, resource: Row, kind: cython.int, start: i64, end: i64, mirrored: cython.bint) -> Row:
    window = new_row(l, 0, -1, 4)
    window.kind, window.opposite = kind, resource
    window.words[0], window.words[1] = Record.WINDOW, resource.number
    window.words[2], window.words[3] = -end if mirrored else start, -start if mirrored else end
    return window


def _delay(
    l: Linear, window: Row, task: cython.int, start: i64, length: i64, mirrored: cython.bint
) -> cython.bint:
    window.bound = task  # which of a peak's tasks need not run throughout
    amount = tasks_of(window.opposite)[task].start
    if mirrored:
        return _conclude(l, window, amount.view ^ 1, start + length + amount.added)
    return _conclude(l, window, amount.view, start - amount.added)


def _conclude(l: Linear, window: Row, view: View, bound: i64) -> cython.bint:
    changes = l.changes_size
    consistent: cython.bint = view != NO_VIEW
    if not consistent:
        l.failed_row = window
        fail(l.s, l.seat, ROW_FAILS)
    elif bound > l.lower[view]:
        consistent = raise_bound(l, view, bound, window)
    hold_while_reason(l, window, changes)
    return consistent
