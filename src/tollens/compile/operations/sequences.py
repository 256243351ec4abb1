"""The global constraints on one line of values: increasing, runs and matches."""

from itertools import pairwise

from tollens.base.errors import TollensError
from tollens.circuit.gates import FALSE
from tollens.compile.builder import Builder
from tollens.compile.encoders.automaton import Automaton, Letter
from tollens.compile.encoders.runs import runs as run_automaton
from tollens.compile.integers import atoms
from tollens.compile.operations.choosing import slots_of
from tollens.compile.operations.coerce import (
    as_constant,
    as_linear,
    as_literal,
    as_symbolic,
    flatten,
    items_of,
    known,
    only_if,
    truth,
    unsigned,
)
from tollens.compile.operations.comparison import compare
from tollens.compile.values import Bit, Symbolic, Value, describe, is_constant, is_listed, spell
from tollens.syntax.regular import number_of, parse_pattern


def increasing(build: Builder, values: Value) -> Value:
    conditions: list[int] = []
    flatten(build, [values], conditions)  # for what must be defined
    steps = [
        build.circuit.either(-b.guard, as_literal(compare(build, "<=", a.value, b.value)))
        for a, b in pairwise(slots_of(build, values))
    ]
    return only_if(build, truth(build.circuit.all_of(steps), is_constant(values)), conditions)


def runs(build: Builder, cells: Value, lengths: Value) -> Value:
    if not is_listed(lengths):
        raise TollensError(
            f"the lengths of the runs are a list, not {describe(lengths)}", hint="as in [3, 1]"
        )
    wanted = [as_constant(length, "the length of a run") for length in items_of(build, lengths)]
    if any(length < 0 for length in wanted):
        raise TollensError(f"a run cannot have a negative length: {spell(lengths)}")
    literals = [as_literal(cell) for cell in items_of(build, cells)]
    wanted = [length for length in wanted if length]
    if is_constant(cells):
        line = "".join(" " if literal == FALSE else "#" for literal in literals)
        return [len(run) for run in line.split()] == wanted
    states = sum(wanted) + len(wanted)
    build.check_gates(states * (len(literals) - states))
    return Bit(run_automaton(build.circuit, literals, wanted))


def matches(build: Builder, values: Value, pattern: Value) -> Value:
    if not isinstance(pattern, str):
        found = "one that depends on a variable" if isinstance(pattern, Symbolic) else describe(pattern)
        raise TollensError(
            f"the pattern is a constant text, not {found}", hint='as in "off+ (early | late)*"'
        )
    conditions: list[int] = []
    items = [unsigned(build, known(item, conditions)) for item in items_of(build, values)]
    automaton = build.shared(_automaton, pattern, len(items))
    build.check_gates(automaton.size * len(items))
    is_symbolic = any(isinstance(item, (str, Symbolic)) for item in items)
    letters = (_symbols if is_symbolic else _numbers)(build, items, automaton.words) if items else []
    return only_if(build, truth(automaton.accepts(build.circuit, letters), is_constant(values)), conditions)


def _automaton(build: Builder, pattern: str, length: int) -> Automaton:
    return Automaton(parse_pattern(pattern), length, build.check_gates)


def _symbols(build: Builder, items: list[Value], words: list[str]) -> list[list[Letter]]:
    symbolic = [as_symbolic(build, item) for item in items]
    possible = dict.fromkeys([symbol for item in symbolic for symbol in item.symbols])
    for word in words if not any(isinstance(item, str) for item in items) else ():
        if word not in possible:
            hint = f"each is one of {spell(list(possible))}; a space parts one value from the next"
            build.warn(f"the pattern has {spell(word)}, which none of the values can be", hint)
    return [
        [Letter(atoms.is_zero(build, item.code - build.code_of(each)), {each}) for each in item.symbols]
        for item in symbolic
    ]


def _numbers(build: Builder, items: list[Value], words: list[str]) -> list[list[Letter]]:
    numbers = [as_linear(build, item) for item in items]
    spellings: dict[int, set[str]] = {}
    for word in words:
        if (value := number_of(word)) is None:
            hint = "it holds values and not names, with a space between one and the next"
            raise TollensError(f"the pattern has {spell(word)}, but the values are no symbols", hint=hint)
        spellings.setdefault(value, set()).add(word)
    letters = []
    for number in numbers:
        named = [Letter(atoms.is_zero(build, number - value), each) for value, each in spellings.items()]
        letters.append([*named, Letter(-build.circuit.any_of([each.literal for each in named]), set())])
    return letters
