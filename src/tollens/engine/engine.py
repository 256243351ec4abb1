# cython: infer_types=True, cdivision=True, auto_pickle=False
"""The engine as Python sees it. Literals are DIMACS integers."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Mapping
from typing import Any, BinaryIO

import cython
from cython.cimports.cpython.buffer import PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.cpython.number import PyNumber_Index
from cython.cimports.cpython.time import monotonic
from cython.cimports.libc.limits import INT_MAX, INT_MIN, LLONG_MAX
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.stdlib import calloc, free
from cython.cimports.tollens.engine.core.extension import extend_model
from cython.cimports.tollens.engine.core.memory import guarded, release_all
from cython.cimports.tollens.engine.core.state import (
    SATISFIABLE,
    SEATS,
    UNKNOWN,
    UNSATISFIABLE,
    Action,
    Lit,
    State,
    StateFields,
    i64,
    is_fixed,
    level_of,
    name_of,
    u8,
)
from cython.cimports.tollens.engine.core.variables import find_literal
from cython.cimports.tollens.engine.parallel.hub import Hub
from cython.cimports.tollens.engine.reasoners.door import clause_ticks, prepare_reasoners, release_reasons
from cython.cimports.tollens.engine.reasoners.reasoner import Reasoner
from cython.cimports.tollens.engine.search.assume import (
    add_given_clauses,
    assume_given,
    freeze_everything,
    freeze_given,
    prefer_given,
    propagate_given,
)
from cython.cimports.tollens.engine.search.enumeration import (
    count_solutions,
    find_next_solution,
    project_on_given,
)
from cython.cimports.tollens.engine.search.loop import resume_solving, solve_given, start_engine

from tollens.base.errors import TollensError
from tollens.engine.options import with_defaults

PROOF_FORMATS = ("drat", "drat-binary", "lrat", "lrat-binary")
STALLED_CONFLICTS = 32  # a search with fewer is slow because the formula is large, not because it is hard
Progress = Callable[[dict[str, int]], None]


class ProofOutput:
    """Where the proof of one search without assumptions goes. The counts are those of the whole CNF.

    The lemmas of reasoners are numbered as if they came after its clauses, so `clauses` must leave them room.
    """

    def __init__(self, file: BinaryIO, format: str, clauses: Any, variables: Any) -> None:
        if format not in PROOF_FORMATS:
            raise TollensError(f"unknown proof format {format!r}", hint=f"use {', '.join(PROOF_FORMATS)}")
        self.file = file
        self.format = format
        self.clauses = clauses
        self.variables = variables


@cython.final
@cython.cclass
class Engine:
    """An incremental CDCL solver. Only `interrupt` and `statistics` may be called while it is at work."""

    s: State
    _busy: cython.bint
    _exhausted: cython.bint  # memory ran out
    _enumerating: cython.bint
    _proof: Any
    _hub: Hub
    _reasoners: Any
    _progress: Any
    _stalled_under: Any  # the assumptions, if the last thing that it did was to stall
    _error: Any  # raised in a callback, and waiting for the search to unwind

    def __cinit__(self) -> None:
        self.s = cython.cast(State, calloc(1, cython.sizeof(StateFields)))
        if not self.s:
            raise MemoryError

    def __init__(
        self, seed: Any = 0, options: Mapping[str, int] | None = None, proof: ProofOutput | None = None
    ) -> None:
        s = self.s
        s.options = with_defaults(options)
        s.host.engine = cython.cast(cython.p_void, self)
        s.host.attend, s.host.write, s.host.stall_ticks = _attend, _write, LLONG_MAX
        self._proof, self._reasoners = proof, []
        if proof is not None:
            s.proof.on = True
            s.proof.lrat, s.proof.binary = proof.format.startswith("lrat"), proof.format.endswith("binary")
            s.proof.last_id, s.proof.last_name = proof.clauses, proof.variables
        start_engine(s, seed % 2**64)

    def __dealloc__(self) -> None:
        if self.s:
            release_all(self.s)
            free(self.s)

    def join(self, hub: Hub, place: cython.int) -> None:
        """Share lemmas with the hub's other engines. All must have the same clauses whenever one searches."""
        if self._proof is not None or not 0 <= place < hub.exchange.size:
            raise ValueError("an engine needs a mailbox of its own to share lemmas, and cannot prove them")
        self._hub = hub
        self.s.exchange, self.s.place = cython.address(hub.exchange), place

    def consult(self, reasoners: Iterable[Reasoner]) -> None:
        """From now on, search with these reasoners, in this order."""
        chosen = list(reasoners)
        self._require_idle()
        if len(chosen) > SEATS or (self.s.proof.on and self._reasoners):
            raise ValueError("there are too many reasoners, or a proof already rests on others")
        self._run(release_reasons, None)
        self._reasoners, self.s.door.size = chosen, len(chosen)
        reasoner: Reasoner
        for seat, reasoner in enumerate(chosen):
            if reasoner.s and reasoner.s != self.s:
                raise ValueError("a reasoner serves one engine")
            reasoner.s = reasoner.pool.engine = self.s
            reasoner.seat, self.s.door.seats[seat] = seat, cython.cast(cython.p_void, reasoner)
        self._run(prepare_reasoners, None)

    def reconsult(self) -> None:
        """Have the reasoners take in what they have been told."""
        self._require_idle()
        self._run(prepare_reasoners, None)

    def axioms(self) -> tuple[Any, bytes]:
        """The reasoners' clauses on which the proof rests, as flat literals, and the seat behind each."""
        door = cython.address(self.s.door)
        literals = array("i", cython.cast(cython.p_char, door.axioms.data)[: 4 * door.axioms.size])
        return literals, bytes([door.authors.data[at] for at in range(door.authors.size)])

    def add_clause(self, literals: Iterable[int]) -> None:
        clause = checked_literals(literals)
        clause.append(0)
        self._require_open()
        self._add(clause)

    def add_clauses(self, flat: Any, start: Any = 0, stop: Any = None) -> None:
        """Add the clauses in a slice of an `array("i")`, each ended by a 0.

        During an enumeration they may only define new variables.
        """
        literals = memoryview(flat)[start:stop]
        if literals.format != "i" or literals.ndim != 1 or (len(literals) and literals[-1]):
            raise TollensError("clauses must come as an array of C ints, with a 0 after each")
        for literal in _address(literals)[: len(literals)]:
            if literal == INT_MIN:
                raise _bad_literal(literal)
        self._add(literals)

    def solve(
        self,
        assumptions: Iterable[int] = (),
        *,
        timeout: Any = None,
        conflicts: Any = None,
        progress: Progress | None = None,
    ) -> bool | None:
        """True, False, or None if a limit or an interrupt came first."""
        literals = checked_literals(assumptions)
        self._require_open()
        if self._stalled_under is not None and literals == self._stalled_under:
            self._run_limited(resume_solving, None, timeout, conflicts, progress)  # as if it had never paused
        else:
            self._run_limited(solve_given, literals, timeout, conflicts, progress)
        if self.s.status == UNKNOWN and self.stalled:
            self._stalled_under = literals
        return self._answer()

    def interrupt(self) -> None:
        """End the search in progress or, if there is none, the next one."""
        self.s.host.interrupted = True

    def clear_interrupt(self) -> None:
        self.s.host.interrupted = False

    def model(self, variables: cython.Py_ssize_t) -> bytes:
        """The last solution: 1 or 0 at the number of each variable up to `variables`."""
        self._require_model()
        extend_model(self.s)
        values = bytearray(variables + 1)
        out: cython.p_uchar = values
        for var in range(1, self.s.model_size):
            name = self.s.variables[var].name
            if 0 < name <= variables:
                out[name] = self.s.model[2 * var] > 0
        return bytes(values)

    def value(self, literal: cython.int) -> cython.bint:
        self._require_model()
        lit = self._find(literal)
        if not lit or lit >> 1 >= self.s.model_size:
            return literal < 0
        if not self.s.model[lit]:
            extend_model(self.s)
        return self.s.model[lit] > 0

    def core(self) -> list[int]:
        """Assumptions of the last call that cannot all hold. Empty if the clauses alone cannot."""
        self._require_idle()
        return [name_of(self.s, lit) for lit in self.s.core.data[: self.s.core.size]]

    def freeze(self, literals: Iterable[int]) -> None:
        """Keep these variables from being eliminated. It saves bringing them back when they are used."""
        given = checked_literals(literals)
        self._require_open()
        self._run(freeze_given, given)

    def freeze_all(self) -> None:
        """Bring back the eliminated variables, and keep all that there are now."""
        self._require_open()
        self._run(freeze_everything, None)

    def prefer(self, literals: Iterable[int]) -> None:
        """Try these values first."""
        given = checked_literals(literals)
        self._require_open()
        self._run(prefer_given, given)

    def fixed(self, literal: cython.int) -> bool | None:
        """The literal's value in all solutions, if the engine has come upon it."""
        self._require_idle()
        lit = self._find(literal)
        return self.s.values[lit] > 0 if lit and is_fixed(self.s, lit) else None

    def propagate(self, assumptions: Iterable[int] = ()) -> list[int] | None:
        """All that unit propagation makes true, the assumptions included; None if it meets a conflict."""
        given = checked_literals(assumptions)
        self._require_open()
        self._run(propagate_given, given)
        s = self.s
        if s.status == UNSATISFIABLE:
            return None
        return [name_of(s, lit) for lit in s.trail[: s.trail_size] if s.variables[lit >> 1].name > 0]

    def consequences(self, assumptions: Iterable[int] = ()) -> tuple[bool, list[int]]:
        """Whether propagation meets no conflict, and what the assumptions add to the fixed literals."""
        given = checked_literals(assumptions)
        self._require_open()
        self._run(propagate_given, given)
        s = self.s
        added = []
        for lit in s.trail[s.levels[1].start if s.level else s.trail_size : s.trail_size]:
            if level_of(s, lit) and s.variables[lit >> 1].name > 0:
                added.append(name_of(s, lit))
        return s.status != UNSATISFIABLE, added

    @property
    def highest_variable(self) -> cython.int:
        return self.s.highest_name

    @property
    def clause_ticks(self) -> Any:
        """All its effort so far, but for that of its reasoners."""
        return clause_ticks(self.s)

    def stall_at(self, ticks: Any) -> None:
        """Let a search that meets conflicts return once `clause_ticks` has come to this. None for never."""
        self.s.host.stall_ticks = LLONG_MAX if ticks is None else min(ticks, LLONG_MAX)

    @property
    def lead(self) -> Engine | None:
        """Of the engines behind a solver, the one that takes reasoners."""
        return self

    @property
    def stalled(self) -> cython.bint:
        """Whether the last search returned for no other limit than `stall_at`."""
        s = self.s
        return s.status == UNKNOWN and not s.stopped and s.stats.conflicts < s.host.conflict_limit

    def statistics(self) -> dict[str, int]:
        table: Any = self.s.stats
        return dict(table)

    def enumerate(self, projection: Iterable[int], assumptions: Iterable[int] = ()) -> Enumeration:
        """The solutions that differ in the projected variables. The engine then serves nothing else."""
        projected, assumed = checked_literals(projection), checked_literals(assumptions)
        self._require_open()
        self._run(project_on_given, projected)
        self._run(assume_given, assumed)
        self._enumerating = True
        self.s.status = UNKNOWN
        return Enumeration(self)

    @cython.cfunc
    def _add(self, literals: Any) -> cython.void:
        self._require_idle()
        if self.s.proof.on and self.s.stats.solves:
            raise TollensError("a proof covers one formula: no clause can be added after solving")
        self._run(add_given_clauses, literals)

    @cython.cfunc
    def _run_limited(
        self, action: Action, given: Any, timeout: Any, conflicts: Any, progress: Any
    ) -> cython.void:
        self._require_idle()
        s = self.s
        now = monotonic()
        s.host.deadline = INFINITY if timeout is None else now + timeout
        s.host.conflict_limit = (
            LLONG_MAX if conflicts is None else min(s.stats.conflicts + conflicts, LLONG_MAX)
        )
        s.host.stall_conflicts = s.stats.conflicts + STALLED_CONFLICTS
        s.host.next_visit, s.host.next_poll = now + 0.1, 0
        s.stopped = False
        self._progress = progress
        try:
            self._run(action, given)
        finally:
            self._progress = None
            if s.stopped:
                s.host.interrupted = False

    @cython.cfunc
    def _run(self, action: Action, given: Any) -> cython.void:
        s = self.s
        s.given_size = 0 if given is None else len(given)
        s.given = _address(given) if s.given_size else cython.NULL
        self._busy, self._stalled_under = True, None
        if action == add_given_clauses and s.given_size < 1000:  # not worth the wait for the GIL's return
            completed = guarded(s, action)
        else:
            with cython.nogil:
                completed = guarded(s, action)
        self._busy = False
        if not completed:
            self._exhausted = True
            release_all(s)
            raise MemoryError("the engine ran out of memory")
        for reasoner in self._reasoners:
            self._error, reasoner.error = self._error or reasoner.error, None
        if self._error is not None:
            error, self._error = self._error, None
            raise error

    @cython.cfunc
    def _answer(self) -> bool | None:
        return None if self.s.status == UNKNOWN else self.s.status == SATISFIABLE

    @cython.cfunc
    def _find(self, literal: cython.int) -> Lit:
        if literal == 0 or literal == INT_MIN:
            raise _bad_literal(literal)
        return find_literal(self.s, literal)

    @cython.cfunc
    def _require_idle(self) -> cython.void:
        if self._busy:
            raise TollensError("the solver is busy with another call", hint="give each thread its own solver")
        if self._exhausted:
            raise MemoryError("the engine ran out of memory earlier")

    @cython.cfunc
    def _require_open(self) -> cython.void:
        self._require_idle()
        if self._enumerating:
            raise TollensError("the engine has been given over to an enumeration")

    @cython.cfunc
    def _require_model(self) -> cython.void:
        self._require_idle()
        if not self.s.model_size:
            raise TollensError("there is no model: the last search found none")


