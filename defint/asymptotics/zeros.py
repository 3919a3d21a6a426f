"""Where an expression vanishes inside a real interval."""

from __future__ import annotations

from functools import cmp_to_key

from flint import fmpq_poly

from defint.algebra import directions as d
from defint.algebra.arithmetic import exp, factors_of, mul, power, sqrt, terms_of
from defint.algebra.calls import call, log, looks_negative
from defint.algebra.complex_parts import parts
from defint.algebra.conditions import all_of, at_least, greater, is_call, negation, unequal
from defint.algebra.estimate import estimate
from defint.algebra.expansion import as_monomial, as_powers, collect, expand
from defint.algebra.nodes import FALSE, INFINITY, ONE, PI, TRUE, ZERO, Add, E, Expr, Fn, I, Mul, Num, Sym
from defint.algebra.properties import as_int, is_nonzero
from defint.algebra.rational import as_fraction, factor, to_fmpq
from defint.algebra.traversal import children, substitute, walk
from defint.asymptotics.circle import by_pythagoras, has_no_zero_on_circle
from defint.asymptotics.ranges import Edge, Interval, Range
from defint.asymptotics.terms import FAILURES, Unknown
from defint.context import Context
from defint.deadline import checkpoint

_MAX_QUARTERS = 400
_MAX_DEGREE = 60
_INVERSES = {"log": "exp", "sinh": "asinh", "asinh": "sinh", "atan": "tan", "asin": "sin", "atanh": "tanh"}


def _not_negative(expr: Expr) -> Expr:
    """With a positive denominator cleared, so that 1/a >= 1 reads 1 >= a."""
    cleared = at_least(factor(expr))
    is_whole = not any(isinstance(x, Mul) and x.free and as_fraction(x)[1].free for x in walk(cleared))
    return cleared if is_whole else at_least(expr)


