"""Judges a trace against a state machine's source. It shares no logic with the compiler.

The machine is rewritten as three ordinary models: `init`, `step`, and the rest, which speaks of one state.
"""

from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import islice, product
from typing import Any, Literal, TypeAlias

from tollens.base.deep import deeply
from tollens.base.limits import Limits
from tollens.check import actions
from tollens.check.actions import Fault, Instance
from tollens.check.evaluator import Data, Evaluator, Judgement, Scalar, Violation
from tollens.check.priming import Doubler, mapped
from tollens.check.temporal import OnLasso
from tollens.check.turns import Turn
from tollens.syntax import tree
from tollens.syntax.names import unlooped

State: TypeAlias = Mapping[str, Sequence[Scalar]]
Cells: TypeAlias = Container[tuple[str, int]]  # each by its variable and its number
Move: TypeAlias = Instance | Literal["step", "repeat"]  # "step" if there are no actions; a dead end repeats

MOST_TRIES = 300  # at a successor for a dead end


class MachineEvaluator:
    """`given` are the cells of the inputs that are no part of a state: each step may choose them anew."""

    def __init__(
        self,
        statements: Sequence[tree.Statement],
        parameters: Mapping[str, Data],
        limits: Limits = Limits(),
        given: Cells = (),
    ) -> None:
        self._given, self._start = given, statements[0].span
        self._declared = {name.name: s for s in statements if isinstance(s, tree.Var) for name, _ in s.names}
        self._actions = [each for each in statements if isinstance(each, tree.Action)]
        effects = unlooped([effect for action in self._actions for effect in action.body])
        self._assigned = {each.state.name: each for each in effects if isinstance(each, tree.Assignment)}
        models = deeply(lambda: [list(self._of_one_state(statements)), *Doubler().models(statements)])
        self._always, self._init, self._step = (Evaluator(model, parameters, limits) for model in models)
        variables = self._always.variables
        self._maps = {name: range(variables[name].size) for name in map(actions.map_name, self._assigned)}
        words = [name for name in self._assigned if isinstance(self._declared[name].domain, tree.BitsDomain)]
        self._effect = actions.Effect(variables, words)

    def _of_one_state(self, statements: Sequence[tree.Statement]) -> Iterator[tree.Statement]:
        for statement in statements:
            if isinstance(statement, tree.Var):
                plain = _plain(statement._replace(role="var"))
                yield plain
                yield from (
                    actions.map_of(plain, each) for each in plain.names if each.name.name in self._assigned
                )
            elif not isinstance(statement, tree.Phase):
                yield _plain(statement)
        if not any(isinstance(statement, tree.Show) for statement in statements):
            yield tree.Show(self._start, tuple([tree.Name(self._start, name) for name in self._declared]))

    def judge(self, state: State) -> Judgement:
        return self._always.judge({**state, **self._maps})

    def claim(self, number: int, trace: Sequence[State], loop: int = 0) -> bool:
        """Whether it holds in the first state, if the last is followed by the one at `loop`."""
        found = [next(islice(self.judge(state).turns(tree.Claim), number, None)) for state in trace]
        return OnLasso([turn for _, turn in found], loop).holds(found[0][0].condition, 0)

    def violations(self, trace: Sequence[State], moves: Sequence[Move] | None = None) -> Iterator[Violation]:
        """Whatever keeps the states from being a run of the machine."""
        yield from self._init.judge(_both(trace[0], trace[0])).violations()
        yield from self.judge(trace[0]).violations()
        yield from self.missteps(trace, moves or ["step"] * (len(trace) - 1))

    def missteps(self, trace: Sequence[State], moves: Sequence[Move]) -> Iterator[Violation]:
        for at, (now, later, move) in enumerate(zip(trace[:-1], trace[1:], moves, strict=True)):
            yield from self.judge(later).violations()
            if move != "repeat":
                yield from self._step_violations(now, later, move)
            elif self._held(now) != self._held(later) or ("repeat" not in moves[:at] and self.goes_on(now)):
                yield Violation(self._start, "only a dead end repeats, and it stays as it is", {})

    def _step_violations(self, now: State, later: State, move: Move) -> Iterator[Violation]:
        yield from self._step.judge(_both(now, later)).violations()
        expected = {name: now[name] for name, statement in self._declared.items() if statement.role == "var"}
        if self._actions:
            try:
                expected |= self._after(now, move)
            except Fault as fault:
                yield fault.violation
        for name, cells in expected.items():
            if list(cells) != list(later[name]):
                yield Violation(self._assigned.get(name, self._declared[name]).span, f"{name} changes", {})

    def _enabled(self, state: State) -> Iterator[tuple[Instance, tree.Action, Turn]]:
        for action, outside in self.judge(state).turns(tree.Action):
            yield from ((instance, action, turn) for instance, turn in actions.enabled(action, outside))

    def _after(self, state: State, move: Move) -> State:
        """The states that actions assign, after this one."""
        for instance, action, turn in self._enabled(state):
            if instance == move:
                kept = {name: state[name] for name in self._assigned}
                return kept | self._effect.after(action, turn, state)
        raise actions.NotEnabled(self._actions[0], "no such instance is enabled")

    def fault(self, state: State, instance: Move) -> Violation | None:
        """What is wrong with the assignments of an instance that is enabled."""
        try:
            self._after(state, instance)
        except Fault as fault:
            return None if isinstance(fault, actions.NotEnabled) else fault.violation
        return None

    def unfairness(self, cycle: Sequence[State], moves: Sequence[Move]) -> Iterator[Violation]:
        for turns in zip(*[self.judge(state).turns(tree.Fair) for state in cycle], strict=True):
            if not any(turn.holds(fair.condition) for fair, turn in turns):
                yield Violation(turns[0][0].span, "it never holds again", {})
        if "repeat" not in moves:
            enabled = [[instance for instance, _, _ in self._enabled(state)] for state in cycle]
            for instance, action, _ in self._enabled(cycle[0]):
                if action.is_fair and instance not in moves and all(instance in each for each in enabled):
                    yield Violation(action.span, "it is starved", {})

    def goes_on(self, state: State) -> bool:
        """Whether a successor turns up. The search is complete if there are few enough to try."""
        return any(islice(self._tries(state), MOST_TRIES))

    def _tries(self, state: State) -> Iterator[bool]:
        variables = [name for name, statement in self._declared.items() if statement.role != "var"]
        free = {cell for cell in self._cells(state) if cell[0] in variables and cell[0] not in self._assigned}
        for now in self._variants(state, self._given):
            yield False
            if next(self.judge(now).violations(), None):
                continue
            moves: list[Move] = [each for each, _, _ in self._enabled(now)] if self._actions else ["step"]
            for move in moves:
                if isinstance(move, Instance) and self.fault(now, move):
                    continue
                assigned = self._after(now, move) if self._actions else {}
                for later in self._variants({**now, **assigned}, free):
                    yield next(self.missteps([now, later], [move]), None) is None

    def _variants(self, state: State, free: Cells) -> Iterator[State]:
        choices = {name: self._always.variables[name].choices() for name in state}
        cells = [cell for cell in self._cells(state) if cell in free]
        for values in product(*[choices[name][at][:MOST_TRIES] for name, at in cells]):
            variant = {name: list(held) for name, held in state.items()}
            for (name, at), value in zip(cells, values, strict=True):
                variant[name][at] = value
            yield variant

    def _cells(self, state: State) -> list[tuple[str, int]]:
        return [(name, at) for name in self._declared for at in range(len(state[name]))]

    def _held(self, state: State) -> list[Scalar]:
        return [state[name][at] for name, at in self._cells(state) if (name, at) not in self._given]


def _both(now: State, later: State) -> State:
    return {**now, **{f"{name}'": cells for name, cells in later.items()}}


def _plain(node: Any) -> Any:
    """Without primes, which only a step may use, and with each target on its map."""
    if isinstance(node, tree.Next):
        return _plain(node.operand)
    if isinstance(node, tree.Assignment):
        node = node._replace(target=actions.on_map(node.target))
    return node if isinstance(node, tree.Given) else mapped(_plain, node)
