"""Products of sines, cosines and their hyperbolic kin, as sums of single waves or of exponentials."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from defint.algebra.arithmetic import add, exp, factors_of, mul, power, terms_of
from defint.algebra.calls import call
from defint.algebra.complex_parts import parts
from defint.algebra.expansion import collect, expand
from defint.algebra.nodes import ONE, ZERO, E, Expr, Fn, I
from defint.algebra.properties import as_int
from defint.algebra.traversal import has_function
from defint.integrate.problem import Answer, Problem

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

_CIRCULAR, _HYPERBOLIC = ("sin", "cos"), ("sinh", "cosh")


def as_exponentials(function: Fn) -> Expr:
    x = function.args[0] * (I if function.name in _CIRCULAR else ONE)
    if function.name in ("cos", "cosh"):
        return (exp(x) + exp(-x)) / 2
    return (exp(x) - exp(-x)) / (2 * I if function.name == "sin" else 2)


def _split_off(problem: Problem, wanted: Callable[[Fn], bool]) -> tuple[Expr, Expr]:
    """The wanted factors of positive integer power, as exponentials; and the other factors."""
    waves, rest = [], []
    for base, exponent in problem.factors:
        if isinstance(base, Fn) and (as_int(exponent) or 0) > 0 and wanted(base):
            waves.append(power(as_exponentials(base), exponent))
        else:
            rest.append(power(base, exponent))
    return mul(*waves), mul(*rest)


def _is_wave(function: Fn, problem: Problem) -> bool:
    """False where Euler's formula gives growth, or powers, as it does for sin(log(t))."""
    return problem.facts.is_real(function.args[0]) and not has_function(function.args[0], "log")


def _rewritten(problem: Problem, solver: Solver, name: str, integrand: Expr) -> Answer | None:
    if integrand == problem.integrand:
        return None
    problem.context.record(1, (f"trigonometric.{name}", "Euler's formula"), problem.integrand, integrand)
    return solver.integrate(problem.with_(integrand, after=name))


def by_single_waves(problem: Problem, solver: Solver) -> Answer | None:
    """sin(a*t)*cos(b*t + c)*exp(I*y*t) as a sum of plain sines and cosines."""
    if "exponentials" in problem.history:
        return None
    t = problem.t
    waves, rest = _split_off(problem, lambda f: f.name in _CIRCULAR and _is_wave(f, problem))
    exponent = dict(problem.factors).get(E, ZERO)
    phase = add(*(part * c for part, c in collect(exponent, t).items() if parts(c * part)[0] is ZERO))
    if (waves is ONE and phase is ZERO) or has_function(phase, "log"):
        return None
    terms = []
    for wave, coefficient in collect(waves * exp(phase), t).items():
        angle = expand(-I * dict(factors_of(wave)).get(E, ZERO))
        angle = add(*(part * c for part, c in collect(angle, t).items()))
        terms.append(coefficient * (call("cos", angle) + I * call("sin", angle)))
    flat = add(*(part * expand(c) for part, c in collect(add(*terms), t).items()))
    rest *= exp(-phase)
    return _rewritten(problem, solver, "waves", add(*(rest * term for term in terms_of(flat))))


def by_exponentials(problem: Problem, solver: Solver) -> Answer | None:
    """Waves join a decaying exponential of the same power of t, and sinh and cosh are split anyway."""
    t = problem.t
    decaying = collect(dict(problem.factors).get(E, ZERO), t)

    def wanted(function: Fn) -> bool:
        if function.name in _CIRCULAR:
            argument = function.args[0]
            return not _is_wave(function, problem) or bool(collect(argument, t).keys() & decaying.keys())
        return function.name in _HYPERBOLIC

    waves, rest = _split_off(problem, wanted)
    return _rewritten(problem, solver, "exponentials", waves * rest) if waves is not ONE else None
