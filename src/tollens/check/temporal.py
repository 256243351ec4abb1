"""A property's truth on a lasso, by the operators' definitions. It shares no logic with the compiler."""

from collections.abc import Sequence
from functools import reduce
from operator import eq, xor

from tollens.check.turns import Turn
from tollens.syntax import tree
from tollens.syntax.names import is_temporal


class OnLasso:
    """One place in a property, with its turn in each state. `loop` is the state that follows the last."""

    def __init__(self, turns: Sequence[Turn], loop: int) -> None:
        self._turns, self._loop = turns, loop
        self._known: dict[tuple[int, int], bool] = {}
        self._inner: dict[int, list[OnLasso]] = {}

    def holds(self, formula: tree.Expression, at: int) -> bool:
        if (id(formula), at) not in self._known:
            self._known[id(formula), at] = self._work_out(formula, at)
        return self._known[id(formula), at]

    def _work_out(self, formula: tree.Expression, at: int) -> bool:
        if not is_temporal(formula):
            return self._turns[at].holds(formula)
        match formula:
            case tree.Temporal():
                return self._over_time(formula, at)
            case tree.Not():
                return not self.holds(formula.operand, at)
            case tree.If():
                return self.holds(
                    formula.then if self.holds(formula.condition, at) else formula.otherwise, at
                )
            case tree.Connective(operator="implies", operands=[*premises, conclusion]):
                return not all(self.holds(each, at) for each in premises) or self.holds(conclusion, at)
            case tree.Connective(operator=operator):
                values = (self.holds(each, at) for each in formula.operands)
                if operator in ("and", "or"):
                    return all(values) if operator == "and" else any(values)
                return bool(reduce(eq if operator == "iff" else xor, values))
            case tree.Quantifier(loop=loop):
                selected = (each for each in self._within(loop) if each._turns[at].holds(loop.where))
                return (all if formula.kind == "forall" else any)(x.holds(formula.body, at) for x in selected)
        raise AssertionError("the compiler refuses any other use of a temporal operator")

    def _over_time(self, formula: tree.Temporal, at: int) -> bool:
        first, last = formula.operands[0], formula.operands[-1]
        ahead = [*range(at, len(self._turns)), *range(self._loop, len(self._turns))]
        if formula.operator == "next":
            return self.holds(first, ahead[1])
        if formula.operator == "always":
            return all(self.holds(first, later) for later in ahead)
        for later in ahead:
            if self.holds(last, later):
                return True
            if formula.operator == "until" and not self.holds(first, later):
                break
        return False

    def _within(self, loop: tree.Loop) -> list["OnLasso"]:
        """The turns are the same in every state, though the `where` may select others."""
        if id(loop) not in self._inner:
            unfiltered = loop._replace(where=None)
            by_state = [turn.each(unfiltered) or [] for turn in self._turns]
            self._inner[id(loop)] = [OnLasso(turns, self._loop) for turns in zip(*by_state, strict=True)]
        return self._inner[id(loop)]
