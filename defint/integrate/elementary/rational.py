"""Antiderivatives of rational functions, real and continuous on the interval."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, mul, power
from defint.algebra.calls import call, log
from defint.algebra.complex_parts import im
from defint.algebra.expansion import as_linear, expand
from defint.algebra.nodes import INFINITY, PI, ZERO, Expr, symbol
from defint.algebra.properties import is_positive
from defint.algebra.rational import factor
from defint.algebra.traversal import functions_in, replace, substitute
from defint.integrate.elementary import OutOfReach
from defint.integrate.elementary.interval import INFINITE, at_end, sign_on
from defint.integrate.elementary.partial_fractions import Pole, Residues, hermite_reduced
from defint.integrate.elementary.polynomials import (
    RationalFunction,
    is_rational,
    is_rational_power,
    polynomial,
)
from defint.integrate.elementary.roots import Root
from defint.integrate.elementary.special_values import in_real_terms
from defint.integrate.elementary.waves import coefficients_of
from defint.integrate.problem import Answer, Problem

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

# The antiderivative of y/((t - x)**2 + y**2) for the root x + I*y, or what stands for it.
Arctangent = Callable[[Root], Expr]
_AT_TOP = symbol("top")


def rational_and_kernel(problem: Problem) -> tuple[Expr, Expr]:
    """The factors that are rational in t, and the others."""
    groups: tuple[list[Expr], list[Expr]] = ([], [])
    for base, exponent in problem.factors:
        groups[not is_rational_power(base, exponent, problem.t)].append(power(base, exponent))
    return mul(*groups[0]), mul(*groups[1])


def side_of(root: Expr, problem: Problem) -> int:
    """The sign of t - root inside the interval, or 0 if it has none that is known."""
    for end, side in ((problem.lo, 1), (problem.hi, -1)):
        if end not in INFINITE and not problem.facts.where((end - root) * side) & ~d.NONNEGATIVE:
            return side
    return 0


def continuous_log(root: Expr, problem: Problem) -> Expr:
    """An antiderivative of 1/(t - root), for a root that the caller knows to lie off the interval."""
    t, facts = problem.t, problem.facts
    if side := side_of(root, problem):
        return log((t - root) * side)
    if facts.is_nonzero(im(root)):
        return log(t - root)
    ends = [end for end in (problem.lo, problem.hi) if end not in INFINITE]
    if not ends or (problem.inside.is_real(root) and not root.free.union(*(end.free for end in ends))):
        raise OutOfReach
    # The quotient starts at 1 and runs along a straight line that misses 0.
    return log(factor((t - root) / (ends[0] - root)))


def _of_pole(pole: Pole, problem: Problem, arctangent: Arctangent) -> Expr:
    x, t = pole.root.x, problem.t
    if not pole.root.is_pair:
        return pole.a * continuous_log(x, problem)
    norm = expand(t * t - 2 * x * t + pole.root.modulus**2)
    return pole.a * log(norm) - 2 * pole.b * arctangent(pole.root)


def _angle_between(root: Root, problem: Problem) -> Expr:
    """The angle under which the interval is seen from the root."""

    def at(end: Expr) -> Expr:
        if end in INFINITE:
            return end / INFINITY * PI / 2
        if root.polar and end in (ZERO, root.modulus, -root.modulus):
            return (
                root.angle - PI / 2
                if end is ZERO
                else (root.angle - (ZERO if end == root.modulus else PI)) / 2
            )
        return call("atan", (end - root.x) / root.y)

    return at(problem.hi) - at(problem.lo)


def _of_residues(residues: Residues, problem: Problem, arctangent: Arctangent) -> Expr:
    f = polynomial(residues.factor, problem.t)
    if len(residues.residue) == 1 and len(residues.factor) > 2 and (sign := sign_on(f, problem)):
        return residues.residue[0] * log(f * sign)
    found = residues.poles(problem.facts, by_radicals=not problem.history)
    return add(*(_of_pole(pole, problem, arctangent) for pole in found))


def of_rational(problem: Problem) -> Answer | None:
    if not is_rational(problem.integrand, problem.t):
        return None
    return Answer(_primitive(problem, lambda root: call("atan", (problem.t - root.x) / root.y)))


def _primitive(problem: Problem, arctangent: Arctangent) -> Expr:
    rational, left = hermite_reduced(RationalFunction(problem.integrand, problem.t))
    return add(rational, *(_of_residues(residues, problem, arctangent) for residues in left))


def of_rational_function(problem: Problem, solver: Solver) -> Answer | None:
    """As the integral converges, no pole lies on the way."""
    if not is_rational(problem.integrand, problem.t):
        return None
    # The arctangents are known as differences, so they count at the upper end alone.
    primitive = _primitive(problem, lambda root: _AT_TOP * _angle_between(root, problem))
    angles = (as_linear(primitive, _AT_TOP) or (ZERO, ZERO))[0]
    rest = substitute(primitive, {_AT_TOP: ZERO})
    ends = [_at_end(rest, problem, side) for side in (1, -1)]
    return Answer(in_real_terms(ends[1] - ends[0] + angles, problem.facts))


def _at_end(primitive: Expr, problem: Problem, side: int) -> Expr:
    """At infinity the logarithms grow alike and cancel, even where radicals hide that from the algebra."""
    end, t = problem.lo if side > 0 else problem.hi, problem.t
    if end in INFINITE and problem.integrand.free == {t}:
        leads: dict[Expr, Expr] = {}
        for f in functions_in(primitive):
            if f.name == "log" and t in f.free and (found := coefficients_of(f.args[0], t)):
                leads[f] = found[-1] * (end / INFINITY) ** (len(found) - 1)
        if all(map(is_positive, leads.values())):
            primitive = replace(primitive, {f: log(lead) for f, lead in leads.items()})
    return at_end(primitive, problem, side)
