"""One of several values, by conditions that depend on variables: `if`, and a variable index."""

from collections.abc import Sequence

from tollens.base.errors import TollensError
from tollens.circuit.gates import TRUE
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
    flatten,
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
    if any(is_listed(value) for value in values):
        return _choose_items(build, conditions, values, digits)
    if all(is_boolean(value) for value in values):
        numeric = not all(
            isinstance(value, bool) or (isinstance(value, Bit) and not value.numeric) for value in values
        )
        if digits or not numeric:
            return Bit(binary.select(circuit, conditions, [as_literal(value) for value in values]), numeric)
    if words := as_words(values):
        columns = zip(*[word.bits for word in words], strict=True)
        return Word([binary.select(circuit, conditions, column) for column in columns])
    if any(isinstance(value, (str, Symbolic)) for value in values):
        options = [as_symbolic(build, value) for value in values]
        symbols = list(dict.fromkeys(symbol for option in options for symbol in option.symbols))
        return Symbolic(selection(build, conditions, [option.code for option in options]), symbols)
    number = selection(build, conditions, [as_linear(build, value) for value in values])
    if bounds := bounds_of_constants(values):
        return Choice(number, min(low for low, _ in bounds), max(high for _, high in bounds))
    return Linear(number.terms, number.constant)  # no Choice, even if the other cases have folded away


def _choose_items(build: Builder, conditions: Sequence[int], values: Sequence[Value], digits: bool) -> Value:
    for value in values:
        if not is_listed(value):
            raise TollensError(f"a variable chooses between a list and {describe(value)}")
    lists = [items_of(build, value) for value in values]
    if len({len(items) for items in lists}) > 1:
        return _choose_ragged(build, conditions, values)
    keys = list(keys_of(values[0]))
    for at, value in enumerate(values):
        if isinstance(value, Table) and value.is_object and set(value.keys) == set(keys):
            by_key = dict(zip(value.keys, value.items, strict=True))
            lists[at] = [by_key[key] for key in keys]
        elif list(keys_of(value)) != keys:
            raise TollensError("a variable chooses between arrays with different indices")
    items = [choose(build, conditions, column, digits) for column in zip(*lists, strict=True)]
    return values[0].holding(items) if isinstance(values[0], Table) else items


def _choose_ragged(build: Builder, conditions: Sequence[int], rows: Sequence[Value]) -> Ragged:
    if any(isinstance(row, Table) for row in rows) or any(
        isinstance(leaf, Word) for leaf in flatten(build, list(rows), [])
    ):
        hint = "choose single items, as in a[i, j]: arrays, objects and bit-vectors cannot be ragged"
        raise TollensError("a variable chooses between lists of different lengths", hint=hint)
    circuit, lists = build.circuit, [items_of(build, row) for row in rows]
    items = []
    for place in range(max(map(len, lists))):
        cases = [condition for condition, row in zip(conditions, lists, strict=True) if place < len(row)]
        there = circuit.any_of(cases)
        cases[0] = circuit.either(cases[0], -there)
        item = choose(build, cases, [row[place] for row in lists if place < len(row)], False)
        # Undefined where it is not there: a primed loop variable outlives its guard.
        items.append(Guarded(only_if(build, item, [there] if len(cases) < len(rows) else []), there))
    return Ragged(items)
