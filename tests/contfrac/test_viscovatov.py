import io
import sys
from fractions import Fraction
from math import factorial

import flint
import pytest
import sympy as sp

from defint import InputError, TimeLimitError, TooLargeError
from defint.contfrac import (
    NoFractionError,
    TooFewCoefficientsError,
    c_fraction,
    j_fraction,
    s_fraction,
    steps,
    to_series,
)
from defint.deadline import time_limit

a, b, q, t, x, y = sp.symbols("a b q t x y")
R = sp.Rational
FACTORIALS = [factorial(n) for n in range(41)]


def same(found, expected):
    return all(sp.cancel(f - e) == 0 for f, e in zip(found, expected, strict=True))


def test_factorials():
    fraction = s_fraction(FACTORIALS, t, 40)
    assert fraction.alphas == [1, *((k + 1) // 2 for k in range(1, 41))]
    assert fraction.terms[:4] == [(1, 1), (-t, 1), (-t, 1), (-2 * t, 1)]
    assert not fraction.terminates
    jacobi = j_fraction(FACTORIALS, t, 5)
    assert (jacobi.gammas, jacobi.betas) == ([1, 3, 5, 7, 9, 11], [1, 4, 9, 16, 25])


@pytest.mark.parametrize("base", [a, a + sp.I, sp.sqrt(2), sp.cbrt(2) * a, 1 / a])
def test_rising_factorials(base):
    alphas = s_fraction([sp.rf(base, n) for n in range(13)], t, 12).alphas
    assert same(alphas[1::2], [base + j for j in range(6)])
    assert alphas[2::2] == [1, 2, 3, 4, 5, 6]


def test_gamma_functions_share_a_generator():
    assert s_fraction([sp.gamma(a + n) for n in range(5)], t, 4).alphas == [sp.gamma(a), a, 1, a + 1, 2]


def test_bell_polynomials():
    coefficients = [sp.expand(y**n * sp.bell(n, x).subs(x, x / y)) for n in range(10)]
    assert s_fraction(coefficients, t, 8).alphas == [1, x, y, x, 2 * y, x, 3 * y, x, 4 * y]
    jacobi = j_fraction(coefficients, t, 4)
    assert (jacobi.gammas, jacobi.betas) == ([x + k * y for k in range(5)], [k * x * y for k in range(1, 5)])


def test_secant_numbers():
    numbers = [abs(sp.euler(n)) for n in range(20)]
    assert s_fraction(numbers[::2], t, 9).alphas == [1, *(n * n for n in range(1, 10))]
    assert c_fraction(numbers, t, 9).powers == [2] * 9
    assert j_fraction(numbers, t, 9).gammas == [0] * 10


def test_secant_power_polynomials():
    series = to_series(c_fraction(sp.sec(t) ** x, t, 4), 8)
    alphas = s_fraction([series[2 * n] * factorial(2 * n) for n in range(5)], t, 4).alphas
    assert same(alphas[1:], [n * (x + n - 1) for n in range(1, 5)])


def test_partial_theta_function():
    alphas = s_fraction([q ** (n * (n - 1) // 2) for n in range(7)], t, 6).alphas
    assert same(alphas[1:], [1, q - 1, q**2, q * (q**2 - 1), q**4, q**2 * (q**3 - 1)])


def test_quotient_of_two_series():
    top, bottom = ([sp.rf(a, n) * sp.rf(p, n) / factorial(n) for n in range(7)] for p in (b, b - 1))
    assert c_fraction((top, bottom), t, 6).alphas == [1, a, b, a + 1, b + 1, a + 2, b + 2]
    lambert = c_fraction((sp.sin(t), t * sp.cos(t)), t, 4)
    assert (lambert.alphas, lambert.powers) == ([1, R(1, 3), R(1, 15), R(1, 35), R(1, 63)], [2] * 4)
    assert c_fraction((FACTORIALS, 1 - t), t, 9) == c_fraction(
        [sum(FACTORIALS[: n + 1]) for n in range(20)], t, 9
    )


@pytest.mark.parametrize("expand", [c_fraction, s_fraction, j_fraction])
@pytest.mark.parametrize("f", [(1 + t) / (1 - t - t**2), 3 / (1 - a * t) + 1 / (2 - t), sp.S(5)])
def test_rational_functions_terminate(expand, f):
    fraction = expand(f, t, 10)
    assert fraction.terminates
    assert sp.cancel(fraction.approximant(10) - f) == 0


def test_termination_is_seen_on_the_last_term_asked_for():
    assert s_fraction(1 / (1 - t), t, 1).terminates
    assert not s_fraction(1 + t, t, 1).terminates


def test_a_long_gap_is_not_the_end():
    fraction = c_fraction(sp.exp(t**30), t, 2)
    assert (fraction.powers, fraction.terminates) == ([30, 30], False)
    assert not c_fraction(1 + t**300 * sp.exp(t), t, 0).terminates


def test_rational_function_in_disguise():
    assert c_fraction(sp.sin(t) ** 2 + sp.cos(t) ** 2 + t, t, 5) == c_fraction(1 + t, t, 5)


def test_zeros_in_disguise():
    one = sp.sin(a) ** 2 + sp.cos(a) ** 2
    assert s_fraction([1, one, 1, 1, one], t, 4).terminates
    assert c_fraction([1, sp.log(6) - sp.log(2) - sp.log(3), 1], t, 1).powers == [2]
    assert c_fraction([1, sp.sqrt(a**2) - a, 1], t, 1).powers == [1]
    assert c_fraction([1, sp.exp(sp.pi * sp.sqrt(163)) - 640320**3 - 744, 1], t, 1).powers == [1]


def test_a_list_terminates_only_with_room_for_another_term():
    assert s_fraction([1, 2, 4, 8], t, 9).terminates
    with pytest.raises(TooFewCoefficientsError):
        c_fraction([1, 0, R(-1, 2), 0, R(1, 24), 0], t, 5)


def test_kinds_of_coefficients():
    expected = [1, R(1, 2), R(1, 6)]
    assert s_fraction((Fraction(1, n + 1) for n in range(3)), t, 2).alphas == expected
    assert s_fraction((1, flint.fmpq(1, 2), R(1, 3)), t, 2).alphas == expected
    floats = s_fraction([1.0, 0.5, 1 / 3], t, 2).alphas
    assert all(alpha.is_Float for alpha in floats)
    assert floats == pytest.approx([1, 0.5, 1 / 6], abs=1e-15)
    assert s_fraction([1, 0.1, 0.01, 0.001], t, 3).terminates


def test_flint_settings_neither_matter_nor_change():
    before = flint.ctx.cap, flint.ctx.prec
    assert s_fraction(sp.exp(t), t, 30).alphas[30] == R(-1, 58)
    assert (flint.ctx.cap, flint.ctx.prec) == before


@pytest.mark.parametrize(
    ("expand", "f", "n", "error", "cause"),
    [
        (s_fraction, sp.cos(t), 4, NoFractionError, "no S-fraction: alpha_1"),
        (j_fraction, 1 + t**3, 2, NoFractionError, "no J-fraction: beta_1"),
        (c_fraction, sp.sin(t), 2, NoFractionError, "constant term is zero"),
        (s_fraction, [1, 1, 2], 5, TooFewCoefficientsError, "at least 6, and the series has 3"),
        (j_fraction, [1, 1, 2, 6], 2, TooFewCoefficientsError, "at least 5"),
        (c_fraction, [], 0, TooFewCoefficientsError, "has 0"),
        (c_fraction, sp.exp(t).series(t, 0, 3), 3, TooFewCoefficientsError, "has 3"),
        (c_fraction, (sp.exp(t), 0), 3, InputError, "pole"),
        (c_fraction, [1, t, 2], 1, InputError, "entry 1 .* holds the variable"),
        (c_fraction, [1, sp.nan], 1, InputError, "not finite"),
        (c_fraction, [1, "2"], 1, InputError, "not str"),
        (c_fraction, "exp(t)", 1, InputError, "not str"),
        (c_fraction, sp.exp(sp.Symbol("t", positive=True)), 1, InputError, "assumptions differ"),
        (c_fraction, [1, 2], -1, InputError, "nonnegative integer"),
        (c_fraction, [1, 2], 10**9, TooLargeError, "limit"),
        (c_fraction, 1 + t**10**9, 2, TooLargeError, "degree"),
    ],
)
def test_refusals(expand, f, n, error, cause):
    with pytest.raises(error, match=cause):
        expand(f, t, n)


def test_time_limit():
    with pytest.raises(TimeLimitError), time_limit(1e-9):
        s_fraction(FACTORIALS, t, 40)


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_only_on_a_terminal(monkeypatch, terminal):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(steps, "QUIET_SECONDS", 0)
    s_fraction(FACTORIALS, t, 40)
    assert ("/40 terms" in stream.getvalue()) == terminal
