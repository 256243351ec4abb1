"""A Boolean model as propositional formulas, and the stages of its way to clauses."""

from collections.abc import Iterator, Sequence
from functools import reduce

from tollens.base.deep import recursive
from tollens.base.errors import Span, TollensError
from tollens.circuit import gates
from tollens.compile.expansion import Expansion
from tollens.compile.values import Bit
from tollens.solving.labels import cell_names
from tollens.solving.problem import Problem
from tollens.syntax import tree
from tollens.textbook.formulas import FALSE, LARGEST, TRUE, Formula, TooLarge, all_of, any_of, complement
from tollens.textbook.normal_forms import Stage, stages

SIGNS = {"and": "∧", "or": "∨", "xor": "⊕", "implies": "→", "iff": "↔"}


@recursive
def conversion(problem: Problem, encoding: str, negate: bool) -> list[Stage]:
    """With `negate`, of what `prove` refutes."""
    problem.check()
    try:
        reader = _Reader(problem)
        formulas = reader.constraints
        if negate:
            formulas = [*formulas, ~all_of(reader.claims)] if reader.claims else [~all_of(formulas)]
        done = []
        for stage in stages(formulas, encoding, {name.operator for name in reader.inputs.values()}):
            if sum(formula.size for formula in stage.formulas) > LARGEST:
                raise TooLarge
            done.append(stage)
    except TooLarge:
        hint = "without --steps, the default encoding stays small"
        raise TollensError(f"a step would take more than {LARGEST:,} symbols to show", hint=hint) from None
    return done


class _Reader:
    """Connectives stay as they were written. All else is expanded, and read back from its gates."""

    def __init__(self, problem: Problem) -> None:
        self.expansion = Expansion(problem.parameters.values, problem.encodings, problem.limits)
        self.circuit = self.expansion.build.circuit
        self.inputs: dict[int, Formula] = {}
        self.constraints: list[Formula] = []
        self.claims: list[Formula] = []
        self._lets: dict[str, tree.Expression] = {}
        for statement in problem.program.statements:
            self._read(statement)

    def _read(self, statement: tree.Statement) -> None:
        declared, required = len(self.expansion.declarations), self.circuit.requirements
        match statement:
            case tree.Constraint():
                self.constraints.append(self._formula(statement.condition))
            case tree.Claim():
                self.claims.append(self._formula(statement.condition))
            case tree.Labelled(body=body) if not any(isinstance(each, tree.Let) for each in body):
                for each in body:
                    self._read(each)
            case tree.Labelled() | tree.Forall():
                earlier = len(self.expansion.claims)
                self.expansion.extend([statement])
                self.claims += [
                    self._gate(claim.literal, claim.span) for claim in self.expansion.claims[earlier:]
                ]
                for clause in self.circuit.required_clauses(required):
                    if gates.TRUE not in clause:  # as in what a wish leaves
                        self.constraints.append(any_of(self._gate(x, statement.span) for x in clause))
            case _:
                self.expansion.extend([statement])
        if isinstance(statement, tree.Let):
            self._lets[statement.name.name] = statement.value
        for name, axes, cells, _ in self.expansion.declarations[declared:]:
            for label, cell in zip(cell_names(name, axes), cells, strict=True):
                if not isinstance(cell, Bit):
                    raise _not_propositional(f"'{name}' is no Boolean", statement.span)
                self.inputs[cell.literal] = Formula(label)

    def _formula(self, node: tree.Expression) -> Formula:
        try:
            if formula := self._as_written(node):
                return formula
        except TollensError:
            pass  # a part may be undefined on its own, where a constant beside it guards it
        return self._gate(self.expansion.condition(node), node.span)

    def _as_written(self, node: tree.Expression) -> Formula | None:
        match node:
            case tree.Name(name=name) if name in self._lets:
                return self._formula(self._lets[name])
            case tree.Not():
                return ~self._formula(node.operand)
            case tree.If():
                condition, then, otherwise = map(self._formula, (node.condition, node.then, node.otherwise))
                return Formula("∧", Formula("→", condition, then), Formula("→", ~condition, otherwise))
            case tree.Connective():
                sign, operands = SIGNS[node.operator], [self._formula(each) for each in node.operands]
                if sign in "∧∨":
                    return Formula(sign, *operands)
                if sign == "→":
                    return reduce(lambda right, left: Formula(sign, left, right), reversed(operands))
                return reduce(lambda left, right: Formula(sign, left, right), operands)
        return None

    def _gate(self, literal: int, span: Span) -> Formula:
        literal = self.circuit.resolve(literal)
        if abs(literal) == gates.TRUE:
            return TRUE if literal > 0 else FALSE
        kind = self.circuit.kind(literal)
        if kind == gates.Kind.INPUT:
            if abs(literal) not in self.inputs:
                raise _not_propositional("this is encoded with helper variables of its own", span)
            return self.inputs[literal] if literal > 0 else ~self.inputs[-literal]
        if kind == gates.Kind.XOR:
            operands = [self._gate(x, span) for x in self.circuit.operands_of(literal)]
            parity = reduce(lambda left, right: Formula("⊕", left, right), operands)
            return parity if literal > 0 else complement(parity)
        clauses = _split(self.circuit.definition(literal))
        return all_of(any_of(self._gate(x, span) for x in clause) for clause in clauses)


def _split(flat: Sequence[int]) -> Iterator[Sequence[int]]:
    start = 0
    for end, literal in enumerate(flat):
        if not literal:
            yield flat[start:end]
            start = end + 1


def _not_propositional(cause: str, span: Span) -> TollensError:
    hint = "'tollens compile --stats' shows what each line becomes"
    return TollensError(f"--steps shows propositional logic, but {cause}", span, hint)
