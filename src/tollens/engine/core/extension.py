# cython: infer_types=True, cdivision=True
"""The clauses of eliminated variables, kept to complete models and to undo eliminations.

An entry of the stack is: size, witness, the other literals, size. All of a variable's clauses are kept, so
the formula that remains is exactly the old one with that variable quantified away. Its entries mention only
variables that were eliminated later, or not at all (Fazekas, Biere and Scholl 2019).
"""

import cython
from cython.cimports.libc.string import memcpy, memmove
from cython.cimports.tollens.engine.core.clauses import store_simplified
from cython.cimports.tollens.engine.core.memory import push
from cython.cimports.tollens.engine.core.state import ELIMINATED, Lit, Lits, State, i64
from cython.cimports.tollens.engine.core.variables import revive


def set_aside(s: State, witness: Lit, lits: Lits, size: i64) -> None:
    push(s, s.extension, size)
    push(s, s.extension, witness)
    for lit in lits[:size]:
        if lit != witness:
            push(s, s.extension, lit)
    push(s, s.extension, size)


def save_model(s: State) -> None:
    if s.size > 1:
        memcpy(s.model, s.values, 2 * s.size)
    s.model_size = s.size
    s.extended = not s.unused


def extend_model(s: State) -> None:
    """Give values to the eliminated variables, in reverse order of elimination."""
    if s.extended or not s.model_size:
        return
    s.extended = True
    model = s.model
    for var in range(1, s.model_size):
        if not model[2 * var]:
            model[2 * var], model[2 * var + 1] = s.phases[var].preferred, -s.phases[var].preferred
    end = s.extension.size
    while end:
        size = s.extension.data[end - 1]
        end -= size + 2
        lits = s.extension.data + end + 1
        for lit in lits[:size]:
            if model[lit] > 0:
                break
        else:
            model[lits[0]], model[lits[0] ^ 1] = 1, -1


def restore_clauses(s: State) -> None:
    """Bring back the clauses of the revived variables, and of the eliminated variables in those."""
    extend_model(s)
    data = s.extension.data
    kept: i64 = 0
    start: i64 = 0
    while start < s.extension.size:
        size = data[start]
        if s.variables[data[start + 1] >> 1].status == ELIMINATED:
            memmove(data + kept, data + start, 4 * (size + 2))
            kept += size + 2
        else:
            _restore_clause(s, data + start + 1, size)
        start += size + 2
    s.extension.size = kept
    s.revived = False


def _restore_clause(s: State, lits: Lits, size: i64) -> None:
    satisfied: cython.bint = False
    for lit in lits[:size]:
        if s.variables[lit >> 1].status == ELIMINATED:
            revive(s, lit >> 1)
        satisfied |= s.values[lit] > 0
        push(s, s.lemma, lit)
    store_simplified(s, satisfied, 0)
