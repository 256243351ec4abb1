"""What `compile` tells of its work: the textbook's steps to CNF, and the size of each line's encoding."""

from collections.abc import Iterator, Sequence

from tollens.base.errors import printable
from tollens.display.columns import aligned
from tollens.display.style import styled
from tollens.tasks.export import Export

LONGEST_QUOTE = 70
HEADINGS = {
    "formula": ("The formula", ""),
    "arrows": ("Remove arrows", "p → q is ¬p ∨ q; ↔ and ⊕ are two clauses each"),
    "de-morgan": ("Move negations inwards", "¬(p ∧ q) is ¬p ∨ ¬q; ¬(p ∨ q) is ¬p ∧ ¬q; ¬¬p is p"),
    "distribution": ("Distribute", "p ∨ (q ∧ r) is (p ∨ q) ∧ (p ∨ r)"),
    "tseitin": ("Name the inner parts", "Tseitin: each solution extends in exactly one way"),
    "polarity": ("Name the inner parts", "Plaisted and Greenbaum: each solution extends in some way"),
    "clauses": ("The clauses", "without repeats, and without those that are always true"),
}


def conversion_lines(steps: Sequence[tuple[str, list[str]]], negate: bool) -> Iterator[str]:
    for number, (name, formulas) in enumerate(steps):
        title, law = ("The formula to refute", "") if negate and not number else HEADINGS[name]
        aside = styled(f"   [{law}]", dim=True) if law else ""
        yield "\n" * bool(number) + styled(f"{number + 1}. {title}", bold=True) + aside
        if number and name != "clauses" and formulas == steps[number - 1][1]:
            yield styled("   nothing to do", dim=True)
        else:
            yield from (f"   {printable(formula)}" for formula in formulas or ["⊤"])


def cost_lines(done: Export) -> list[str]:
    several = len({cost.span.source for cost in done.costs}) > 1
    rows = [["variables", "clauses", "literals", "line", ""]]
    for span, *figures in done.costs:
        text = printable(span.source.line(span.line).strip())
        quote = text[:LONGEST_QUOTE] + "…" * (len(text) > LONGEST_QUOTE)
        place = f"{printable(span.source.name)}:{span.line}" if several else str(span.line)
        rows.append([*(f"{figure:,}" for figure in figures), place, quote])
    totals = done.cnf.variables, done.cnf.clauses, len(done.cnf.literals) - done.cnf.clauses
    rows.append([*(f"{total:,}" for total in totals), "", "in all"])
    return aligned(rows, ">>>><")
