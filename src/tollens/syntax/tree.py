"""The frozen tree of a model. Chains of one precedence level are flat, so long formulas are not deep."""

from __future__ import annotations

from typing import Any, Literal, TypeAlias

from tollens.base.errors import Notice, Span
from tollens.base.records import NamedTuple

# Expressions


class Number(NamedTuple):
    span: Span
    value: int


class Truth(NamedTuple):
    span: Span
    value: bool


class Symbol(NamedTuple):
    span: Span
    text: str


class Name(NamedTuple):
    span: Span
    name: str


class Given(NamedTuple):
    """A name whose value came with the text, as data."""

    span: Span
    name: str
    value: Any


class ListOf(NamedTuple):
    span: Span
    items: tuple[Expression, ...]
    is_tuple: bool = False  # written in round brackets, which changes nothing else


class Range(NamedTuple):
    span: Span
    low: Expression
    high: Expression


class Unpack(NamedTuple):
    """The `(u, v)` of `(u, v) in edges`."""

    span: Span
    parts: tuple[Name | Unpack, ...]


class Binder(NamedTuple):
    target: Name | Unpack
    collection: Expression


class Loop(NamedTuple):
    """With no binders it has one turn, if `where` holds: an `if` block."""

    span: Span
    binders: tuple[Binder, ...]
    where: Expression | None


class Comprehension(NamedTuple):
    """`[e for …]`, or without brackets the only argument of a call."""

    span: Span
    element: Expression
    loop: Loop
    bracketed: bool


class Braces(NamedTuple):
    """A set of the items, or an object: then each item is the list of a key and its value."""

    span: Span
    kind: Literal["set", "object"]
    items: ListOf | Comprehension


class Quantifier(NamedTuple):
    span: Span
    kind: Literal["forall", "exists"]
    loop: Loop
    body: Expression


class If(NamedTuple):
    span: Span
    condition: Expression
    then: Expression
    otherwise: Expression


class Connective(NamedTuple):
    """Two operands or more. `implies` groups to the right, the others to the left."""

    span: Span
    operator: Literal["and", "or", "xor", "implies", "iff"]
    operands: tuple[Expression, ...]


class Not(NamedTuple):
    span: Span
    operand: Expression


class Negate(NamedTuple):
    span: Span
    operand: Expression


class Arithmetic(NamedTuple):
    """A chain of `+ -`, of `* // %` or of `<< >>`, grouped to the left; or one `**`."""

    span: Span
    operators: tuple[str, ...]
    operands: tuple[Expression, ...]


class Compare(NamedTuple):
    """A chain of `=`, `!=`, `<`, `<=`, `>`, `>=`, `in` and `not in`."""

    span: Span
    operators: tuple[str, ...]
    operands: tuple[Expression, ...]


class Every(NamedTuple):
    """The `*` of `x[*, c]`."""

    span: Span


class Index(NamedTuple):
    span: Span
    base: Expression
    indices: tuple[Expression | Every, ...]


class Call(NamedTuple):
    span: Span
    function: Name
    arguments: tuple[Expression, ...]


class Next(NamedTuple):
    """`e'`."""

    span: Span
    operand: Expression


class Temporal(NamedTuple):
    """Only `until` has two operands."""

    span: Span
    operator: Literal["always", "eventually", "next", "until"]
    operands: tuple[Expression, ...]


Expression: TypeAlias = (
    Number | Truth | Symbol | Name | Given | ListOf | Range | Comprehension | Braces | Quantifier | If
    | Connective | Not | Negate | Arithmetic | Compare | Index | Call | Next | Temporal
)  # fmt: skip

# Statements


class Blank(NamedTuple):
    """An expression in a label. If it has no constant value, the label keeps it as written, in its braces."""

    span: Span
    written: str
    value: Expression


class Label(NamedTuple):
    """Plain text, and what was written in braces."""

    span: Span
    parts: tuple[str | Name | Blank, ...]


class Constraint(NamedTuple):
    span: Span
    condition: Expression


class Soft(NamedTuple):
    """A wish. One with a label stands alone in a `Labelled`."""

    span: Span
    weight: Expression
    condition: Expression


class Labelled(NamedTuple):
    span: Span
    label: Label
    body: tuple[Statement, ...]


class Forall(NamedTuple):
    """A `forall` that starts a statement, with its block or the rest of its line."""

    span: Span
    loop: Loop
    body: tuple[Statement, ...]


class Declared(NamedTuple):
    """A binder names an index, for the later axes and the domain."""

    name: Name
    axes: tuple[Expression | Binder, ...]


class BoolDomain(NamedTuple):
    span: Span


class BitsDomain(NamedTuple):
    span: Span
    width: Expression


class Var(NamedTuple):
    """`implicit` marks the Booleans of a file that declares none: the parser declares them for it."""

    span: Span
    role: Literal["var", "state", "input"]
    names: tuple[Declared, ...]
    domain: BoolDomain | BitsDomain | Expression
    implicit: bool = False


class Param(NamedTuple):
    span: Span
    name: Name
    default: Expression | None


class Let(NamedTuple):
    span: Span
    name: Name
    value: Expression


class Def(NamedTuple):
    span: Span
    name: Name
    parameters: tuple[Name, ...]
    body: Expression


class Enum(NamedTuple):
    span: Span
    name: Name
    members: tuple[Name, ...]


class Claim(NamedTuple):
    span: Span
    kind: Literal["prove", "invariant", "reach", "property"]
    label: Label | None
    condition: Expression


class Objective(NamedTuple):
    span: Span
    sense: Literal["minimize", "maximize"]
    value: Expression


class Show(NamedTuple):
    span: Span
    names: tuple[Name, ...]


class Draw(NamedTuple):
    """One picture. The names of its layers are no functions."""

    span: Span
    layers: tuple[Call, ...]


class Phase(NamedTuple):
    span: Span
    kind: Literal["init", "step"]
    body: tuple[Statement, ...]


class Assignment(NamedTuple):
    span: Span
    state: Name
    target: Expression  # the state, or a part of it
    value: Expression


class Action(NamedTuple):
    """Each turn of the loop is an instance."""

    span: Span
    name: Name
    loop: Loop
    when: Expression | None
    body: tuple[Statement, ...]
    is_fair: bool = False


class Fair(NamedTuple):
    span: Span
    condition: Expression


class Include(NamedTuple):
    """Loading puts the file's statements in its place, so a `Program` holds none."""

    span: Span
    path: str


class Use(NamedTuple):
    """A library's functions. They see each other and the built-in ones, and nothing of the model."""

    span: Span
    library: str
    definitions: tuple[Def, ...]


Statement: TypeAlias = (
    Constraint | Soft | Labelled | Forall | Var | Param | Let | Def | Enum
    | Claim | Objective | Show | Draw | Phase | Assignment | Action | Fair | Include | Use
)  # fmt: skip


class Program(NamedTuple):
    statements: tuple[Statement, ...]
    notices: tuple[Notice, ...] = ()
    files: frozenset[str] = frozenset()  # the real paths read so far: each is included once
