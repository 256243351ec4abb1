"""A model with an objective, compiled for the optimiser.

If it can be, it is lowered natively: wide integers, long sums, resources and circuits get no clauses, and are
left to the linear reasoner. Otherwise all is clauses, as for any other question.
"""

from array import array
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from tollens.check.evaluator import Judgement
from tollens.cnf.names import Assignment, read_values
from tollens.compile.encodings import Encodings
from tollens.compile.integers.derived import as_integer
from tollens.compile.integers.rows import ONE
from tollens.compile.integers.variable import Variable
from tollens.engine.options import with_defaults
from tollens.solving.problem import Problem
from tollens.solving.reasoning.sums import Sums
from tollens.solving.search import Search
from tollens.solving.session import ModelSession


class Found(NamedTuple):
    """A solution as an engine has it."""

    cost: int
    assignment: Assignment
    columns: Sequence[int] = ()
    judgement: Judgement | None = None  # if the cost was taken from it


class Objective:
    """All is clauses."""

    grain = 1  # the steps in which costs are likely to come

    def __init__(self, session: ModelSession) -> None:
        self.session = session
        stated = session.lowering.expansion.objective
        assert stated is not None
        self.sign, self.linear = stated.sign, stated.cost
        self.low, self.high = self.linear.bounds()

    def at_most(self, bound: int) -> int:
        """A literal of the session's CNF."""
        cost = as_integer(self.session.lowering.build, self.linear)
        return self.session.implying(lambda: -cost.at_least(bound + 1))

    def found(self, assignment: Assignment) -> Found:
        judgement = self.session.judge(assignment)
        return Found(self.sign * (judgement.objective() or 0), assignment, (), judgement)

    def judge(self, found: Found) -> Judgement:
        assert found.judgement is not None
        return found.judgement


class NativeObjective(Objective):
    """The cost is a column of the linear system."""

    def __init__(self, session: ModelSession) -> None:
        super().__init__(session)
        lowering = session.lowering
        self._form, self.column = session.compiling(lambda: lowering.rows.aim_at(self.linear))
        self.sums = Sums(session)
        self.seats = session.reasoning.rely_on(self.sums)
        self.names = session.names()  # what is compiled later only defines further literals
        self.grain = self.sums.system.grain
        self.variables = session.cnf.variables
        self.columns = dict(lowering.rows.columns)

    def at_most(self, bound: int) -> int:
        lowering = self.session.lowering
        [variable] = lowering.encoder.numbered([lowering.circuit.input()])
        lowering.rows.system.add_rung(self.column, bound + 1, variable)
        return -variable

    @cached_property
    def greedy_order(self) -> tuple[Sequence[int], Sequence[int]]:
        """Literals to decide, and then times.

        Where just one of some holds, the cheapest are taken first. Other Booleans avoid their costs, the
        heaviest first.
        """
        system = self.sums.system
        costs = {each: factor for each, factor in self._form.items() if factor and each in system.variables}
        choices = system.choices() & system.variables.keys()
        taken = sorted(choices, key=lambda each: (costs.get(each, 0), each)) if costs.keys() & choices else []
        avoided = sorted(costs.keys() - choices, key=lambda each: (-abs(costs[each]), each))
        literals = [system.variables[each] for each in taken]
        literals += [system.variables[each] * (-1 if costs[each] > 0 else 1) for each in avoided]
        return array("q", literals), array("q", system.times())

    def cost_of(self, columns: Sequence[int]) -> int:
        return sum([factor * (1 if each == ONE else columns[each]) for each, factor in self._form.items()])

    def judge(self, found: Found) -> Judgement:
        if found.judgement:
            return found.judgement
        values = read_values(self.names, found.assignment)
        for declaration in self.session.lowering.expansion.declarations:
            for place, cell in enumerate(declaration.cells):
                if isinstance(cell, Variable) and cell in self.columns and cell.is_native:
                    values[declaration.name][place] = found.columns[self.columns[cell]]
        return self.session.judge_values(values)


def compile_objective(problem: Problem, search: Search) -> Objective:
    options = with_defaults(search.settings.options)
    is_ours_to_choose = not search.settings.algorithm and problem.encodings == Encodings()
    if is_ours_to_choose and options["reason"] and options["linear"]:
        objective = NativeObjective(ModelSession(problem, search, native=True))
        if objective.sums.all_fit:
            return objective
    return Objective(ModelSession(problem, search))
