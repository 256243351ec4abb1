"""The CNF that `tollens cube` splits."""

from tollens.base.errors import Notice, TollensError
from tollens.cnf.formula import Cnf
from tollens.tasks.export import export
from tollens.tasks.loading import Request, load_questions
from tollens.tasks.questions import CnfQuestions, ModelQuestions


def load_cnf(request: Request, negate: bool) -> tuple[Cnf, list[Notice], list[str]]:
    """A CNF as it is, or a model as `compile` writes it; with the warnings, and the files that were read."""
    questions = load_questions(request)
    if isinstance(questions, CnfQuestions):
        if negate:
            raise TollensError("--negate needs a model, not a CNF")
        return questions.cnf, questions.notices, request.files
    assert isinstance(questions, ModelQuestions)
    problem = questions.problem
    done = export(problem, "tseitin", negate)
    return done.cnf, done.notices, [*request.files, *problem.program.files]
