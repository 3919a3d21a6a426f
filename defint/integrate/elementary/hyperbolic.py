"""Bose and Fermi integrals and quotients of hyperbolic functions, by partial fractions in x = exp(-c*t)."""

from __future__ import annotations

from contextlib import suppress
from math import factorial
from typing import TYPE_CHECKING

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, exp, mul, power
from defint.algebra.calls import gamma, listed
from defint.algebra.complex_parts import re
from defint.algebra.conditions import all_of, at_least, greater, negation
from defint.algebra.expansion import expand
from defint.algebra.facts import Facts
from defint.algebra.nodes import INFINITY, ONE, TRUE, ZERO, Add, Expr, Fn, Mul, Singular, Sym, symbol
from defint.algebra.properties import as_int, is_integer, is_nonnegative
from defint.algebra.rational import factor
from defint.algebra.traversal import functions_in, substitute
from defint.integrate.elementary import OutOfReach
from defint.integrate.elementary.exponential_fractions import Term, X, exponential_fractions
from defint.integrate.elementary.partial_fractions import poles, polynomial_part
from defint.integrate.elementary.polynomials import RationalFunction
from defint.integrate.elementary.residues import mellin_of_rational, share_of_line
from defint.integrate.elementary.special_values import lerch
from defint.integrate.elementary.waves import cartesian, coefficients_of
from defint.integrate.problem import Answer, Problem, total
from defint.integrate.sums import sum_of

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

_N = symbol("n")


def of_exponential_fraction(problem: Problem, solver: Solver) -> Answer | None:
    if problem.hi != INFINITY or problem.lo not in (ZERO, -INFINITY):
        return None
    rate, terms = exponential_fractions(problem)
    if not problem.facts.is_positive(rate):
        return None
    epsilon = solver.dummy("epsilon")
    is_polynomial = all(
        as_int(x.degree) is not None and is_nonnegative(x.degree) and not x.logs for x in terms
    )
    if is_polynomial and (share := share_of_line(problem)) is not None:
        value = add(*(_over_line(term, rate, epsilon, problem) for term in terms))
        return Answer(_at_zero(value, epsilon, 0, problem, solver) * share)
    if problem.lo is not ZERO:
        return None
    answers = []
    for logs in sorted({term.logs for term in terms}):
        series = total(
            _over_half_line(term, rate, epsilon, problem.facts) for term in terms if term.logs == logs
        )
        value = _at_zero(series.value, epsilon, logs, problem, solver) * factorial(logs)
        answers.append(Answer(cartesian(value) if not value.free else value, series.condition))
    return total(answers)


def by_exponential_fractions(problem: Problem, solver: Solver) -> Answer | None:
    """Any kernel times a rational function of exp(c*t), as a sum over 1/(exp(c*t) - r), which tables know."""
    t = problem.t
    if "exponential fractions" in problem.history:
        return None
    factors = [power(b, e) for b, e in problem.factors]
    kernel = mul(*(x for x in factors if t in _without_exponentials(x, t).free))
    if kernel is ONE or kernel == problem.integrand:
        return None
    rate, terms = exponential_fractions(problem.with_(problem.integrand / kernel), whole=True)
    function = RationalFunction(substitute(add(*(term.weight for term in terms)), {X: 1 / X}), X)
    found = poles(function, problem.facts)
    if not problem.facts.is_positive(rate) or any(pole.root.is_pair for pole in found):
        return None
    pieces = [c * X**k for k, c in enumerate(polynomial_part(function))]
    pieces += [pole.a / (X - pole.root.x) ** pole.order for pole in found]
    forms = [kernel * substitute(piece, {X: exp(rate * t)}) for piece in pieces if piece is not ZERO]
    if forms == [problem.integrand]:
        return None
    with solver.allowance(6):
        return sum_of([problem.with_(form, after="exponential fractions") for form in forms], solver)


def _without_exponentials(expr: Expr, t: Sym) -> Expr:
    """Rational operations on exponentials leave no t in the result."""
    if isinstance(expr, Fn):
        return X if expr.name in ("sinh", "cosh") else expr
    if isinstance(expr, Mul):
        return listed(_without_exponentials(b, t) if is_integer(e) else b for b, e in expr.factors)
    return listed(_without_exponentials(term, t) for term, _ in expr.terms) if isinstance(expr, Add) else expr


def _at_zero(value: Expr, epsilon: Sym, order: int, problem: Problem, solver: Solver) -> Expr:
    """The coefficient of epsilon**order. Poles of single terms cancel, since the integral converges."""
    orders = [substitute(f.args[0], {epsilon: ZERO}) for f in functions_in(value) if f.name == "zeta"]
    if order == 0 and ONE not in orders:
        with suppress(Singular):
            return substitute(value, {epsilon: ZERO})
    limit = solver.coefficient(value, epsilon, order, problem.context)
    if limit is None:
        raise OutOfReach
    return limit


def _over_line(term: Term, rate: Expr, epsilon: Sym, problem: Problem) -> Expr:
    """The Mellin transform in x, differentiated once for each factor t = -log(x)/rate."""
    value = mellin_of_rational(term.weight, X, term.shift + epsilon, problem.facts) / rate
    for _ in range(as_int(term.degree) or 0):
        value = problem.context.derivative(value, epsilon) / -rate
    return value


def _over_half_line(term: Term, rate: Expr, epsilon: Sym, facts: Facts) -> Answer:
    """The power series of R, term by term: x**n gives gamma(s)/(rate*n)**s, and x**0 nothing."""
    s, a, weight = term.degree + 1 + epsilon, term.shift, factor(term.weight)
    if weight is ZERO:
        return Answer(ZERO)
    while True:
        function = RationalFunction(weight, X)
        orders = [next(k for k, c in enumerate(p.terms) if c) for p in (function.top, function.bottom)]
        a, weight = a + orders[0] - orders[1], factor(weight * X ** (orders[1] - orders[0]))
        if a is not ZERO:
            break
        if (weight := factor(weight - substitute(weight, {X: ZERO}))) is ZERO:
            return Answer(ZERO)
    function = RationalFunction(weight, X)
    sums = [c * (a + n) ** -s for n, c in enumerate(polynomial_part(function))]
    conditions = [greater(re(a)) if facts.where(re(a)) & d.NEGATIVE else TRUE]
    for pole in poles(function, facts):
        # The coefficient of x**n in (1 - x)**-order, as a polynomial in n + a.
        counts = coefficients_of(mul(*((_N + j - a) / j for j in range(1, pole.order))), _N) or []
        for root, c in pole.members():
            if not pole.root.is_pair:
                conditions.append(negation(all_of(at_least(root), greater(ONE, root))))
            series = (expand(count) * lerch(1 / root, s - j, a) for j, count in enumerate(counts))
            sums.append(c * (-root) ** -pole.order * add(*series))
    return Answer(gamma(s) * rate**-s * add(*sums), all_of(*conditions))
