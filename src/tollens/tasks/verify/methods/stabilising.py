"""What holds in the end, and then for ever, on every fair run (Claessen and Sörensson 2012).

A latch that can change in only one direction comes to rest. If one of its values shuts out a literal of
justice, it comes to rest at the other. Each such fact may bring more to light.
"""

from collections.abc import Generator, Sequence
from itertools import chain
from typing import NamedTuple

from tollens.circuit.gates import FALSE
from tollens.circuit.system import System
from tollens.solving.search import Search
from tollens.tasks.verify.methods.queries import LightQueries

CONFLICTS_A_QUESTION = 300


class Fact(NamedTuple):
    holds: int  # in the end
    impossible: int  # the reason: no step that meets the earlier facts makes this true


def stabilise(system: System, justice: Sequence[int], search: Search) -> Generator[int, None, list[Fact]]:
    circuit, leaves = system.circuit, [*system.latches, *system.inputs]
    open_ = [
        Fact(-circuit.xor(latch, following), circuit.both(sign * latch, -sign * following))
        for latch, following in system.latches.items()
        for sign in (1, -1)
    ]
    once_at_rest: dict[int, list[Fact]] = {}
    for latch, following in system.latches.items():
        once_at_rest.setdefault(-circuit.xor(latch, following), []).extend(
            Fact(-value, circuit.both(value, literal)) for value in (latch, -latch) for literal in justice
        )
    rules = [system.step, system.constraint, system.domain]
    asked = [literal for fact in chain(open_, *once_at_rest.values()) for literal in fact]
    queries = LightQueries(circuit, leaves, [*rules, *asked], search)
    queries.require(*rules)
    facts: dict[int, Fact] = {}
    known = -1
    while known < len(facts) and FALSE not in facts:
        known, pending, open_ = len(facts), open_[::-1], []
        while pending:
            if (fact := pending.pop()).holds in facts:
                continue
            possible = queries.can_hold([fact.impossible], CONFLICTS_A_QUESTION)
            if possible is False:
                facts[fact.holds] = fact
                queries.require(fact.holds)
                pending += once_at_rest.get(fact.holds, ())
            elif possible:  # until more are known
                open_.append(fact)
            yield queries.new_ticks()
    return list(facts.values())
