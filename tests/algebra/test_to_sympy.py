"""The way out builds what SymPy itself would build."""

import pickle

import pytest
import sympy as sp

from defint.algebra.door import Door
from defint.algebra.to_sympy import unevaluated_piecewise, with_floats
from defint.rulebook.formulas import parse

NAMES = {
    **{name: sp.Symbol(name, positive=True) for name in "abp"},
    **{name: sp.Symbol(name) for name in ("z", "nu", "mu")},
    "n": sp.Symbol("n", integer=True, nonnegative=True),
}
a, p, z = NAMES["a"], NAMES["p"], NAMES["z"]
PRINTED = [
    "3*a*p/(a**2 + p**2)**(5/2)",
    "2**(nu + 1)",
    "(a/2)**nu*besselj(nu, a*p)",
    "(2*a)**nu*(a**2 + p**2)**(-nu - 1/2)*gamma(nu + 1/2)/sqrt(pi)",
    "6**nu",
    "4**nu*z",
    "sqrt(6)*pi/4",
    "2**(1/3)*3**(2/3)*sqrt(a)",
    "1/(1 - z)",
    "(1 - z)*exp(z)",
    "tan(pi*nu/2)*tanh(a)**2",
    "pi*cot(pi*nu)",
    "sin(pi*(mu + nu))",
    "sin(a - b)*cos(mu - nu)",
    "(-1)**n*p**(-n - 1)*factorial(n)",
    "I**n*exp(-a*(b + p))",
    "beta(mu, nu)",
    "hyper((1/2, nu), (mu + 1,), -a**2/p**2)",
    "meijerg(((1/2,), ()), ((0, nu), (mu,)), z)",
    "-3*z/4 + sqrt(-z)*log(1 - z) + 1",
    "sqrt(pi)*exp(I*pi/4)",
    "Abs(a - b)*polygamma(1, z)",
    "Piecewise((1/a, a > b), (0, True))",
    "(re(nu) > -1) & (re(z) > Abs(im(mu)))",
]


def through_the_door(expr):
    door = Door()
    return door.leave(door.enter(expr))


@pytest.mark.parametrize("text", PRINTED)
def test_the_result_equals_what_sympy_makes_of_its_text(text):
    want = sp.sympify(text, locals=NAMES)
    got = through_the_door(want)
    assert str(got) == text
    assert got == want and hash(got) == hash(want)
    assert pickle.loads(pickle.dumps(got)) == want
    assert sp.latex(got) == sp.latex(want)


def test_a_number_is_not_distributed_over_a_sum_in_a_product():
    assert str(through_the_door(sp.pi / (2 * a + 2 * p))) == "pi/(2*(a + p))"


def test_a_series_that_sympy_would_cancel_is_written_out():
    series = Door().leave(parse("hyper([-2, 1], [-2], 3)"))
    assert series == 1 + 3 + 9


def test_an_unevaluated_piecewise_is_an_ordinary_one():
    built = unevaluated_piecewise((1 / z, sp.re(z) > 0), (sp.S.Zero, sp.true))
    assert built == sp.Piecewise((1 / z, sp.re(z) > 0), (0, True))
    assert (built.subs(z, 2), built.subs(z, -2)) == (sp.S.Half, 0)
    assert unevaluated_piecewise((z, sp.false), (a, sp.true)) == a


def test_floats_leave_exponents_and_orders_exact():
    exact = sp.pi * sp.besselj(1, a / 10) / (p**2 + sp.Rational(9, 100)) ** sp.Rational(3, 2)
    assert str(with_floats(exact, 53)) == "3.14159265358979*besselj(1, 0.1*a)/(p**2 + 0.09)**(3/2)"


def test_a_constant_becomes_one_float_of_the_given_precision():
    assert with_floats(sp.sqrt(sp.pi) / 2, 103) == (sp.sqrt(sp.pi) / 2).evalf(30)
