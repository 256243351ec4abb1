"""A Dask cluster, started here or joined, as a place to send cubes. Dask does the scheduling."""

import asyncio
import logging
import os
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import Any

from tollens.base.deep import deeply
from tollens.base.errors import InternalError, TollensError
from tollens.solving.cubes.local_workers import LOCAL_CONFIGURATION, LOOPBACK, LocalWorkers
from tollens.solving.cubes.solver import Pace, Question, Report
from tollens.solving.cubes.tree import Cube

try:
    import dask
    import distributed
except ImportError:
    raise TollensError(
        "a cluster needs Dask Distributed",
        hint="install the extra tollens[cluster]: in a clone, pip install '.[cluster]'",
    ) from None

from tollens.solving.cubes.plugins import Posted, Sweeper, conquer

CONNECT_SECONDS = 3
CENSUS_SECONDS = 1  # between counts of the workers
SILENCE_SECONDS = 60  # after which a scheduler counts as lost
RESUME = "with a journal, the same command goes on from the cubes that were finished"


class Cluster:
    def __init__(self, address: str, local: LocalWorkers | None, stack: ExitStack) -> None:
        """Whatever must be closed or stopped goes on the stack."""
        self._address = address
        self._local = local
        self._threads, self._counted = 0, -float("inf")
        self.silent_since: float | None = None
        stack.enter_context(_quiet())
        if local:
            address = _start_scheduler(stack)
            local.report_to(address)
            stack.callback(local.dismiss)  # before the scheduler closes, or it would wait for them
        try:
            if not local:
                deeply(
                    lambda: asyncio.run(_try_connecting(address))
                )  # on a thread: a notebook has its own loop
            self.client: Any = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception as error:  # whatever else listens there may answer anything
            hint = "start one with 'dask scheduler', or use the cluster 'local'"
            hint = hint if isinstance(error, OSError) else str(error) or hint
            raise TollensError(f"cannot reach a Dask scheduler at {address}", hint=hint) from None
        stack.callback(self._disconnect)

    def threads(self) -> int:
        """How many cubes can be worked on at once. It changes as workers come and go."""
        if self._local and self._local.supervised:
            return self._local.size
        if time.monotonic() - self._counted > CENSUS_SECONDS:
            self._take_census()
        if self._local and not self._threads:
            raise TollensError("every local worker has died, perhaps for lack of memory", hint=RESUME)
        return self._threads

    def _take_census(self) -> None:
        with self.errors():
            asked = time.monotonic()
            try:
                self._threads = sum(self.client.nthreads(callback_timeout=CENSUS_SECONDS).values())
                self.silent_since = None
            except TimeoutError:
                self.silent_since = self.silent_since or asked
                if time.monotonic() - self.silent_since > SILENCE_SECONDS:
                    raise
            self._counted = time.monotonic()

    @contextmanager
    def posting(self, question: Question, timeout: float | None) -> Iterator["Jobs"]:
        """Leaving the block stops the work on the question, and frees the workers' memory."""
        client, jobs = self.client, Jobs(self, f"tollens-{os.urandom(8).hex()}")

        async def post() -> None:
            await client.register_plugin(Sweeper(jobs.name, client.id))
            # The scheduler keeps the plugin before it tells the workers, of which one may just have died.
            with suppress(OSError):
                await client.register_plugin(Posted(question), name=jobs.name)

        async def withdraw() -> None:
            await client.cancel(list(jobs.running))
            await client.unregister_worker_plugin(jobs.name)
            await client.unregister_scheduler_plugin(jobs.name)

        try:
            with self.errors(), suppress(TimeoutError):  # the caller's clock tells it the same
                client.sync(post, callback_timeout=timeout)
            yield jobs
        finally:
            if client.status == "running":
                with suppress(Exception):  # if this fails, the sweeper does it
                    client.sync(withdraw, callback_timeout=CONNECT_SECONDS)

    @contextmanager
    def errors(self) -> Iterator[None]:
        try:
            yield
        except (TollensError, InternalError, MemoryError):
            raise
        except distributed.KilledWorker:
            message = "several workers died on the same cube, perhaps for lack of memory"
            raise TollensError(message, hint=RESUME) from None
        except Exception as error:
            if self.client.status != "running" or isinstance(error, OSError | distributed.CancelledError):
                raise TollensError(f"lost the scheduler at {self._address}", hint=RESUME) from None
            hint = "the scheduler and the workers need the same versions of Tollens and Dask as the client"
            raise TollensError(f"the cluster failed: {type(error).__name__}: {error}", hint=hint) from None

    def _disconnect(self) -> None:
        with suppress(OSError):
            self.client.close(timeout=CONNECT_SECONDS)


class Jobs:
    """The cubes of one question that are with the cluster. Dask gives a dead worker's to another."""

    def __init__(self, cluster: Cluster, name: str) -> None:
        self.name = name
        self.running: dict[Any, tuple[Cube, Pace]] = {}
        self._cluster = cluster
        self._ended: SimpleQueue[Any] = SimpleQueue()

    def submit(self, cube: Cube, pace: Pace, seconds: float) -> None:
        with self._cluster.errors():
            future = self._cluster.client.submit(conquer, self.name, cube, pace, seconds, pure=False)
        self.running[future] = cube, pace
        future.add_done_callback(self._ended.put)

    def next_report(self, timeout: float) -> tuple[Cube, Report] | None:
        try:
            future = self._ended.get(timeout=timeout)
        except Empty:
            return None
        with self._cluster.errors():
            try:
                report = future.result(timeout)
            except TimeoutError:  # its worker died before the report was fetched, so it is being done again
                future.add_done_callback(self._ended.put)
                return None
        self._cluster.silent_since = None  # it may be too busy for a census, but it is there
        cube, pace = self.running.pop(future)
        future.release()
        return cube, report or Report([], [cube], pace, Counter())


def _start_scheduler(stack: ExitStack) -> str:
    with dask.config.set(LOCAL_CONFIGURATION):
        local = distributed.LocalCluster(
            n_workers=0,
            host=LOOPBACK,
            protocol="tcp://",
            dashboard_address=None,
            silence_logs=False,
            scheduler_kwargs={"dashboard": False, "dashboard_address": f"{LOOPBACK}:0"},
        )
    return stack.enter_context(local).scheduler_address


async def _try_connecting(address: str) -> None:
    """Dask's client would wait for ever on a port that accepts the connection and then says nothing."""
    arguments = distributed.Security().get_connection_args("client")
    async with asyncio.timeout(CONNECT_SECONDS):
        connection = await distributed.comm.connect(address, timeout=CONNECT_SECONDS, **arguments)
        await connection.close()


def _is_news(record: logging.LogRecord) -> bool:
    """Giving up on a dead worker's report leaves a task of Dask's to fail, at some later collection."""
    return not (record.exc_info and isinstance(record.exc_info[1], distributed.client.AllExit))


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs its every move to standard error. What matters comes to us as an exception."""
    logging.getLogger("asyncio").addFilter(_is_news)
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        logger.setLevel(level)
