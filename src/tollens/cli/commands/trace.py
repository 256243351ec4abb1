"""`tollens trace`."""

import os

import click

from tollens.base.files import protect_inputs, replacing
from tollens.cli.options import common, inputs
from tollens.cli.report import report
from tollens.display.searches import ending_lines, story_lines
from tollens.display.text import say
from tollens.tasks.loading import load_questions
from tollens.tasks.questions import ModelQuestions
from tollens.tasks.teach.trace import trace
from tollens.textbook.algorithms import SEARCHES
from tollens.textbook.page import page, story_data


@inputs.command("trace")
@inputs.model_options
@inputs.algorithm_options(f"One of {', '.join(SEARCHES)} (the default).", "textbook-cdcl")
@click.option("--html", metavar="OUT", help="Write a page that steps through the search, instead of text.")
@click.option(
    "--max-steps", type=click.IntRange(1), default=10_000, metavar="N", help="Stop here (default 10,000)."
)
@common.timeout_option
@common.seed_option
@common.relaxed_option
def command(given: inputs.Given, html: str | None, max_steps: int) -> int:
    """Show each step of a textbook search.

    \b
    Example:
      tollens trace -e 'a or b; a -> c; c -> not a' --html search.html
    """
    assert given.algorithm is not None
    if html == "-" and given.as_json:
        raise click.UsageError("--html - and --json cannot share standard output")
    questions = load_questions(given.request())
    if html:
        included = questions.problem.program.files if isinstance(questions, ModelQuestions) else ()
        protect_inputs([*given.request().files, *included], html, noun="page")
    with given.searching() as settings:
        story, result = trace(questions, given.algorithm, settings, max_steps)
    if html is not None:
        title = os.path.basename(given.file or "") or "; ".join(given.texts)
        with replacing(html) as file:
            file.write(page(story, title, result.status).encode())
    if given.as_json:
        return report(result, given, (), {"stats": result.stats, "file": html} | story_data(story))
    if html is None:
        say(story_lines(story))
    return report(result, given, () if html == "-" else ending_lines(result))
