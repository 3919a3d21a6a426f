import pytest
from flint import fmpq_mpoly_ctx

from defint.algebra.factoring import factors_of_polynomial
from defint.algebra.nodes import symbol
from defint.algebra.rational import factor

x, y, z = fmpq_mpoly_ctx.get(("x", 3), "lex").gens()
LONG = (x + y + 1) ** 7 + z * y + 3


@pytest.mark.parametrize("poly", [LONG, LONG * (z + 1) * 6, LONG * (x - y), LONG**2, LONG * x * (y + 2) ** 2])
def test_the_shortcut_finds_the_factors_that_flint_finds(poly):
    constant, factors = factors_of_polynomial(poly)
    product = x * 0 + constant
    for part, count in factors:
        product *= part**count
    assert product == poly
    assert sorted((len(f), n) for f, n in factors) == sorted((len(f), n) for f, n in poly.factor()[1])


def test_a_high_degree_is_left_whole_but_for_its_lowest_power():
    x = symbol("x")
    assert factor(x**2740 + x**2) == x**2 * (x**2738 + 1)
