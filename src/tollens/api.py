"""The Python interface: load or parse a model, then ask it questions."""

import os
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache, partial
from typing import Any, TypeAlias, TypeVar

from tollens.base.errors import Notice, Source, TollensError
from tollens.base.limits import Limits
from tollens.base.text import source_of
from tollens.cnf.formula import Cnf
from tollens.formats.data.parameters import as_data
from tollens.solving.problem import Problem
from tollens.solving.results import ASSUMED, Result, Solution
from tollens.solving.search import Search, Settings
from tollens.tasks.choosing import Wanted
from tollens.tasks.equiv.result import Comparison
from tollens.tasks.explain import questions as explaining
from tollens.tasks.explain.results import LONGEST_CONFLICT, Explanation, Forced, Hints, Puzzle
from tollens.tasks.export import export
from tollens.tasks.loading import Request, as_program, problem_of, read
from tollens.tasks.questions import ModelQuestions
from tollens.tasks.settings import fresh_seed, prepared
from tollens.tasks.simplify.result import Simplified
from tollens.tasks.what_if import WhatIf

Path: TypeAlias = str | os.PathLike[str]
Assumptions: TypeAlias = str | Iterable[str] | None
R = TypeVar("R", bound=Result)


class Model:
    """A model with its data. Make one with `load` or `parse`. Calls from several threads take turns."""

    def __init__(self, problem: Problem, file: str | None = None) -> None:
        problem.check()
        self._file = file
        self._questions = ModelQuestions(problem)
        self._lock = threading.RLock()

    @property
    def warnings(self) -> list[Notice]:
        return self._problem.notices

    @property
    def _problem(self) -> Problem:
        with self._lock:
            return self._questions.problem

    def add(self, text: str | None = None, /, **values: Any) -> None:
        """Add statements. The keywords are constants for this text alone.

        The engine keeps what it has learnt; after an error the model is as it was.
        """
        source = _source(values.pop("text", None) if text is None else text)
        with self._lock:
            limits = self._questions.limits
            self._questions.add(source, {name: as_data(name, each, limits) for name, each in values.items()})

    @contextmanager
    def scope(self) -> Iterator["Model"]:
        """What is added inside the `with` block is taken back after it, however it ends."""
        with self._lock:
            outside, self._questions = self._questions, ModelQuestions(self._problem.copy())
        try:
            yield self
        finally:
            with self._lock:
                self._questions = outside

    def copy(self) -> "Model":
        """The model as it is now, with an engine of its own. What is added to one is not in the other."""
        return Model(self._problem.copy(), self._file)

    def with_encodings(self, **choices: str) -> "Model":
        """A copy with its own choice of `integers`, `at_most_one`, `cardinality` or `sums`."""
        problem = self._problem
        return Model(
            Problem(problem.program, problem.parameters, problem.encodings.but(**choices), problem.limits),
            self._file,
        )

    def solve(
        self,
        *,
        unique: bool = False,
        assume: Assumptions = None,
        timeout: float | None = None,
        seed: int = 0,
        certify: bool = False,
        proof: Path | None = None,
        threads: int = 1,
        cluster: str | None = None,
        journal: Path | None = None,
    ) -> Result:
        """A solution or, with an objective, the best one. With `unique`, also whether there is another."""
        settings = _settings(timeout, seed, certify, proof, threads, cluster, journal)
        with self._lock:
            questions = self._under(assume)
            result = questions.unique(settings) if unique else questions.solve(settings)
            if result.status == "unsat" and not result.conflict:
                result._diagnose = cache(partial(_short_conflict, self._problem, settings, result))
            return self._placed(result)

    def solutions(self, *, timeout: float | None = None, seed: int = 0) -> Iterator[Solution]:
        """Each solution of the model as it is now, lazily. With an objective, each best one.

        Raises `TimeoutError` if time runs out before the solutions do.
        """
        return ModelQuestions(self._problem).several_into(Search(_settings(timeout, seed)), None)

    def count(
        self,
        *,
        assume: Assumptions = None,
        timeout: float | None = None,
        seed: int = 0,
        certify: bool = False,
        proof: Path | None = None,
        cluster: str | None = None,
        journal: Path | None = None,
    ) -> int:
        """The number of solutions that differ in the shown names. Raises `TimeoutError` if time runs out."""
        with self._lock:
            result = self._under(assume).count(_settings(timeout, seed, certify, proof, 1, cluster, journal))
        if result.count is None:
            raise TimeoutError(f"the solutions were not counted within {timeout} seconds")
        return result.count

    def sample(
        self,
        n: int = 1,
        *,
        quick: bool = False,
        assume: Assumptions = None,
        timeout: float | None = None,
        seed: int | None = None,
    ) -> list[Solution]:
        """`n` independent draws, each solution as likely as any other; none if there is no solution.

        Raises `TimeoutError` if counting is out of reach. `quick` needs no count, and promises only variety.
        """
        if type(n) is not int or n < 1:
            raise TollensError(f"the number of samples is an integer, 1 or more, not {n!r}")
        settings = _settings(timeout, fresh_seed() if seed is None else seed)
        with self._lock:
            result = self._under(assume).sample(settings, n, quick)
        if result.status == "unknown":
            hint = "" if quick else "; timeout= allows more, and quick=True needs no count"
            raise TimeoutError(f"the samples were not drawn in the time allowed{hint}")
        return result.solutions

    def prove(
        self,
        *,
        explain: bool = False,
        smallest: bool = False,
        claim: Wanted = None,
        assume: Assumptions = None,
        timeout: float | None = None,
        seed: int = 0,
        certify: bool = False,
        proof: Path | None = None,
        threads: int = 1,
        cluster: str | None = None,
        journal: Path | None = None,
    ) -> Result:
        """Each `prove` claim or, if there is none, whether the constraints are a tautology.

        With `explain`, each proved claim has the `premises` that it needs; with `smallest`, the fewest.
        """
        settings = _settings(timeout, seed, certify, proof, threads, cluster, journal)
        with self._lock:
            return self._placed(self._under(assume).prove(settings, explain or smallest, smallest, claim))

    def explain(
        self,
        *,
        why: str | None = None,
        fix: bool = False,
        redundant: bool = False,
        smallest: bool = False,
        assume: Assumptions = None,
        timeout: float | None = None,
        seed: int = 0,
    ) -> Explanation:
        """A minimal `conflict`; or the `reasons` for a condition, a smallest `fix`, or the `redundant`.

        With `smallest`, no conflict or set of reasons has fewer constraints.
        """
        condition = None if why is None else _source(why)
        with self._lock:
            problem, settings = self._under(assume).problem, _settings(timeout, seed)
            return self._placed(explaining.explain(problem, settings, condition, fix, redundant, smallest))

    def forced(
        self, *, shares: bool = False, assume: Assumptions = None, timeout: float | None = None, seed: int = 0
    ) -> Forced:
        """The values that are `forced` in all solutions, and those that are `possible` for the rest.

        With `shares`, also the `count` of the solutions, and the fraction of them in which each value holds.
        """
        with self._lock:
            return self._under(assume).forced(_settings(timeout, seed), shares)

    def hint(self, *, steps: bool = False, timeout: float | None = None, seed: int = 0) -> Hints:
        """The easiest next deduction or, with `steps`, all of them and the puzzle's `grade`."""
        with self._lock:
            return self._placed(explaining.hint(self._problem, _settings(timeout, seed), steps))

    def generate(
        self, parameter: str, array: str, *, blank: int = 0, timeout: float | None = None, seed: int = 0
    ) -> Puzzle:
        """`data` for a random puzzle, in which the parameter holds just enough values of the array."""
        if type(blank) is not int:
            raise TollensError(f"a blank is an integer, not {blank!r}")
        with self._lock:
            return explaining.generate(self._problem, _settings(timeout, seed), parameter, array, blank)

    def verify(
        self,
        *,
        depth: int | None = None,
        method: str = "auto",
        invariant: bool = False,
        shortest: bool | None = None,
        claim: Wanted = None,
        deadlock: bool = False,
        sanity: bool = True,
        timeout: float | None = None,
        seed: int = 0,
        certify: bool = False,
        proof: Path | None = None,
        threads: int = 1,
    ) -> Result:
        """Each `invariant`, `reach` and `property` of a state machine, with a trace where there is one."""
        from tollens.tasks.verify.machine import Plan, verify
        from tollens.tasks.verify.models import machine_behind
        from tollens.tasks.verify.sanity import check_sanity

        with self._lock:
            problem = self._problem
            return verify(
                lambda search: search.deeply(lambda: machine_behind(problem)),
                _settings(timeout, seed, certify, proof, threads),
                Plan(depth, method, invariant, shortest, deadlock, claim),
                check_sanity if sanity else None,
            )

    def simplify(
        self,
        *,
        form: str | None = None,
        given: Assumptions = None,
        timeout: float | None = None,
        seed: int = 0,
        certify: bool = False,
        proof: Path | None = None,
    ) -> Simplified:
        """A smallest "dnf" or "cnf" that agrees with the constraints wherever `given` holds."""
        from tollens.tasks.simplify.formula import simplify

        sources = [source_of("<given>", text) for text in _texts(given)]
        with self._lock:
            return simplify(self._problem, _settings(timeout, seed, certify, proof), form, sources)

    def to_cnf(self, encoding: str = "tseitin", *, negate: bool = False) -> Cnf:
        """The model's clauses, or with `negate` those that `prove` refutes."""
        with self._lock:
            problem = self._problem
            return export(problem, encoding, negate).cnf

    def _under(self, assume: Assumptions) -> ModelQuestions | WhatIf:
        if assume is None:
            return self._questions
        sources = {source.text: source for source in [source_of(ASSUMED, text) for text in _texts(assume)]}
        return WhatIf(self._questions, [self._questions.assumption(each) for each in sources.values()])

    def _placed(self, result: R) -> R:
        result._file = self._file
        return result


