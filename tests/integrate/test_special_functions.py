"""A sample of each family of special integrals, confirmed by quadrature. Limits follow after `|`."""

import pytest
import sympy as sp

from defint import derive

FAMILIES = {
    "laplace": [
        "t**2*besselk(1/3, a*t)*exp(-p*t)",
        "besselj(nu, a*sqrt(t))**2*exp(-p*t)",
        "sqrt(t)*struveh(1, a*sqrt(t))*exp(-p*t)",
        "t**(s - 1)*whitw(mu, nu, t)*exp(-p*t)",
        "t*Ei(-a*t)*exp(-p*t)",
        "t*kei(0, a*sqrt(t))*exp(-p*t)",
        "t**(-nu/2)*besselj(nu, a*sqrt(t))*exp(-p*t)",
    ],
    "hankel, k, y": [
        "t**3*besselj(2, y*t)/(t**2 + a**2)**3",
        "t*besseli(1, t)*besselk(1, 3*t)*besselj(0, t)",
        "t**2*besselj(1, a*t)*besselk(0, y*t)",
        "t*bessely(0, y*t)*exp(-a*t**2)",
        "(sqrt(t**2 + 1) - t)**3*besselj(1, y*t)/sqrt(t**2 + 1)",
    ],
    "fourier, mellin, stieltjes": [
        "t*besselk(0, a*t)*sin(y*t)",
        "t**(s - 1)*exp(-t)*Ei(t)",
        "(besseli(0, t) - struvel(0, t))/sqrt(t)",
        "t**(s - 1)*elliptic_k(1 - t)",
        "besselk(1, sqrt(t))*sqrt(t)/(t + 2)",
        "gamma(a + I*t)*gamma(a - I*t)*cos(y*t)",
    ],
    "roots of quadratics": [
        "besselk(0, a*sqrt(t**2 + b**2))*cos(y*t)",
        "t*exp(-a*sqrt(t**2 + b**2))*besselj(0, y*t)",
        "t*cosh(a*sqrt(1 - t**2))*besselj(0, y*t)/sqrt(1 - t**2) | 0 | 1",
        "(t + b)*besselj(0, a*sqrt(t**2 + 2*b*t))*exp(-p*t)",
        "cos(a*sqrt(t**2 - b**2))*exp(-p*t)/sqrt(t**2 - b**2) | b | oo",
    ],
    "over the order, and moments": ["besselk(I*t, 2)*cos(t/2)", "t*besselk(0, 2*t)**4"],
    "finite": [
        "cos(x*sin(t) - 2*t)*cosh(x*sin(t)) | 0 | pi",
        "besselj(nu, t)*besselj(-nu, x - t) | 0 | x",
        "t**nu*exp(t)*besseli(nu, t) | 0 | x",
        "t*besselj(1, a*t)*besselj(1, 2*a*t) | 0 | 1",
        "besselj(0, a*sin(t))*exp(b*cos(t))*sin(t) | 0 | pi",
        "cos(t/3)*exp(-cos(t)**2) | 0 | pi/2",
    ],
    "polynomials of any degree": [
        "legendre(n, t)/sqrt(1 - t**2) | -1 | 1",
        "legendre(n, t)*exp(I*y*t) | -1 | 1",
        "chebyshevu(m, t)*chebyshevu(n, t)*sqrt(1 - t**2) | -1 | 1",
        "exp(-t**2/2)*hermite_prob(m, t)*hermite_prob(n, t) | -oo | oo",
        "exp(-t)*laguerre(m, t)*laguerre(n, t)",
        "t*legendre(n, 1 - 2*t**2)*besselj(0, y*t) | 0 | 1",
        "hermite(n, t)*exp(-p*t)",
        "t**n*legendre(n, t) | -1 | 1",
        "assoc_laguerre(n, 1/3, t)*exp(-p*t)",
    ],
    # Each converges although the entry that it resembles doesn't, and has another value.
    "orders outside an entry's range": [
        "besselj(2, t)*besselj(1, x - t) | 0 | x",
        "besseli(1, sqrt(t**2 - 1))*exp(-2*t)/sqrt(t**2 - 1) | 1 | oo",
        "sqrt(t)*legenp(-1/2, 2, t)/(1 - t**2) | 0 | 1",
        "t**n*laguerre(n, 1/t)*exp(-t)*sqrt(t)",
    ],
    "the thesis, (113), (122) and Tables 6 and 7": [
        "besselj(0, a*sinh(t))*exp(-p*t)",
        "besselj(1, 1/t)*exp(-p*t)/t",
        "t**(s - 1)*hyper([1/3], [5/4, 3/2], -t**2)*exp(-p*t)",
        "t**(s - 1)*bessely(1/4, y*t)*exp(-p*t)",
        "sqrt(t)*hyper([1/3], [5/4], t/4)*hyper([1/5], [3/2], t/5)*exp(-t)",
        "t**2*hyper([1/3], [5/4, 3/2], -t**2)*besselk(1/4, y*t)",
        "t**(5/4)*hyper([1/3, 1/2], [5/4], -t**2)*besselk(1/4, y*t)",
        "t**(7/4)*exp(-t**2)*hyper([1/3], [3/2], t**2)*besselk(1/4, y*t)",
    ],
}
STEPS = {
    "identity.cos": "besselk(0, a*sqrt(t**2 + b**2))*cos(y*t)",
    "identity.exp": "t*besselj(1, a*t)*besselj(1, b*t)*exp(-p*t)",
    "identity.legendre-gegenbauer": "legendre(n, t)*exp(I*y*t) | -1 | 1",
    "identity.besselj-left": "besselj(nu, t)*besselj(-nu, x - t) | 0 | x",
    "table.neighbour": "t*besselj(0, a*t)*besselj(1, b*t)*exp(-p*t)",
    "table.derivative": "t**3*besselj(0, a*t)*besselj(0, b*t)*exp(-p*t**2)",
}


@pytest.mark.parametrize("text", [text for texts in FAMILIES.values() for text in texts])
def test_quadrature_confirms(calc, text):
    calc.checked(text)


@pytest.mark.parametrize("step", STEPS)
def test_the_step_is_taken(calc, step):
    derivation = derive(*calc.problem(STEPS[step]))
    assert step in [taken.rule_id for taken in derivation.steps]
    assert derivation.check().status == "agrees"


@pytest.mark.parametrize("text", FAMILIES["polynomials of any degree"])
def test_no_degree_is_excluded(calc, text):
    assert calc.solve(text)[1] is sp.true


def test_a_series_that_ends_where_its_moments_have_a_pole(calc):
    value, _ = calc.solve("t**n*laguerre(n, 1/t)*exp(-t)")
    assert value.has(sp.Integral) or calc.at(value, n=2).evalf() == pytest.approx(0.5)


def test_no_double_series_whose_first_rows_vanish(calc):
    value, _ = calc.solve("t**2*exp(-t)*laguerre(n, t)*laguerre(n + 1, t)")
    assert "appellf2" not in str(value)


def test_a_jacobi_polynomial_with_a_negative_whole_sum_of_parameters(calc):
    value, _ = calc.solve("assoc_laguerre(n, nu, t)*exp(-p*t)")
    assert calc.at(value, n=1, nu="5/7", p=2) == sp.Rational(17, 28)


def test_the_modulus_of_gamma_with_a_plain_symbol(calc_with):
    calc = calc_with(a="complex")
    value, _ = calc.solve("Abs(gamma(a + I*t))**2 | -oo | oo")
    assert calc.at(value, a=1) == sp.pi / 2
