# cython: infer_types=True, cdivision=True
"""When the simplifiers run. Each starts at level 0, with no garbage and no fixed literal in the clauses.

They wait for a number of conflicts, so an easy formula never meets them, and for the search to have cost more
than a few passes over the clauses would.
"""

import cython
from cython.cimports.tollens.engine.core.collect import tidy
from cython.cimports.tollens.engine.core.limits import conflicts_after, grant, search_ticks, should_stop
from cython.cimports.tollens.engine.core.state import Action, Effort, State, i64
from cython.cimports.tollens.engine.core.trail import backtrack
from cython.cimports.tollens.engine.parallel.editions import publish
from cython.cimports.tollens.engine.parallel.outbox import is_follower
from cython.cimports.tollens.engine.simplify.congruence import close_congruences
from cython.cimports.tollens.engine.simplify.eliminate import eliminate
from cython.cimports.tollens.engine.simplify.factor import factor
from cython.cimports.tollens.engine.simplify.failed import find_failed_literals
from cython.cimports.tollens.engine.simplify.substitute import substitute
from cython.cimports.tollens.engine.simplify.sweep import sweep
from cython.cimports.tollens.engine.simplify.vivify import vivify


def probing_due(s: State) -> cython.bint:
    return _due(s, s.due.probe, s.due.probing)


def elimination_due(s: State) -> cython.bint:
    return _due(s, s.due.eliminate, s.due.elimination) and not is_follower(s)


def run_probing(s: State) -> None:
    start = _begin(s)
    s.stats.probings += 1
    s.due.probing.search_ticks = search_ticks(s)
    _run(s, s.options.substitute, substitute)
    _run(s, s.options.congruence and not s.stats.adopted, close_congruences)
    _run(s, s.options.substitute, substitute)
    _run(s, s.options.failed, find_failed_literals)
    _run(s, s.options.vivify, vivify)
    _run(s, s.options.sweep, sweep)
    _run(s, s.options.substitute, substitute)
    _run(s, s.options.factor and not is_follower(s), factor)
    _end(s, start)
    s.due.probe = conflicts_after(s, s.options.probe_interval, s.stats.probings, 2)


def run_elimination(s: State) -> None:
    start = _begin(s)
    s.stats.eliminations += 1
    limit = grant(s, s.due.elimination, s.options.eliminate_effort) + 200 * s.stats.clauses
    if (s.options.eliminate or s.options.subsume) and tidy(s):
        eliminate(s, limit)
    _end(s, start)
    s.due.eliminate = conflicts_after(s, s.options.eliminate_interval, s.stats.eliminations, 2)


def _due(s: State, conflicts: i64, effort: cython.pointer[Effort]) -> cython.bint:
    """If conflicts are slow to come, the first round does not wait for them."""
    waited = search_ticks(s) - effort.search_ticks
    patience = s.options.patience * s.clauses.size
    if waited < patience or not s.options.simplify:
        return False
    return s.stats.conflicts >= conflicts or (not effort.search_ticks and waited > 2 * patience + 5_000_000)


def _begin(s: State) -> i64:
    backtrack(s, 0)
    s.probing = True
    return s.stats.ticks


def _run(s: State, enabled: cython.bint, technique: Action) -> None:
    if enabled and not should_stop(s) and tidy(s):
        technique(s)


def _end(s: State, start: i64) -> None:
    tidy(s)
    publish(s)
    s.probing = False
    s.stats.simplify_ticks += s.stats.ticks - start
