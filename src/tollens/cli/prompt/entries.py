"""What one entry at the prompt is: a command, or statements that may take several lines."""

import re
from collections.abc import Container, Iterator
from itertools import pairwise

from tollens.base.limits import Limits
from tollens.base.text import read_text
from tollens.syntax.layout import CLOSERS, CONTINUES_AT_END, CONTINUES_AT_START, OPENERS
from tollens.syntax.scanner import scan

QUESTIONS = {
    "solve": "a solution, or the best one; also --all, -n K, --unique",
    "count": "the number of solutions",
    "prove": "the claims or, as ':prove EXPR', one more that is not kept",
    "explain": "why there is no solution or, as ':explain EXPR', why that must hold",
    "forced": "the values that all solutions share",
    "hint": "the easiest next deduction",
    "verify": "the claims of a state machine",
    "table": "the truth table",
    "compile": "the clauses; also -o OUT",
}
COMMANDS = QUESTIONS | {
    "undo": "take back the last entry",
    "list": "the model so far, with the line numbers that answers refer to",
    "save": "as ':save FILE', write the model to a file",
    "reset": "take back every entry",
    "help": "this list; ':solve --help' and the like give the options",
    "quit": "leave, as Ctrl-D does",
}


def as_command(entry: str, names: Container[str] = ()) -> tuple[str, str] | None:
    """Its word and the rest. The colon may be left out before a lone word that is not one of `names`."""
    if parts := re.fullmatch(r"(?s)\s*:\s*(\S*)\s*(.*?)\s*", entry):
        return parts[1], parts[2]
    word = entry.strip()
    return (word, "") if word in {*COMMANDS, "exit"} and word not in names else None


def is_unfinished(entry: str) -> bool:
    """Whether a bracket or a map is open, or the last line ends in something that needs more."""
    if _in_map(entry):
        return True
    kinds = [token.kind for token in scan(entry) if token.kind != "NEWLINE"]
    brackets = sum((kind in OPENERS) - (kind in CLOSERS) for kind in kinds)
    return brackets > 0 or (bool(kinds) and kinds[-1] in {*CONTINUES_AT_END, ":"})


def _in_map(entry: str) -> bool:
    return '"""' in entry and any(token.kind == "STRAY" and token.text[:3] == '"""' for token in scan(entry))


def has_block(entry: str) -> bool:
    return any((first.kind, second.kind) == (":", "NEWLINE") for first, second in pairwise(scan(entry)))


def piped_entries(limits: Limits) -> Iterator[str]:
    """The entries of a script on standard input. Its lines belong together as those of a file do."""
    lines: list[str] = []
    for line in read_text("-", limits).text.split("\n"):
        if any('"""' in each for each in lines) and _in_map("\n".join(lines)):
            lines.append(line)
            continue
        first = scan(line)[1:2]
        goes_on = not first or line[0].isspace() or first[0].kind in CONTINUES_AT_START | CLOSERS
        goes_on |= line.startswith("elif ")
        if lines and (line.startswith(":") or not (goes_on or is_unfinished("\n".join(lines)))):
            yield "\n".join(lines)
            lines = []
        if not lines and as_command(line):
            yield line
        elif lines or line.strip():
            lines.append(line)
    if lines:
        yield "\n".join(lines)
