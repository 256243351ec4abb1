"""A circuit as a file describes it, before any gate is shared or folded.

Literals are AIGER's: twice a signal's number, plus one for "not"; 0 is false and 1 is true. The signals are
numbered from 1: the inputs, then the latches, then the gates, each after its operands.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal, NamedTuple, TypeVar

from tollens.base.errors import Span, TollensError
from tollens.circuit.gates import FALSE, Circuit

Key = TypeVar("Key")


class Pin(NamedTuple):
    name: str  # the file's, or else one such as i0, o0, b0 or c0
    literal: int
    span: Span


class Latch(NamedTuple):
    name: str
    literal: int
    span: Span
    next: int
    reset: bool | None  # None if it may start with either value


class Gate(NamedTuple):
    operator: Literal["and", "xor"]
    operands: tuple[int, ...]
    span: Span


class Justice(NamedTuple):
    """The claim that in no endless run do these literals and the fairness constraints all recur."""

    name: str
    literals: Sequence[int]
    span: Span


class Bit(NamedTuple):
    """One bit of a wire in the design that the circuit was made from."""

    name: str
    place: int | None  # in its word; None if it stands alone
    literal: int
    is_start: bool = False  # whether the literal is an input that gives the bit's first value only


class Netlist(NamedTuple):
    name: str  # of the file
    inputs: Sequence[Pin]
    latches: Sequence[Latch]
    gates: Sequence[Gate]
    outputs: Sequence[Pin]
    bad: Sequence[Pin] = ()
    constraints: Sequence[Pin] = ()
    wires: Sequence[Pin] = ()  # other signals that have names
    justice: Sequence[Justice] = ()
    fairness: Sequence[Pin] = ()
    bits: Sequence[Bit] = ()  # from Yosys, which gives a signal as many names as it has wires

    @property
    def properties(self) -> Sequence[Pin]:
        """What must never be true. Before AIGER 1.9 had bad states, the outputs served."""
        return self.bad if self.bad or self.justice else self.outputs

    def build(self, circuit: Circuit, leaves: Sequence[int]) -> Callable[[int], int]:
        """Add the gates over `leaves`, the store's literals for the inputs and then the latches.

        The result turns a literal of the netlist into one of the store.
        """
        table = [FALSE, -FALSE]
        for leaf in leaves:
            table += leaf, -leaf
        for operator, operands, _ in self.gates:
            if operator == "and":
                made = circuit.all_of([table[operand] for operand in operands])
            else:
                made = FALSE
                for operand in operands:
                    made = circuit.xor(made, table[operand])
            table += made, -made
        return table.__getitem__

    def evaluate(self, leaves: Iterable[bool | int]) -> Callable[[int], bool]:
        """Each literal's value, given those of the inputs and then the latches. It uses no gate store."""
        table = [False, True]
        for leaf in leaves:
            table += bool(leaf), not leaf
        for operator, operands, _ in self.gates:
            values = [table[operand] for operand in operands]
            value = all(values) if operator == "and" else sum(values) % 2 == 1
            table += value, not value
        return table.__getitem__


def operands_first(reads: Mapping[Key, Sequence[Key]], span_of: Callable[[Key], Span]) -> list[Key]:
    """The gates, each after those that it reads. What is not a key of `reads` is no gate."""
    done: dict[Key, None] = {}
    entered: set[Key] = set()
    stack = list(reversed(list(reads)))
    while stack:
        gate = stack[-1]
        waiting = [operand for operand in reads[gate] if operand in reads and operand not in done]
        entered.add(gate)
        if not waiting:
            done[stack.pop()] = None
        elif not entered.isdisjoint(waiting):
            raise TollensError("this gate depends on itself", span_of(gate), "a loop needs a latch in it")
        stack += waiting
    return list(done)
