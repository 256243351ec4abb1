"""Proving by refuting the negation."""

from collections.abc import Sequence

from tollens.base.errors import InternalError, Notice, Span, TollensError
from tollens.compile.lowering import Lowering
from tollens.compile.origins import Claim
from tollens.solving.assumptions import AssumingSession, Assumption
from tollens.solving.certify import certify
from tollens.solving.problem import Problem
from tollens.solving.results import ClaimResult
from tollens.solving.search import Search
from tollens.solving.session import ModelSession
from tollens.syntax import tree
from tollens.tasks.choosing import Wanted, chosen

FIRST_SHARE = 1_000  # conflicts for each claim; they double with each round
PREMISE_CONFLICTS = 20_000  # spent on whether the premises can hold, on top of what the claims took


def prove_claims(session: ModelSession, wanted: Wanted = None) -> None:
    """Each claim that is wanted, with the constraints as premises."""
    search, claims = session.search, session.lowering.expansion.claims
    result = search.result
    if not claims:
        raise TollensError("there is nothing to prove: the loops around the claims have no turn")
    result.claims = [ClaimResult(claim.label, claim.span.line, claim.text, "unknown") for claim in claims]
    undecided, share = chosen(result.claims, wanted), FIRST_SHARE
    while undecided:
        # A cluster takes one whole question at a time.
        conflicts = None if len(undecided) == 1 or search.conquest else share
        for number in undecided:
            result.claims[number] = _settle(session, claims[number], number, conflicts)
        undecided = [number for number in undecided if result.claims[number].status == "unknown"]
        share *= 2
    if any(claim.status == "refuted" for claim in result.claims):
        result.status = "refuted"
        return
    result.status = "proved"
    try:
        spent_here = 0 if search.conquest else search.effort["conflicts"]
        consistent = session.solve(conflicts=PREMISE_CONFLICTS + spent_here)
    except TimeoutError:
        consistent = None
    if not consistent:
        doubt = (
            "contradict each other, so they entail"
            if consistent is False
            else "may contradict each other, and so entail"
        )
        hint = "'tollens explain' shows which" if consistent is False else "'tollens solve' settles it"
        result.warnings.append(Notice(f"the premises {doubt} anything", None, hint))


def _settle(session: ModelSession, claim: Claim, number: int, conflicts: int | None) -> ClaimResult:
    verdict = ClaimResult(claim.label, claim.span.line, claim.text, "proved")
    [negation] = session.compiling(lambda: session.lowering.implying([-claim.literal], claim.group))
    refuted = session.decide([negation]) if conflicts is None else session.solve([negation], conflicts)
    if refuted is None:
        return verdict._replace(status="unknown")
    if not refuted:
        certify(
            session,
            [[negation]],
            f"claim-{number + 1}",
            f"the claim on line {verdict.line} has no counterexample",
        )
        return verdict
    judgement = session.judge(session.assignment())
    if judgement.claim(number):
        raise InternalError(f"the counterexample to line {verdict.line} is none")
    return verdict._replace(status="refuted", counterexample=judgement.shown())


def prove_tautology(problem: Problem, search: Search, assumptions: Sequence[Assumption] = ()) -> None:
    """Whether the constraints together hold for all values of the variables that the assumptions allow."""
    result = search.result
    span = _constraints_span(problem)
    verdict = ClaimResult(
        _joint_label(problem), span.line if span else 1, span.text if span else "true", "unknown"
    )
    result.claims = [verdict]
    if span is None and problem.program.statements:
        result.warnings.append(
            Notice("the model has no claim and no constraint, so there is nothing to prove")
        )
    session = AssumingSession(problem, search, asserted=False)
    session.assume(assumptions)
    if assumptions and session.solve(conflicts=PREMISE_CONFLICTS) is False:
        result.warnings.append(Notice("the assumptions cannot hold, so they entail anything"))
    session.compiling(lambda: require_negation(session.lowering))
    if session.decide():
        judgement = session.judge(session.assignment())
        if next(judgement.violations(), None) is None:
            raise InternalError("the counterexample satisfies every constraint")
        verdict = verdict._replace(status="refuted", counterexample=judgement.shown())
    else:
        certify(session, [], "claim-1", "the formula has no counterexample")
        verdict = verdict._replace(status="proved")
    result.status, result.claims = verdict.status, [verdict]


def require_negation(lowering: Lowering) -> None:
    """Require that some claim fails or, in a model that has none, some constraint."""
    circuit, expansion = lowering.circuit, lowering.expansion
    if expansion.claims:
        circuit.require([-claim.literal for claim in expansion.claims], expansion.claims[0].group)
    else:
        group = circuit.group_of(0) if lowering.constraints else 0
        circuit.require([-circuit.any_of(clause) for clause in lowering.constraints], group)
    lowering.catch_up()


def _constraints(problem: Problem) -> list[tree.Statement]:
    kinds = tree.Constraint, tree.Labelled, tree.Forall
    return [statement for statement in problem.program.statements if isinstance(statement, kinds)]


def _joint_label(problem: Problem) -> str | None:
    """The constraints' labels, if each has a plain one."""
    labels = []
    for statement in _constraints(problem):
        match statement:
            case tree.Labelled(label=tree.Label(parts=[str(text)])):
                labels.append(text)
            case _:
                return None
    return "; ".join(labels) or None


def _constraints_span(problem: Problem) -> Span | None:
    spans = [statement.span for statement in _constraints(problem)]
    if not spans:
        return None
    return spans[0]._replace(end=max(span.end for span in spans if span.source is spans[0].source))
