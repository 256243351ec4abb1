"""A model's cost in the terms of the core-guided search."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from tollens.compile.encodings import SMALL_DOMAIN
from tollens.compile.integers.linear import Linear
from tollens.solving.session import ModelSession
from tollens.tasks.optimise.cores import CoreSearch, Costs


def suits_cores(cost: Linear) -> bool:
    return len(cost.terms) > 2 and all(term.size <= SMALL_DOMAIN for term in cost.terms)


def fresh_variable(session: ModelSession) -> int:
    return session.lowering.encoder.numbered([session.lowering.circuit.input()])[0]


def core_guided(session: ModelSession, cost: Linear, costs: Costs) -> Iterator[None]:
    def wishes() -> list[tuple[int, int]]:
        return [(session.lowering.implying([-gate])[0], weight) for gate, weight in _penalties_of(cost)]

    yield from CoreSearch(
        session, partial(fresh_variable, session), cost.bounds()[0], session.compiling(wishes), costs
    ).slices()


def _penalties_of(cost: Linear) -> Iterator[tuple[int, int]]:
    """Gates with weights. Those of the true ones add up to what the cost exceeds its least value by."""
    for term, coefficient in cost.terms.items():
        ladder = term.ladder().scaled(coefficient)
        for (below, value), rung in zip(pairwise(ladder.values), ladder.rungs[1:], strict=False):
            yield rung, value - below
