"""One function at floating-point arguments, for `evalf` and `lambdify`. Balls set the working precision."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from typing import Any

import mpmath
import sympy as sp
from flint import acb
from mpmath.libmp import from_man_exp

from defint.errors import InputError
from defint.functions.with_mpmath import mpmath_function
from defint.numeric.evaluate import tight_ball
from defint.numeric.failures import EvaluationError, PoleError
from defint.numeric.program import Program
from defint.numeric.trees import Tree, bind, exact, tree_of

_MAX_EXPONENT = 100_000


def rounded_ball(tree: Tree, bits: int) -> acb:
    """The midpoint, to `bits` bits. A part that can't be told from zero is zero."""
    ball = tight_ball(Program(tree), bits)
    if ball.is_finite() and ball.rel_accuracy_bits() >= bits:
        return acb(*(0 if part.contains(0) else part.mid() for part in (ball.real, ball.imag)))
    if ball.is_finite() and ball.contains(acb(0)) and ball.rel_one_accuracy_bits() >= 4 * bits:
        return acb(0)
    raise EvaluationError("the value is not finite, or lies exactly on a branch cut")


def evalf(function: Any, bits: int) -> Any:
    """None where there is no number, which leaves the function as it is."""
    for prepare in (lambda arg: arg), lambda arg: _approximate(arg, bits):
        try:
            tree = bind(tree_of(sp.Basic.__new__(type(function), *map(prepare, function.args))), {})
            parts = _parts(rounded_ball(tree, bits), bits)
        except PoleError:
            return sp.zoo if function.has(sp.oo, -sp.oo, sp.nan, sp.zoo) is False else None
        except (EvaluationError, InputError):
            continue
        real, imaginary = (sp.Float._new(part, bits) for part in parts)
        return real + imaginary * sp.I
    return None


def _approximate(arg: Any, bits: int) -> Any:
    """Floats are exact points, so they lie on one side of a cut."""
    if isinstance(arg, sp.Tuple):
        return sp.Tuple(*(_approximate(item, bits) for item in arg))
    return arg if arg.is_Rational else arg.evalf(bits // 3 + 10)


def _parts(point: acb, bits: int) -> list[Any]:
    return [from_man_exp(*map(int, part.man_exp()), bits, "n") for part in (point.real, point.imag)]


def call_mpmath(name: str, *args: Any) -> Any:
    """What `lambdify(..., "mpmath")` calls. At poles and infinities, mpmath has the last word."""
    mp = mpmath.mp
    with suppress(EvaluationError):
        real, imaginary = _parts(rounded_ball(Tree(name, tuple(map(_from_mpmath, args))), mp.prec), mp.prec)
        return mp.make_mpc((real, imaginary)) if imaginary[1] else mp.make_mpf(real)
    return mpmath_function(mp, name)(*(arg if isinstance(arg, list) else mp.convert(arg) for arg in args))


def _from_mpmath(arg: Any) -> Tree:
    if isinstance(arg, list):
        return Tree("list", tuple(map(_from_mpmath, arg)))
    number = mpmath.mpmathify(arg)
    parts = [part._mpf_ for part in (number.real, number.imag)]
    if not mpmath.isfinite(number) or any(abs(part[2]) > _MAX_EXPONENT for part in parts):
        raise EvaluationError("an argument is out of range")
    return exact(
        *((-1) ** sign * int(mantissa) * Fraction(2) ** exponent for sign, mantissa, exponent, _ in parts)
    )
