"""The public calls, as the design states them."""

import pickle

import mpmath
import pytest
import sympy as sp
from sympy import Integral, Piecewise, Rational, besselj, exp, oo, pi, sin, sqrt

import defint
from defint import DefintError, Engine, InputError, definte, derive, reduce_hyper, to_hyper

t, u, z, q = sp.symbols("t u z q")
a, p, y = sp.symbols("a p y", positive=True)
OUT_OF_REACH = exp(-t) * besselj(0, sp.gamma(t + 1) / (1 + exp(t**2)))


def test_the_three_forms_of_conditions():
    f = exp(-q * t)
    assert definte(f, t, conds="separate") == (1 / q, sp.re(q) > 0)
    assert definte(f, t, conds="none") == 1 / q
    assert definte(f, t) == Piecewise((1 / q, sp.re(q) > 0), (Integral(f, (t, 0, oo)), True))
    assert definte(exp(-p * t), t) == 1 / p


def test_out_of_reach_comes_back_unevaluated_with_a_reason():
    assert definte(OUT_OF_REACH, t, conds="separate") == (Integral(OUT_OF_REACH, (t, 0, oo)), sp.true)
    assert "stage 2" in derive(OUT_OF_REACH, t).reason
    assert definte(sp.Function("f")(t), (t, 0, 1)) == Integral(sp.Function("f")(t), (t, 0, 1))


def test_integrals_and_iterated_limits():
    assert definte(Integral(t**2, (t, 0, 3))) == 9
    assert definte(t * u, (t, 0, u), (u, 0, 1)) == Rational(1, 8)
    assert definte(Integral(exp(-t * u - u), (u, 0, oo), (t, 0, 1))) == sp.log(2)
    assert definte(exp(-(t**2) - u**2), (t, -oo, oo), (u, -oo, oo)) == pi


def test_assume_settles_a_condition():
    assert definte(exp((a - p) * t), t, assume=p > a) == 1 / (p - a)
    assert definte(exp(-q * t), t, assume=q > 0) == 1 / q


def test_floats_go_in_and_come_out():
    value = definte(exp(-2.5 * t) * besselj(0, 1.5 * t), t)
    assert value.is_Float and value == pytest.approx(8.5**-0.5)


