"""Antiderivatives of rational functions of t and the square root of a quadratic."""

from __future__ import annotations

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, factors_of, mul, power, sqrt
from defint.algebra.calls import call, log
from defint.algebra.expansion import as_powers, expand
from defint.algebra.facts import Facts
from defint.algebra.nodes import HALF, ONE, ZERO, Add, Expr, Mul, Num, Sym, symbol
from defint.algebra.properties import as_int
from defint.algebra.rational import as_fraction, factor
from defint.algebra.traversal import map_children, substitute, walk
from defint.integrate.elementary import OutOfReach
from defint.integrate.elementary.interval import is_smooth, sign_on
from defint.integrate.elementary.partial_fractions import poles, polynomial_part
from defint.integrate.elementary.polynomials import RationalFunction, is_rational, polynomial
from defint.integrate.elementary.rational import of_rational, side_of
from defint.integrate.elementary.roots import sign_of
from defint.integrate.elementary.waves import coefficients_of
from defint.integrate.problem import Answer, Problem

W = symbol("w", d.POSITIVE)


def radicands(expr: Expr, t: Sym) -> dict[Expr, list[Num]]:
    """The bases in t that stand under a root, with their exponents."""
    found: dict[Expr, list[Num]] = {}
    for node in walk(expr):
        for base, exponent in node.factors if isinstance(node, Mul) else ():
            if isinstance(exponent, Num) and exponent.q > 1 and t in base.free:
                found.setdefault(base, []).append(exponent)
    return found


def with_root_named(expr: Expr, radicand: Expr, root: Expr, n: int = 2) -> Expr:
    """Fractional powers of the radicand as powers of `root`, which stands for its n-th root."""
    if not radicand.free <= expr.free:
        return expr
    if not isinstance(expr, Mul):
        return map_children(expr, lambda child: with_root_named(child, radicand, root, n))
    return mul(
        *(
            power(root, e * n)
            if b == radicand and as_int(e) is None
            else power(with_root_named(b, radicand, root, n), with_root_named(e, radicand, root, n))
            for b, e in factors_of(expr)
        )
    )


def quadratic_radicand(problem: Problem) -> tuple[Expr, list[Expr]] | None:
    """The one radicand of the integrand, if that is a positive quadratic under a square root."""
    found = radicands(problem.integrand, problem.t)
    if len(found) != 1:
        return None
    ((radicand, exponents),) = found.items()
    coefficients = coefficients_of(radicand, problem.t, 2)
    if not coefficients or len(coefficients) < 3 or any(e.q != 2 for e in exponents):
        return None
    return (radicand, coefficients) if sign_on(radicand, problem) > 0 else None


