"""Judge one generated integral: by quadrature, and by identities that need none."""

from __future__ import annotations

import random
import traceback
from typing import Any, NamedTuple

import sympy as sp

from benchmarks.hunt.generator import Case
from defint import DefintError, DivergentIntegralError, TimeLimitError, definte
from defint.deadline import time_limit
from defint.numeric.evaluate import EvaluationError, holds_at, value_at
from defint.numeric.quadrature import integrate_at

FAULTS = ("wrong", "too wide", "unusable", "exception")
_SECONDS = 10
_TOLERANCE = 1e-6


class Finding(NamedTuple):
    """`status` is one of FAULTS, or confirmed, inconclusive, outside, divergent, unsolved, refused
    or timeout.
    """

    status: str
    detail: str = ""


class _Fault(Exception):
    pass


def examine(case: Case) -> Finding:
    try:
        return _examine(case)
    except _Fault as fault:
        return Finding(*fault.args)
    except TimeLimitError:
        return Finding("timeout")
    except DefintError as error:
        return Finding("refused", str(error))
    except Exception:
        return Finding("exception", traceback.format_exc(limit=-12))


def _solve(integrand: Any, limits: tuple[Any, ...]) -> tuple[Any, Any] | None:
    value, condition = definte(integrand, limits, conds="separate", timeout=_SECONDS)
    return None if value.has(sp.Integral) else (value, condition)


def _quadrature(case: Case, point: dict[Any, Any]) -> complex | None:
    try:
        with time_limit(3):
            result = integrate_at(case.integrand, case.limits, point)
    except DefintError:
        return None
    is_sharp = result.conclusive and result.error <= _TOLERANCE / 10 * abs(result.value) + 1e-11
    return result.value if is_sharp else None


def _differ(x: complex, y: complex) -> bool:
    return abs(x - y) > _TOLERANCE * max(abs(x), abs(y)) + 1e-9


def _examine(case: Case) -> Finding:
    try:
        answer = _solve(case.integrand, case.limits)
    except DivergentIntegralError as error:
        for point in case.points:
            is_meant = all(x.is_real and x != 0 for x in point.values()) or "real nonzero" not in str(error)
            if is_meant and (number := _quadrature(case, point)):
                raise _Fault("wrong", f"{error}, but quadrature gives {number} at {point}") from None
        return Finding("divergent")
    if answer is None:
        return Finding("unsolved")
    inside = [point for point in case.points if holds_at(answer[1], point) and _is_defined(case, point)]
    confirmed = [_check_point(case, answer, point) for point in inside]
    if inside:
        _check_identity(case, answer[0], inside[0])
    return Finding("confirmed" if any(confirmed) else "inconclusive" if inside else "outside")


def _is_defined(case: Case, point: dict[Any, Any]) -> bool:
    """False where the integrand itself is at a pole of a parameter."""
    try:
        value_at(case.integrand, point | {case.limits[0]: _inner_point(case).subs(point)})
        case.integrand.subs(point)  # SymPy refuses assoc_legendre(0, 2, t)
    except (EvaluationError, ValueError):
        return False
    return True


def _inner_point(case: Case) -> Any:
    lo, hi = case.limits[1:]
    share = sp.Rational(37, 101)
    if lo.is_infinite or hi.is_infinite:
        end, far = (hi, lo) if lo.is_infinite else (lo, hi)
        return share if end.is_infinite else end + share * sp.sign(far)
    return lo + share * (hi - lo)


def _value(answer: Any, point: dict[Any, Any]) -> complex | None:
    """On balls, or by evalf where no bound is known."""
    try:
        return value_at(answer, point)
    except EvaluationError:
        number = answer.subs(point).evalf(20)
        return complex(number) if number.is_finite and not number.atoms(sp.Function) else None


def _check_point(case: Case, answer: tuple[Any, Any], point: dict[Any, Any]) -> bool:
    def shown() -> str:
        return f"{answer[0]} if {answer[1]}, at {point}"

    expected = _quadrature(case, point)
    got = _value(answer[0], point)
    if got is None:
        raise _Fault("unusable" if expected is not None else "too wide", f"{shown()}: no finite value")
    if expected is not None and _differ(got, expected):
        raise _Fault("wrong", f"{shown()}: {got}, but quadrature gives {expected}")
    if point and expected is None:
        t, lo, hi = case.limits
        try:
            direct = _number(case.integrand.subs(point), (t, lo.subs(point), hi.subs(point)), {})
        except DivergentIntegralError as error:
            raise _Fault("too wide", f"{shown()}: with the numbers put in first, {error}") from None
        if direct is not None and _differ(got, direct):
            raise _Fault("wrong", f"{shown()}: {got}, but {direct} with the numbers put in first")
    return expected is not None


def _number(integrand: Any, limits: tuple[Any, ...], point: dict[Any, Any]) -> complex | None:
    try:
        answer = _solve(integrand, limits)
        return value_at(answer[0], point) if answer and holds_at(answer[1], point) else None
    except DivergentIntegralError:
        raise
    except DefintError:
        return None


def _has_derivative(integrand: Any, x: Any) -> bool:
    """SymPy can't differentiate an unevaluated assoc_laguerre(0, a, x)."""
    try:
        integrand.diff(x)
    except ValueError:
        return False
    return True


def _check_identity(case: Case, value: Any, point: dict[Any, Any]) -> None:
    """One of: scale t, split the interval, differentiate in a parameter, put the numbers in first."""
    f, (t, lo, hi) = case.integrand, case.limits
    rng = random.Random(case.seed)
    scales = [x for x in point if x.name[0] == "a" and x not in lo.free_symbols | hi.free_symbols]
    name = rng.choice(
        ["scaling", "splitting", *["substituting"] * bool(point), *["differentiating"] * bool(scales)]
    )
    try:
        if name == "scaling":
            c = sp.Rational(3, 2)
            parts = [_number(c * f.subs(t, c * t), (t, lo / c, hi / c), point)]
        elif name == "splitting":
            middle = _inner_point(case)
            parts = [_number(f, (t, *ends), point) for ends in ((lo, middle), (middle, hi))]
        elif name == "substituting":
            parts = [_number(f.subs(point), (t, lo.subs(point), hi.subs(point)), {})]
        elif (
            f.has(sp.Heaviside, sp.sign, sp.Abs)
            or not _has_derivative(f, scales[0])
            or value.has(sp.Piecewise, sp.Abs, sp.sign)
        ):
            return
        else:
            value, parts = value.diff(scales[0]), [_number(f.diff(scales[0]), case.limits, point)]
        got = value_at(value, point)
    except DivergentIntegralError as error:
        if name == "differentiating":  # a derivative may well diverge
            return
        raise _Fault("wrong", f"after {name}, {error}; the answer was {value} at {point}") from None
    except EvaluationError:
        return
    numbers = [part for part in parts if part is not None]
    if len(numbers) == len(parts) and _differ(got, sum(numbers)):
        raise _Fault("wrong", f"{value} at {point} is {got}, but {sum(numbers)} after {name}")
