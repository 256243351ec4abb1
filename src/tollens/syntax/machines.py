"""Where assignments and claims may stand. The grammar allows them in any block, for clearer errors."""

from tollens.base.errors import TollensError
from tollens.syntax import tree
from tollens.syntax.names import unlooped
from tollens.syntax.tree import Statement


def without(block: tuple[Statement, ...], *kinds: type) -> tuple[Statement, ...]:
    for statement in unlooped(block):
        if type(statement) in kinds:
            raise misplaced(statement)
    return block


def misplaced(statement: Statement) -> TollensError:
    hint: str | None
    if isinstance(statement, tree.Assignment):
        hint = "write '=' for a constraint; several assignments go in the action's block, with no label"
        return TollensError("':=' assigns a state, in an action", statement.span, hint)
    word = statement.kind if isinstance(statement, tree.Claim) else "fair"
    hint = None if word == "fair" else f'start with the word: {word} "label": forall i in S: …'
    place = statement.span._replace(end=statement.span.start + len(word))
    return TollensError(f"'{word}' cannot stand inside this block or under a label", place, hint)


def effects(block: tuple[Statement, ...]) -> tuple[Statement, ...]:
    """The block of an action."""
    for statement in unlooped(block):
        match statement:
            case tree.Assignment() | tree.Let():
                continue
            case tree.Constraint(condition=tree.Call(function=name)) if name.name.lower() == "unchanged":
                hint = "leave this out: what an action does not assign keeps its value"
            case tree.Constraint(condition=tree.Name(name="skip" | "pass") | tree.Truth()):
                hint = "an action that changes nothing needs no colon, as in 'action wait'"
            case tree.Constraint(condition=tree.Compare(operators=["="], operands=[target, _])):
                name_text = target.span.text.replace("'", "")
                hint = f"write '{name_text} := …'; a condition goes after 'when'"
            case _:
                hint = "write 'x := e'; a condition goes after 'when'"
        raise TollensError("an action holds assignments, 'let', 'forall' and 'if'", statement.span, hint)
    return block


def state_behind(target: tree.Expression) -> tree.Name:
    while isinstance(target, tree.Index):
        target = target.base
    if isinstance(target, tree.Next):
        raise TollensError("the target of ':=' takes no '", target.span, "':=' already gives the next value")
    if not isinstance(target, tree.Name):
        hint = "give each assignment a line of its own; for a condition write 'if c: x := e'"
        raise TollensError("the target of ':=' is a state, an item or a row", target.span, hint)
    return target
