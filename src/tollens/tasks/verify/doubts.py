"""What might make the proofs about a model hollow, beyond what might for any machine."""

from collections.abc import Iterator, Sequence
from functools import partial

from tollens.base.errors import Notice, Span
from tollens.circuit.gates import FALSE, TRUE
from tollens.compile.machine.lowering import LoweredMachine
from tollens.solving.labels import cell_names
from tollens.syntax import tree
from tollens.syntax.names import free_names
from tollens.tasks.verify.machine import Doubt, if_reached, unless_reached


def doubts_about(machine: LoweredMachine, proved: Sequence[int], parameters: set[str]) -> Iterator[Doubt]:
    system = machine.system
    if machine.equations:
        lost = system.circuit.both(machine.step_beyond(machine.equations), -system.step)
        yield if_reached(lost, partial(_lost_step, machine))
    yield from _idle_actions(machine, parameters)
    yield from _empty_premises(machine, proved)


def forced_inputs(machine: LoweredMachine, dead: int) -> Doubt:
    """An endless run never has inputs that disable every action, so a proof may rest on their good will."""
    enabled = machine.system.circuit.any_of([machine.copy(each.enabled) for each in machine.instances])
    notice = Notice(
        "the properties leave out the runs in which the inputs disable every action",
        next(iter(machine.expansion.actions.values())).name.span,
        "'action wait' would let the machine stand still after",
    )
    return if_reached(machine.system.circuit.both(-enabled, -dead), lambda _: notice)


def _idle_actions(machine: LoweredMachine, parameters: set[str]) -> Iterator[Doubt]:
    circuit = machine.system.circuit
    for action in machine.expansion.actions.values():
        runs = [x for x, each in zip(machine.runs, machine.instances, strict=True) if each.action is action]
        if runs or not _is_switched_off(action, parameters):
            hint = "no reachable state lets it take a step"
            notice = Notice(f"the action '{action.name.name}' can never run", action.name.span, hint)
            yield unless_reached(circuit.both(circuit.any_of(runs), machine.system.step), notice)


def _empty_premises(machine: LoweredMachine, proved: Sequence[int]) -> Iterator[Doubt]:
    """In a loop, it is enough that a premise can hold at one turn."""
    system = machine.system
    turns: dict[tuple[Span, bool], list[int]] = {}
    for number, span, literal, at_start in machine.expansion.planner.premises:
        turns.setdefault((span, at_start), []).append(machine.copy(literal) if number in proved else TRUE)
    for (span, at_start), literals in turns.items():
        target = system.circuit.any_of(literals)
        if at_start:
            hint = "a property speaks of the first state; for every state, write 'always (a -> b)'"
            notice = Notice("this never holds at the start, so the claim says nothing", span, hint)
            yield unless_reached(target, notice, system._replace(step=FALSE))
        else:
            hint = "no reachable state makes it true"
            yield unless_reached(target, Notice("this never holds, so the claim says nothing", span, hint))


def _is_switched_off(action: tree.Action, parameters: set[str]) -> bool:
    """Whether it may be a `param` that leaves it with no instance."""
    head = [action.when, action.loop.where, *[collection for _, collection in action.loop.binders]]
    conditions = [tree.Constraint(action.span, part) for part in head if part]
    return any(name.name in parameters for name in free_names(conditions, ()))


def _lost_step(machine: LoweredMachine, states: Sequence[set[int]]) -> Notice:
    def holds(literal: int) -> bool:
        return machine.system.values_in(states[-1], [literal])[0]

    needed = list(machine.equations)
    for equation in machine.equations:
        if holds(machine.step_beyond(others := [each for each in needed if each is not equation])):
            needed = others
    name = next(
        name
        for declared in machine.expansion.declarations
        for name, cell in zip(cell_names(declared.name, declared.axes), declared.cells, strict=True)
        if cell is needed[0].cell
    )
    span = next((span for rule, span in machine.steps.items() if not holds(machine.copy(rule))), None)
    return Notice(
        f"a step is missing only because {name} would leave its domain", span, "it is missing after"
    )
