"""From a linear constraint to gates: a literal, a counter, a decision diagram or adders, by its size."""

from functools import partial
from itertools import pairwise
from math import gcd
from operator import attrgetter

from tollens.circuit.gates import FALSE, TRUE
from tollens.compile.builder import Builder
from tollens.compile.encoders import binary
from tollens.compile.encoders.binary import Weighted
from tollens.compile.encoders.diagram import Diagram, diagram_size, pair_clauses
from tollens.compile.encodings import (
    FEWEST_NATIVE_CLAUSES,
    FEWEST_NATIVE_TERMS,
    MODEST_DOMAIN,
    MOST_DIAGRAM_CLAUSES,
    MOST_DIRECT_VALUES,
    MOST_FORCED_CLAUSES,
    MOST_UNARY_VALUES,
    SMALL_DOMAIN,
)
from tollens.compile.integers.integer import Integer, Use
from tollens.compile.integers.linear import Linear

Ordered = tuple[tuple[Integer, int], ...]

_SIZE = attrgetter("size")


def not_negative(build: Builder, linear: Linear) -> int:
    """The literal for `linear >= 0`."""
    linear = linear.unfixed()
    low, high = linear.bounds()
    if low >= 0 or high < 0:
        return TRUE if low >= 0 else FALSE
    linear = _divided(linear)
    bound = -linear.constant
    if len(linear.terms) == 1:
        [(term, sign)] = linear.terms.items()
        literal = term.at_least(bound) if sign > 0 else -term.at_least(1 - bound)
        return build.meaning(literal, linear) if _is_computed(term) else literal
    if _is_native(build, linear):
        return build.meaning(build.circuit.clausal(_no_clauses), linear)
    if (counted := _kept_whole(build, linear, None) or _as_count(build, linear)) is not None:
        return counted
    return build.meaning(_encode_inequality(build, linear), linear)


def _encode_inequality(build: Builder, linear: Linear) -> int:
    bound = -linear.constant
    if not _unary(build, linear):
        return binary.at_least(build.circuit, *_binary_sides(build, linear))
    if len(linear.terms) == 2:
        a, b = (term.ladder().scaled(coefficient) for term, coefficient in linear.terms.items())
        return build.circuit.clausal(partial(pair_clauses, a, b, bound))
    # A sum and its negation share one diagram.
    terms = _heaviest_first(linear)
    if terms[0][1] > 0:
        return build.shared(_diagram, terms).at_least(bound)
    return -build.shared(_diagram, _heaviest_first(-linear)).at_least(1 - bound)


def is_zero(build: Builder, linear: Linear) -> int:
    """The literal for `linear = 0`."""
    linear = linear.unfixed()
    low, high = linear.bounds()
    if not low <= 0 <= high or not linear.terms:
        return TRUE if low == high == 0 else FALSE
    if (divisor := gcd(*linear.terms.values())) > 1:
        if linear.constant % divisor:
            return FALSE
        linear = _divided(linear)
    if len(linear.terms) == 1:
        [(term, sign)] = linear.terms.items()
        literal = term.equals(value := -linear.constant * sign)
        if not _is_computed(term):
            return literal
        if term.size == 2 and value in (term.low, term.high):  # then its negation is linear too
            return build.meaning(literal, linear * (sign if value == term.high else -sign))
        return build.meaning(literal, linear, True)
    if kept := _kept_whole(build, linear, 0):
        return kept
    if _is_native(build, linear):
        return build.circuit.both(not_negative(build, linear), not_negative(build, -linear))
    if not _unary(build, linear) and not _is_count(linear):
        return build.meaning(build.circuit.clausal(partial(_binary_equality, build, linear)), linear, True)
    if len(linear.terms) == 2:
        return build.meaning(build.circuit.clausal(partial(_pair_equality, linear)), linear, True)
    return build.circuit.both(not_negative(build, linear), not_negative(build, -linear))


