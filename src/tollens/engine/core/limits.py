# cython: infer_types=True, cdivision=True
"""When to stop, and how much effort a technique may spend.

The clock can end a search but never steers it: all else is decided by counts, so runs repeat.
"""

import cython
from cython.cimports.cpython.time import monotonic
from cython.cimports.libc.math import log10, pow
from cython.cimports.tollens.engine.core.limits import POLL_TICKS, search_ticks
from cython.cimports.tollens.engine.core.state import Delay, Effort, State, i64


def poll(s: State) -> None:
    s.host.next_poll = s.stats.ticks + POLL_TICKS
    now = monotonic()
    if s.host.interrupted or now >= s.host.deadline:
        s.stopped = True
    elif now >= s.host.next_visit:
        s.host.attend(s.host.engine)
        s.host.next_visit = monotonic() + 0.1


def grant(s: State, effort: cython.pointer[Effort], percent: cython.int) -> i64:
    """The tick count at which a technique must end: its share of the search since it last ran."""
    searched = max(search_ticks(s) - effort.search_ticks, s.options.minimum_effort)
    effort.search_ticks = search_ticks(s)
    return s.stats.ticks + searched * percent // 100


def sits_out(delay: cython.pointer[Delay]) -> cython.bint:
    if not delay.left:
        return False
    delay.left -= 1
    return True


def adapt_delay(delay: cython.pointer[Delay], success: cython.bint) -> None:
    delay.length = delay.length // 2 if success else delay.length + 1
    delay.left = delay.length


def conflicts_after(s: State, interval: cython.int, n: i64, power: cython.int) -> i64:
    """The conflict count after a pause of interval · n · (log n)^power."""
    return s.stats.conflicts + cython.cast(i64, interval * n * pow(log10(n + 9), power))
