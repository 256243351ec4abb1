"""From the tree back to text that parses to the same tree."""

import re
from collections.abc import Iterable, Iterator

from tollens.base.deep import deeply
from tollens.syntax import tree
from tollens.syntax.layout import STATEMENT_WORDS
from tollens.syntax.literals import DIGITS_AT_ONCE, ESCAPES
from tollens.syntax.tree import Expression, Statement

BINDER, IFF, IMPLIES, OR, XOR, AND, NOT, COMPARE, RANGE, SHIFT, SUM, PRODUCT, UNARY, POWER, POSTFIX = range(
    15
)
LEVELS = {
    "iff": IFF, "implies": IMPLIES, "or": OR, "xor": XOR, "and": AND,
    "<<": SHIFT, ">>": SHIFT, "+": SUM, "-": SUM, "*": PRODUCT, "//": PRODUCT, "%": PRODUCT,
}  # fmt: skip
ARROWS = {"iff": "<->", "implies": "->"}
INDENT = "    "
_ESCAPED = {character: "\\" + letter for letter, character in ESCAPES.items()}


def program_text(program: tree.Program) -> str:
    return deeply(lambda: "".join([line + "\n" for each in program.statements for line in _lines(each)]))


def expression_text(expression: Expression) -> str:
    return deeply(lambda: _text(expression))


def _lines(statement: Statement) -> Iterator[str]:
    match statement:
        case tree.Labelled():
            yield from _block(_label(statement.label), statement.body)
        case tree.Forall():
            yield from _block(f"forall {_loop(statement.loop)}", statement.body)
        case tree.Phase():
            yield from _block(statement.kind, statement.body)
        case tree.Var(implicit=True):
            pass
        case _:
            yield _line(statement)


def _block(head: str, body: tuple[Statement, ...]) -> Iterator[str]:
    if len(body) == 1 and isinstance(body[0], tree.Constraint):
        yield f"{head}: {_line(body[0])}"
    else:
        yield f"{head}:"
        yield from [INDENT + line for statement in body for line in _lines(statement)]


def _line(statement: Statement) -> str:
    match statement:
        case tree.Constraint():
            text = _text(statement.condition)
            first_word = re.split(r"\W", text, maxsplit=1)[0]
            return f"({text})" if first_word == "forall" or first_word in STATEMENT_WORDS else text
        case tree.Var():
            names = [name.name + (f"[{_list(axes)}]" if axes else "") for name, axes in statement.names]
            return f"{statement.role} {', '.join(names)}: {_domain(statement.domain)}"
        case tree.Param(name=name, default=default):
            return f"param {name.name}" + (f" = {_text(default)}" if default else "")
        case tree.Let():
            return f"let {statement.name.name} = {_text(statement.value)}"
        case tree.Def():
            return f"def {statement.name.name}({_list(statement.parameters)}) = {_text(statement.body)}"
        case tree.Enum():
            return f"enum {statement.name.name} = {_list(statement.members)}"
        case tree.Claim(kind=kind, label=label):
            return f"{kind} {_label(label) + ': ' if label else ''}{_text(statement.condition)}"
        case tree.Objective():
            return f"{statement.sense} {_text(statement.value)}"
        case tree.Show():
            return f"show {_list(statement.names)}"
        case tree.Include():
            return f'include "{statement.path}"'
    raise TypeError(f"a {type(statement).__name__} is not one line")


def _domain(domain: tree.BoolDomain | tree.BitsDomain | Expression) -> str:
    if isinstance(domain, tree.BoolDomain):
        return "bool"
    return f"bits({_text(domain.width)})" if isinstance(domain, tree.BitsDomain) else _text(domain)


def _text(expression: Expression | tree.Every, at_least: int = BINDER) -> str:
    """In brackets if it binds more loosely than its place asks for."""
    level, text = _spell(expression)
    return text if level >= at_least else f"({text})"


def _spell(node: Expression | tree.Every) -> tuple[int, str]:
    match node:
        case tree.Name():
            return POSTFIX, node.name
        case tree.Number(value=value):
            return POSTFIX, str(value) if value.bit_length() < 3 * DIGITS_AT_ONCE else hex(value)
        case tree.Truth():
            return POSTFIX, str(node.value).lower()
        case tree.Symbol():
            return POSTFIX, f'"{_escape(node.text)}"'
        case tree.Every():
            return POSTFIX, "*"
        case tree.ListOf():
            return POSTFIX, f"[{_list(node.items)}]"
        case tree.Comprehension():
            text = f"{_text(node.element)} for {_loop(node.loop)}"
            return POSTFIX, f"[{text}]" if node.bracketed else text
        case tree.Index():
            return POSTFIX, f"{_text(node.base, POSTFIX)}[{_list(node.indices)}]"
        case tree.Call():
            return POSTFIX, f"{node.function.name}({_list(node.arguments)})"
        case tree.Next():
            return POSTFIX, _text(node.operand, POSTFIX) + "'"
        case tree.Negate():
            return UNARY, "-" + _text(node.operand, UNARY)
        case tree.Not():
            return NOT, "not " + _text(node.operand, NOT)
        case tree.Range():
            return RANGE, f"{_text(node.low, SHIFT)}..{_text(node.high, SHIFT)}"
        case tree.Arithmetic(operators=["**"], operands=[base, exponent]):
            return POWER, f"{_text(base, POSTFIX)}**{_text(exponent, UNARY)}"
        case tree.Arithmetic():
            return _chain(LEVELS[node.operators[0]], node.operators, node.operands)
        case tree.Compare():
            return _chain(COMPARE, node.operators, node.operands)
        case tree.Connective(operator=operator, operands=operands):
            return _chain(LEVELS[operator], [ARROWS.get(operator, operator)] * (len(operands) - 1), operands)
        case tree.Quantifier():
            return BINDER, f"{node.kind} {_loop(node.loop)}: {_text(node.body)}"
        case tree.If():
            return BINDER, f"if {_text(node.condition)} then {_text(node.then)} else {_text(node.otherwise)}"


def _chain(level: int, operators: Iterable[str], operands: tuple[Expression, ...]) -> tuple[int, str]:
    first, *rest = [_text(operand, level + 1) for operand in operands]
    return level, first + "".join([f" {sign} {text}" for sign, text in zip(operators, rest, strict=True)])


def _list(items: Iterable[Expression | tree.Every]) -> str:
    return ", ".join([_text(item) for item in items])


def _loop(loop: tree.Loop) -> str:
    binders = ", ".join([f"{_target(target)} in {_text(source, RANGE)}" for target, source in loop.binders])
    return f"{binders} where {_text(loop.where, IFF)}" if loop.where else binders


def _target(target: tree.Name | tree.Unpack) -> str:
    if isinstance(target, tree.Name):
        return target.name
    return f"({', '.join([_target(part) for part in target.parts])})"


def _label(label: tree.Label) -> str:
    parts = [
        re.sub(r"[{}]", r"\g<0>\g<0>", _escape(part)) if isinstance(part, str) else f"{{{part.name}}}"
        for part in label.parts
    ]
    return f'"{"".join(parts)}"'


def _escape(text: str) -> str:
    """Also spells out what the scanner would take for pasted text, or what cannot be seen."""
    return "".join(
        _ESCAPED.get(c, c if (c.isprintable() and c != "−") or c > "\uffff" else f"\\u{ord(c):04x}")
        for c in text
    )