def test_symbols_named_like_the_engines_own():
    names = sp.symbols("t epsilon sigma u s size", positive=True)
    x = sp.Symbol("x")
    for name in names:
        assert definte((exp(-name * x) - exp(-x)) / x, x) == -sp.log(name)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: definte("exp(-t)", t), "not str"),
        (lambda: definte(exp(-t)), "variable of integration is missing"),
        (lambda: definte(exp(-t), t**2), "must be a SymPy Symbol"),
        (lambda: definte(exp(-t), (t, 0)), r"\(t, lo, hi\)"),
        (lambda: definte(exp(-t), (t, 0, sp.I)), "must be real"),
        (lambda: definte(exp(-t), (t, 0, t)), "also stands in its limits"),
        (lambda: definte(exp(-t), t, conds="all"), "conds must be"),
        (lambda: definte(exp(-t), t, timeout=-1), "timeout must be"),
        (lambda: definte(sp.nan * t, t), "not a finite number"),
        (lambda: definte(Integral(t, t)), "no limits"),
        (lambda: definte(sp.Matrix([t]), t), "scalar"),
        (lambda: definte(t, (t, 0, 1), assume=a < 0), "can't hold"),
        (lambda: defint.laplace(t, t, p, convention="mine"), "convention must be"),
        (lambda: Engine(rule_paths=[3]), "list of paths"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_stages_one_and_three_alone():
    series = to_hyper(besselj(1, z))
    assert series.has(sp.hyper) and not series.has(besselj)
    assert complex(reduce_hyper(series).subs(z, 0.3 + 1j).evalf()) == pytest.approx(
        complex(mpmath.besselj(1, 0.3 + 1j))
    )
    general = sp.hyper([a, p, q], [y, u], z)
    assert reduce_hyper(general) == general


def test_a_derivation_shows_its_steps():
    result = derive(t**2 * besselj(1, a * t) * exp(-p * t), t)
    assert {step.stage for step in result.steps} == {1, 2, 3}
    assert all(step.rule_id and step.source and step.before != step.after for step in result.steps)
    assert result.steps[0].before.free_symbols <= {t, a}
    assert str(result.value) in str(result) and sp.latex(result.value) in result._repr_latex_()
    assert result.check().status == "agrees"
    assert pickle.loads(pickle.dumps(result)).steps == result.steps
    assert derive(OUT_OF_REACH, t).check().status == "inconclusive"


def test_verify_catches_a_wrong_rule_and_engines_stay_apart(tmp_path):
    rule = 'id = "bad"\nmatch = "exp(-p*t)"\nover = ["0", "oo"]\nresult = "2/p"\nsource = "a misprint"\n'
    (tmp_path / "bad.toml").write_text("[[rule]]\n" + rule)
    with pytest.raises(defint.VerificationError):
        Engine(rule_paths=[tmp_path]).definte(exp(-p * t), t, verify=True)
    assert definte(exp(-p * t), t, verify=True) == 1 / p


def test_rules_that_loop_are_named(tmp_path):
    rule = '[[rule]]\nid = "{0}.to.{1}"\nmatch = "{0}(z)"\nresult = "2*{1}(z)"\nsource = "a circle"\n'
    (tmp_path / "loop.toml").write_text(rule.format("ping", "pong") + rule.format("pong", "ping"))
    engine, f = Engine(rule_paths=[tmp_path]), sp.Function("ping")(t)
    for call in (lambda: engine.to_hyper(f), lambda: engine.definte(f * exp(-t), t)):
        with pytest.raises(
            DefintError, match=r"(?s)ping\.to\.pong.*pong\.to\.ping|pong\.to\.ping.*ping\.to\.pong"
        ):
            call()


@pytest.mark.parametrize(
    ("name", "f", "order", "usual", "bateman"),
    [
        ("laplace", t, (), y**-2, y**-2),
        ("fourier", exp(-sp.Abs(t)), (), 2 / (4 * pi**2 * y**2 + 1), 2 / (y**2 + 1)),
        ("fourier_sine", 1 / t, (), sqrt(pi / 2), pi / 2),
        ("fourier_cosine", exp(-t), (), sqrt(2 / pi) / (y**2 + 1), 1 / (y**2 + 1)),
        ("mellin", exp(-t), (), sp.gamma(y), sp.gamma(y)),
        ("stieltjes", 1 / sqrt(t), (), pi / sqrt(y), pi / sqrt(y)),
        (
            "hankel",
            1 / t,
            (0,),
            1 / y,
            sqrt(y / 2) * sp.gamma(Rational(1, 4)) / sp.gamma(Rational(3, 4)) / sqrt(y),
        ),
        ("y_transform", 1 / sqrt(t), (Rational(1, 2),), -1 / sqrt(y), -1 / sqrt(y)),
        ("k_transform", 1 / sqrt(t), (0,), pi / (2 * sqrt(y)), pi / (2 * sqrt(y))),
    ],
)
def test_named_transforms(name, f, order, usual, bateman):
    for expected, options in ((usual, {}), (bateman, {"convention": "bateman"})):
        value = getattr(defint, name)(f, t, y, *order, **options)
        assert complex(value.subs(y, 1.7)) == pytest.approx(complex(expected.subs(y, 1.7)))


def test_laplace_counts_an_impulse_at_zero_in_full():
    assert sp.together(defint.laplace(sp.DiracDelta(t) + 1, t, p) - 1 - 1 / p) == 0


@pytest.mark.parametrize(
    "f",
    [
        besselj(0, a * t) / (t**2 + p**2),
        t ** Rational(1, 3) * exp(-a * t**2 - p * t),
        sin(a * t) * besselj(0, p * t),
        exp(-a * t) * (t + p) ** Rational(1, 3) / sqrt(t),
    ],
    ids=str,
)
def test_answers_fit_in_with_sympy(f):
    value, point = definte(f, t, conds="none"), {a: Rational(7, 5), p: Rational(3, 5)}
    number = complex(value.subs(point).evalf())
    assert pickle.loads(pickle.dumps(value)) == value and sp.latex(value)
    for module in ("mpmath", "scipy"):
        assert complex(sp.lambdify((a, p), value, module)(1.4, 0.6)) == pytest.approx(number)
    slope = (complex(value.subs(point | {a: point[a] + Rational(1, 10**7)}).evalf(30)) - number) * 10**7
    assert complex(value.diff(a).subs(point).evalf()) == pytest.approx(slope, rel=1e-4)
