"""Which parities are worth a matrix, and in what order they enter it."""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence

from tollens.cnf.evidence import Parity

MOST_BITS = 1 << 28  # in one matrix


def systems_of(parities: Iterable[Parity]) -> list[list[Parity]]:
    """Groups that share no unknown, and in which elimination can find more than the clauses do."""
    distinct = list({parity[:3]: parity for parity in parities}.values())
    # Every multiplexer is two guarded equalities. Only those between longer parities are of interest.
    in_long = {unknown for parity in distinct if len(parity.unknowns) > 2 for unknown in parity.unknowns}
    wanted = [each for each in distinct if each.equation or not each.guards or in_long >= {*each.unknowns}]
    return [
        _triangular(group)
        for group in _connected(_on_cycles(wanted))
        if sum([len(each.unknowns) > 2 and each.unknowns[-1] > 0 for each in group]) > 1
        and len(group) * (len(_occurrences(group)) + sum([len(each.guards) for each in group])) <= MOST_BITS
    ]


def condensed(system: Sequence[Parity], kept: Container[int]) -> dict[Parity, int]:
    """Sums of the parities, each with a bit for those in it, without the links of their chains.

    A link is an unknown that is not `kept`, and that one parity computes from unknowns before it.
    """
    rows = _occurrences(system)
    left = [len(parity.unknowns) for parity in system]
    ready: list[int] = []
    columns: list[int] = []
    values: dict[int, tuple[int, int]] = {}  # bits for the constant 1 and the columns; and for the parities

    def total(row: int) -> tuple[int, int]:
        bits, origin = int(system[row].odd), 1 << row
        for own_bits, own_origin in [values[each] for each in system[row].unknowns if each in values]:
            bits, origin = bits ^ own_bits, origin ^ own_origin
        return bits, origin

    def settle(unknown: int, value: tuple[int, int]) -> None:
        values[unknown] = value
        for row in rows[unknown]:
            left[row] -= 1
            if left[row] == 1 and not system[row].guards:
                ready.append(row)

    for unknown in sorted(rows, key=lambda each: (each not in kept, -len(rows[each]))):
        while ready and unknown not in kept:
            if left[row := ready.pop()]:
                [link] = [each for each in system[row].unknowns if each not in values]
                settle(link, total(row))
        if unknown not in values:
            columns.append(unknown)
            settle(unknown, (1 << len(columns), 0))
    sums = {}
    for row, parity in enumerate(system):
        bits, origin = total(row)
        if bits:
            digits = f"{bits >> 1:b}"[::-1]
            unknowns = sorted([columns[found.start()] for found in re.finditer("1", digits)])
            sums[Parity(tuple(unknowns), bits % 2 == 1, parity.guards, ())] = origin
    return sums


def _occurrences(parities: Sequence[Parity]) -> dict[int, set[int]]:
    rows = defaultdict(set)
    for row, parity in enumerate(parities):
        for unknown in parity.unknowns:
            rows[unknown].add(row)
    return rows


def _on_cycles(parities: Sequence[Parity]) -> list[Parity]:
    """On a tree of parities, such as the sum bits of a multiplier, unit propagation misses nothing.

    A leaf stays if it rests on an equation and so may have no clauses, unless an integer leaves it free.
    """
    rows = _occurrences(parities)
    shared = Counter([row for own in rows.values() if len(own) > 1 for row in own])
    kept = dict(enumerate(parities))
    pending = list(kept)
    while pending:
        if (parity := kept.get(row := pending.pop())) is None:
            continue
        if parity.equation:
            if not any(unknown < 0 and len(rows[unknown]) == 1 for unknown in parity.unknowns):
                continue
        elif shared[row] > 1:
            continue
        for unknown in kept.pop(row).unknowns:
            rows[unknown].discard(row)
            if len(rows[unknown]) == 1:
                shared.subtract(rows[unknown])
                pending += rows[unknown]
    return list(kept.values())


def _connected(parities: Sequence[Parity]) -> Iterator[list[Parity]]:
    rows = _occurrences(parities)
    seen: set[int] = set()
    for first in range(len(parities)):
        if first not in seen:
            seen.add(first)
            group = [first]
            for row in group:
                for unknown in parities[row].unknowns:
                    group += (new := sorted(rows.pop(unknown, set()) - seen))
                    seen.update(new)
            yield [parities[row] for row in group]


def _triangular(parities: Sequence[Parity]) -> list[Parity]:
    """As far as can be, each has an unknown or a guard that is new, as the gates of a circuit do."""
    rows = _occurrences(parities)
    left = dict(enumerate(parities))
    ready = [row for own in rows.values() if len(own) == 1 for row in own]
    ready += [row for row, parity in left.items() if parity.guards]
    triangle: list[Parity] = []
    rest: list[Parity] = []
    while left:
        is_ready = bool(ready)
        row, parity = (ready[-1], left.pop(ready.pop(), None)) if ready else left.popitem()
        if parity:
            (triangle if is_ready else rest).append(parity)
            for unknown in parity.unknowns:
                rows[unknown].discard(row)
                if len(rows[unknown]) == 1:
                    ready += rows[unknown]
    return triangle[::-1] + rest
