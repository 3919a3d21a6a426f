"""The integral of t**(s - 1) * pFq(c*t**r) * kernel, term by term: formula (10) of the thesis, for any
kernel all of whose moments exist."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from defint.algebra.arithmetic import add, mul, power
from defint.algebra.calls import hyper, items_of, rising
from defint.algebra.conditions import at_least, greater, integer, negation
from defint.algebra.expansion import as_monomial
from defint.algebra.facts import Facts
from defint.algebra.nodes import ONE, TRUE, ZERO, Expr, Fn, Num, Singular, number
from defint.algebra.properties import is_integer, is_nonnegative, is_positive
from defint.integrate.mellin.convolution import MAX_ORDER
from defint.integrate.mellin.kernels import Gamma, Kernel
from defint.integrate.problem import Answer
from defint.rulebook.rule import T


def termwise(series: Fn, kernel: Kernel, s: Expr, facts: Facts, max_parts: int) -> Answer | None:
    """A sum of at most `max_parts` series, one for each residue class of the index."""
    monomial = as_monomial(series.args[2], T)
    if monomial is None or T in series.args[0].free | series.args[1].free:
        return None
    coefficient, degree = monomial
    ratio = degree / kernel.degree
    if not isinstance(ratio, Num):
        return None
    upper, lower = items_of(series.args[0]), items_of(series.args[1])
    terminates = _terminates(upper)
    slopes = [g.slope * ratio.fraction for g in kernel.gammas]
    has_all_moments = all(slope > 0 for g, slope in zip(kernel.gammas, slopes, strict=True) if g.above)
    if not terminates and not (has_all_moments and (kernel.cut_off or kernel.sector > 0)):
        return None
    parts = lcm(*(slope.denominator for slope in slopes))
    if parts > max_parts or (len(upper) + len(lower) + sum(map(abs, slopes))) * parts > MAX_ORDER:
        return None
    values = []
    condition: Expr = TRUE
    for residue in range(parts):
        first = residue + parts * _vanishing_terms(kernel, s + degree * residue, [x * parts for x in slopes])
        start = s + degree * first
        steps = [Gamma(a + first, Fraction(parts), True) for a in upper]
        steps += [Gamma(b + first, Fraction(parts), False) for b in (*lower, ONE)]
        steps += [
            Gamma(g.offset + start / kernel.degree * g.slope, slope * parts, g.above)
            for g, slope in zip(kernel.gammas, slopes, strict=True)
        ]
        tops, bottoms, growth = _pochhammers(steps)
        if _ends_at_a_pole(steps, facts):
            raise Singular("a moment vanishes for most integers, but not for all")
        if terminates and not _terminates(tops) and (parts == 1 or not has_all_moments):
            return None  # the moments have a pole where the series ends
        z = growth * (coefficient * power(kernel.base / kernel.scale, ratio, facts.where)) ** parts
        if not terminates and len(tops) > len(bottoms) + 1:
            return None
        # With one part, z > 1 means that the integral diverges or the integrand is on its cut.
        if (
            not terminates
            and len(tops) == len(bottoms) + 1
            and (parts > 1 or kernel.cut_off or facts.is_positive(z - 1))
        ):
            condition = negation((greater if parts == 1 else at_least)(z, ONE))
        lead = mul(*(rising(a, first) for a in upper)) / mul(*(rising(b, first) for b in (*lower, ONE)))
        moment = kernel.transform(start, facts)
        if moment is ZERO:
            raise Singular("the first moment vanishes")
        values.append(lead * coefficient**first * moment * hyper(tops, bottoms, z))
    return Answer(add(*values), condition)


def _terminates(upper: Sequence[Expr]) -> bool:
    return any(is_integer(a) and is_nonnegative(-a) for a in upper)


def _vanishing_terms(kernel: Kernel, s: Expr, slopes: list[Fraction]) -> Expr:
    """How many of the first moments are zero, as the first n are for an orthogonal polynomial of degree n."""
    arguments = [(g.offset + s / kernel.degree * g.slope, g.above) for g in kernel.gammas]
    if any(above and is_integer(x) and not is_positive(x) for x, above in arguments):
        return ZERO
    for (x, above), slope in zip(arguments, slopes, strict=True):
        if not above and slope == 1 and is_integer(x) and is_nonnegative(1 - x):
            return 1 - x
    return ZERO


def _ends_at_a_pole(steps: list[Gamma], facts: Facts) -> bool:
    """gamma(n + 1 - k)/gamma(1 - k) would end the series at k = 1. For a small n, that is 0/0 and not 0."""
    falling = [g for g in steps if g.slope < 0 and facts.proves(integer(g.offset))]
    return any(g.above and g.offset.free for g in falling) and any(not g.above for g in falling)


def _pochhammers(steps: list[Gamma]) -> tuple[list[Expr], list[Expr], Expr]:
    """The product of gamma(offset + slope*k)/gamma(offset), as pFq's parameters and a factor of z."""
    counts: Counter[Expr] = Counter({ONE: 1})  # the k! that pFq divides by
    growth: Expr = ONE
    for offset, slope, above in steps:
        n, sign = abs(int(slope)), 1 if above == (slope > 0) else -1
        growth *= number(int(slope)) ** (n * sign)
        for j in range(n):
            counts[((offset if slope > 0 else 1 - offset) + j) / n] += sign
    return list((+counts).elements()), list((-counts).elements()), growth
