"""Recognise a product as f(a*t**r), where the Mellin transform of f is a quotient of gammas."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from defint.algebra import directions as d
from defint.algebra.arithmetic import factors_of, mul, power
from defint.algebra.calls import call, gamma, items_of, reciprocal_gamma, rising
from defint.algebra.complex_parts import re
from defint.algebra.conditions import greater, integer, is_call, negation, relation
from defint.algebra.expansion import as_linear, as_monomial, expand, separate
from defint.algebra.facts import Facts
from defint.algebra.nodes import FALSE, INFINITY, ONE, PI, TRUE, ZERO, Expr, Fn, Num, Singular, Sym, symbol
from defint.algebra.properties import as_int
from defint.algebra.traversal import functions_in, substitute
from defint.context import Context
from defint.errors import RuleError
from defint.integrate.lookup import RuleIndex, needs
from defint.rulebook.book import Rulebook
from defint.rulebook.formulas import wildcard
from defint.rulebook.matching import match_integrand
from defint.rulebook.rule import Rule, T

_S = wildcard("s")
_SCALE, _DEGREE = wildcard("scale#"), symbol("?degree#", d.POSITIVE | d.NEGATIVE)
HALF_LINE = (ZERO, INFINITY)


class Gamma(NamedTuple):
    """gamma(offset + slope*s), in the numerator or the denominator."""

    offset: Expr
    slope: Fraction
    above: bool


@dataclass(frozen=True)
class Kernel:
    """f(scale * t**degree), where f has the transform constant * base**s * product(gammas)."""

    constant: Expr
    base: Expr
    gammas: tuple[Gamma, ...]
    scale: Expr
    degree: Expr
    source: Rule | tuple[str, str]
    cut_off: bool = False
    condition: Expr = TRUE

    @property
    def sector(self) -> Fraction:
        """The transform holds for |arg(scale)| up to this many quarter turns."""
        return sum((abs(g.slope) if g.above else -abs(g.slope) for g in self.gammas), Fraction(0))

    def scale_condition(self, facts: Facts, closed: bool = False) -> Expr:
        """What the transform needs of the scale. `closed` admits the edge, where f only oscillates."""
        sector, regions = self.sector, facts.where(self.scale)
        if self.cut_off:
            return TRUE
        if sector < 0:
            return FALSE
        low, high = d.angle_range(regions)
        has_cut = not sum(g.slope if g.above else -g.slope for g in self.gammas)
        reach = max(-low, high)
        if not regions & d.ZERO_VALUE and (
            not reach or reach < sector or (closed and not has_cut and reach == sector)
        ):
            return TRUE
        if not sector or not regions & ~d.REAL:
            return facts.residue(greater(self.scale))
        if sector >= 2:
            return facts.residue(negation(relation("ge", -self.scale)))
        if sector == 1:
            return facts.residue(greater(re(self.scale)))
        return facts.residue(greater(PI * sector / 2, call("Abs", call("arg", self.scale))))

    def transform(self, s: Expr, facts: Facts) -> Expr:
        """The integral of t**(s - 1) times the function."""
        point = s / self.degree
        gammas = [g._replace(offset=expand(g.offset + point * g.slope)) for g in self.gammas]
        return mul(self.weight(s, facts), _quotient(gammas, facts))

    def weight(self, s: Expr, facts: Facts) -> Expr:
        """The transform without its gammas."""
        point, width = s / self.degree, self.degree if facts.is_positive(self.degree) else -self.degree
        return mul(self.constant, power(self.base, point), power(self.scale, -point, facts.where), 1 / width)


def _quotient(gammas: list[Gamma], facts: Facts) -> Expr:
    """gamma(n - 1)/gamma(-1) is not 0 for n = 0 or 1: it is the rising factorial (-1)_n."""
    values = [(gamma if g.above else reciprocal_gamma)(g.offset) for g in gammas]
    if ZERO not in values:
        return mul(*values)
    bottom = gammas[values.index(ZERO)]
    for top in gammas:
        if top.above and facts.proves(integer(top.offset)) and not facts.is_positive(re(top.offset)):
            if top.slope != bottom.slope:
                raise Singular("a pole may meet a zero")
            others = [g for g in gammas if g is not top and g is not bottom]
            return rising(bottom.offset, top.offset - bottom.offset) * _quotient(others, facts)
    return ZERO


class _Entry(NamedTuple):
    pattern: Expr
    constant: Expr
    base: Expr
    gammas: tuple[Gamma, ...]


def read_entry(rule: Rule) -> _Entry:
    constant, varying = separate(rule.formula("result"), _S)
    base: Expr = ONE
    gammas = []
    for factor, exponent in factors_of(varying):
        count = as_int(exponent)
        line = as_linear(
            factor.args[0] if isinstance(factor, Fn) and is_call(factor, "gamma") else exponent, _S
        )
        if line and count and is_call(factor, "gamma") and isinstance(line[0], Num):
            gammas += [Gamma(line[1], line[0].fraction, count > 0)] * abs(count)
        elif line and _S not in factor.free:
            base *= factor ** line[0]
        else:
            raise RuleError(
                f"{rule.file}: rule {rule.id}: the result must be c**s times a quotient of gammas in s"
            )
    return _Entry(substitute(rule.pattern, {T: _SCALE * T**_DEGREE}), constant, base, tuple(gammas))


class _Table(RuleIndex):
    def __init__(self, book: Rulebook) -> None:
        super().__init__(book.of_kind("mellin"))
        self._entries: dict[Rule, _Entry] = {}

    def entry(self, rule: Rule) -> _Entry:
        if rule not in self._entries:
            self._entries[rule] = read_entry(rule)
        return self._entries[rule]


def kernels(product: Expr, support: tuple[Expr, Expr], context: Context) -> Iterator[Kernel]:
    """The readings of `product` as one kernel that is zero outside `support`."""
    if support == HALF_LINE and isinstance(product, Fn) and product.name in ("hyper", "meijerg"):
        yield from _of_series(product, context.facts)
    table = context.rules.index(_Table)
    for rule in table.naming(frozenset(f.name for f in functions_in(product) if T in f.free)):
        if support != (items_of(rule.formula("over")) if "over" in rule.fields else HALF_LINE):
            continue
        entry = table.entry(rule)
        fixed = [] if support == HALF_LINE else [(_SCALE, ONE)]
        for bindings, constant in match_integrand(entry.pattern, product, T, context.facts, fixed):
            degree, condition = bindings[_DEGREE], needs(rule, bindings, context.facts)
            if condition is FALSE or not (
                context.facts.is_positive(degree) or (not fixed and context.facts.is_negative(degree))
            ):
                continue
            try:
                constant *= substitute(entry.constant, bindings)
            except Singular:
                continue
            if constant is not ZERO:
                gammas = tuple(g._replace(offset=substitute(g.offset, bindings)) for g in entry.gammas)
                base = substitute(entry.base, bindings)
                yield Kernel(constant, base, gammas, bindings[_SCALE], degree, rule, bool(fixed), condition)


def bare_cut_off(support: tuple[Expr, Expr], degree: Expr) -> Kernel:
    """The function that is 1 on (0, 1) or on (1, oo), read in x = t**degree."""
    slope = Fraction(1 if support[0] is ZERO else -1)
    gammas = (Gamma(ZERO, slope, True), Gamma(ONE, slope, False))
    return Kernel(ONE, ONE, gammas, ONE, degree, ("mellin.step", "the integral of a power"), cut_off=True)


def _of_series(function: Fn, facts: Facts, t: Sym = T) -> Iterator[Kernel]:
    """pFq(-x) and Meijer's G are Mellin-Barnes integrals, so their transforms can be read off."""
    monomial = as_monomial(function.args[-1], t)
    if monomial is None or any(t in arg.free for arg in function.args[:-1]):
        return
    scale, degree = monomial
    if facts.where(degree) not in (d.POSITIVE, d.NEGATIVE):
        return
    lists, one = [items_of(arg) for arg in function.args[:-1]], Fraction(1)
    source = (f"mellin.{function.name}", "its Mellin-Barnes integral")
    if function.name == "meijerg":
        an, ap, bm, bq = lists
        gammas = [Gamma(b, one, True) for b in bm] + [Gamma(1 - a, -one, True) for a in an]
        gammas += [Gamma(1 - b, -one, False) for b in bq] + [Gamma(a, one, False) for a in ap]
        yield Kernel(ONE, ONE, tuple(gammas), scale, degree, source)
        return
    upper, lower = lists
    try:
        constant = mul(*map(gamma, lower)) / mul(*map(gamma, upper))
    except Singular:
        return
    gammas = [
        Gamma(ZERO, one, True),
        *(Gamma(a, -one, True) for a in upper),
        *(Gamma(b, -one, False) for b in lower),
    ]
    yield Kernel(constant, ONE, tuple(gammas), -scale, degree, source)
