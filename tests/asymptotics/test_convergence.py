import pytest

from defint.algebra import directions as d
from defint.algebra.facts import Facts
from defint.algebra.nodes import symbol
from defint.asymptotics.convergence import convergence
from defint.context import Context
from defint.rulebook.formulas import parse
from defint.rulebook.rule import T_REAL, T

NAMES = {name: symbol(name, d.POSITIVE) for name in "ab"} | {
    name: symbol(name, d.REAL) for name in ("s", "nu")
}
NAMES |= {"p": symbol("p")}


def verdict(text):
    integrand, lo, hi = [*text.split("|"), "0", "oo"][:3]
    t = T_REAL if lo.strip().startswith("-") else T
    return convergence(parse(integrand, NAMES | {"t": t}), t, parse(lo, NAMES), parse(hi, NAMES), Context())


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("t**(s - 1)*exp(-p*t)", "s > 0 and re(p) > 0"),
        ("t**(s - 1)*besselk(nu, t)", "s > Abs(nu)"),
        ("t**(s - 1)*besselj(nu, t)", "s + nu > 0 and s < 3/2"),
        ("t**(s - 1)*(1 - cos(t))", "s > -2 and s < 0"),
        ("t**(s - 1)*(t - sin(t))", "s > -3 and s < -1"),
        ("t**(s - 1)*sin(t**2)", "Abs(s) < 2"),
        ("besseli(0, a*t)*exp(-b*t)", "b > a"),
        ("(1 - t**2)**s | -1 | 1", "s > -1"),
        ("(exp(-a*t) - exp(-b*t))/t", "True"),
        ("log(sin(t)) | 0 | pi", "True"),
        ("1/(t*log(t)**2) | 2 | oo", "True"),
    ],
)
def test_conditions_are_the_known_ones(text, expected):
    found, wanted = verdict(text).condition, parse(expected, NAMES)
    assert Facts(found).proves(wanted) and Facts(wanted).proves(found), repr(found)


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("besselk(1, t)", "0"),
        ("besselj(0, t)**2", "oo"),
        ("sin(t)", "oo"),
        ("1/(t*log(t)) | 2 | oo", "oo"),
        ("exp(-t)/(t - 1)", "1"),
        ("tan(t) | 0 | 2", "pi/2"),
        ("1/(exp(t) - 2)", "log(2)"),
        ("exp(-t) | -oo | 0", "-oo"),
    ],
)
def test_divergence_is_placed(text, point):
    assert verdict(text).divergence[0] == parse(point)


def test_an_unknown_zero_gives_no_verdict():
    assert verdict("1/(t - cos(t)) | 0 | 1") is None
