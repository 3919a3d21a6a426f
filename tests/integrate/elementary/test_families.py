"""Each elementary mechanism, on integrals that quadrature confirms. Limits follow after `|`."""

import pytest

from defint import derive

MECHANISMS = {
    "elementary.rational_function": [
        "1/(t**4 + t**2 + 1) | -oo | oo",
        "(t + 3)/((t**2 + t + 2)**2*(t + 1)) | 0 | 2",
        "t/(t**2 + 2*t + 5) | a | a + b",
        "1/(t**5 + 1) | -1/2 | 1",
        "1/(t**3 + t + 1) | 0 | 1",
        "1/(t**3 - 3*t + 1) | 2 | 3",
        "1/(t - 1 - I) | -3 | 4",
        "t/(t**4 + 6*t**2 + 13) | -1 | 2",
    ],
    "elementary.fourier_kind": [
        "t*sin(a*t)/(t**2 + 2*t + 2)**2 | -oo | oo",
        "cos(pi*t/2)/(1 - t**2) | -oo | oo",
        "exp(-I*y*t)/(t + I*a)**2 | -oo | oo",
    ],
    "elementary.mellin_kind": ["t**s/((t + 1)*(t**2 + t + 1))"],
    "elementary.exponential_fraction": [
        "1/(exp(a*t) + 1)",
        "t**s*exp(-p*t)/sinh(a*t)**2",
        "sqrt(t)/(exp(t - mu) + 1)",
        "t**2*cos(y*t)/cosh(t) | -oo | oo",
        "exp(-p*t)*(1/t - 1/(exp(t) - 1))",
        "t/(2*cosh(t) + 1)",
    ],
    "elementary.exponential_kind": [
        "t**3*exp(-t)*cos(2*t) | -1 | x",
        "t**2*exp(-a*t**2 + b*t) | 1 | oo",
        "t*exp((I - 1)*t**2)*sin(t) | -oo | oo",
        "cos(t**2 - 3*t) | 0 | 2",
        "exp(2*I*t)/(t**2 + 1) | -1 | 3",
        "exp(I*t)/(t**2 + 4) | 1 | oo",
    ],
    "elementary.square_root": [
        "t**2/sqrt(t**2 + t + 1) | -2 | 1",
        "sqrt(t**2 - 1)/(t - 1/2)**2 | -3 | -1",
        "sqrt((t + 1)/(t + a)) | 0 | 2",
        "t/((t - mu)**2 + a**2)**(5/2) | 0 | b",
    ],
    "elementary.polylogarithmic_kind": ["log(t**2 + 1)/(t + 1) | 0 | 1", "t/tan(t) | 0 | 1"],
    "elementary.quartic_root": ["t/sqrt(t**3 - t) | 1 | 2", "1/((t + 3)*sqrt(t*(1 - t)*(t + 2))) | 1/2 | 1"],
    "elementary.circular_root": ["cos(t)/(3 + sin(t)**2)**(3/2)*cos(t) | 0 | 5", "sqrt(2 + sin(t)) | 0 | 1"],
    "elementary.exact_kind": ["exp(t)*(1 + sin(t))/(1 + cos(t)) | 0 | 1", "t**t*(1 + log(t)) | 1 | 2"],
    "substitute.tangent": ["1/(3 + sin(t) + cos(t)) | -4 | 9", "1/(2 + cos(t)) | 0 | x"],
    "substitute.sine or cosine": ["sin(t)**3/(2 + cos(t)) | 1 | 4"],
    "substitute.inner function": ["cos(t**3 + t)*(3*t**2 + 1) | 0 | 1", "exp(-t/2)*erfc(7*exp(-t)/5)"],
    "substitute.linear radical": ["1/((t**2 + 1)*sqrt(t + 2)) | -2 | 1"],
    "substitute.quadratic radical": ["sqrt(1 - t**2)/(1 + t**2) | -1/2 | 1"],
    "substitute.hyperbolic angle": [
        "sinh(nu*acosh(t/a))*exp(-p*t) | a | oo",
        "((sqrt(t + 2) + sqrt(t))**nu - (sqrt(t + 2) - sqrt(t))**nu)*exp(-p*t)",
    ],
    "substitute.reciprocal sum": ["(t - 1)/((t + 1)*sqrt(t**3 + t**2 + t)) | 0 | 1"],
    "inner-parameter": ["log(1 + cos(t)/2)/cos(t) | 0 | pi"],
    "substitute.phase": ["exp(a*cos(t - b)) | 0 | 2*pi"],
    "parts": ["erf(t)**2 | 0 | x", "log(t**2 + a**2)*exp(-p*t)", "t*exp(-t**2)*erf(a*t + b) | -oo | oo"],
    "parts.order": ["t*bessely(2, t) | 1 | 3", "besselk(2, I*t) | 1 | 2", "besseli(2, a*t)/t**4 | 1 | 2"],
    "symmetry": ["1/((1 + t**2)*(1 + t**a))", "cos(t)/(1 + exp(t)) | -1 | 1"],
    "periods": ["exp(-p*t)*Abs(sin(t))"],
    "binet.bose": ["t/((t**2 + 1)**2*(exp(2*pi*t) - 1))", "t*(coth(pi*t) - 1)/(t**2 + a**2)"],
}
OTHERS = [
    "1/(sqrt(1 - t**2)*sqrt(1 + t)) | 0 | 1",
    "1/(1 + 2*exp(I*t)) | -1 | 5",
    "sqrt(1 + t)*atanh(t) | 0 | 1",
    "log(1 + (t - a)**2)/(1 + t**2) | -oo | oo",
    "sin(t)/t**(4/3) | x | oo",
    "sinc(t)**3*cos(t/2) | -oo | oo",
    "exp(-t**2)/((t - 1)**2 + a**2) | -oo | oo",
    "1/(t**3 + t + 1)",
    "1/(t**4 + t + 1) | -oo | oo",
    "sqrt(sin(t)) | 0 | 1",
    "1/sqrt(t**4 + t**2 + 1) | 0 | 1",
    "exp(-t)/(t**2 + t + 1)",
    "1/(t**2 + a*t + b) | 0 | 1",
    "Abs(1 + exp(I*t)) | 0 | 2*pi",
    "1/(sin(t)**4 + cos(t)**4) | 0 | 2*pi",
    "Abs(sin(t)) | 0 | x",
    "t**s*sin(t) | 0 | pi",
    "1/sqrt(a*(1 + t)**3 + 1) | 0 | 1",
    "besselk(4/3, t)/t | 1 | 2",
    "1/sqrt(cos(t) - cos(x)) | 0 | x",
    "floor(t**2)*t | 0 | 2",
    "atan2(t, t - 1) | -1 | 2",
]


@pytest.mark.parametrize(("step", "text"), [(step, text) for step in MECHANISMS for text in MECHANISMS[step]])
def test_the_mechanism_fires_and_quadrature_confirms(calc, step, text):
    calc.checked(text)
    assert step in {each.rule_id for each in derive(*calc.problem(text)).steps}


@pytest.mark.parametrize("text", OTHERS)
def test_quadrature_confirms(calc, text):
    calc.checked(text)
