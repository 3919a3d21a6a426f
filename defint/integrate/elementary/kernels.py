"""A rational function times any kernel, by partial fractions."""

from __future__ import annotations

from math import factorial
from typing import TYPE_CHECKING

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, exp, mul, power
from defint.algebra.calls import log
from defint.algebra.expansion import as_monomial, expand
from defint.algebra.nodes import INFINITY, ONE, PI, ZERO, Add, Expr, Fn, I, Mul, Num, Sym
from defint.algebra.properties import is_integer
from defint.algebra.traversal import map_children, substitute
from defint.asymptotics.singularities import is_analytic
from defint.integrate.elementary import OutOfReach
from defint.integrate.elementary.partial_fractions import Pole, poles, polynomial_part, proper_terms
from defint.integrate.elementary.polynomials import RationalFunction, polynomial
from defint.integrate.elementary.rational import rational_and_kernel
from defint.integrate.problem import Answer, Problem, total
from defint.integrate.sums import sum_of

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

_ALLOWANCE = 12


def _function_and_kernel(problem: Problem) -> tuple[RationalFunction, Expr]:
    weight, kernel = rational_and_kernel(problem)
    if not any(isinstance(b, Add) and isinstance(e, Num) and e.p < 0 for b, e in problem.factors):
        raise OutOfReach
    function = RationalFunction(weight, problem.t)
    if not function.factors or (kernel is ONE and problem.hi != INFINITY):
        raise OutOfReach
    return function, kernel


def by_partial_fractions(problem: Problem, solver: Solver) -> Answer | None:
    """Over the real factors, which keeps t**2 + a**2 whole."""
    if "partial fractions" in problem.history:
        return None
    t = problem.t
    function, kernel = _function_and_kernel(problem)
    terms = [c * t**k for k, c in enumerate(polynomial_part(function))]
    for top, bottom, order in proper_terms(function):
        terms += [c * t**k / polynomial(bottom, t) ** order for k, c in enumerate(top)]
    pieces = [problem.with_(term * kernel, after="partial fractions") for term in terms if term is not ZERO]
    with solver.allowance(_ALLOWANCE):
        return sum_of(pieces, solver) if len(pieces) > 1 else None


def by_lower_power(problem: Problem, solver: Solver) -> Answer | None:
    """1/(t**k + c)**n is a derivative in c of the first power."""
    t = problem.t
    for base, exponent in problem.factors if rational_and_kernel(problem)[1] is not ONE else ():
        if isinstance(base, Add) and isinstance(exponent, Num) and exponent.q == 1 and -12 < exponent.p < -1:
            offset = substitute(base, {t: ZERO})
            if problem.facts.is_positive(offset) and as_monomial(base - offset, t):
                c, n = solver.dummy("c", d.POSITIVE), -exponent.p - 1
                with solver.allowance(_ALLOWANCE):
                    answer = sum_of(
                        [problem.with_(problem.integrand / base**exponent / (base - offset + c))], solver
                    )
                if answer is None or c in answer.condition.free:
                    return None
                value = solver.reduce(answer.value, problem.context)
                for _ in range(n):
                    value = -problem.context.derivative(value, c)
                return Answer(substitute(value, {c: offset}) / factorial(n), answer.condition)
    return None


def by_cauchy_transform(problem: Problem, solver: Solver) -> Answer | None:
    """On the whole line, simple complex poles are taken one by one, as in Voigt's profile."""
    if "partial fractions" in problem.history:
        return None
    t = problem.t
    function, kernel = _function_and_kernel(problem)
    found = poles(function, problem.facts)
    if not all(pole.root.is_pair and pole.order == 1 for pole in found):
        return None
    terms = [c * t**k for k, c in enumerate(polynomial_part(function)) if c is not ZERO]
    terms += [c / (t - root) for pole in found for root, c in pole.members()]
    with solver.allowance(_ALLOWANCE):
        return sum_of([problem.with_(term * kernel, after="partial fractions") for term in terms], solver)


