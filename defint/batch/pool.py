"""Worker processes, each doing one row at a time, so that a hang or a crash costs that row alone."""

from __future__ import annotations

import json
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import Any

from defint.batch.rows import Result, Row, Settings
from defint.errors import DefintError

# Not multiprocessing: a Dask worker is a daemon process, which that forbids to have children.
_START = "import sys; sys.path[:] = sys.argv[1:]; from defint.batch.worker import serve; serve()"
_STARTS_TRIED = 2
# The caches of SymPy and the engine are bounded, but they go on filling for many thousands of rows.
_ROWS_IN_A_LIFE = 1250


class _Worker:
    def __init__(self) -> None:
        self.rows_done = 0
        # In its own session, so that Ctrl-C reaches the parent alone.
        self.process = subprocess.Popen(
            [sys.executable, "-c", _START, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
        )

    def ask(self, message: object) -> Any:
        """The reply, or None if the process has died."""
        assert self.process.stdin and self.process.stdout
        try:
            self.process.stdin.write(json.dumps(message).encode() + b"\n")
            self.process.stdin.flush()
            return json.loads(self.process.stdout.readline())
        except (OSError, ValueError):
            return None

    def stop(self) -> None:
        self.process.kill()
        with suppress(OSError), self.process:  # closes the pipes and waits
            pass


class Pool:
    """Starts a process for each thread that calls `run` at the same time."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._lock = threading.Lock()
        self._idle: list[_Worker] = []
        self._busy: list[_Worker] = []
        self._closed = False

    def run(self, row: Row) -> Result:
        worker = self._ready_worker()
        started = time.monotonic()
        if (reply := worker.ask(row)) is not None:
            worker.rows_done += 1
            self._release(worker, alive=worker.rows_done < _ROWS_IN_A_LIFE)
            return Result(*reply)
        elapsed, limit = time.monotonic() - started, self._settings.timeout
        self._release(worker, alive=False)
        if elapsed >= limit:
            return Result(
                "timeout", detail=f"no answer within the time limit of {limit:g} s", seconds=elapsed
            )
        detail = f"the worker process died with exit status {worker.process.returncode}"
        return Result("crashed", detail=detail, seconds=elapsed)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in self._busy:
                worker.process.kill()  # its own thread wakes and stops it
            while self._idle:
                self._idle.pop().stop()

    def _ready_worker(self) -> _Worker:
        with self._lock:
            while self._idle:
                if (worker := self._idle.pop()).process.poll() is None:
                    self._busy.append(worker)
                    return worker
                worker.stop()
        for _ in range(_STARTS_TRIED):
            worker = self._started_worker()
            if (complaint := worker.ask(self._settings)) == "":
                return worker
            self._release(worker, alive=False)
        raise DefintError(f"a worker cannot start: {complaint or f'exit status {worker.process.returncode}'}")

    def _started_worker(self) -> _Worker:
        with self._lock:
            if self._closed:
                raise DefintError("the run has stopped")
            try:
                self._busy.append(_Worker())
            except OSError as error:
                raise DefintError(f"a worker cannot start: {error}") from None
            return self._busy[-1]

    def _release(self, worker: _Worker, alive: bool) -> None:
        with self._lock:
            self._busy.remove(worker)
            if alive and not self._closed:
                self._idle.append(worker)
            else:
                worker.stop()
