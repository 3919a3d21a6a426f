import mpmath
import pytest
import sympy as sp

from defint.contfrac import NoSeriesError, c_fraction, delta_fraction, to_series

t, nu = sp.symbols("t nu")
R = sp.Rational


@pytest.mark.parametrize(
    "f",
    [
        sp.exp(sp.sin(t)),
        sp.tan(t + t**2),
        sp.tanh(1 + t),
        t / (sp.exp(t) - 1),
        1 / sp.sin(t) - 1 / t,
        (1 - sp.sqrt(1 - 4 * t)) / (2 * t),
        (2 + t) ** R(1, 3),
        (1 + t) ** t,
        (1 + t) ** (1 / t),
        sp.log(3 + t + t**3),
        sp.asin(t) * sp.acos(t),
        sp.atan(1 + t) + sp.atanh(t),
        sp.erf(t) + sp.Si(t),
        sp.cos(sp.sqrt(t)),
        sp.sinh(sp.sqrt(-t)) / sp.sqrt(-t),
        sp.exp(sp.I * t) * sp.sinc(t),
        sp.hyper([R(1, 2), 2], [R(4, 3)], t / (1 - t)),
        sp.besselj(1, t) / sp.besselj(0, t),
        sp.elliptic_k(t),
        sp.gamma(1 + t),
        sp.LambertW(t),
    ],
    ids=str,
)
def test_series_agree_with_cauchy_integrals(f):
    function = sp.lambdify(t, f, "mpmath")
    points = [mpmath.expjpi(mpmath.mpf(2 * j + 1) / 32) / 16 for j in range(32)]
    expected = [complex(sum(function(p) / p**k for p in points) / 32) for k in range(4)]
    found = to_series(delta_fraction(f, t, 3), 3)
    assert [complex(value) for value in found] == pytest.approx(expected, abs=1e-8)


def test_powers_of_the_variable_cancel_in_a_ratio_of_bessel_functions():
    fraction = c_fraction(sp.besselj(nu + 1, t) / (t * sp.besselj(nu, t)), t, 2)
    expected = [1 / (2 * (nu + 1)), 1 / (4 * (nu + 1) * (nu + 2)), 1 / (4 * (nu + 2) * (nu + 3))]
    assert [sp.cancel(f - e) for f, e in zip(fraction.alphas, expected, strict=True)] == [0, 0, 0]


def test_a_terminating_hypergeometric_series_is_a_polynomial():
    assert c_fraction(sp.hyper([-2, 3], [5], t), t, 9).terminates


@pytest.mark.parametrize(
    "f",
    [
        1 / t,
        sp.cot(t),
        sp.sqrt(t),
        sp.log(t),
        t**nu,
        sp.Abs(t),
        sp.sqrt(t**2),
        sp.exp(-1 / t**2),
        sp.Heaviside(t),
    ],
    ids=str,
)
def test_functions_without_a_series(f):
    with pytest.raises(NoSeriesError):
        c_fraction(1 + f, t, 3)