def note_uses(build: Builder, linear: Linear, equality: bool) -> None:
    """Tell the terms which view `is_zero` or `not_negative` will want of them."""
    linear = linear.unfixed()
    if build.whole_sums and _suits_whole(linear):
        for term in linear.terms:
            term.use(Use.BOUNDS if term.size <= SMALL_DOMAIN else Use.BITS)
        return
    if build.native and (
        len(linear.terms) > 2 or max(map(_SIZE, linear.terms), default=0) > MOST_DIRECT_VALUES
    ):
        use = Use.BOUNDS
    elif len(linear.terms) <= 2 and build.encodings.sums != "adders":
        use = Use.VALUES if equality else Use.BOUNDS
        if len(linear.terms) == 2 and max(map(_SIZE, linear.terms)) > MOST_UNARY_VALUES:
            use = Use.BITS
    else:
        use = Use.BOUNDS if _is_count(linear) or _diagram_fits(build, _divided(linear)) else Use.BITS
    weight = int(len(linear.terms) > 1)
    for term in linear.terms:
        term.use(use, weight)


def weighted_literals(linear: Linear) -> tuple[int, list[Weighted]]:
    constant, addends = linear.constant, []
    for term, coefficient in linear.terms.items():
        offset, literals = term.weighted()
        constant += coefficient * offset
        addends += [(coefficient * weight, literal) for weight, literal in literals]
    return constant, addends


def _suits_whole(linear: Linear) -> bool:
    """Two small integers are better related by clauses, which propagate more."""
    return len(linear.terms) > 2 or (len(linear.terms) == 2 and max(map(_SIZE, linear.terms)) > MODEST_DOMAIN)


def _kept_whole(build: Builder, linear: Linear, most: int | None) -> int | None:
    """The literal for `0 <= linear <= most`, if the counter is to take the sum as it is."""
    if not build.whole_sums or not (_suits_whole(linear) or any(term.wide for term in linear.terms)):
        return None
    constant, addends = plain_addends(linear)
    return build.whole_sums.within(addends, -constant, None if most is None else most - constant)


def plain_addends(linear: Linear) -> tuple[int, list[Weighted]]:
    """As `weighted_literals`, but by the rungs of a term that is not in binary."""
    constant, addends = weighted_literals(Linear({t: c for t, c in linear.terms.items() if t.wide}))
    for term, factor in linear.terms.items():
        if not term.wide:
            ladder = term.ladder()
            constant += factor * term.low
            steps = zip(pairwise(ladder.values), ladder.rungs[1:], strict=False)
            addends += [(factor * (above - below), rung) for (below, above), rung in steps]
    return constant + linear.constant, addends


def _is_native(build: Builder, linear: Linear) -> bool:
    """Whether a constraint on several terms is a row of the linear reasoner, and has no clauses."""
    if not build.native or any([term.wide for term in linear.terms]):  # noqa: C419
        return build.native
    if len(linear.terms) >= FEWEST_NATIVE_TERMS and not _is_count(linear):
        return True
    return _diagram_size(_divided(linear)) >= FEWEST_NATIVE_CLAUSES


def _no_clauses(holds: bool) -> list[int]:
    return []


def _is_computed(term: Integer) -> bool:
    """Whether comparing it with a constant takes gates, which may be written out and so get no variable."""
    return (bool(term.operands) or term.wide) and not term.is_native


