"""Checked proofs for "no": no solution, no better one, no other one."""

import os
from collections.abc import Iterable, Sequence

from tollens.base.errors import InternalError, TollensError
from tollens.base.files import replacing
from tollens.cnf.formula import Cnf
from tollens.engine.engine import Engine, ProofOutput
from tollens.solving.search import Search
from tollens.solving.session import Session


def certify(session: Session, clauses: Iterable[Sequence[int]], name: str, statement: str) -> None:
    """If proofs were asked for, have the checker confirm that the session's clauses and these contradict.

    The formula is refuted afresh, in one call, so that the proof stands alone for any other checker too.
    """
    if session.search.settings.certify:
        certify_cnf(
            session.search, session.with_clauses(clauses), name, statement, confirmed_domains(session)
        )


def confirmed_domains(session: Session) -> str:
    """Check what the clauses take for granted, and say so in words that can follow those on the proof."""
    narrowed = session.confirm_domains()
    return f"; {narrowed:,} narrowed domain{'s' * (narrowed > 1)} confirmed" if narrowed else ""


def certify_cnf(search: Search, cnf: Cnf, name: str, statement: str, also: str = "") -> None:
    if search.conquest:
        search.result.certified.append(f"{statement} ({search.conquest.proof_of(cnf)}{also})")
        return
    if folder := search.settings.proof_folder:
        steps = _refute_and_check(search, cnf, os.path.join(folder, name))
    else:
        steps = check_refutation(search, cnf)
    search.result.certified.append(
        f"{statement} (LRAT proof of {steps:,} steps, from {cnf.clauses:,} clauses{also})"
    )


def check_refutation(search: Search, cnf: Cnf) -> int:
    """Refute the CNF and check the proof, which is not kept. Gives its number of steps."""
    from tempfile import TemporaryDirectory

    with TemporaryDirectory(prefix="tollens-") as folder:
        return _refute_and_check(search, cnf, os.path.join(folder, "proof"))


def prepare_folder(folder: str) -> None:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise TollensError(f"cannot make the folder {folder}: {error.strerror}") from None


def _refute_and_check(search: Search, cnf: Cnf, stem: str) -> int:
    from tollens.check.proof import check_proof

    search.report(conflicts=None)
    kept, path = search.settings.proof_folder, f"{stem}.lrat"
    with replacing(path) as file:
        form = "lrat" if kept else "lrat-binary"
        engine = Engine(
            search.settings.seed, search.settings.options, ProofOutput(file, form, cnf.clauses, cnf.variables)
        )
        engine.add_clauses(cnf.literals)
        if search.solve(engine):
            raise InternalError("a second search found a solution where the first found none")
        if kept:  # before the proof takes its place, so that no stop leaves it without its formula
            cnf.write(f"{stem}.cnf")
    verdict = search.deeply(lambda: check_proof(cnf, path, lrat=True))
    if not verdict.accepted:
        raise InternalError(f"the checker rejects the engine's proof: {verdict.reason}")
    return verdict.steps
