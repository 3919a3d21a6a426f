"""Every ball function against mpmath, on both sides of its cuts and at degenerate parameters."""

import random

import mpmath
import pytest
import sympy as sp
from sympy import I, Rational, hyper, meijerg

from defint import appellf2, enclose
from defint.algebra.sympy_nodes import applied
from defint.functions.registry import FUNCTIONS, arities
from defint.functions.with_mpmath import mpmath_function
from defint.numeric.balls.table import BALL_FUNCTIONS
from defint.numeric.evaluate import value_at
from defint.numeric.quadrature import integrate_at

R = Rational
ARGUMENTS = [R(2, 7), R(-3, 7), R(7, 3), R(-8, 3), R(1, 3) + 2 * I, R(-4, 3) - I / 5]
PARAMETERS = [R(1, 3), R(2), R(1), R(3, 2), R(7, 3), R(2, 5) + I / 3]
INTEGER_FIRST = {"polygamma", "bernoulli"}
TESTED_APART = [
    "hyper",
    "meijerg",
    "appellf1",
    "appellf2",
    "lerchphi",
    "LambertW",
    "harmonic",
    "betainc",
    "elliptic_pi",
]
NOT_IN_MPMATH = ["Piecewise", "Min", "Max", "Heaviside", "DiracDelta", "KroneckerDelta", "atan2"]


def in_mpmath(x):
    return (
        [in_mpmath(item) for item in x]
        if isinstance(x, list)
        else mpmath.mpmathify(sp.N(x, 60)._to_mpmath(200))
    )


def assert_holds(expr, reference, digits=20):
    """The ball is tight, and its midpoint is as near to the reference as its radius says."""
    ball = enclose(expr, {}, digits)
    with mpmath.workdps(digits + 15):
        wanted = reference()
        middle = mpmath.mpc(*(mpmath.ldexp(*map(int, x.mid().man_exp())) for x in (ball.real, ball.imag)))
        size = max(abs(wanted), mpmath.mpf(10) ** -digits)
        assert float(ball.rad()) <= size * 10.0**-digits
        assert abs(middle - wanted) <= float(ball.rad()) + size * 10.0 ** -(digits + 8), (expr, ball, wanted)


def assert_as_mpmath(name, *args):
    function = mpmath_function(mpmath.mp, name)
    assert_holds(applied(FUNCTIONS[name], *map(sp.S, args)), lambda: function(*in_mpmath(list(args))))


def test_every_function_has_a_ball():
    assert set(FUNCTIONS) - set(BALL_FUNCTIONS) == {"Piecewise", "DiracDelta"}


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if name not in TESTED_APART + NOT_IN_MPMATH])
def test_against_mpmath(name):
    generator = random.Random(name)
    count = 1 if name in ("log", "dirichlet_eta") else arities(name)[-1]
    for z in ARGUMENTS:
        parameters = [generator.choice(PARAMETERS) for _ in range(count - 1)]
        if name in INTEGER_FIRST:
            parameters[0] = generator.randrange(4)
        if name in ("elliptic_e", "elliptic_f"):
            parameters[0] /= 3
        if name == "zeta":
            parameters[0], z = parameters[0] + R(1, 7), z + 3
        assert_as_mpmath(name, *parameters, z)


@pytest.mark.parametrize(
    "case",
    [
        ("lerchphi", R(-1, 2), R(3, 2), R(1, 3)),
        ("lerchphi", -1, 2, R(1, 3)),
        ("lerchphi", 2 + I, 2, R(4, 3)),
        ("LambertW", R(-1, 5), -1),
        ("harmonic", R(7, 3)),
        ("betainc", R(1, 3), R(5, 3), 0, R(9, 10)),
        ("elliptic_pi", R(1, 3), R(1, 2)),
        ("appellf1", R(1, 3), R(1, 2), R(1, 4), R(7, 4), R(1, 3), I / 2),
        ("appellf2", R(1, 3), 1, 2, 3, 4, R(1, 5), R(1, 7)),
        ("legenq", R(27, 10), -1, R(35, 36)),
        ("legenq3", R(1, 3), R(2, 3), 3),
        ("legenp", R(1, 3), R(7, 3), R(-9, 10)),
        ("hyperu", R(1, 3), 2, 40),
        ("hyperu", R(1, 3), R(1, 2), 0),
        ("lommels2", 0, 1, 2),
        ("lommels2", -1, 2, R(3, 2)),
        ("struveh", R(1, 3), 500),
        ("besselk", 2, R(-1, 3)),
    ],
    ids=str,
)
def test_special_points(case):
    assert_as_mpmath(*case)


