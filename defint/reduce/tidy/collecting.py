"""One factored coefficient for each independent function, and common factors in front."""

from __future__ import annotations

from collections import Counter

from defint.algebra.arithmetic import add, exp, mul, power, primitive, product_of, terms_of
from defint.algebra.conditions import is_call
from defint.algebra.expansion import expand
from defint.algebra.facts import Facts
from defint.algebra.nodes import MINUS_ONE, ONE, ZERO, Add, E, Expr, Mul, Num, Sym
from defint.algebra.properties import as_int
from defint.algebra.rational import factor
from defint.algebra.size import shortest, size
from defint.deadline import checkpoint
from defint.errors import TooLargeError
from defint.reduce.tidy.gammas import aligned_gammas, merged_gammas
from defint.reduce.tidy.logarithms import merged_logarithms
from defint.reduce.tidy.products import completed_square, regrouped
from defint.reduce.tidy.terms import by_independent_part, distributed, is_rational, mentions, powers_of

# A form that isn't one collected fraction must be this much shorter to win.
_BIAS = 1.15
# Once collecting has shrunk an expression to this share, no other grouping is tried.
_CLEAR_GAIN = 0.65
_MAX_GROUPED_TERMS = 24
_MAX_EXPANDED_SIZE = 60
_MAX_COMPARED_TERMS = 12


class Collector:
    """Works on sums and products. The arguments of functions stay as they are."""

    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self._collected: dict[Expr, Expr] = {}
        self._polished: dict[Expr, Expr] = {}
        self._polynomials: dict[Expr, Expr] = {}

    def collected(self, expr: Expr) -> Expr:
        if not isinstance(expr, (Add, Mul)):
            return expr
        if expr not in self._collected:
            checkpoint()
            self._collected[expr] = self._sum(expr) if isinstance(expr, Add) else self._product(expr)
        return self._collected[expr]

    def argument(self, expr: Expr) -> Expr:
        """For a rational function the result depends on the value alone, so that equal calls are equal."""
        if not is_rational(expr):
            return self.collected(expr)
        if not isinstance(expr, (Add, Mul)) or _is_linear(expr):
            return expr
        factored = factor(expr)
        polished = self._polish(factored)
        return shortest(polished, expand(factored)) if size(factored) < _MAX_EXPANDED_SIZE else polished

    def one_fraction(self, expr: Expr) -> Expr:
        """A product whose factors are irreducible polynomials, or sums with no denominator."""
        if is_rational(expr):
            return factor(expr)
        if not isinstance(expr, Add):
            return expr
        terms = self._terms(expr)
        outside = _common_factor(terms, with_denominators=True)
        return outside * add(*(self._polish(term / outside) for term in terms))

    def _product(self, expr: Mul) -> Expr:
        """A lone sum is multiplied out, since the other factors may cancel against its terms."""
        sums = [(b, e) for b, e in expr.factors if isinstance(b, Add) and as_int(e) is not None]
        if not sums:
            return self._polish(expr)
        mixed = [(b, e) for b, e in sums if not is_rational(b)]
        forms = [self._from_terms(expr)] if len(mixed) == 1 and mixed[0][1] is ONE else []
        if forms and (not mentions(expr, "gamma(", "%E") or size(forms[0]) < _CLEAR_GAIN * size(expr)):
            return forms[0]
        inner: dict[Expr, Expr] = {b: factor(b) if is_rational(b) else self.collected(b) for b, _ in sums}
        whole = mul(
            expr.coefficient, *(power(inner.get(b, b) if as_int(e) else b, e) for b, e in expr.factors)
        )
        return shortest(*forms, self._polish(factor_rational_sums(whole) if mixed else whole))

    def _sum(self, expr: Add) -> Expr:
        if _is_linear(expr):
            return expr
        whole = self._polish(factor(expr)) if is_rational(expr) else self._from_terms(expr)
        if size(whole) <= max(2 * len(expr.terms) + 4, _CLEAR_GAIN * size(expr)):
            return whole
        as_given = add(*map(self.collected, terms_of(expr)))
        return as_given if _BIAS * size(as_given) < size(whole) else whole

    def _terms(self, expr: Expr) -> list[Expr]:
        terms = distributed(expr)
        if mentions(expr, "gamma("):
            terms = aligned_gammas([factor_rational_sums(term) for term in terms], self.facts)
        products = (factor(coefficient) * part for part, coefficient in by_independent_part(terms).items())
        return [product for product in products if product is not ZERO]

    def _from_terms(self, expr: Expr) -> Expr:
        try:
            return self._assembled(self._terms(expr))
        except TooLargeError:
            return expr

    def _assembled(self, terms: list[Expr]) -> Expr:
        if len(terms) < 2:
            return self._polish(terms[0]) if terms else ZERO
        if len(merged := merged_logarithms(terms, self.facts, self.argument)) < len(terms):
            return shortest(self._assembled(merged), self._factored_out(terms))
        return self._factored_out(terms)

    def _factored_out(self, terms: list[Expr]) -> Expr:
        def with_outside(outside: Expr) -> Expr:
            return self._polish(outside * self._grouped([term / outside for term in terms]))

        whole, common = (
            _common_factor(terms, with_denominators=True),
            _common_factor(terms, with_denominators=False),
        )
        fraction = with_outside(whole)
        if common != whole and size(split := with_outside(common)) + 2 < size(fraction):
            return split
        return fraction

    def _grouped(self, terms: list[Expr]) -> Expr:
        """The sum, with a factor that some terms share taken out of them where that is shorter."""
        checkpoint()
        plain = add(*map(self._polish, terms))
        if not 2 < len(terms) <= _MAX_GROUPED_TERMS:
            return plain
        shared = Counter(pair for term in terms for pair in powers_of(term).items())
        savings = {pair: (n - 1) * size(power(*pair)) for pair, n in shared.items() if 1 < n < len(terms)}
        if not savings or savings[best := max(savings, key=savings.__getitem__)] < 3:
            return plain
        members = [term for term in terms if best in powers_of(term).items()]
        outside = _common_factor(members, with_denominators=False)
        group = self._polish(outside * self._grouped([term / outside for term in members]))
        return shortest(plain, group + self._grouped([term for term in terms if term not in members]))

    def _polish(self, product: Expr) -> Expr:
        """The last word on a product of irreducible factors."""
        if isinstance(product, Add):
            return self._polynomial(product) if is_rational(product) else product
        if not isinstance(product, Mul):
            return product
        if product not in self._polished:
            whole = regrouped(merged_gammas(product, self.facts), self.facts)
            if isinstance(whole, Mul):
                powers = [self._polished_power(base, exponent) for base, exponent in whole.factors]
                if any(powers):
                    pairs = zip(powers, whole.factors, strict=True)
                    whole = mul(whole.coefficient, *(new or power(*old) for new, old in pairs))
            self._polished[product] = whole
        return self._polished[product]

    def _polished_power(self, base: Expr, exponent: Expr) -> Expr | None:
        if base is E:
            return None if (short := self.argument(exponent)) == exponent else exp(short)
        if isinstance(base, Mul):
            short = self.argument(base)
        else:
            short = self._polynomial(base) if isinstance(base, Add) and is_rational(base) else base
        return None if short == base else power(short, exponent)

    def _polynomial(self, poly: Add) -> Expr:
        """Collected in one of its symbols, or with a square completed, where that is much shorter."""
        if len(poly.terms) < 3 or len(poly.free) < 2 or _is_linear(poly):
            return poly
        if poly not in self._polynomials:
            self._polynomials[poly] = poly
            tables = {x: table for x in sorted(poly.free) if len(table := self._coefficients(poly, x)) > 1}
            if len(poly.terms) > _MAX_COMPARED_TERMS and tables:
                x = min(tables, key=lambda x: sum(size(factor(c)) for c in tables[x].values()))
                tables = {x: tables[x]}
            forms = [form for x, table in tables.items() for form in self._collected_in(table, x)]
            if forms and size(best := shortest(*forms)) + 2 < size(poly):
                self._polynomials[poly] = best
        return self._polynomials[poly]

    @staticmethod
    def _coefficients(poly: Add, x: Sym) -> dict[Expr, Expr]:
        checkpoint()
        groups: dict[Expr, list[Expr]] = {}
        for term in terms_of(poly):
            degree = powers_of(term).get(x, ZERO)
            groups.setdefault(degree, []).append(term if degree is ZERO else term * x**-degree)
        coefficients = {degree: add(*terms) for degree, terms in groups.items()}
        return {} if any(x in c.free for c in coefficients.values()) else coefficients

    def _collected_in(self, coefficients: dict[Expr, Expr], x: Sym) -> list[Expr]:
        forms = [add(*(self._polish(factor(c) * x**degree) for degree, c in coefficients.items()))]
        if square := completed_square(coefficients, x):
            forms.append(square[0] + self._polish(square[1]))
        return forms


