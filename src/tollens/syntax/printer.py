"""From an expression back to text that parses to the same tree."""

from collections.abc import Iterable

from tollens.base.deep import deeply
from tollens.syntax import tree
from tollens.syntax.literals import DIGITS_AT_ONCE, ESCAPES
from tollens.syntax.tree import Expression

BINDER, IFF, IMPLIES, OR, XOR, AND, UNTIL, NOT = range(8)
COMPARE, RANGE, SHIFT, SUM, PRODUCT, UNARY, POWER, POSTFIX = range(8, 16)
LEVELS = {
    "iff": IFF, "implies": IMPLIES, "or": OR, "xor": XOR, "and": AND,
    "<<": SHIFT, ">>": SHIFT, "+": SUM, "-": SUM, "*": PRODUCT, "//": PRODUCT, "%": PRODUCT,
}  # fmt: skip
ARROWS = {"iff": "<->", "implies": "->"}
_ESCAPED = {character: "\\" + letter for letter, character in ESCAPES.items()}


def expression_text(expression: Expression) -> str:
    return deeply(lambda: _text(expression))


def _text(expression: Expression | tree.Every, at_least: int = BINDER) -> str:
    """In brackets if it binds more loosely than its place asks for."""
    level, text = _spell(expression)
    return text if level >= at_least else f"({text})"


def _spell(node: Expression | tree.Every) -> tuple[int, str]:
    match node:
        case tree.Name() | tree.Given():
            return POSTFIX, node.name
        case tree.Number(value=value):
            return POSTFIX, str(value) if value.bit_length() < 3 * DIGITS_AT_ONCE else hex(value)
        case tree.Truth():
            return POSTFIX, str(node.value).lower()
        case tree.Symbol():
            return POSTFIX, f'"{_escape(node.text)}"'
        case tree.Every():
            return POSTFIX, "*"
        case tree.ListOf(is_tuple=True):
            return POSTFIX, f"({_list(node.items)}{',' * (len(node.items) == 1)})"
        case tree.Braces(items=inside):
            if isinstance(inside, tree.Comprehension):
                return POSTFIX, f"{{{_member(node, inside.element)} for {_loop(inside.loop)}}}"
            return POSTFIX, f"{{{', '.join([_member(node, item) for item in inside.items])}}}"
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
        case tree.Temporal(operator="until"):
            return UNTIL, f"{_text(node.operands[0], NOT)} until {_text(node.operands[1], UNTIL)}"
        case tree.Temporal():
            return NOT, f"{node.operator} {_text(node.operands[0], NOT)}"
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
        case tree.Quantifier(loop=tree.Loop(binders=(), where=where)) if where:
            return _chain(IMPLIES, ["->"], (where, node.body))
        case tree.Quantifier():
            return BINDER, f"{node.kind} {_loop(node.loop)}: {_text(node.body)}"
        case tree.If():
            return BINDER, f"if {_text(node.condition)} then {_text(node.then)} else {_text(node.otherwise)}"


def _chain(level: int, operators: Iterable[str], operands: tuple[Expression, ...]) -> tuple[int, str]:
    first, *rest = [_text(operand, level + 1) for operand in operands]
    return level, first + "".join([f" {sign} {text}" for sign, text in zip(operators, rest, strict=True)])


def _list(items: Iterable[Expression | tree.Every]) -> str:
    return ", ".join([_text(item) for item in items])


def _member(braces: tree.Braces, item: Expression) -> str:
    if braces.kind == "object" and isinstance(item, tree.ListOf):
        return f"{_text(item.items[0], IFF)}: {_text(item.items[1])}"
    return _text(item)


def _loop(loop: tree.Loop) -> str:
    binders = ", ".join([f"{_target(target)} in {_text(source, RANGE)}" for target, source in loop.binders])
    return f"{binders} where {_text(loop.where, IFF)}" if loop.where else binders


def _target(target: tree.Name | tree.Unpack) -> str:
    if isinstance(target, tree.Name):
        return target.name
    return f"({', '.join([_target(part) for part in target.parts])})"


def _escape(text: str) -> str:
    """Also spells out what the scanner would take for pasted text, or what cannot be seen."""
    return "".join(
        _ESCAPED.get(c, c if (c.isprintable() and c != "−") or c > "\uffff" else f"\\u{ord(c):04x}")
        for c in text
    )
