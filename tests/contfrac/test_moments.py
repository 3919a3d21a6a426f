import random
from fractions import Fraction
from math import factorial

import flint
import pytest
import sympy as sp

from defint import InputError
from defint.contfrac import NoFractionError, SFraction, first_negative, to_series

t = sp.Symbol("t")


@pytest.mark.parametrize(
    ("epsilon", "index"), [(Fraction(1), 6), (Fraction(1, 2), 20), (Fraction(1, 4), 178)]
)
def test_sokals_sequence(epsilon, index):
    moments = [(1 + epsilon) * factorial(n) - epsilon / (n + 1) ** 2 for n in range(200)]
    before = flint.ctx.prec
    assert first_negative(moments) == first_negative(moments[: index + 1]) == index
    assert first_negative(moments[:index]) is None
    assert flint.ctx.prec == before


@pytest.mark.parametrize("seed", range(10))
def test_a_tiny_negative_alpha_is_found(seed):
    generator = random.Random(seed)
    alphas = [Fraction(generator.randint(1, 50), 7) for _ in range(20)]
    index = generator.randrange(20)
    alphas[index] = Fraction(-1, 10**300)
    assert first_negative(to_series(SFraction(alphas, t), 19)) == index


def test_measures_on_finitely_many_points():
    assert first_negative([Fraction(1, 3) ** n + Fraction(2, 7) ** n for n in range(90)]) is None
    assert first_negative([1, 0, 0]) is None
    assert first_negative([0, 0]) is None


def test_irrational_moments():
    assert first_negative([sp.gamma(sp.Rational(n + 1, 2)) for n in range(12)]) is None
    assert first_negative([1 + sp.sqrt(2) ** n for n in range(12)]) is None
    assert first_negative([1, sp.pi, sp.pi**2 - sp.exp(-200), 50]) == 2
    assert first_negative([1.0, 0.5, 0.2]) == 2


@pytest.mark.parametrize("moments", [[1, 0, 1], [0, 1], [1, Fraction(1, 3), Fraction(1, 9), 1]])
def test_a_zero_alpha_that_does_not_end_the_fraction(moments):
    with pytest.raises(NoFractionError, match="not a Stieltjes moment sequence"):
        first_negative(moments)


@pytest.mark.parametrize("moments", [[], [1, t], [1, sp.I], [1, float("nan")], sp.exp(t)])
def test_bad_input(moments):
    with pytest.raises(InputError):
        first_negative(moments)
