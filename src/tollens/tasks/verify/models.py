"""A state machine in the language, as `verify` sees it."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, partial

from tollens.base.deep import deeply, recursive
from tollens.base.errors import InternalError, Notice, TollensError, printable
from tollens.check.actions import Instance
from tollens.check.evaluator import Violation
from tollens.check.machine import MachineEvaluator, Move, State
from tollens.circuit.gates import FALSE, TRUE
from tollens.cnf.names import Named, key_text, read_values
from tollens.compile.declarations import inputs_of, spelling_of
from tollens.compile.machine.temporal import Tense, monitored
from tollens.compile.machine.wording import conditions
from tollens.compile.origins import Claim
from tollens.compile.traversal import Part, whole
from tollens.compile.values import Word, to_data
from tollens.formats.circuits.as_model import CircuitProgram
from tollens.formats.traces.signals import Layout, Shape
from tollens.solving.problem import Problem
from tollens.solving.results import ClaimResult, Solution
from tollens.solving.search import Search
from tollens.syntax import tree
from tollens.tasks.verify.dead_ends import Work, dead_ends, repeating
from tollens.tasks.verify.doubts import doubts_about, forced_inputs
from tollens.tasks.verify.lassos import tightest
from tollens.tasks.verify.machine import Doubt, Goal, Machine, unless_fair
from tollens.tasks.verify.netlists import NetlistMachine

SOUND = "assignments are sound"


class ModelMachine(Machine):
    is_model = True
    problem: Problem

    @recursive
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._lowered = lowered = problem.lower_machine()
        self.expansion = expansion = lowered.expansion
        problem.check_pictures()
        self.system, self.notices = lowered.system, problem.notices
        self.layout = Layout({name: _shape(whole(value)) for name, value in expansion.shown_values().items()})
        places = [*[action.name.span for action in expansion.actions.values()], *lowered.steps.values()]
        self.rules_at = places[0] if places else None
        self._turns = Counter(claim.span for claim in expansion.claims)
        self.goals = list(map(self._goal, expansion.claims, lowered.conditions))
        if lowered.fault != FALSE:
            claim = ClaimResult(SOUND, places[0].line, SOUND, "unknown")
            self.goals.append(Goal(claim, lowered.fault, False, f'"{SOUND}"', is_quiet=True))

    def _goal(self, claim: Claim, condition: int) -> Goal:
        verdict = ClaimResult(claim.label, claim.span.line, claim.text, "unknown")
        subject = f"the claim on line {claim.span.line}"
        if self._turns[claim.span] > 1:
            subject = f"{subject} ({printable(claim.label or ' '.join(claim.text.split()))})"
        goal = Goal(verdict, -condition, False, subject)
        if claim.kind != "property":
            return goal._replace(target=condition, wanted=True) if claim.kind == "reach" else goal
        return goal._replace(target=FALSE, justice=[], with_dead_ends=partial(self._watched, condition))

    def _watched(self, condition: int, goal: Goal, dead: int) -> Goal:
        system, justice = monitored(repeating(self.system, dead), -condition, self._tenses)
        return goal._replace(justice=[*justice, *self._lowered.justice(dead)] or [TRUE], system=system)

    @cached_property
    def _tenses(self) -> dict[int, Tense]:
        return self.expansion.planner.tenses.copied(self._lowered.copy)

    def _dead_ends(self, search: Search) -> Work:
        lowered = self._lowered
        system = self.system._replace(step=deeply(lowered.some_step))
        return dead_ends(system, lowered.given, deeply(lowered.solved), search)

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
        problem, lowered = self.problem, self._lowered
        given = {
            (name, at)
            for name, _, cells, _ in self.expansion.declarations
            for at, cell in enumerate(cells)
            if any(lowered.leaves[bit] in lowered.given for bit in inputs_of(cell))
        }
        return MachineEvaluator(problem.program.statements, problem.parameters.values, problem.limits, given)

    def _read(self, states: Sequence[set[int]]) -> list[State]:
        nodes = range(max(self._lowered.leaves.values(), default=0) + 1)
        return [read_values(self.names, bytes(node in state for node in nodes)) for state in states]

    def _move(self, state: set[int], may_repeat: bool = False) -> tuple[Move, str | None]:
        """What leads on from a state, as the evaluator knows it and as a trace names it."""
        if may_repeat and self.system.values_in(state, [self.dead])[0]:
            return "repeat", None
        if not self.expansion.actions:
            return "step", None
        instance = self._lowered.instances[self.system.values_in(state, self._lowered.runs).index(True)]
        return Instance(instance.action.name.name, list(map(to_data, instance.arguments))), str(instance)

    @recursive
    def shown(self, states: Sequence[set[int]]) -> list[Solution]:
        trace, easel = self._read(states), self.problem.easel
        shown = [self._evaluator.judge(state).shown() for state in trace]
        return list(map(easel.illustrated, shown, trace)) if easel else shown

    @recursive
    def with_trace(
        self, claim: ClaimResult, goal: Goal, states: Sequence[set[int]], loop: int | None
    ) -> ClaimResult:
        evaluator, trace = self._evaluator, self._read(states)
        steps = [self._move(state, loop is not None) for state in states[: len(states) - (loop is None)]]
        if loop is not None:
            length, loop = tightest(list(zip(trace, steps, strict=True)), loop)
            states, trace, steps = states[:length], trace[:length], steps[:length]
        moves, number = [move for move, _ in steps], self.number_of(goal)
        _confirm(evaluator.violations(trace if loop is None else [*trace, trace[loop]], moves))
        if loop is not None:
            _confirm(evaluator.unfairness(trace[loop:], moves[loop:]))
            settles = not evaluator.claim(number, trace, loop)
        elif number < len(self.expansion.claims):
            settles = evaluator.claim(number, trace[-1:]) == goal.wanted
        elif not goal.is_quiet:
            settles = not evaluator.goes_on(trace[-1])
        else:
            move, name = self._move(states[-1])
            if settles := (fault := evaluator.fault(trace[-1], move)) is not None:
                claim = claim._replace(
                    line=fault.span.line, text=fault.span.text, fault=f"{name} {fault.label}"
                )
        if not settles:
            raise InternalError(f"the engine's trace does not settle {goal.subject}")
        self._note_drift(trace)
        names = [name for _, name in steps] if self.expansion.actions else None
        return claim._replace(trace=self.shown(states), loop=loop, actions=names)

    def _note_drift(self, trace: Sequence[State]) -> None:
        """One who writes actions may well expect a state that nothing speaks of to keep its value."""
        for name in self._lowered.adrift:
            message = f"no action assigns '{name.name}' and no step speaks of it, so it changes freely"
            notice = Notice(message, name.span, "a 'var' keeps its value, and an 'input' is meant to be free")
            if notice not in self.notices and any(state[name.name] != trace[0][name.name] for state in trace):
                self.notices = [*self.notices, notice]

    @recursive
    def with_stray_step(self, claim: ClaimResult, states: Sequence[set[int]]) -> ClaimResult:
        move, name = self._move(states[0])
        _confirm(self._evaluator.missteps(self._read(states), [move]))
        return super().with_stray_step(claim, states)._replace(actions=[name] if name else None)

    @recursive
    def doubts(self, proved: Sequence[int]) -> list[Doubt]:
        statements = self.problem.program.statements
        parameters = {each.name.name for each in statements if isinstance(each, tree.Param)}
        doubts = list(doubts_about(self._lowered, proved, parameters))
        if any(self.goals[at].justice for at in proved):
            if self._lowered.given and self.expansion.actions:
                doubts.append(forced_inputs(self._lowered, self.dead))
            # Actions that nothing else holds back can always be run in turn, which is fair.
            is_held_back = self._lowered.steps or self.system.constraint != TRUE
            fairness, justice = self.expansion.planner.fairness, self._lowered.justice(self.dead)
            if fairness or (justice and is_held_back):
                span = fairness[0][1] if fairness else self.rules_at
                doubts.append(unless_fair(repeating(self.system, self.dead), justice, span))
        return doubts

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
    if not problem.is_machine:
        hint = "a machine has 'state', 'init' and actions or 'step'; 'solve' and 'prove' take other models"
        raise TollensError("this model is no state machine", hint=hint)
    return ModelMachine(problem)


def _confirm(violations: Iterable[Violation]) -> None:
    for span, _, _ in violations:
        raise InternalError(f"the engine's trace breaks line {span.line}: {span.text}")


def _shape(part: Part) -> Shape:
    if part.layer:
        return {key_text(child.keys[-1]): _shape(child) for child in part.children()}
    return len(part.value.bits) if isinstance(part.value, Word) else 0
