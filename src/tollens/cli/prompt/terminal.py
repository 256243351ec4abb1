"""Line editing, history, completion and colour, by prompt_toolkit."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress

import click
from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.filters import is_searching
from prompt_toolkit.history import FileHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.lexers import PygmentsLexer
from prompt_toolkit.styles import Style

from tollens.base.version import VERSION
from tollens.cli import tollens
from tollens.cli.prompt.draft import Draft
from tollens.cli.prompt.entries import COMMANDS, QUESTIONS, as_command, has_block, is_unfinished
from tollens.syntax.builtins import BUILTINS
from tollens.syntax.highlighting import TollensLexer
from tollens.syntax.layers import LAYERS
from tollens.syntax.layout import SOFT_WORDS
from tollens.syntax.scanner import ANY_CASE, RESERVED

WORDS = sorted({*SOFT_WORDS, *RESERVED, *ANY_CASE, *BUILTINS, *LAYERS, "bool"})
# The terminal's own colours, which suit its background.
COLOURS = {
    "prompt": "bold",
    "pygments.keyword": "ansimagenta",
    "pygments.operator.word": "ansimagenta",
    "pygments.name.function": "ansiblue",
    "pygments.literal.number": "ansicyan",
    "pygments.literal.string": "ansigreen",
    "pygments.comment": "ansibrightblack",
    "pygments.error": "ansired",
}


def typed_entries(draft: Draft) -> Iterator[str]:
    session: PromptSession[str] = PromptSession(
        "tollens> ",
        multiline=True,
        prompt_continuation="     ... ",
        history=_History(
            os.environ.get("TOLLENS_HISTORY") or os.path.join(click.get_app_dir("tollens"), "history")
        ),
        completer=Words(draft),
        complete_while_typing=False,
        key_bindings=_keys(),
        lexer=PygmentsLexer(TollensLexer),
        style=Style.from_dict(COLOURS),
        include_default_pygments_style=False,
    )
    print(f"Tollens {VERSION}. Type statements, then :solve. :help lists the commands, and Ctrl-D leaves.")
    while True:
        try:
            yield session.prompt()
        except KeyboardInterrupt:
            continue
        except EOFError:
            return


def _keys() -> KeyBindings:
    keys = KeyBindings()

    @keys.add("enter", filter=~is_searching)
    def _(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        text, line = buffer.text, buffer.document.current_line
        if as_command(text) or not line.strip() or not (is_unfinished(text) or has_block(text)):
            buffer.text = text.rstrip()
            buffer.validate_and_handle()
        else:
            buffer.newline(copy_margin=True)
            buffer.insert_text("    " * has_block(line))

    return keys


class Words(Completer):
    def __init__(self, draft: Draft) -> None:
        self.draft = draft

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        before = document.text_before_cursor
        command = as_command(before) if before.lstrip().startswith(":") else None
        option = re.search(r"(?<=\s)--[\w-]*$", before)
        start = re.split(r"\W", before)[-1]
        if re.fullmatch(r"\s*:\w*", before):
            choices = COMMANDS
        elif option and command and command[0] in QUESTIONS:
            start, choices = option[0], _options(command[0])
        else:
            choices = dict.fromkeys([*sorted(self.draft.names), *WORDS], "")
        for word, purpose in choices.items():
            if word.startswith(start):
                yield Completion(word, -len(start), display_meta=purpose)


def _options(name: str) -> dict[str, str]:
    command = tollens.get_command(click.Context(tollens), name)
    options = [each for each in command.params if isinstance(each, click.Option)] if command else []
    return {flag: option.help or "" for option in options for flag in option.opts}


class _History(FileHistory):
    """A file that cannot be read or written is no reason to stop."""

    def load_history_strings(self) -> list[str]:
        with suppress(OSError):
            return list(super().load_history_strings())
        return []

    def store_string(self, string: str) -> None:
        with suppress(OSError, UnicodeError):
            os.makedirs(os.path.dirname(os.path.abspath(self.filename)), exist_ok=True)
            super().store_string(string)
