"""`tollens trace`."""

import os
from typing import Any

import click

from tollens.base.errors import printable
from tollens.base.files import protect_inputs, replacing
from tollens.cli.options import common, inputs
from tollens.cli.options.algorithm import algorithm_options
from tollens.cli.output import print_json, print_notices
from tollens.cli.report import as_fields, exit_code, plural, verdict
from tollens.display.columns import padded, say, styled, width_of
from tollens.display.values import show_solution
from tollens.solving.results import Result
from tollens.tasks.loading import load_questions
from tollens.tasks.questions import ModelQuestions, Questions
from tollens.tasks.teach.trace import trace
from tollens.textbook.algorithms import SEARCHES
from tollens.textbook.page import page, story_data
from tollens.textbook.story import Story

ENDINGS = {"sat": "satisfiable", "unsat": "no solution", "unknown": "unknown: the search was stopped"}
COLOURS = {"decide": "blue", "flip": "blue", "conflict": "red", "learn": "magenta"}
COLOURS |= {"backjump": "yellow", "backtrack": "yellow"}
MOST_CLAUSES_LISTED = 60
DEEPEST_INDENT = 12
WIDEST_ACTION = 44


@click.command("trace")
@inputs.model_options
@algorithm_options(f"One of {', '.join(SEARCHES)} (the default).", "textbook-cdcl")
@click.option("--html", metavar="OUT", help="Write a page that steps through the search, instead of text.")
@click.option(
    "--max-steps", type=click.IntRange(1), default=10_000, metavar="N", help="Stop here (default 10,000)."
)
@common.timeout_option
@common.seed_option
@common.relaxed_option
def command(html: str | None, max_steps: int, **shared: Any) -> int:
    """Show each step of a textbook search.

    \b
    Example:
      tollens trace -e 'a or b; a -> c; c -> not a' --html search.html
    """
    given = inputs.Given(**shared)
    assert given.algorithm is not None
    if html == "-" and given.as_json:
        raise click.UsageError("--html - and --json cannot share standard output")
    questions = load_questions(given.request())
    if html:
        _refuse_input(html, given, questions)
    with given.searching() as settings:
        story, result = trace(questions, given.algorithm, settings, max_steps)
    if html is not None:
        title = os.path.basename(given.file or "") or "; ".join(given.texts)
        with replacing(html) as file:
            file.write(page(story, title, result.status).encode())
    if given.as_json:
        fields = as_fields(result, given) | {"stats": result.stats, "file": html}
        print_json(fields | story_data(story), result.warnings)
    elif html != "-":
        if html is None:
            _show_story(story)
        _show_ending(result)
    print_notices(result.warnings)
    return exit_code(result)


def _refuse_input(output: str, given: inputs.Given, questions: Questions) -> None:
    included = questions.problem.program.files if isinstance(questions, ModelQuestions) else ()
    protect_inputs([*given.request().files, *included], output, noun="page")


def _show_story(story: Story) -> None:
    if 0 < len(story.clauses) <= MOST_CLAUSES_LISTED:
        say(styled("clause", bold=True))
        for number, clause in enumerate(story.clauses, 1):
            say(f"{number:6}  {printable(story.spell(clause))}")
        say()
    rows = []
    for step, (verb, subject, why) in zip(story.steps, story.lines(), strict=True):
        style = {"fg": COLOURS[verb], "bold": True} if verb in COLOURS else {}
        indent = min(step.level - (verb in ("decide", "flip")), DEEPEST_INDENT)
        action = f"{styled('│ ' * indent, dim=True)}{styled(verb, **style)} {printable(subject)}"
        rows.append((step.level, action, printable(why)))
    width = max((w for _, action, _ in rows if (w := width_of(action)) <= WIDEST_ACTION), default=0)
    if rows:
        say(styled(" level", bold=True))
        for level, action, why in rows:
            say(f"{level:6}  {padded(action, width)}  {styled(why, dim=True)}")
        say()


def _show_ending(result: Result) -> None:
    effort = ", ".join(plural(int(result.stats[f"{noun}s"]), noun) for noun in ("decision", "conflict"))
    say(f"{verdict(ENDINGS[result.status], exit_code(result))} ({effort})")
    for solution in result.solutions:
        show_solution(solution)
