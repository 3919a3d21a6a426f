"""A bound on the work for one integral.

It counts steps, not seconds, so answers don't depend on the machine.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from defint.algebra.nodes import Expr
from defint.deadline import checkpoint

# One unit is the work on a short expression: a millisecond or two.
_CHARACTERS_PER_UNIT = 150
_CHARACTERS_PER_PART = 15
WHOLE_EFFORT = 1000
# For work that only improves an answer: another sign, an exceptional value, a plainer form.
SIDE_EFFORT = 150


@dataclass
class _Account:
    spent: int
    limit: int


_account: ContextVar[_Account | None] = ContextVar("effort", default=None)


@contextmanager
def effort_limit(units: int) -> Iterator[None]:
    """Allow so many more units at most. What is spent inside counts outside too."""
    outer = _account.get()
    inner = _Account(0, units if outer is None else min(units, outer.limit - outer.spent))
    token = _account.set(inner)
    try:
        yield
    finally:
        _account.reset(token)
        if outer is not None:
            outer.spent += inner.spent


def spend(length: int) -> None:
    """Count work on an expression of this length. Not for use in a remembered function, which may not run."""
    checkpoint()
    if (account := _account.get()) is not None:
        account.spent += 1 + length // _CHARACTERS_PER_UNIT


def spend_on(expr: Expr) -> None:
    spend(length_of(expr))


def length_of(expr: Expr) -> int:
    """By the number of its terms and factors, since a long number costs little."""
    spelling = str(expr)
    return _CHARACTERS_PER_PART * (spelling.count("*") + spelling.count("+"))


def is_exhausted() -> bool:
    account = _account.get()
    return account is not None and account.spent >= account.limit
