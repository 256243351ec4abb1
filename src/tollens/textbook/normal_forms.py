"""From a formula to clauses, a stage at a time."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import count, product
from math import prod
from typing import NamedTuple

from tollens.textbook.formulas import FALSE, LARGEST, TRUE, Formula, TooLarge, all_of, any_of, complement


class Stage(NamedTuple):
    name: str
    formulas: Sequence[Formula]  # all of which are to hold


def stages(formulas: Sequence[Formula], encoding: str, names: Collection[str]) -> Iterator[Stage]:
    """`names` are the user's, which no helper variable may take."""
    yield Stage("formula", formulas)
    formulas = [without_arrows(formula) for formula in formulas]
    yield Stage("arrows", formulas)
    formulas = [negations_inside(formula) for formula in formulas]
    yield Stage("de-morgan", formulas)
    if encoding == "distribute":
        formulas = [distributed(formula) for formula in formulas]
        yield Stage("distribution", formulas)
    else:
        formulas = with_definitions(formulas, "↔" if encoding == "tseitin" else "→", names)
        yield Stage(encoding, formulas)
        formulas = [distributed(negations_inside(without_arrows(formula))) for formula in formulas]
    yield Stage("clauses", tidied(clause for formula in formulas for clause in formula.parts("∧")))


def without_arrows(formula: Formula) -> Formula:
    """The same with only ¬, ∧ and ∨."""
    operands = [without_arrows(operand) for operand in formula.operands]
    match formula.operator, operands:
        case "→", [p, q]:
            return any_of([~p, q])
        case "↔", [p, q]:
            return all_of([any_of([~p, q]), any_of([p, ~q])])
        case "⊕", [p, q]:
            return all_of([any_of([p, q]), any_of([~p, ~q])])
    return Formula(formula.operator, *operands) if operands else formula


def negations_inside(formula: Formula, negated: bool = False) -> Formula:
    """The negation normal form, by de Morgan's laws. Constants are worked out on the way."""
    if formula.operator == "¬":
        return negations_inside(formula.operands[0], not negated)
    if formula in (TRUE, FALSE):
        return TRUE if (formula is TRUE) != negated else FALSE
    if not formula.operands:
        return ~formula if negated else formula
    operands = [negations_inside(operand, negated) for operand in formula.operands]
    is_and = (formula.operator == "∧") != negated
    join, neutral, decisive = (all_of, TRUE, FALSE) if is_and else (any_of, FALSE, TRUE)
    return decisive if decisive in operands else join(each for each in operands if each is not neutral)


def distributed(formula: Formula) -> Formula:
    """The conjunctive normal form of a negation normal form."""
    if formula.is_literal:
        return formula
    operands = [distributed(operand) for operand in formula.operands]
    if formula.operator == "∧":
        return all_of(operands)
    choices = [operand.parts("∧") for operand in operands]
    if prod(map(len, choices)) * len(choices) > LARGEST:
        raise TooLarge
    return all_of(map(any_of, product(*choices)))


def with_definitions(formulas: Sequence[Formula], arrow: str, taken: Collection[str]) -> list[Formula]:
    """Tseitin (1968): a new variable for each part of a clause that is no literal.

    No negation stands above those parts, so → serves as well as ↔ (Plaisted and Greenbaum 1986).
    """
    fresh = (Formula(f"t{number}") for number in count(1) if f"t{number}" not in taken)
    definitions: dict[str, Formula] = {}

    def over_literals(formula: Formula) -> Formula:
        return formula if formula.is_literal else Formula(formula.operator, *map(named, formula.operands))

    def named(formula: Formula) -> Formula:
        if formula.is_literal:
            return formula
        body = over_literals(formula)
        if str(body) not in definitions:
            definitions[str(body)] = Formula(arrow, next(fresh), body)
        return definitions[str(body)].operands[0]

    tops = [all_of(map(over_literals, formula.parts("∧"))) for formula in formulas]
    return [*definitions.values(), *tops]


def tidied(clauses: Iterable[Formula]) -> list[Formula]:
    """Without repeated literals, repeated clauses and true clauses."""
    kept: dict[frozenset[str], Formula] = {}
    for clause in clauses:
        literals = {str(literal): literal for literal in clause.parts("∨")}
        if clause is not TRUE and not any(str(complement(x)) in literals for x in literals.values()):
            kept.setdefault(frozenset(literals), any_of(literals.values()))
    return list(kept.values())
