"""Reading files that may be compressed, and writing them whole or not at all."""

import io
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from typing import BinaryIO, Self, cast

from tollens.base.errors import TollensError
from tollens.base.limits import Limits

CHUNK_BYTES = 2**20
PACKERS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
MAGIC = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\x00": "lzma"} | {b"BZh%d1AY&SY" % n: "bz2" for n in range(1, 10)}
MAGIC_BYTES = 10
EMPTY_BZIP2 = b"\x17rE8P\x90"
ZSTANDARD = b"\x28\xb5\x2f\xfd"


class Input:
    """A file's bytes, or standard input's for `-`, with gzip, bzip2 and xz unpacked on the way.

    Its start can be looked at without using it up, so one reader can choose another even on a pipe.
    """

    def __init__(self, path: str, limits: Limits = Limits()) -> None:
        self.name = "<stdin>" if path == "-" else path
        self.limits = limits
        self._total = 0
        self._ahead = b""
        self._ended = False
        self._packer: str | None = None
        with ExitStack() as stack:
            with self._errors():
                self._stream = _standard_input() if path == "-" else stack.enter_context(open(path, "rb"))
            self._unpack_if_packed()
            self._open_files = stack.pop_all()

    @classmethod
    def of(cls, path: "str | os.PathLike[str] | Input", limits: Limits = Limits()) -> "Input":
        return path if isinstance(path, Input) else cls(os.fspath(path), limits)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._open_files.close()

    @property
    def packed(self) -> bool:
        return self._packer is not None

    def peek(self, size: int) -> bytes:
        """The next `size` bytes, or all that are left. They are still there to be read."""
        while len(self._ahead) < size and (more := self._fetch(size - len(self._ahead))):
            self._ahead += more
        return self._ahead[:size]

    def chunks(self) -> Iterator[bytes]:
        if self._ahead:
            ahead, self._ahead = self._ahead, b""
            yield ahead
        while chunk := self._fetch(CHUNK_BYTES):
            yield chunk

    def read(self) -> bytes:
        chunks, size = [], 0
        for chunk in self.chunks():
            chunks.append(chunk)
            if (size := size + len(chunk)) > self.limits.text_bytes:
                message = f"{self.name} holds more than {self.limits.text_bytes:,} bytes"
                raise TollensError(message, hint=Limits.hint("text_bytes"))
        return b"".join(chunks)

    def _unpack_if_packed(self) -> None:
        start = self.peek(MAGIC_BYTES)
        if start.startswith(ZSTANDARD):
            raise TollensError(
                f"cannot read {self.name}: it is packed with Zstandard", hint="unpack it first"
            )
        self._packer = next((packer for magic, packer in MAGIC.items() if start.startswith(magic)), None)
        if start.startswith(b"BZh") and start.endswith(EMPTY_BZIP2):
            self._packer = "bz2"
        if self._packer:
            self._raw = _Rewound(start, self._stream)
            self._stream = import_module(self._packer).open(self._raw)
            self._ahead, self._total, self._ended = b"", 0, False

    def _fetch(self, size: int) -> bytes:
        if self._ended:  # a terminal would wait for a second Ctrl-D if it were read again
            return b""
        with self._errors():
            data = self._stream.read(size)
        self._ended = len(data) < size
        self._total += len(data)
        if self._packer:
            self._check_unpacked()
        return data

    def _check_unpacked(self) -> None:
        limits = self.limits
        if self._total > limits.unpacked_bytes:
            message = f"{self.name} unpacks to more than {limits.unpacked_bytes:,} bytes"
            raise TollensError(message, hint=Limits.hint("unpacked_bytes"))
        if self._total > max(limits.text_bytes, limits.unpacked_ratio * self._raw.taken):
            message = f"{self.name} unpacks to more than {limits.unpacked_ratio:,} times its size"
            raise TollensError(message, hint=Limits.hint("unpacked_ratio"))

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except MemoryError:
            raise
        except Exception as error:  # each unpacker has exceptions of its own
            if self._packer and not getattr(error, "errno", None):
                damage = "cut short" if isinstance(error, EOFError) else "damaged"
                raise TollensError(f"cannot read {self.name}: the compressed data is {damage}") from None
            if isinstance(error, OSError | ValueError):
                raise TollensError(f"cannot read {self.name}: {cause(error)}") from None
            raise


