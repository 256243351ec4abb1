# cython: nonecheck=True
"""The built-in functions and global constraints. Quantifiers are `all` and `any` over a loop."""

from collections.abc import Callable

import cython

from tollens.check.meaning import patterns

if not cython.compiled:
    from tollens.check.meaning.nodes import Frame, Loop, Node
    from tollens.check.meaning.values import LIST, Pile, Value, collection, numeric, pile, truth, wrapped


@cython.cclass
class Aggregate(Node):
    """A function of all the scalars in its arguments, or in its one argument at each turn of a loop."""

    arguments: list[Node]
    loop: Loop | None

    def __init__(self, arguments: list[Node], loop: Loop | None = None) -> None:
        self.arguments, self.loop = arguments, loop

    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        terms = pile(True)
        if self.loop is not None:
            self.loop.gather(frame, self.arguments[0], terms)
        else:
            for argument in self.arguments:
                terms.add(argument.value(frame))
        return self.combine(terms)

    @cython.cfunc
    def combine(self, terms: Pile) -> Value:
        raise NotImplementedError


@cython.cclass
class All(Aggregate):
    @cython.cfunc
    def combine(self, terms: Pile) -> Value:
        for term in terms.values:
            if term.number != (wrapped(-1, term.width) if term.width else 1):
                return truth(False, terms.varies)
        return truth(terms.defined, terms.varies)


@cython.cclass
class Any(Aggregate):
    @cython.cfunc
    def combine(self, terms: Pile) -> Value:
        for term in terms.values:
            if term.number:
                return truth(terms.defined, terms.varies)
        return truth(False, terms.varies)


@cython.cclass
class Count(Aggregate):
    @cython.cfunc
    def combine(self, terms: Pile) -> Value:
        total: cython.Py_ssize_t = 0
        for term in terms.values:
            total += term.number.bit_count() if term.width else term.number
        return numeric(total, 0, terms.varies, terms.defined)


@cython.cclass
class Sum(Aggregate):
    @cython.cfunc
    def combine(self, terms: Pile) -> Value:
        return numeric(sum(_numbers(terms)), terms.width, terms.varies, terms.defined)


@cython.cclass
class Min(Aggregate):
    @cython.cfunc
    def combine(self, terms: Pile) -> Value:
        return numeric(min(_numbers(terms)), terms.width, terms.varies, terms.defined)


@cython.cclass
class Max(Aggregate):
    @cython.cfunc
    def combine(self, terms: Pile) -> Value:
        return numeric(max(_numbers(terms)), terms.width, terms.varies, terms.defined)


@cython.cclass
class Distinct(Aggregate):
    @cython.cfunc
    def combine(self, terms: Pile) -> Value:
        return truth(terms.defined and len(set(_numbers(terms))) == len(terms.values), terms.varies)


@cython.cfunc
def _numbers(terms: Pile) -> list[int]:
    return [wrapped(term.number, terms.width) for term in terms.values]


@cython.cclass
class Apply(Node):
    function: Callable[..., Value]
    arguments: list[Node]

    def __init__(self, function: Callable[..., Value], arguments: list[Node]) -> None:
        self.function, self.arguments = function, arguments

    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        return self.function(*[argument.value(frame) for argument in self.arguments])


def absolute(value: Value) -> Value:
    return numeric(abs(value.number), value.width, value.varies, value.defined)


def length(value: Value) -> Value:
    return numeric(value.size(), 0, value.ragged, value.defined or not value.ragged)


def indices(value: Value) -> Value:
    if not value.ragged:
        return value.index_set()
    places = collection(LIST, value.index_set().elements(), None)
    places.varies, places.defined, places.ragged = True, value.defined, True
    return places


def bits(value: Value, width: Value) -> Value:
    return numeric(value.number, width.number, value.varies, value.defined)


def unsigned(value: Value) -> Value:
    return numeric(value.number, 0, value.varies, value.defined)


def signed(word: Value) -> Value:
    negative = word.number >> (word.width - 1)
    return numeric(word.number - (negative << word.width), 0, word.varies, word.defined)


def concat(high: Value, *rest: Value) -> Value:
    low: Value
    for low in rest:
        number = high.number << low.width | low.number
        high = numeric(
            number, high.width + low.width, high.varies or low.varies, high.defined and low.defined
        )
    return high


def rotate_left(word: Value, amount: Value) -> Value:
    places = amount.number % word.width
    number = word.number << places | word.number >> (word.width - places)
    return numeric(number, word.width, word.varies or amount.varies, word.defined and amount.defined)


def rotate_right(word: Value, amount: Value) -> Value:
    return rotate_left(word, numeric(-amount.number, 0, amount.varies, amount.defined))


def arithmetic_shift(word: Value, amount: Value) -> Value:
    if amount.number < 0 or not amount.defined:
        return numeric(0, word.width, True, False)
    extended: Value = signed(word)
    return numeric(extended.number >> amount.number, word.width, word.varies or amount.varies, word.defined)


def connected(cells: Value, edges: Value | None = None) -> Value:
    if edges is None:
        return _verdict(patterns.grid_is_connected([_flags(row) for row in cells.elements()]), [cells])
    links = [
        (cells.position(edge.elements()[0]), cells.position(edge.elements()[1]))
        for edge in edges.elements()
        if edge.size() == 2 or _flags(edge)[2]
    ]
    present = {place for place, flag in enumerate(_flags(cells)) if flag}
    return _verdict(patterns.is_connected(present, links), [cells, edges])


def circuit(successors: Value) -> Value:
    return _verdict(
        patterns.is_circuit([successors.position(each) for each in successors.elements()]), [successors]
    )


def runs(cells: Value, lengths: Value) -> Value:
    wanted = [each.number for each in lengths.elements() if each.number]
    return _verdict(patterns.run_lengths(_flags(cells)) == wanted, [cells])


@cython.cfunc
def _flags(cells: Value) -> list[bool]:
    return [cell.is_true() for cell in cells.elements()]


@cython.cfunc
def _verdict(holds: cython.bint, arguments: list[Value]) -> Value:
    inputs = pile(True)
    for argument in arguments:
        inputs.add(argument)
    return truth(holds and inputs.defined, inputs.varies)


AGGREGATES = {
    "all": All,
    "any": Any,
    "count": Count,
    "sum": Sum,
    "min": Min,
    "max": Max,
    "distinct": Distinct,
}
FUNCTIONS: dict[str, Callable[..., Value]] = {
    "abs": absolute, "len": length, "indices": indices, "bits": bits, "int": unsigned, "signed": signed,
    "concat": concat, "rotl": rotate_left, "rotr": rotate_right, "ashr": arithmetic_shift,
    "connected": connected, "circuit": circuit, "runs": runs,
}  # fmt: skip
