"""Room for recursion: a formula may nest far deeper than Python's stack allows."""

import sys
import threading
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

STACK_BYTES = 512 * 2**20  # address space only: pages are touched as the recursion reaches them
HEADROOM_BYTES = 64 * 2**20  # likewise: they are never touched
FRAMES = 600_000

_lock = threading.Lock()
_workers: set["_Worker"] = set()
_usual_frames = sys.getrecursionlimit()


def breathe() -> None:
    """Compiled loops call this now and then: entering Python code lets other threads and Ctrl-C in."""


def require_headroom() -> None:
    """Raise `MemoryError` early. With no memory at all, Python can abort while it unwinds a deep stack."""
    bytes(HEADROOM_BYTES)


def deeply(work: Callable[[], T], timeout: float | None = None) -> T:
    """Run `work` on a thread with a large stack. Its result, its error and Ctrl-C all pass through.

    When `timeout` seconds have gone by, the work is stopped and `TimeoutError` raised.
    """
    if isinstance(threading.current_thread(), _Worker):
        return work()
    results: list[T] = []
    worker = _Worker(lambda: results.append(work()))
    try:
        worker.launch()
        if not worker.finished.wait(timeout and min(timeout, threading.TIMEOUT_MAX)):
            raise TimeoutError
        worker.join()  # or the stacks of several could be mapped at once
    except (KeyboardInterrupt, TimeoutError):
        worker.interrupt()
        raise
    finally:
        worker.retire()
    if worker.error is not None:
        raise worker.error
    return results[0]


def recursive(function: Callable[P, T]) -> Callable[P, T]:
    """Marks the way in to code that recurses over a formula: whoever calls it, it runs `deeply`."""

    @wraps(function)
    def with_room(*args: P.args, **kwargs: P.kwargs) -> T:
        return deeply(lambda: function(*args, **kwargs))

    return with_room


class _Worker(threading.Thread):
    def __init__(self, work: Callable[[], None]) -> None:
        super().__init__(daemon=True)
        self.work = work
        self.error: BaseException | None = None
        self.finished = threading.Event()

    def run(self) -> None:
        try:
            self.work()
        except BaseException as error:
            self.error = error
        finally:
            self.finished.set()

    def launch(self) -> None:
        # Both settings belong to the whole process, so they are put back as soon as they can be.
        global _usual_frames
        with _lock:
            if not _workers:
                _usual_frames = sys.getrecursionlimit()
                sys.setrecursionlimit(max(FRAMES, _usual_frames))
            _workers.add(self)
            usual_stack = threading.stack_size(STACK_BYTES)
            try:
                self.start()
            except RuntimeError as error:
                raise MemoryError from error
            finally:
                threading.stack_size(usual_stack)

    def retire(self) -> None:
        with _lock:
            _workers.discard(self)
            if not _workers:
                sys.setrecursionlimit(_usual_frames)

    def interrupt(self) -> None:
        import ctypes

        if self.ident is not None and not self.finished.is_set():
            raise_in_thread = ctypes.pythonapi.PyThreadState_SetAsyncExc
            raise_in_thread(ctypes.c_ulong(self.ident), ctypes.py_object(KeyboardInterrupt))
            self.join()
