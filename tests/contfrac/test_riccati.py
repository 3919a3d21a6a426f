import random

import mpmath
import pytest
import sympy as sp

from defint.contfrac import (
    NotAdmissibleError,
    TooFewCoefficientsError,
    delta_fraction,
    riccati_fraction,
    to_series,
)

a, z = sp.symbols("a z")
R = sp.Rational


def test_tangent():
    fraction = riccati_fraction(1, 0, 1, z, 30)
    assert fraction == delta_fraction(sp.tan(z), z, 30)
    assert float(fraction(1)) == pytest.approx(float(mpmath.tan(1)), rel=1e-14)


def test_analytic_coefficients():
    assert riccati_fraction(sp.exp(z), 0, 0, z, 9) == delta_fraction(sp.exp(z) - 1, z, 9)
    assert riccati_fraction(sp.cos(z), 0, sp.cos(z), z, 9) == delta_fraction(sp.tan(sp.sin(z)), z, 9)
    assert riccati_fraction(0, sp.exp(z), 1, z, 9).approximant() == 0


def test_singular_equation_of_a_ratio_of_bessel_functions():
    # W = J(a + 1, z)/J(a, z) solves z W' = z - (2a + 1) W + z W**2.
    ratio = z / (2 * a + 2) * sp.hyper([], [a + 2], -(z**2) / 4) / sp.hyper([], [a + 1], -(z**2) / 4)
    assert riccati_fraction(1, -2 * a - 1, z, z, 6, k=1) == delta_fraction(ratio, z, 6)


def test_singular_equation_of_eulers_divergent_series():
    assert riccati_fraction(1, -1, 0, z, 9, k=2).ds == [1, 1, 1, 2, 2, 3, 3, 4, 4]


@pytest.mark.parametrize("k", [None, 1, 3])
@pytest.mark.parametrize("w", [z / (1 - z), z**3, (z + 2 * z**2) / (1 + z**2)])
@pytest.mark.parametrize("b", [R(1, 2) + z, -sp.exp(z)])
def test_a_rational_solution_terminates(w, k, b):
    c = 1 / (1 + z)
    forcing = z ** (k or 0) * w.diff(z) - b * w - c * w**2
    fraction = riccati_fraction(forcing if k is None else forcing / z, b, c, z, 20, k)
    assert fraction.terminates
    assert fraction == delta_fraction(w, z, 20)


@pytest.mark.parametrize("seed", range(20))
def test_the_series_of_the_fraction_solves_the_equation(seed):
    generator = random.Random(seed)
    k = generator.choice([None, 1, 2, 3])
    A, B, C = (sp.Poly([generator.choice([0, 0, 1, -2]) for _ in range(3)], z) for _ in range(3))
    B = B if k is None else B * z - 2
    w = sp.Poly(to_series(riccati_fraction(A, B, C, z, 12, k), 12)[::-1], z)
    residual = (A if k is None else A * z) + B * w + C * w**2 - w.diff() * z ** (k or 0)
    assert not any(residual.all_coeffs()[::-1][:12])


def test_lists_of_coefficients():
    one, zero = [1] + [0] * 8, [0] * 9
    assert riccati_fraction(one, zero, one, z, 8) == riccati_fraction(1, 0, 1, z, 8)
    with pytest.raises(TooFewCoefficientsError):
        riccati_fraction(one, 0, 1, z, 20)


@pytest.mark.parametrize(
    ("A", "B", "C", "k", "condition"),
    [
        (1 / z, 0, 1, None, r"\(A\).*A has a pole"),
        (1, sp.sqrt(z), 1, None, r"\(A\).*branch point"),
        (1, -1, sp.log(z), 1, r"\(B\)\(i\)"),
        (1, z, z, 1, r"\(B\)\(ii\)"),
        (1, -1, 1, 0, r"\(B\)\(iii\)"),
        (1, -1, 1, 1.5, r"\(B\)\(iii\)"),
        (1, 3 + z, 1, 1, r"\(B\)\(iv\).*positive integer"),
        (1, 2.0, 1, 1, r"\(B\)\(iv\).*positive integer"),
        (1, z, 1, 2, r"\(B\)\(iv\).*is zero"),
    ],
)
def test_equations_that_are_not_admissible(A, B, C, k, condition):
    with pytest.raises(NotAdmissibleError, match=condition):
        riccati_fraction(A, B, C, z, 4, k)
