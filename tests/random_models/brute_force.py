"""The answers to a model, found by showing the evaluator every assignment."""

from itertools import product

from tollens.base.errors import Source
from tollens.check.evaluator import Evaluator
from tollens.syntax.parser import parse


def evaluator_of(text, **parameters):
    return Evaluator(parse(Source("model.tol", text)).statements, parameters)


def assignments(evaluator):
    variables = evaluator.variables
    cells = [product(*variable.choices()) for variable in variables.values()]
    return (dict(zip(variables, choice, strict=True)) for choice in product(*cells))


def solutions(text, **parameters):
    """A judgement for each assignment that breaks no rule."""
    evaluator = evaluator_of(text, **parameters)
    judgements = map(evaluator.judge, assignments(evaluator))
    return [judgement for judgement in judgements if next(judgement.violations(), None) is None]
