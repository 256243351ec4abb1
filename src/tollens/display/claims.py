"""What `prove` and `verify` found: each claim's verdict, and the evidence for it."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from tollens.base.errors import printable
from tollens.display.blocks import Block, Headline, Values, has_pictures
from tollens.display.wording import NOT_MINIMAL, NOT_SMALLEST, STOPPED, plural, shortened
from tollens.solving.results import ANSWERS, ClaimResult, Result

if TYPE_CHECKING:
    from tollens.formats.traces.signals import Layout

LONGEST_QUOTE = 100


def claim_blocks(result: Result, file: str | None = None, layout: "Layout | None" = None) -> Iterator[Block]:
    """There is a `layout` if the claims are about a state machine."""
    if not result.claims:
        yield Headline(STOPPED, None)
    for claim in result.claims:
        yield _headline(claim, of_machine=layout is not None)
        yield Values(claim.counterexample or {}, indent="  ", is_evidence=True)
        if claim.induction_step:
            yield "  induction fails on this step, which is perhaps unreachable:"
        if layout and (trace := claim.trace or claim.induction_step):
            yield from _trace_blocks(trace, layout, claim.actions)
        if claim.fault:
            yield f"  then, on line {claim.line}, {printable(claim.fault)}"
        elif claim.loop is not None and claim.actions and claim.actions[-1] is None:
            yield "  no action can run, so this state repeats for ever"
        elif claim.loop is not None:
            yield f"  then back to step {claim.loop}, and so on for ever"
        yield from (f"  {printable(clause)}" for clause in claim.invariant or ())
        if claim.premises is not None:
            from tollens.display.reasons import reason_table

            premises = reason_table(claim.premises, file, claim.domains)
            yield premises if premises.rows else "  it needs no premise"
            if not claim.minimal:
                yield f"  {NOT_MINIMAL}"
            elif claim.smallest is False:
                yield f"  {NOT_SMALLEST}"


def _trace_blocks(
    trace: Sequence[Any], layout: "Layout", actions: Sequence[str | None] | None
) -> Iterator[Block]:
    from tollens.display.figures import trace_figures
    from tollens.display.traces import trace_table

    if is_drawn := has_pictures(trace[0]):
        yield trace_figures(trace, actions)
    if not is_drawn or trace[0].has_show or layout.picked:
        yield trace_table(layout.columns(trace), len(trace), actions)


def _headline(claim: ClaimResult, of_machine: bool) -> Headline:
    # The "claim" of a tautology is the whole model, whose lines are statements.
    statements = "; ".join(filter(None, map(str.strip, claim.text.splitlines())))
    quote = shortened(
        claim.label or (" ".join(claim.text.split()) if of_machine else statements), LONGEST_QUOTE
    )
    steps = f" in {plural(len(claim.trace) - 1, 'step')}" if claim.trace else ""
    steps = steps if claim.loop is None else " by a loop"
    bound = "" if claim.depth is None else f" (no trace of up to {plural(claim.depth, 'step')})"
    return Headline(claim.status + steps, ANSWERS[claim.status], f": {printable(quote)}{bound}")