class _Rewound(io.RawIOBase):
    """A stream with the bytes that were taken from its start put back."""

    def __init__(self, start: bytes, rest: BinaryIO) -> None:
        self._start = io.BytesIO(start)
        self._rest = rest
        self.taken = 0

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        data = self._start.read(size) or self._rest.read(size)
        self.taken += len(data)
        return data


def _standard_input() -> BinaryIO:
    if sys.stdin is None:
        raise ValueError("it is closed")
    return sys.stdin.buffer


def cause(error: Exception) -> str:
    """Why a file could not be used, to follow a colon."""
    if isinstance(error, IsADirectoryError):
        return "it is a folder"
    text = getattr(error, "strerror", None) or str(error)
    return text[:1].lower() + text[1:]


def extension(path: str) -> str:
    """The extension that tells a file's format: `.cnf` for `a.CNF.xz`."""
    stem, last = os.path.splitext(path.lower())
    return os.path.splitext(stem)[1] if last in PACKERS else last


@contextmanager
def replacing(path: "str | os.PathLike[str]") -> Iterator[BinaryIO]:
    """A binary file that takes the place of `path` if the block ends well, and else leaves no trace.

    What cannot be replaced (`-` for standard output, a pipe, a device) is written to directly.
    """
    path = os.fspath(path)
    try:
        if (standard := _standard_stream(path)) is not None:
            yield standard
            standard.flush()
        elif path.endswith(os.sep) or (os.path.exists(path) and not os.path.isfile(path)):
            with open(path, "wb") as file:
                yield file
        else:
            with _draft(os.path.realpath(path)) as draft:
                yield draft
    except (BrokenPipeError, TimeoutError):
        raise  # the reader has had enough, or the work in the block has; the file is not at fault
    except OSError as error:
        name = "standard output" if path == "-" else path
        raise TollensError(f"cannot write {name}: {cause(error)}") from None


@contextmanager
def replacing_packed(path: "str | os.PathLike[str]") -> Iterator[BinaryIO]:
    """As `replacing`, and compressed if the name ends in `.gz`, `.bz2` or `.xz`."""
    packer = PACKERS.get(os.path.splitext(path)[1].lower())
    with replacing(path) as file:
        if packer is None:
            yield file
            return
        if packer == "gzip":  # with no name and no date in it, the same input gives the same bytes
            packed = import_module(packer).GzipFile("", "wb", 6, file, mtime=0)
        else:
            packed = import_module(packer).open(file, "wb")
        with packed:
            yield cast(BinaryIO, packed)


def same_file(first: str, second: str) -> bool:
    try:
        return "-" not in (first, second) and os.path.isfile(first) and os.path.samefile(first, second)
    except OSError:
        return False


def protect_inputs(inputs: Iterable[str], *outputs: str, noun: str = "output") -> None:
    for source in inputs:
        for output in outputs:
            if same_file(source, output):
                raise TollensError(
                    f"{output} is one of the inputs", hint=f"choose another name for the {noun}"
                )


def _standard_stream(path: str) -> BinaryIO | None:
    """These may lead to a file that the shell has opened for appending, which must not be replaced."""
    if path in ("-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"):
        stream = sys.stdout
    elif path in ("/dev/stderr", "/dev/fd/2", "/proc/self/fd/2"):
        stream = sys.stderr
    else:
        return None
    stream.flush()
    return stream.buffer


@contextmanager
def _draft(target: str) -> Iterator[BinaryIO]:
    draft = os.path.join(os.path.dirname(target), f".tollens-{os.urandom(6).hex()}.tmp")
    try:
        mode = stat.S_IMODE(os.stat(target).st_mode)
        os.close(os.open(target, os.O_WRONLY))  # a rename alone would overwrite a read-only file
    except FileNotFoundError:
        mode = None
    try:
        with open(draft, "xb") as file:
            if mode is not None:
                os.chmod(draft, mode)
            yield file
        os.replace(draft, target)
    except BaseException:
        with suppress(OSError):
            os.remove(draft)
        raise
