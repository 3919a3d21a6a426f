"""Run rows on a Dask cluster. Each Dask worker keeps a Pool, so rows are as well isolated as at home."""

from __future__ import annotations

import threading
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress

from defint.batch.pool import Pool
from defint.batch.rows import Result, Row, Settings
from defint.errors import DefintError, InputError

_SECONDS_TO_CONNECT = 10
_SECONDS_FOR_A_WORKER = 120
_pools: dict[str, Pool] = {}  # by run, inside a Dask worker
_pools_lock = threading.Lock()


@contextmanager
def on_cluster(address: str, settings: Settings) -> Iterator[tuple[Callable[[Row], Future[Result]], int]]:
    """A way to submit a row, and the number of rows that the cluster does at once."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install "defint[dask]"') from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    run = uuid.uuid4().hex

    def submit(row: Row) -> Future[Result]:
        outcome: Future[Result] = Future()

        def finish(task: Future[Result]) -> None:
            try:
                outcome.set_result(task.result())
            except KilledWorker:
                outcome.set_result(Result("crashed", detail="the Dask workers that took this row died"))
            except BaseException as error:
                outcome.set_exception(
                    DefintError(f"the Dask cluster failed: {type(error).__name__}: {error}")
                )

        try:
            client.submit(_run_row, row, settings, run, pure=False).add_done_callback(finish)
        except Exception as error:  # Dask has no one class for a lost connection
            raise DefintError(f"the Dask cluster failed: {error}") from None
        return outcome

    with client:
        try:
            client.wait_for_workers(1, timeout=_SECONDS_FOR_A_WORKER)
        except TimeoutError:
            raise InputError(f"the Dask cluster at {address} has no workers") from None
        try:
            yield submit, sum(client.nthreads().values())
        finally:
            with suppress(Exception):  # the cluster may be gone, and its pools with it
                client.run(_close_pool, run)


def _run_row(row: Row, settings: Settings, run: str) -> Result:
    with _pools_lock:
        pool = _pools.setdefault(run, Pool(settings))
    return pool.run(row)


def _close_pool(run: str) -> None:
    with _pools_lock:
        pool = _pools.pop(run, None)
    if pool:
        pool.close()
