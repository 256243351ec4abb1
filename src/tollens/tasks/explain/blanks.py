"""The shape of a puzzle that does not exist yet."""

from collections.abc import Iterator
from typing import Any

from tollens.base.errors import TollensError
from tollens.check.evaluator import Evaluator
from tollens.compile.expansion import Expansion
from tollens.solving.problem import Problem
from tollens.syntax import tree
from tollens.syntax.names import declared_names
from tollens.tasks.explain.cells import lay_out
from tollens.tasks.explain.wording import names_in

DECLARING = (tree.Param, tree.Let, tree.Def, tree.Use, tree.Enum, tree.Var)


def with_parameter(problem: Problem, name: str, value: Any) -> Problem:
    parameters = problem.parameters._replace(values={**problem.parameters.values, name: value})
    return Problem(problem.program, parameters, problem.encodings, problem.limits)


def reader_of(problem: Problem, array: str) -> Evaluator:
    """An evaluator that shows the array, whatever the model shows."""
    statements = [each for each in problem.program.statements if isinstance(each, DECLARING)]
    span = statements[0].span
    show = tree.Show(span, (tree.Name(span, array),))
    return Evaluator([*statements, show], problem.parameters.values, problem.limits)


def filled_in(shape: Any, cells: Iterator[Any]) -> Any:
    if isinstance(shape, dict):
        return {key: filled_in(part, cells) for key, part in shape.items()}
    return [filled_in(part, cells) for part in shape] if isinstance(shape, list) else next(cells)


def shape_of(problem: Problem, parameter: str, array: str) -> Any:
    """Run the declarations as far as the array. If the parameter has no value, skip those that need it."""
    statements = [each for each in problem.program.statements if isinstance(each, DECLARING)]
    parameters = {each.name.name: each for each in statements if isinstance(each, tree.Param)}
    variables = {
        name: each
        for each in statements
        if isinstance(each, (tree.Var, tree.Let))
        for name in declared_names([each])
    }
    for kind, name, known in ("parameter", parameter, parameters), ("var or let", array, variables):
        if name not in known:
            raise TollensError(
                f"the model has no {kind} '{name}'", hint=f"it has: {', '.join(known) or 'none'}"
            )
    has_value = parameter in problem.parameters.values or parameters[parameter].default is not None
    missing = set() if has_value else {parameter}
    expansion = Expansion(problem.parameters.values, problem.encodings, problem.limits)
    for statement in statements[: statements.index(variables[array]) + 1]:
        if isinstance(statement, tree.Use) or missing.isdisjoint(names_in(statement)):
            expansion.extend([statement])
        elif statement is variables[array]:
            hint = (
                f"give '{parameter}' a value of the wanted shape with --data or -D; its contents are ignored"
            )
            raise TollensError(f"'{array}' is declared in terms of '{parameter}'", statement.span, hint)
        else:
            missing.update(
                [statement.name.name] if isinstance(statement, tree.Def) else declared_names([statement])
            )
    return lay_out(expansion, array, [])
