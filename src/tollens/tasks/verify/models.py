"""A state machine in the language, as `verify` sees it."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from tollens.base.deep import recursive
from tollens.base.errors import InternalError, TollensError
from tollens.check.machine import MachineEvaluator
from tollens.cnf.names import Named, key_text, read_values
from tollens.compile.declarations import spelling_of
from tollens.compile.machine.wording import conditions
from tollens.compile.traversal import Part, whole
from tollens.compile.values import Word
from tollens.formats.circuits.as_model import CircuitProgram
from tollens.formats.traces.signals import Shape
from tollens.solving.problem import Problem
from tollens.solving.results import ClaimResult, Solution
from tollens.tasks.verify.machine import Goal, Machine
from tollens.tasks.verify.netlists import NetlistMachine


class ModelMachine(Machine):
    is_model = True

    @recursive
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._lowered = lowered = problem.lower_machine()
        self.expansion = expansion = lowered.expansion
        self.system, self.notices = lowered.system, problem.notices
        self.goals = [
            Goal(
                ClaimResult(claim.label, claim.span.line, claim.text, "unknown"),
                condition if kind == "reach" else -condition,
                kind == "reach",
                f"the claim on line {claim.span.line}",
            )
            for claim, kind, condition in zip(
                expansion.claims, expansion.claim_kinds, lowered.conditions, strict=True
            )
        ]
        self.shapes = {name: _shape(whole(value)) for name, value in expansion.shown_values().items()}

    @cached_property
    def names(self) -> list[Named]:
        """How the system's latches and inputs spell the variables."""
        leaves = self._lowered.leaves
        return [
            Named(name, axes, [spelling_of(cell, lambda bits: [leaves[b] for b in bits]) for cell in cells])
            for name, axes, cells, _ in self.expansion.declarations
        ]

    @cached_property
    def _evaluator(self) -> MachineEvaluator:
        problem = self._problem
        return MachineEvaluator(problem.program.statements, problem.parameters.values, problem.limits)

    def replay(self, number: int, states: Sequence[set[int]]) -> list[Solution]:
        nodes = range(max(self._lowered.leaves.values(), default=0) + 1)
        trace = [read_values(self.names, bytes(node in state for node in nodes)) for state in states]
        for violation in self._evaluator.violations(trace):
            raise InternalError(
                f"the engine's trace breaks line {violation.span.line}: {violation.span.text}"
            )
        judgements = [self._evaluator.judge(state) for state in trace]
        if judgements[-1].claim(number) != self.goals[number].wanted:
            raise InternalError(f"the engine's trace does not settle {self.goals[number].subject}")
        return [judgement.shown() for judgement in judgements]

    def wording(self) -> Mapping[int, str]:
        leaves = self._lowered.leaves
        return {
            leaves[bit] if bit > 0 else -leaves[-bit]: text
            for declaration in self.expansion.declarations
            for bit, text in conditions(declaration)
        }


def machine_behind(problem: Problem) -> Machine:
    """A model that was made from a circuit is verified as that circuit."""
    if isinstance(problem.program, CircuitProgram):
        return NetlistMachine(problem.program.netlist)
    return machine_of(problem)


def machine_of(problem: Problem) -> ModelMachine:
    """The machine in a model that has something to verify."""
    if not problem.is_machine:
        hint = "a machine has 'state', 'init' and 'step'; 'solve' and 'prove' take other models"
        raise TollensError("this model is no state machine", hint=hint)
    machine = ModelMachine(problem)
    if not machine.goals:
        raise TollensError("this state machine has nothing to verify", hint="add an 'invariant' or a 'reach'")
    return machine


def _shape(part: Part) -> Shape:
    if part.layer:
        return {key_text(child.keys[-1]): _shape(child) for child in part.children()}
    return len(part.value.bits) if isinstance(part.value, Word) else 0
