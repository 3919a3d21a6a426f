"""Bounded memory for pure functions of expressions."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., object])
_ENTRIES = 4096


def remembered(function: Function) -> Function:
    """The stages build the same small nodes again and again. A shared node also keeps what is known of it.

    The function's result must be immutable, and must not depend on facts or rules.
    """
    return cast(Function, lru_cache(maxsize=_ENTRIES)(function))