def load(path: Path, /, *data: Path | Limits, **parameters: Any) -> Model:
    """The model in a file, in the format that its extension tells.

    `data` are files as for `--data`, or `Limits`. Keywords set parameters.
    """
    return _model(Request(os.fspath(path)), data, parameters)


def parse(text: str, /, *data: Path | Limits, **parameters: Any) -> Model:
    """The model in a string, with the arguments of `load`."""
    return _model(Request(None, _source(text).text), data, parameters)


def is_tautology(formula: str) -> bool:
    """Whether a formula holds for all values of its variables, or its premises entail its claims."""
    return parse(formula).prove().status == "proved"


def equiv(
    first: "Model | str",
    second: "Model | str",
    /,
    *,
    by_position: bool = False,
    timeout: float | None = None,
    seed: int = 0,
    certify: bool = False,
    proof: Path | None = None,
) -> Comparison:
    """Whether two models, loaded circuits or formulas in strings agree. The result is true if they do."""
    from tollens.tasks.equiv.compare import compare, subject_of

    models = [side if isinstance(side, Model) else parse(side) for side in (first, second)]
    ours, theirs = (subject_of(model._problem) for model in models)
    result = compare(ours, theirs, _settings(timeout, seed, certify, proof), by_position)
    if len(files := list(dict.fromkeys(model._file for model in models if model._file))) == 2:
        result._titles = files
    return result


