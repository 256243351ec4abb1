"""From what a command line names to something that can be asked questions.

Readers and the compiler are imported where they are used: a circuit or a CNF needs few of them.
"""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from tollens.base.errors import Source, TollensError
from tollens.base.files import Input, extension
from tollens.base.foreign import naming_foreign
from tollens.base.limits import Limits
from tollens.base.text import read_text, source_of

if TYPE_CHECKING:
    from tollens.cnf.dimacs import Dimacs
    from tollens.formats.circuits.netlist import Netlist
    from tollens.solving.problem import Problem
    from tollens.syntax.tree import Program
    from tollens.tasks.questions import ModelQuestions, Questions


class Format(NamedTuple):
    extensions: tuple[str, ...]
    parser: str = ""  # module:function, from a Source and Limits to a Program or a Netlist


FORMATS = {
    "tollens": Format((".tol",), "syntax.parser:parse"),
    "dimacs": Format((".cnf", ".dimacs")),
    "wcnf": Format((".wcnf",)),
    "aiger": Format((".aag", ".aig"), "formats.circuits.aiger:parse_aiger"),
    "bench": Format((".bench",), "formats.circuits.bench:parse_bench"),
    "clauses": Format((".clauses",), "formats.logic.clauses:parse_clauses"),
    "limboole": Format((".limboole", ".in"), "formats.logic.limboole:parse_limboole"),
    "tptp": Format((".p", ".tptp", ".ax"), "formats.logic.tptp:parse_tptp"),
}


class Request(NamedTuple):
    path: str | None
    text: str | None = None  # instead of a path
    data: Sequence[str] = ()
    definitions: Sequence[str] = ()  # NAME=VALUE
    choices: Sequence[str] = ()  # KIND=METHOD
    limits: Limits = Limits()
    relaxed: bool = False
    format: str | None = None  # a key of FORMATS; None to go by the file
    names: str | None = None  # the file in which Yosys has named a circuit's pins

    @property
    def files(self) -> list[str]:
        """Those that it names, which is without what they include."""
        files = [self.path or "-", *filter(None, [self.names])]
        for spec in self.data:
            path = spec if os.path.exists(spec) else os.path.expanduser(spec.partition("=")[2] or spec)
            files += [path, re.sub(r"(?is)(\.xls[xm])#.+", r"\1", path)]  # a workbook, without its #SHEET
        return files


def read(request: Request, allow_wcnf: bool = False) -> Program | Netlist | Dimacs:
    """What the file or the text holds. Standard input can be read only once."""
    content = _content(request, allow_wcnf)
    if request.names is None:
        return content
    from tollens.formats.circuits.netlist import Netlist
    from tollens.formats.circuits.yosys import with_map

    if not isinstance(content, Netlist):
        raise TollensError(f"--map names the pins of a circuit, and {_name(request) or 'the text'} is none")
    return with_map(content, read_text(request.names, request.limits))


def _content(request: Request, allow_wcnf: bool) -> Program | Netlist | Dimacs:
    if request.path is None:
        if request.format in ("dimacs", "wcnf"):
            raise TollensError("DIMACS is read from a file or from standard input, not from -e")
        return _parse(source_of("<text>", request.text or ""), request.format or "tollens", request.limits)
    with Input(request.path, request.limits) as file:
        format = request.format or _format_of(file)
        if format in ("dimacs", "wcnf"):
            from tollens.cnf.dimacs import read_dimacs

            return read_dimacs(
                file, request.relaxed, request.limits, allow_wcnf=allow_wcnf, is_wcnf=format == "wcnf"
            )
        with naming_foreign(file, by_extension=request.format is None):
            if format == "aiger":
                from tollens.formats.circuits.aiger import read_aiger

                return read_aiger(file, request.limits)
            return _parse(read_text(file), format, request.limits)


def load_questions(request: Request, allow_wcnf: bool = False) -> Questions:
    """A model, or a CNF."""
    from tollens.tasks.questions import CnfQuestions, ModelQuestions

    content = read(request, allow_wcnf)
    if not hasattr(content, "cnf"):
        return ModelQuestions(problem_of(as_program(content, request), request))
    if request.data or request.definitions or request.choices:
        raise TollensError(f"{_name(request)} is a CNF, which takes no --data, -D or --encode")
    cnf, notices = cast("Dimacs", content)
    if hasattr(cnf, "soft"):
        from tollens.tasks.wcnf import WcnfQuestions

        return WcnfQuestions(cnf, notices, request.limits)
    return CnfQuestions(cnf, notices, request.limits)


def load_model(request: Request) -> ModelQuestions:
    from tollens.tasks.questions import ModelQuestions

    return ModelQuestions(problem_of(as_program(read(request), request), request))


def as_program(content: Program | Netlist | Dimacs, request: Request) -> Program:
    from tollens.syntax.tree import Program

    if isinstance(content, Program):
        return content
    from tollens.formats.circuits.as_model import model_of
    from tollens.formats.circuits.netlist import Netlist

    if isinstance(content, Netlist):
        return model_of(content)
    hint = "solve, count and sat read DIMACS"
    raise TollensError(f"{_name(request)} is a CNF, but this needs a model", hint=hint)


def problem_of(program: Program, request: Request, values: Mapping[str, Any] | None = None) -> Problem:
    """`values` are parameters that come from Python, not from text."""
    from tollens.compile.encodings import Encodings
    from tollens.solving.problem import Problem, gather_parameters

    definitions = dict(values or {})
    if request.definitions:
        from tollens.formats.data.parameters import parse_definition

        definitions |= dict(parse_definition(text, request.limits) for text in request.definitions)
    choices = {
        kind.replace("-", "_"): method
        for kind, _, method in (text.partition("=") for text in request.choices)
    }
    parameters = gather_parameters(request.data, definitions, request.limits)
    return Problem(program, parameters, Encodings().but(**choices), request.limits)


def _name(request: Request) -> str | None:
    return "<stdin>" if request.path == "-" else request.path


def _format_of(file: Input) -> str:
    suffix = extension(file.name)
    for name, format in FORMATS.items():
        if suffix in format.extensions:
            return name
    if re.match(rb"a[ai]g \d+ \d", file.peek(32)):
        return "aiger"
    from tollens.cnf.dimacs import is_dimacs

    return "dimacs" if is_dimacs(file) else "tollens"


def _parse(source: Source, format: str, limits: Limits) -> Program | Netlist:
    module, _, function = FORMATS[format].parser.partition(":")
    return getattr(import_module(f"tollens.{module}"), function)(source, limits)
