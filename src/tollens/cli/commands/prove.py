"""`tollens prove`."""

from typing import Any

import click

from tollens.cli.options import common, inputs
from tollens.cli.options.algorithm import algorithm_options
from tollens.cli.output import UNKNOWN
from tollens.cli.report import CLAIM_CODES, exit_code, finish, shortened, verdict
from tollens.display.values import show_solution
from tollens.solving.results import ClaimResult
from tollens.tasks.loading import load_model


@click.command("prove")
@inputs.model_options
@click.option("--explain", is_flag=True, help="Name the premises that each proof needs.")
@inputs.search_options
@inputs.proof_options
@common.threads_option
@inputs.cluster_options
@algorithm_options()
def command(explain: bool, **shared: Any) -> int:
    """Prove each claim, or that a formula is a tautology.

    A claim is proved by refuting its negation, with the constraints as premises.

    \b
    Example:
      tollens prove -e 'p -> q; not q; prove not p'
    """
    given = inputs.Given(**shared)
    if explain and given.algorithm:
        raise click.UsageError("--explain needs the engine, so it does not go with --algorithm")
    questions = load_model(given.request())
    with given.searching() as settings:
        result = questions.prove(settings, explain)
    if not given.as_json:
        for claim in result.claims:
            show_claim(claim)
            if explain:
                from tollens.display.explanations import show_premises

                show_premises(claim, given)
        if not result.claims:
            print(verdict("unknown: the search was stopped", UNKNOWN))
    finish(result, given)
    return exit_code(result)


def show_claim(claim: ClaimResult) -> None:
    quote = claim.label or "; ".join(line.strip() for line in claim.text.splitlines() if line.strip())
    print(f"{verdict(claim.status, CLAIM_CODES[claim.status])}: {shortened(quote)}")
    if claim.counterexample:
        show_solution(claim.counterexample, indent="  ")
