"""What might make the proofs about a model hollow, beyond what might for any machine."""

from collections.abc import Iterator, Sequence
from functools import partial

from tollens.base.errors import Notice, Span
from tollens.circuit.gates import TRUE
from tollens.compile.machine.lowering import LoweredMachine
from tollens.solving.labels import cell_names
from tollens.syntax import tree
from tollens.syntax.names import free_names
from tollens.tasks.verify.machine import Doubt, unless_reached


def doubts_about(machine: LoweredMachine, proved: Sequence[int], parameters: set[str]) -> Iterator[Doubt]:
    system, circuit = machine.system, machine.system.circuit
    if machine.equations:
        lost = circuit.both(machine.step_beyond(machine.equations), -system.step)
        yield Doubt.about(lost, False, partial(_lost_step, machine))

    for action in machine.expansion.actions.values():
        runs = [x for x, each in zip(machine.runs, machine.instances, strict=True) if each.action is action]
        if runs or not _is_switched_off(action, parameters):
            hint = "no reachable state lets it take a step"
            notice = Notice(f"the action '{action.name.name}' can never run", action.name.span, hint)
            yield unless_reached(circuit.both(circuit.any_of(runs), system.step), notice)

    premises: dict[Span, list[int]] = {}
    for number, span, literal in machine.expansion.planner.premises:
        premises.setdefault(span, []).append(machine.copy(literal) if number in proved else TRUE)
    for span, literals in premises.items():
        notice = Notice(
            "this never holds, so the claim says nothing", span, "no reachable state makes it true"
        )
        yield unless_reached(circuit.any_of(literals), notice)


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
