"""What a symbol has beyond its identity: characters, a place in an order, and perhaps a number."""

import re
from collections.abc import Iterable, Sequence

from tollens.base.errors import TollensError
from tollens.circuit.gates import TRUE
from tollens.compile.builder import Builder
from tollens.compile.integers import atoms
from tollens.compile.integers.derived import selection
from tollens.compile.integers.linear import Linear
from tollens.compile.operations.choosing import choose, choose_if_any
from tollens.compile.operations.coerce import as_symbolic
from tollens.compile.values import Guarded, Ragged, Symbolic, Undefined, Value, spell

NUMERAL = re.compile(r"[-+]?[0-9]{1,4000}")  # Python converts no more digits


def cases_of(build: Builder, value: Symbolic) -> list[int]:
    """For each of its symbols, the literal that says it is the one."""
    return [atoms.is_zero(build, value.code - build.code_of(symbol)) for symbol in value.symbols]


def characters(build: Builder, value: Value) -> Value:
    """A symbol as the list of its characters. Anything else stays as it is."""
    if not isinstance(value, Symbolic):
        return list(value) if isinstance(value, str) else value
    row = choose(build, cases_of(build, value), [list(symbol) for symbol in value.symbols], digits=False)
    return row if isinstance(row, Ragged) else Ragged([Guarded(item, TRUE) for item in row])


def length(build: Builder, value: str | Symbolic) -> Value:
    if isinstance(value, str):
        return len(value)
    return choose(build, cases_of(build, value), [len(symbol) for symbol in value.symbols], digits=False)


def number(build: Builder, value: str | Symbolic) -> Value:
    if isinstance(value, str):
        if not NUMERAL.fullmatch(value):
            raise Undefined(f"{spell(value)} spells no integer")
        return int(value)
    cases = zip(cases_of(build, value), value.symbols, strict=True)
    numerals = {symbol: case for case, symbol in cases if NUMERAL.fullmatch(symbol)}
    if not numerals:
        raise Undefined(f"none of {spell(list(value.symbols))} spells an integer")
    return choose_if_any(build, list(numerals.values()), [int(symbol) for symbol in numerals])


class Orders:
    """The enums and the domains of symbols so far, each as the place of every symbol in it."""

    def __init__(self, build: Builder) -> None:
        self.declared: dict[tuple[str, ...], dict[str, int]] = {}

    def declare(self, symbols: Sequence[str]) -> None:
        self.declared.setdefault(tuple(symbols), {symbol: place for place, symbol in enumerate(symbols)})

    def of(self, symbols: Iterable[str]) -> dict[str, int]:
        wanted = list(dict.fromkeys(symbols))
        holding = [order for order in self.declared.values() if all(map(order.__contains__, wanted))]
        if not holding:
            hint = "symbols are ordered as in an 'enum', or in the domain of a variable"
            raise TollensError(
                f"no enum or domain holds all of {spell(wanted)}, so they have no order", hint=hint
            )
        first = sorted(wanted, key=holding[0].__getitem__)
        for order in holding[1:]:
            if (other := sorted(wanted, key=order.__getitem__)) != first:
                message = f"these symbols are declared in two orders, {spell(first)} and {spell(other)}"
                raise TollensError(message, hint="list them in one order everywhere")
        return holding[0]


def ranks(build: Builder, values: Sequence[Value]) -> tuple[list[Linear], dict[str, int]]:
    """The place of each symbol in the order that holds them all, and the places that they may have."""
    options = [as_symbolic(build, value) for value in values]
    possible = [symbol for option in options for symbol in option.symbols]
    order = build.shared(Orders).of(possible)
    return [_rank(build, option, order) for option in options], {each: order[each] for each in possible}


def _rank(build: Builder, value: Symbolic, order: dict[str, int]) -> Linear:
    shifts = {order[symbol] - build.code_of(symbol) for symbol in value.symbols}
    if len(shifts) == 1:  # as for most variables, since codes are given out in the order of the domain
        return value.code + shifts.pop()
    return selection(build, cases_of(build, value), [Linear({}, order[symbol]) for symbol in value.symbols])


def between(build: Builder, low: str, high: str) -> list[str]:
    order = build.shared(Orders).of([low, high])
    return list(order)[order[low] : order[high] + 1]
