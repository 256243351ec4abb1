"""Actions: what each instance assigns and, once the encodings are chosen, which bits it sets and clears."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from tollens.base.errors import Span, TollensError
from tollens.circuit.gates import FALSE, TRUE, Circuit
from tollens.compile.builder import Builder
from tollens.compile.integers import atoms
from tollens.compile.integers.derived import as_integer
from tollens.compile.integers.linear import Linear
from tollens.compile.integers.variable import Variable
from tollens.compile.operations import indexing
from tollens.compile.operations.coerce import (
    as_linear,
    as_literal,
    as_symbolic,
    as_word,
    items_of,
    keys_of,
    known,
    unsigned,
)
from tollens.compile.values import (
    Bit,
    Ragged,
    Symbolic,
    Table,
    Undefined,
    Value,
    Word,
    describe,
    is_constant,
    is_listed,
    spell,
)
from tollens.syntax import tree


class Instance:
    """An action with its arguments."""

    def __init__(self, action: tree.Action, arguments: Sequence[Value], enabled: int) -> None:
        self.action, self.arguments, self.enabled = action, arguments, enabled
        self.faults: list[int] = []
        self.bits: list[tuple[int, int, int]] = []  # when it is assigned, the bit, and its value
        self.numbers: list[tuple[int, Variable, Linear]] = []  # the same for integers and symbols

    def __str__(self) -> str:
        arguments = ", ".join([spell(each, quote=False, most=None) for each in self.arguments])
        return self.action.name.name + f"({arguments})" * bool(self.arguments)

    def assign(
        self, build: Builder, guard: int, state: Value, indices: Sequence[Value], value: Value
    ) -> None:
        circuit = build.circuit
        places = list(_places(build, state, list(indices)))
        self.faults.append(circuit.both(guard, -circuit.any_of([chosen for chosen, _ in places])))
        for chosen, target in places:
            self._store(build, circuit.both(guard, chosen), target, value)
        build.check_gates()

    def _store(self, build: Builder, guard: int, target: Value, value: Value) -> None:
        needed: list[int] = []
        if isinstance(target, Bit):
            self.bits.append((guard, target.literal, as_literal(value)))
            return
        value = known(value, needed)
        if is_listed(target):
            for part, item in _matched(build, target, value):
                self._store(build, guard, part, item)
        elif isinstance(target, Word):
            pairs = zip(target.bits, as_word(value, len(target.bits)).bits, strict=True)
            self.bits += [(guard, bit, literal) for bit, literal in pairs]
        else:
            is_symbol = isinstance(target, Symbolic)
            [cell] = (target.code if is_symbol else target).terms
            number = as_symbolic(build, value).code if is_symbol else as_linear(build, value)
            self.numbers.append((guard, cell, number))
            if not (is_symbol and set(as_symbolic(build, value).symbols) <= set(target.symbols)):
                needed.append(is_among(build, number, cell.declared))
        self.faults.append(build.circuit.both(guard, -build.circuit.all_of(needed)))


def _places(build: Builder, state: Value, indices: list[Value]) -> Iterator[tuple[int, Value]]:
    """Each part of the state that the indices may stand for, with the literal that says they do."""
    varying = [at for at, index in enumerate(indices) if not _is_settled(index)]
    if not varying:
        yield TRUE, indexing.index(build, state, indices)
        return
    indexing.index(build, state, indices)  # for its errors
    yield from _trying(build, state, indices, varying, list(dict.fromkeys(_key_parts(state))))


def _is_settled(index: Value) -> bool:
    return index is indexing.EVERY or index is indexing.BRACKET or is_constant(index)


def _trying(
    build: Builder, state: Value, indices: list[Value], varying: list[int], keys: Sequence[int | str]
) -> Iterator[tuple[int, Value]]:
    if not varying:
        with suppress(Undefined):
            yield TRUE, indexing.index(build, state, indices)
        return
    at, *rest = varying
    for case, key in _cases(build, indices[at], keys):
        for chosen, target in _trying(build, state, [*indices[:at], key, *indices[at + 1 :]], rest, keys):
            yield build.circuit.both(case, chosen), target


def _cases(build: Builder, index: Value, keys: Sequence[int | str]) -> list[tuple[int, Value]]:
    """The constants that an index may be. A tuple has any of the keys in each of its places."""
    needed: list[int] = []
    index = unsigned(build, known(index, needed))
    cases: list[tuple[int, Value]]
    if is_constant(index):
        cases = [(TRUE, index)]
    elif is_listed(index):
        cases = [(TRUE, [])]
        for part in items_of(build, index):
            options = _cases(build, part, keys)
            cases = [(build.circuit.both(a, b), [*first, key]) for a, first in cases for b, key in options]
    elif isinstance(index, Symbolic):
        cases = [(atoms.is_zero(build, index.code - build.code_of(key)), key) for key in index.symbols]
    else:
        number = as_linear(build, index)
        cases = [(atoms.is_zero(build, number - key), key) for key in keys if isinstance(key, int)]
    return [(build.circuit.all_of([case, *needed]), key) for case, key in cases if case != FALSE]


def _key_parts(value: Value) -> Iterator[int | str]:
    """Whatever may serve as an index somewhere within a state, or as part of one."""
    if isinstance(value, tuple):
        for part in value:
            yield from _key_parts(part)
    elif isinstance(value, (int, str)):
        yield value
    elif isinstance(value, Word):
        yield from keys_of(value)
    elif isinstance(value, Table):
        yield from range(1, len(value.keys) + 1)  # of a slice
        yield from _key_parts((*value.keys, *value.items))


def _matched(build: Builder, target: Value, value: Value) -> Iterator[tuple[Value, Value]]:
    if not is_listed(value):
        hint = None if isinstance(value, Ragged) else "to set every item, use 'forall'"
        raise TollensError(f"cannot assign {describe(value)} to an array", hint=hint)
    parts, items = items_of(build, target), items_of(build, value)
    if len(parts) != len(items):
        raise TollensError(f"cannot assign a list of {len(items)} items to an array of {len(parts)}")
    if isinstance(value, Table) and value.is_object and list(value.keys) != list(keys_of(target)):
        raise TollensError(f"this object's keys must be {spell(list(keys_of(target)))}, in that order")
    return zip(parts, items, strict=True)


def is_among(build: Builder, number: Linear, values: Sequence[int]) -> int:
    if isinstance(values, range):
        ends = atoms.not_negative(build, number - values[0]), atoms.not_negative(build, -number + values[-1])
        return build.circuit.both(*ends)
    return build.circuit.any_of([atoms.is_zero(build, number - value) for value in values])


class Effect(NamedTuple):
    instance: Instance
    fault: int
    changes: Mapping[int, tuple[int, int]]  # by bit: when it is set, and when it is cleared

    def literals(self) -> Iterator[tuple[int, Span]]:
        changes = [literal for pair in self.changes.values() for literal in pair]
        return (
            (each, self.instance.action.name.span) for each in (self.instance.enabled, self.fault, *changes)
        )


def effect_of(build: Builder, instance: Instance) -> Effect:
    """A value has one spelling, so two different values set and clear some bit at once."""
    circuit, writes = build.circuit, list(instance.bits)
    for guard, cell, number in instance.numbers:
        writes += [(guard, *pair) for pair in zip(cell.inputs(), spelling(build, cell, number), strict=True)]
    by_bit: dict[int, list[tuple[int, int]]] = {}
    for guard, bit, value in writes:
        by_bit.setdefault(bit, []).append((guard, value))
    changes = {
        bit: (
            circuit.any_of([circuit.both(guard, value) for guard, value in cases]),
            circuit.any_of([circuit.both(guard, -value) for guard, value in cases]),
        )
        for bit, cases in by_bit.items()
    }
    clashes = [circuit.both(*changes[bit]) for bit, cases in by_bit.items() if len(cases) > 1]
    return Effect(instance, circuit.any_of([*instance.faults, *clashes]), changes)


def spelling(build: Builder, cell: Variable, number: Linear) -> Sequence[int]:
    if cell.encoding == "direct":
        return [atoms.is_zero(build, number - value) for value in cell.values]
    if cell.encoding == "order":
        return [atoms.not_negative(build, number - value) for value in cell.values[1:]]
    return atoms.bits_of(build, as_integer(build, number - cell.offset), len(cell.inputs()))


class Scheduler:
    """New inputs spell, in binary, the number of the instance that runs. Each assigned bit is a function."""

    def __init__(self, circuit: Circuit, effects: Sequence[Effect], assigned: Sequence[int]) -> None:
        self.runs = [TRUE]
        for bit in circuit.inputs(max(0, len(effects) - 1).bit_length()):
            self.runs = [circuit.both(case, side) for case in self.runs for side in (-bit, bit)]
        del self.runs[len(effects) :]
        tries = [
            circuit.both(runs, each.instance.enabled) for runs, each in zip(self.runs, effects, strict=True)
        ]
        self.fault = circuit.any_of(
            [circuit.both(x, each.fault) for x, each in zip(tries, effects, strict=True)]
        )
        self.step = circuit.both(circuit.any_of(tries), -self.fault)
        self.can_step = circuit.any_of([circuit.both(each.instance.enabled, -each.fault) for each in effects])
        sets: dict[int, list[int]] = {bit: [] for bit in assigned}
        clears: dict[int, list[int]] = {bit: [] for bit in assigned}
        for runs, effect in zip(self.runs, effects, strict=True):
            for bit, (is_set, is_cleared) in effect.changes.items():
                sets[bit].append(circuit.both(runs, is_set))
                clears[bit].append(circuit.both(runs, is_cleared))
        self.following = {
            bit: circuit.any_of([*sets[bit], circuit.both(bit, -circuit.any_of(clears[bit]))])
            for bit in assigned
        }
