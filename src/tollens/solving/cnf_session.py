"""A plain CNF, for the tasks that also take DIMACS."""

from collections.abc import Callable, Sequence

from tollens.base.errors import InternalError, TollensError
from tollens.base.limits import Limits
from tollens.check.model import check_model
from tollens.cnf.formula import Cnf
from tollens.cnf.names import Assignment, nest
from tollens.solving.reasoning.side import SideSearch
from tollens.solving.results import Solution
from tollens.solving.search import Search
from tollens.solving.session import Projection, Session


class CnfSession(Session):
    """Solutions are given by the CNF's name map or, without one, by the numbers of the variables."""

    def __init__(self, cnf: Cnf, search: Search, limits: Limits) -> None:
        if cnf.variables > limits.clauses:
            message = f"{cnf.variables:,} variables are too many to list or count"
            raise TollensError(message, hint=f"'tollens sat' takes any number; {Limits.hint('clauses')}")
        super().__init__(search)
        self._cnf, self.limits = cnf, limits
        self._side = SideSearch(self, self.engine, search.settings.options)

    def _with_reasoners(self, attempt: Callable[[], bool | None], assumptions: Sequence[int]) -> bool | None:
        self.reasoning.load()
        self.last_reasoning = self._side
        return self._side.search(attempt, assumptions, self.search.solve)

    @property
    def cnf(self) -> Cnf:
        return self._cnf

    def projection(self, set_free_aside: bool = False) -> Projection:
        projection, declared = self._cnf.projection, self._cnf.variables - len(self._cnf.helpers)
        return Projection(
            range(1, declared + 1) if projection is None else sorted(set(projection)),
            self._cnf.multiplier if set_free_aside else 1,
        )

    def solution(self, assignment: Assignment) -> Solution:
        if (false := check_model(self._cnf, assignment)) is not None:
            raise InternalError(f"the engine's answer breaks a clause: {false}")
        if self._cnf.names:
            return {
                named.name: nest(named, [cell.read(assignment) for cell in named.cells])
                for named in self._cnf.names
            }
        return {str(variable): bool(assignment[variable]) for variable in self.projection().variables}
