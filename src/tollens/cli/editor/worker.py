"""A process that runs jobs for the server. Each request and each report is a pickle, after its length."""

import gc
import os
import pickle
import resource
import signal
import sys
from contextlib import suppress
from typing import BinaryIO

from tollens.cli.editor import jobs

MEMORY = 4 * 2**30  # of address space
GRACE = 2.0  # seconds past a job's limit, after which the process ends itself


def serve(requests: BinaryIO, reports: BinaryIO) -> None:
    """None ends a job's reports. A text in their place is a fault of ours."""

    def send(message: object) -> None:
        data = pickle.dumps(message)
        reports.write(len(data).to_bytes(8) + data)
        reports.flush()

    while size := int.from_bytes(requests.read(8)):
        job, file, buffers, seconds = pickle.loads(requests.read(size))
        signal.setitimer(signal.ITIMER_REAL, seconds + GRACE)
        try:
            for report in getattr(jobs, job)(file, buffers, seconds):
                send(report)
        except MemoryError:
            send("out of memory")
        except Exception as error:
            send(f"internal fault: {type(error).__name__}: {error}")
        signal.setitimer(signal.ITIMER_REAL, 0)
        send(None)
        gc.collect()  # between two keystrokes


if __name__ == "__main__":
    gc.freeze()
    gc.set_threshold(200_000, 20, 20)
    sys.set_int_max_str_digits(0)
    for kind, most in (resource.RLIMIT_AS, MEMORY), (resource.RLIMIT_CORE, 0):
        with suppress(ValueError, OSError):  # it is lower already
            resource.setrlimit(kind, (most, most))
    # Out of the way of a model that names /dev/stdin as its data.
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    with suppress(BrokenPipeError, KeyboardInterrupt):
        serve(*pipes)
    os._exit(0)
