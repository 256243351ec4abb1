# cython: infer_types=True, cdivision=True
"""The search loop."""

import cython
from cython.cimports.tollens.engine.core.extension import save_model
from cython.cimports.tollens.engine.core.limits import should_stop
from cython.cimports.tollens.engine.core.propagate import propagate
from cython.cimports.tollens.engine.core.state import SATISFIABLE, UNKNOWN, UNSATISFIABLE, State, u64
from cython.cimports.tollens.engine.core.trail import all_assigned, open_level
from cython.cimports.tollens.engine.parallel.editions import catch_up
from cython.cimports.tollens.engine.parallel.share import share, sharing_due
from cython.cimports.tollens.engine.proof.tracer import flush_proof
from cython.cimports.tollens.engine.reasoners.door import (
    clause_ticks,
    consult,
    reasoners_accept,
    suggested_decision,
)
from cython.cimports.tollens.engine.search.analyze import learn_from
from cython.cimports.tollens.engine.search.assume import assume_given, find_core
from cython.cimports.tollens.engine.search.decide import assume_next, decide
from cython.cimports.tollens.engine.search.lucky import try_lucky_phases
from cython.cimports.tollens.engine.search.modes import start_modes, switch_due, switch_mode
from cython.cimports.tollens.engine.search.reduce import reduce, reduce_due
from cython.cimports.tollens.engine.search.rephase import rephase, rephase_due
from cython.cimports.tollens.engine.search.restart import making_headway, restart, restart_due
from cython.cimports.tollens.engine.simplify.schedule import (
    elimination_due,
    probing_due,
    run_elimination,
    run_probing,
)


def start_engine(s: State, seed: u64) -> None:
    s.owner, s.size = s, 1
    s.random = seed
    s.heap.increment = 1
    s.due.reduce = s.options.reduce_interval
    s.due.rephase = s.options.rephase_interval
    s.due.probe, s.due.eliminate = s.options.first_probe, s.options.first_eliminate
    s.due.wander = s.options.wander_interval
    start_modes(s)


def solve_given(s: State) -> None:
    s.stats.solves += 1
    s.model_size = s.target_size = s.best_size = 0
    assume_given(s)
    if s.options.lucky and s.stats.solves == 1 and not (s.assumptions.size or s.guided or s.refuted):
        try_lucky_phases(s)
    resume_solving(s)


def resume_solving(s: State) -> None:
    search(s)
    if s.status == SATISFIABLE:
        save_model(s)
    elif s.status == UNSATISFIABLE and not s.refuted:
        find_core(s, 0)
    flush_proof(s)


def search(s: State) -> None:
    s.status = UNKNOWN
    while s.status == UNKNOWN:
        if s.refuted:
            s.status = UNSATISFIABLE
        elif conflict := propagate(s):
            learn_from(s, conflict)
        elif s.door.size and consult(s):
            continue
        elif s.level < s.assumptions.size:
            if not assume_next(s):
                s.status = UNSATISFIABLE
        elif all_assigned(s) and reasoners_accept(s):
            s.status = SATISFIABLE
        elif should_stop(s) or s.stats.conflicts >= s.host.conflict_limit or _stalled(s):
            return
        elif sharing_due(s):
            catch_up(s)
            share(s)
        elif making_headway(s):
            _decide(s)
        elif reduce_due(s):
            reduce(s)
        elif switch_due(s):
            switch_mode(s)
        elif restart_due(s):
            restart(s)
        elif rephase_due(s):
            rephase(s)
        elif probing_due(s):
            run_probing(s)
        elif elimination_due(s):
            run_elimination(s)
        else:
            _decide(s)


def _decide(s: State) -> None:
    if s.door.size and (lit := suggested_decision(s)):
        s.stats.decisions += 1
        open_level(s, lit)
    else:
        decide(s)


def _stalled(s: State) -> cython.bint:
    return clause_ticks(s) >= s.host.stall_ticks and s.stats.conflicts >= s.host.stall_conflicts
