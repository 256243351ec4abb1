"""What `explain` found: a conflict, the reasons for a condition, a fix, or redundant constraints."""

from collections.abc import Iterator, Sequence, Sized

from tollens.base.errors import printable
from tollens.display.blocks import Block, ByMedium, Headline, Values
from tollens.display.reasons import reason_table
from tollens.display.tallies import tally_blocks
from tollens.display.wording import NOT_MINIMAL, NOT_SMALLEST, STOPPED, plural
from tollens.solving.results import Reason
from tollens.tasks.explain.results import LONGEST_CONFLICT, Explanation

NO_SUM = "the numbers do not add up"


def explanation_blocks(result: Explanation, file: str | None = None, why: str = "") -> Iterator[Block]:
    """`why` is the condition that was asked about."""
    if (conflict := result.conflict) is not None:
        which = "this cannot hold" if len(conflict) == 1 else f"these {len(conflict)} constraints conflict"
        if result.tally and len(conflict) > LONGEST_CONFLICT:
            yield Headline("no solution", False, f": {NO_SUM}")
            yield from tally_blocks(result.tally, file, result.domains)
            yield from _how_small(result)
            return
        yield Headline("no solution", False, f": {which}")
        yield from _core(conflict, result, file)
        if result.tally:
            yield NO_SUM
            yield from tally_blocks(result.tally, file, result.domains if result.tally.domains else None)
    elif (reasons := result.reasons) is not None:
        source = f"follows from {_constraints(reasons)}" if reasons else "holds with no constraint"
        yield Headline(printable(why) or "it", True, f" {source}")
        yield from _core(reasons, result, file)
    elif result.fix is not None:
        yield from _fix(result, file)
    elif result.redundant is not None:
        yield from _redundant(result, file)
    elif result.status == "unknown":
        yield Headline(STOPPED, None)
    else:
        best = " best" * (result.objective is not None)
        yield (
            Headline(printable(why), False, f" fails in this{best} solution")
            if why
            else "no conflict: here is a solution"
        )
        yield Values(result.solutions[0], indent="  ", is_evidence=bool(why))


def assumptions_headline(at_fault: Sized) -> Headline:
    which = "this assumption" if len(at_fault) == 1 else f"these {len(at_fault)} assumptions"
    return Headline("no solution", False, f" with {which}")


def _core(reasons: Sequence[Reason], result: Explanation, file: str | None) -> Iterator[Block]:
    yield reason_table(reasons, file, result.domains)
    yield from _how_small(result)


def _how_small(result: Explanation) -> Iterator[Block]:
    if result.smallest:
        yield "no fewer will do"
    if result.minimal and result.smallest is False:
        yield NOT_SMALLEST
    elif result.status == "unknown":
        yield "the search was stopped before the domains were examined" if result.minimal else NOT_MINIMAL


def _fix(result: Explanation, file: str | None) -> Iterator[Block]:
    if result.fix:
        drop = Headline(f"drop {_constraints(result.fix)}", True)
        yield ByMedium(drop, [Headline("drop these constraints", True)])
        yield reason_table(result.fix, file)
        yield "and this is a solution"
    else:
        yield Headline("nothing to drop", True, ": here is a solution")
    yield Values(result.solutions[0], indent="  ")
    if not result.minimal:
        yield NOT_SMALLEST


def _redundant(result: Explanation, file: str | None) -> Iterator[Block]:
    removable = result.removable or []
    others = list(result.redundant or [])
    for reason in removable:
        others.remove(reason)
    if removable:
        together = ", and can all be dropped" if len(removable) > 1 else ""
        yield Headline(_constraints(removable), True, f" {_follow(removable)} from the rest{together}")
        yield reason_table(removable, file)
    elif result.status != "unknown":
        yield Headline("no constraint follows from the rest", True)
    if others:
        yield f"{len(others)} more {_follow(others)} from the rest, but not once the above are gone"
        yield reason_table(others, file)
    if result.status == "unknown":
        yield Headline("unknown: the search was stopped, so there may be more", None)


def _constraints(reasons: Sized) -> str:
    return plural(len(reasons), "constraint")


def _follow(subjects: Sized) -> str:
    return "follows" if len(subjects) == 1 else "follow"
