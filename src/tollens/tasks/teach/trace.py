"""A textbook search, step by step, in the words of the model."""

from collections.abc import Callable, Sequence

from tollens.base.errors import Notice, TollensError
from tollens.cnf.names import NameMap
from tollens.solving.labels import literal_labels
from tollens.solving.results import Result
from tollens.solving.search import Search, Settings
from tollens.solving.session import ModelSession, Session
from tollens.solving.textbook_engine import as_assignment
from tollens.tasks.questions import Questions
from tollens.textbook.algorithms import SEARCHES, Method
from tollens.textbook.run import COUNTS, Event, GaveUp, Run
from tollens.textbook.story import Story


def trace(questions: Questions, method: Method, settings: Settings, most_steps: int) -> tuple[Story, Result]:
    if method.algorithm not in SEARCHES:
        message = f"{method.algorithm} has no search tree to trace"
        raise TollensError(message, hint=f"one of: {', '.join(SEARCHES)}")
    story = Story(str(method), [], {}, [])
    with questions.asking(settings) as search:

        def watch(step: Event) -> None:
            if len(story.steps) == most_steps:
                message = f"the trace was cut off after {most_steps:,} steps"
                search.result.warnings.append(Notice(message, None, "--max-steps allows more", "note"))
                raise GaveUp
            story.steps.append(step)

        session = plain_session(questions, search)
        story.clauses.extend(list(dict.fromkeys(clause)) for clause in session.cnf)
        variables = {abs(x) for clause in story.clauses for x in clause}
        story.labels.update(literal_labels(name_map(session), variables))
        attempt(session, story.clauses, method, search, watch)
    return story, search.result


def plain_session(questions: Questions, search: Search) -> Session:
    """The clauses that `solve --algorithm` would search."""
    questions.refuse_objective()
    session = questions.session(search)
    name_map(session)  # numbers the inputs that no clause mentions
    return session


def name_map(session: Session) -> NameMap | None:
    return session.names() if isinstance(session, ModelSession) else session.cnf.names


def attempt(
    session: Session,
    clauses: Sequence[Sequence[int]],
    method: Method,
    search: Search,
    watch: Callable[[Event], None] | None = None,
) -> None:
    """Run one algorithm on a session's clauses. Its checked answer and its counts go to the search."""

    def tick() -> None:
        search.time_left()
        search.report(**run.counts)

    run = Run(search.settings.seed, tick, watch)
    try:
        literals = method.apply(clauses, run)
    finally:
        search.effort.update({name: run.counts[name] for name in COUNTS})
    if literals is not None:
        search.result.solutions = [session.solution(as_assignment(literals, session.cnf.variables))]
    search.result.status = "unsat" if literals is None else "sat"
