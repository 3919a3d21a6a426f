import random

import mpmath as mp
import pytest
from flint import fmpq, fmpq_mpoly_ctx

from defint.contiguity import Equation, SingularShift, dependence, express

RING = fmpq_mpoly_ctx.get(("a", "b", "c", "z"), "lex")
A, B, C, Z = RING.gens()
ZERO = RING.constant(0)


def real(value):
    return mp.mpf(int(value.numerator)) / int(value.denominator)


def fractions(rng, count):
    return [fmpq(7 * rng.randint(-3, 3) + 1, prime) for prime in rng.sample([23, 29, 31, 37, 41, 43], count)]


def evaluate(combination, function, z):
    def at(poly):
        return real(poly(fmpq(0), fmpq(0), fmpq(0), z))

    thetas = mp.diffs(lambda u: function(real(z) * mp.exp(u)), 0, len(combination.numerators))
    return sum(at(c) * y for c, y in zip(combination.numerators, thetas, strict=False)) / at(
        combination.denominator
    )


@pytest.mark.parametrize("p, q", [(0, 1), (1, 0), (1, 1), (2, 1), (1, 2), (2, 2), (3, 2), (0, 3)])
@pytest.mark.parametrize("point", [Z, ZERO + fmpq(-2, 5)], ids=["symbol", "number"])
@mp.workdps(40)
def test_series_shifts_agree_with_mpmath(p, q, point):
    rng = random.Random(10 * p + q)
    values, shift = fractions(rng, p + q), [rng.randint(-4, 4) for _ in range(p + q)]
    combination = express(Equation.of_series(values[:p], values[p:], ZERO), shift, point)
    base = list(map(real, values))
    moved = [x + k for x, k in zip(base, shift, strict=True)]
    got = evaluate(combination, lambda x: mp.hyper(base[:p], base[p:], x), fmpq(-2, 5))
    assert mp.almosteq(got, mp.hyper(moved[:p], moved[p:], mp.mpf(-2) / 5), 1e-20)


@pytest.mark.parametrize(
    "sizes", [(0, 0, 2, 0), (1, 0, 2, 0), (1, 1, 1, 1), (0, 1, 2, 1), (2, 0, 2, 0), (2, 0, 1, 0)]
)
@mp.workdps(30)
def test_meijer_shifts_agree_with_mpmath(sizes):
    def grouped(values):
        items = iter(values)
        return [[next(items) for _ in range(size)] for size in sizes]

    def function(values, x):
        groups = grouped(values)
        return mp.meijerg(groups[:2], groups[2:], x)

    rng = random.Random(str(sizes))
    values, shift = fractions(rng, sum(sizes)), [rng.randint(-2, 2) for _ in range(sum(sizes))]
    combination = express(Equation.of_meijer(*grouped(ZERO + x for x in values)), shift, Z)
    base = list(map(real, values))
    got = evaluate(combination, lambda x: function(base, x), fmpq(2, 5))
    assert mp.almosteq(got, function([x + k for x, k in zip(base, shift, strict=True)], mp.mpf(2) / 5), 1e-12)


def test_at_one_the_shift_of_gauss_sum_is_a_quotient():
    (top,), bottom = express(Equation.of_series([A, B], [C], ZERO), (0, 0, 1), ZERO + 1)
    assert top * (C - A) * (C - B) == bottom * C * (C - A - B)


def test_the_path_goes_round_singular_steps():
    base = Equation.of_series([1, 1], [2], ZERO)
    combination = express(base, (3, 4, 4), Z)
    got = evaluate(combination, lambda x: -mp.log(1 - x) / x, fmpq(4, 5))
    assert mp.almosteq(got, mp.hyp2f1(4, 5, 6, 0.8), 1e-9)


def test_a_lost_solution_is_not_brought_back():
    with pytest.raises(SingularShift):
        express(Equation.of_series([A], [A], ZERO), (0, 1), Z)


def test_weight_is_a_polynomial_in_theta():
    assert express(Equation.of_series([], [], ZERO), (), Z, [A, B]).numerators == [(Z + A) * (Z + B) + Z]


def test_dependence_finds_a_relation_of_gauss():
    base = Equation.of_series([A, B], [C], ZERO)
    g = dependence([express(base, shift, Z) for shift in ((0, 0, 0), (1, 0, 0), (0, 1, 0))])
    assert [x * A for x in g] == [g[1] * y for y in (B - A, A, -B)]
    assert dependence([express(base, shift, Z) for shift in ((0, 0, 0), (1, 0, 0))]) is None