def _divided(linear: Linear) -> Linear:
    divisor = gcd(*linear.terms.values())
    if divisor <= 1:
        return linear
    return Linear(
        {term: factor // divisor for term, factor in linear.terms.items()}, linear.constant // divisor
    )


def _is_count(linear: Linear) -> bool:
    if any(term.size != 2 for term in linear.terms):
        return False
    return len({abs(factor) * (term.high - term.low) for term, factor in linear.terms.items()}) == 1


def _as_count(build: Builder, linear: Linear) -> int | None:
    """A cardinality constraint, if the terms have two values each and weigh the same where it matters."""
    if any(term.size != 2 for term in linear.terms):
        return None
    needed = -linear.bounds()[0]
    weights = {min(needed, abs(factor) * (term.high - term.low)) for term, factor in linear.terms.items()}
    if len(weights) > 1:
        return None
    literals = [term.at_least(term.high) * (1 if factor > 0 else -1) for term, factor in linear.terms.items()]
    least = -(-needed // weights.pop())
    if next(iter(linear.terms.values())) > 0:
        return build.at_least(literals, least)
    return -build.at_least([-literal for literal in literals], len(literals) + 1 - least)


def _unary(build: Builder, linear: Linear) -> bool:
    for term in linear.terms:
        if term.wide:
            return False
    return _diagram_fits(build, linear)


def _diagram_fits(build: Builder, linear: Linear) -> bool:
    method = build.encodings.sums
    if method == "adders" or len(linear.terms) <= 2:
        return method != "adders"
    return _diagram_size(linear) <= (
        MOST_FORCED_CLAUSES if method == "diagram" else MOST_DIAGRAM_CLAUSES + 10 * len(linear.terms)
    )


def _diagram_size(linear: Linear) -> int:
    low, high = linear.bounds()
    shapes = [(term.size, abs(factor) * (term.high - term.low)) for term, factor in _heaviest_first(linear)]
    return diagram_size(shapes, max(0, min(-low, high + 1)))


def _heaviest_first(linear: Linear) -> Ordered:
    return tuple(sorted(linear.terms.items(), key=lambda item: (-abs(item[1]), item[0].size)))


def _diagram(build: Builder, terms: Ordered) -> Diagram:
    return Diagram(build.circuit, [term.ladder().scaled(coefficient) for term, coefficient in terms])


def _binary_sides(build: Builder, linear: Linear) -> tuple[list[int], list[int]]:
    """Two numbers whose difference is the sum. Neither side has to subtract."""
    constant, addends = weighted_literals(linear)
    left = tuple([(weight, literal) for weight, literal in addends if weight > 0])
    right = tuple([(-weight, literal) for weight, literal in addends if weight < 0])
    return build.shared(_total, left, max(0, constant)), build.shared(_total, right, max(0, -constant))


def _total(build: Builder, addends: tuple[Weighted, ...], start: int) -> list[int]:
    width = (start + sum([weight for weight, _ in addends])).bit_length()
    return binary.add_up(build.circuit, addends, start, width)


def _binary_equality(build: Builder, linear: Linear, holds: bool) -> list[int]:
    """Sides that differ are told apart by which is less, since a reasoner can refute each of those cases."""
    if holds:
        return [binary.equal(build.circuit, *_binary_sides(build, linear)), 0]
    return [-not_negative(build, linear), -not_negative(build, -linear), 0]


def _pair_equality(linear: Linear, holds: bool) -> list[int]:
    (x, a), (y, b) = linear.terms.items()
    if a < 0:
        return _pair_equality(-linear, holds)
    if holds and not (x.by_value or y.by_value):
        left, right, bound = x.ladder().scaled(a), y.ladder().scaled(b), -linear.constant
        return pair_clauses(left, right, bound, True) + pair_clauses(left, right, bound + 1, False)
    if not holds and a == -b == 1 and x.size > x.high - x.low and y.size > y.high - y.low:
        return _difference_clauses(x, y, linear.constant)
    # The literals of x and of y, by the value that a*x must have for the two to be equal.
    lefts = dict(zip([a * value for value in x.values], x.equalities(), strict=True))
    rights = dict(zip([-linear.constant - b * value for value in y.values], y.equalities(), strict=True))
    clauses: list[int] = []
    if not holds:
        for value, literal in lefts.items():
            if value in rights:
                clauses += -literal, -rights[value], 0
        return clauses
    for term, factor, start, ours, theirs in (
        (x, a, 0, lefts, rights),
        (y, -b, -linear.constant, rights, lefts),
    ):
        low, high = (min(ours), max(ours)) if term.by_value else (min(theirs), max(theirs))
        if not term.by_value:  # two bounds rule out the far values, so a count need not be built up to them
            ladder = term.ladder().scaled(factor)
            clauses += ladder.at_least(low - start), 0, -ladder.at_least(high - start + 1), 0
        for value, literal in ours.items():
            if low <= value <= high:
                clauses += -literal, theirs.get(value, FALSE), 0
        clauses += term.supports({value: theirs.get(start + factor * value, FALSE) for value in term.values})
    return clauses


def _difference_clauses(x: Integer, y: Integer, offset: int) -> list[int]:
    """x + offset != y on domains without holes: the commonest case by far, written with slices."""
    low, high = max(x.low + offset, y.low), min(x.high + offset, y.high)
    count, first_x, first_y = high - low + 1, low - offset - x.low, low - y.low
    clauses = [0] * (3 * count)
    clauses[0::3] = x.inequalities[first_x : first_x + count]
    clauses[1::3] = y.inequalities[first_y : first_y + count]
    return clauses
