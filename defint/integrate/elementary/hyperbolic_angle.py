"""Laplace transforms of powers of x + sqrt(x**2 - 1), in any spelling, by x = cosh(u)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from defint.algebra.arithmetic import add, exp, mul, power
from defint.algebra.calls import call, log
from defint.algebra.directions import POSITIVE
from defint.algebra.expansion import as_linear, as_powers, expand
from defint.algebra.nodes import INFINITY, ZERO, Add, E, Expr, Fn, Mul, symbol
from defint.algebra.rational import factor, is_zero
from defint.algebra.traversal import map_children, replace, substitute, walk
from defint.integrate.problem import Answer, Problem
from defint.integrate.trigonometric import as_exponentials
from defint.integrate.variable_change import changed
from defint.rulebook.rule import T

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

# exp(u/2), 2*sinh(u/2) and 2*cosh(u/2)
_W, _S, _C = (symbol(name, POSITIVE) for name in ("half angle", "its sinh", "its cosh"))


def _scales(problem: Problem) -> Iterator[Expr]:
    """Each a for which lo - 2*a may be the other branch point."""
    yield problem.lo
    for node in walk(problem.integrand):
        if isinstance(node, Add) and problem.t in node.free and (line := as_linear(node, problem.t)):
            yield expand((problem.lo + line[1] / line[0]) / 2)


def _in_half_angle(weight: Expr, a: Expr, problem: Problem) -> Expr:
    """The weight times dt/du, where t = lo + a*(cosh(u) - 1)."""

    def with_roots(node: Expr) -> Expr:
        if isinstance(node, Fn) and node.name == "acosh" and is_zero(node.args[0] - 1 - _S**2 / 2):
            return 2 * log(_W)
        if isinstance(node, Add) and _S in node.free and as_powers(expand(node), _S):
            return replace(factor(node), {_S**2 + 4: _C**2})
        node = map_children(node, with_roots)
        return as_exponentials(node) if isinstance(node, Fn) and node.name in ("sinh", "cosh") else node

    def collapsed(node: Expr) -> Expr:
        if isinstance(node, Mul):
            return mul(node.coefficient, *(power(collapsed(b), e) for b, e in node.factors))
        return expand(map_children(node, collapsed)) if isinstance(node, Add) else node

    rooted = with_roots(substitute(weight, {problem.t: problem.lo + a * _S**2 / 2})) * a * _S * _C / 2
    return expand(collapsed(substitute(rooted, {_S: _W - 1 / _W, _C: _W + 1 / _W})))


def by_hyperbolic_angle(problem: Problem, solver: Solver) -> Answer | None:
    """The result is a sum of Macdonald's functions, if the new weight is even in u."""
    exponent = dict(problem.factors)[E]
    if (line := as_linear(exponent, problem.t)) is None:
        return None
    for a in dict.fromkeys(filter(problem.facts.is_positive, _scales(problem))):
        powers = as_powers(_in_half_angle(problem.integrand / exp(exponent), a, problem), _W)
        if powers and all(is_zero(c - powers.get(expand(-k), ZERO)) for k, c in powers.items()):
            kernel = exp(line[0] * a * call("cosh", T) + line[0] * (problem.lo - a) + line[1])
            integrand = add(*(c * kernel * call("cosh", k * T / 2) for k, c in powers.items()))
            return solver.integrate(changed(problem, "hyperbolic angle", integrand, ZERO, INFINITY))
    return None
