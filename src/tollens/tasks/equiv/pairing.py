"""Which cell of one model must agree with which of the other."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from tollens.base.errors import TollensError
from tollens.circuit.gates import TRUE
from tollens.compile.values import Ragged
from tollens.tasks.equiv.cells import ComparedCell, title_of
from tollens.tasks.equiv.side import Side

Pairs: TypeAlias = Sequence[tuple[ComparedCell, ComparedCell]]


def paired(first: Side, second: Side, by_position: bool) -> Pairs:
    pairs = _by_position(first, second) if by_position else _by_name(first, second)
    for a, b in pairs:
        if a.is_symbol != b.is_symbol:
            symbolic, numeric = (first, second) if a.is_symbol else (second, first)
            raise TollensError(f"'{a.name}' is a symbol in {symbolic.title}, but not in {numeric.title}")
    return [(a, b) for a, b in pairs if not (_has_fixed_length(a) and _has_fixed_length(b))]


def _by_position(first: Side, second: Side) -> Pairs:
    if _nesting(first) == _nesting(second):
        return list(zip(first.cells, second.cells, strict=True))
    _check_counts(first, second)
    return list(zip(first.shown, second.shown, strict=True))


def _by_name(first: Side, second: Side) -> Pairs:
    lengths = [{cell.name: cell for cell in side.cells if cell.part.layer} for side in (first, second)]
    scalars = [{cell.name: cell for cell in side.shown} for side in (first, second)]
    for at, (ours, theirs) in enumerate([(first, second), (second, first)]):
        for cell in ours.cells:
            partners = (lengths if cell.part.layer else scalars)[1 - at]
            if cell.name in partners or _has_fixed_length(cell):
                continue
            if _is_past_the_end(cell, lengths[at], lengths[1 - at]):
                if not cell.part.layer:
                    partners[cell.name] = cell.missing_from(theirs.build)
            elif not (cell.part.layer and cell.part.layer.items):  # otherwise its items speak for it
                hint = "'show' chooses the names to compare; --by-position pairs them in their order"
                raise TollensError(
                    f"{ours.title} shows '{cell.name}', but {theirs.title} does not", hint=hint
                )
    if any(len({cell.name for cell in side.shown}) < len(side.shown) for side in (first, second)):
        _check_counts(first, second)
        hint = "--by-position pairs them in their order"
        raise TollensError("two shown values have the same name", hint=hint)
    return [(a[title], b[title]) for a, b in (scalars, lengths) for title in a if title in b]


def _is_past_the_end(
    cell: ComparedCell, ours: Mapping[str, ComparedCell], theirs: Mapping[str, ComparedCell]
) -> bool:
    """Whether the cell lies beyond the other side's list, where one of the two lists varies in length."""
    for depth, key in enumerate(cell.part.keys):
        title = title_of(cell.shown, cell.part.keys[:depth])
        if title not in theirs:
            break
        mine, other = ours[title].part, theirs[title].part
        if other.layer and isinstance(key, int) and key - 1 == cell.part.path[depth]:
            varies = isinstance(mine.value, Ragged) or isinstance(other.value, Ragged)
            if varies and not other.layer.by_key and key > len(other.layer.items):
                return True
    return False


def _has_fixed_length(cell: ComparedCell) -> bool:
    return cell.part.layer is not None and cell.is_defined == TRUE and isinstance(cell.value, int)


def _nesting(side: Side) -> list[tuple[int, bool]]:
    return [(len(cell.part.keys), cell.part.layer is None) for cell in side.cells]


def _check_counts(first: Side, second: Side) -> None:
    if len(first.shown) != len(second.shown):
        counts = f"{len(first.shown)} in {first.title}, {len(second.shown)} in {second.title}"
        raise TollensError(f"the number of shown values differs: {counts}")
