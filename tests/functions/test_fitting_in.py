"""Answers in the rest of SymPy: evalf, diff, subs, latex, pickling and lambdify."""

import copy
import pickle
import subprocess
import sys

import mpmath
import numpy as np
import pytest
import sympy as sp
from sympy import Rational

import defint
from defint import definte, functions, reduce_hyper
from defint.algebra.sympy_nodes import applied
from defint.functions import twins
from defint.functions.base import Computable
from defint.functions.registry import FUNCTIONS, arities
from defint.functions.with_mpmath import mpmath_function
from defint.numeric.quadrature import integrate_at

z = sp.Symbol("z")
APART = ("hyper", "meijerg", "Piecewise", "KroneckerDelta", "lerchphi", "harmonic", "conjugate")
NAMES = [
    name for name in FUNCTIONS if name not in APART and issubclass(twins.twin_of(FUNCTIONS[name]), Computable)
]
FRACTIONS = [Rational(n, 8) for n in (3, 10, 5, 13, 11, 1)]
WHOLE_FIRST = ("polygamma", "bernoulli")


def assert_numbers(expr, symbol, points, wanted):
    """The same values by every way that SymPy has to get them."""
    assert [complex(expr.subs(symbol, sp.nsimplify(x)).evalf()) for x in points] == pytest.approx(
        wanted, 1e-9
    )
    in_mpmath = sp.lambdify(symbol, expr, "mpmath")
    assert [complex(in_mpmath(mpmath.mpmathify(x))) for x in points] == pytest.approx(wanted, 1e-9)
    assert list(sp.lambdify(symbol, expr, "scipy")(np.array(points))) == pytest.approx(wanted, 1e-9)


@pytest.mark.parametrize("name", NAMES)
def test_each_function(name):
    count = 1 if name == "dirichlet_eta" else arities(name)[-1]
    whole = [sp.S(2), sp.S(1), sp.S(3), sp.S(4), sp.S(5), Rational(1, 8)]
    for parameters in (whole, FRACTIONS)[: 1 if name in WHOLE_FIRST else 2]:
        parameters = [*parameters[:4], Rational(1, 8)] if name == "appellf1" else parameters[: count - 1]
        if name in ("betainc", "elliptic_pi"):
            parameters = [x / 4 for x in parameters]
        expr = applied(FUNCTIONS[name], *parameters, z)
        points = [0.25, 0.5] if name.startswith("appell") else [0.25, 2.5, -0.75, 0.5 + 0.25j]
        points = points[:1] + points[2:] if name in ("elliptic_pi", "zeta") else points
        reference = mpmath_function(mpmath.mp, name)
        wanted = [complex(reference(*map(mpmath.mpf, parameters), mpmath.mpmathify(x))) for x in points]
        assert_numbers(expr, z, points, wanted)
        assert pickle.loads(pickle.dumps(expr)) == expr == copy.deepcopy(expr)
        assert "z" in sp.latex(expr)


@pytest.mark.parametrize("name", functions.__all__)
def test_derivatives_of_the_exported_functions(name):
    expr = FUNCTIONS[name](*FRACTIONS[: arities(name)[0] - 1], z)
    slope = mpmath.diff(sp.lambdify(z, expr, "mpmath"), mpmath.mpc(0.25, 0.125))
    assert complex(expr.diff(z).subs(z, (2 + sp.I) / 8).evalf()) == pytest.approx(complex(slope), 1e-9)


@pytest.mark.parametrize(
    "problem",
    [
        "exp(-p*t)/(1 + t)^(1/3)",
        "exp(-p*t)/(1 + t^2)",
        "exp(-p*t)/sqrt(1 + t^2)",
        "exp(-p*t)*besselj(0, t)^2",
        "exp(-p*t - t^2)*t^(1/3)",
        "exp(-p*t)*t^(1/3)*besselj(1/5, t)",
        "exp(-p*t - t^3)",
        "exp(-p*t)*besselk(0, t^2)",
        "exp(-p*t)*t^2*besselk(3/4, sqrt(t))",
        "sinh(p*t)/t|0|1",
        "t^2*exp(-p*t)/(exp(t) - 1)",
    ],
)
def test_answers(calc, problem):
    p, points = calc("p"), [0.5, 1.25, 3.0]
    integrand, limits = calc.problem(problem)
    answer = definte(integrand, limits)
    assert not isinstance(answer, sp.Integral)
    assert_numbers(answer, p, points, [integrate_at(integrand, limits, {p: x}).value for x in points])
    slope = integrate_at(integrand.diff(p), limits, {p: 2}).value
    assert complex(answer.diff(p).subs(p, 2).evalf()) == pytest.approx(slope, 1e-8)
    assert pickle.loads(pickle.dumps(answer)) == answer and sp.latex(answer)


