"""Partial fractions add up to the function that they came from."""

import random

import pytest

from defint.algebra.arithmetic import mul
from defint.algebra.estimate import estimate
from defint.algebra.facts import Facts
from defint.algebra.nodes import number, symbol
from defint.algebra.traversal import substitute
from defint.context import Context
from defint.integrate.elementary import OutOfReach
from defint.integrate.elementary.partial_fractions import hermite_reduced, poles, polynomial_part
from defint.integrate.elementary.polynomials import RationalFunction, polynomial
from defint.rulebook.formulas import parse
from defint.rulebook.rule import T

FACTORS = [
    "t + 2",
    "3*t - 1",
    "t**2 + t + 3",
    "t**2 - 5",
    "t**3 + 2",
    "t**4 + t**2 + 3",
    "t**4 + t**3 + t**2 + t + 1",
]
POINT = {T: number(7, 10)}


def random_function(seed):
    draw = random.Random(seed)
    top = polynomial([number(draw.randint(1, 9)) for _ in range(draw.randint(1, 7))], T)
    return top / mul(*(parse(text, {"t": T}) ** draw.randint(1, 3) for text in draw.sample(FACTORS, 2)))


def value(terms):
    return sum(estimate(substitute(term, POINT)) or 0 for term in terms)


def fractions(found):
    return [c / (T - r) ** pole.order for pole in found for r, c in pole.members()]


def test_swelling_coefficients_end_the_attempt():
    names = {name: symbol(name) for name in "abcdefgh"} | {"t": T}
    expr = parse("1/((t**4 + a*t**3 + b*t**2 + c*t + d)**3 * (t**4 + e*t**3 + f*t**2 + g*t + h)**3)", names)
    with pytest.raises(OutOfReach):
        hermite_reduced(RationalFunction(expr, T))


@pytest.mark.parametrize("seed", range(12))
def test_the_principal_parts_add_up(seed):
    function = RationalFunction(expr := random_function(seed), T)
    terms = [polynomial(polynomial_part(function), T), *fractions(poles(function, Facts()))]
    assert value(terms) == pytest.approx(value([expr]), rel=1e-6)


@pytest.mark.parametrize("seed", range(12))
def test_hermite_leaves_simple_poles(seed):
    rational, left = hermite_reduced(RationalFunction(expr := random_function(seed), T))
    simple = [pole for residues in left for pole in residues.poles(Facts())]
    assert {pole.order for pole in simple} <= {1}
    assert value([Context().derivative(rational, T), *fractions(simple)]) == pytest.approx(
        value([expr]), rel=1e-6
    )
