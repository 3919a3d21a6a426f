import random
from fractions import Fraction
from math import comb, factorial

import pytest
import sympy as sp

from defint import InputError
from defint.contfrac import (
    CFraction,
    DeltaFraction,
    JFraction,
    SFraction,
    TooFewCoefficientsError,
    c_fraction,
    delta_fraction,
    j_fraction,
    jacobi_rogers_table,
    s_fraction,
    stieltjes_rogers_table,
    to_series,
)

a, t = sp.symbols("a t")
EULER = s_fraction([factorial(n) for n in range(14)], t, 13)


def numbers(generator, count):
    return [
        Fraction(generator.choice([-1, 1]) * generator.randint(1, 99), generator.randint(1, 9))
        for _ in range(count)
    ]


@pytest.mark.parametrize("seed", range(15))
def test_series_to_fraction_and_back(seed):
    generator = random.Random(seed)
    dense = numbers(generator, 14)
    assert to_series(s_fraction(dense, t, 13), 13) == dense
    assert to_series(j_fraction(dense, t, 6), 13) == dense
    assert to_series(j_fraction(dense[:13], t, 6), 12) == dense[:13]
    sparse = [1] + [generator.choice([0, 0, 1, -1, 2]) for _ in range(60)]
    assert to_series(delta_fraction(sparse, t, 30), 30) == sparse[:31]
    fraction = c_fraction(sparse, t, 8)
    assert to_series(fraction, sum(fraction.powers)) == sparse[: sum(fraction.powers) + 1]


@pytest.mark.parametrize("seed", range(10))
def test_fraction_to_series_and_back(seed):
    generator = random.Random(seed)
    powers = [generator.randint(1, 4) for _ in range(7)]
    fraction = CFraction(numbers(generator, 8), powers, t)
    assert c_fraction(to_series(fraction, sum(powers)), t, 7) == fraction
    jacobi = JFraction(numbers(generator, 5), numbers(generator, 4), t, scale=3)
    assert j_fraction(to_series(jacobi, 9), t, 4) == jacobi


def test_symbolic_round_trip():
    coefficients = list(sp.symbols("c0:5"))
    for fraction in (s_fraction(coefficients, t, 4), j_fraction(coefficients, t, 2)):
        assert to_series(fraction, 4) == coefficients
    assert to_series(delta_fraction(coefficients, t, 3), 3) == coefficients[:4]


def test_stieltjes_rogers_polynomials():
    x, y, w = sp.symbols("x y w")
    assert to_series(SFraction([1, x, y, w], t), 3) == [
        1,
        x,
        x**2 + x * y,
        x**3 + 2 * x**2 * y + x * y**2 + x * y * w,
    ]


def test_stieltjes_rogers_tables_of_the_factorials():
    first = [[comb(n, k) ** 2 * factorial(n - k) for k in range(n + 1)] for n in range(7)]
    second = [[comb(n + 1, k + 1) * comb(n, k) * factorial(n - k) for k in range(n + 1)] for n in range(7)]
    assert stieltjes_rogers_table(EULER, 6) == to_series(EULER, 6, table=True) == first
    assert stieltjes_rogers_table(EULER, 6, kind=2) == second


def test_jacobi_rogers_table_of_the_rising_factorials():
    fraction = j_fraction([sp.rf(a, n) for n in range(10)], t, 4)
    expected = [[sp.expand(comb(n, k) * sp.rf(a + k, n - k)) for k in range(n + 1)] for n in range(6)]
    assert jacobi_rogers_table(fraction, 5) == to_series(fraction, 5, table=True) == expected


def test_a_terminating_fraction_gives_any_number_of_coefficients():
    for expand in (s_fraction, j_fraction, delta_fraction):
        assert to_series(expand(1 / (1 - t - t**2), t, 9), 30) == [sp.fibonacci(n + 1) for n in range(31)]


def test_coefficients_that_the_terms_do_not_determine_are_refused():
    with pytest.raises(TooFewCoefficientsError, match="determine 14"):
        to_series(EULER, 14)
    with pytest.raises(TooFewCoefficientsError):
        stieltjes_rogers_table(EULER, 7, kind=2)


@pytest.mark.parametrize(
    "call",
    [
        lambda: to_series([1, 2], 1),
        lambda: to_series(CFraction([1, 2], [2], t), 1, table=True),
        lambda: stieltjes_rogers_table(EULER, 2, kind=3),
        lambda: SFraction([], t),
        lambda: SFraction([1], "t"),
        lambda: CFraction([1, 2], [0], t),
        lambda: JFraction([1], [1, 2], t),
        lambda: DeltaFraction(0, [1], [0, 2], t),
    ],
)
def test_bad_input(call):
    with pytest.raises(InputError):
        call()
