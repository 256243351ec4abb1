# cython: infer_types=True, cdivision=True
"""The assignment, in the order in which it was made."""

import cython
from cython.cimports.tollens.engine.core.heap import insert_in_heap
from cython.cimports.tollens.engine.core.queue import dequeue
from cython.cimports.tollens.engine.core.state import FIXED, Lit, Ref, State, sign_of, u64
from cython.cimports.tollens.engine.core.trail import assign
from cython.cimports.tollens.engine.parallel.outbox import offer
from cython.cimports.tollens.engine.proof.lemmas import cite_trail, derive


def fix(s: State, lit: Lit, reason: Ref) -> None:
    """A literal at level 0 becomes a unit clause of the proof, so that its reason may go."""
    if reason:
        cite_trail(s, reason, cython.address(lit), 1)
        identity = derive(s, cython.address(lit), 1)
        if s.proof.lrat:
            s.proof.units[lit >> 1] = identity
    s.assigned[lit >> 1].reason = s.assigned[lit >> 1].other = 0
    s.variables[lit >> 1].status = FIXED
    dequeue(s, lit >> 1)
    offer(s, cython.address(lit), 1, 0)
    s.stats.fixed += 1
    s.stats.active -= 1


def assign_unit(s: State, lit: Lit, identity: u64) -> None:
    if s.proof.lrat:
        s.proof.units[lit >> 1] = identity
    assign(s, lit, 0, 0, 0)


def open_level(s: State, lit: Lit) -> None:
    """Decide the literal. If it is true already, the level stays empty."""
    s.level += 1
    level = s.levels + s.level
    level.decision, level.start, level.count, level.stamp = lit, s.trail_size, 0, 0
    if not s.values[lit]:
        assign(s, lit, s.level, 0, 0)


def backtrack(s: State, level: cython.int) -> None:
    """Undo the higher levels. Lower literals among them stay, and are propagated again."""
    if level >= s.level:
        return
    s.door.lowest_level = min(s.door.lowest_level, level)
    values, assigned, links = s.values, s.assigned, s.queue.links
    stable, saving = s.stable, not s.probing
    cursor = s.queue.cursor
    newest = links[cursor].stamp
    kept = s.levels[level + 1].start
    s.propagated = min(s.propagated, kept)
    for lit in s.trail[kept : s.trail_size]:
        var = lit >> 1
        if assigned[var].level <= level:
            s.trail[kept], assigned[var].position = lit, kept
            kept += 1
            continue
        values[lit] = values[lit ^ 1] = 0
        if saving:
            s.phases[var].saved = sign_of(lit)
        if stable:
            if not s.heap.places[var]:
                insert_in_heap(s, var)
        elif links[var].stamp > newest:
            cursor, newest = var, links[var].stamp
    s.queue.cursor = cursor
    s.trail_size = kept
    s.level = level
