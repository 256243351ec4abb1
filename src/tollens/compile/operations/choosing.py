"""One of several values, by conditions that depend on variables: `if`, and a variable index."""

from collections.abc import Sequence

from tollens.base.errors import TollensError
from tollens.circuit.gates import FALSE, TRUE
from tollens.compile.builder import Builder
from tollens.compile.encoders import binary
from tollens.compile.integers.derived import selection
from tollens.compile.integers.linear import Linear
from tollens.compile.operations.coerce import (
    as_linear,
    as_literal,
    as_symbolic,
    as_words,
    bounds_of_constants,
    guarded,
    items_of,
    keys_of,
    only_if,
)
from tollens.compile.values import (
    Bit,
    Choice,
    Guarded,
    Partial,
    Ragged,
    Symbolic,
    Table,
    Value,
    Word,
    describe,
    is_boolean,
    is_listed,
)


def choose(build: Builder, conditions: Sequence[int], values: Sequence[Value], digits: bool) -> Value:
    """The value whose condition holds, given that exactly one does. With `digits`, 0 and 1 stay Booleans."""
    circuit = build.circuit
    if any(isinstance(value, Partial) for value in values):
        defined = [value.defined if isinstance(value, Partial) else TRUE for value in values]
        plain = [value.value if isinstance(value, Partial) else value for value in values]
        chosen = choose(build, conditions, plain, digits)
        return only_if(build, chosen, [binary.select(circuit, conditions, defined)])
    if any(is_listed(value) or isinstance(value, Ragged) for value in values):
        return _choose_items(build, conditions, values, digits)
    if all(is_boolean(value) for value in values):
        numeric = not all(
            isinstance(value, bool) or (isinstance(value, Bit) and not value.numeric) for value in values
        )
        if digits or not numeric:
            return Bit(binary.select(circuit, conditions, [as_literal(value) for value in values]), numeric)
    if words := as_words(values):
        columns = zip(*[word.bits for word in words], strict=True)
        bits = [binary.select(circuit, conditions, column) for column in columns]
        build.arithmetic.append(("if", conditions, [word.bits for word in words], bits))
        return Word(bits)
    if any(isinstance(value, (str, Symbolic)) for value in values):
        options = [as_symbolic(build, value) for value in values]
        symbols = list(dict.fromkeys(symbol for option in options for symbol in option.symbols))
        return Symbolic(selection(build, conditions, [option.code for option in options]), symbols)
    number = selection(build, conditions, [as_linear(build, value) for value in values])
    if bounds := bounds_of_constants(values):
        return Choice(number, min(low for low, _ in bounds), max(high for _, high in bounds))
    return Linear(number.terms, number.constant)  # no Choice, even if the other cases have folded away


def choose_if_any(
    build: Builder, conditions: Sequence[int], values: Sequence[Value], defined: int | None = None
) -> Value:
    """The value whose condition holds, given that at most one does. `defined` says that one does."""
    defined = defined or build.circuit.any_of(conditions)
    # Where none holds any value will do, but exactly one must be chosen.
    spare = next((at for at, condition in enumerate(conditions) if condition != FALSE), 0)
    conditions = list(conditions)
    conditions[spare] = build.circuit.either(conditions[spare], -defined)
    return only_if(build, choose(build, conditions, values, digits=False), [defined])


def _choose_items(build: Builder, conditions: Sequence[int], values: Sequence[Value], digits: bool) -> Value:
    for value in values:
        if not is_listed(value) and not isinstance(value, Ragged):
            raise TollensError(f"a variable chooses between a list and {describe(value)}")
    if any(isinstance(value, Ragged) for value in values):
        return _choose_ragged(build, conditions, values)
    lists = [items_of(build, value) for value in values]
    if len({len(items) for items in lists}) > 1:
        return _choose_ragged(build, conditions, values)
    keys = list(keys_of(values[0]))
    for at, value in enumerate(values):
        are_objects = all(isinstance(each, Table) and each.is_object for each in (value, values[0]))
        if are_objects and set(value.keys) == set(keys):
            by_key = dict(zip(value.keys, value.items, strict=True))
            lists[at] = [by_key[key] for key in keys]
        elif list(keys_of(value)) != keys:
            raise TollensError("a variable chooses between arrays with different indices")
    items = [choose(build, conditions, column, digits) for column in zip(*lists, strict=True)]
    return values[0].holding(items) if isinstance(values[0], Table) else items


def _choose_ragged(build: Builder, conditions: Sequence[int], rows: Sequence[Value]) -> Ragged:
    if any(isinstance(row, Table) and row.keys != range(1, len(row.items) + 1) for row in rows):
        hint = "choose single items, as in a[i, j]: only what is indexed from 1 can vary in length"
        raise TollensError("a variable chooses between lists of different lengths", hint=hint)
    circuit, lists = build.circuit, [slots_of(build, row) for row in rows]
    items = []
    for place in range(max(map(len, lists))):
        cases = [
            (condition, row[place])
            for condition, row in zip(conditions, lists, strict=True)
            if place < len(row)
        ]
        filled = [circuit.both(condition, slot.guard) for condition, slot in cases]
        always = len(cases) == len(rows) and all(slot.guard == TRUE for _, slot in cases)
        there = TRUE if always else circuit.any_of(filled)
        # Undefined where it is not there: a primed loop variable outlives its guard.
        items.append(Guarded(choose_if_any(build, filled, [slot.value for _, slot in cases], there), there))
    return Ragged(items)


def slots_of(build: Builder, row: Value) -> list[Guarded]:
    """For each place of a list, its item and whether the list is that long."""
    return row.packed if isinstance(row, Ragged) else [Guarded(item, TRUE) for item in items_of(build, row)]


def sifted(build: Builder, items: list[Value]) -> Value:
    """The list of the items, of which those that are `Guarded` may be missing."""
    if Guarded not in map(type, items):
        return items
    candidates, span = [guarded(build, item, TRUE) for item in items], build.at

    def pack() -> list[Guarded]:
        try:
            return _packed(build, candidates)
        except TollensError as error:
            error.span = error.span or span
            raise

    return Ragged(candidates, pack)


def _packed(build: Builder, items: Sequence[Guarded]) -> list[Guarded]:
    circuit = build.circuit
    build.check_gates(2 * len(items) ** 2)
    reached = [TRUE] + [FALSE] * len(items)  # whether at least so many items are there so far
    lands: list[list[int]] = [[FALSE] * len(items) for _ in items]  # by place and by item
    for at, item in enumerate(items):
        for place in reversed(range(at + 1)):
            further = circuit.both(item.guard, reached[place])
            lands[place][at] = circuit.both(further, -reached[place + 1])
            reached[place + 1] = circuit.either(reached[place + 1], further)
    values = [item.value for item in items]
    return [
        Guarded(choose_if_any(build, conditions, values, there), there)
        for conditions, there in zip(lands, reached[1:], strict=True)
    ]
