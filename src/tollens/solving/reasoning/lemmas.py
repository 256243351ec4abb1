"""The reasoners' part of a certificate: each lemma is confirmed, and is then an axiom of the proof."""

from array import array
from collections.abc import Sequence

from tollens.base.errors import InternalError
from tollens.check.verdict import Rejection
from tollens.cnf.formula import Cnf
from tollens.engine.engine import Engine
from tollens.solving.reasoning.technique import Seat


def confirm_lemmas(cnf: Cnf, engine: Engine, seats: Sequence[Seat]) -> tuple[Cnf, str]:
    """The CNF with the lemmas on which the engine's proof rests, and in words what was checked."""
    literals, authors = engine.axioms()
    axioms = Cnf(literals, cnf.variables, len(authors))
    lemmas = [Cnf(array("i"), cnf.variables, authors.count(seat)) for seat in range(len(seats))]
    for author, clause in zip(authors, axioms, strict=True):
        lemmas[author].literals.extend([*clause, 0])
    used = [(seat, own) for seat, own in zip(seats, lemmas, strict=True) if own.clauses]
    for seat, own in used:
        try:
            if seat.confirm is None:
                raise Rejection("nothing checks it")
            seat.confirm(cnf, own, seat.reasoner.evidence())
        except Rejection as fault:
            raise InternalError(f"the checker rejects a lemma on {seat.subject}: {fault.cause}") from None
    counts = [f"{own.clauses:,} lemma{'s' * (own.clauses > 1)} on {seat.subject}" for seat, own in used]
    premises = " and ".join(dict.fromkeys([seat.premise for seat, _ in used if seat.premise]))
    words = f"; {' and '.join(counts)} confirmed" * bool(
        used
    ) + f", taking from the compiler {premises}" * bool(premises)
    return Cnf(cnf.literals + literals, cnf.variables, cnf.clauses + axioms.clauses), words
