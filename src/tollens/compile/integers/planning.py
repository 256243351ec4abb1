"""Between expanding a model and writing its clauses: narrow the bounds, then choose the encodings."""

from collections.abc import Iterable, Iterator, Sequence

from tollens.circuit.gates import Kind
from tollens.circuit.terms import Deduction
from tollens.compile.builder import Builder
from tollens.compile.encodings import MODEST_DOMAIN
from tollens.compile.integers.variable import Variable

MOST_PASSES = 8  # x < y < x narrows by one value a pass; the engine finds whatever is left


def narrow(build: Builder, facts: Iterable[int]) -> list[tuple[int, int]]:
    """Narrow the variables' domains by the atoms among some literals that are required to hold.

    Gives each literal that narrowed something, with the length that `build.narrowed` then had.
    """
    required = _required_atoms(build, facts)
    for literal in required:
        build.atoms[abs(literal)].is_required |= literal > 0
    causes: list[tuple[int, int]] = []
    for _ in range(MOST_PASSES):
        before = len(causes)
        for literal in required:
            if build.atoms[abs(literal)].narrow(literal > 0):
                causes.append((literal, len(build.narrowed)))
        if len(causes) == before:
            break
        for integer in build.derived:
            integer.refresh()
        required.reverse()  # a chain passes lower bounds one way and upper bounds the other
    return causes


def deductions(build: Builder, causes: Iterable[tuple[int, int]]) -> Iterator[Deduction]:
    """What `narrow` did, for its checker."""
    start = 0
    for literal, end in causes:
        domains = [(variable.term, values) for variable, values in build.narrowed[start:end]]
        yield Deduction(literal, build.atoms[abs(literal)].relation(), domains)
        start = end


def _required_atoms(build: Builder, facts: Iterable[int]) -> list[int]:
    required = []
    seen = set()
    pending = list(facts)[::-1]
    while pending:
        literal = pending.pop()
        if literal not in seen:
            seen.add(literal)
            if abs(literal) in build.atoms:
                required.append(literal)
            elif literal > 0 and build.circuit.kind(literal) == Kind.AND:
                pending += build.circuit.operands_of(literal)[::-1]
    return required


def fit_order_encoding(build: Builder, variables: Sequence[Variable], most_clauses: int) -> bool:
    """Deny the order encoding to the widest variables until the rest fit. Tells whether any were denied."""
    clauses = 0
    for variable in sorted(variables, key=lambda variable: variable.size):
        clauses += variable.order_clauses
        if clauses > most_clauses and variable.size > MODEST_DOMAIN and variable.order_clauses:
            # Neighbours in size go too, since a constraint between the two encodings needs both.
            build.widest_order = max(MODEST_DOMAIN, variable.size // 2)
            return True
    return False