def by_stieltjes_transform(problem: Problem, solver: Solver) -> Answer | None:
    """Complex poles: the integral of kernel/(t + y) is found for y > 0, and continued to minus each root."""
    if (problem.lo, problem.hi) != (ZERO, INFINITY) or "stieltjes" in problem.history:
        return None
    t, y = problem.t, solver.dummy("y", d.POSITIVE)
    function, kernel = _function_and_kernel(problem)
    found = poles(function, problem.facts)
    pairs = [pole for pole in found if pole.root.is_pair]
    if all(pole.root.x is ZERO for pole in pairs):
        return None
    terms = [c * t**k for k, c in enumerate(polynomial_part(function))]
    terms += [pole.a / (t - pole.root.x) ** pole.order for pole in found if not pole.root.is_pair]
    problem = problem.with_(after="stieltjes")
    with solver.allowance(_ALLOWANCE):
        answers = [sum_of([problem.with_(term * kernel) for term in terms if term is not ZERO], solver)]
        for order in sorted({pole.order for pole in pairs}):
            answer = sum_of([problem.with_(kernel / (t + y) ** order)], solver)
            if (
                answer is None
                or y in answer.condition.free
                or not _converges(kernel / (t + y) ** order, problem)
            ):
                return None
            value = solver.reduce(answer.value, problem.context)
            values = (_at_pair(value, y, pole, problem) for pole in pairs if pole.order == order)
            answers.append(Answer(add(*values), answer.condition))
    return total(a for a in answers if a) if all(answers) else None


def _converges(integrand: Expr, problem: Problem) -> bool:
    from defint.asymptotics.convergence import convergence

    verdict = convergence(integrand, problem.t, problem.lo, problem.hi, problem.context)
    return verdict is not None and verdict.divergence is None


def _at_pair(value: Expr, y: Sym, pole: Pole, problem: Problem) -> Expr:
    radius, angle = pole.root.modulus, PI - pole.root.angle
    return add(
        *((pole.a + unit * pole.b) * _turned(value, y, radius, -unit * angle, problem) for unit in (I, -I))
    )


def _turned(expr: Expr, y: Sym, radius: Expr, turn: Expr, problem: Problem) -> Expr:
    """The continuation from y = radius along the circle to radius*exp(turn), if no cut is in the way."""

    def visit(node: Expr) -> Expr:
        if y not in node.free:
            return node
        if (monomial := as_monomial(node, y)) is not None:
            return monomial[0] * radius ** monomial[1] * exp(expand(turn * monomial[1]))
        if isinstance(node, Mul):
            if any(y in b.free and b != y and not is_integer(e) for b, e in node.factors):
                raise OutOfReach
            return mul(
                node.coefficient,
                *(visit(b**e) if b == y else power(visit(b), visit(e)) for b, e in node.factors),
            )
        if isinstance(node, Fn):
            monomial = as_monomial(node.args[-1], y)
            if monomial is None or any(y in arg.free for arg in node.args[:-1]):
                raise OutOfReach
            if node.name == "log" and problem.facts.is_positive(monomial[0]):
                return log(monomial[0] * radius ** monomial[1]) + turn * monomial[1]
            if not _stays_off_cuts(node, y, monomial, turn, problem):
                raise OutOfReach
        return map_children(node, visit)

    return visit(expr)


def _stays_off_cuts(function: Fn, y: Sym, monomial: tuple[Expr, Expr], turn: Expr, problem: Problem) -> bool:
    """The argument starts at a regular point, and turns by less than pi through a half plane free of cuts."""
    from defint.algebra.nodes import raw_call, symbol

    scale, degree = monomial
    anywhere = symbol("z")
    if is_analytic(raw_call(function.name, (*function.args[:-1], anywhere)), problem.context, {anywhere}):
        return True
    upper = symbol("z", d.NONZERO & ~d.REAL)
    angle = expand(turn * degree / I)
    return (
        problem.facts.is_real(scale)
        and problem.facts.is_positive(PI - angle)
        and problem.facts.is_positive(PI + angle)
        and is_analytic(function, problem.context, {y})
        and is_analytic(raw_call(function.name, (*function.args[:-1], upper)), problem.context, {upper})
    )