@pytest.mark.parametrize(
    ("upper", "lower", "z"),
    [
        ([R(1, 3), R(4, 3)], [R(2, 3)], -5),
        ([R(1, 3), R(2, 3)], [1], R(99, 100)),
        ([R(1, 3), R(2, 3)], [R(3, 2)], 4),
        ([-3, R(1, 2), 2, 5], [R(1, 3)], 7),
        ([1], [R(1, 3), 2], -900),
        ([1, 1], [2, 2], -10_000),
        ([1, R(1, 3)], [], R(-1, 10)),
        ([1, R(1, 2), R(1, 3)], [], R(-1, 10)),
        ([R(1, 3), R(2, 3), R(5, 4)], [R(3, 2), R(8, 7)], 3),
        ([R(1, 3), R(4, 3), R(5, 4)], [R(3, 2), R(8, 7)], -3 + I),
    ],
    ids=str,
)
def test_hyper(upper, lower, z):
    assert_holds(hyper(upper, lower, z), lambda: mpmath.hyper(*in_mpmath([upper, lower, z])))


@pytest.mark.parametrize(
    "z", [1, -1, 1 - R(1, 10**6), R(11, 10), R(3, 5) + 4 * I / 5, 1 + I / 50, 5], ids=str
)
def test_hyper_on_and_near_the_unit_circle(z):
    assert_holds(z * hyper([1, 1, 1], [2, 2], z), lambda: mpmath.polylog(2, in_mpmath(z)))


@pytest.mark.parametrize(
    ("groups", "z"),
    [
        ([[], [], [0, 0, 0], []], 2),
        ([[R(1, 2)], [1], [0, 0], []], 3),
        ([[], [R(7, 2)], [R(1, 2), R(5, 2)], [0]], R(1, 25)),
        ([[], [R(3, 2)], [R(4, 3), R(4, 3)], [-1]], R(1, 25)),
        ([[R(1, 2), -1], [], [0, 2], [-2, -2]], R(9, 4)),
        ([[R(1, 3), R(1, 4)], [], [R(1, 2)], []], 1 + I),
        ([[-1, R(-1, 2), 0, R(1, 2)], [], [R(1, 8), R(1, 8)], [R(-1, 8), R(-1, 8)]], -15 + 8 * I),
        ([[], [1], [0, R(1, 2)], []], 900),
        ([[R(1, 3)], [2], [R(1, 2)], [R(1, 5)]], 4),
    ],
    ids=str,
)
def test_meijerg(groups, z):
    assert_holds(meijerg(*groups, z), lambda: mpmath.meijerg(*in_mpmath([groups[:2], groups[2:], z])))


def test_meijerg_at_one_where_each_of_its_series_diverges():
    # Barnes's first lemma.
    a, b, c, d = R(2, 3), R(3, 4), R(1, 5), R(1, 2)
    barnes = sp.prod(sp.gamma(x + y) for x in (a, b) for y in (c, d)) / sp.gamma(a + b + c + d)
    assert_holds(meijerg([1 - a, 1 - b], [], [c, d], [], 1), lambda: in_mpmath(barnes))


@pytest.mark.parametrize(
    "args",
    [
        (R(3, 2), R(1, 2), R(3, 2), 1, 3, I, 2 * I),
        (R(1, 2), R(1, 3), R(1, 4), R(1, 2), R(1, 2), -3, R(1, 2)),
        (2, 1, 2, 3, 4, 3 * I, -3 * I),
    ],
    ids=str,
)
def test_appellf2_beyond_its_series(args):
    a, b1, b2, c1, c2, x, y = args
    t = sp.Symbol("t")
    laplace = t ** (a - 1) * sp.exp(-t) * hyper([b1], [c1], x * t) * hyper([b2], [c2], y * t) / sp.gamma(a)
    assert complex(enclose(appellf2(*args))) == pytest.approx(
        integrate_at(laplace, (t, 0, sp.oo)).value, 1e-9
    )


def test_appellf1_beyond_its_series():
    a, b1, b2, c = R(1, 3), R(1, 2), R(1, 4), R(7, 4)
    # With equal arguments it is a 2F1, and with c = b1 + b2 too.
    value = applied(sp.appellf1, a, b1, b2, b1 + b2, sp.S(-5), 3 * I)
    gauss = (1 - 3 * I) ** -a * hyper([a, b1], [b1 + b2], (-5 - 3 * I) / (1 - 3 * I))
    assert enclose(value, {}, 25).overlaps(enclose(gauss, {}, 25))
    value = applied(sp.appellf1, a, b1, b2, c, sp.S(-5), sp.S(-5))
    assert enclose(value, {}, 25).overlaps(enclose(hyper([a, b1 + b2], [c], -5), {}, 25))


def test_meijerg_far_out_has_a_quick_value():
    # This G is gamma(1/3)*gamma(5/6)*U(1/3, 1/2, z).
    value = value_at(meijerg([R(2, 3)], [], [0, R(1, 2)], [], 5000))
    wanted = mpmath.gamma("1/3") * mpmath.gamma("5/6") * mpmath.hyperu("1/3", 0.5, 5000)
    assert value == pytest.approx(complex(wanted), 1e-12)
