"""Turn a tree into a Python function of one ball, which works at flint's current precision."""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import Any

from flint import acb, arb, ctx, fmpq
from mpmath.libmp import NoConvergence

from defint.functions.with_mpmath import mpmath_function
from defint.numeric.balls.limits import NAN, NEEDS_PROOF, disc
from defint.numeric.balls.table import BALL_FUNCTIONS
from defint.numeric.failures import EvaluationError, NoBoundError, PoleError
from defint.numeric.precision import mpmath_context
from defint.numeric.trees import Tree

_MAX_MAGNITUDE = 10**5  # in bits; mpmath runs out of memory on an argument such as sinh(10**12)

Function = Callable[[Any], Any]
_MAX_MPMATH_BITS = 700
_TIE = 2.0**-60


class Program:
    """A value is a ball; a condition is True, False, or None where the balls can't tell.

    If not `certified`, constants that can't be told apart count as equal, and mpmath stands in where no
    bound is known. `fallbacks` counts how often it did.
    """

    def __init__(self, tree: Tree, certified: bool = False) -> None:
        self.certified, self.fallbacks = certified, 0
        self._built: dict[Tree, tuple[Function, bool]] = {}
        self._function = self._build(tree)[0]

    def run(self, x: Any) -> Any:
        token = NEEDS_PROOF.set(self.certified)
        try:
            return self._function(x)
        finally:
            NEEDS_PROOF.reset(token)

    def _build(self, tree: Tree) -> tuple[Function, bool]:
        """The function, and whether it depends on the variable."""
        if tree.name == "symbol":
            return (lambda x: x), True
        if tree.name == "number":
            return by_precision(lambda _: acb(*map(_ball, tree.args))), False
        if tree not in self._built:
            children = [self._build(child) for child in tree.args]
            varies = any(child[1] for child in children)
            function = self._node(tree.name, [child[0] for child in children], varies)
            self._built[tree] = function if varies else by_precision(function), varies
        return self._built[tree]

    def _node(self, name: str, args: list[Function], varies: bool) -> Function:
        if name in ("+", "*"):
            return reduce(_sum if name == "+" else _product, args)
        if name == "list":
            return lambda x: [arg(x) for arg in args]
        if name == "Piecewise":
            return lambda x: _piecewise(args, x)
        if name in _LOGIC:
            return lambda x: _LOGIC[name]([arg(x) for arg in args])
        if name in _RELATIONS:
            exact = self.certified or varies
            return lambda x: _RELATIONS[name](args[0](x) if exact else _snapped(args[0](x)))
        function = BALL_FUNCTIONS.get(name)
        if function is None:
            return lambda _: _refuse(name)

        def call(x: Any) -> acb:
            values = [arg(x) for arg in args]
            try:
                return function(*values)
            except NoBoundError:
                if self.certified:
                    raise
                self.fallbacks += 1
                return _with_mpmath(name, values)

        return call


def _ball(value: Fraction) -> arb:
    return arb(fmpq(value.numerator, value.denominator))


def _sum(first: Function, second: Function) -> Function:
    return lambda x: first(x) + second(x)


def _product(first: Function, second: Function) -> Function:
    return lambda x: first(x) * second(x)


def by_precision(constant: Function) -> Function:
    """Compute the constant once for each precision."""
    known: dict[int, Any] = {}

    def value(_: Any) -> Any:
        if ctx.prec not in known:
            known[ctx.prec] = constant(None)
        return known[ctx.prec]

    return value


def _refuse(name: str) -> acb:
    if name in ("oo", "ComplexInfinity", "NaN"):
        raise PoleError("the expression is not finite")
    if name == "Integral":
        raise NoBoundError("there is no closed form at this point, only an unevaluated Integral")
    raise NoBoundError(f"there is no numerical method for {name}")


def _piecewise(args: list[Function], x: Any) -> acb:
    for value, condition in zip(args[::2], args[1::2], strict=True):
        holds = condition(x)
        if holds is not False:
            return value(x) if holds else NAN
    raise EvaluationError("no case of a Piecewise applies")


def _snapped(x: acb) -> acb:
    """Parts that may well be integers, zero above all, become those integers."""

    def snap(part: arb) -> arb:
        return arb(part.unique_fmpz()) if part.rad() < _TIE and part.contains_integer() else part

    return acb(snap(x.real), snap(x.imag))


def _order(
    holds: Callable[[arb, int], bool], fails: Callable[[arb, int], bool]
) -> Callable[[acb], bool | None]:
    def decide(x: acb) -> bool | None:
        if not x.imag.contains(0) or fails(x.real, 0):
            return False
        return True if x.imag.is_zero() and holds(x.real, 0) else None

    return decide


def _is_zero(x: acb) -> bool | None:
    return True if x.is_zero() else None if x.contains(acb(0)) else False


def _negated(truth: bool | None) -> bool | None:
    return None if truth is None else not truth


_RELATIONS: dict[str, Callable[[acb], bool | None]] = {
    "gt": _order(operator.gt, operator.le),
    "ge": _order(operator.ge, operator.lt),
    "eq": _is_zero,
    "ne": lambda x: _negated(_is_zero(x)),
    "integer": lambda x: (x.is_exact() or None) if x.contains_integer() else False,
}
_LOGIC: dict[str, Callable[[list[Any]], bool | None]] = {
    "True": lambda _: True,
    "False": lambda _: False,
    "and": lambda truths: False if False in truths else None if None in truths else True,
    "or": lambda truths: True if True in truths else None if None in truths else False,
    "not": lambda truths: _negated(truths[0]),
}


def _with_mpmath(name: str, args: list[Any]) -> acb:
    """mpmath's value at the midpoints, with a radius that is only a guess."""
    bits = min(ctx.prec, _MAX_MPMATH_BITS)
    mp = mpmath_context(bits)

    def midpoint(x: Any) -> Any:
        if isinstance(x, list):
            return [midpoint(item) for item in x]
        real, imaginary = (mp.ldexp(*map(int, part.mid().man_exp())) for part in (x.real, x.imag))
        if max(mp.mag(real), mp.mag(imaginary)) > _MAX_MAGNITUDE:
            raise OverflowError
        return mp.mpc(real, imaginary) if imaginary else real

    try:
        value = mp.mpc(mpmath_function(mp, name)(*midpoint(args)))
    except (ArithmeticError, ValueError, TypeError, NotImplementedError, NoConvergence):
        raise EvaluationError(f"{name} can't be computed at these arguments") from None
    if not mp.isfinite(value):
        return NAN
    ball = acb(
        *(arb((int(part.man) * int(mp.sign(part)), int(part.exp))) for part in (value.real, value.imag))
    )
    return ball + disc(abs(ball) * arb(2) ** (16 - bits))
