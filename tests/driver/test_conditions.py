"""Conditions are sufficient and wide; divergence is named; exceptional values are excluded or filled."""

import pytest
import sympy as sp

from defint import DivergentIntegralError, definte
from defint.numeric.evaluate import holds_at, value_at
from defint.numeric.quadrature import integrate_at

PLAIN = dict.fromkeys(["a", "b", "c", "p", "x", "y", "mu", "nu", "s"], "complex")


@pytest.mark.parametrize(
    ("text", "inside", "outside"),
    [
        ("cos(a*t)*exp(-p*t)", ["a=2+I, p=3/2-I", "a=-1, p=1/2"], ["a=2*I, p=1", "a=1, p=-1"]),
        ("t*besselj(0, a*t)*exp(-p*t)", ["a=-2+I/2, p=1+3*I"], ["a=1+2*I, p=1"]),
        ("t**s*exp(-a*t**2)", ["s=1/2+I, a=1-2*I"], ["s=-1, a=1", "s=1, a=-1+I"]),
        ("besselk(0, a*t)*exp(-p*t)", ["a=2, p=-1", "a=1, p=3"], ["a=1, p=-2"]),
        ("erfc(a*t)*exp(-p*t)", ["a=1, p=-2", "a=1, p=1"], []),
        ("sin(a*t)/(t*(t**2 + b**2))", ["a=-2, b=1", "a=1, b=-3", "a=0, b=1"], ["a=1+I, b=1", "a=1, b=I"]),
        ("t**(s - 1)/(t + a)**2", ["s=1/2, a=-1+I", "s=3/2+I, a=2"], ["s=1/2, a=-1", "s=2, a=1"]),
        ("exp(a*t)", ["a=-1+5*I"], ["a=1", "a=I"]),
        ("exp(I*a*t)", ["a=-3+I"], ["a=1", "a=-I"]),
        ("exp(-t**2)*t**2 | x | oo", ["x=-1", "x=0", "x=2"], []),
        ("1/t**2 | 1 | x", ["x=1/2", "x=3"], ["x=-1"]),
    ],
)
def test_symbols_without_assumptions(calc_with, text, inside, outside):
    calc = calc_with(**PLAIN)
    value, condition = calc.solve(text)

    def point(spelled):
        return {calc(name): calc(number) for name, number in (pair.split("=") for pair in spelled.split(","))}

    for at in map(point, inside):
        assert holds_at(condition, at), f"{condition} excludes {at}"
        assert value_at(value, at) == pytest.approx(integrate_at(*calc.problem(text), at).value, abs=1e-8)
    for at in map(point, outside):
        assert not holds_at(condition, at), f"{condition} admits {at}"


@pytest.mark.parametrize(
    ("text", "kinds", "condition"),
    [
        ("sin(a*t)*exp(-p*t)", PLAIN, "re(p) > Abs(im(a))"),
        ("besselj(nu, t)*exp(-t)", PLAIN, "re(nu) > -1"),
        ("besseli(0, a*t)*exp(-p*t)", {}, "a < p"),
        ("exp(-p*t)*besselj(0, a*t)", {"a": "real"}, "True"),
        ("exp(a*t)", {"a": "negative"}, "True"),
    ],
)
def test_conditions_read_as_a_person_writes_them(calc_with, text, kinds, condition):
    assert str(calc_with(**kinds).solve(text)[1]) == condition


def test_real_symbols_of_unknown_sign_give_abs_and_sign(calc_with):
    calc = calc_with(a="real")
    assert calc.solve("sin(a*t)/t") == (calc("pi*sign(a)/2"), True)
    assert calc.solve("exp(I*a*t)/(t**2 + 1) | -oo | oo") == (calc("pi*exp(-Abs(a))"), True)


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("sin(a*t)*cosh(b*t**2)*exp(-p*t)", "oo"),
        ("besselk(2, t)*t", "0"),
        ("cos(t)", "oo"),
        ("1/(t - 1) | 0 | 3", "1"),
        ("tan(t) | 0 | pi", "pi/2"),
        ("sin(t)**2/t", "oo"),
        ("1/Abs(t) | -1 | 1", "0"),
    ],
)
def test_divergence_names_the_point(calc, text, point):
    with pytest.raises(DivergentIntegralError, match="diverges at t = ") as error:
        calc.solve(text)
    assert error.value.point == calc(point)


def test_a_pole_of_the_formula_is_excluded_or_avoided(calc):
    value, condition = calc.solve("besselk(0, a*t)*exp(-p*t)")
    assert not calc.at(condition, a=1, p=1) or calc.at(value, a=1, p=1) == 1


def test_coinciding_integers_get_their_own_branch(calc):
    value, condition = calc.solve("cos(m*t)*cos(n*t) | 0 | pi")
    assert condition is sp.true
    assert [calc.at(value, m=m, n=n) for m, n in ((0, 0), (2, 2), (1, 2))] == [sp.pi, sp.pi / 2, 0]


@pytest.mark.parametrize(
    "text",
    [
        "t**(s - 1)",
        "1/(1 + 3*cos(t)/2)**2 | 0 | 2*pi",
        "t**s/(1 + t)**s",
        "1/(3 + cos(t))",
        "tan(t)*exp(-t)",
        "t*besselj(1, t) | -oo | 0",
    ],
)
def test_divergence_for_all_parameters_is_proved(calc, text):
    with pytest.raises(DivergentIntegralError):
        calc.solve(text)


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("Heaviside(t - 1)*exp(-p*t)", {"p": "1 + 2*I"}),
        ("DiracDelta(t - 1)*exp(-p*t)", {"p": "-1 + 2*I"}),
        ("exp(-p*t)/(t + a)", {"a": "-1 + I", "p": "1"}),
        ("exp(-p*t)/(t + a)", {"a": "1", "p": "1 + I"}),
        ("t**(1/3)*besselj(1/4, a*t)*exp(-p*t)", {"a": "1", "p": "1 + 2*I"}),
        ("besselk(0, a*t)*exp(-p*t)", {"a": "1", "p": "-1/2 + I"}),
        ("sin(a*t)*exp(-p*t)", {"a": "1 + I/2", "p": "1"}),
    ],
)
def test_complex_parameters_are_admitted(calc_with, text, point):
    calc = calc_with(a="complex", p="complex")
    assert calc.at(calc.solve(text)[1], **point) is sp.true


