"""Which rules only state values. What they say is given, and no deduction."""

from collections.abc import Iterable

from tollens.syntax import tree
from tollens.tasks.explain.rules import Rulebook


def places_stated(book: Rulebook, rule: int) -> list[str]:
    """The names that the rule sets, as `x[2] = [1, 4]` and `not any(p)` do. Empty if it says more."""
    formula = book.wording.formula(book.requirement[rule]) if rule in book.requirement else None
    pending, names = [formula], []
    while pending:
        match pending.pop():
            case tree.Name(name=name):
                names.append(name)
            case tree.Index(base=part, indices=indices) if _are_fixed(book, indices):
                pending.append(part)
            case tree.Not(operand=tree.Name() | tree.Index() as part):
                pending.append(part)
            case tree.Not(operand=tree.Call(function=tree.Name(name="any"), arguments=parts)):
                pending += [tree.Not(part.span, part) for part in parts]
            case tree.Connective(operator="and", operands=parts):
                pending += parts
            case tree.Call(function=tree.Name(name="all"), arguments=parts):
                pending += parts
            case tree.Comprehension(element=part, loop=loop) if _are_fixed(book, [loop]):
                pending.append(part)
            case tree.Compare(operators=["="] | ["!="], operands=sides):
                varying = [side for side in sides if not _are_fixed(book, [side])]
                if len(varying) != 1 or not isinstance(varying[0], (tree.Name, tree.Index)):
                    return []
                pending += varying
            case _:
                return []
    return names


def _are_fixed(book: Rulebook, parts: Iterable[object]) -> bool:
    return book.wording.is_fixed(tuple(parts), {})
