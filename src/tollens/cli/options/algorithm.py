"""`--algorithm` and its choices, which reach a command as one keyword."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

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


def algorithm_options(
    description: str = f"Use a textbook algorithm, not the engine: {NAMES}.", default: str | None = None
) -> Callable[[Callable[..., int]], Callable[..., int]]:
    def decorate(command: Callable[..., int]) -> Callable[..., int]:
        @click.option("--algorithm", metavar="NAME", default=default, help=description)
        @click.option("--branch", metavar="RULE", help=f"How dpll splits: {RULES}.")
        @click.option("--level", type=click.IntRange(0), metavar="K", help="Have ak apply r_K (default 1).")
        @click.option("--learn", metavar="CUT", help="What textbook-cdcl learns: first-uip or decisions.")
        @wraps(command)
        def with_method(
            algorithm: str | None, branch: str | None, level: int | None, learn: str | None, **rest: Any
        ) -> int:
            if algorithm is None and branch is None and level is None and learn is None:
                return command(**rest)
            from tollens.textbook.algorithms import OWNERS, Method

            method = Method(algorithm or "", branch, level, learn)
            for choice in method.choices:
                if algorithm != OWNERS[choice]:
                    raise click.UsageError(f"--{choice} needs --algorithm {OWNERS[choice]}")
            for name, flag in ENGINE_ONLY.items():
                if rest.get(name):
                    raise click.UsageError(
                        f"--algorithm does not combine with {flag}, which needs the engine"
                    )
            return command(algorithm=method.checked(), **rest)

        return with_method

    return decorate
