"""The LALR loop: it runs the tables over tokens, without recursion, and calls the builder at each rule."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from tollens.base.errors import Source, Span, TollensError
from tollens.base.limits import Limits
from tollens.syntax import tables
from tollens.syntax.scanner import Token
from tollens.syntax.tables import GATHER, PASS

# Where the grammar has no use for the first kind of token, it is read as the second.
FALLBACKS = {"forall": "_INNER_FORALL", "not": "_INNER_NOT"}

_tables = cache(tables.load)


class Stuck(Exception):
    """No rule takes this token after tokens of these kinds."""

    def __init__(self, token: Token, kinds: list[str]) -> None:
        self.token = token
        # LALR may reduce on a token that it then refuses, so go back to where it stood before.
        self.states = [_tables()[2]]
        for kind in kinds:
            _step(self.states, kind)

    def allows(self, kind: str) -> bool:
        return _step(self.states.copy(), kind)


def drive(source: Source, tokens: Iterable[Token], builder: object, limits: Limits) -> Any:
    rows, reductions, first_state, final_state = _tables()
    states = [first_state]
    values: list[Any] = []
    starts: list[int] = []
    depths: list[int] = []
    kinds: list[str] = []
    end = 0  # of the last token that the user wrote

    for token in tokens:
        kind = token.kind
        while True:
            action = rows[states[-1]].get(kind)
            if action is None:
                if kind not in FALLBACKS:
                    raise Stuck(token, kinds)
                kind = FALLBACKS[kind]
                continue
            if action >= 0:
                break
            rule, length, manner, method, kept = reductions[~action]
            if manner == PASS:
                states[-1] = _after_passes(states[-2], states[-1], kind)
                continue

            base = len(values) - length
            children: list[Any] = []
            for position, spliced in kept:
                child = values[base + position]
                if not spliced:
                    children.append(child)
                elif children or manner != GATHER:
                    children += child
                else:
                    children = child  # a chain grows in place, or it would take quadratic time
            start, depth = (starts[base], max(depths[base:])) if length else (end, 0)
            value = children
            if manner != GATHER:
                span = Span(source, start, end)
                depth += 1
                if depth > limits.nesting:
                    message = f"this nests more than {limits.nesting:,} levels deep"
                    raise TollensError(message, span, limits.hint("nesting"))
                value = getattr(builder, method)(span, *children)
            values[base:], starts[base:], depths[base:] = (value,), (start,), (depth,)
            states[base + 1 :] = (rows[states[base]][rule],)
            if states[-1] == final_state:
                return value

        states.append(action)
        kinds.append(kind)
        values.append(token)
        starts.append(token.start)
        depths.append(0)
        if token.end > token.start:
            end = token.end
    raise AssertionError("the tokens have no end mark")


@cache
def _after_passes(below: int, state: int, kind: str) -> int:
    """An operand climbs a dozen levels of precedence unchanged. This takes them in one step."""
    rows, reductions, _, _ = _tables()
    while (action := rows[state].get(kind, 0)) < 0 and reductions[~action][2] == PASS:
        state = rows[below][reductions[~action][0]]
    return state


def _step(states: list[int], kind: str) -> bool:
    """Take one token, building nothing. False if it is refused."""
    rows, reductions, _, _ = _tables()
    while (action := rows[states[-1]].get(kind)) is not None and action < 0:
        rule, length, *_ = reductions[~action]
        del states[len(states) - length :]
        states.append(rows[states[-1]][rule])
    if action is not None:
        states.append(action)
    return action is not None
