"""The server's workers. A job that is no longer wanted ends with its process, whatever it was doing."""

import asyncio
import os
import pickle
import signal
import sys
from asyncio.subprocess import PIPE, Process
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cached_property

from tollens.cli.editor.reports import Report

MOST_WORKERS = 4
FIRST_WORKERS = 2  # so that one is ready while the other is on stale work
PATIENCE = 0.25  # seconds for which a stale job may go on: about what a new process costs
LAST_WAIT = 5.0  # seconds for a killed process to go


class Pool:
    def __init__(self) -> None:
        self._idle: list[Process] = []
        self._all: set[Process] = set()
        self._vigils: set[asyncio.Task[None]] = set()
        self._room = asyncio.Semaphore(MOST_WORKERS)

    @cached_property
    def _warming(self) -> "asyncio.Task[None]":
        async def start_some() -> None:
            self._idle += [await self._start() for _ in range(FIRST_WORKERS)]

        return asyncio.create_task(start_some())

    async def run(
        self, job: str, file: str, buffers: Mapping[str, str], seconds: float, take: Callable[[Report], None]
    ) -> str | None:
        """Gives the reason if the job did not end well. Once cancelled, it calls `take` no more."""
        async with self._room:
            await asyncio.wait([self._warming])
            self._idle = [worker for worker in self._idle if worker.returncode is None]
            worker = self._idle.pop() if self._idle else await self._start()
            reports: list[Callable[[Report], None]] = [take]
            work = asyncio.create_task(self._converse(worker, (job, file, buffers, seconds), reports))
            try:
                return await asyncio.shield(work)
            except asyncio.CancelledError:
                reports.clear()
                await asyncio.wait([work], timeout=PATIENCE)
                raise
            finally:
                if not work.done():
                    self._end(worker)

    def close(self) -> None:
        for worker in list(self._all):
            self._end(worker)

    async def _start(self) -> Process:
        # -P keeps the folder that the editor was started in off the path: it may hold anyone's Python files.
        command = sys.executable, "-P", "-B", "-m", "tollens.cli.editor.worker"
        self._all.add(worker := await asyncio.create_subprocess_exec(*command, stdin=PIPE, stdout=PIPE))
        self._vigils.add(vigil := asyncio.create_task(self._outlive(worker)))
        vigil.add_done_callback(self._vigils.discard)
        return worker

    async def _outlive(self, worker: Process) -> None:
        """Keeps the loop open until the worker has gone. Asyncio complains of one that ends later."""
        try:
            await worker.wait()
        except asyncio.CancelledError:
            self._end(worker)
            with suppress(TimeoutError):
                await asyncio.wait_for(worker.wait(), LAST_WAIT)
            raise

    async def _converse(
        self, worker: Process, request: object, takers: list[Callable[[Report], None]]
    ) -> str | None:
        assert worker.stdin and worker.stdout
        data, failure = pickle.dumps(request), None
        worker.stdin.write(len(data).to_bytes(8) + data)
        try:
            read = worker.stdout.readexactly
            while (message := pickle.loads(await read(int.from_bytes(await read(8))))) is not None:
                if isinstance(message, str):
                    failure = message
                for take in takers if isinstance(message, Report) else ():
                    take(message)
        except asyncio.IncompleteReadError:
            failure = "it took too long, or too much memory"
        if failure or worker not in self._all:
            self._end(worker)
        else:
            self._idle.append(worker)
        return failure

    def _end(self, worker: Process) -> None:
        """Not by `worker.kill`, which reaps a process that has already ended behind asyncio's back."""
        if worker in self._all and worker.returncode is None:
            with suppress(ProcessLookupError):
                os.kill(worker.pid, signal.SIGKILL)
        self._all.discard(worker)