def _even_and_odd(expr: Expr, radicand: Expr) -> tuple[Expr, Expr]:
    """(A, B) with expr = A + B*W, for a polynomial in W."""
    powers = {as_int(n) or 0: c for n, c in (as_powers(expr, W) or {}).items()}
    even, odd = (add(*(c * radicand ** (n // 2) for n, c in powers.items() if n % 2 == k)) for k in (0, 1))
    return even, odd


def _of_polynomial(top: list[Expr], q: list[Expr], x: Expr, root: Expr, problem: Problem) -> Expr:
    """The integral of top(x)/root in x, where root**2 = q(x). x is monotonic in t."""
    c, b, a = q
    gap = int(a is not ZERO)
    rest = [*top, ZERO]
    found: list[Expr] = [ZERO] * (len(top) - gap)
    for k in reversed(range(len(found))):
        found[k] = factor(rest[k + gap] / (a * (k + 1) if gap else b * (k + HALF)))
        rest[k] -= found[k] * b * (k + HALF)
        rest[k - 1] -= found[k] * c * k
    left = factor(rest[0])
    return polynomial(found, x) * root + (left if left is ZERO else left * _arc(q, x, root, problem))


def _arc(q: list[Expr], x: Expr, root: Expr, problem: Problem) -> Expr:
    """The integral of 1/root in x."""
    facts: Facts = problem.facts
    c, b, a = q
    slope, discriminant = factor(2 * a * x + b), factor(expand(b * b - 4 * a * c))

    def root_of(square: Expr) -> Expr:
        return power(square, HALF, facts.where)

    if sign_of(a, facts) < 0:
        return -call("asin", factor(slope / root_of(discriminant))) / root_of(-a)
    if discriminant is not ZERO and not facts.where(discriminant) & ~d.NONPOSITIVE:
        return call("asinh", factor(slope / root_of(-discriminant))) / root_of(a)
    if not (sign := sign_on(slope, problem)):
        sign_of(discriminant, facts)
        raise OutOfReach
    return sign * log(sign * slope / 2 + root_of(a) * root) / root_of(a)


def _without_radicand(top: Expr, radicand: Expr, problem: Problem) -> tuple[Expr, Expr]:
    """G and B with top/root = (G*root)' + B/root, where B has no power of the radicand below."""
    t, found = problem.t, []
    while top is not ZERO:
        function = RationalFunction(top, t)
        scales = ((f, k, factor(radicand / function.expr(f))) for f, k in function.factors if f.degree == 2)
        if (own := next((each for each in scales if t not in each[2].free), None)) is None:
            break
        f, k, scale = own
        share = function.top * (function.bottom // f**k * f.derivative()).inverse(f) % f
        found.append(function.expr(share) / (scale * (HALF - k) * function.expr(f) ** k))
        slopes = [problem.context.derivative(x, t) for x in (found[-1], radicand)]
        top = factor(top - slopes[0] * radicand - found[-1] * slopes[1] / 2)
    return add(*found), top


def _with_one_root(problem: Problem) -> Problem:
    """The square roots of two linear factors, or of their quotient, as that of their product."""
    bases = [b for b, e in problem.factors if isinstance(e, Num) and e.q == 2 and is_rational(b, problem.t)]
    top, bottom = as_fraction(mul(*bases))
    sign = sign_on(bottom, problem)
    if (
        (len(bases) < 2 and problem.t not in bottom.free)
        or not sign
        or any(sign_on(b, problem) <= 0 for b in bases)
    ):
        return problem
    rational = problem.integrand / mul(*map(sqrt, bases))
    return problem.with_(rational * sign / bottom * sqrt(expand(top * bottom)))


def of_quadratic_root(problem: Problem) -> Answer | None:
    t, problem = problem.t, _with_one_root(problem)
    if problem.functions or (found := quadratic_radicand(problem)) is None:
        return None
    radicand, q = found
    named = with_root_named(problem.integrand, radicand, W)
    if not is_rational(named, t, W):
        return None
    top, bottom = as_fraction(named)
    conjugate = substitute(bottom, {W: -W}) if isinstance(bottom, Add) or W in bottom.free else ONE
    norm = _even_and_odd(bottom * conjugate, radicand)[0]
    even, odd = (factor(part / norm) for part in _even_and_odd(top * conjugate, radicand))
    odd = factor(odd * radicand)
    # Clearing the root from the denominator may bring in poles that cancel.
    algebraic, odd = _without_radicand(odd, radicand, problem)
    if (
        not is_smooth(problem, even)
        or not is_smooth(problem, odd)
        or not (first := of_rational(problem.with_(even)))
    ):
        return None
    function, root = RationalFunction(odd, t), sqrt(radicand)
    terms = [first.value, algebraic * root, _of_polynomial(polynomial_part(function), q, t, root, problem)]
    for pole in poles(function, problem.facts):
        r = pole.root.x
        if pole.root.is_pair or not (side := side_of(r, problem)):
            return None
        # In x = 1/(t - r) the pole is a power, and the radicand is read backwards.
        turned = [q[2], expand(q[1] + 2 * q[2] * r), factor(expand(polynomial(q, r)))]
        power_of_x = [*[ZERO] * (pole.order - 1), -side * pole.a]
        terms.append(_of_polynomial(power_of_x, turned, 1 / (t - r), side * root / (t - r), problem))
    return Answer(add(*terms))
