"""Each mechanism of stage 2, on integrals that quadrature confirms. Limits follow after `|`."""

import pytest

from defint import derive

MECHANISMS = {
    "mellin.termwise": [
        "t**(s - 1)*besselj(nu, a*sqrt(t))*exp(-p*t)",
        "t**2*besseli(1, a*t)*besselk(0, p*t)",
        "t*struveh(1, a*t)*exp(-p*t**2)",
        "sqrt(t)*(1 - t)**mu*erf(a*t) | 0 | 1",
    ],
    "mellin.convolution": [
        "t*besselj(0, y*t)/(t**2 + a**2)**2",
        "besselk(1/3, a*t)*besselk(1/4, b*t)",
        "sin(y*t)*exp(-a/t)/t**(3/2)",
        "t*erfc(a*t)*besselk(0, y*t)",
        "cos(y*t)/sqrt(t**2 - 1) | 1 | oo",
    ],
    "limit": [
        "(cos(a*t) - exp(-b*t))/t",
        "(besselj(0, a*t) - besselj(0, b*t))/t",
        "t**2*log(t)**2*exp(-p*t)",
        "log(t)*besselk(0, a*t)",
    ],
    "substitute.exponential": ["besselj(1, a*sinh(t))*exp(-p*t)", "exp(-a*exp(-t))*exp(-p*t)"],
    "substitute.circular": ["besselj(0, a*sin(t))*sin(t)*cos(t)**3 | 0 | pi/2"],
    "substitute.radical": ["t*besselk(0, a*sqrt(t**2 + b**2))*sqrt(t**2 + b**2)"],
    "substitute.shift": ["besselj(0, a*sqrt(t - b))*exp(-p*t) | b | oo"],
}


@pytest.mark.parametrize("text", [text for texts in MECHANISMS.values() for text in texts])
def test_quadrature_confirms(calc, text):
    calc.checked(text)


@pytest.mark.parametrize("step", MECHANISMS)
def test_the_mechanism_is_the_one_that_fires(calc, step):
    fired = {each.rule_id for text in MECHANISMS[step] for each in derive(*calc.problem(text)).steps}
    assert step in fired


@pytest.mark.parametrize(
    ("text", "table_form"),
    [
        ("t**2*besselj(1, a*t)*exp(-p*t)", "3*a*p/(a**2 + p**2)**(5/2)"),
        ("besselj(0, 2*sqrt(a*t))*exp(-p*t)", "exp(-a/p)/p"),
        ("t*besselj(0, y*t)/(t**2 + a**2)", "besselk(0, a*y)"),
        ("t*exp(-a*t**2)*besselj(0, y*t)", "exp(-y**2/(4*a))/(2*a)"),
        ("(1 - cos(a*t))/t**2", "pi*a/2"),
        ("besselk(0, a*t)*cos(y*t)", "pi/(2*sqrt(a**2 + y**2))"),
    ],
)
def test_answers_read_as_in_a_table(calc, text, table_form):
    assert calc.solve(text) == (calc(table_form), True)


def test_the_opening_example_of_the_thesis_is_elementary(calc):
    value, _ = calc.checked("t**(-3/2)*besseli(3, 2*sqrt(a*t))*exp(-p*t)")
    assert "hyper" not in str(value) and "gamma" not in str(value)


def test_a_discontinuous_integral_has_its_value_at_the_jump(calc):
    value, condition = calc.checked("besselj(1, a*t)*besselj(2, b*t)")
    assert condition
    assert [calc.at(value, a=a, b=2) for a in (1, 2, 3)] == [calc("1/4"), calc("1/4"), 0]


@pytest.mark.parametrize(
    "text",
    [
        # The kernel holds a pure power, which pinches the contour of the convolution.
        "t**(5/2)*besselj(-1/2, sqrt(t))**2*exp(-p*t)",
        # Euler's formula turns sin(log(u)) into powers, not into waves.
        "sin(y*t)/sinh(a*t)",
        "sin(2*log(t))*sqrt(t)/(1 + t) | 0 | 1",
    ],
)
def test_former_faults(calc, text):
    calc.checked(text)
