"""`--algorithm` and its choices, which reach a command as one keyword."""

from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from tollens.textbook.algorithms import Method

# Written out, so that a command that uses no textbook algorithm imports none.
NAMES = "brute-force, resolution, backtrack, ak, dpll, lookahead, textbook-cdcl or walksat"
RULES = "first, random, shortest-clause, most-often, dlis or jeroslow-wang (the default)"
ENGINE_ONLY = {
    "certify": "--certify",
    "proof": "a proof",
    "options": "--option",
    "cluster": "--cluster",
    "threads": "--threads",
}


def take_method(options: dict[str, Any]) -> "Method | None":
    """The textbook algorithm that these options ask for. Its four are taken out of them."""
    algorithm, *choices = [options.pop(name, None) for name in ("algorithm", "branch", "level", "learn")]
    if algorithm is None and all(choice is None for choice in choices):
        return None
    from tollens.textbook.algorithms import OWNERS, Method

    method = Method(algorithm or "", *choices)
    for choice in method.choices:
        if algorithm != OWNERS[choice]:
            raise click.UsageError(f"--{choice} needs --algorithm {OWNERS[choice]}")
    for name, flag in ENGINE_ONLY.items():
        if options.get(name):
            raise click.UsageError(f"--algorithm does not combine with {flag}, which needs the engine")
    return method.checked()
