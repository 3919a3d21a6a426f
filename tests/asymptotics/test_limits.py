import mpmath
import pytest

from defint.algebra import directions as d
from defint.algebra.nodes import symbol
from defint.asymptotics.limits import coefficient, limit_at
from defint.context import Context
from defint.numeric.evaluate import value_at
from defint.rulebook.formulas import parse

E, T = symbol("e"), symbol("t", d.REAL)
NAMES = {"e": E, "t": T, "z": symbol("z", d.POSITIVE)}
Z = 0.7


@pytest.mark.parametrize(
    ("text", "order", "expected"),
    [
        ("gamma(e)*(z**-e - 1)", 0, -mpmath.log(Z)),
        ("gamma(e - 2)", -1, 0.5),
        ("zeta(1 + e) - 1/e", 0, mpmath.euler),
        ("gamma(z + e)", 2, mpmath.diff(mpmath.gamma, Z, 2) / 2),
        ("(besselj(1 + e, z)*cos(pi*(1 + e)) - besselj(-1 - e, z))/sin(pi*(1 + e))", 0, mpmath.bessely(1, Z)),
        ("pi/2*(besseli(-e, z) - besseli(e, z))/sin(pi*e)", 0, mpmath.besselk(0, Z)),
        ("gamma(e) - z**e/e*hyper([e], [1 + e], -z)", 0, mpmath.e1(Z)),
    ],
)
def test_laurent_coefficients(text, order, expected):
    found = coefficient(parse(text, NAMES), E, order, Context())
    assert value_at(found, {"z": Z}) == pytest.approx(complex(expected))


@pytest.mark.parametrize("text", ["1/e", "log(e)"])
def test_no_value_at_a_singularity(text):
    assert coefficient(parse(text, NAMES), E, 0, Context()) is None


@pytest.mark.parametrize(
    ("text", "point", "side", "expected"),
    [
        ("sin(t)/t", "0", 1, "1"),
        ("atan(1/t)", "0", -1, "-pi/2"),
        ("t*log(t)", "0", 1, "0"),
        ("sqrt(t**2 + t) - t", "oo", -1, "1/2"),
        ("erf(t)", "-oo", 1, "-1"),
    ],
)
def test_limits_in_the_variable(text, point, side, expected):
    assert limit_at(parse(text, NAMES), T, parse(point), side, Context()) == parse(expected)


def test_a_cut_that_is_reached_from_below_does_not_give_the_value_above():
    assert limit_at(parse("log(exp(I*t))", NAMES), T, parse("pi"), 1, Context()) in (None, parse("-I*pi"))
