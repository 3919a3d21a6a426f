"""Answers come as a table prints them, with no jump missed and no cut crossed."""

import pytest
import sympy as sp


@pytest.mark.parametrize(
    ("text", "table_form"),
    [
        ("t**4*(1 - t)**4/(1 + t**2) | 0 | 1", "22/7 - pi"),
        ("t**(s + 1)/(exp(t) - 1)", "gamma(s + 2)*zeta(s + 2)"),
        ("1/(2**(2*t/3) + 1)", "3/2"),
        ("log(t)/(exp(t) + 1)", "-log(2)**2/2"),
        ("log(1 + t)/(1 + t**2) | 0 | 1", "pi*log(2)/8"),
        ("t/tan(t) | 0 | pi/2", "pi*log(2)/2"),
        ("log(sin(t)) | 0 | pi/4", "-Catalan/2 - pi*log(2)/4"),
        ("log(1 + t)*log(1 - t)/t | 0 | 1", "-5*zeta(3)/8"),
        ("1/(1 + a*cos(t)) | 0 | 2*pi", "2*pi/sqrt(1 - a**2)"),
        ("1/((b**2 - t**2)**2 + a**2*t**2)", "pi/(2*a*b**2)"),
        ("t*Ci(t) | 0 | x", "x**2*Ci(x)/2 - x*sin(x)/2 - cos(x)/2 + 1/2"),
        ("I*exp(I*t)/(exp(I*t) - 1/2) | 0 | 2*pi", "2*pi*I"),
        ("floor(t)/t**(a + 2) | 1 | oo", "zeta(a + 1)/(a + 1)"),
        ("1/t - floor(1/t) | 0 | 1", "1 - EulerGamma"),
        ("log(t)**n | 0 | 1", "(-1)**n*factorial(n)"),
    ],
)
def test_the_value_has_the_form_of_the_tables(calc, text, table_form):
    value, expected = calc.solve(text)[0], calc(table_form)
    assert sp.simplify(sp.expand_log(value - expected)) == 0
    assert sp.count_ops(value) <= sp.count_ops(expected) + 3


@pytest.mark.parametrize(
    "text",
    [
        "t*log(-2 + I*(t - 1)) | 0 | 3",
        "sqrt(-1 + I*t) | -1 | 2",
        "log(exp(I*t)) | 0 | 5",
        "log(t + 3)/(t - 2 - I) | -1 | 4",
        "atan(1/t) | -1 | 2",
    ],
)
def test_a_path_across_a_cut(calc, text):
    calc.checked(text)


@pytest.mark.parametrize("text", ["exp(-t**2)/(t - I*a) | -oo | oo", "cos(t)/((t - b)**2 + a**2) | -oo | oo"])
def test_an_answer_is_not_continued_across_a_line_of_poles(calc_with, text):
    calc = calc_with(a="complex", b="complex")
    value, condition = calc.solve(text)
    expected = calc.solve(text.replace("*a", "*(-2)").replace("a**2", "4").replace("b", "1"))[0]
    assert calc.at(condition, a=-2, b=1) is sp.true
    assert complex(calc.at(value, a=-2, b=1)) == pytest.approx(complex(expected))


@pytest.mark.parametrize(("m", "n", "expected"), [(0, 0, "2*pi"), (3, 3, "pi"), (0, 2, "0"), (2, 5, "0")])
def test_orthogonality_has_every_branch(calc, m, n, expected):
    value, condition = calc.solve("cos(m*t)*cos(n*t) | -pi | pi")
    assert condition is sp.true
    assert calc.at(value, m=m, n=n) == calc(expected)
