# cython: infer_types=True, cdivision=True
"""Focused mode's order of decisions: variables move to the front when they take part in a conflict.

Biere and Fröhlich, "Evaluating CDCL variable scoring schemes", 2015.
"""

from cython.cimports.libc.limits import UINT_MAX
from cython.cimports.tollens.engine.core.sort import item_of, push_ranked, sort_by_rank
from cython.cimports.tollens.engine.core.state import Stack, State, Var


def enqueue(s: State, var: Var) -> None:
    if s.queue.clock == UINT_MAX:
        _restamp(s)
    links = s.queue.links
    newest = links[0].older
    s.queue.clock += 1
    links[var].older, links[var].newer, links[var].stamp = newest, 0, s.queue.clock
    links[newest].newer = links[0].older = var
    if not s.values[2 * var]:
        s.queue.cursor = var


def dequeue(s: State, var: Var) -> None:
    links = s.queue.links
    older, newer = links[var].older, links[var].newer
    links[older].newer, links[newer].older = newer, older
    if s.queue.cursor == var:
        s.queue.cursor = older


def move_to_front(s: State, variables: Stack) -> None:
    """The variables keep their order among themselves."""
    for var in variables.data[: variables.size]:
        push_ranked(s, s.keys, s.queue.links[var].stamp, var)
    sort_by_rank(s, s.keys)
    for key in s.keys.data[: s.keys.size]:
        dequeue(s, item_of(key))
        enqueue(s, item_of(key))
    s.keys.size = 0


def newest_unassigned(s: State) -> Var:
    var = s.queue.cursor
    steps = 0
    while s.values[2 * var]:
        var = s.queue.links[var].older
        steps += 1
    s.queue.cursor = var
    s.stats.ticks += steps >> 2
    return var


def _restamp(s: State) -> None:
    s.queue.clock = 0
    var: Var = 0
    while var := s.queue.links[var].newer:
        s.queue.clock += 1
        s.queue.links[var].stamp = s.queue.clock
