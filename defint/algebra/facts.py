"""What follows from a set of conditions, beyond the symbols' own assumptions."""

from __future__ import annotations

from fractions import Fraction
from math import ceil, floor

from defint.algebra import complex_parts
from defint.algebra import directions as d
from defint.algebra.arithmetic import add, mul, power, primitive, split_coefficient, split_constant, terms_of
from defint.algebra.calls import call, log
from defint.algebra.conditions import CONDITION_NAMES, RELATIONS, all_of, any_of, conjuncts, negation
from defint.algebra.estimate import estimate
from defint.algebra.expansion import expand
from defint.algebra.inequalities import Bound, Row, contradict, extent, linked, row
from defint.algebra.memory import remembered
from defint.algebra.nodes import FALSE, ONE, TRUE, ZERO, Add, E, Expr, Fn, Mul, Num, Sym, number, raw_call
from defint.algebra.properties import combine, is_integer, where
from defint.algebra.rational import factor
from defint.algebra.traversal import map_children

_MAX_FACTORED_LENGTH = 1500
_SIGN_FUNCTIONS = {
    "Abs": complex_parts.modulus,
    "sign": complex_parts.sign,
    "arg": complex_parts.argument,
    "log": log,
}


@remembered
def _as_multiple(expr: Expr) -> tuple[Fraction, Fraction, Expr]:
    """shift + size * form, so that x, x + 1 and 1 - 2*x share the work on x."""
    shift, rest = split_constant(expr)
    size, form = primitive(rest) if isinstance(rest, Add) else split_coefficient(rest)
    return shift.fraction, size.fraction or Fraction(1), form if size is not ZERO else ZERO


