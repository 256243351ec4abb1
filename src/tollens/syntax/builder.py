"""One method for each rule of the grammar: from the rule's span and children to a node of the tree."""

from collections.abc import Callable, Sequence
from typing import Any

from tollens.base.errors import Notice, Span, TollensError
from tollens.base.limits import Limits
from tollens.base.text import map_rows
from tollens.syntax import labels, literals, machines, shorthand, tree
from tollens.syntax.scanner import Token
from tollens.syntax.shorthand import Block, Branch, Line
from tollens.syntax.tree import Expression, Name, Statement


class ExpressionBuilder:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.notices: list[Notice] = []
        self.first_caret: Span | None = None

    def several(self, span: Span, *children: object) -> tuple[object, ...]:
        return children

    def name(self, span: Span, token: Token) -> Name:
        return Name(span, token.text)

    def number(self, span: Span, token: Token) -> Expression:
        return tree.Number(span, literals.number(span, self.limits))

    def truth(self, span: Span, token: Token) -> Expression:
        return tree.Truth(span, token.text.lower() in ("true", "⊤"))

    def symbol(self, span: Span, token: Token) -> Expression:
        return tree.Symbol(span, literals.string(span))

    def brackets(self, span: Span, inner: Expression) -> Expression:
        return inner

    def list_of(self, span: Span, *items: Expression) -> Expression:
        return tree.ListOf(span, items)

    def tuple_of(self, span: Span, *items: Expression) -> Expression:
        return tree.ListOf(span, items, is_tuple=True)

    def map(self, span: Span, token: Token) -> Expression:
        rows = [tuple([tree.Symbol(span, each) for each in row]) for row in map_rows(span.text[3:-3])]
        return tree.ListOf(span, tuple([tree.ListOf(span, row) for row in rows]))

    def set_of(self, span: Span, *items: Expression) -> Expression:
        return tree.Braces(span, "set", tree.ListOf(span, items))

    def set_over(self, span: Span, element: Expression, loop: tree.Loop) -> Expression:
        return tree.Braces(span, "set", self.comprehension(span, element, loop))

    def object_of(self, span: Span, *entries: Expression) -> Expression:
        return tree.Braces(span, "object", tree.ListOf(span, entries))

    def object_over(self, span: Span, entry: Expression, loop: tree.Loop) -> Expression:
        return tree.Braces(span, "object", self.comprehension(span, entry, loop))

    def comprehension(self, span: Span, element: Expression, loop: tree.Loop) -> tree.Comprehension:
        return tree.Comprehension(span, element, loop, bracketed=True)

    def generator(self, span: Span, element: Expression, loop: tree.Loop) -> Expression:
        return tree.Comprehension(span, element, loop, bracketed=False)

    def call(self, span: Span, function: Name, *arguments: Expression) -> Expression:
        return tree.Call(span, function, arguments)

    def index(self, span: Span, base: Expression, *indices: Expression | tree.Every) -> Expression:
        return tree.Index(span, base, indices)

    def _connective(self, span: Span, *chain: Any) -> Expression:
        return tree.Connective(span, chain[1].kind, chain[::2])

    implication = disjunction = conjunction = _connective

    def equivalence(self, span: Span, *chain: Any) -> Expression:
        if len(chain) > 3:
            message = "a chain of 'iff' nests, as in (a <-> b) <-> c: it does not say that all are equal"
            hint = 'for "all equal" write a = b = c; otherwise add the brackets'
            self.notices.append(Notice(message, _span_of(chain[3], span), hint))
        return self._connective(span, *chain)

    def parity(self, span: Span, *chain: Any) -> Expression:
        if self.first_caret is None:
            self.first_caret = next((_span_of(sign, span) for sign in chain[1::2] if sign.text == "^"), None)
        return self._connective(span, *chain)

    def comparison(self, span: Span, *chain: Any) -> Expression:
        operators = tuple("=" if sign.kind == "==" else sign.kind for sign in chain[1::2])
        return tree.Compare(span, operators, chain[::2])

    def _arithmetic(self, span: Span, *chain: Any) -> Expression:
        return tree.Arithmetic(span, tuple(sign.kind for sign in chain[1::2]), chain[::2])

    shift = sum = product = power = _arithmetic

    def inner_not(self, span: Span, operand: Expression) -> Expression:
        """`p = not q` can mean only one thing, but `p + not q = 1` could mean two."""
        bracketed = operand.span.end < span.end
        if not bracketed and isinstance(operand, tree.Compare | tree.Range | tree.Arithmetic):
            first = operand.low if isinstance(operand, tree.Range) else operand.operands[0]
            hint = f"write (not {first.span.text}) or (not {operand.span.text})"
            if len(hint) > 80 or not hint.isprintable():
                hint = "write (not a) + b or (not a + b), and likewise for other operators"
            raise TollensError("it is not clear how far this 'not' reaches", span, hint)
        return tree.Not(span, operand)

    def temporal(self, span: Span, word: Any, operand: Expression) -> Expression:
        if word.kind == "next" and operand.span.start == word.end and isinstance(operand, tree.Compare):
            hint = "write 'next (x = 1)'; for two states, 'forall v in D: x = v -> next x > v'"
            raise TollensError("'next' takes a whole condition, and is no function of a value", span, hint)
        return tree.Temporal(span, word.kind, (operand,))

    def until(self, span: Span, *operands: Expression) -> Expression:
        return tree.Temporal(span, "until", operands)

    def choice_in_between(
        self, span: Span, then: Expression, condition: Expression, otherwise: Expression
    ) -> Expression:
        """In Python the choice lies inside `y = 1 if p else 0`, but around `y == 1 if p else 0`."""
        for branch, is_bare in (
            (then, then.span.start == span.start),
            (otherwise, otherwise.span.end == span.end),
        ):
            if is_bare and isinstance(branch, tree.Compare | tree.Connective):
                hint = "add brackets, as in y = (a if c else b) or (y = a) if c else (y = b)"
                raise TollensError("it is not clear how far this '… if … else …' reaches", span, hint)
        return tree.If(span, condition, then, otherwise)

    def universal(self, span: Span, loop: tree.Loop, body: Expression) -> Expression:
        return tree.Quantifier(span, "forall", loop, body)

    def existential(self, span: Span, loop: tree.Loop, body: Expression) -> Expression:
        return tree.Quantifier(span, "exists", loop, body)

    def loop(
        self, span: Span, binders: tuple[tree.Binder, ...], where: Expression | None = None
    ) -> tree.Loop:
        return tree.Loop(span, binders, where)

    def binder(self, span: Span, target: Name | tree.Unpack, collection: Expression) -> tree.Binder:
        return tree.Binder(target, collection)

    def unpack(self, span: Span, *parts: Name | tree.Unpack) -> tree.Unpack:
        return tree.Unpack(span, parts)

    def block_as_expression(self, span: Span, block: Block, is_value: bool = False) -> Expression:
        from tollens.base.deep import deeply

        return deeply(lambda: shorthand.as_expression(block, span, is_value))

    # These nodes take just what their rules give.
    choice, every, invert, negate, next, range = (
        tree.If,
        tree.Every,
        tree.Not,
        tree.Negate,
        tree.Next,
        tree.Range,
    )