@pytest.mark.parametrize("size", ["Abs(a)", "sqrt(a**2)"])
def test_a_modulus_of_a_parameter_is_not_continued_as_the_parameter(calc_with, size):
    calc = calc_with(a="complex")
    value, condition = calc.solve(f"exp(-t)*sin({size}*t)")
    assert calc.at(condition, a=-2) is sp.true
    assert calc.at(value, a=-2) == sp.Rational(2, 5)


def test_a_real_symbol_is_compared_without_re(calc_with):
    calc = calc_with(a="complex", p="complex")
    value, _ = calc.solve("Heaviside(t - a)*exp(-p*t)")
    assert not value.has(sp.re, sp.im)


def test_a_pole_behind_a_vanishing_factor_gets_its_own_branch(calc):
    value, condition = calc.solve("t**n*cos(t)/cosh(2*t)**3 | -oo | oo")
    assert holds_at(condition, {"n": 1}) and value_at(value, {"n": 1}) == 0


def test_reversed_limits_with_a_complex_parameter(calc_with):
    value, _ = calc_with(a="complex").solve("(sin(t) - a*cos(t) - 1)**(-n) | oo | -3")
    assert value.has(sp.Integral)


@pytest.mark.parametrize(
    ("text", "point", "expected"),
    [
        ("besselk(nu, a*t)*exp(-p*t)", {"nu": 0, "a": 1, "p": 1}, 1),
        ("t**(s - 1)/(exp(t) + 1)", {"s": 1}, sp.log(2)),
        ("1/((t + a)*(t + b))", {"a": 2, "b": 2}, sp.S.Half),
    ],
)
def test_a_removable_pole_gets_its_own_branch(calc, text, point, expected):
    value, condition = calc.solve(text)
    assert calc.at(condition, **point) is sp.true and calc.at(value, **point) == expected


def test_a_limit_without_assumptions_may_be_negative(calc_with):
    calc = calc_with(a="complex")
    value, condition = calc.solve("sqrt(a**2 - t**2) | -a | a")
    assert calc.at(condition, a=-2) is sp.true and calc.at(value, a=-2) == -2 * sp.pi


def test_a_bound_on_moduli_needs_no_further_gaps(calc_with):
    calc = calc_with(a="real", b="real")
    assert calc.solve("1/(a + b*cos(t)) | 0 | pi")[1] == (abs(calc("a")) > abs(calc("b")))


def test_the_largest_term_is_named(calc):
    with pytest.raises(DivergentIntegralError, match="exp"):
        calc.solve("struvel(0, t)")


@pytest.mark.parametrize(("shift", "degree", "expected"), [(0, 0, 2), (0, 1, 0), (1, 1, -6), (1, 2, 0)])
def test_orthogonality_to_a_power_starts_at_the_right_degree(calc, shift, degree, expected):
    value, condition = calc.solve(f"t**(nu + {shift})*exp(-t)*assoc_laguerre(n, nu, t)")
    point = {"n": degree, "nu": 2}
    assert holds_at(condition, point) and value_at(value, point) == pytest.approx(expected)


def test_a_branch_point_at_a_zero_argument_is_not_left_in(calc_with):
    calc = calc_with(a="complex", b="complex")
    problem = calc.problem("exp(-5*t/2)*hyper([3], [2/3], a*t)*hyper([I/3], [2/3], b*t)/t**(1/3)")
    value, condition = definte(*problem, conds="separate")
    point = {calc("a"): sp.S.Half, calc("b"): 0}
    expected = integrate_at(*problem, point).value
    assert not holds_at(condition, point) or value_at(value, point) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("t**2*(1 - t**2)**(nu - 1/2)*cos(a*t)*gegenbauer(n, nu, t) | 0 | 1", {"nu": 3, "n": 2, "a": 2}),
        ("exp(-t)*besselj(0, a*t)*besselj(1, t/2)", {"a": 0.5}),
    ],
)
def test_poles_of_named_functions_are_not_left_in(calc, text, point):
    value, condition = calc.solve(text)
    expected = integrate_at(*calc.problem(text), point).value
    assert not holds_at(condition, point) or value_at(value, point) == pytest.approx(expected)


def test_a_series_is_not_ended_by_a_moment_that_vanishes_for_most_degrees(calc):
    value, condition = calc.solve("(1 - t)*exp(-t)*assoc_laguerre(n, 1, t)")
    assert condition is sp.true and [calc.at(value, n=n) for n in range(3)] == [0, 1, 1]
    value, condition = calc.solve("(1 - t**2)*exp(-t)*assoc_laguerre(n, 1, t)")
    assert condition is sp.true and [calc.at(value, n=n) for n in range(3)] == [-1, 3, 1]


def test_reflected_gammas_keep_the_value_at_degree_zero(calc):
    value, condition = calc.solve("(1 + t**3)*legendre(n, t) | -1 | 1")
    assert condition is sp.true and [calc.at(value, n=n) for n in range(3)] == [2, sp.Rational(2, 5), 0]
