from itertools import product

import mpmath
import pytest
import sympy as sp

from defint import InputError
from defint.contfrac import NoFractionError, NoSeriesError, delta_fraction, ratio_fraction, to_series

a, b, c, z = sp.symbols("a b c z")
R = sp.Rational
GENERAL = ([a, b], [c], z)
PARAMETERS = [R(1, 3), R(3, 4), R(7, 5)]
POINTS = [R(1, 100), R(-1, 8), R(1, 4) + sp.I / 4, -R(1, 2), R(2, 3), sp.I * R(3, 5), -3, 2 + 2 * sp.I]


def same(found, expected):
    return all(sp.cancel(f - e) == 0 for f, e in zip(found, expected, strict=True))


def ratio(parameters, shift, point):
    values = [complex(p) for p in parameters]
    moved = [p + k for p, k in zip(values, shift, strict=True)]
    top, bottom = (mpmath.hyper(p[:-1], p[-1:], complex(point)) for p in (values, moved))
    return complex(top / bottom)


def test_gauss_terms():
    fraction = ratio_fraction(GENERAL, (0, 1, 1), 6)
    assert (fraction.head, len(fraction.terms), fraction.terminates) == (1, 6, False)
    for n in range(3):
        odd = -(a + n) * (c - b + n) / ((c + 2 * n) * (c + 2 * n + 1))
        even = -(b + n + 1) * (c - a + n + 1) / ((c + 2 * n + 1) * (c + 2 * n + 2))
        assert same([*fraction.terms[2 * n], *fraction.terms[2 * n + 1]], [odd * z, 1, even * z, 1])
    assert [bool(fraction.region.subs(z, point)) for point in (-9, 5 + sp.I, 1, 2)] == [
        True,
        True,
        False,
        False,
    ]


def test_norlund_terms():
    fraction = ratio_fraction(GENERAL, (1, 1, 1), 4)

    def term(n):
        return (a + n) * (b + n) / ((c + n - 1) * (c + n)) * z * (1 - z), 1 - (a + b + 2 * n + 1) / (
            c + n
        ) * z

    assert same([fraction.head], term(0)[1:])
    assert all(same(found, term(n)) for n, found in enumerate(fraction.terms, 1))
    assert same(fraction.general_term, term(fraction.index))
    assert fraction.region == (sp.re(z) < R(1, 2))
    assert "converges to the ratio where re(z) < 1/2" in str(fraction)


@pytest.mark.parametrize("shift", [(0, 1, 1), (1, 0, -1), [(1, 0, 0), (0, 1, 1), (0, 0, 1)]])
def test_general_term_gives_the_terms(shift):
    fraction = ratio_fraction(([a, R(1, 3)], [c], z), shift, 5)
    for k, term in enumerate(fraction.terms, 1):
        assert same([part.subs(fraction.index, k) for part in fraction.general_term], term)


@pytest.mark.parametrize(
    "shift",
    [
        *product((-1, 0, 1), (-1, 0, 1), (1,)),
        *[
            (1, 1, 2),
            (0, 2, 2),
            (2, 1, 1),
            (0, 1, 2),
            [(0, 1, 1)],
            [(1, 1, 1), (-1, 0, 0)],
            [(1, 0, 0), (0, 0, 1)],
        ],
        *[(0, 1), (1, 1), (-1, 1), (2, 1), (1,), (2,)],
    ],
    ids=str,
)
def test_it_converges_to_the_ratio_in_its_region(shift):
    first = shift[0] if isinstance(shift, list) else shift
    parameters = PARAMETERS[-len(first) :]
    region = ratio_fraction((parameters[:-1], parameters[-1:], z), shift, 0).region
    inside = [point for point in POINTS if region.subs(z, point)]
    assert inside
    for point in inside[-2:]:
        fraction = ratio_fraction((parameters[:-1], parameters[-1:], point), shift, 120)
        assert fraction.region is sp.true
        assert complex(fraction.evalf()) == pytest.approx(ratio(parameters, first, point), rel=1e-6)


def test_outside_its_region_norlunds_fraction_finds_the_wrong_solution():
    fraction = ratio_fraction((PARAMETERS[:2], PARAMETERS[2:], R(9, 10)), (1, 1, 1), 60)
    assert complex(fraction.evalf()) == pytest.approx(complex(fraction.evalf(n=50)))
    assert abs(complex(fraction.evalf()) - ratio(PARAMETERS, (1, 1, 1), 0.9)) > 0.1
    assert fraction.region is sp.false
    assert "not known to converge" in str(fraction)


@pytest.mark.parametrize("shift", [(1, 0, 0), (1, -1, 0), (0, 0, -1)])
def test_no_region_is_claimed_where_none_is_known(shift):
    fraction = ratio_fraction(GENERAL, shift, 1)
    assert fraction.region is None
    assert "no region is known" in str(fraction)


def test_degenerate_parameters_give_the_ratio_or_a_refusal():
    terminated = 0
    for upper, shift in product(
        [(-2, R(1, 2)), (0, 1), (1, 1), (3, -1), (5, 2)], product((-1, 0, 1), repeat=3)
    ):
        if not any(shift):
            continue
        try:
            fraction = ratio_fraction((upper, [3], R(1, 50)), shift, 25)
        except NoFractionError:
            continue
        terminated += fraction.terminates
        if fraction.region:
            assert complex(fraction.evalf()) == pytest.approx(ratio([*upper, 3], shift, 0.02), rel=1e-7)
    assert terminated > 20


def test_termination_beyond_the_terms_asked_for():
    fraction = ratio_fraction(([-9, b], [c], z), (1, 1, 1), 2)
    assert (fraction.terminates, fraction.region) == (False, sp.true)


def test_series_of_a_ratio():
    quotient = sp.hyper([a], [c], -(z**2)) / sp.hyper([a + 1], [c + 1], -(z**2))
    fraction = ratio_fraction(([a], [c], -(z**2)), (1, 1), 2)
    assert same(to_series(fraction, 4), to_series(delta_fraction(quotient, z, 4), 4))
    with pytest.raises(NoSeriesError):
        to_series(ratio_fraction(GENERAL, (1, 0, 0), 3), 1)


def test_the_index_avoids_the_users_symbols():
    assert str(ratio_fraction(([], [sp.Symbol("k")], z), (1,), 1).index) == "n"


@pytest.mark.parametrize(
    ("function", "shift", "cause"),
    [
        (GENERAL, (0, 0, 0), "all zeros"),
        (GENERAL, [(1, 0, 0), (-1, 0, 0)], "undo"),
        (GENERAL, 1, "3 integers"),
        (([a, b], [0], z), (0, 1, 1), "pole"),
        (([a, b], [3], z), (0, 0, -1), "pole"),
        (([1, 1], [2], z), (1, 0, 0), "does not exist"),
    ],
)
def test_refusals(function, shift, cause):
    with pytest.raises(InputError, match=cause):
        ratio_fraction(function, shift, 4)