class Facts:
    """Conditions taken as true. Every answer is sound; none is promised to be complete."""

    def __init__(self, *conditions: Expr) -> None:
        self.condition = all_of(*conditions)
        self._stated = frozenset(conjuncts(self.condition))
        self._regions: dict[Expr, int] = {}
        self._rows: list[Row] = []
        self._found: dict[Expr, int] = {}
        self._extents: dict[Expr, tuple[Bound | None, Bound | None]] = {}
        self._bounds_of: dict[Expr, list[Row]] = {}
        self._extended: dict[Expr, Facts] = {}
        for fact in conjuncts(self.condition):
            if isinstance(fact, Fn) and fact.name in RELATIONS:
                self._learn(fact.name, fact.args[0])
            elif isinstance(fact, Fn) and fact.name == "not":
                denied = fact.args[0]
                if isinstance(denied, Fn) and denied.name in RELATIONS:
                    self._confine(denied.args[0], d.ANYWHERE & ~RELATIONS[denied.name])

    def _confine(self, expr: Expr, regions: int) -> None:
        for known, allowed in ((expr, regions), (-expr, d.of_product(regions, d.NEGATIVE))):
            self._regions[known] = self._regions.get(known, d.ANYWHERE) & allowed

    def _learn(self, name: str, expr: Expr) -> None:
        self._confine(expr, RELATIONS[name])
        if name != "ne":
            real_part = complex_parts.re(expr)
            self._rows.append(row(real_part, name == "gt"))
            if name == "eq":
                self._rows.append(row(-real_part, False))
            if real_part != expr and (imaginary_part := complex_parts.im(expr)) is not ZERO:
                self._rows += [row(imaginary_part, False), row(-imaginary_part, False)]

    def assuming(self, *conditions: Expr) -> Facts:
        condition = all_of(self.condition, *conditions)
        if condition == self.condition:
            return self
        if condition not in self._extended:
            self._extended[condition] = Facts(condition)
        return self._extended[condition]

    def where(self, expr: Expr) -> int:
        """The regions of the plane (see `directions`) in which the value can lie."""
        regions = where(expr)
        if not regions & (regions - 1) or not expr.free:
            return regions
        if expr not in self._found:
            self._found[expr] = regions  # stops a circular argument
            self._found[expr] = self._locate(expr, regions) or regions
        return self._found[expr]

    def _locate(self, expr: Expr, regions: int) -> int:
        regions &= self._regions.get(expr, d.ANYWHERE) & combine(expr, self.where)
        if not regions & (regions - 1):
            return regions
        if regions & ~d.REAL:
            if isinstance(expr, (Add, Sym)):
                x, y = complex_parts.parts(expr)
                return regions & d.of_sum(self.where(x), d.of_product(d.UP, self.where(y)))
            return regions
        regions = self._by_inequalities(expr, regions)
        if regions & (regions - 1) and isinstance(expr, Add) and len(expr) < _MAX_FACTORED_LENGTH:
            regions &= self._by_algebra(expr)
        if regions & (regions - 1) and isinstance(expr, Fn) and expr.name == "log":
            regions &= self.where(expr.args[0] - 1)
        return regions

    def _by_inequalities(self, expr: Expr, regions: int) -> int:
        if not self._rows and "Abs(" not in str(expr) and "cosh(" not in str(expr):
            return regions
        low, high = self.extent(expr)
        if low and low.value >= 0:
            regions &= d.POSITIVE if low.value or low.strict else d.NONNEGATIVE
        if high and high.value <= 0:
            regions &= d.NEGATIVE if high.value or high.strict else d.NONPOSITIVE
        return regions

    def extent(self, expr: Expr) -> tuple[Bound | None, Bound | None]:
        """Bounds on a real expression from below and from above, by the linear inequalities alone."""
        shift, size, form = _as_multiple(expr)
        if form not in self._extents:
            self._extents[form] = None, None  # stops a circular argument
            wanted = row(form, False)
            rows = [
                *self._bounds({term for weights, _ in (*self._rows, wanted) for term in weights}),
                *self._rows,
            ]
            self._extents[form] = extent(linked(rows, wanted[0]), wanted)
        ends = self._extents[form]
        low, high = (end and Bound(shift + size * end.value, end.strict) for end in ends)
        return (low, high) if size > 0 else (high, low)

    def _bounds(self, terms: set[Expr]) -> list[Row]:
        """What is known about each term on its own."""
        rows = []
        for term in sorted(terms - {ONE}):
            if term not in self._bounds_of:
                self._bounds_of[term] = []  # stops a circular argument
                self._bounds_of[term] = self._own_bounds(term)
            rows += self._bounds_of[term]
        return rows

    def _own_bounds(self, term: Expr) -> list[Row]:
        rows = []
        regions = where(term)
        if isinstance(term, Mul):
            regions &= combine(term, self.where)
        for sign, allowed in ((1, d.NONNEGATIVE), (-1, d.NONPOSITIVE)):
            if not regions & ~allowed:
                strict = not regions & d.ZERO_VALUE
                rows.append(
                    row(term * sign - 1, False) if strict and is_integer(term) else row(term * sign, strict)
                )
        if isinstance(term, Fn) and term.name == "Abs":
            for part in complex_parts.parts(term.args[0]):
                rows += [row(term - part, False), row(term + part, False)]
        elif isinstance(term, Fn) and term.name in ("sin", "cos") and not where(term) & ~d.REAL:
            rows += [row(1 - term, False), row(1 + term, False)]
        elif isinstance(term, Fn) and term.name == "cosh" and not where(term.args[0]) & ~d.REAL:
            rows.append(row(term - 1, not where(term.args[0]) & d.ZERO_VALUE))
        elif not term.free and (value := estimate(term)) and abs(value) < 1e3:
            thousandths = round(1000 * value.real)
            rows += [
                row(term - number(thousandths - 1, 1000), True),
                row(number(thousandths + 1, 1000) - term, True),
            ]
        return rows

    def _by_algebra(self, expr: Add) -> int:
        """By factoring, or by comparing the squares of the positive and the negative side."""
        if all(isinstance(term, Sym) for term, _ in expr.terms):
            return d.ANYWHERE
        term, weight = expr.terms[0]
        if isinstance(term, Mul) and expr == (term - 1) * weight and len(term.factors) == 1:
            base, exponent = term.factors[0]
            if base is E and self.is_real(exponent):
                return self.where(exponent * weight)
        if (factored := factor(expr)) != expr:
            return self.where(factored)
        terms = terms_of(expr)
        roots = [
            t
            for t in terms
            if isinstance(t, Mul) and any(isinstance(e, Num) and e.q == 2 and b.free for b, e in t.factors)
        ]
        if len(roots) == 1 or (len(roots) == 2 == len(terms)):
            rest = add(*(t for t in terms if t != roots[0]))
            sides = (self.where(roots[0]), self.where(rest))
            if sides in ((d.POSITIVE, d.NEGATIVE), (d.NEGATIVE, d.POSITIVE)):
                return d.of_product(sides[0], self.where(expand(roots[0] ** 2 - rest**2)))
        return d.ANYWHERE

    def is_positive(self, expr: Expr) -> bool:
        return self.where(expr) == d.POSITIVE

    def is_negative(self, expr: Expr) -> bool:
        return self.where(expr) == d.NEGATIVE

    def is_real(self, expr: Expr) -> bool:
        return not self.where(expr) & ~d.REAL

    def is_nonzero(self, expr: Expr) -> bool:
        return not self.where(expr) & d.ZERO_VALUE

    def residue(self, condition: Expr) -> Expr:
        """What is left of `condition` to be shown: TRUE, FALSE or a condition no longer than it."""
        if not isinstance(condition, Fn):
            return condition
        if condition in self._stated:
            return TRUE
        if condition.name in ("and", "or"):
            return (all_of if condition.name == "and" else any_of)(*map(self.residue, condition.args))
        if condition.name == "not":
            return negation(self.residue(condition.args[0]))
        if condition.name == "integer":
            return FALSE if self._is_fractional(condition) else condition
        regions, wanted = self.where(condition.args[0]), RELATIONS[condition.name]
        return TRUE if not regions & ~wanted else condition if regions & wanted else FALSE

    def _is_fractional(self, condition: Fn) -> bool:
        if raw_call("not", (condition,)) in self._stated:
            return True
        if not self._rows:
            return False
        allowed = self.integer_values(condition.args[0])
        return allowed is not None and not allowed

    def integer_values(self, expr: Expr) -> range | None:
        """The integers that lie within the bounds on the real part. None if it has no two bounds."""
        low, high = self.extent(complex_parts.re(expr))
        if not low or not high:
            return None
        first = floor(low.value) + 1 if low.strict else ceil(low.value)
        return range(first, ceil(high.value) if high.strict else floor(high.value) + 1)

    def proves(self, condition: Expr) -> bool:
        return self.residue(condition) is TRUE

    def refutes(self, condition: Expr) -> bool:
        return self.residue(condition) is FALSE

    def is_contradictory(self) -> bool:
        if self.condition is FALSE or not all(regions & where(e) for e, regions in self._regions.items()):
            return True
        terms = {term for weights, _ in self._rows for term in weights}
        return bool(self._rows) and contradict([*self._bounds(terms), *self._rows])

    def refine(self, expr: Expr) -> Expr:
        """Resolve roots, logarithms, Abs, sign, Heaviside, Min, Max and Piecewise by the known signs."""
        if isinstance(expr, (Num, Sym)):
            return expr
        expr = map_children(expr, self.refine)
        if isinstance(expr, Mul) and any(
            isinstance(b, (Add, Mul)) and not is_integer(e) for b, e in expr.factors
        ):
            return mul(expr.coefficient, *(power(b, e, self.where) for b, e in expr.factors))
        if not isinstance(expr, Fn):
            return expr
        if expr.name in CONDITION_NAMES:
            return self.residue(expr)
        if expr.name in _SIGN_FUNCTIONS:
            return _SIGN_FUNCTIONS[expr.name](expr.args[0], self.where)
        if expr.name == "Heaviside" and self.where(expr.args[0]) in (d.POSITIVE, d.NEGATIVE):
            return ONE if self.is_positive(expr.args[0]) else ZERO
        if expr.name in ("Min", "Max") and len(expr.args) == 2:
            regions = self.where((expr.args[0] - expr.args[1]) * (1 if expr.name == "Max" else -1))
            if not regions & ~d.NONNEGATIVE or not regions & ~d.NONPOSITIVE:
                return expr.args[bool(regions & d.NEGATIVE)]
        if expr.name in ("re", "im") and self.is_real(expr.args[0]):
            return expr.args[0] if expr.name == "re" else ZERO
        return call(expr.name, *expr.args) if expr.name == "Piecewise" else expr