def test_conditions_pickle_as_they_are():
    s, nu, t = sp.symbols("s nu t")
    for answer in (
        definte(t ** (s - 1) * sp.besselj(nu, t), t, conds=form) for form in ("separate", "piecewise")
    ):
        assert pickle.loads(pickle.dumps(answer)) == answer


def test_outside_its_condition_an_answer_is_nan_on_arrays():
    s, p, t = sp.symbols("s p t")
    values = sp.lambdify((s, p), definte(t ** (s - 1) * sp.exp(-p * t), t), "scipy")(2, np.array([2.0, -1.0]))
    assert values[0] == 0.25 and np.isnan(values[1])


def test_arrays_broadcast_and_stay_real():
    a = sp.Symbol("a")
    function = sp.lambdify((a, z), defint.whitw(a, 0.25, z), "scipy")
    values = function(np.array([[0.5], [1.0]]), np.array([1.0, 2.0, 3.0]))
    assert values.shape == (2, 3) and values.dtype == float
    assert values[1, 2] == pytest.approx(float(mpmath.whitw(1, 0.25, 3)))
    assert isinstance(function(0.5, 1), float)


def test_a_cut_has_the_sides_that_numpy_gives_it():
    entire = reduce_hyper(sp.hyper([1, 1], [2, 2], z))
    points = np.array([0.3 + 0j, -0.4 + 0j])
    wanted = [complex(mpmath.hyper([1, 1], [2, 2], x)) for x in points]
    assert list(sp.lambdify(z, entire, "scipy")(points)) == pytest.approx(wanted)


def test_evalf_gives_all_its_digits():
    with mpmath.workdps(70):
        assert abs(mpmath.mpf(defint.pcfd(Rational(1, 3), 2).evalf(60)) - mpmath.pcfd("1/3", 2)) < 1e-59


def test_polynomial_rules_stay_away_from_other_degrees():
    nu = sp.Symbol("nu")
    for name in ("legendre", "hermite", "chebyshevt", "laguerre"):
        general = applied(FUNCTIONS[name], nu, z).subs(z, -z).subs(nu, Rational(1, 3))
        wanted = mpmath_function(mpmath.mp, name)(mpmath.mpf(1) / 3, -0.25)
        assert complex(general.subs(z, Rational(1, 4)).evalf()) == pytest.approx(complex(wanted))
        assert applied(FUNCTIONS[name], nu, z).subs(nu, 2) == FUNCTIONS[name](2, z)


def test_a_twin_passes_for_its_original():
    ours, theirs = applied(sp.Shi, z), sp.Shi(z)
    assert ours == theirs and theirs == ours and ours - theirs == 0 and {theirs: 1}[ours] == 1
    assert ours.func == sp.Shi != sp.Chi and ours.func != sp.Chi and (2 * ours).has(sp.Shi)
    assert sp.srepr(ours) == sp.srepr(theirs)


def test_using_defint_leaves_sympy_as_it_was():
    script = """
import mpmath, sympy as sp
from sympy.printing import numpy
def state():
    classes = [c for c in vars(sp).values() if isinstance(c, type)] + [numpy.SciPyPrinter, numpy.NumPyPrinter]
    named = {(c, k): v for c in classes for k, v in vars(c).items() if callable(v)}
    return named, dict(numpy.SciPyPrinter._kf), dict(vars(sp)), mpmath.mp.prec
before = state()
import defint
t, p = sp.symbols("t p", positive=True)
answer = defint.definte(sp.exp(-p*t)/sp.sqrt(1 + t**2), t)
sp.lambdify(p, answer, "mpmath")(1), answer.subs(p, 1).evalf()
after = state()
assert all(new[key] is value for old, new in zip(before[:3], after) for key, value in old.items())
assert before[0].keys() == after[0].keys() and before[3] == after[3]
"""
    subprocess.run([sys.executable, "-c", script], check=True)
