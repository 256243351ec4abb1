"""The sum that refutes a model: a line for each constraint, with what it asks for or allows."""

from collections.abc import Iterator, Sequence

from tollens.base.errors import printable
from tollens.display.blocks import Block, Table
from tollens.display.reasons import LONGEST_TEXT, place
from tollens.display.wording import shortened
from tollens.solving.results import Reason
from tollens.tasks.explain.results import Share, Tally


def tally_blocks(tally: Tally, file: str | None, domains: Sequence[Reason] | None) -> Iterator[Block]:
    exact = tally.modulus is not None
    rows = [
        (
            place(each.file, each.line, file),
            each.label or shortened(each.text, LONGEST_TEXT),
            _says(each, exact),
        )
        for each in tally.shares
    ]
    named = [(place(each.file, each.line, file), f"the domain of {each.instance}") for each in domains or ()]
    if len(named) == 1:
        rows.append((*named[0], _claim(tally.domains, exact, "s")))
    else:
        rows += [(*each, _claim(0, exact, "s")) for each in named]
        rows += [("", "the domains", _claim(tally.domains, exact, ""))] * bool(tally.domains)
    yield Table([tuple(map(printable, row)) for row in rows])
    amounts = [each.amount for each in tally.shares] + [tally.domains]
    if exact:
        due = "even" if tally.modulus == 2 else f"a multiple of {tally.modulus:,}"
        yield f"that makes {sum(amounts):,}, but the sum of their terms is always {due}"
    elif sum(map(bool, amounts)) != 2:
        asked, allowed = -sum([min(0, each) for each in amounts]), sum([max(0, each) for each in amounts])
        yield f"in all, {asked:,} asked for and {allowed:,} allowed"


def _says(share: Share, exact: bool) -> str:
    taken = f", taken {share.times:,} times," * (share.times > 1)
    if share.rules == 1:
        return f"1 rule{taken} {_claim(share.amount, exact, 's')}"
    return f"{share.rules:,} rules{taken} {_claim(share.amount, exact, '')}"


def _claim(amount: int, exact: bool, s: str) -> str:
    if not amount:
        return f"take{s} part"
    if exact:
        return f"ask{s} for {amount:,}"
    return f"ask{s} for at least {-amount:,}" if amount < 0 else f"allow{s} at most {amount:,}"
