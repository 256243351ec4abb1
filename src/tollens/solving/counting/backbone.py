"""The literals that hold in every solution of some clauses, as far as the engine finds them cheaply.

Planning and model checking leave many that propagation misses, and without them the rest falls apart.
"""

from array import array
from collections.abc import Callable

from tollens.engine.engine import Engine
from tollens.solving.counting.formula import Formula

CONFLICTS = 1_000  # for one question
ALL_CONFLICTS = 20_000
EFFORT = 10_000_000  # variables, over all the solutions that are looked at


def backbone(formula: Formula, pace: Callable[[], None]) -> list[int]:
    """Each solution rules out the literals that it lacks, and the next is steered away from the rest."""
    engine = Engine()
    engine.add_clauses(array("i", [literal for clause in formula.clauses for literal in (*clause, 0)]))
    engine.freeze_all()

    def solve(*assumptions: int) -> bool | None:
        pace()
        return engine.solve(assumptions, conflicts=CONFLICTS)

    def true_ones(literals: list[int]) -> list[int]:
        values = engine.model(formula.variables)
        literals = [literal for literal in literals if values[abs(literal)] == (literal > 0)]
        engine.prefer([-literal for literal in literals])
        return literals

    def has_patience() -> bool:
        return engine.statistics()["conflicts"] < ALL_CONFLICTS and effort < EFFORT

    found, effort = [], 0
    while (answer := solve()) is None and has_patience():
        pass
    candidates = (
        true_ones([*range(-formula.variables, 0), *range(1, formula.variables + 1)]) if answer else []
    )
    while candidates:
        literal = candidates.pop()
        if engine.fixed(literal):
            found.append(literal)
        elif not has_patience():
            continue
        elif answer := solve(-literal):
            candidates, effort = true_ones(candidates), effort + formula.variables
        elif answer is False:
            engine.add_clause([literal])
            found.append(literal)
    return found
