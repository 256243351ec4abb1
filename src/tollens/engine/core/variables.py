# cython: infer_types=True, cdivision=True
"""Makes variables, and finds them by the user's numbers. Gaps in the numbering cost nothing."""

import cython
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.tollens.engine.core.heap import insert_in_heap
from cython.cimports.tollens.engine.core.memory import out_of_memory, release, resize, zeroed
from cython.cimports.tollens.engine.core.queue import dequeue, enqueue
from cython.cimports.tollens.engine.core.state import (
    ACTIVE,
    ELIMINATED,
    TO_ALL,
    Assignment,
    Level,
    Link,
    Lit,
    Phases,
    State,
    Var,
    Variable,
    WatchesFields,
    i64,
    u32,
    u64,
)


def find_variable(s: State, name: cython.int) -> Var:
    """0 if it has not been seen."""
    return _slot(s, name)[0] if s.slots else 0


def variable_named(s: State, name: cython.int) -> Var:
    """Make it if it is new. The engine's own variables have negative names."""
    if not s.capacity:
        reserve_variables(s, 1)
    var = _slot(s, name)[0]
    if not var:
        var = new_variable(s, name)
        _slot(s, name)[0] = var  # the table may have grown
    return var


def find_literal(s: State, named: cython.int) -> Lit:
    var = find_variable(s, abs(named))
    return 2 * var + (named < 0) if var else 0


def import_literal(s: State, named: cython.int) -> Lit:
    """Make the variable if it is new, and have it brought back if it was eliminated."""
    var = variable_named(s, abs(named))
    if s.variables[var].status == ELIMINATED:
        revive(s, var)
        s.variables[var].frozen = True  # it is likely to be used yet again
    return 2 * var + (named < 0)


def private_variable(s: State, name: cython.int) -> Var:
    """A variable of the engine's own. The user may take the same name."""
    return variable_named(s, -name)


def _activate(s: State, var: Var) -> None:
    s.variables[var].status, s.variables[var].pending = ACTIVE, TO_ALL
    s.stats.active += 1
    enqueue(s, var)
    if s.stable and not s.heap.places[var]:
        insert_in_heap(s, var)


def reactivate(s: State, var: Var) -> None:
    _activate(s, var)
    s.unused -= 1


def revive(s: State, var: Var) -> None:
    """Its clauses will follow."""
    reactivate(s, var)
    s.stats.restored += 1
    s.revived = True


def deactivate(s: State, var: Var) -> None:
    s.variables[var].status = ELIMINATED
    s.stats.active -= 1
    s.unused += 1
    dequeue(s, var)


def reserve_levels(s: State) -> None:
    """Each variable may be decided, and each assumption may take an empty level."""
    needed: i64 = s.size + s.assumptions.size + 1
    if needed > s.levels_capacity:
        s.levels_capacity = needed + needed // 2
        s.levels = cython.cast(
            cython.pointer[Level], resize(s, s.levels, s.levels_capacity * cython.sizeof(Level))
        )
        s.levels[0].stamp = 0  # the other levels are cleared as they are opened


def _slot(s: State, name: cython.int) -> cython.pointer[Var]:
    """Consecutive names take consecutive slots; after a collision, the name's higher bits are mixed in."""
    place: u32 = name
    rest: u32 = name
    while (var := s.slots[place & s.slot_mask]) and s.variables[var].name != name:
        rest >>= 5
        place = 5 * place + rest + 1
    return s.slots + (place & s.slot_mask)


def new_variable(s: State, name: cython.int) -> Var:
    """It cannot be found by its name."""
    reserve_variables(s, s.size + 1)
    var = s.size
    s.size += 1
    _clear(s, var)
    s.variables[var].name = name
    s.highest_name = max(s.highest_name, name)
    s.phases[var].saved = s.phases[var].preferred = 1 if s.options.phase else -1
    s.heap.scores[var] = 1.0 / var  # earlier variables first, where the queue has later ones first
    s.stats.variables += 1
    _activate(s, var)
    return var


def _clear(s: State, var: Var) -> None:
    """Arrays are cleared as variables arrive, so the system need not back their spare capacity."""
    for lit in range(2 * var, 2 * var + 2):
        s.values[lit] = s.marks[lit] = 0
        memset(s.watches + lit, 0, cython.sizeof(WatchesFields))
        if s.proof.lrat:
            s.proof.values[lit] = 0
    memset(s.variables + var, 0, cython.sizeof(Variable))
    memset(s.phases + var, 0, cython.sizeof(Phases))
    memset(s.queue.links + var, 0, cython.sizeof(Link))
    s.seen[var] = s.heap.places[var] = 0


def reserve_variables(s: State, size: i64) -> None:
    if size <= s.capacity:
        return
    if size > 1 << 29:
        out_of_memory(s)
    first: cython.bint = not s.capacity
    s.capacity = max(size + size // 32, s.capacity + s.capacity // 2 + 128)
    _enlarge(s, cython.address(s.values), 2)
    _enlarge(s, cython.address(s.model), 2)
    _enlarge(s, cython.address(s.marks), 2)
    _enlarge(s, cython.address(s.seen), 1)
    _enlarge(s, cython.address(s.watches), 2 * cython.sizeof(WatchesFields))
    _enlarge(s, cython.address(s.assigned), cython.sizeof(Assignment))
    _enlarge(s, cython.address(s.trail), cython.sizeof(Lit))
    _enlarge(s, cython.address(s.variables), cython.sizeof(Variable))
    _enlarge(s, cython.address(s.phases), cython.sizeof(Phases))
    _enlarge(s, cython.address(s.queue.links), cython.sizeof(Link))
    _enlarge(s, cython.address(s.heap.scores), cython.sizeof(cython.double))
    _enlarge(s, cython.address(s.heap.places), cython.sizeof(cython.int))
    _enlarge(s, cython.address(s.heap.tree), cython.sizeof(Var))
    if s.proof.lrat:
        _enlarge(s, cython.address(s.proof.units), cython.sizeof(u64))
        _enlarge(s, cython.address(s.proof.values), 2)
    if first:
        _clear(s, 0)
    if s.slot_mask < s.capacity + s.capacity // 2:
        _rehash(s)


def _rehash(s: State) -> None:
    while s.slot_mask < s.capacity + s.capacity // 2:
        s.slot_mask = 2 * s.slot_mask + 1
    release(s.slots)
    s.slots = cython.cast(cython.pointer[Var], zeroed(s, (s.slot_mask + 1) * cython.sizeof(Var)))
    for var in range(1, s.size):
        _slot(s, s.variables[var].name)[0] = var


def _enlarge(s: State, field: cython.p_void, bytes_each: i64) -> None:
    array: cython.p_void = cython.NULL
    memcpy(cython.address(array), field, cython.sizeof(array))  # the field is a pointer of some other type
    array = resize(s, array, bytes_each * s.capacity)
    memcpy(field, cython.address(array), cython.sizeof(array))
