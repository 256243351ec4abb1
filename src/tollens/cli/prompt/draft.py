"""The model that grows at the prompt. It is always a text that would do as a file."""

import os
from collections.abc import Sequence
from textwrap import dedent

from tollens.base.errors import Notice, Source, TollensError
from tollens.base.limits import Limits
from tollens.base.text import source_of
from tollens.formats.data.parameters import parse_definition
from tollens.syntax import tree
from tollens.syntax.names import declared_names, offered
from tollens.syntax.parser import parse
from tollens.tasks.loading import Request, problem_of

NAME = "<text>"  # what `-e` calls it, so that errors read alike whichever step finds them


class Draft:
    def __init__(
        self, file: str | None, data: Sequence[str], definitions: Sequence[str], limits: Limits
    ) -> None:
        self.entries: list[str] = []
        self.program = tree.Program(())
        self._file = file
        self._data = data
        self._definitions = {parse_definition(text, limits)[0]: text for text in definitions}
        self._limits = limits
        self._warned: set[str] = set()  # warnings about the data go with the first error only
        if file is not None:
            self.add(f'include "{file}"')
            problem_of(self.program, self._request(self.program)._replace(definitions=definitions))

    @property
    def text(self) -> str:
        return "".join([entry + "\n" for entry in self.entries])

    def text_in(self, folder: str) -> str:
        """The text for a file in that folder, from where the first `include` must still lead to its file."""
        first = f'include "{self._file}"'
        if self._file is None or os.path.isabs(self._file) or self.entries[:1] != [first]:
            return self.text
        return f'include "{os.path.relpath(self._file, folder or os.curdir)}"' + self.text[len(first) :]

    @property
    def names(self) -> list[str]:
        statements = self.program.statements
        functions = [each.name.name for each in statements if isinstance(each, tree.Def)]
        functions += [
            name for each in statements if isinstance(each, tree.Use) for name in offered(each.definitions)
        ]
        return [*declared_names(statements), *functions]

    def add(self, entry: str) -> list[Notice]:
        """Gives the warnings about the entry. After an error the draft is as it was."""
        entry = dedent(source_of(NAME, entry).text).strip("\n").rstrip()
        first_line = self.text.count("\n") + 1
        parse(Source(NAME, entry, first_line), self._limits, self.program)  # it must not lean on the last
        program = parse(Source(NAME, f"{self.text}{entry}\n"), self._limits)
        try:
            problem = problem_of(program, self._request(program))
            problem.check()
        except TollensError as error:
            error.warnings = [notice for notice in error.warnings if str(notice) not in self._warned]
            self._warned.update(map(str, error.warnings))
            raise
        self.entries, self.program = [*self.entries, entry], program
        return [
            notice
            for notice in problem.notices
            if notice.span and notice.span.source.name == NAME and notice.span.line >= first_line
        ]

    def undo(self) -> str:
        if not self.entries:
            raise TollensError("there is nothing to undo")
        *kept, last = self.entries
        self.entries, self.program = kept, parse(Source(NAME, "\n".join(kept)), self._limits)
        return last

    def reset(self) -> None:
        self.entries, self.program = [], tree.Program(())

    def arguments(self) -> list[str]:
        """The model, as a command line gives it."""
        request = self._request(self.program)
        limits = [f"{name}={value}" for name, value in self._limits._asdict().items()]
        options = {"-e": [self.text], "--data": request.data, "-D": request.definitions, "--limit": limits}
        return [word for option, values in options.items() for value in values for word in (option, value)]

    def _request(self, program: tree.Program) -> Request:
        """A definition waits until its parameter is declared."""
        declared = {each.name.name for each in program.statements if isinstance(each, tree.Param)}
        definitions = [text for name, text in self._definitions.items() if name in declared]
        return Request(None, None, self._data, definitions, limits=self._limits)
