"""Answers read as a table prints them."""

import pytest

from defint.algebra import directions as d
from defint.algebra.door import Door
from defint.algebra.nodes import symbol
from defint.context import Context
from defint.reduce.tidy import tidy
from defint.rulebook.formulas import parse

SYMBOLS = {
    **{name: symbol(name, d.POSITIVE) for name in "abpx"},
    **{name: symbol(name) for name in ("z", "nu", "mu", "s")},
    "n": symbol("n", d.NONNEGATIVE, True),
}


def printed(text, facts="True"):
    return str(Door().leave(tidy(parse(text, SYMBOLS), Context().assuming(parse(facts, SYMBOLS)))))


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("3*a/p**4*(1 + a**2/p**2)**(-5/2)", "3*a*p/(a**2 + p**2)**(5/2)"),
        ("1/(p - a) - 1/(p + a)", "2*a/(-a**2 + p**2)"),
        ("(1 - z)**(-nu)*(1 + z/(1 - z))", "(1 - z)**(-nu - 1)"),
        ("a/(a**2 + b**2 + 2*b*p + p**2)", "a/(a**2 + (b + p)**2)"),
        ("sqrt(-z)/z", "-1/sqrt(-z)"),
        ("(1 + sqrt(1 - z))**(-nu)*(1 - sqrt(1 - z))/z", "(sqrt(1 - z) + 1)**(-nu - 1)"),
        ("besselk(3/2, x)*sqrt(2*x/pi)", "(x + 1)*exp(-x)/x"),
    ],
)
def test_fractions_and_roots(text, form):
    assert printed(text) == form


def test_roots_use_the_facts():
    assert printed("(1 - a**2/p**2)**(-3/2)/p**2", "p > a") == "p/(-a**2 + p**2)**(3/2)"
    assert printed("sqrt((p - a)**2)", "p < a") == "a - p"
    assert printed("sqrt(z**2)") == "sqrt(z**2)"


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("gamma(s)*gamma(1 - s)*sin(pi*s/2)", "pi/(2*cos(pi*s/2))"),
        ("gamma(2*nu + 1)/gamma(nu + 1)*(a/2)**nu", "(2*a)**nu*gamma(nu + 1/2)/sqrt(pi)"),
        ("nu*(nu + 1)*gamma(nu)", "gamma(nu + 2)"),
        ("gamma(nu + 1) + gamma(nu)*z", "(nu + z)*gamma(nu)"),
        ("gamma(1/4)*gamma(7/4)", "3*sqrt(2)*pi/4"),
        ("gamma(s)*sin(pi*s)", "pi/gamma(1 - s)"),
        ("gamma(1/2 + I*a)*gamma(1/2 - I*a)", "pi/cosh(pi*a)"),
    ],
)
def test_gammas(text, form):
    assert printed(text) == form


def test_reflection_adds_no_removable_pole():
    assert printed("gamma(1 + nu)*gamma(1 - nu)") == "gamma(1 - nu)*gamma(nu + 1)"
    assert printed("gamma(1 + a)*gamma(1 - a)") == "pi*a/sin(pi*a)"


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("(1/(p - I*a) - 1/(p + I*a))/(2*I)", "a/(a**2 + p**2)"),
        ("((p - I*a)**(-nu) + (p + I*a)**(-nu))/2", "cos(nu*atan(a/p))/(a**2 + p**2)**(nu/2)"),
        ("(log(p + I*a) - log(p - I*a))/(2*I)", "atan(a/p)"),
        ("expint(1, I*a) + expint(1, -I*a)", "-2*Ci(a)"),
        ("besselk(0, sqrt(I*a)) + besselk(0, sqrt(-I*a))", "2*ker(0, sqrt(a))"),
        ("erf((1 + I)*x)/(1 + I) + erf((1 - I)*x)/(1 - I)", "2*fresnelc(2*x/sqrt(pi))"),
        ("(polylog(2, I) - polylog(2, -I))/(2*I)", "Catalan"),
        ("besselj(1, I*a)/I", "besseli(1, a)"),
        ("1/(p - I*a)", "1/(-I*a + p)"),
    ],
)
def test_real_forms(text, form):
    assert printed(text) == form


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("(1 - exp(-pi*a))/(1 + exp(-pi*a))", "tanh(pi*a/2)"),
        ("exp(a - b) - exp(-a - b)", "2*exp(-b)*sinh(a)"),
        ("exp(-a)*(cosh(a) + sinh(a))", "1"),
        ("x*sin(a)**2 + x*cos(a)**2", "x"),
        ("sin(a)*cos(b) + sin(b)*cos(a)", "sin(a + b)"),
        ("sin(2*atan(a/p))", "2*a*p/(a**2 + p**2)"),
        ("(1 - cos(pi*nu))/sin(pi*nu)", "tan(pi*nu/2)"),
        ("log(p + a) - log(p)", "log((a + p)/p)"),
        ("log(4)/2", "log(2)"),
        ("log(a/p + sqrt(1 + a**2/p**2))", "asinh(a/p)"),
        ("log(1 + z) - log(1 - z)", "2*atanh(z)"),
        ("log(z) + log(s)", "log(s) + log(z)"),
        ("pi/2 - atan(p/a)", "atan(a/p)"),
    ],
)
def test_elementary_functions(text, form):
    assert printed(text) == form


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("1 - erf(z)", "erfc(z)"),
        ("zeta(4)", "pi**4/90"),
        ("polygamma(1, 5/4)", "-16 + 8*Catalan + pi**2"),
        ("polygamma(0, nu) - polygamma(0, 1 - nu)", "-pi*cot(pi*nu)"),
        ("legendre(3, z)", "z*(5*z**2 - 3)/2"),
        ("legendre(nu, z)", "legenp(nu, 0, z)"),
        ("legendre(n, z)", "legendre(n, z)"),
    ],
)
def test_special_functions(text, form):
    assert printed(text) == form


@pytest.mark.parametrize(
    ("text", "form"),
    [
        (
            "2*Piecewise((1/a, a > b), (1/b, a == b), (Piecewise((1/b, a < b), (7, True)), True))",
            "Piecewise((2/a, a > b), (2/b, True))",
        ),
        (
            "a*Piecewise((1/a, a > b), (1/(2*b), a == b), (0, True))",
            "Piecewise((1, a > b), (1/2, Eq(a, b)), (0, True))",
        ),
        ("Piecewise((sqrt((a - b)**2), a > b), (a - b, True))", "a - b"),
    ],
)
def test_branches(text, form):
    assert printed(text) == form
