"""Quadrature and verdicts, against classical values that the engine has no part in."""

from itertools import islice

import pytest

from defint.numeric.evaluate import holds_at
from defint.numeric.quadrature import integrate_at
from defint.numeric.sampling import sample_points
from defint.numeric.verify import verify_integral

KNOWN = [
    ("exp(-p*t)", "1/p"),
    ("exp(-a*t^2)|-oo|oo", "sqrt(pi/a)"),
    ("sin(a*t)/t", "pi/2"),
    ("cos(a*t^2)", "sqrt(pi/(8*a))"),
    ("besselj(0, a*t)", "1/a"),
    ("sin(t)^2/t^2", "pi/2"),
    ("besselj(1, t)^2/t", "1/2"),
    ("cos(a*t)/(1 + t^2)|-oo|oo", "pi*exp(-a)"),
    ("sin(1/t)/t^(3/2)", "sqrt(pi/2)"),
    ("t^(-15/16)|0|1", "16"),
    ("1/sqrt(a^2 - t^2)|-a|a", "pi"),
    ("log(t)/sqrt(1 - t)|0|1", "4*log(2) - 4"),
    ("log(sin(t))|0|pi", "-pi*log(2)"),
    ("besselk(0, a*t)", "pi/(2*a)"),
    ("1/sqrt(Abs(t - 1))|0|2", "4"),
    ("Heaviside(t - a)*exp(-t)", "exp(-a)"),
    ("1/(1 + t)^(17/16)", "16"),
    ("(1 - cos(sqrt(t)))/(t*(1 + t))", "2*EulerGamma - Ei(1)/E - E*Ei(-1)"),
    ("t|a|0", "-a^2/2"),
]


@pytest.mark.parametrize(("problem", "value"), KNOWN)
def test_right_values_agree_and_planted_ones_disagree(calc, problem, value):
    verdict = verify_integral(*calc.problem(problem), calc(value))
    assert verdict.status == "agrees" and verdict
    for wrong in (f"-({value})", f"({value})*(1 + 1/10000)", f"{value} + I/100", "0"):
        verdict = verify_integral(*calc.problem(problem), calc(wrong))
        assert verdict.status == "disagrees" and not verdict, wrong
        assert "quadrature gives" in str(verdict)


def test_a_wrong_branch_shows_at_complex_points(calc_with):
    calc = calc_with(p="complex")
    problem, condition = calc.problem("exp(-p*t)/sqrt(t)"), calc("re(p)") > 0
    assert verify_integral(*problem, calc("sqrt(pi/p)"), condition).status == "agrees"
    assert verify_integral(*problem, calc("sqrt(pi/Abs(p))"), condition).status == "disagrees"


def test_a_missing_sign_shows(calc_with):
    calc = calc_with(a="real")
    assert verify_integral(*calc.problem("sin(a*t)/t"), calc("pi/2")).status == "disagrees"


def test_a_condition_that_is_too_wide_shows(calc_with):
    calc = calc_with(p="real")
    assert verify_integral(*calc.problem("exp(-p*t)"), calc("1/p")).status == "disagrees"


@pytest.mark.parametrize(
    ("problem", "value"),
    [
        ("sin(t)", "1"),
        ("t*cos(t)", "-1"),
        ("(1 - besselj(0, 2*t) + 1/cosh(2*t/3))*cos(t/2)", "3*pi/(4*cosh(3*pi/8)) - 2/sqrt(15)"),
        ("sin(t/2)*atan(3*t/2)", "pi*exp(-1/3)"),
        ("1/t|-1|1", "0"),
        ("1/t^2|-1|1", "-2"),
        ("DiracDelta(t - 1)*t", "0"),
    ],
)
def test_what_has_no_ordinary_integral_never_agrees(calc, problem, value):
    assert not integrate_at(*calc.problem(problem)).conclusive
    assert not verify_integral(*calc.problem(problem), calc(value))


def test_without_a_point_nothing_is_concluded(calc):
    verdict = verify_integral(*calc.problem("exp(-a*t)"), calc("1/a"), calc("a^2 + 1 - 2*a") < -1)
    assert verdict.status == "inconclusive" and "no point" in verdict.reason


def test_points_keep_to_conditions_and_assumptions(calc_with):
    calc = calc_with(p="complex", q="complex", a="negative")
    a, n, p, q = (calc(name) for name in "anpq")
    condition = (calc("re(p)") > calc("Abs(im(q))")) & (n > 1)
    points = list(islice(sample_points([a, n, p, q], condition, seed=3), 12))
    assert len(points) == 12 and points == list(islice(sample_points([a, n, p, q], condition, seed=3), 12))
    assert all(holds_at(condition, x) and x[a].real < 0 and x[n].real.is_integer() for x in points)
    assert any(x[p].imag for x in points) and any(x[q].real < 0 for x in points)
