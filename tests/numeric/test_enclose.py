from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import pytest
import sympy as sp
from sympy import I, Rational, pi, sqrt

from defint import DefintError, InputError, TimeLimitError, TooLargeError, definte, enclose, struveh

a, b, t = sp.symbols("a b t")


@pytest.mark.parametrize("digits", [1, 15, 50, 1000])
def test_the_digits_are_there(digits):
    ball = enclose(definte(sp.exp(-a * t**2), t), {a: Rational(1, 2)}, digits)
    assert isinstance(ball, flint.acb) and ball.rel_accuracy_bits() >= digits * 3.33
    with flint.ctx.workprec(4 * digits + 200):
        assert ball.overlaps((flint.acb.pi() / 2).sqrt())


@pytest.mark.parametrize(
    "value",
    [
        0.5,
        Fraction(1, 2),
        Rational(1, 2),
        Decimal("0.5"),
        "1/2",
        flint.fmpq(1, 2),
        flint.arb(0.5),
        mpmath.mpf(0.5),
    ],
    ids=repr,
)
def test_values_of_any_type_by_symbol_or_by_name(value):
    assert enclose(4 * a, {a: value}) == 2 and enclose(4 * a, {"a": value}) == 2


def test_cancellation_raises_the_precision():
    with flint.ctx.workprec(200):
        assert enclose(1 - sp.erf(a), {a: 60}, 30).overlaps(flint.acb(60).erfc())
    assert enclose(1 / (1 - sp.erf(a)), {a: 60}, 30).rel_accuracy_bits() > 99


def test_zero():
    assert enclose(sp.sin(pi * a), {a: 3}).is_zero()
    assert enclose(1 / sp.gamma(a), {a: -2}).is_zero()
    hidden = enclose(sp.sin(a) ** 2 + sp.cos(a) ** 2 - 1, {a: 1}, 40)
    assert hidden.contains(flint.acb(0)) and hidden.rad() < 1e-80


def test_a_real_value_has_no_imaginary_part():
    for expr in (sp.hyper([1, 1, 1], [2, 2], a), sp.meijerg([], [], [0, 0], [], a)):
        assert enclose(expr, {a: Rational(99, 100)}).imag.is_zero()


@pytest.mark.parametrize(("x", "y"), [(2, 2), (sqrt(2), "sqrt(2)"), (pi / 3, pi / 3), (sqrt(8), 2 * sqrt(2))])
def test_a_piecewise_sees_ties(x, y):
    cases = sp.Piecewise((7, sp.Eq(a, b)), (1 / (a - b), True))
    assert enclose(cases, {a: x, b: y}) == 7
    assert enclose(cases, {a: x + 1, b: y}).overlaps(flint.acb(1))
    assert enclose(sp.Piecewise((7, sp.Eq(a**2 / b**2, 1)), (0, True)), {a: x, b: y}) == 7


def test_conditions_on_integers_and_moduli():
    cases = sp.Piecewise((1, sp.Eq(sp.Mod(a, 2), 1)), (2, sp.Eq(sp.Abs(b), 1)), (3, True))
    assert [enclose(cases, {a: x, b: "3/5 + 4*I/5"}) for x in (5, 4)] == [1, 2]


@pytest.mark.parametrize(
    ("expr", "value", "message"),
    [
        (sp.gamma(a), -2, "pole at -2"),
        (1 / a, 0, "division by zero"),
        (sp.log(a), 0, "logarithm of zero"),
        (sp.besselk(0, a), 0, r"besselk\(0, 0\) is singular"),
        (sp.zeta(a), 1, "singular"),
        (sp.tan(a), pi / 2, "tan"),
        (sp.hyper([1, 1, 3], [2, 2], a), 1, "diverges at 1"),
        (1 / (sp.sin(a) ** 2 + sp.cos(a) ** 2 - 1), 1, "can't be told from zero"),
        (sp.floor(sp.sin(a) ** 2 + sp.cos(a) ** 2), 1, "jump"),
        (sp.Function("f")(a), 1, "no numerical method for undefined function f"),
        (sp.appellf1(1, 2, 3, Rational(1, 2), a, I), 2, "cut"),
        (definte(sp.exp(-a * t), t), -1, "no closed form at this point"),
    ],
    ids=str,
)
def test_no_number_is_a_clear_error(expr, value, message):
    before = flint.ctx.prec
    with pytest.raises(DefintError, match=message):
        enclose(expr, {a: value})
    assert flint.ctx.prec == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (({}, 10), "no value is given for a"),
        (({a: b}, 10), "must be a number"),
        (({a: float("nan")}, 10), "not a finite number"),
        (({a: flint.arb(1, 0.1)}, 10), "not an exact number"),
        (({a: "__import__('os')"}, 10), "."),
        (([1], 10), "dict"),
        (({a: 1}, 0), "positive integer"),
        (({a: 1}, 2.5), "positive integer"),
    ],
    ids=str,
)
def test_bad_arguments(arguments, message):
    with pytest.raises(InputError, match=message):
        enclose(a, *arguments)


def test_limits():
    with pytest.raises(TooLargeError):
        enclose(pi, {}, 10**6)
    with pytest.raises(TimeLimitError):
        enclose(sp.hyper([1, 1, 1], [2, 2], a), {a: "1001/1000"}, 10_000, timeout=0.05)


def test_threads_get_their_own_digits_and_leave_the_precision():
    def work(digits):
        return enclose(struveh(a, 3) + sp.hyper([1, 1], [2, 2], a), {a: "1/3"}, digits).str(digits)

    sizes = [10, 300, 20, 150] * 6
    with flint.ctx.workprec(77), ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, sizes)) == list(map(work, sizes))
        assert flint.ctx.prec == 77
