"""Read an integrand as a sum of t**degree * log(t)**logs * x**shift * R(x), where x = exp(-rate*t)."""

from __future__ import annotations

from typing import NamedTuple

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, exp, factors_of, mul, power, split_constant
from defint.algebra.calls import log
from defint.algebra.expansion import as_linear, collect, expand
from defint.algebra.nodes import ONE, ZERO, Add, E, Expr, Mul, Num, Sym, symbol
from defint.algebra.properties import as_int
from defint.algebra.traversal import walk
from defint.integrate.elementary import OutOfReach
from defint.integrate.elementary.polynomials import MAX_DEGREE
from defint.integrate.elementary.waves import in_exponentials
from defint.integrate.problem import Problem
from defint.integrate.shapes import exponents_of_e
from defint.integrate.substitutions import common_measure

X = symbol("x", d.POSITIVE)


class Term(NamedTuple):
    degree: Expr
    logs: int
    shift: Expr
    weight: Expr


def _rate_of(exponent: Expr, t: Sym) -> Expr:
    line = as_linear(exponent, t)
    if line is None or line[1] is not ZERO:
        raise OutOfReach
    return expand(-line[0])


def _as_sum(base: Expr, t: Sym) -> dict[Expr, Expr]:
    """{rate: coefficient} for a sum of exponentials."""
    found = {}
    for part, weight in collect(base, t).items():
        exponent = dict(factors_of(part)).get(E, ZERO)
        if part != exp(exponent):
            raise OutOfReach
        found[_rate_of(exponent, t)] = weight
    return found


def exponential_fractions(problem: Problem, whole: bool = False) -> tuple[Expr, list[Term]]:
    """The rate, which is positive or I times that, and the terms. Raises OutOfReach for any other integrand.

    The denominators alone fix the rate, unless `whole` asks for one that leaves no shift.
    """
    t = problem.t
    form = in_exponentials(problem.integrand, t)
    products = (node for node in walk(form) if isinstance(node, Mul))
    if not any((as_int(e) or 0) < 0 and exponents_of_e(b, t) for node in products for b, e in node.factors):
        raise OutOfReach
    parts = collect(form, t)
    bases = (b for part in parts for b, _ in factors_of(part) if isinstance(b, Add))
    sums = {base: _as_sum(base, t) for base in dict.fromkeys(bases)}
    gaps = [expand(rate - next(iter(terms))) for terms in sums.values() for rate in terms]
    leads = {}
    for part in parts:
        shares = (e * next(iter(sums[b])) for b, e in factors_of(part) if b in sums)
        leads[part] = expand(_rate_of(dict(factors_of(part)).get(E, ZERO), t) + add(*shares))
    gaps = [gap for gap in (*gaps, *(leads.values() if whole and sums else ())) if gap is not ZERO]
    rate = common_measure(gaps)
    if rate is None or problem.facts.where(rate) not in (d.POSITIVE, d.NEGATIVE, d.UP, d.DOWN):
        raise OutOfReach
    rate = rate if problem.facts.where(rate) in (d.POSITIVE, d.UP) else -rate
    if any(abs(as_int(gap / rate) or 0) > MAX_DEGREE for gap in gaps):
        raise OutOfReach
    groups: dict[tuple[Expr, int, Expr], list[Expr]] = {}
    for part, weight in parts.items():
        degree: Expr = ZERO
        logs, factors = 0, [weight]
        for base, exponent in factors_of(part):
            if base == t and t not in exponent.free:
                degree = exponent
            elif base == log(t) and (as_int(exponent) or 0) > 0:
                logs = as_int(exponent) or 0
            elif base in sums and as_int(exponent) is not None:
                first = next(iter(sums[base]))
                terms = (c * X ** (expand(r - first) / rate) for r, c in sums[base].items())
                factors.append(power(add(*terms), exponent))
            elif base is not E:
                raise OutOfReach
        shift = expand(leads[part] / rate)
        constant: Num = split_constant(shift)[0]
        steps = ONE * (constant.p // constant.q)
        groups.setdefault((degree, logs, shift - steps), []).append(mul(*factors, X**steps))
    return rate, [Term(*key, add(*weights)) for key, weights in groups.items()]
