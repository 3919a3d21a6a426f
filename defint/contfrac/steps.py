"""The loop of a long computation: it keeps the time limit and shows progress on a terminal."""

from __future__ import annotations

import time
from collections.abc import Iterator

from defint.deadline import checkpoint
from defint.progress import Progress

QUIET_SECONDS = 0.5


def steps(count: int, unit: str = "terms") -> Iterator[int]:
    """range(count). A bar appears once the loop has proved to be long."""
    started, done = time.monotonic(), 0
    while done < count and time.monotonic() - started < QUIET_SECONDS:
        checkpoint()
        yield done
        done += 1
    if done < count:
        with Progress(count, unit, done) as bar:
            for index in range(done, count):
                checkpoint()
                yield index
                bar.advance()
