"""One HTML file that walks through a solution. It loads nothing, and its script takes names only as text."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

from tollens.base.drawing import Picture
from tollens.base.errors import printable
from tollens.display.blocks import Headline
from tollens.display.pictures.board import coloured_values
from tollens.display.pictures.colours import Palette
from tollens.display.pictures.svg import Shape, document, placed, sheet_of
from tollens.display.puzzles import HOW, outcome_blocks
from tollens.display.reasons import briefly, reason_table
from tollens.tasks.explain.results import Hints, HintStep


def walkthrough(result: Hints, title: str, file: str | None) -> str:
    """The first view is the puzzle, and the last says how it ends."""
    outcome = [block for block in outcome_blocks(result) if isinstance(block, (str, Headline)) and block]
    notes = [each.strip() if isinstance(each, str) else each.verdict + each.rest for each in outcome]
    views = [
        {"heading": "The puzzle", "how": "Only what is given is filled in."},
        *[_view(step, file) for step in result.steps],
        {"heading": "Solved" if result.solutions else "So far", "how": "\n".join(notes)},
    ]
    pictures = ""
    if unveiling := result._unveiling:
        last = len(result.steps)
        frames = [*map(unveiling.at, range(last + 1)), unveiling.at(last, marked=False)]
        pictures = "\n".join(map(_flip_book, zip(*frames, strict=True)))
    return Template(_read("page.html")).substitute(
        title=escape(printable(title)),
        style=_read("page.css"),
        script=_read("page.js"),
        pictures=pictures,
        data=json.dumps(views, separators=(",", ":")).replace("<", "\\u003c"),  # no name can end the element
    )


def _view(step: HintStep, file: str | None) -> dict[str, Any]:
    return {
        "heading": printable(", ".join([fact.text for fact in step.facts])),
        "how": HOW[step.level].strip(" ()"),
        "rules": reason_table(step.rules, file).rows,
        "known": [printable(fact.text) for fact in step.known],
        "chain": [
            [printable(", ".join(link.follows)), "; ".join(dict.fromkeys(map(briefly, link.rules)))]
            for link in step.chain or ()
        ],
    }


def _flip_book(frames: Sequence[Picture]) -> str:
    """One SVG for all the views. Each shape stands in it once, with the stretches of views that show it."""
    palette = Palette(coloured_values(frames[-1:]))
    seen_in: dict[Shape, list[int]] = defaultdict(list)
    for number, frame in enumerate(frames):
        sheet = sheet_of(frame, palette)
        for shape in dict.fromkeys(sheet.shapes):
            seen_in[shape].append(number)
    groups = [
        element
        if len(views) == len(frames)
        else f'<g data-views="{" ".join(_stretches(views))}">{element}</g>'
        for (_, element), views in sorted(seen_in.items(), key=lambda item: item[0][0])
    ]
    return document([placed("\n".join(groups), sheet, 0, 0)], sheet.width, sheet.height)


def _stretches(numbers: list[int]) -> Iterator[str]:
    present = set(numbers)
    firsts, lasts = ([n for n in numbers if n + side not in present] for side in (-1, 1))
    return map("{}-{}".format, firsts, lasts)


def _read(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")
