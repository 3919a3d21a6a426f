"""Intervals, and integrands that switch inside them."""

import pytest
import sympy as sp


@pytest.mark.parametrize(
    "text",
    [
        "exp(-a*Abs(t - 1))*cos(t) | -oo | oo",
        "t*Heaviside(t - a)*exp(-p*t)",
        "sign(t - a)*t**2 | 0 | b",
        "Abs(sin(t))*t | 0 | 3*pi",
        "Abs(t**2 - 2)/(t + 3) | -2 | 2",
        "Min(t, 1/t)*exp(-t)",
        "Max(t, a)*t | 0 | 1",
        "Piecewise((t, t < 1), (exp(-t), True))",
        "1/sqrt(Abs(t)) | -1 | 4",
        "t*besselj(0, t) | x | 0",
        "exp(t)*t**2 | -oo | x",
        "exp(-t**2) | oo | 0",
        "t**2*exp(-t) | a | b",
        "2**(-t)*t",
    ],
)
def test_quadrature_confirms(calc, text):
    calc.checked(text)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("DiracDelta(t - a)*besselj(0, t)", "besselj(0, a)"),
        ("DiracDelta(2*t - 2)*t**2 + exp(-t)", "3/2"),
        ("DiracDelta(t - 1, 1)*t**3", "-3"),
        ("DiracDelta(t**2 - 4)*exp(t) | -oo | oo", "cosh(2)/2"),
        ("DiracDelta(t)*cos(t)", "1/2"),
        ("DiracDelta(t + a)", "0"),
        ("floor(t)*t | 0 | 3", "13/2"),
        ("besselk(0, t) | a | a", "0"),
    ],
)
def test_exact_values(calc, text, value):
    assert calc.solve(text) == (calc(value), True)


def test_a_delta_that_may_lie_outside_gives_cases(calc):
    value, condition = calc.solve("DiracDelta(t - a)*t | 0 | b")
    assert [calc.at(value, a=a, b=2) for a in (1, 2, 3)] == [1, 1, 0]
    assert condition is sp.true
