# cython: infer_types=True, cdivision=True
"""Shortens a learnt clause, one decision level at a time.

Shrinking replaces the literals of a level by their own unique implication point, if that brings in no other
level (Fleury and Biere 2021). Failing that, minimisation drops those which the rest imply (Sörensson and
Biere 2009).
"""

import cython
from cython.cimports.tollens.engine.core.memory import push
from cython.cimports.tollens.engine.core.sort import item_of, push_ranked, rank_of, sort_by_rank
from cython.cimports.tollens.engine.core.state import Lit, Stack, State, Var, clause_at, level_of, u64
from cython.cimports.tollens.engine.reasoners.reasons import reason_in_place
from cython.cimports.tollens.engine.search.minimize import ANALYZED, IMPLIED, MAX_DEPTH, OPEN, POISONED


def shorten_lemma(s: State) -> None:
    """The asserting literal stays first. The others end up in descending order of level."""
    lemma: Stack = s.lemma
    for lit in lemma.data[1 : lemma.size]:
        push_ranked(s, s.keys, level_of(s, lit), lit)
        s.seen[lit >> 1] |= IMPLIED
    sort_by_rank(s, s.keys)
    lemma.size = 1
    block: cython.pointer[u64] = s.keys.data
    while block != s.keys.data + s.keys.size:
        size = s.levels[rank_of(block[0])].count
        if size == 1:
            push(s, lemma, item_of(block[0]))
        elif not (s.options.shrink and _shrink_level(s, block, size)):
            _minimize_level(s, block, size)
        block += size
    for i in range(1, (lemma.size + 1) // 2):
        lemma.data[i], lemma.data[lemma.size - i] = lemma.data[lemma.size - i], lemma.data[i]

    for key in s.keys.data[: s.keys.size]:
        s.levels[rank_of(key)].count = 0
    for var in s.visited.data[: s.visited.size]:
        s.seen[var] &= ANALYZED
    s.stats.ticks += s.visited.size
    s.keys.size = s.visited.size = 0


def _minimize_level(s: State, block: cython.pointer[u64], size: cython.int) -> None:
    for key in block[:size]:
        if s.options.minimize and _reason_is_implied(s, item_of(key) >> 1, 0):
            s.stats.minimized += 1
        else:
            push(s, s.lemma, item_of(key))


def _reason_is_implied(s: State, var: Var, depth: cython.int) -> cython.bint:
    assignment = s.assigned + var
    if assignment.other:
        return _is_implied(s, assignment.other >> 1, depth + 1)
    if not (reason := reason_in_place(s, var)):
        return False
    clause = clause_at(s, reason)
    s.stats.ticks += 1
    for lit in clause.lits[: clause.size]:
        if lit >> 1 != var and not s.seen[lit >> 1] & IMPLIED and not _is_implied(s, lit >> 1, depth + 1):
            return False
    return True


def _is_implied(s: State, var: Var, depth: cython.int) -> cython.bint:
    level = s.assigned[var].level
    if s.seen[var] & IMPLIED or not level:
        return True
    if s.seen[var] & POISONED or not s.levels[level].count or depth > MAX_DEPTH:
        return False
    implied = _reason_is_implied(s, var, depth)
    s.seen[var] |= IMPLIED if implied else POISONED
    push(s, s.visited, var)
    return implied


def _shrink_level(s: State, block: cython.pointer[u64], size: cython.int) -> cython.bint:
    level: cython.int = rank_of(block[0])
    position: cython.int = 0
    for key in block[:size]:
        _open(s, item_of(key) >> 1, level)
        position = max(position, s.assigned[item_of(key) >> 1].position)
    resolved = 0
    point: Lit = 0
    while not point:
        lit = s.trail[position]
        position -= 1
        if not s.seen[lit >> 1] & OPEN:
            continue
        resolved += 1
        if resolved == s.work.size:
            point = lit
        elif not _open_reason(s, lit >> 1, level):
            break

    for var in s.work.data[: s.work.size]:
        s.seen[var] &= ~OPEN
        if point:
            s.seen[var] |= IMPLIED
            push(s, s.visited, var)
    s.work.size = 0
    if point:
        if not s.seen[point >> 1] & ANALYZED:
            s.seen[point >> 1] |= ANALYZED
            push(s, s.analyzed, point >> 1)
        push(s, s.lemma, point ^ 1)
        s.stats.shrunken += size - 1
    return point != 0


def _open_reason(s: State, var: Var, level: cython.int) -> cython.bint:
    if s.assigned[var].other:
        return _open(s, s.assigned[var].other >> 1, level)
    if not (reason := reason_in_place(s, var)):
        return False
    clause = clause_at(s, reason)
    s.stats.ticks += 1
    for lit in clause.lits[: clause.size]:  # noqa: SIM110
        if not _open(s, lit >> 1, level):
            return False
    return True


def _open(s: State, var: Var, level: cython.int) -> cython.bint:
    """False if the variable, being of a lower level, would lengthen the lemma."""
    if s.assigned[var].level < level:
        return _is_implied(s, var, 1)
    if not s.seen[var] & OPEN:
        s.seen[var] |= OPEN
        push(s, s.work, var)
    return True
