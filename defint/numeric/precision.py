"""Working precision that threads can share."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import flint
import mpmath

from defint.deadline import checkpoint

# python-flint has one precision for the whole process.
_flint_lock = threading.RLock()
_local = threading.local()


@contextmanager
def flint_precision(bits: int) -> Iterator[None]:
    """Compute with balls at `bits`. Other threads wait, and `ctx.prec` is put back afterwards."""
    while not _flint_lock.acquire(timeout=0.05):
        checkpoint()
    before = flint.ctx.prec
    try:
        flint.ctx.prec = bits
        yield
    finally:
        flint.ctx.prec = before
        _flint_lock.release()


def mpmath_context(bits: int) -> Any:
    """This thread's own mpmath context, set to `bits`. The global `mpmath.mp` is left alone."""
    if not hasattr(_local, "context"):
        _local.context = mpmath.MPContext()
        _local.context._mp = _local.context
    _local.context.prec = bits
    return _local.context
