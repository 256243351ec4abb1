"""Properties over time, as monitors that accept the runs which break them (Claessen, Eén and Sterin 2013).

Each temporal operator is first a new input, which guesses its truth, so it mixes with any gate. The monitor
then holds the guesses to account: a latch carries what is still owed into the next state, and a justice
literal keeps an `until` from being put off for ever.
"""

from collections.abc import Callable, Container, Iterator
from typing import NamedTuple

from tollens.base.errors import Span
from tollens.circuit.copying import Copier
from tollens.circuit.gates import FALSE, TRUE, Circuit, Kind
from tollens.circuit.system import System
from tollens.compile.builder import Builder
from tollens.compile.operations.coerce import as_literal
from tollens.compile.values import Bit, Value
from tollens.syntax import tree


class Tense(NamedTuple):
    """`before until goal`, or with no `before`, `next goal`."""

    before: int | None
    goal: int


class Tenses:
    def __init__(self) -> None:
        self.guesses: dict[Tense, int] = {}
        self.operands: list[tuple[int, Span]] = []

    def value(self, node: tree.Temporal, build: Builder, *operands: Value) -> Bit:
        operator, first, last = node.operator, as_literal(operands[0]), as_literal(operands[-1])
        self.operands += [(first, node.span), (last, node.span)]
        sign = -1 if operator == "always" else 1  # it is "not eventually not"
        tense = Tense({"next": None, "until": first}.get(operator, TRUE), sign * last)
        if tense not in self.guesses:
            self.guesses[tense] = build.circuit.input()
        return Bit(sign * self.guesses[tense])

    def copied(self, copy: Callable[[int], int]) -> dict[int, Tense]:
        """What each guess stands for, in another circuit."""
        return {
            copy(guess): Tense(before and copy(before), copy(goal))
            for (before, goal), guess in self.guesses.items()
        }


def monitored(system: System, formula: int, tenses: dict[int, Tense]) -> tuple[System, list[int]]:
    """The system with a monitor, and its justice. Its just runs are those of which the formula holds."""
    circuit = system.circuit
    first = circuit.input()
    latches, resets = {first: FALSE}, {first: True}
    rules, justice, guesses = [circuit.either(-first, formula)], [], []
    debts = {claimed: circuit.input() for claimed in _guesses_relied_on(circuit, formula, tenses)}
    for claimed, owed in debts.items():
        before, goal = tenses[guess := abs(claimed)]
        if before is None:
            latches[owed], due = claimed, goal if claimed > 0 else -goal
        elif claimed > 0:
            latches[owed], due = circuit.both(guess, -goal), guess
            rules.append(circuit.either(-latches[owed], before))
            justice.append(-latches[owed])
        else:
            latches[owed], due = circuit.both(-guess, before), -guess
            rules.append(circuit.either(guess, -goal))
        rules.append(circuit.either(-owed, due))
        resets[owed] = False
        guesses.append(guess)
    # Spelt out, this shows which latches come to rest on a run that breaks "p leads to q".
    endless = _endless(circuit, formula, tenses, debts)
    in_debt = circuit.any_of([first, *[debts[claimed] for claimed in endless]]) if endless else TRUE
    return system._replace(
        latches={**system.latches, **latches},
        inputs=[*system.inputs, *dict.fromkeys(guesses)],
        resets={**system.resets, **resets},
        step=circuit.all_of([system.step, *rules]),
        domain=circuit.both(system.domain, in_debt),
    ), justice


def _endless(
    circuit: Circuit, formula: int, tenses: dict[int, Tense], relied_on: Container[int]
) -> list[int]:
    """Guesses, each with its sign, of which the formula leaves one owed in every state. Perhaps none."""
    rest = Circuit()
    without = Copier(circuit, rest, lambda _: rest.input())  # takes those found so far to be false
    found = []
    for guess, (before, goal) in tenses.items():  # the inner ones come first
        for sign in 1, -1:
            ways_out = [sign * goal] if sign > 0 or before is None else [-goal, -before]
            if sign * guess in relied_on and FALSE in without.each(ways_out):
                without.bind([guess], [sign * FALSE])
                found.append(sign * guess)
                break
    return found if without.copy(formula) == FALSE else []


def _guesses_relied_on(circuit: Circuit, formula: int, tenses: dict[int, Tense]) -> Iterator[int]:
    """Each with its sign. A guess that only ever harms the formula needs no check."""
    seen, pending = set(), [formula]
    while pending:
        if (literal := pending.pop()) in seen or abs(literal) == TRUE:
            continue
        seen.add(literal)
        sign = 1 if literal > 0 else -1
        if tense := tenses.get(abs(literal)):
            yield literal
            pending += [sign * operand for operand in tense if operand]
        elif circuit.kind(literal) != Kind.INPUT:
            signs = [sign] if circuit.kind(literal) == Kind.AND else [1, -1]
            pending += [each * operand for each in signs for operand in circuit.operands_of(literal)]