class Builder(ExpressionBuilder):
    """`splice` reads an included file there and then, since its names bear on how the rest is read.

    `load` reads a library, and `read_blank` what stands in a label's braces.
    """

    def __init__(
        self,
        limits: Limits,
        splice: Callable[[tree.Include], Sequence[Statement]],
        load: Callable[[Name], tuple[tree.Def, ...]],
        read_blank: Callable[[str], Expression | None],
    ) -> None:
        super().__init__(limits)
        self.splice, self.load, self.read_blank = splice, load, read_blank
        self._returns: list[Span] = []  # those that no `def` has taken in

    constraint, forall, let, fair = tree.Constraint, tree.Forall, tree.Let, tree.Fair
    define, unpacking = tree.Def, shorthand.Unpacking

    def program(self, span: Span, *entries: Line | list[Statement]) -> list[Statement]:
        for place in self._returns:
            raise TollensError("'return' belongs in the block of a 'def'", place)
        lines = [each for entry in entries for each in (entry if isinstance(entry, list) else [entry])]
        return list(machines.without(shorthand.statements(lines, at_top=True), tree.Assignment))

    def block(self, span: Span, *lines: Line) -> Block:
        return shorthand.statements(lines, at_top=False)

    def labelled(self, span: Span, label: tree.Label, body: Block) -> Statement:
        return tree.Labelled(span, label, machines.without(body, tree.Assignment, tree.Claim, tree.Fair))

    def conditional(self, span: Span, condition: Expression, body: Block) -> Branch:
        return Branch(span, condition, body, is_else=False)

    def otherwise_if(self, span: Span, condition: Expression, body: Block) -> Branch:
        return Branch(span, condition, body, is_else=True)

    def otherwise(self, span: Span, body: Block) -> Branch:
        return Branch(span, None, body, is_else=True)

    def define_block(self, span: Span, name: Name, parameters: tuple[Name, ...], body: Block) -> Statement:
        inside = [
            place for place in self._returns if place.source is span.source and place.start > span.start
        ]
        if not inside:
            return tree.Def(span, name, parameters, self.block_as_expression(span, body, is_value=True))
        from tollens.base.deep import deeply

        del self._returns[-len(inside) :]
        return tree.Def(span, name, parameters, deeply(lambda: shorthand.returned(body, span)))

    def returned(self, span: Span, value: Expression) -> Statement:
        self._returns.append(span)
        return shorthand.Return(span, value)

    def use(self, span: Span, name: Name) -> Statement:
        return tree.Use(span, name.name, self.load(name))

    def include(self, span: Span, path: Token) -> list[Statement]:
        place = _span_of(path, span)
        return list(self.splice(tree.Include(place, literals.path(place))))

    def label(self, span: Span, token: Token) -> tree.Label:
        return labels.label(span, self.read_blank)

    def declared(self, span: Span, name: Name, *axes: Expression) -> tree.Declared:
        return tree.Declared(name, tuple([shorthand.axis(axis) for axis in axes]))

    def var(self, span: Span, role: Any, *rest: Any) -> Statement:
        domain = rest[-1]
        match domain:
            case Name(name="bool"):
                domain = tree.BoolDomain(domain.span)
            case tree.Call(function=Name(name="bits"), arguments=[width]):
                domain = tree.BitsDomain(domain.span, width)
        return tree.Var(span, role.kind, rest[:-1], domain)

    def param(self, span: Span, name: Name, default: Expression | None = None) -> Statement:
        return tree.Param(span, name, default)

    def enum(self, span: Span, name: Name, *members: Name) -> Statement:
        return tree.Enum(span, name, members)

    def claim(self, span: Span, word: Any, condition: Expression) -> Statement:
        return tree.Claim(span, word.kind, None, condition)

    def labelled_claim(self, span: Span, word: Any, label: tree.Label, condition: Expression) -> Statement:
        return tree.Claim(span, word.kind, label, condition)

    def block_claim(self, span: Span, word: Any, block: Block) -> Statement:
        return self.claim(span, word, self.block_as_expression(span, block))

    def wish(self, span: Span, *parts: Any) -> Statement:
        """The grammar cannot tell a label with no weight before it from a weight."""
        *head, condition = parts
        if len(head) == 1 and isinstance(head[0], tree.Symbol):
            head = [labels.label(head[0].span, self.read_blank)]
        label = head.pop() if head and isinstance(head[-1], tree.Label) else None
        wish = tree.Soft(span, head[0] if head else tree.Number(span, 1), condition)
        return tree.Labelled(span, label, (wish,)) if label else wish

    def objective(self, span: Span, word: Any, value: Expression) -> Statement:
        return tree.Objective(span, word.kind, value)

    def show(self, span: Span, *names: Name) -> Statement:
        return tree.Show(span, names)

    def draw(self, span: Span, *layers: Expression) -> Statement:
        from tollens.syntax.layers import layers_of

        return tree.Draw(span, layers_of(layers))

    def phase(self, span: Span, word: Any, body: Block) -> Statement:
        return tree.Phase(span, word.kind, machines.without(body, tree.Assignment, tree.Claim, tree.Fair))

    def instances(self, span: Span, loop: tree.Loop | None = None) -> tree.Loop | None:
        return loop

    def guard(self, span: Span, condition: Expression | None = None) -> Expression | None:
        return condition

    def action(
        self, span: Span, name: Name, loop: tree.Loop | None, when: Expression | None, body: Block = ()
    ) -> Statement:
        return tree.Action(span, name, loop or tree.Loop(name.span, (), None), when, machines.effects(body))

    def fair_action(self, span: Span, action: tree.Action) -> Statement:
        return action._replace(span=span, is_fair=True)

    def assignment(self, span: Span, target: Expression, value: Expression) -> Statement:
        return tree.Assignment(span, machines.state_behind(target), target, value)


def _span_of(token: Token, within: Span) -> Span:
    return Span(within.source, token.start, token.end)
