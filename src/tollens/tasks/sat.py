"""Solving a CNF as a competition solver does: a checked model, or a proof."""

from collections.abc import Callable, Mapping
from contextlib import nullcontext, suppress
from typing import TYPE_CHECKING, NamedTuple

from tollens.base.errors import InternalError
from tollens.base.files import replacing_packed
from tollens.check.model import check_model
from tollens.cnf.formula import Cnf
from tollens.engine.engine import Engine, ProofOutput

if TYPE_CHECKING:
    from tollens.textbook.algorithms import Method

MAX_UNUSED = 10**7  # a file may declare two billion variables, and nobody wants them all listed


class Outcome(NamedTuple):
    satisfiable: bool | None  # None if time ran out or Ctrl-C came
    model: bytes  # 1 or 0 by variable
    far: list[int]  # the true literals of the variables that lie beyond it and are in a clause
    statistics: dict[str, int]


class _Undecided(Exception):
    """Leaves the block that writes the proof, so that half a proof replaces nothing."""


def solve_cnf(
    cnf: Cnf,
    *,
    proof_path: str | None = None,
    proof_format: str = "drat",
    timeout: float | None = None,
    seed: int = 0,
    options: Mapping[str, int] | None = None,
    progress: Callable[[dict[str, int]], None] | None = None,
    algorithm: "Method | None" = None,
) -> Outcome:
    satisfiable = None
    with suppress(_Undecided), nullcontext() if proof_path is None else replacing_packed(proof_path) as file:
        proof = None if file is None else ProofOutput(file, proof_format, cnf.clauses, cnf.variables)
        if algorithm:
            from tollens.tasks.textbook_engine import stand_in

            engine = stand_in(algorithm, seed)
        else:
            engine = Engine(seed, options, proof)
        with suppress(KeyboardInterrupt):
            engine.add_clauses(cnf.literals)
            satisfiable = engine.solve(timeout=timeout, progress=progress)
        if satisfiable is None:
            raise _Undecided
    if not satisfiable:
        return Outcome(satisfiable, b"", [], engine.statistics())
    model, far = _model(cnf, engine)
    if false := check_model(cnf, model, set(far)):
        raise InternalError(f"the engine's model leaves clause {false[0]} false")
    return Outcome(True, model, far, engine.statistics())


def _model(cnf: Cnf, engine: Engine) -> tuple[bytes, list[int]]:
    for variables in cnf.variables, engine.highest_variable:
        if variables <= len(cnf.literals) + MAX_UNUSED:
            return engine.model(variables), []
    used = sorted(set(map(abs, cnf.literals)) - {0})
    return b"\0", [variable if engine.value(variable) else -variable for variable in used]
