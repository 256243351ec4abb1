"""Leaving out of a formula what its constants decide: `true -> p` is `p`."""

from collections.abc import Sequence
from typing import Any

from tollens.syntax import tree


def folded(node: Any) -> Any:
    """One node, whose parts have been folded already."""
    match node:
        case tree.Not(operand=tree.Truth(value=value)):
            return tree.Truth(node.span, not value)
        case tree.If() if (taken := truth_of(node.condition)) is not None:
            return node.then if taken else node.otherwise
        case tree.Loop(where=tree.Truth(value=True)):
            return node._replace(where=None)
        case tree.Quantifier(body=tree.Truth(value=value)) if value and node.kind == "forall":
            return node.body
        case tree.Connective(operator="implies"):
            return _implication(node)
        case tree.Connective() if any(isinstance(operand, tree.Truth) for operand in node.operands):
            return _junction(node) if node.operator in ("and", "or") else _parity(node)
    return node


def truth_of(node: tree.Expression) -> bool | None:
    """Of a constant that stands where only a Boolean can, so that a 0 or 1 is one too."""
    return bool(node.value) if isinstance(node, (tree.Truth, tree.Number)) else None


def _implication(node: tree.Connective) -> tree.Expression:
    *premises, conclusion = node.operands
    premises = [premise for premise in premises if truth_of(premise) is not True]
    if truth_of(conclusion) or any(truth_of(premise) is False for premise in premises):
        return tree.Truth(node.span, True)
    if premises and truth_of(conclusion) is False:
        conclusion = _negated(premises.pop())
    return _joined(node, [*premises, conclusion])


def _junction(node: tree.Connective) -> tree.Expression:
    decisive = node.operator == "or"
    constants, rest = _apart(node)
    if decisive in constants or not rest:
        return tree.Truth(node.span, decisive if decisive in constants else not decisive)
    return _joined(node, rest)


def _parity(node: tree.Connective) -> tree.Expression:
    constants, rest = _apart(node)
    flipped = constants.count(node.operator == "xor") % 2 == 1
    if not rest:
        return tree.Truth(node.span, flipped == (node.operator == "xor"))
    return _negated(_joined(node, rest)) if flipped else _joined(node, rest)


def _apart(node: tree.Connective) -> tuple[list[bool], list[tree.Expression]]:
    constants = [operand.value for operand in node.operands if isinstance(operand, tree.Truth)]
    return constants, [operand for operand in node.operands if not isinstance(operand, tree.Truth)]


def _joined(node: tree.Connective, operands: Sequence[tree.Expression]) -> tree.Expression:
    return operands[0] if len(operands) == 1 else node._replace(operands=tuple(operands))


def _negated(node: tree.Expression) -> tree.Expression:
    if isinstance(node, tree.Not):
        return node.operand
    return tree.Not(node.span, node)
