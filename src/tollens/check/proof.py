"""Checks a proof that a CNF has no solution: DRAT or LRAT, as text or binary."""

import os
import re

from tollens.base.files import Input
from tollens.base.limits import Limits
from tollens.base.text import first_statement, read_blocks
from tollens.check.drat import DratChecker
from tollens.check.lrat import LratChecker
from tollens.check.steps import Steps
from tollens.check.verdict import Rejection, Verdict
from tollens.cnf.formula import Cnf

__all__ = ["Verdict", "check_proof", "is_binary"]

SAMPLE_BYTES = 2**16


def check_proof(
    cnf: Cnf, path: str | os.PathLike[str] | Input, limits: Limits = Limits(), *, lrat: bool | None = None
) -> Verdict:
    """Whether the proof refutes the formula. Its content tells its form, unless `lrat` is given."""
    with Input.of(path, limits) as file, memoryview(cnf.literals):  # the view keeps the literals in place
        binary = is_binary(file)
        if lrat is None:
            lrat = _is_binary_lrat(file.peek(SAMPLE_BYTES), cnf.clauses) if binary else _is_text_lrat(file)
        chunks = file.chunks() if binary else (block.data for block in read_blocks(file))
        steps = Steps(chunks, binary, lrat, len(cnf.literals))
        checker = LratChecker(steps) if lrat else DratChecker(steps)
        form = "binary " * binary + ("LRAT" if lrat else "DRAT")
        try:
            checker.check(*cnf.literals.buffer_info())
        except Rejection as fault:
            step, place = (steps.count, steps.place) if fault.step is None else (fault.step, fault.place)
            where = f"step {step}, {'at byte' if binary else 'on line'} {place}: " if step else ""
            line = place if step and not binary else None
            return Verdict(False, where + fault.cause, form, steps.count, step=step or None, line=line)
        return Verdict(True, "", form, steps.count, checker.checked, checker.rat)


def is_binary(file: Input) -> bool:
    start = file.peek(SAMPLE_BYTES)
    return start[:1] in (b"a", b"d") and bool(re.search(rb"\0|\A[^\n]*[\x01-\x08\x0e-\x1f\x80-\xff]", start))


def _is_text_lrat(file: Input) -> bool:
    """An LRAT line is a number, and then either `d` or two lists that end in 0."""
    words = first_statement(file).partition(b"c")[0].split()
    return len(words) > 2 and words[0].isdigit() and (words[1] == b"d" or words.count(b"0") == 2)


def _is_binary_lrat(start: bytes, clauses: int) -> bool:
    """Zero bytes cut both forms into lists. Every list starts with `a` or `d`, except for LRAT's hints."""
    lists = start.split(b"\0")
    as_drat = next((at for at, items in enumerate(lists[:-1]) if items[:1] not in (b"a", b"d")), len(lists))
    as_lrat, numbers = 0, [clauses]
    while as_lrat < len(lists) - 1:
        if number := re.match(rb"a([\x80-\xff]{0,8}[\x01-\x7f])", lists[as_lrat]):
            numbers.append(sum((byte & 0x7F) << 7 * at for at, byte in enumerate(number[1])) // 2)
            as_lrat += 2
        elif lists[as_lrat].startswith(b"d"):
            as_lrat += 1
        else:
            return as_lrat > as_drat
    if as_drat < len(lists):
        return True
    # A few steps may parse either way. A bare `a` is DRAT's empty clause, and LRAT's numbers rise.
    return b"a" not in lists and as_lrat < len(lists) and len(numbers) > 1 and numbers == sorted(set(numbers))
