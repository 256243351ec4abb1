# cython: infer_types=True, cdivision=True
"""Local search for better saved phases: ProbSAT (Balint and Schöning 2012) on the irredundant clauses."""

import cython
from cython.cimports.libc.math import pow
from cython.cimports.libc.string import memset
from cython.cimports.tollens.engine.core.limits import grant, may_go_on
from cython.cimports.tollens.engine.core.memory import pop, push, release, zeroed
from cython.cimports.tollens.engine.core.propagate import propagate
from cython.cimports.tollens.engine.core.state import (
    Lit,
    State,
    Value,
    clause_at,
    i64,
    is_satisfied,
    random_below,
    u32,
)
from cython.cimports.tollens.engine.core.trail import all_assigned, backtrack
from cython.cimports.tollens.engine.search.decide import decide
from cython.cimports.tollens.engine.search.walk import MAX_BREAKS, Tally, Walker, WalkerFields


def walk(s: State) -> None:
    """The literals on the trail stay as they are."""
    start = s.stats.ticks
    limit = grant(s, s.due.walk, s.options.walk_effort)
    _warm_up(s)
    fields = cython.declare(WalkerFields)
    w: Walker = cython.cast(Walker, memset(cython.address(fields), 0, cython.sizeof(fields)))
    _index_clauses(s, w)
    _weigh_breaks(s, w)
    fewest = w.broken.size
    while w.broken.size and may_go_on(s, limit):
        lit = _pick_literal(s, w, w.broken.data[random_below(s, w.broken.size)])
        if not lit:
            break
        _flip(s, w, lit)
        if w.broken.size < fewest:
            fewest = w.broken.size
            while w.flipped.size:
                var = pop(w.flipped)
                s.phases[var].saved = w.values[2 * var]
    release(w.values)
    release(w.tallies)
    release(w.starts)
    release(w.occurrences)
    release(w.refs.data)
    release(w.broken.data)
    release(w.flipped.data)
    s.stats.simplify_ticks += s.stats.ticks - start


def _warm_up(s: State) -> None:
    """Start from a full propagation that ignores conflicts: walks are bad at long implication chains."""
    level = s.level
    while not all_assigned(s):
        decide(s)
        while propagate(s):
            pass
    backtrack(s, level)


def _index_clauses(s: State, w: Walker) -> None:
    w.values = cython.cast(cython.pointer[Value], zeroed(s, 2 * s.size))
    w.starts = cython.cast(cython.pointer[u32], zeroed(s, 4 * (2 * s.size + 1)))
    for var in range(1, s.size):
        if not s.values[2 * var]:
            w.values[2 * var], w.values[2 * var + 1] = s.phases[var].saved, -s.phases[var].saved
    for ref in s.clauses.data[: s.clauses.size]:
        clause = clause_at(s, ref)
        if not clause.glue and not clause.garbage and not is_satisfied(s, clause):
            push(s, w.refs, ref)
            for lit in clause.lits[: clause.size]:
                w.starts[lit] += 1
    for i in range(2 * s.size):
        w.starts[i + 1] += w.starts[i]

    w.occurrences = cython.cast(cython.pointer[u32], zeroed(s, 4 * cython.cast(i64, w.starts[2 * s.size])))
    w.tallies = cython.cast(cython.pointer[Tally], zeroed(s, w.refs.size * cython.sizeof(Tally)))
    for index in range(w.refs.size):
        clause = clause_at(s, w.refs.data[index])
        for lit in clause.lits[: clause.size]:
            w.starts[lit] -= 1
            w.occurrences[w.starts[lit]] = index
            w.tallies[index].true_literals += w.values[lit] > 0
        if not w.tallies[index].true_literals:
            _mark_broken(s, w, index)


def _weigh_breaks(s: State, w: Walker) -> None:
    """Longer clauses call for a greedier walk. Every other walk takes the base that suits short ones."""
    length = w.starts[2 * s.size] / (w.refs.size + 1.0)
    base = min(max(2.0, 0.9 * length - 0.5), 7.4) if random_below(s, 2) else 2.0
    for breaks in range(MAX_BREAKS + 1):
        w.weights[breaks] = pow(base, -breaks)


def _pick_literal(s: State, w: Walker, index: u32) -> Lit:
    """A literal's chance falls exponentially with the number of clauses that flipping it would break."""
    clause = clause_at(s, w.refs.data[index])
    total: cython.double = 0
    picked: Lit = 0
    for lit in clause.lits[: clause.size]:
        if not w.values[lit]:
            continue
        breaks: i64 = 0
        for other in w.occurrences[w.starts[lit ^ 1] : w.starts[(lit ^ 1) + 1]]:
            breaks += w.tallies[other].true_literals == 1
        s.stats.ticks += 2 + (w.starts[(lit ^ 1) + 1] - w.starts[lit ^ 1]) // 4
        weight = w.weights[min(breaks, MAX_BREAKS)]
        total += weight
        if random_below(s, 1 << 30) * total <= weight * (1 << 30):
            picked = lit
    return picked


def _flip(s: State, w: Walker, lit: Lit) -> None:
    s.stats.flips += 1
    w.values[lit], w.values[lit ^ 1] = 1, -1
    push(s, w.flipped, lit >> 1)
    for index in w.occurrences[w.starts[lit] : w.starts[lit + 1]]:
        w.tallies[index].true_literals += 1
        if w.tallies[index].true_literals == 1:
            last = pop(w.broken)
            w.broken.data[w.tallies[index].place] = last
            w.tallies[last].place = w.tallies[index].place
    for index in w.occurrences[w.starts[lit ^ 1] : w.starts[(lit ^ 1) + 1]]:
        w.tallies[index].true_literals -= 1
        if not w.tallies[index].true_literals:
            _mark_broken(s, w, index)
    s.stats.ticks += 4 + (w.starts[(lit | 1) + 1] - w.starts[lit & ~1]) // 4


def _mark_broken(s: State, w: Walker, index: u32) -> None:
    w.tallies[index].place = w.broken.size
    push(s, w.broken, index)
