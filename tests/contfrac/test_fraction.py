import pickle

import pytest
import sympy as sp

from defint import InputError
from defint.contfrac import SFraction, delta_fraction, ratio_fraction, s_fraction
from defint.formula.to_sympy import to_sympy

a, t = sp.symbols("a t")
SHORT = SFraction([1, a + 1, -2], t)


def test_approximants():
    assert [SHORT.approximant(n) for n in range(3)] == [
        1,
        1 / (1 - t * (a + 1)),
        1 / (1 - t * (a + 1) / (1 + 2 * t)),
    ]
    with pytest.raises(InputError, match="no approximant 3"):
        SHORT.approximant(3)


def test_a_deep_approximant_is_one_quotient():
    fraction = s_fraction(sp.exp(t), t, 60)
    assert abs(fraction.approximant().subs(t, 1) - sp.E).evalf(20, maxn=300) < 1e-80
    assert str(fraction).endswith("..." + ")" * 20)


def test_printing():
    assert str(SHORT) == "1/(1 - t*(a + 1)/(1 + 2*t/(1 + ...)))"
    assert sp.latex(SHORT) == r"\cfrac{1}{1 - \cfrac{t \left(a + 1\right)}{1 + \cfrac{2 t}{1 + \cdots}}}"
    assert sp.latex(SHORT) in SHORT._repr_latex_()
    assert sp.pretty(s_fraction(1 / (1 - 2 * t), t, 3)).split("\n")[1:] == ["-------", "1 - 2*t"]


@pytest.mark.parametrize("f", [(a + t) / (2 - t / 3 + t**2), -(t**2), 1 - a + t, sp.S(-2)])
def test_the_text_of_a_terminating_fraction_is_its_value(f):
    assert sp.factor(to_sympy(str(delta_fraction(f, t, 20))) - f) == 0


def test_numeric_values():
    fraction = s_fraction(sp.exp(a * t), t, 50)
    assert abs(fraction.evalf(40, {a: 1 + sp.I, t: 0.1}) - sp.exp((1 + sp.I) / 10).evalf(50)) < 1e-39
    assert fraction.evalf(subs={a: 1, t: 0.5}, n=1) == 2.0
    assert SHORT(1).free_symbols == {a}


def test_a_zero_denominator_on_the_way_is_harmless():
    assert SFraction([1, 1, 1, 1], t)(1) == 1.0
    with pytest.raises(InputError, match="infinite"):
        SFraction([1, 1], t)(1)


@pytest.mark.parametrize("fraction", [SHORT, ratio_fraction(([a], [2], t), (1, 1), 3)])
def test_pickling(fraction):
    copy = pickle.loads(pickle.dumps(fraction))
    assert (copy, str(copy)) == (fraction, str(fraction))


@pytest.mark.parametrize("arguments", [(0,), (15, [1]), (15, {t: "1"}), (15, None, -1)])
def test_bad_input(arguments):
    with pytest.raises(InputError):
        SHORT.evalf(*arguments)
