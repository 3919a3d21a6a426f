"""A time limit for the command, which also ends work in SymPy and mpmath, where nothing checks the clock."""

from __future__ import annotations

import _thread
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from defint.deadline import checkpoint, time_limit

_GRACE_SECONDS = 1


@contextmanager
def hard_time_limit(seconds: float | None) -> Iterator[None]:
    with time_limit(seconds):
        if seconds is None or threading.current_thread() is not threading.main_thread():
            yield
            return
        # Being no Exception, a KeyboardInterrupt gets past the handlers of other libraries.
        timer = threading.Timer(seconds + _GRACE_SECONDS, _thread.interrupt_main)
        timer.start()
        try:
            yield
        except KeyboardInterrupt:
            checkpoint()
            raise
        finally:
            timer.cancel()
