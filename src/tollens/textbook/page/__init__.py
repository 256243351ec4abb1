"""One HTML file that steps through a search. It loads nothing, and its script takes names only as text."""

import json
from importlib.resources import files
from string import Template
from typing import Any

from tollens.textbook.story import Story

SCRIPTS = ("replay.js", "drawing.js", "graph.js", "controls.js")


def story_data(story: Story) -> dict[str, Any]:
    """As JSON has it, where clauses are numbered from 1."""
    steps = []
    for step in story.steps:
        fields = step._asdict() | {"clause": None if step.clause is None else step.clause + 1}
        steps.append({key: value for key, value in fields.items() if value is not None})
    return {"algorithm": story.method, "clauses": story.clauses, "labels": story.labels, "steps": steps}


def page(story: Story, title: str, status: str) -> str:
    data = story_data(story) | {"lines": list(story.lines()), "title": title, "status": status}
    return Template(_read("page.html")).substitute(
        style=_read("page.css"),
        script="\n".join(map(_read, SCRIPTS)),
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),  # no name can end the element
    )


def _read(name: str) -> str:
    return files(__name__).joinpath(name).read_text(encoding="utf-8")
