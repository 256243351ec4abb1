"""Wishes in the words of the model, for a result and for an exported formula."""

import json

from tollens.base.deep import recursive
from tollens.base.errors import Span
from tollens.check.evaluator import Judgement
from tollens.cnf.names import Flag, Named
from tollens.compile.aims import Wish
from tollens.compile.expansion import Expansion
from tollens.compile.lowering import Lowering
from tollens.solving.problem import Problem
from tollens.solving.results import BrokenWish
from tollens.tasks.decode import WISHES
from tollens.tasks.explain.wording import Wording, reason_at


@recursive
def broken_wishes(problem: Problem, judgement: Judgement) -> list[BrokenWish]:
    """The evaluator says which they are. The compiler's instances have names where it has only values."""
    broken, turns = judgement.wishes()
    if not broken:
        return []
    expansion = problem.expand()
    wording = Wording(problem.program, expansion)
    by_turn, by_bindings = _instances(expansion)
    found = []
    for (span, label, bindings), weight, turn in broken:
        # The evaluator skips the turns that a variable condition leaves out, and then the numbers differ.
        is_aligned = turns[span] == len(by_turn[span])
        wish = by_turn[span][turn] if is_aligned else by_bindings.get((span, repr(bindings)))
        plain = reason_at(span)._replace(label=label, bindings=bindings)
        found.append(BrokenWish(*(wording.instance(wish.requirement) if wish else plain), weight))
    return found


def _instances(expansion: Expansion) -> tuple[dict[Span, list[Wish]], dict[tuple[Span, str], Wish]]:
    by_turn: dict[Span, list[Wish]] = {}
    by_bindings = {}
    for wish in expansion.aims.wishes:
        origin = expansion.origins.of(wish.requirement)
        by_turn.setdefault(origin.span, []).append(wish)
        by_bindings[origin.span, repr(origin.bindings)] = wish
    return by_turn, by_bindings


def as_named(problem: Problem, lowering: Lowering) -> Named:
    """For the name map: an array of Booleans that tell which are broken, indexed by their descriptions."""
    wishes, wording = lowering.expansion.aims.wishes, Wording(problem.program, lowering.expansion)
    keys = [
        json.dumps([number, *wording.instance(wish.requirement), wish.weight], separators=(",", ":"))
        for number, wish in enumerate(wishes, 1)
    ]
    return Named(
        WISHES, (tuple(keys),), [Flag(each) for each in lowering.equivalent([w.broken for w in wishes])]
    )
