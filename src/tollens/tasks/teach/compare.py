"""Every textbook algorithm, and the engine, on the same clauses."""

from collections.abc import Collection, Iterator
from contextlib import suppress

from tollens.base.errors import InternalError
from tollens.solving.results import Result
from tollens.solving.search import Search, Settings
from tollens.tasks.questions import Questions
from tollens.tasks.solve import find_one
from tollens.tasks.teach.trace import attempt, plain_session
from tollens.textbook.algorithms import ALGORITHMS, Method
from tollens.textbook.branching import RULES
from tollens.textbook.cdcl import CUTS

ENGINE = "engine"
VARIANTS = {
    "ak": [Method("ak", level=level) for level in (1, 2)],
    "dpll": [Method("dpll", branch=rule) for rule in RULES],
    "textbook-cdcl": [Method("textbook-cdcl", learn=cut) for cut in reversed(CUTS)],
}


def contestants(algorithms: Collection[str]) -> list[Method | None]:
    """The variants of these algorithms or, given none, of all. None is the engine."""
    names = dict.fromkeys(algorithms or [*ALGORITHMS, ENGINE])
    return [
        None if name == ENGINE else method.checked()
        for name in names
        for method in VARIANTS.get(name, [Method(name)])
    ]


def compare(questions: Questions, methods: list[Method | None], settings: Settings) -> Iterator[Result]:
    """The time-out is for each method, and compiling does not count. After Ctrl-C there are no more."""
    session = plain_session(questions, Search(settings._replace(timeout=None)))
    clauses, answers = list(session.cnf), set()
    with suppress(KeyboardInterrupt):
        for method in methods:
            session.search = search = Search(settings._replace(absorb_interrupt=False))
            with search.running() as result:
                if method is None:
                    find_one(session)
                else:
                    attempt(session, clauses, method, search)
            answers.add(result.status)
            if answers >= {"sat", "unsat"}:
                raise InternalError(f"{method or 'the engine'} contradicts an earlier answer")
            yield result
