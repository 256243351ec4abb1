"""Statements that the language can already say another way. Each becomes that, so later stages never see it.

`if c: …` is a `forall` with no names and `where c`, and `let (a, b) = e` is a loop with the one item `e`.
"""

from collections.abc import Sequence
from typing import NamedTuple

from tollens.base.errors import Span, TollensError
from tollens.syntax import tree
from tollens.syntax.machines import misplaced
from tollens.syntax.names import target_names, unlooped
from tollens.syntax.tree import Expression, Statement

Block = tuple[Statement, ...]

RETURN_HINT = "write 'return all(… for …)' or 'return any(… for …)'"


class Branch(NamedTuple):
    """`if c: …`, `else if c: …` or `else: …`, before it is joined to its neighbours."""

    span: Span
    condition: Expression | None
    body: Block
    is_else: bool


class Unpacking(NamedTuple):
    """`let (a, b) = e`."""

    span: Span
    target: tree.Unpack
    value: Expression


class Return(tree.Constraint):
    """`return e`. It passes for a constraint until its `def` is read."""

    __slots__ = ()


Line = Statement | Branch | Unpacking


def statements(lines: Sequence[Line], at_top: bool) -> Block:
    """The lines of one block, or of a file. Read from the last, since a line may take in those below it."""
    below: list[Statement] = []  # last first
    waiting: Branch | None = None  # an `else` in need of its `if`
    otherwise: Block = ()
    for line in reversed(lines):
        if waiting and not (isinstance(line, Branch) and line.condition):
            break
        if isinstance(line, Branch):
            otherwise, waiting = _branches(line, otherwise, waiting), line
            if not line.is_else:
                below += reversed(otherwise)
                otherwise, waiting = (), None
        elif not isinstance(line, Unpacking):
            below.append(line)
        elif at_top:
            loop = _once(line)
            names = [name for name in target_names(line.target) if name.name != "_"]
            below += [tree.Let(line.span, name, _within(loop, name)) for name in reversed(names)]
        else:
            below = [tree.Forall(line.span, _once(line), tuple(reversed(below)))]
    if waiting:
        place = waiting.span._replace(end=waiting.span.start + len("else"))
        raise TollensError("this 'else' has no 'if'", place, "indent it as far as its 'if c:'")
    return tuple(reversed(below))


def _branches(branch: Branch, otherwise: Block, following: Branch | None) -> Block:
    if (condition := branch.condition) is None:
        return branch.body
    taken = tree.Forall(branch.span, tree.Loop(condition.span, (), condition), branch.body)
    if following is None:
        return (taken,)
    unless = tree.Loop(condition.span, (), tree.Not(condition.span, condition))
    return taken, tree.Forall(following.span, unless, otherwise)


def _once(let: tree.Let | Unpacking) -> tree.Loop:
    span, target, value = let
    return tree.Loop(span, (tree.Binder(target, tree.ListOf(value.span, (value,))),), None)


def _within(loop: tree.Loop, value: Expression) -> Expression:
    """The value in the only turn of a loop."""
    turns = tree.Comprehension(value.span, value, loop, bracketed=True)
    return tree.Index(value.span, turns, (tree.Number(value.span, 1),))


def as_expression(block: Block, whole: Span, is_value: bool = False) -> Expression:
    """A block as the conjunction of its lines. With `is_value`, a lone line may give a value of any kind."""
    operands: list[Expression] = []
    position = 0
    while position < len(block):
        statement, span = block[position], block[position].span
        position += 1
        match statement:
            case Return():
                raise TollensError("'return' cannot stand inside this block", span, RETURN_HINT)
            case tree.Constraint(condition=condition):
                operands.append(condition)
            case tree.Let():
                span = span._replace(end=whole.end)
                operands.append(_bound(span, _once(statement), block[position:], is_value))
                break
            case tree.Forall(loop=tree.Loop(binders=(), where=where), body=body) if where:
                then = as_expression(body, span, is_value)
                match block[position : position + 1]:
                    case [tree.Forall(loop=tree.Loop(where=tree.Not(operand=unless))) as other] if (
                        unless is where
                    ):
                        otherwise = as_expression(other.body, other.span, is_value)
                        operands.append(tree.If(span._replace(end=other.span.end), where, then, otherwise))
                        position += 1
                    case _:
                        operands.append(tree.Connective(span, "implies", (where, then)))
            case tree.Forall(loop=loop, body=body):
                is_let = loop.span == span
                operands.append(_bound(span, loop, body, is_value and is_let))
            case tree.Soft() | tree.Labelled(body=[tree.Soft()]):
                raise TollensError("this block is part of an expression, so it cannot hold a wish", span)
            case tree.Claim() | tree.Fair() | tree.Assignment():
                raise misplaced(statement)
            case _:
                hint = "label the whole statement instead"
                raise TollensError(
                    "this block is part of an expression, so it cannot hold a label", span, hint
                )
    if len(operands) > 1:
        return tree.Connective(whole._replace(start=block[0].span.start), "and", tuple(operands))
    if is_value and not operands:
        raise TollensError("this 'let' is the last line, so the function gives nothing", whole)
    return operands[0] if operands else tree.Truth(whole, True)


