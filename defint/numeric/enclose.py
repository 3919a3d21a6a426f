"""Certified values: balls that are proved to hold the true value."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from math import ceil, log2
from numbers import Integral
from typing import Any

from flint import acb

from defint.deadline import checkpoint, time_limit
from defint.errors import InputError, TooLargeError
from defint.limits import MAX_PRECISION
from defint.numeric.cancelling import cancelled
from defint.numeric.failures import CostlyError, EvaluationError, NoBoundError, PoleError
from defint.numeric.precision import flint_precision
from defint.numeric.program import Program
from defint.numeric.trees import Tree, at_point, name_of, subtrees, symbols_in, tree_of

_SPARE_BITS, _GUARD_BITS = 5, 30
# The precision may always reach this many bits, and four times what was asked for.
_CEILING, _CEILING_FOR_SERIES, _UTMOST = 1 << 16, 1 << 12, 1 << 19
# A ball that still holds zero at this share of the ceiling is taken as it is.
_SHARE_FOR_ZERO = 4
# Only a divisor or a logarithm that cancels is expected to turn finite past this many bits.
_PATIENCE = 1 << 10
_SERIES = ("hyper", "meijerg", "appellf1", "appellf2", "lerchphi", "polylog", "zeta", "polygamma", "harmonic")


def enclose(
    expr: Any, values: Mapping[Any, Any] | None = None, digits: int = 15, *, timeout: float | None = None
) -> acb:
    """A ball that holds the value of `expr`, with a radius below 10**-digits of its modulus.

    `values` maps symbols, or their names, to numbers or to formulas such as "1/3". A float stands for its
    exact binary value. A value that can't be told from zero gives a ball around zero, with a radius below
    10**-digits. A pole raises PoleError, and arguments for which no bound is known NoBoundError.
    """
    from defint.arguments import checked_timeout

    if isinstance(digits, bool) or not isinstance(digits, Integral) or digits < 1:
        raise InputError(f"digits must be a positive integer, not {digits!r}")
    if digits > MAX_PRECISION:
        raise TooLargeError(f"digits can be at most {MAX_PRECISION:,}")
    if values is not None and not isinstance(values, Mapping):
        raise InputError("values must be a dict from symbols to numbers, as in {a: Rational(1, 2)}")
    point = {key: _number(key, value) for key, value in (values or {}).items()}
    with time_limit(checked_timeout(timeout)):
        try:
            return certified_ball(at_point(expr, point), ceil(int(digits) * log2(10)) + _SPARE_BITS)
        except RecursionError:
            raise TooLargeError("the expression is nested too deeply") from None


def _number(key: Any, value: Any) -> Tree:
    if type(value) is str:
        from defint.formula.to_sympy import to_sympy

        value = to_sympy(value)
    tree = tree_of(value)
    if symbols := symbols_in(tree):
        raise InputError(f"the value of {name_of(key)} must be a number, but it holds {name_of(symbols[0])}")
    return tree


def certified_ball(tree: Tree, bits: int) -> acb:
    tree = cancelled(tree)
    program = Program(tree, certified=True)
    has_series = any(node.name in _SERIES for node in subtrees(tree))
    ceiling = max(_CEILING_FOR_SERIES if has_series else _CEILING, 4 * (bits + _GUARD_BITS))
    failure: EvaluationError | None = None
    precision = (bits + _GUARD_BITS) // 2
    while precision < ceiling:
        checkpoint()
        precision = min(2 * precision, ceiling)
        try:
            with flint_precision(precision):
                ball, failure = program.run(None), None
        except NoBoundError as error:
            # Some methods reach further at a higher precision.
            failure = error
            if isinstance(error, CostlyError) and error.bits <= _UTMOST:
                ceiling = max(ceiling, ceil(error.bits) + 2 * bits)
            continue
        if not isinstance(ball, acb):
            raise InputError("only a number can be enclosed, not a condition or a list")
        if ball.is_finite() and ball.rel_accuracy_bits() >= bits:
            return ball
        may_be_zero = ball.is_finite() and ball.contains(acb(0)) and ball.rel_one_accuracy_bits() >= 2 * bits
        if may_be_zero and _SHARE_FOR_ZERO * precision >= ceiling:
            return ball
        if not ball.is_finite() and precision >= max(_PATIENCE, 2 * bits):
            with flint_precision(precision):
                culprit = _culprit(tree)
                failure = _diagnosis(culprit)
            if culprit.name not in ("^", "log", "Piecewise"):
                break
    raise failure or NoBoundError(
        "the ball does not shrink enough as the precision rises: an inexact argument lies on a jump "
        "or a branch cut, or too many digits cancel"
    )


def _culprit(tree: Tree) -> Tree:
    """The innermost part that is not finite at the current precision."""
    for part in tree.args:
        # A case of a Piecewise that does not apply may raise.
        with suppress(EvaluationError):
            value = Program(part, certified=True).run(None)
            items = value if isinstance(value, list) else [value]
            if any(isinstance(item, acb) and not item.is_finite() for item in items):
                return _culprit(part)
    return tree


def _diagnosis(culprit: Tree) -> EvaluationError:
    if culprit.name == "Piecewise":
        return NoBoundError("the point is too near the edge of a case of a Piecewise to tell which applies")
    if culprit.name == "^":
        return PoleError("a divisor can't be told from zero")
    args = [Program(arg, certified=True).run(None) for arg in culprit.args]
    if any(isinstance(arg, acb) and arg.abs_upper() > 1e300 for arg in args):
        return NoBoundError(f"an argument of {culprit.name} is too large")
    shown = f"{culprit.name}({', '.join(map(_shown, args))})"
    if any(args[-1] == point for point in (0, 1, -1)):
        return PoleError(f"{shown} is singular")
    return NoBoundError(f"no finite bound was found for {shown}: it is at or near a singularity")


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_shown, value))}]"
    number = complex(value)
    return f"{number if number.imag else number.real:.6g}"
