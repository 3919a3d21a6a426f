"""The canonical forms keep the principal value, whatever is known of the symbols."""

import cmath
import random

import pytest
import sympy as sp

from defint.algebra import directions as d
from defint.algebra.arithmetic import exp, sqrt
from defint.algebra.calls import call, gamma
from defint.algebra.door import Door, exact_value
from defint.algebra.expansion import expand
from defint.algebra.nodes import HALF, MINUS_ONE, ONE, PI, ZERO, I, Singular, number, symbol
from defint.algebra.properties import where
from defint.algebra.rational import factor, is_zero
from defint.algebra.traversal import substitute
from defint.numeric.evaluate import value_at

a, b = symbol("a", d.POSITIVE), symbol("b", d.POSITIVE)
x, m = symbol("x", d.REAL), symbol("m", d.NEGATIVE)
z, w = symbol("z"), symbol("w", d.RIGHT_HALF)
n = symbol("n", d.REAL, integer=True)
POINTS = [
    {a: 1.3, b: 0.4, x: -0.7, m: -2.1, z: -0.6 + 0.9j, w: 0.2 - 1.7j, n: 3},
    {a: 0.3, b: 2.4, x: 1.9, m: -0.2, z: -1.6 - 0.2j, w: 1.1 + 0.6j, n: -2},
]
UNARY = {
    "sqrt": cmath.sqrt,
    "exp": cmath.exp,
    "log": cmath.log,
    "sin": cmath.sin,
    "cos": cmath.cos,
    "sinh": cmath.sinh,
    "cosh": cmath.cosh,
    "Abs": lambda v: complex(abs(v)),
    "re": lambda v: complex(v.real),
    "im": lambda v: complex(v.imag),
}


def on_the_axis(value):
    """Rounding must not choose the side of a cut."""
    return complex(value.real, 0.0) if abs(value.imag) < 1e-12 * abs(value) else value


def random_pair(rng, point, depth):
    """An expression, and its value by plain complex arithmetic."""
    if depth == 0:
        leaves = [
            *point.items(),
            (I, 1j),
            (PI, cmath.pi),
            (MINUS_ONE, -1),
            (number(3, 4), 0.75),
            (number(-6), -6),
        ]
        node, value = rng.choice(leaves)
        return node, complex(value)
    left, u = random_pair(rng, point, depth - 1)
    right, v = random_pair(rng, point, rng.randrange(depth))
    u, operation = on_the_axis(u), rng.choice("+-**/^^^f")
    if min(abs(u), abs(v)) < 1e-6 or max(abs(u), abs(v)) > 30:
        raise ZeroDivisionError
    if operation == "f":
        name = rng.choice(sorted(UNARY))
        return call(name, left), UNARY[name](u)
    if operation == "^":
        p, q = rng.choice([(2, 1), (-1, 1), (1, 2), (-3, 2), (1, 3), (-2, 1), (5, 4)])
        return (
            (left**right, u**v) if rng.random() < 0.3 and right.free else (left ** number(p, q), u ** (p / q))
        )
    return {"+": (left + right, u + v), "-": (left - right, u - v), "*": (left * right, u * v)}.get(
        operation, (left / right, u / v)
    )


@pytest.mark.parametrize("seed", range(8))
def test_random_expressions_keep_their_value_and_their_region(seed):
    rng, checked = random.Random(seed), 0
    while checked < 250:
        point = rng.choice(POINTS)
        try:
            expr, want = random_pair(rng, point, 3)
        except (ArithmeticError, ValueError):
            continue
        if not 1e-6 < abs(want) < 1e6:
            continue
        checked += 1
        for form in (expr, expand(expr), factor(expr)):
            assert value_at(form, point) == pytest.approx(want, rel=1e-8), repr(form)
        signs = [
            0 if abs(part) < 1e-10 * abs(want) else 1 if part > 0 else -1 for part in (want.real, want.imag)
        ]
        assert where(expr) & d.of_signs(*signs), repr(expr)


def test_equal_values_have_one_spelling():
    assert sqrt(4 * a**2 * b) == 2 * a * sqrt(b)
    assert sqrt(x**2) == call("Abs", x)
    assert (a - b) * sqrt(b - a) == -((b - a) ** number(3, 2))
    assert exp(I * PI * (n + HALF)) == I * MINUS_ONE**n
    assert exp(I * PI * 2 * n) is ONE
    assert 4**z == 2 ** (2 * z)


def test_roots_of_complex_symbols_are_not_split():
    assert sqrt(z**2) != z
    assert sqrt(1 / z) != 1 / sqrt(z)
    assert sqrt(1 / w) == 1 / sqrt(w)


def test_a_pole_raises_but_its_reciprocal_is_zero():
    assert substitute(1 / gamma(z), {z: number(-2)}) is ZERO
    for singular in (gamma(z), 1 / (z + 2), gamma(z) / gamma(z + 1)):
        with pytest.raises(Singular):
            substitute(singular, {z: number(-2)})


def test_zero_is_recognised_through_fractions_and_roots():
    assert is_zero(1 / (a + I * b) + 1 / (a - I * b) - 2 * a / (a**2 + b**2))
    assert is_zero((sqrt(a + 1) - 1) * (sqrt(a + 1) + 1) - a)
    assert not is_zero(sqrt(z**2) - z)


def test_the_door_keeps_symbols_of_one_name_apart():
    first, second, door = sp.Symbol("a"), sp.Dummy("a"), Door()
    assert door.leave(door.enter(first - 2 * second)) == first - 2 * second


@pytest.mark.parametrize(
    ("text", "p", "q"), [(0.1, 1, 10), (1 / 3, 1, 3), (-2.3, -23, 10), (1.6e-19, 16, 10**20)]
)
def test_a_float_stands_for_the_simplest_rational(text, p, q):
    assert exact_value(sp.Float(text)) * q == p
