"""`tollens compile --steps`."""

from tollens.base.deep import deeply
from tollens.base.errors import printable
from tollens.cli.output import YES, print_json, print_notices
from tollens.display.columns import say, styled
from tollens.solving.problem import Problem
from tollens.tasks.teach.steps import conversion

HEADINGS = {
    "formula": ("The formula", ""),
    "arrows": ("Remove arrows", "p → q is ¬p ∨ q; ↔ and ⊕ are two clauses each"),
    "de-morgan": ("Move negations inwards", "¬(p ∧ q) is ¬p ∨ ¬q; ¬(p ∨ q) is ¬p ∧ ¬q; ¬¬p is p"),
    "distribution": ("Distribute", "p ∨ (q ∧ r) is (p ∨ q) ∧ (p ∨ r)"),
    "tseitin": ("Name the inner parts", "Tseitin: each solution extends in exactly one way"),
    "polarity": ("Name the inner parts", "Plaisted and Greenbaum: each solution extends in some way"),
    "clauses": ("The clauses", "without repeats, and without those that are always true"),
}


def show_steps(problem: Problem, encoding: str, negate: bool, as_json: bool) -> int:
    steps = deeply(
        lambda: [(name, list(map(str, formulas))) for name, formulas in conversion(problem, encoding, negate)]
    )
    if as_json:
        fields = [{"name": name, "formulas": lines} for name, lines in steps]
        print_json({"status": "written", "steps": fields}, problem.notices)
    else:
        for number, (name, lines) in enumerate(steps):
            title, law = ("The formula to refute", "") if negate and not number else HEADINGS[name]
            say("\n" * bool(number) + styled(f"{number + 1}. {title}", bold=True) + _aside(law))
            if number and name != "clauses" and lines == steps[number - 1][1]:
                say(styled("   nothing to do", dim=True))
                continue
            for line in lines or ["⊤"]:
                say(f"   {printable(line)}")
    print_notices(problem.notices)
    return YES


def _aside(law: str) -> str:
    return styled(f"   [{law}]", dim=True) if law else ""
