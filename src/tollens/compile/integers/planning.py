"""What happens between expanding a model and writing its clauses: narrow the bounds, then weigh the uses."""

from collections.abc import Iterable, Sequence

from tollens.circuit.gates import Kind
from tollens.compile.builder import Builder
from tollens.compile.encodings import MODEST_DOMAIN
from tollens.compile.integers.atoms import Atom
from tollens.compile.integers.variable import Variable

MOST_PASSES = 8  # bounds can creep, as in x < y < x; the engine finds whatever is left


def narrow(build: Builder, facts: Iterable[int]) -> None:
    """Narrow the variables' domains by the atoms among some literals that are required to hold."""
    required = _required_atoms(build, facts)
    for _ in range(MOST_PASSES):
        if not any([atom.narrow(holds) for atom, holds in required]):  # noqa: C419 (every atom has its turn)
            return
        for integer in build.derived:
            integer.refresh()
        required.reverse()  # a chain passes lower bounds one way and upper bounds the other


def _required_atoms(build: Builder, facts: Iterable[int]) -> list[tuple[Atom, bool]]:
    required = []
    seen = set()
    pending = list(facts)[::-1]
    while pending:
        literal = pending.pop()
        if literal not in seen:
            seen.add(literal)
            if abs(literal) in build.atoms:
                required.append((build.atoms[abs(literal)], literal > 0))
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