@cython.final
@cython.cclass
class Enumeration:
    """Either call may be repeated after a limit or Ctrl-C, and goes on where it was."""

    _engine: Engine

    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    @property
    def found(self) -> Any:
        return self._engine.s.found

    def next(self, timeout: Any = None, progress: Progress | None = None) -> bool | None:
        """True with a new solution in the engine's `model`, False if there is none, None at a limit."""
        self._engine._run_limited(find_next_solution, None, timeout, None, progress)
        return self._engine._answer()

    def count(self, timeout: Any = None, progress: Progress | None = None) -> cython.bint:
        """Add the remaining solutions to `found`. False if a limit came first."""
        self._engine._run_limited(count_solutions, None, timeout, None, progress)
        return self._engine.s.status == UNSATISFIABLE


@cython.ccall
def checked_literals(literals: Any) -> Any:
    if type(literals) is not list and not isinstance(literals, Iterable):
        raise TollensError(f"{literals!r} is not a list of literals")
    values = literals if type(literals) is list else list(literals)
    for value in values:
        try:
            literal: cython.int = PyNumber_Index(value)
        except (TypeError, OverflowError):
            literal = 0
        if literal == 0 or literal == INT_MIN or value is True:
            raise _bad_literal(value)
    return array("i", values)


@cython.cfunc
def _address(literals: Any) -> cython.p_int:
    """Valid while the caller holds the array, which is its own, or a view that pins the user's."""
    view = cython.declare(cython.Py_buffer)
    PyObject_GetBuffer(literals, cython.address(view), PyBUF_SIMPLE)
    data = cython.cast(cython.p_int, view.buf)
    PyBuffer_Release(cython.address(view))
    return data


def _bad_literal(value: object) -> TollensError:
    return TollensError(
        f"{value!r} is not a literal", hint=f"use an integer from 1 to {INT_MAX}, or its negative"
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _attend(host: cython.p_void) -> cython.void:
    with cython.gil:
        _call_back(cython.cast(Engine, host), None)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _write(host: cython.p_void, data: cython.pointer[u8], size: i64) -> cython.void:
    with cython.gil:
        _call_back(cython.cast(Engine, host), data[:size])


@cython.cfunc
def _call_back(engine: Engine, proof: Any) -> cython.void:
    try:
        if proof is not None:
            engine._proof.file.write(proof)
            engine._proof.file.flush()
        elif engine._error is None:
            PyErr_CheckSignals()
            if engine._progress is not None:
                engine._progress(engine.statistics())
    except BaseException as error:
        engine._error = engine._error or error
        engine.s.stopped = True
