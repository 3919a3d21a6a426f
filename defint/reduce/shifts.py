"""The bridge from expressions to the shift operators of `defint.contiguity`."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq_mpoly_ctx

from defint.algebra.arithmetic import add, mul, split_coefficient, terms_of
from defint.algebra.nodes import ONE, Expr, Num
from defint.algebra.rational import Poly, from_fmpq, to_fmpq
from defint.contiguity import Combination, Equation, express
from defint.reduce.series import Series


class Shifter:
    """Writes the associates of `base` in its derivatives. Raises SingularShift where that can't be done."""

    def __init__(self, base: Series, weight: Sequence[Expr] = ()) -> None:
        parts = {split_coefficient(term)[1] for x in (*base.parameters, *weight) for term in terms_of(x)}
        self._values = [*sorted(parts - {ONE}), base.z]
        self._ring = fmpq_mpoly_ctx.get(("x", len(self._values)), "lex")
        *generators, z = self._ring.gens()
        self._generators = {ONE: self._ring.constant(1), **dict(zip(self._values, generators, strict=False))}
        self._z = self._poly(base.z) if isinstance(base.z, Num) else z
        groups = [list(map(self._poly, group)) for group in base.groups]
        self._equation = (
            Equation.of_meijer(*groups) if base.is_meijer else Equation.of_series(groups[0], groups[1], z * 0)
        )

    def _poly(self, expr: Expr) -> Poly:
        pairs = map(split_coefficient, terms_of(expr))
        return sum((self._generators[part] * to_fmpq(c) for c, part in pairs), self._ring.constant(0))

    def combination(self, shift: Sequence[int], weight: Sequence[Expr] = ()) -> Combination:
        return express(self._equation, shift, self._z, map(self._poly, weight))

    def quotients(self, numerators: Sequence[Poly], denominator: Poly) -> list[Expr]:
        content, factors = denominator.factor()
        below = mul(from_fmpq(content), *(self._expr(f) ** int(n) for f, n in factors))
        return [self._expr(top) / below for top in numerators]

    def _expr(self, poly: Poly) -> Expr:
        terms = []
        for degrees, c in poly.terms():
            terms.append(
                mul(from_fmpq(c), *(x ** int(n) for x, n in zip(self._values, degrees, strict=True) if n))
            )
        return add(*terms)
