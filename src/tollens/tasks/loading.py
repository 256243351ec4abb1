"""From what a command line names to something that can be asked questions."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from tollens.base.errors import Source, TollensError
from tollens.base.files import Input
from tollens.base.limits import Limits
from tollens.base.text import read_text, source_of
from tollens.compile.encodings import Encodings
from tollens.syntax.parser import parse
from tollens.tasks.problem import Problem, gather_parameters
from tollens.tasks.questions import CnfQuestions, ModelQuestions, Questions


class Request(NamedTuple):
    path: str | None
    text: str | None = None  # instead of a path
    data: Sequence[str] = ()
    definitions: Sequence[str] = ()  # NAME=VALUE
    choices: Sequence[str] = ()  # KIND=METHOD
    limits: Limits = Limits()
    relaxed: bool = False


def load_questions(request: Request) -> Questions:
    """A model, or a CNF."""
    if request.path is None:
        return ModelQuestions(_problem(source_of("<text>", request.text or ""), request))
    with Input(request.path, request.limits) as file:
        if not _holds_dimacs(file):
            return ModelQuestions(_problem(read_text(file), request))
        if request.data or request.definitions or request.choices:
            raise TollensError(f"{file.name} is a CNF, which takes no --data, -D or --encode")
        from tollens.cnf.dimacs import read_dimacs

        return CnfQuestions(*read_dimacs(file, request.relaxed, request.limits), request.limits)


def load_model(request: Request) -> ModelQuestions:
    questions = load_questions(request)
    if not isinstance(questions, ModelQuestions):
        raise TollensError(
            f"{request.path} is a CNF, but this needs a model", hint="solve, count and sat read DIMACS"
        )
    return questions


def _holds_dimacs(file: Input) -> bool:
    if file.name.endswith(".tol"):
        return False
    from tollens.cnf.dimacs import is_dimacs

    return is_dimacs(file)


def _problem(source: Source, request: Request) -> Problem:
    definitions: dict[str, Any] = {}
    if request.definitions:
        from tollens.formats.data import parse_definition

        definitions = dict(parse_definition(text, request.limits) for text in request.definitions)
    choices = {
        kind.replace("-", "_"): method
        for kind, _, method in (text.partition("=") for text in request.choices)
    }
    parameters = gather_parameters(request.data, definitions, request.limits)
    return Problem(parse(source, request.limits), parameters, Encodings().but(**choices), request.limits)
