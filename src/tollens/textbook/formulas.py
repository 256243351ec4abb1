"""Propositional formulas as trees, and how they are written on a blackboard."""

from collections.abc import Iterable

LARGEST = 200_000  # nodes: far more than anyone reads


class TooLarge(Exception):
    """A formula has grown past `LARGEST`."""


class Formula:
    """An operator over operands. Without operands, `operator` is a variable's name, or ⊤ or ⊥."""

    __slots__ = ("operands", "operator", "size")

    def __init__(self, operator: str, *operands: "Formula") -> None:
        self.operator = operator
        self.operands = operands
        self.size: int = 1 + sum(operand.size for operand in operands)
        if self.size > LARGEST:
            raise TooLarge

    @property
    def is_literal(self) -> bool:
        return not self.operands or (self.operator == "¬" and not self.operands[0].operands)

    def parts(self, operator: str) -> tuple["Formula", ...]:
        """Its conjuncts, or its disjuncts."""
        return self.operands if self.operator == operator else (self,)

    def __invert__(self) -> "Formula":
        return Formula("¬", self)

    def __str__(self) -> str:
        # Every operand of two parts or more is bracketed, so no reader needs to know what binds tighter.
        texts = [f"({each})" if len(each.operands) > 1 else str(each) for each in self.operands]
        return f" {self.operator} ".join(texts) if len(texts) > 1 else self.operator + "".join(texts)


TRUE, FALSE = Formula("⊤"), Formula("⊥")


def all_of(formulas: Iterable[Formula]) -> Formula:
    return _joined("∧", formulas, TRUE)


def any_of(formulas: Iterable[Formula]) -> Formula:
    return _joined("∨", formulas, FALSE)


def complement(formula: Formula) -> Formula:
    return formula.operands[0] if formula.operator == "¬" else ~formula


def _joined(operator: str, formulas: Iterable[Formula], empty: Formula) -> Formula:
    parts = [part for formula in formulas for part in formula.parts(operator)]
    return Formula(operator, *parts) if len(parts) > 1 else parts[0] if parts else empty
