"""`tollens count`."""

from tollens.cli.options import common, inputs
from tollens.cli.output import UNKNOWN, YES
from tollens.cli.report import report
from tollens.display.solutions import count_blocks
from tollens.tasks.loading import load_questions


@inputs.command("count")
@inputs.model_options
@inputs.search_options
@inputs.proof_options
@inputs.cluster_options
@common.relaxed_option
def command(given: inputs.Given) -> int:
    """Count the solutions of a model or a CNF.

    Solutions are told apart by the shown names, or by a CNF's projection. With 'c p weight' lines, the
    count is the total weight, as an exact fraction.

    \b
    Example:
      tollens count examples/queens.tol
    """
    questions = load_questions(given.request())
    with given.searching() as settings:
        result = questions.count(settings)
    if result.status == "unknown":
        result.count = None
    blocks = list(count_blocks(result))
    if result.count is not None and not isinstance(result.count, int):  # JSON has no fractions
        report(result, given, blocks, {"count": str(result.count) if result.count % 1 else int(result.count)})
    else:
        report(result, given, blocks)
    return UNKNOWN if result.count is None else YES
