"""A netlist as a model, with a `let` for each gate.

Without latches, each output is a constraint; but if there are bad states, each is the subject of a claim
and the outputs are only shown. With latches it is a state machine with an invariant for each property.
"""

from collections.abc import Sequence
from typing import Literal

from tollens.base.errors import Span, TollensError
from tollens.formats.circuits.netlist import Gate, Latch, Netlist, Pin
from tollens.syntax import tree


class CircuitProgram(tree.Program):
    """It remembers its circuit, which `equiv` compares pin by pin."""

    netlist: Netlist


def model_of(netlist: Netlist, *, require_outputs: bool = True, show_outputs: bool = True) -> CircuitProgram:
    if netlist.justice and not netlist.latches:
        raise TollensError("a justice property is about endless runs", netlist.justice[0].span, "use verify")
    program = CircuitProgram(_Writer(netlist).write(require_outputs, show_outputs))
    program.netlist = netlist
    return program


class _Writer:
    def __init__(self, netlist: Netlist) -> None:
        self.netlist = netlist
        self.statements: list[tree.Statement] = []
        self.literal_named: dict[str, int] = {}
        self.names: dict[int, str] = {}  # by literal; each signal has one for one of its two

    def write(self, require_outputs: bool, show_outputs: bool) -> tuple[tree.Statement, ...]:
        netlist, add = self.netlist, self.statements.append
        shown = self._declare(netlist.inputs, "input" if netlist.latches else "var")
        shown += self._declare(netlist.latches, "state")
        wires = {wire.literal >> 1: wire for wire in netlist.wires}
        for signal, gate in enumerate(netlist.gates, len(shown) + 1):
            self._define(gate, wires.get(signal) or Pin(f"gate {signal}", 2 * signal, gate.span))
        shown += [self._output(pin) for pin in netlist.outputs if show_outputs]
        for latch in netlist.latches:
            self._connect(latch)
        required = list(netlist.constraints)
        if require_outputs and not (netlist.latches or netlist.bad):
            required += netlist.outputs
        for name, literal, span in required:
            condition = tree.Constraint(span, self._value(literal, span))
            add(tree.Labelled(span, tree.Label(span, (name,)), (condition,)))
        for name, literal, span in netlist.properties if netlist.latches else netlist.bad:
            label, holds = tree.Label(span, (f"never {name}",)), self._value(literal ^ 1, span)
            add(tree.Claim(span, "invariant" if netlist.latches else "prove", label, holds))
        if shown:
            add(tree.Show(shown[0].span, tuple({name.name: name for name in shown}.values())))
        return tuple(self.statements)

    def _declare(
        self, pins: Sequence[Pin | Latch], role: Literal["var", "state", "input"]
    ) -> list[tree.Name]:
        names = [self._new_name(pin) for pin in pins]
        for name in names:
            declared = tree.Declared(name, ())
            self.statements.append(tree.Var(name.span, role, (declared,), tree.BoolDomain(name.span)))
        return names

    def _new_name(self, pin: Pin | Latch) -> tree.Name:
        """A file may give one name to several signals. The later ones get a number."""
        name, uses = pin.name, 1
        while name in self.literal_named:
            uses += 1
            name = f"{pin.name}#{uses}"
        self.literal_named[name] = pin.literal
        self.names.setdefault(pin.literal, name)
        return tree.Name(pin.span, name)

    def _define(self, gate: Gate, wire: Pin) -> None:
        operands = tuple([self._value(operand, gate.span) for operand in gate.operands])
        value: tree.Expression
        if len(operands) > 1:
            value = tree.Connective(gate.span, gate.operator, operands)
        else:
            value = operands[0] if operands else tree.Truth(gate.span, gate.operator == "and")
        value = tree.Not(gate.span, value) if wire.literal & 1 else value
        self.statements.append(tree.Let(gate.span, self._new_name(wire), value))

    def _output(self, pin: Pin) -> tree.Name:
        if self.literal_named.get(pin.name) == pin.literal:
            return tree.Name(pin.span, pin.name)
        value, name = self._value(pin.literal, pin.span), self._new_name(pin)
        self.statements.append(tree.Let(pin.span, name, value))
        return name

    def _connect(self, latch: Latch) -> None:
        span = latch.span
        if latch.reset is not None:
            start = self._value(latch.literal ^ (not latch.reset), span)
            self.statements.append(tree.Phase(span, "init", (tree.Constraint(span, start),)))
        sides = tree.Next(span, self._value(latch.literal, span)), self._value(latch.next, span)
        step = tree.Constraint(span, tree.Connective(span, "iff", sides))
        self.statements.append(tree.Phase(span, "step", (step,)))

    def _value(self, literal: int, span: Span) -> tree.Expression:
        if literal < 2:
            return tree.Truth(span, literal == 1)
        if literal in self.names:
            return tree.Name(span, self.names[literal])
        return tree.Not(span, tree.Name(span, self.names[literal ^ 1]))
