"""`tollens prove`."""

import click

from tollens.cli.options import common, inputs
from tollens.cli.report import report
from tollens.display.claims import claim_blocks
from tollens.tasks.loading import load_model


@inputs.command("prove")
@inputs.model_options
@click.option("--explain", is_flag=True, help="Name the premises that each proof needs.")
@click.option("--smallest", is_flag=True, help="As --explain, with the fewest premises that will do.")
@common.claim_option
@inputs.search_options
@inputs.proof_options
@common.threads_option
@inputs.cluster_options
@inputs.algorithm_options()
def command(given: inputs.Given, explain: bool, smallest: bool, claims: tuple[str, ...]) -> int:
    """Prove each claim, or that a formula is a tautology.

    A claim is proved by refuting its negation, with the constraints as premises.

    \b
    Example:
      tollens prove -e 'p -> q; not q; prove not p'
    """
    explain |= smallest
    if explain and given.algorithm:
        raise click.UsageError("--explain needs the engine, so it does not go with --algorithm")
    questions = load_model(given.request())
    with given.searching() as settings:
        result = questions.prove(settings, explain, smallest, claims)
    return report(result, given, claim_blocks(result, given.file))
