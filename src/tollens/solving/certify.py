"""Checked proofs for "no": no solution, no better one, no other one."""

import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from tollens.base.errors import InternalError, Notice, TollensError
from tollens.base.files import replacing
from tollens.cnf.formula import Cnf
from tollens.engine.engine import Engine, ProofOutput
from tollens.solving.search import Search
from tollens.solving.session import Session

if TYPE_CHECKING:
    from tollens.solving.reasoning.technique import Seat

MOST_LEMMAS = 2**31  # clause numbers that a proof leaves free for those of reasoners
BY_CLAUSES_ALONE = Notice(
    "LRAT cannot hold the reasoning that found this answer, and a proof by clauses alone may take far longer",
    None,
    "--certify without --proof checks that reasoning itself",
)


def certify(session: Session, clauses: Iterable[Sequence[int]], name: str, statement: str) -> None:
    """If proofs were asked for, have the checker confirm that the session's clauses and these contradict.

    The formula is refuted afresh, in one call, so that the proof stands alone for any other checker too.
    """
    search, reasoning = session.search, session.last_reasoning
    if not search.settings.certify:
        return
    seats: Sequence[Seat] = ()
    if reasoning.has_helped and search.settings.proof_folder:
        warn_of_clauses_alone(search)
    elif reasoning.has_helped:
        seats = reasoning.fresh_seats()
    certify_cnf(search, session.with_clauses(clauses), name, statement, confirmed_domains(session), seats)


def warn_of_clauses_alone(search: Search) -> None:
    search.report(note="by clauses alone, which may take far longer")
    if BY_CLAUSES_ALONE not in search.result.warnings:
        search.result.warnings.append(BY_CLAUSES_ALONE)


def confirmed_domains(session: Session) -> str:
    """Check what the clauses take for granted, and say so in words that can follow those on the proof."""
    narrowed = session.confirm_domains()
    return f"; {narrowed:,} narrowed domain{'s' * (narrowed > 1)} confirmed" if narrowed else ""


def certify_cnf(
    search: Search, cnf: Cnf, name: str, statement: str, also: str = "", seats: "Sequence[Seat]" = ()
) -> None:
    if search.conquest:
        search.result.certified.append(f"{statement} ({search.conquest.proof_of(cnf)}{also})")
        return
    if folder := search.settings.proof_folder:
        steps, lemmas = _refute_and_check(search, cnf, os.path.join(folder, name), ())
    else:
        steps, lemmas = check_refutation(search, cnf, seats)
    search.result.certified.append(
        f"{statement} (LRAT proof of {steps:,} steps, from {cnf.clauses:,} clauses{also}{lemmas})"
    )


def check_refutation(search: Search, cnf: Cnf, seats: "Sequence[Seat]" = ()) -> tuple[int, str]:
    """Refute the CNF and check the proof, which is not kept.

    Gives its steps, and words on the reasoners' lemmas.
    """
    from tempfile import TemporaryDirectory

    with TemporaryDirectory(prefix="tollens-") as folder:
        return _refute_and_check(search, cnf, os.path.join(folder, "proof"), seats)


def prepare_folder(folder: str) -> None:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise TollensError(f"cannot make the folder {folder}: {error.strerror}") from None


def _refute_and_check(search: Search, cnf: Cnf, stem: str, seats: "Sequence[Seat]") -> tuple[int, str]:
    from tollens.check.proof import check_proof

    search.report(conflicts=None)
    kept, path = search.settings.proof_folder, f"{stem}.lrat"
    with replacing(path) as file:
        form = "lrat" if kept else "lrat-binary"
        output = ProofOutput(file, form, cnf.clauses + MOST_LEMMAS * bool(seats), cnf.variables)
        engine = Engine(search.settings.seed, search.settings.options, output)
        engine.add_clauses(cnf.literals)
        if seats:
            engine.consult([seat.reasoner for seat in seats])
        if search.solve(engine):
            raise InternalError("a second search found a solution where the first found none")
        if kept:  # before the proof takes its place, so that no stop leaves it without its formula
            cnf.write(f"{stem}.cnf")
    lemmas = ""
    if seats:
        from tollens.solving.reasoning.lemmas import confirm_lemmas

        cnf, lemmas = search.deeply(lambda: confirm_lemmas(cnf, engine, seats))
    verdict = search.deeply(lambda: check_proof(cnf, path, lrat=True))
    if not verdict.accepted:
        raise InternalError(f"the checker rejects the engine's proof: {verdict.reason}")
    return verdict.steps, lemmas
