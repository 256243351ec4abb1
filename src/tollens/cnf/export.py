"""Writing DIMACS CNF, WCNF and iCNF. Every comment comes first, where even the strictest solver allows it."""

import os
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import BinaryIO, Protocol, TypeAlias

from tollens.base.errors import TollensError
from tollens.base.files import replacing_packed
from tollens.base.foreign import refuse_misleading_name
from tollens.cnf.names import NameMap
from tollens.cnf.spelling import clause_lines

Target: TypeAlias = str | os.PathLike[str] | BinaryIO

STRETCH = 2**16  # literals turned into text at a time
SHOWN_PER_LINE = 20
MAX_TOTAL_WEIGHT = 2**63 - 1  # the MaxSAT Evaluation's rule


class Formula(Protocol):
    """What is written of a `Cnf`."""

    literals: "array[int]"
    variables: int
    clauses: int
    projection: Sequence[int] | None
    names: NameMap | None
    multiplier: int

    @property
    def literal_weights(self) -> Mapping[int, object]: ...


def write_dimacs(cnf: Formula, target: Target) -> None:
    with _opened(target, "DIMACS", ".cnf") as file:
        _write_lines(file, [*_comments(cnf), f"p cnf {cnf.variables} {cnf.clauses}"])
        _write_clauses(file, cnf, b"")


def write_icnf(cnf: Formula, cubes: Iterable[Iterable[int]], target: Target) -> None:
    """The clauses, and then each cube as a line of assumptions."""
    with _opened(target, "iCNF", ".icnf") as file:
        _write_lines(file, [*_comments(cnf), "p inccnf"])
        _write_clauses(file, cnf, b"")
        _write_lines(file, (" ".join(["a", *map(str, cube), "0"]) for cube in cubes))


def write_wcnf(cnf: Formula, soft: Iterable[tuple[int, int]], offset: int, target: Target) -> None:
    """WCNF as of 2022. The cost is `offset`, plus `weight` for each `(weight, literal)` that is false."""
    soft = list(soft)
    # The format has positive weights only, and w·[not l] = w + (-w)·[l].
    offset += sum(weight for weight, _ in soft if weight < 0)
    soft = [(abs(weight), literal if weight > 0 else -literal) for weight, literal in soft if weight]
    if max(abs(offset), sum(weight for weight, _ in soft)) > MAX_TOTAL_WEIGHT:
        raise TollensError(
            "the objective is too large for WCNF, whose weights must add up to less than 2**63"
        )
    with _opened(target, "WCNF", ".wcnf") as file:
        _write_lines(file, [f"c tollens wcnf variables {cnf.variables} offset {offset}", *_comments(cnf)])
        _write_clauses(file, cnf, b"h ")
        _write_lines(file, (f"{weight} {literal} 0" for weight, literal in soft))


def _opened(target: Target, format: str, suffix: str) -> AbstractContextManager[BinaryIO]:
    if not isinstance(target, str | os.PathLike):
        return nullcontext(target)
    refuse_misleading_name(os.fspath(target), format, suffix)
    return replacing_packed(target)


def _comments(cnf: Formula) -> Iterator[str]:
    if cnf.names is not None:
        from tollens.cnf.stored_names import name_comments

        yield from name_comments(cnf.names)
    if cnf.projection is not None:
        for start in range(0, len(cnf.projection) or 1, SHOWN_PER_LINE):
            yield " ".join(["c p show", *map(str, cnf.projection[start : start + SHOWN_PER_LINE]), "0"])
    yield from [f"c p weight {literal} {weight} 0" for literal, weight in cnf.literal_weights.items()]
    if cnf.multiplier != 1:
        from decimal import Decimal  # str() refuses thousands of digits

        yield f"c MUST MULTIPLY BY {Decimal(cnf.multiplier)} 0"


def _write_lines(file: BinaryIO, lines: Iterable[str]) -> None:
    file.write("".join(f"{line}\n" for line in lines).encode("ascii"))


def _write_clauses(file: BinaryIO, cnf: Formula, prefix: bytes) -> None:
    literals = cnf.literals
    for start in range(0, len(literals), STRETCH):
        starts_clause = start == 0 or literals[start - 1] == 0
        file.write(clause_lines(literals[start : start + STRETCH].tobytes(), prefix, starts_clause))
