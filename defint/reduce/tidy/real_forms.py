"""Writing an expression as x + I*y with no I in x and y.

The split is an identity, so x and y need not be real: an order or an exponent may be complex.
"""

from __future__ import annotations

from defint.algebra.arithmetic import add, exp, power, sqrt, terms_of
from defint.algebra.calls import call
from defint.algebra.expansion import expand
from defint.algebra.nodes import HALF, ONE, PI, ZERO, Add, E, Expr, Fn, I, Mul
from defint.algebra.properties import as_int
from defint.algebra.rational import factor, is_zero
from defint.deadline import checkpoint
from defint.reduce.tidy.normal import Normaliser
from defint.reduce.tidy.terms import distributed, is_rational, mentions

Pair = tuple[Expr, Expr]
_MAX_POWER = 24
# f(x + I*y) = f(x)*g(y) + I*sign*h(x)*k(y), as (g, sign, h, k).
_ADDITION = {
    "sin": ("cosh", 1, "cos", "sinh"),
    "cos": ("cosh", -1, "sin", "sinh"),
    "sinh": ("cos", 1, "cosh", "sin"),
    "cosh": ("cos", 1, "sinh", "sin"),
}


def _times(left: Pair, right: Pair) -> Pair:
    return left[0] * right[0] - left[1] * right[1], left[0] * right[1] + left[1] * right[0]


class Splitter:
    def __init__(self, normaliser: Normaliser) -> None:
        self.normaliser, self.facts = normaliser, normaliser.facts
        self._done: dict[Expr, Pair] = {}

    def parts(self, expr: Expr) -> Pair:
        """A function that can't be split counts as part of x, with its I."""
        if not mentions(expr, "%I"):
            return expr, ZERO
        if expr not in self._done:
            checkpoint()
            self._done[expr] = expr, ZERO  # ends a circle of rules
            self._done[expr] = self._split(expr)
        return self._done[expr]

    def _split(self, expr: Expr) -> Pair:
        if expr is I:
            return ZERO, ONE
        if isinstance(expr, Fn):
            return self._function(expr)
        # Multiplied out, the phases of a term add up to one angle.
        terms = terms_of(expr) if is_rational(expr) else distributed(expr)
        pairs = [self._product(term) if isinstance(term, Mul) else self.parts(term) for term in terms]
        return add(*(x for x, _ in pairs)), add(*(y for _, y in pairs))

    def _tidy_parts(self, expr: Expr) -> Pair:
        x, y = (self.normaliser.compact(part) for part in self.parts(expr))
        return x, y

    def _product(self, product: Mul) -> Pair:
        pair: Pair = product.coefficient, ZERO
        angles = []
        for base, exponent in product.factors:
            count = as_int(exponent)
            if not mentions(base, "%I") and not mentions(exponent, "%I"):
                pair = _times(pair, (power(base, exponent), ZERO))
            elif count is not None and abs(count) <= _MAX_POWER:
                pair = _times(pair, self._integer_power(base, count))
            elif (polar := self._polar(base)) is None:
                pair = _times(pair, (power(base, exponent), ZERO))
            else:
                (radius, angle), (u, v) = polar, self.parts(exponent)
                pair = _times(pair, (power(radius, u, self.facts.where) * exp(-v * angle), ZERO))
                angles.append(u * angle + v * call("log", radius))
        angle = expand(add(*angles))
        return _times(pair, (call("cos", angle), call("sin", angle)))

    def _integer_power(self, base: Expr, count: int) -> Pair:
        x, y = self.parts(base)
        if y is ZERO:
            return x**count, ZERO
        pair: Pair = ONE, ZERO
        for _ in range(abs(count)):
            pair = _times(pair, (x, y if count > 0 else -y))
            pair = (expand(pair[0]), expand(pair[1])) if abs(count) > 2 else pair
        norm = (x * x + y * y) ** min(count, 0)
        return pair[0] * norm, pair[1] * norm

    def _polar(self, z: Expr) -> Pair | None:
        """The modulus and the principal argument, if the half plane is known."""
        if z is E or self.facts.is_positive(z):
            return z, ZERO
        x, y = self._tidy_parts(z)
        if not self.facts.is_real(x) or not self.facts.is_real(y):
            return None
        radius = power(factor(x * x + y * y), HALF, self.facts.where)
        if self.facts.is_positive(x):
            return radius, self.normaliser.normal(call("atan", y / x))
        for sign in (1, -1):
            if self.facts.is_positive(y * sign):
                return radius, PI / 2 * sign - self.normaliser.normal(call("atan", x / y))
        return None

    def _function(self, function: Fn) -> Pair:
        name, z = function.name, function.args[0]
        if name in _ADDITION:
            (x, y), (g, sign, h, k) = self.parts(z), _ADDITION[name]
            return call(name, x) * call(g, y), call(h, x) * call(k, y) * sign
        if name == "log" and (polar := self._polar(z)):
            return call("log", polar[0] ** 2) / 2, polar[1]
        if name in ("Piecewise", "hyper", "meijerg"):
            return function, ZERO
        plain = call(name, *map(self._on_a_ray, function.args))
        if not isinstance(plain, Fn) or plain.name != name:
            return self.parts(plain)
        value = next(self.normaliser.by_rules(plain, "real"), plain)
        value = self.normaliser.normal(value)
        return (function, ZERO) if value == plain and mentions(plain, "%I") else self.parts(value)

    def _on_a_ray(self, z: Expr) -> Expr:
        """z as a real multiple of 1, I or exp(+-I*pi/4), if it is one."""
        if not isinstance(z, (Add, Mul)) or not mentions(z, "%I"):
            return z
        x, y = self._tidy_parts(z)
        if x is ZERO or y is ZERO:
            return x + I * y
        for sign in (1, -1):
            if is_zero(x - y * sign):
                return sqrt(2 * ONE) * x * exp(I * PI / 4 * sign)
        return z
