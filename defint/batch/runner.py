"""Keep the workers fed from a stream of rows, and file each result as it comes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from queue import Empty, SimpleQueue

from defint.batch.pool import Pool
from defint.batch.rows import Result, Row, Settings

Submit = Callable[[Row], Future[Result]]
_ROWS_AHEAD = 4  # for each worker


@contextmanager
def on_this_machine(jobs: int, settings: Settings) -> Iterator[tuple[Submit, int]]:
    """A way to submit a row, and the number of rows that are done at once."""
    pool, threads = Pool(settings), ThreadPoolExecutor(jobs)
    try:
        yield (lambda row: threads.submit(pool.run, row)), jobs
    finally:
        pool.close()
        threads.shutdown(cancel_futures=True)


def run_rows(rows: Iterable[Row], submit: Submit, workers: int, file: Callable[[Row, Result], None]) -> None:
    running: dict[Future[Result], Row] = {}
    finished: SimpleQueue[Future[Result]] = SimpleQueue()

    def file_until(still_running: int) -> None:
        while len(running) > still_running or not finished.empty():
            try:
                future = finished.get(timeout=0.5)  # on Windows, Ctrl-C does not end an endless wait
            except Empty:
                continue
            file(running.pop(future), future.result())

    for row in rows:
        if row.fault:
            file(row, Result("error", detail=row.fault))
            continue
        future = submit(row)
        running[future] = row
        future.add_done_callback(finished.put)
        file_until(workers * _ROWS_AHEAD)
    file_until(0)
