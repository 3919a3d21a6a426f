import random

import pytest
import sympy as sp

from defint.contfrac import TooFewCoefficientsError, delta_fraction, to_series

z = sp.Symbol("z")
R = sp.Rational


def test_tangent():
    fraction = delta_fraction(sp.tan(z), z, 6)
    assert fraction.ds == [1, 1, R(1, 3), R(-1, 3), R(-1, 5), R(1, 5)]
    assert fraction.deltas == [0, 1, 0, 0, 0, 0, 0]
    assert fraction.terms[:2] == [(z, 1 - z), (z, 1)]


def test_the_last_delta_does_not_depend_on_n():
    whole = delta_fraction(sp.cos(z**2), z, 14)
    for n in range(14):
        part = delta_fraction(sp.cos(z**2), z, n)
        assert (part.ds, part.deltas, part.terminates) == (whole.ds[:n], whole.deltas[: n + 1], False)


@pytest.mark.parametrize("seed", range(25))
def test_rational_functions_terminate_and_are_regular(seed):
    generator = random.Random(seed)
    top, bottom = (sum(generator.choice([0, 0, 1, -1, 2]) * z**k for k in range(5)) for _ in range(2))
    f = top / (1 + z * bottom)
    fraction = delta_fraction(f, z, 60)
    assert fraction.terminates
    assert fraction.deltas[-1] == 0
    assert all(d == 1 for d, delta in zip(fraction.ds, fraction.deltas, strict=False) if delta)
    assert fraction.approximant().subs(z, R(1, 101)) == f.subs(z, R(1, 101))
    assert delta_fraction(to_series(fraction, 50), z, 60) == fraction


def test_constants():
    assert delta_fraction(0, z, 3).approximant(3) == 0
    assert delta_fraction([7, 0, 0], z, 3).approximant(3) == 7


def test_too_few_coefficients():
    with pytest.raises(TooFewCoefficientsError, match="at least 5"):
        delta_fraction([1, 2, 3, 5], z, 3)
