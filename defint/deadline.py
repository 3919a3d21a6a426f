"""Cooperative time limits, which work in any thread and on any platform."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from defint.errors import TimeLimitError

_deadline: ContextVar[tuple[float, float] | None] = ContextVar("deadline", default=None)


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Make `checkpoint` raise once `seconds` have passed. An outer, earlier limit stays in force."""
    current = _deadline.get()
    if seconds is not None and (current is None or time.monotonic() + seconds < current[0]):
        current = (time.monotonic() + seconds, seconds)
    token = _deadline.set(current)
    try:
        yield
    finally:
        _deadline.reset(token)


def checkpoint() -> None:
    """Call this in every loop that can run long."""
    current = _deadline.get()
    if current is not None and time.monotonic() > current[0]:
        raise TimeLimitError(f"no answer within the time limit of {current[1]:g} s")
