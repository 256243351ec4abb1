"""A state machine unrolled into a CNF, whose solutions are the traces that settle a claim."""

from tollens.base.deep import recursive
from tollens.base.errors import Notice, TollensError
from tollens.base.limits import Limits
from tollens.circuit.copying import Copier
from tollens.circuit.gates import FALSE, TRUE, Circuit
from tollens.circuit.system import System, conjuncts
from tollens.circuit.tseitin import Encoder, TooManyClauses
from tollens.cnf.formula import Cnf
from tollens.cnf.names import Cell, Flag, Ladder, Named
from tollens.solving.problem import Problem
from tollens.tasks.export import Export
from tollens.tasks.verify.models import machine_of


@recursive
def export_unrolled(problem: Problem, depth: int, encoding: str) -> Export:
    """Each variable gains a first index, the state's number."""
    if type(depth) is not int or depth < 0:
        raise TollensError(f"a depth is a number of steps, not {depth!r}")
    if encoding not in ("tseitin", "polarity"):
        raise TollensError(f"a machine cannot be unrolled by {encoding!r}", hint="use tseitin or polarity")
    machine, limits = machine_of(problem), problem.limits
    goals = [goal for goal in machine.goals if goal.justice is None]
    if all(goal.is_quiet for goal in goals):
        raise TollensError("this state machine has nothing to unroll", hint="add an 'invariant' or a 'reach'")
    notices = list(machine.notices)
    if len(goals) < len(machine.goals):
        notices.append(Notice("a 'property' is left out: only 'tollens verify' checks it"))
    system, circuit = machine.system, Circuit()
    leaves = [*system.latches, *system.inputs]
    if (depth + 1) * (len(leaves) + 1) > limits.variables:
        message = f"{depth:,} steps take more than {limits.variables:,} variables"
        raise TollensError(message, hint=Limits.hint("variables"))
    encoder = Encoder(circuit, encoding == "tseitin", limits.clauses)
    states = [circuit.inputs(len(leaves)) for _ in range(depth + 1)]
    numbers = [dict(zip(leaves, encoder.numbered(state), strict=True)) for state in states]
    goes_on = circuit.inputs(depth)  # a trace may end early, since its last state may have no successor
    last = Ladder(range(depth + 1), encoder.numbered(goes_on))
    target = system.circuit.any_of([goal.target for goal in goals])
    before = None
    try:
        for state, within, further in zip(states, [TRUE, *goes_on], [*goes_on, FALSE], strict=True):
            now = Copier(system.circuit, circuit, lambda _: FALSE)
            now.bind(leaves, state)
            _require_if(circuit, TRUE, [now.copy(system.domain)])
            _require_if(circuit, within, [now.copy(system.constraint), *_entry(system, now, before, circuit)])
            circuit.require([-within, further, now.copy(target)], 0)
            circuit.require([-further, within], 0)
            before = now.each([system.step, *system.latches.values()])
            encoder.catch_up()
    except TooManyClauses:
        message = f"{depth:,} steps take more than {limits.clauses:,} clauses"
        raise TollensError(message, hint=Limits.hint("clauses")) from None
    names = [
        Named(name, (range(depth + 1), *axes), [_at(cell, state) for state in numbers for cell in cells])
        for name, axes, cells in machine.names
    ]
    counter = "last_state"
    while any(named.name == counter for named in names):
        counter += "_"
    cnf = Cnf(encoder.output, encoder.variables, encoder.clauses, None, [Named(counter, (), [last]), *names])
    return Export(cnf, [], notices, None, 0)


def _entry(system: System, now: Copier, before: list[int] | None, circuit: Circuit) -> list[int]:
    """That a state is the first, or follows from the step and the next values of the one before."""
    if before is None:
        return now.each([system.init, *system.reset_literals()])
    step, *values = before
    return [step, *[-circuit.xor(*pair) for pair in zip(now.each(system.latches), values, strict=True)]]


def _require_if(circuit: Circuit, condition: int, literals: list[int]) -> None:
    for literal in conjuncts(circuit, literals):
        circuit.require([-condition, literal], 0)


def _at(cell: Cell, numbers: dict[int, int]) -> Cell:
    if isinstance(cell, Flag):
        return Flag(numbers[cell.literal])
    return cell._replace(literals=[numbers[literal] for literal in cell.literals])