class Zeros(Interval):
    """Finds zeros. Where the facts don't tell whether one lies inside, `conditions` keeps it outside."""

    def __init__(self, t: Sym, lo: Expr, hi: Expr, context: Context, analytic: bool = False) -> None:
        super().__init__(t, lo, hi, context.facts)
        self.context, self.analytic = context, analytic
        self.conditions: list[Expr] = []

    def require(self, condition: Expr) -> None:
        self.conditions.append(self.facts.residue(condition))

    def in_order(self, points: list[Expr]) -> list[Expr]:
        def compare(x: Expr, y: Expr) -> int:
            if (regions := self.facts.where(x - y)) not in (d.POSITIVE, d.NEGATIVE):
                raise Unknown
            return 1 if regions == d.POSITIVE else -1

        return sorted(dict.fromkeys(points), key=cmp_to_key(compare))

    def of(self, expr: Expr) -> list[Expr]:
        checkpoint()
        if is_nonzero(expr) and "gamma(" not in str(expr):
            return []
        if self.t not in expr.free:
            if expr is ZERO:
                raise Unknown
            self.require(unequal(expr))
            return []
        if isinstance(expr, Mul):
            bases = [base for base, exponent in expr.factors if not self.facts.is_negative(exponent)]
            return [root for base in bases for root in self.of(base)]
        return self._of_sum(expr) if isinstance(expr, Add) else self._solve(expr, ZERO)

    def _of_sum(self, expr: Add) -> list[Expr]:
        terms = collect(expr, self.t)
        if ONE not in terms and len(terms) > 1:
            if len(both := terms_of(expr)) == 2:  # sqrt(t**2 + 1) - t divides a constant
                norm = expand(both[0] ** 2 - both[1] ** 2)
                if self.t not in norm.free and self.facts.is_nonzero(norm):
                    return []
            # A common power or exponential comes out.
            unit = min(terms, key=len)
            if self.sign(unit):
                terms = {part / unit: c for part, c in terms.items()}
        offset = terms.pop(ONE, ZERO)
        if len(terms) == 1:
            ((part, weight),) = terms.items()
            if offset is ZERO or not self.facts.is_nonzero(offset):
                self.require(unequal(weight))
            return self._of_line(offset, weight, part)
        if self.sign(expr) or self.facts.is_nonzero(expr):
            return []
        if (factored := factor(expr)) != expr and not isinstance(factored, Add):
            return self.of(factored)
        if (single := self._as_single_wave(terms, offset)) is not None:
            return self.of(single)
        if len(terms) == 2:
            for part, other in (list(terms), list(terms)[::-1]):
                if other == part**2:
                    return self._quadratic(part, terms[other], terms[part], offset)
                if other == 1 / part:
                    return self._quadratic(part, terms[part], offset, terms[other])
                if (
                    (
                        offset is ZERO
                        and isinstance(part, Fn)
                        and part.name == "sin"
                        and other == call("cos", *part.args)
                    )
                    and self.facts.is_nonzero(terms[part])
                    and self.facts.is_real(slope := -terms[other] / terms[part])
                ):
                    return self._periodic(part.args[0], [call("atan", slope), call("atan", slope) + PI])
        if self._has_no_real_root(expr) or self._moves_away_from_zero(expr, 3):
            return []
        if not self.facts.is_real(expr) and any(map(self.sign, parts(expr))):
            return []
        if (plainer := by_pythagoras(expr)) != expr:
            return self.of(plainer)
        if has_no_zero_on_circle(expr, self.t):
            return []
        raise Unknown

    def _as_single_wave(self, terms: dict[Expr, Expr], offset: Expr) -> Expr | None:
        """A sum in both sin(x) and cos(x) as one in a single sine."""
        if len(terms) != 2 or not all(map(self.facts.is_real, terms.values())):
            return None
        for sine in (b for part in terms for b, _ in factors_of(part) if is_call(b, "sin")):
            (x,) = children(sine)
            cosine = call("cos", x)
            if terms.keys() == {sine**2, cosine**2}:
                a, b = terms[sine**2], terms[cosine**2]
                is_apart = self.facts.where((a + offset) * (b + offset)) == d.POSITIVE
                return ONE if is_apart else offset + b + (a - b) * sine**2
            if terms.keys() == {sine, cosine} and offset is not ZERO:
                a, b = terms[sine], terms[cosine]
                if not self.facts.refutes(apart := greater(expand(offset**2 - a * a - b * b))):
                    self.require(apart if self.facts.is_real(offset) else FALSE)
                    return ONE
                if self.facts.is_nonzero(a):
                    return offset + a * sqrt(1 + (b / a) ** 2) * call("sin", x + call("atan", b / a))
        return None

    def _of_line(self, offset: Expr, weight: Expr, part: Expr) -> list[Expr]:
        """The zeros of offset + weight * part."""
        count = len(self.conditions)
        found = self._level(part, -offset / weight)
        is_open = not found and all_of(*self.conditions[count:]) is not TRUE
        if is_open and self.facts.is_nonzero(offset) and self.facts.is_real(part):
            low, high = self.range(part)
            if low and low.value is ZERO:
                # The same condition with no division by the weight, which may vanish.
                unit = {d.POSITIVE: ONE, d.NEGATIVE: -ONE}.get(self.facts.where(offset), offset)
                last = (offset + weight * high.value if high else weight) / unit
                plain = negation(at_least(-last) if high or self.analytic else greater(-last))
                if plain is not FALSE:
                    self.conditions[count:] = [self.facts.residue(plain)]
        return found

    def _quadratic(self, part: Expr, a: Expr, b: Expr, c: Expr) -> list[Expr]:
        self.require(unequal(a))
        discriminant = factor(expand(b * b - 4 * a * c))
        is_real = all(map(self.facts.is_real, (a, b, c)))
        if is_real and self.facts.where(discriminant) not in (d.POSITIVE, d.ZERO_VALUE):
            values = self.range(part)
            if values == Range(Edge(ZERO), None) and self.facts.is_positive(a * c):
                self.require(greater(factor(b / a + 2 * sqrt(c / a))))
                return []
            if self.facts.where(discriminant) & d.NEGATIVE:
                self.require(greater(-discriminant))
                return []
        root = self.facts.refine(sqrt(discriminant))
        return [x for sign in (-1, 1) for x in self._level(part, expand((sign * root - b) / (2 * a)))]

    def _has_no_real_root(self, expr: Expr) -> bool:
        """For a polynomial with rational coefficients, between numbers."""
        powers = as_powers(expr, self.t) or {}
        weights = {as_int(n): c for n, c in powers.items() if isinstance(c, Num)}
        degrees = [n for n in weights if n is not None and 0 <= n <= _MAX_DEGREE]
        if not powers or len(degrees) < len(powers):
            return False
        lo, hi = (0 if x is ZERO else estimate(x) for x in (self.lo, self.hi))
        polynomial = fmpq_poly([to_fmpq(weights.get(n, ZERO)) for n in range(max(degrees) + 1)])
        roots = [float(root.real) for root, _ in polynomial.complex_roots() if root.imag.contains(0)]
        margins = [(x, 1e-6 * abs(x)) for x in roots]
        return all(
            (lo is not None and x + m < lo.real) or (hi is not None and x - m > hi.real) for x, m in margins
        )

    def _moves_away_from_zero(self, expr: Expr, order: int) -> int:
        """The sign of an expression such as t - sin(t), from its start and its derivatives; else 0."""
        if order == 0 or self.lo == -INFINITY:
            return 0
        try:
            start, slope = substitute(expr, {self.t: self.lo}), self.context.derivative(expr, self.t)
        except FAILURES:
            return 0
        if any(isinstance(e, Num) and e.p < 0 for part in collect(expr, self.t) for _, e in factors_of(part)):
            return 0
        sign = self.sign(slope, strictly=False) or self._moves_away_from_zero(slope, order - 1)
        return sign if slope is not ZERO and not self.facts.where(start * sign) & ~d.NONNEGATIVE else 0

    def _level(self, part: Expr, value: Expr) -> list[Expr]:
        """Where `part` takes the value."""
        if value is ZERO and isinstance(part, Mul):
            return self.of(part)
        if (
            value.free
            and is_call(part, "cos")
            and self.hi != INFINITY
            and substitute(part, {self.t: self.hi}) == value
        ):
            # The value at the end comes nowhere else, as long as the cosine doesn't turn.
            if self.of(self.context.derivative(part, self.t)):
                raise Unknown
            return []
        angle = expand(dict(factors_of(part)).get(E, ZERO) / I)
        if part == exp(I * angle) and self.facts.is_real(angle):
            if value in (ONE, -ONE):
                return self.of(call("sin" if value is ONE else "cos", angle / 2))
            self.require(unequal(call("Abs", value), ONE))
            return []
        growth = as_monomial(I * angle, self.t) if part == exp(I * angle) else None
        is_spiral = growth and not self.facts.is_real(growth[0]) and self.facts.is_real(growth[1])
        if growth and is_spiral and value in (ONE, -ONE) and self.sign(self.t) > 0:
            # Only an imaginary exponent gives the modulus 1.
            self.require(greater(parts(growth[0])[0] * (-1 if looks_negative(growth[0]) else 1)))
            return []
        values = self.range(part)
        if not self.facts.where(value) & d.REAL:
            return []
        if self.is_above(values.low, value) or self.is_above((-values).low, -value):
            return []
        above, below = (
            _not_negative((value - e.value) * k) if e else TRUE for k, e in zip((1, -1), values, strict=True)
        )
        inside = self.facts.residue(all_of(above, below) if any(values) else at_least(value * value))
        if inside is not TRUE and not self.facts.refutes(inside):
            self.require(negation(inside) if any(values) else unequal(parts(value)[1]))
            return []
        if part == self.t:
            ends = (greater(value * k, e.value * k) for k, e in zip((1, -1), values, strict=True) if e)
            self.require(all_of(*ends))
            return [value] if inside is TRUE else []
        return self._invert(part, value) if inside is TRUE else []

    def _solve(self, part: Expr, value: Expr) -> list[Expr]:
        if isinstance(part, Fn) and value is ZERO:
            if part.name in ("Abs", "erf", "erfi", "asin", "atanh", "Si", "Shi") and self.facts.is_real(
                part.args[0]
            ):
                return self.of(part.args[0])
            if part.name in ("sinh", "cosh") and self.sign(parts(part.args[0])[0]):
                return []
            if self.facts.is_nonzero(part) or part.name == "gamma":
                return []
            if part.name in ("log", "acosh", "acos"):
                return self.of(part.args[0] - 1)
        return self._level(part, value)

    def _invert(self, part: Expr, value: Expr) -> list[Expr]:
        """`part` is real, and `value` lies between its bounds."""
        if isinstance(part, Mul) and len(part.factors) == 1:
            base, exponent = part.factors[0]
            if self.t in exponent.free:
                return self.of(exponent * log(base) - log(value) if base is not E else exponent - log(value))
            n, sign = as_int(exponent), -1 if self.facts.is_negative(value) else 1
            if not self.facts.is_positive(value * sign):
                raise Unknown
            root = power(value * sign, 1 / exponent, self.facts.where) * sign
            return self.of(base - root) + (self.of(base + root) if n is not None and n % 2 == 0 else [])
        if not isinstance(part, Fn):
            return self._cleared(part, value)
        name, inner = part.name, part.args[0]
        if name in ("sin", "cos"):
            angle = call("asin", value)
            return self._periodic(
                inner, [angle, PI - angle] if name == "sin" else [PI / 2 - angle, angle - PI / 2]
            )
        if name in ("cosh", "Abs"):
            root = value if name == "Abs" else call("acosh", value)
            return self.of(inner - root) + self.of(inner + root)
        if name not in _INVERSES:
            raise Unknown
        return self.of(inner - (exp(value) if name == "log" else call(_INVERSES[name], value)))

    def _cleared(self, part: Expr, value: Expr) -> list[Expr]:
        """A quotient takes the value where its numerator is that multiple of its denominator."""
        below = mul(*(power(base, -e) for base, e in factors_of(part) if isinstance(e, Num) and e.p < 0))
        if below is ONE:
            raise Unknown
        return self.of(part * below - value * below)

    def _periodic(self, inner: Expr, angles: list[Expr]) -> list[Expr]:
        values = self.range(inner)
        first, last = self.quarter_below(values.low), self.quarter_below((-values).low)
        if (
            first is None
            and last is None
            or (first is not None and last is not None and -last - first > _MAX_QUARTERS)
        ):
            raise Unknown
        if first is None or last is None:
            # One end is a symbol, which a condition keeps short of the first zero.
            count = len(self.conditions)
            start = (first if first is not None else -(last or 0)) // 4
            found = [
                x
                for k in range(start - 1, start + 2)
                for a in angles
                for x in self.of(inner - a - 2 * k * PI)
            ]
            if not values.low or not values.high or found or all_of(*self.conditions[count:]) is TRUE:
                raise Unknown
            return []
        return [
            x
            for k in range(first // 4 - 1, -last // 4 + 2)
            for a in angles
            for x in self.of(inner - a - 2 * k * PI)
        ]


def zeros(expr: Expr, t: Sym, lo: Expr, hi: Expr, context: Context) -> list[Expr] | None:
    """The zeros strictly between lo and hi, in order.

    None if they are unknown, or the facts leave them open.
    """
    finder = Zeros(t, lo, hi, context)
    try:
        points = finder.in_order(finder.of(expr))
    except FAILURES:
        return None
    return points if all_of(*finder.conditions) is TRUE else None
