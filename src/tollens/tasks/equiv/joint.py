"""Two models over the same variables, compiled as one, so that the reasoners see their sums and products."""

from collections.abc import Sequence
from functools import cached_property

from tollens.compile.aims import Aims
from tollens.compile.declarations import Declaration, Unknown
from tollens.compile.expansion import Expansion
from tollens.compile.integers.linear import Linear
from tollens.compile.integers.variable import Variable
from tollens.compile.operations.comparison import equal
from tollens.compile.plan.planner import Planner
from tollens.compile.plan.scope import Scope
from tollens.compile.values import Bit, Value, Word
from tollens.solving.certify import certify
from tollens.solving.problem import Problem
from tollens.solving.search import Search
from tollens.solving.session import ModelSession
from tollens.syntax import tree
from tollens.tasks.equiv.cells import cells_of
from tollens.tasks.equiv.pairing import Pairs
from tollens.tasks.equiv.side import Side

FIRST_CONFLICTS = 10_000  # for the reasoners to arrive; after these it gets an eighth of the sweep's


def can_be_joined(ours: Side, theirs: Side, pairs: Pairs) -> bool:
    """Each of their variables must be one of ours. Symbols are ordered by each model in its own way."""
    known = {each.name: _shape(each) for each in ours.declarations}
    return (
        all(known.get(each.name) == _shape(each) for each in theirs.declarations)
        and not (ours.build.symbols or theirs.build.symbols)
        and all(a.name == b.name and a.bit is None and _are_alike(a.value, b.value) for a, b in pairs)
    )


def _shape(declaration: Declaration) -> object:
    def domain(cell: Unknown) -> object:
        return cell.declared if isinstance(cell, Variable) else isinstance(cell, Word) and len(cell.bits)

    return declaration.axes, [domain(cell) for cell in declaration.cells]


def _are_alike(a: Value, b: Value) -> bool:
    """Whether `=` compares them as numbers, without wrapping either."""
    if isinstance(a, Word) and isinstance(b, Word):
        return len(a.bits) == len(b.bits)
    return isinstance(a, (Bit, Linear, int)) and isinstance(b, (Bit, Linear, int))


class JointModel:
    """A shortcut that can only prove. Hidden variables are taken to be equal, which they need not be."""

    def __init__(self, search: Search, ours: Side, theirs: Side, pairs: Pairs) -> None:
        self._search, self._pairs = search, pairs
        self._problem = _JointProblem(ours.problem, theirs.problem)
        self._is_open = True

    @cached_property
    def _session(self) -> ModelSession:
        return ModelSession(self._problem, self._search, asserted=False)

    @cached_property
    def _assumptions(self) -> list[int]:
        session = self._session
        return session.compiling(lambda: session.lowering.implying(self._difference()))

    def _difference(self) -> Sequence[int]:
        lowering, joint = self._session.lowering, self._session.lowering.expansion
        assert isinstance(joint, _JointExpansion)
        build, circuit = lowering.build, lowering.circuit
        rules = [circuit.any_of(clause) for clause in lowering.constraints]
        ours, theirs = (
            {cell.name: cell for name in shown for cell in cells_of(build, name, names[name], False)}
            for names, shown in [
                (joint.first_names, dict.fromkeys([a.shown for a, _ in self._pairs])),
                (joint.names, dict.fromkeys([b.shown for _, b in self._pairs])),
            ]
        )
        matched = rules[joint.first_rules :]
        for name in [a.name for a, _ in self._pairs]:
            if name not in ours or name not in theirs:  # past the end of one list
                self._is_open = False
                return []
            a, b = ours[name], theirs[name]
            matched.append(-circuit.xor(a.is_defined, b.is_defined))
            matched.append(circuit.either(-a.is_defined, equal(build, a.value, b.value)))
        return [circuit.all_of(rules[: joint.first_rules]), -circuit.all_of(matched)]

    def attempt(self, conflicts: int) -> bool:
        if not (self._is_open and self._assumptions):
            return False
        share = max(conflicts // 8, FIRST_CONFLICTS * (conflicts < FIRST_CONFLICTS // 4))
        answer = self._session.solve(self._assumptions, share)
        self._is_open = answer is None
        return answer is False

    def certify(self, name: str, statement: str) -> None:
        certify(self._session, [[each] for each in self._assumptions], name, statement)


class _JointProblem(Problem):
    def __init__(self, first: Problem, second: Problem) -> None:
        super().__init__(first.program, first.parameters, first.encodings, first.limits)
        self._second = second

    def expand(self, native: bool = False) -> Expansion:
        joint = _JointExpansion(self.parameters.values, self.encodings, self.limits)
        joint.extend(self.program.statements)
        joint.add_second(self._second)
        return joint


class _JointExpansion(Expansion):
    """The second model has names of its own, but its variables stand for the first one's."""

    first_names: dict[str, Value] = {}  # noqa: RUF012
    first_rules = 0

    def add_second(self, second: Problem) -> None:
        self.first_names, self.first_rules = self._scope.globals, self.build.circuit.requirements
        self._parameters, self._scope, self.aims = second.parameters.values, Scope(), Aims(self.build)
        self._planner = Planner(self._run, self._scope, self.origins, self.aims)
        self._run.has_words = False
        self.__dict__.pop("_size_estimate", None)
        self.extend(second.program.statements)
        self.aims = Aims(self.build)

    def _declare(self, statement: tree.Var) -> None:
        before = len(self.declarations)
        super()._declare(statement)
        while self.first_names and len(self.declarations) > before:
            name = self.declarations.pop().name
            self._scope.globals[name] = self.first_names[name]