def simplify(formula: "Model | str", /, form: str | None = None, **options: Any) -> Simplified:
    """A smallest DNF or CNF of a model or a formula in a string, with the options of `Model.simplify`."""
    return (formula if isinstance(formula, Model) else parse(formula)).simplify(form=form, **options)


def _short_conflict(problem: Problem, settings: Settings, failed: Result) -> Result | None:
    """What `tollens solve` says of a failure. It is looked for only when the result is shown."""
    found = explaining.quick_conflict(problem.copy(), settings, failed)
    return found if found and len(found.conflict or ()) <= LONGEST_CONFLICT else None


def _texts(assume: Assumptions) -> list[str]:
    if assume is None:
        return []
    texts = list(assume) if isinstance(assume, Iterable) and not isinstance(assume, str) else [assume]
    for text in texts:
        if not isinstance(text, str):
            raise TollensError(f"an assumption is text, not {type(text).__name__}", hint="such as 'x = 4'")
    if isinstance(assume, Mapping):
        raise TollensError("assumptions are a list of texts, not a dict", hint="such as ['x = 4', 'not p']")
    return texts


def _source(text: str) -> Source:
    if not isinstance(text, str):
        raise TollensError(f"a model is text, not {type(text).__name__}", hint="load() reads a file")
    return source_of("<text>", text)


def _model(request: Request, data: tuple[Path | Limits, ...], keywords: dict[str, Any]) -> Model:
    limits = next((item for item in data if isinstance(item, Limits)), Limits())
    for item in data:
        if not isinstance(item, (str, os.PathLike, Limits)):
            raise TollensError(
                f"expected the path of a data file, found {type(item).__name__}",
                hint="**values sets parameters from a dict",
            )
    files = [os.fspath(item) for item in data if not isinstance(item, Limits)]
    definitions = {name: as_data(name, value, limits) for name, value in keywords.items()}
    request = request._replace(data=files, limits=limits)
    return Model(problem_of(as_program(read(request), request), request, definitions), request.path)


def _settings(
    timeout: float | None,
    seed: int,
    certify: bool = False,
    proof: Path | None = None,
    threads: int = 1,
    cluster: str | None = None,
    journal: Any = None,
) -> Settings:
    if timeout is not None and not (isinstance(timeout, (int, float)) and timeout >= 0):
        raise TollensError(f"a timeout is a number of seconds, not {timeout!r}")
    if not isinstance(seed, int):
        raise TollensError(f"a seed is an integer, not {seed!r}")
    folder = None if proof is None else os.fspath(proof)
    return prepared(
        Settings(timeout, seed, None, certify, folder, threads=threads, cluster=cluster, journal=journal)
    )


def _as_html(result: Result) -> str:
    from tollens.display.html import as_html

    return as_html(result)


def _as_text(result: Result) -> str:
    from tollens.display.text import as_text

    return as_text(result)


def _as_svg(result: Result, unsolved: bool) -> str | None:
    from tollens.display.pictures.export import as_svg

    return as_svg(result, unsolved)


Result._renderers |= {"html": _as_html, "text": _as_text, "svg": _as_svg}
