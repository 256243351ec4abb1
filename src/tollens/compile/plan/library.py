"""A call from a model into a library. Whatever goes wrong inside is reported at the call."""

from collections.abc import Sequence
from itertools import islice

from tollens.base.errors import Span, TollensError
from tollens.compile.builder import Builder
from tollens.compile.plan.expressions import Apply, Call, Function, Local
from tollens.compile.plan.step import Run, Step
from tollens.compile.values import Value


def library_call(run: Run, span: Span, arguments: Sequence[Step], function: Function) -> Step:
    call = Call(run, span, [Local(run, span, slot) for slot in range(len(arguments))], function)
    name, *parameters = [each.name for each in (function.definition.name, *function.definition.parameters)]

    def enter(build: Builder, *values: Value) -> Value:
        warned = len(build.notices)
        try:
            return call.evaluate(list(values))
        except TollensError as error:
            cause = error.message.removesuffix(f" (in the call on line {span.line})")
            hint = error.hint if error.hint and "--limit" in error.hint else None
            message = f"{cause} (in {name}({', '.join(parameters)}))"
            raise type(error)(message, span, hint) from None
        finally:
            build.at = span
            for place in list(islice(build.notices, warned, None)):
                build.warn(build.notices.pop(place).message)

    return Apply(run, span, arguments, enter)
