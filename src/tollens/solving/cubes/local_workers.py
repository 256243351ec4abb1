"""The workers of a local cluster, from the client's side. This needs no Dask, so it can start them first."""

import os
import signal
import subprocess
import sys
from contextlib import ExitStack, suppress
from tempfile import TemporaryDirectory

LOOPBACK = "127.0.0.1"
# Dask serves HTTP even without a dashboard, so it gets no pages. Its profilers would only take our time.
LOCAL_CONFIGURATION = {
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "500ms",
}


class LocalWorkers:
    """The supervisor is a new program: from here, `multiprocessing` would run the caller's script again."""

    def __init__(self, size: int, stack: ExitStack) -> None:
        self.size = size
        folder = stack.enter_context(TemporaryDirectory(prefix="tollens-", ignore_cleanup_errors=True))
        environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)),
            "TMPDIR": folder,
            **{f"DASK_{key.upper().replace('.', '__')}": repr(v) for key, v in LOCAL_CONFIGURATION.items()},
        }
        self._supervisor = subprocess.Popen(
            [sys.executable, "-P", "-m", "tollens.solving.cubes.supervisor", str(size), folder],
            bufsize=0,
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        stack.enter_context(self._supervisor)
        stack.callback(self.dismiss)

    @property
    def supervised(self) -> bool:
        return self._supervisor.poll() is None

    def report_to(self, scheduler: str) -> None:
        assert self._supervisor.stdin
        with suppress(BrokenPipeError):  # the cluster will find that it has no workers
            self._supervisor.stdin.write(f"{scheduler}\n".encode())

    def dismiss(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._supervisor.pid, signal.SIGKILL)
