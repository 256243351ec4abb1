"""Each question from start to finish: which sessions it takes, and which of them can be kept for the next."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from tollens.base.errors import Notice, Source, TollensError
from tollens.base.limits import Limits
from tollens.cnf.formula import Cnf
from tollens.solving.additions import Additions
from tollens.solving.assumptions import AssumingSession, Assumption, parse_assumption
from tollens.solving.parallel import clustered
from tollens.solving.problem import Problem
from tollens.solving.results import Result, Solution
from tollens.solving.search import Search, Settings
from tollens.solving.session import ModelSession, Session
from tollens.tasks import prove, solve
from tollens.tasks.choosing import Wanted, only_chosen

if TYPE_CHECKING:
    from tollens.tasks.explain.results import Forced

MOST_ASSUMPTIONS = 10_000  # different ones; each leaves clauses behind, so the engine then starts afresh


class Questions:
    """What can be asked of a model and of a CNF alike."""

    @property
    def notices(self) -> list[Notice]:
        raise NotImplementedError

    def session(self, search: Search) -> Session:
        raise NotImplementedError

    def session_to_count(self, search: Search) -> Session:
        return self.session(search)

    def refuse_objective(self) -> None:
        """Raise if there is an objective, which the textbook algorithms cannot optimise."""

    def solve_into(self, search: Search, improved: Callable[[Result], None] | None) -> None:
        solve.find_one(self.session(search))

    def several_into(self, search: Search, most: int | None) -> Iterator[Solution]:
        return solve.find_several(self.session(search), most)

    @contextmanager
    def asking(self, settings: Settings) -> Iterator[Search]:
        """A search whose `result` holds the answer afterwards, or what was known when time ran out."""
        search = Search(settings)
        with clustered(search), search.running():
            yield search
        search.result.warnings[:0] = self.notices

    def solve(self, settings: Settings, improved: Callable[[Result], None] | None = None) -> Result:
        with self.asking(settings) as search:
            self.solve_into(search, improved)
        return search.result

    def several(
        self, settings: Settings, most: int | None, found: Callable[[Solution], None] | None = None
    ) -> Result:
        """Solutions go to `found` as they come or, without it, into the result."""
        if settings.cluster is not None:
            raise TollensError("a cluster does not list solutions", hint="it finds one, or counts them")
        with self.asking(settings) as search:
            for solution in self.several_into(search, most):
                if found:
                    found(solution)
                else:
                    search.result.solutions.append(solution)
        return search.result

    def unique(self, settings: Settings) -> Result:
        result = self.several(settings, 2)
        if result.status in ("sat", "optimal"):
            result.unique = len(result.solutions) == 1
        result.count = None
        return result

    def count(self, settings: Settings) -> Result:
        from tollens.tasks.count.counting import count

        with self.asking(settings) as search:
            count(self.session_to_count(search))
        return search.result

    def sample(
        self, settings: Settings, number: int, quick: bool, found: Callable[[Solution], None] | None = None
    ) -> Result:
        """Random solutions, which go where those of `several` do."""
        if settings.cluster is not None or settings.algorithm:
            raise TollensError("random solutions come from the engine, not a cluster or a textbook algorithm")
        with self.asking(settings) as search:
            for solution in self.samples_into(search, number, quick):
                (found or search.result.solutions.append)(solution)
        return search.result

    def samples_into(self, search: Search, number: int, quick: bool) -> Iterator[Solution]:
        from tollens.tasks.count.sampling import samples

        return samples(lambda: self.session_to_count(search), number, quick)


class CnfQuestions(Questions):
    def __init__(self, cnf: Cnf, notices: list[Notice], limits: Limits) -> None:
        self.cnf, self._notices, self._limits = cnf, notices, limits

    @property
    def notices(self) -> list[Notice]:
        return self._notices

    def session(self, search: Search) -> Session:
        from tollens.solving.cnf_session import CnfSession

        return CnfSession(self.cnf, search, self._limits)


class ModelQuestions(Questions):
    """One session lives on from question to question, and with it all that its engine has learnt."""

    def __init__(self, problem: Problem) -> None:
        self.limits = problem.limits
        self._additions = Additions(problem)
        self._kept: AssumingSession | None = None
        self._assumptions: dict[str, Assumption] = {}  # by their texts: the same ones tend to come again

    @property
    def problem(self) -> Problem:
        return self._additions.problem

    @property
    def notices(self) -> list[Notice]:
        return self.problem.notices

    def add(self, source: Source, values: Mapping[str, object] | None = None) -> None:
        """More statements, with constants for them alone. After an error the model is as it was."""
        kept = None if self._kept is None or self._kept.invalid else self._kept
        if not self._additions.add(source, values or {}, kept):
            self._kept = None

    def assumption(self, source: Source) -> Assumption:
        if source.text not in self._assumptions:
            if len(self._assumptions) >= MOST_ASSUMPTIONS:
                self._kept, self._assumptions = None, {}
            self._assumptions[source.text] = parse_assumption(source, self.limits, self._additions.context)
        return self._assumptions[source.text]

    def session(self, search: Search, assumptions: Sequence[Assumption] = ()) -> AssumingSession:
        session = self._session(search)
        session.assume(assumptions)
        return session

    def _session(self, search: Search) -> AssumingSession:
        kept, settings = self._kept, search.settings
        if search.conquest:  # a journal knows the clauses, which must not depend on earlier questions
            return AssumingSession(self.problem, search)
        if kept and not kept.invalid and kept.search.settings.same_engine(settings):
            kept.search, kept.problem = search, self.problem
            return kept
        self._kept = AssumingSession(self.problem, search)
        return self._kept

    @contextmanager
    def asking(self, settings: Settings) -> Iterator[Search]:
        with super().asking(settings) as search:
            yield search
        if search.incumbent and self.problem.has_wishes:
            from tollens.tasks.wishes import broken_wishes

            search.result.broken = broken_wishes(self.problem, search.incumbent)

    def refuse_objective(self) -> None:
        if self.problem.has_objective:
            hint = "put a bound in the place of 'minimize' or 'maximize', and leave out 'soft'"
            raise TollensError("the textbook algorithms do not optimise", hint=hint)

    def session_to_count(self, search: Search) -> Session:
        return ModelSession(self.problem, search, encode="needed")

    def solve_into(self, search: Search, improved: Callable[[Result], None] | None) -> None:
        self._check_pictures(search)
        if not self.problem.has_objective:
            return super().solve_into(search, improved)
        from tollens.tasks.optimise.ranks import find_best

        find_best(self.problem, search, improved)
        return None

    def several_into(self, search: Search, most: int | None) -> Iterator[Solution]:
        """With an objective, only the best solutions."""
        self._check_pictures(search)
        if not self.problem.has_objective:
            return super().several_into(search, most)
        from tollens.tasks.optimise.ranks import best_solutions

        return best_solutions(self.problem, search, most)

    def samples_into(self, search: Search, number: int, quick: bool) -> Iterator[Solution]:
        """With an objective, only the best solutions."""
        from tollens.tasks.explain.rules import at_its_best

        self._check_pictures(search)
        best = at_its_best(self.problem, search) if self.problem.has_objective else None
        yield from Questions.samples_into(ModelQuestions(best) if best else self, search, number, quick)
        if best:
            search.result.status = "optimal"

    def _check_pictures(self, search: Search) -> None:
        if self.problem.easel:
            search.deeply(self.problem.check_pictures)

    def unique(self, settings: Settings) -> Result:
        result = super().unique(settings)
        if result.unique is False:
            from tollens.tasks.explain.questions import differences

            result.differences = differences(self.problem, result)
        return result

    def forced(self, settings: Settings, shares: bool = False) -> "Forced":
        from tollens.tasks.explain.questions import forced

        return forced(self.problem, settings, shares)

    def prove(
        self, settings: Settings, explain: bool = False, smallest: bool = False, wanted: Wanted = None
    ) -> Result:
        result = self.settle_claims(settings, (), wanted)
        if explain:
            from tollens.tasks.explain.questions import add_premises

            add_premises(self.problem, settings, result, smallest)
        return only_chosen(result, wanted)

    def settle_claims(self, settings: Settings, assumptions: Sequence[Assumption], wanted: Wanted) -> Result:
        """The claims that are not wanted stay in the result, as unknown."""
        with self.asking(settings) as search:
            if self.problem.has_claims:
                prove.prove_claims(self.session(search, assumptions), wanted)
            elif wanted:
                raise TollensError("this model has no claims to choose from")
            else:
                prove.prove_tautology(self.problem, search, assumptions)
        if any(claim.status == "refuted" for claim in search.result.claims):
            search.result.status = "refuted"
        return search.result
