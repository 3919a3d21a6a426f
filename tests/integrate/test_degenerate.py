"""Parameters at which a general formula breaks down without a pole to show it."""

import mpmath
import pytest
import sympy as sp

from defint import definte, reduce_hyper


@pytest.mark.parametrize(
    ("upper", "lower"),
    [("-1/2 2 5/2", "3/2 7/2"), ("1 1/2 3/2", "7/2 9/2"), ("3/2 2 2", "7/2 4"), ("3 1/2 -1/2", "4 2")],
)
def test_sums_at_one_with_a_whole_excess(upper, lower):
    ap, bq = ([sp.Rational(x) for x in group.split()] for group in (upper, lower))
    value = reduce_hyper(sp.hyper(ap, bq, 1))
    assert not value.has(sp.hyper)
    assert float(value) == pytest.approx(float(mpmath.hyper([*map(float, ap)], [*map(float, bq)], 1)))


@pytest.mark.parametrize(
    "text", ["t*besselj(0, 2*t)*bessely(0, t)/(t**2 + 1)", "besselj(nu + 1, t)*bessely(nu, 2*t)/(t**2 + 1)"]
)
def test_an_entry_for_whole_orders_is_not_used_for_generic_ones(calc, text):
    value, _ = calc.solve(text)
    assert value.has(sp.Integral) or not value.has(sp.I)


def test_a_power_of_a_complex_constant_on_the_cut(calc):
    value, _ = calc.solve("exp(-t**3/3 - t*(1 + sqrt(3)*I)/2)")
    wanted = mpmath.quad(lambda t: mpmath.exp(-(t**3) / 3 - t * mpmath.expjpi(1 / 3)), [0, 2, 8])
    assert complex(value.evalf(20)) == pytest.approx(complex(wanted))


def test_conjugate_terms_leave_no_imaginary_float():
    t = sp.Symbol("t")
    assert definte(sp.exp(-0.5 * t**2) * sp.cos(1.3 * t), (t, -1.0, 2.5)).is_Float