def returned(block: Block, whole: Span) -> Expression:
    """The value of a block with `return`s. What follows an `if` goes on from its `else`."""
    if not block:
        hint = "each way through its 'if's needs one"
        raise TollensError("this may end without a 'return'", whole, hint)
    first, rest = block[0], block[1:]
    match first:
        case Return(condition=value):
            return value
        case tree.Let():
            return _within(_once(first), returned(rest, whole))
        case tree.Forall(loop=tree.Loop(binders=(), where=where), body=then) if where:
            otherwise: Block = ()
            match rest:
                case [tree.Forall(loop=tree.Loop(where=tree.Not(operand=unless))) as other, *_] if (
                    unless is where
                ):
                    otherwise, rest = other.body, rest[1:]
            for branch in then, otherwise:
                if branch and not any(isinstance(each, Return) for each in unlooped(branch)):
                    hint = "a 'let' ends with its block: write 'let x = if c then a else b'"
                    raise TollensError("this branch has no 'return'", branch[0].span, hint)
            return tree.If(first.span, where, returned(then, first.span), returned(otherwise + rest, whole))
        case tree.Forall(loop=loop, body=body) if loop.span == first.span:  # `let (a, b) = e`
            return _within(loop, returned(body + rest, whole))
        case tree.Forall():
            raise TollensError("a function with a 'return' holds no loop", first.span, RETURN_HINT)
    hint = "to name a value, write 'let x = …'; join conditions with 'and'"
    raise TollensError("only 'let' and 'if' may come before a 'return'", first.span, hint)


def _bound(span: Span, loop: tree.Loop, block: Block, is_value: bool) -> Expression:
    body = as_expression(block, span, is_value)
    return _within(loop, body) if is_value else tree.Quantifier(span, "forall", loop, body)


def axis(written: Expression) -> Expression | tree.Binder:
    """In a declaration, `p in S` names the index."""
    match written:
        case tree.Compare(operators=["in"], operands=[target, collection]):
            return tree.Binder(_target(target), collection)
    return written


def domain_value(domain: tree.BoolDomain | tree.BitsDomain | Expression) -> Expression:
    """What there is to work out about a domain: its values, or its width."""
    if isinstance(domain, tree.BoolDomain):
        return tree.Truth(domain.span, True)
    return domain.width if isinstance(domain, tree.BitsDomain) else domain


def layout(axes: Sequence[Expression | tree.Binder], domain: Expression) -> Expression:
    """An array's shape as a value: [the index set, [the same for each row]], and for a cell its domain."""
    for written in reversed(axes):
        if not isinstance(written, tree.Binder):
            written = tree.Binder(tree.Name(written.span, "_"), written)
        span = written.collection.span
        rows = tree.Comprehension(span, domain, tree.Loop(span, (written,), None), bracketed=True)
        domain = tree.ListOf(span, (written.collection, rows))
    return domain


def _target(written: Expression) -> tree.Name | tree.Unpack:
    if isinstance(written, tree.ListOf):
        return tree.Unpack(written.span, tuple([_target(item) for item in written.items]))
    if not isinstance(written, tree.Name):
        raise TollensError("expected a name for the index", written.span, "write 'var x[i in 1..n]: 0..i'")
    return written