def factor_rational_sums(product: Expr) -> Expr:
    sums = [
        (b, e) for b, e in powers_of(product).items() if isinstance(b, Add) and as_int(e) and is_rational(b)
    ]
    changed = [(b, e) for b, e in sums if factor(b) != b] if isinstance(product, Mul) else []
    return mul(product, *(power(b, -e) * power(factor(b), e) for b, e in changed)) if changed else product


def _is_linear(expr: Expr) -> bool:
    return isinstance(expr, Add) and all(isinstance(term, Sym) for term, _ in expr.terms)


def _common_factor(terms: list[Expr], with_denominators: bool) -> Expr:
    """What all terms share; `with_denominators`, over their least common denominator."""
    tables = [powers_of(primitive(term)[1] if isinstance(term, Add) else term) for term in terms]
    base: Expr
    for base in [b for table in tables for b in table if isinstance(b, Add) and primitive(b)[0] is MINUS_ONE]:
        for table in tables:
            if base not in table and as_int(table.get(-base, ZERO)):
                table[base] = table.pop(-base)
    common: list[tuple[Expr, Expr]] = []
    for base in dict.fromkeys(b for table in tables for b in table):
        exponents = [table.get(base, ZERO) for table in tables]
        if base is E or isinstance(base, Num):
            shared = set.intersection(*(set(terms_of(exponent)) for exponent in exponents))
            common.append((base, add(*shared)))
        elif is_call(base, "gamma") and base.free and any((as_int(e) or 0) < 0 for e in exponents):
            # 1/gamma is finite everywhere. Clearing it would put poles into the other terms.
            counts = [as_int(e) or 0 for e in exponents]
            common.append((base, ONE * min(max(counts), 0)))
        elif with_denominators or ZERO not in exponents:
            offsets = [exponent - exponents[0] for exponent in exponents]
            if len(numbers := [x for x in offsets if isinstance(x, Num)]) == len(terms):
                common.append((base, exponents[0] + min(numbers, key=lambda x: x.p / x.q)))
    return product_of(common)
