import random
from fractions import Fraction
from itertools import combinations, product

import mpmath
import pytest
import sympy as sp
from flint import fmpq, fmpq_poly

from defint import InputError, TooLargeError, contiguous_relation

a, b, c, z, x = sp.symbols("a b c z x")
R = sp.Rational
ORDER = 12


def rational(value):
    return fmpq(int(value.p), int(value.q))


def series(upper, lower):
    coefficients = [fmpq(1)]
    for k in range(ORDER):
        term = coefficients[-1]
        for p in upper:
            term *= rational(p) + k
        coefficients.append(term / (rational(lower) + k) / (k + 1) if term else term)
    return fmpq_poly(coefficients)


def assert_holds(relation, parameters, shifts):
    total = fmpq_poly()
    for g, shift in zip(relation, [[0] * len(parameters), *shifts], strict=True):
        *upper, lower = (sp.S(p) + k for p, k in zip(parameters, shift, strict=True))
        total += fmpq_poly([rational(k) for k in sp.Poly(g, z).all_coeffs()[::-1]]) * series(upper, lower)
    assert any(g != 0 for g in relation)
    assert total.truncate(ORDER + 1) == 0


def test_all_325_relations_of_the_table():
    pairs = list(combinations([shift for shift in product((-1, 0, 1), repeat=3) if any(shift)], 2))
    assert len(pairs) == 325
    point = {a: R(3, 7), b: R(-5, 11), c: R(17, 13)}
    for shifts in pairs:
        relation = contiguous_relation(([a, b], [c], z), *shifts)
        assert all(g != 0 for g in relation)
        assert_holds([g.xreplace(point) for g in relation], list(point.values()), shifts)
        ring = sp.ring([a, b, c, z], sp.ZZ)[0]
        g0, g1, g2 = map(ring, relation)
        assert g0.gcd(g1).gcd(g2) == 1


def test_gauss_relation_reads_as_in_the_books():
    g0, g1, g2 = contiguous_relation(([a, b], [c], z), (0, 1, 1), (1, 1, 2))
    assert (g0, g1, sp.expand(g2)) == (c * (c + 1), -c * (c + 1), sp.expand(a * (c - b) * z))


@pytest.mark.parametrize("count", [1, 2, 3])
def test_larger_shifts_with_symbols(count):
    generator = random.Random(count)
    symbols, values = [a, b, c][-count:], [R(2, 3), R(-7, 5), R(9, 7)][-count:]
    for _ in range(5):
        shifts = [[generator.randint(-3, 3) for _ in symbols] for _ in range(2)]
        relation = contiguous_relation((symbols[:-1], [c], z), *shifts)
        assert_holds([g.xreplace(dict(zip(symbols, values, strict=True))) for g in relation], values, shifts)


@pytest.mark.parametrize("count", [1, 2, 3])
def test_degenerate_numeric_parameters(count):
    generator = random.Random(count)
    for _ in range(60):
        upper = [R(generator.randint(-6, 8), generator.choice([1, 1, 2])) for _ in range(count - 1)]
        lower = R(generator.randint(5, 8), generator.choice([1, 1, 2]))
        shifts = [[generator.randint(-2, 2) for _ in range(count)] for _ in range(2)]
        relation = contiguous_relation((upper, [lower], z), *shifts)
        assert_holds(relation, [*upper, lower], shifts)
        assert sp.gcd_list(relation) == 1


def test_long_shifts_with_numbers():
    parameters, shifts = [R(1, 3), R(1, 5), R(1, 7)], [(40, -7, 12), (-3, 25, 30)]
    assert_holds(contiguous_relation((parameters[:2], parameters[2:], z), *shifts), parameters, shifts)


def test_polynomial_that_ends_before_its_pole():
    shifts = [(1, 0, 0), (0, 1, 1)]
    assert_holds(contiguous_relation(([-3, R(1, 2)], [-5], z), *shifts), [-3, R(1, 2), -5], shifts)


@pytest.mark.parametrize(
    "function",
    [
        ([a, a], [2 * a], x / (x - 1)),
        ([a, 1 - a], [sp.sqrt(2) + sp.I], -(x**2) / 4),
        ([0.25, Fraction(1, 3)], [1 / a], sp.sin(x)),
        ([a, 2], [sp.pi + 3], 1),
        ([a, 2], [sp.pi], 0),
        ([a, sp.I], [a + 1], R(1, 2)),
    ],
)
def test_expressions_for_parameters_and_argument(function):
    shifts = [(0, 0, 0), (1, -1, 0), (0, 1, 2)]
    relation = contiguous_relation(function, *shifts[1:])

    def value(expr):
        return complex(sp.S(expr).subs({a: R(3, 10), x: R(1, 5)}))

    (p, q), (r,), argument = function
    terms = [
        value(g) * mpmath.hyp2f1(value(p) + i, value(q) + j, value(r) + k, value(argument))
        for g, (i, j, k) in zip(relation, shifts, strict=True)
    ]
    assert abs(sum(terms)) < 1e-12 * max(map(abs, terms))
    assert all(g.is_polynomial(a) for g in relation)


def test_equal_shifts_give_the_trivial_relation():
    assert contiguous_relation(([a], [c], z), (1, 1), (1, 1)) == (0, 1, -1)
    assert contiguous_relation(([a], [c], z), (0, 0), (1, 1)) == (1, -1, 0)


@pytest.mark.parametrize(
    ("function", "shift", "cause"),
    [
        (sp.hyper([a, b], [c], z), (1, 0, 0), "reorders"),
        (([a, b], [c]), (1, 0, 0), r"\(ap, bq, z\)"),
        (([a, b, x], [c, 2], z), (1, 0, 0), "not 3F2"),
        (([a, b], c, z), (1, 0, 0), "bq must be a list"),
        (([a, b], [c], z), (1, 0), "3 integers"),
        (([a, b], [c], z), (0.5, 0, 0), "3 integers"),
        (([a, b], [1], z), (0, 0, -1), "not defined"),
        (([a, sp.oo], [c], z), (1, 0, 0), "not finite"),
    ],
)
def test_bad_input(function, shift, cause):
    with pytest.raises(InputError, match=cause):
        contiguous_relation(function, shift, (0, 1, 0))


@pytest.mark.parametrize("shift", [(10**6, 0, 0), (60, -60, 60)])
def test_huge_relations_are_refused(shift):
    with pytest.raises(TooLargeError):
        contiguous_relation(([a, b], [c], z), shift, (0, 1, 0))
