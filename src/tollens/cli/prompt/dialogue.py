"""What each entry does. A question runs the command of its name on the draft, with all its options."""

import os
import sys
from collections.abc import Iterable
from difflib import get_close_matches

from tollens.base.errors import TollensError, printable
from tollens.base.files import replacing
from tollens.cli import run
from tollens.cli.failure import report_failure
from tollens.cli.options.common import split
from tollens.cli.output import BAD_INPUT, CLOSED_PIPE, FAULT, print_notices
from tollens.cli.prompt.draft import Draft
from tollens.cli.prompt.entries import COMMANDS, QUESTIONS, as_command
from tollens.syntax import tree


class Dialogue:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self._saved: set[str] = set()

    def follow(self, entries: Iterable[str], stop_at_error: bool) -> bool:
        """False if it stopped at an error."""
        for entry in entries:
            command = as_command(entry, self.draft.names)
            if command and command[0] in ("quit", "exit", "q"):
                break
            try:
                code = self._obey(*command) if command else self._add(entry)
                sys.stdout.flush()
            except (Exception, KeyboardInterrupt) as error:
                if stop_at_error:
                    raise
                code = report_failure(error, ())
            if code == CLOSED_PIPE:
                raise BrokenPipeError
            if code in (BAD_INPUT, FAULT) and stop_at_error:
                return False
        return True

    def _add(self, entry: str) -> int | None:
        if not entry.strip():
            return None
        print_notices(self.draft.add(entry))
        if entry.lstrip().startswith("prove") and isinstance(self.draft.program.statements[-1], tree.Claim):
            return self._ask("prove", "")
        return None

    def _obey(self, word: str, rest: str) -> int | None:
        if word in QUESTIONS:
            return self._ask(word, rest)
        if word not in COMMANDS:
            close = get_close_matches(word, COMMANDS, n=1)
            hint = f"did you mean ':{close[0]}'?" if close else "':help' lists them"
            raise TollensError(f"no command ':{word}'", hint=hint)
        if word == "save":
            self._save(rest)
        elif rest:
            raise TollensError(f"':{word}' takes nothing after it")
        elif word == "undo":
            first, *more = self.draft.undo().split("\n")
            print(f"took back: {printable(first)}{' …' * bool(more)}")
        elif word == "reset":
            self.draft.reset()
        elif word == "list":
            for number, line in enumerate(self.draft.text.split("\n")[:-1], 1):
                print(f"{number:5} | {printable(line.expandtabs(4))}")
        else:
            print("A statement is added to the model. An empty line ends a block.")
            print(*(f"  :{name:9}{purpose}" for name, purpose in COMMANDS.items()), sep="\n")
        return None

    def _ask(self, question: str, rest: str) -> int:
        if rest and not rest.startswith(("--", "-h", "-D")) and question in ("prove", "explain"):
            options = ["-e", f"prove {rest}"] if question == "prove" else ["--why", rest]
        else:
            options = split(rest)
        return run([question, *self.draft.arguments(), *options])

    def _save(self, rest: str) -> None:
        words = split(rest)
        if len(words) != 1:
            raise TollensError("':save' takes the name of one file")
        path = os.path.expanduser(words[0])
        if os.path.isfile(path) and os.path.realpath(path) not in self._saved:
            raise TollensError(f"{path} exists already", hint="choose another name")
        with replacing(path) as file:
            file.write(self.draft.text_in(os.path.dirname(path)).encode())
        self._saved.add(os.path.realpath(path))
