"""Reads a rule for each instant as the resource that it describes.

    forall t in 0..horizon: sum(need[j] for j in tasks where start[j] <= t < end[j]) <= capacity

The text tells which expressions are the starts, ends and needs. Whether they are plain numbers shows only
when they are worked out, so the planner keeps the rule as it was written to fall back on.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from tollens.syntax import tree
from tollens.syntax.names import free_names, loop_names, target_names
from tollens.syntax.tree import Expression

MIRRORED = {">=": "<=", ">": "<"}


class Timetable(NamedTuple):
    others: tree.Loop  # the rule's loop, less the instant
    instants: Expression
    tasks: tree.Comprehension  # a start, an end and a need for each
    capacity: Expression


class _Limit(NamedTuple):
    low: Expression
    high: Expression
    is_strict: bool


def as_timetable(rule: tree.Forall) -> Timetable | None:
    match rule.body:
        case [tree.Constraint(condition=tree.Compare(operators=[_]) as comparison)]:
            limits = list(_limits(comparison))
        case _:
            return None
    match limits:
        case [(tree.Call(function=function, arguments=[tree.Comprehension() as load]), most, is_strict)]:
            capacity = _plus(most, -is_strict)
        case _:
            return None
    binders = rule.loop.binders
    bound = [name.name for loop in (rule.loop, load.loop) for name in loop_names(loop)]
    for at, (target, instants) in enumerate(binders):
        if not isinstance(target, tree.Name) or bound.count(target.name) > 1:
            continue
        others = rule.loop._replace(binders=binders[:at] + binders[at + 1 :])
        later = [name.name for each in binders[at:] for name in target_names(each.target)]
        if (tasks := _tasks(load, target.name, function.name)) and not _mentions(instants, *later):
            parts = tree.ListOf(rule.span, (tasks, capacity))
            if not _mentions(tree.Comprehension(rule.span, parts, others, bracketed=True), target.name):
                return Timetable(others, instants, tasks, capacity)
    return None


def _tasks(load: tree.Comprehension, instant: str, aggregate: str) -> tree.Comprehension | None:
    span, need = load.span, load.element
    conditions = list(_conjuncts(load.loop.where)) if load.loop.where else []
    match aggregate, need:
        case "sum", tree.If(condition=runs, then=amount, otherwise=tree.Number(value=0)):
            conditions, need = [*conditions, *_conjuncts(runs)], amount
        case "sum", tree.Arithmetic(operators=["*"], operands=[amount, runs]) if _mentions(runs, instant):
            conditions, need = [*conditions, *_conjuncts(runs)], amount
        case "sum" | "count", _ if _mentions(need, instant):
            conditions, need = [*conditions, *_conjuncts(need)], tree.Number(span, 1)
        case _ if aggregate != "sum":
            return None
    starts, ends, others = [], [], []
    for condition in conditions:
        if not _mentions(condition, instant):
            others.append(condition)
            continue
        if not (limits := list(_limits(condition))):
            return None
        for low, high, is_strict in limits:
            if _is_name(high, instant):
                starts.append(_plus(low, is_strict))
            elif _is_name(low, instant):
                ends.append(_plus(high, not is_strict))
            else:
                return None
    if len(starts) != 1 or len(ends) != 1:
        return None
    for condition in reversed(others):
        need = tree.If(span, condition, need, tree.Number(span, 0))
    task = tree.ListOf(span, (*starts, *ends, need))
    return tree.Comprehension(span, task, load.loop._replace(where=None), bracketed=True)


def _conjuncts(condition: Expression) -> Iterator[Expression]:
    if isinstance(condition, tree.Connective) and condition.operator == "and":
        for operand in condition.operands:
            yield from _conjuncts(operand)
    else:
        yield condition


def _limits(condition: Expression) -> Iterator[_Limit]:
    """The condition as inequalities, if that is all that it is."""
    match condition:
        case tree.Compare(operators=["in"], operands=[item, tree.Range(low=low, high=high)]):
            yield from (_Limit(low, item, False), _Limit(item, high, False))
        case tree.Compare(operators=operators) if {*operators} <= {"<", "<=", ">", ">="}:
            for operator, (left, right) in zip(operators, pairwise(condition.operands), strict=True):
                low, high = (right, left) if operator in MIRRORED else (left, right)
                yield _Limit(low, high, MIRRORED.get(operator, operator) == "<")


def _plus(number: Expression, step: int) -> Expression:
    operands = number, tree.Number(number.span, abs(step))
    return tree.Arithmetic(number.span, ("+" if step > 0 else "-",), operands) if step else number


def _is_name(expression: Expression, name: str) -> bool:
    return isinstance(expression, tree.Name) and expression.name == name


def _mentions(expression: Expression, *names: str) -> bool:
    return any(each.name in names for each in free_names([tree.Constraint(expression.span, expression)], ()))
