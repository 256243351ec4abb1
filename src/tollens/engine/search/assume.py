# cython: infer_types=True, cdivision=True
"""What a call begins with, its clauses and assumptions, and the core that explains a failure."""

import cython
from cython.cimports.tollens.engine.core.clauses import HEADER_WORDS, IDENTITY_WORDS, add_input
from cython.cimports.tollens.engine.core.collect import tidy, tidy_due
from cython.cimports.tollens.engine.core.extension import restore_clauses
from cython.cimports.tollens.engine.core.memory import pop, push, reserve
from cython.cimports.tollens.engine.core.propagate import propagate, settle
from cython.cimports.tollens.engine.core.state import (
    ELIMINATED,
    UNKNOWN,
    UNSATISFIABLE,
    Lit,
    Ref,
    State,
    clause_at,
    i64,
    level_of,
    sign_of,
)
from cython.cimports.tollens.engine.core.trail import backtrack
from cython.cimports.tollens.engine.core.variables import (
    expect_names,
    find_literal,
    import_literal,
    reserve_levels,
    reserve_variables,
    revive,
)
from cython.cimports.tollens.engine.reasoners.reasons import reason_of
from cython.cimports.tollens.engine.search.decide import assume_next


def add_given_clauses(s: State) -> None:
    backtrack(s, 0)
    if s.given_size > 1000:
        _make_room(s)
    start: i64 = 0
    for end in range(s.given_size):
        if end + 64 < s.given_size and s.slots:
            expect_names(s, s.given[end + 64], s.given[end + 32])
        if not s.given[end]:
            s.stats.added += 1
            add_input(s, s.given + start, end - start, s.stats.added)
            start = end + 1


def _make_room(s: State) -> None:
    """Growing once saves copies. The highest name counts the variables, unless the numbering is sparse."""
    clauses: i64 = 0
    highest: cython.int = 0
    for name in s.given[: s.given_size]:
        clauses += not name
        highest = max(highest, abs(name))
    reserve(s, s.clauses, clauses)
    reserve(s, s.arena, 1 + s.given_size + clauses * (HEADER_WORDS - 1 + IDENTITY_WORDS * s.proof.lrat))
    reserve_variables(s, 1 + min(highest, s.given_size // 4))


def freeze_given(s: State) -> None:
    for name in s.given[: s.given_size]:
        lit = import_literal(s, name)
        s.variables[lit >> 1].frozen = True


def freeze_everything(s: State) -> None:
    for var in range(1, s.size):
        if s.variables[var].status == ELIMINATED:
            revive(s, var)
        s.variables[var].frozen = True


def prefer_given(s: State) -> None:
    backtrack(s, 0)  # or the present values would be saved over ours
    s.guided = True
    for name in s.given[: s.given_size]:
        lit = find_literal(s, name) or import_literal(s, name)
        phases = s.phases + (lit >> 1)
        phases.saved = phases.target = phases.best = phases.preferred = sign_of(lit)


def assume_given(s: State) -> None:
    """Take new assumptions. The levels that they share with the last call's are kept as they stand."""
    s.assumptions.size = s.core.size = 0
    shared: cython.int = 0
    for name in s.given[: s.given_size]:
        lit = import_literal(s, name)
        s.variables[lit >> 1].frozen = True
        if shared == s.assumptions.size and shared < s.level and s.levels[shared + 1].decision == lit:
            shared += 1
        push(s, s.assumptions, lit)
    reserve_levels(s)
    backtrack(s, shared)
    if s.revived:
        backtrack(s, 0)
        restore_clauses(s)
    if tidy_due(s):
        tidy(s)
    elif not s.level:
        settle(s)


def find_core(s: State, conflict: Ref) -> None:
    """Gather the assumptions behind a conflict or, if there is none, behind the next one's being false."""
    if conflict:
        _follow_clause(s, conflict)
    else:
        failed = s.assumptions.data[s.level]
        push(s, s.core, failed)
        _follow(s, failed)
    done = 0
    while done < s.analyzed.size:
        var = s.analyzed.data[done]
        done += 1
        if s.assigned[var].other:
            _follow(s, s.assigned[var].other)
        elif s.assigned[var].reason:
            _follow_clause(s, reason_of(s, var))
        else:
            push(s, s.core, s.levels[s.assigned[var].level].decision)
    while s.analyzed.size:
        s.seen[pop(s.analyzed)] = False


def propagate_given(s: State) -> None:
    """Make the assumptions and propagate, but do not search."""
    assume_given(s)
    s.status = UNSATISFIABLE
    while not s.refuted:
        if conflict := propagate(s):
            find_core(s, conflict)
            backtrack(s, s.level - 1 if s.core.size else 0)
            if not s.level:
                settle(s)
            return
        if s.level == s.assumptions.size:
            s.status = UNKNOWN
            return
        if not assume_next(s):
            find_core(s, 0)
            return


def _follow_clause(s: State, ref: Ref) -> None:
    clause = clause_at(s, ref)
    for lit in clause.lits[: clause.size]:
        _follow(s, lit)


def _follow(s: State, lit: Lit) -> None:
    if not s.seen[lit >> 1] and level_of(s, lit):
        s.seen[lit >> 1] = True
        push(s, s.analyzed, lit >> 1)
