# cython: infer_types=True, cdivision=True
"""The one place where the search meets its reasoners, and where they get their effort.

Each is consulted once the clauses and the reasoners before it have nothing more to say. It works in bursts.
After a burst in which it had a hand in many conflicts its share of the ticks grows; otherwise the share
shrinks, and it rests until the clauses have had their due. Simplifiers never consult a reasoner.
"""

import cython
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.tollens.engine.core.collect import collect_garbage
from cython.cimports.tollens.engine.core.extension import restore_clauses
from cython.cimports.tollens.engine.core.propagate import settle
from cython.cimports.tollens.engine.core.state import Lit, State, i64
from cython.cimports.tollens.engine.core.trail import backtrack
from cython.cimports.tollens.engine.core.variables import reserve_variables
from cython.cimports.tollens.engine.reasoners.door import clause_ticks
from cython.cimports.tollens.engine.reasoners.reasoner import Reasoner, pace_of
from cython.cimports.tollens.engine.reasoners.reasons import learn_conflict
from cython.cimports.tollens.engine.search.analyze import learn_from

MOST_UNLISTED_WORDS = cython.declare(i64, 1 << 25)
CONFLICTS_PER_LEMMA = cython.declare(i64, 8)  # a burst with more has not paid


def prepare_reasoners(s: State) -> None:
    backtrack(s, 0)
    reserve_variables(s, 2)  # there may be none yet
    _report_backtracking(s)
    for seat in range(s.door.size):
        cython.cast(Reasoner, s.door.seats[seat]).prepare()
        pace = pace_of(s, seat)
        pace.share = pace.share or pace.most_share // 4
    if s.revived:
        restore_clauses(s)
    settle(s)


def release_reasons(s: State) -> None:
    """Leave no literal whose reason is still to be asked for, so that a reasoner may go."""
    backtrack(s, 0)


def consult(s: State) -> cython.bint:
    """Whether some reasoner has changed the state of the search."""
    if s.door.unlisted > MOST_UNLISTED_WORDS:
        if settle(s):
            collect_garbage(s)
            settle(s)
        return True
    _report_backtracking(s)
    for seat in range(s.door.size):  # noqa: SIM110
        if _wakes(s, seat) or _consult(s, seat):
            return True
    return False


def suggested_decision(s: State) -> Lit:
    _report_backtracking(s)
    for seat in range(s.door.size):
        if pace_of(s, seat).awake and (lit := cython.cast(Reasoner, s.door.seats[seat]).decision()):
            return lit
    return 0


def reasoners_accept(s: State) -> cython.bint:
    for seat in range(s.door.size):
        if pace_of(s, seat).essential and (
            s.stopped or not cython.cast(Reasoner, s.door.seats[seat]).accepts()
        ):
            return False
    return True


def _report_backtracking(s: State) -> None:
    if s.door.lowest_level != INT_MAX:
        for seat in range(s.door.size):
            cython.cast(Reasoner, s.door.seats[seat]).backtrack(s.door.lowest_level)
        s.door.lowest_level = INT_MAX


def _consult(s: State, seat: cython.int) -> cython.bint:
    if not pace_of(s, seat).awake:
        return False
    ticks, findings = s.stats.ticks, s.stats.implied + s.stats.explained
    s.door.consulting = True
    cython.cast(Reasoner, s.door.seats[seat]).propagate()
    s.door.consulting = False
    s.stats.reasoner_ticks += s.stats.ticks - ticks
    ticks = s.stats.ticks - ticks
    if s.door.conflict:
        learn_conflict(s)
    if conflict := s.door.conflict:
        s.door.conflict = 0
        learn_from(s, conflict)
    _charge(s, seat, ticks)
    return findings != s.stats.implied + s.stats.explained or s.door.lowest_level != INT_MAX


def _wakes(s: State, seat: cython.int) -> cython.bint:
    """A burst starts from the assumptions, where a lemma is worth the most. True if that took a restart."""
    pace = pace_of(s, seat)
    if pace.awake or clause_ticks(s) < pace.wake:
        return False
    pace.awake, pace.spent, pace.useful = True, 0, 0
    pace.first_conflict, pace.first_tick = s.stats.conflicts, clause_ticks(s)
    if s.level <= s.assumptions.size:
        return False
    backtrack(s, s.assumptions.size)
    return True


def _charge(s: State, seat: cython.int, ticks: i64) -> None:
    pace = pace_of(s, seat)
    pace.spent += ticks
    if pace.spent < s.options.reason_burst or pace.essential:
        return
    if CONFLICTS_PER_LEMMA * pace.useful > s.stats.conflicts - pace.first_conflict:
        pace.share = min(4 * pace.share, pace.most_share)
    else:
        pace.share //= 4
    pace.share = max(pace.share, s.options.reason_effort)
    pace.wake = pace.first_tick + 100 * pace.spent // pace.share
    pace.awake = clause_ticks(s) >= pace.wake
    pace.spent, pace.useful = 0, 0
    pace.first_conflict, pace.first_tick = s.stats.conflicts, clause_ticks(s)
