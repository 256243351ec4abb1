"""The rows that the linear reasoner derives by rounding, and from circuits."""

from collections import Counter
from collections.abc import Mapping, Sequence

from tollens.check.verdict import Rejection

# A row is its bound, and then views and positive coefficients by turns.


def rounding_cut(
    rows: Sequence[tuple[Sequence[int], int]], shifts: Mapping[int, int], divisor: int, scale: int
) -> list[int]:
    """From multiples of rows with their slacks, and the lower bounds of one view of each of their columns."""
    if divisor <= 0 or scale <= 0:
        raise Rejection("a cut's divisor and scale must be positive")
    terms, total = _added(rows)
    by_view = {2 * column + (2 * column not in shifts): factor for column, factor in terms.items() if factor}
    if not by_view.keys() <= shifts.keys():
        raise Rejection("a cut has no bound for one of its columns")
    by_view = {view: -factor if view & 1 else factor for view, factor in by_view.items()}
    total -= sum([factor * shifts[view] for view, factor in by_view.items()])
    remainder = total % divisor

    def rounded(number: int) -> int:
        """The mixed-integer rounding coefficient, scaled and rounded down."""
        whole, part = divmod(number, divisor)
        return scale * whole + scale * max(0, part - remainder) // (divisor - remainder)

    terms, bound = _added([(row, -rounded(multiplier)) for row, multiplier in rows])
    bound += rounded(total)
    for view, factor in by_view.items():
        terms[view >> 1] += -rounded(factor) if view & 1 else rounded(factor)
        bound += rounded(factor) * shifts[view]
    return [bound, *[n for column, f in terms.items() if f for n in (2 * column + (f < 0), abs(f))]]


def _added(rows: Sequence[tuple[Sequence[int], int]]) -> tuple[Counter[int], int]:
    terms: Counter[int] = Counter()
    for row, multiplier in rows:
        for view, factor in zip(row[1::2], row[2::2], strict=True):
            terms[view >> 1] += multiplier * (-factor if view & 1 else factor)
    return terms, sum([multiplier * row[0] for row, multiplier in rows])


def subtour_row(size: int, arcs: Sequence[int], places: Sequence[int]) -> list[int]:
    """A cycle through all leaves each proper set of vertices, so it has fewer arcs than vertices there."""
    if len(set(places)) < len(places) or not all(0 <= at < size * size and arcs[at] >= 0 for at in places):
        raise Rejection("a subtour names an arc twice, or one that is not there")
    vertices = {vertex for at in places for vertex in divmod(at, size)}
    if len(vertices) == size:
        raise Rejection("a subtour visits every vertex")
    return [max(0, len(vertices) - 1), *[n for at in places for n in (arcs[at], 1)]]
