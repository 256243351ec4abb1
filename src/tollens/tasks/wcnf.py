"""What `solve` asks of a WCNF file."""

from collections.abc import Callable, Iterator

from tollens.base.errors import TollensError
from tollens.cnf.formula import Wcnf
from tollens.solving.results import Result, Solution
from tollens.solving.search import Search
from tollens.tasks.decode import named_values
from tollens.tasks.optimise.maxsat import MaxSat
from tollens.tasks.questions import CnfQuestions


class WcnfQuestions(CnfQuestions):
    cnf: Wcnf

    def refuse_objective(self) -> None:
        raise TollensError("the textbook algorithms do not optimise", hint="leave out --algorithm")

    def solve_into(self, search: Search, improved: Callable[[Result], None] | None) -> None:
        wcnf, result = self.cnf, search.result

        def note_costs() -> None:
            assert maxsat.best is not None
            result.objective, result.bound = wcnf.offset + maxsat.best, wcnf.offset + maxsat.low

        def report() -> None:
            note_costs()
            if improved:
                improved(result)

        maxsat = MaxSat(wcnf, search, self._limits, report)
        try:
            maxsat.run()
        finally:
            if maxsat.incumbent:
                note_costs()
                values = maxsat.incumbent[1]
                if wcnf.names:
                    solution, result.broken = named_values(wcnf.names, values)
                else:
                    solution = {str(variable): bool(values[variable]) for variable in range(1, len(values))}
                result.solutions = [solution]
        result.bound = None

    def several_into(self, search: Search, most: int | None) -> Iterator[Solution]:
        raise _only_one()

    def samples_into(self, search: Search, number: int, quick: bool) -> Iterator[Solution]:
        raise _only_one()


def _only_one() -> TollensError:
    hint = "--all, -n, --unique and --random go over the best solutions of a model"
    return TollensError("of a WCNF file, only one best solution is given", hint=hint)
