"""Solving a CNF as a competition solver does: a checked model, or a proof."""

from collections.abc import Mapping
from contextlib import nullcontext
from typing import NamedTuple

from tollens.base.errors import InternalError
from tollens.base.files import replacing_packed
from tollens.check.model import check_model
from tollens.cnf.formula import Cnf
from tollens.engine.engine import Engine, ProofOutput
from tollens.solving.parallel import clustered
from tollens.solving.protocols import Solver
from tollens.solving.reasoning.side import PlainFormula, SideSearch
from tollens.solving.search import Search, Settings

MAX_UNUSED = 10**7  # a file may declare two billion variables, and nobody wants them all listed


class Outcome(NamedTuple):
    satisfiable: bool | None  # None if time ran out or Ctrl-C came
    model: bytes  # 1 or 0 by variable
    far: list[int]  # the true literals of the variables that lie beyond it and are in a clause
    statistics: Mapping[str, float]
    certified: list[str]


def solve_cnf(cnf: Cnf, settings: Settings, proof_path: str | None = None, form: str = "drat") -> Outcome:
    """A proof file takes one thread and no cluster."""
    search, satisfiable, engine = Search(settings), None, None
    with clustered(search), search.running() as result:
        with nullcontext() if proof_path is None else replacing_packed(proof_path) as file:
            if file is None:
                engine = search.new_engine()
            else:
                proof = ProofOutput(file, form, cnf.clauses, cnf.variables)
                engine = Engine(settings.seed, settings.options, proof)
            # No reasoner can write a standard proof.
            options = settings.options if file is None else {"reason": 0}
            side = SideSearch(PlainFormula(cnf), engine, options)
            answer = _decide(search, engine, cnf, side)  # a time-out drops half a proof
        if settings.certify and not answer:
            from tollens.solving.certify import certify_cnf

            certify_cnf(search, cnf, "unsat", "there is no solution", seats=side.fresh_seats())
        satisfiable = answer
    statistics = result.stats if settings.cluster or engine is None else engine.statistics()
    if engine is None or not satisfiable:
        return Outcome(satisfiable, b"", [], statistics, result.certified)
    model, far = _model(cnf, engine)
    if false := check_model(cnf, model, set(far)):
        raise InternalError(f"the engine's model leaves clause {false[0]} false")
    shown = cnf.variables - len(cnf.helpers)
    model, far = model[: shown + 1], [literal for literal in far if abs(literal) <= shown]
    return Outcome(True, model, far, statistics, [])


def _decide(search: Search, engine: Solver, cnf: Cnf, side: SideSearch) -> bool:
    """If there is a solution, the engine has it as its model."""
    if search.conquest is None:
        engine.add_clauses(cnf.literals)
        return bool(side.search(lambda: search.solve(engine), (), search.solve))
    if (true := search.conquest.solve(cnf)) is None:
        return False
    false = set(map(abs, set(cnf.literals))).difference(true, [0])
    return bool(engine.solve([*true, *(-variable for variable in false)]))


def _model(cnf: Cnf, engine: Solver) -> tuple[bytes, list[int]]:
    for variables in cnf.variables, engine.highest_variable:
        if variables <= len(cnf.literals) + MAX_UNUSED:
            return engine.model(variables), []
    used = sorted(set(map(abs, cnf.literals)) - {0})
    return b"\0", [variable if engine.value(variable) else -variable for variable in used]
