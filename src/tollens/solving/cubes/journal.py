"""A file of finished cubes, from which a killed run resumes. docs/parallel.md has the format."""

import fcntl
import hashlib
import json
import os
import re
import sys
import zlib
from array import array
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from tollens.base.errors import TollensError
from tollens.base.files import cause
from tollens.cnf.formula import Cnf
from tollens.solving.cubes.tree import Finished

VERSION = 1
START = b"tollens journal "
START_AFRESH = "name another file, or delete this one to start afresh"


def fingerprint(cnf: Cnf) -> str:
    """Of the clauses and the projection, the same on every machine."""
    digest = hashlib.sha256()
    for numbers in [cnf.clauses, cnf.projection is not None], cnf.literals, cnf.projection or ():
        words = array("i", numbers)
        if sys.byteorder == "big":
            words.byteswap()
        digest.update(words)
    return digest.hexdigest()[:32]


class Journal:
    """One run may put several questions, such as one for each claim. The first tells whose journal it is."""

    def __init__(self, path: str) -> None:
        self.path = path
        self._formula: str | None = None
        self._claimed = False
        self._finished: dict[str, list[Finished]] = {}
        self._whole = 0  # bytes, up to the end of the last whole line
        if path == "-" or (os.path.exists(path) and not os.path.isfile(path)):
            raise TollensError(f"a journal must be an ordinary file, and {path} is none")
        with self._errors():
            self._file = open(path, "a+b")  # noqa: SIM115
            try:
                self._lock()
                self._read()
            except BaseException:
                self._file.close()
                raise

    def close(self) -> None:
        with self._errors():
            self._file.close()

    def claim(self, cnf: Cnf) -> None:
        """Only now is the file changed. Calls after the first do nothing."""
        if self._claimed:
            return
        formula = fingerprint(cnf)
        if self._formula not in (None, formula):
            raise TollensError(f"{self.path} is the journal of another formula", hint=START_AFRESH)
        with self._errors():
            self._file.truncate(self._whole)
        if self._formula is None:
            self._append(START + f"{VERSION} {formula}\n".encode())
        self._claimed = True

    def finished(self, question: str) -> list[Finished]:
        return list(self._finished.get(question, ()))

    def record(self, question: str, finished: Sequence[Finished]) -> None:
        lines = []
        for cube, found, seconds, solutions, _ in finished:
            # The count is in hexadecimal, which Python reads at any length.
            fields = [question, cube, f"{found:x}", round(seconds, 4), solutions[:1]]
            text = json.dumps(fields, separators=(",", ":")).encode()
            lines.append(b"%08x %s\n" % (zlib.crc32(text), text))
        self._append(b"".join(lines))

    def damaged(self, how: str) -> TollensError:
        return TollensError(f"the journal {self.path} is damaged: {how}", hint=START_AFRESH)

    def _append(self, data: bytes) -> None:
        with self._errors():
            self._file.write(data)
            self._file.flush()

    def _lock(self) -> None:
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise TollensError(f"the journal {self.path} is in use by another run") from None

    def _read(self) -> None:
        self._file.seek(0)
        first = self._file.readline(200)
        if START.startswith(first) or re.fullmatch(START + rb"%d( [0-9a-f]{0,32})?" % VERSION, first):
            return  # new, or torn within its first line
        header = re.fullmatch(START + rb"(\d+) (.*?)\r?\n", first)
        if header is None:
            raise TollensError(f"{self.path} is not a journal", hint="name a new file")
        if int(header[1]) != VERSION:
            message = (
                f"{self.path} is a journal of version {int(header[1])}, and this Tollens reads {VERSION}"
            )
            raise TollensError(message, hint="upgrade Tollens, or name another file")
        self._formula, self._whole = header[2].decode(errors="replace"), len(first)
        self._read_cubes(self._file)

    def _read_cubes(self, lines: Iterable[bytes]) -> None:
        torn = None
        for number, line in enumerate(lines, 2):
            if torn:
                raise self.damaged(f"line {torn} fails its checksum")
            checksum, _, text = line.rstrip().partition(b" ")
            if not line.endswith(b"\n") or not text or checksum != b"%08x" % zlib.crc32(text):
                torn = number
                continue
            try:
                question, cube, found, seconds, solutions = json.loads(text)
                done = Finished(tuple(array("i", cube)), int(found, 16), seconds, solutions)
                self._finished.setdefault(question, []).append(done)
            except (ValueError, TypeError, OverflowError):
                raise self.damaged(f"line {number} is not a cube") from None
            self._whole += len(line)

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except (OSError, ValueError) as error:
            raise TollensError(f"cannot use the journal {self.path}: {cause(error)}") from None
