"""Stage 1 alone: every function becomes pFq and keeps its value, on both sides of the real axis."""

import pytest
import sympy as sp

from defint import Engine, to_hyper
from defint.errors import RuleError
from defint.numeric.evaluate import value_at

BESSEL = "besselj bessely besseli besselk hankel1 hankel2 ber bei ker kei struveh struvel angerj webere"
ONE_ARGUMENT = """
    airyai airybi airyaiprime airybiprime elliptic_k elliptic_e erf erfc erfi Ei Si Ci Shi Chi
    fresnels fresnelc exp sin cos sinh cosh log asin acos atan asinh atanh
"""
FUNCTIONS = [
    *(f"{name}(nu, z)" for name in f"{BESSEL} lowergamma uppergamma expint pcfd".split()),
    *(f"{name}(z)" for name in ONE_ARGUMENT.split()),
    *(f"{name}(mu, nu, z)" for name in ["lommels1", "lommels2", "whitm", "whitw", "hyperu"]),
    *(f"{name}(nu, mu, z)" for name in ["legenp", "legenq", "legenp3", "legenq3"]),
    *(f"{name}(n, z)" for name in ["legendre", "chebyshevt", "chebyshevu", "laguerre", "hermite"]),
    *(f"{name}(n, nu, z)" for name in ["gegenbauer", "assoc_laguerre"]),
    "jacobi(n, mu, nu, z)",
]
PRODUCTS = [
    "besselj(mu, z)*besselj(nu, z)",
    "besseli(nu, z)**2",
    "besselj(nu, z)*besseli(nu, z)",
    "hyper([], [mu], z)*hyper([], [nu], z)",
    "hyper([], [nu], z)*hyper([], [nu], -z)",
    "hyper([mu], [nu], z)*hyper([mu], [nu], -z)",
    "hyper([mu], [2*mu], z)*hyper([nu], [2*nu], -z)",
    "hyper([mu, nu], [mu + nu + 1/2], z)**2",
    "hyper([mu, nu], [mu + nu - 1/2], z)*hyper([mu, nu], [mu + nu + 1/2], z)",
    "exp(z)*besseli(nu, z)",
    "exp(z**2)*erf(z)",
]
POINTS = [0.3 + 0.4j, -0.6 + 0.2j, -1.4 - 0.7j, 1.7 - 0.3j]
# What may stand beside the series: constants, and the factors that carry a branch point.
BESIDE = {"hyper", "gamma", "factorial", "RisingFactorial", "exp", "log", "sin", "cos", "tan", "cot"}


@pytest.fixture
def read(calc_with):
    return calc_with(z="complex")


def assert_equal_values(before, after):
    for z in POINTS:
        point = {"z": z, "mu": 0.375, "nu": 0.6875, "n": 3}
        assert value_at(after, point) == pytest.approx(value_at(before, point), rel=1e-9), z


@pytest.mark.parametrize("text", FUNCTIONS)
def test_a_function_becomes_series(read, text):
    series = to_hyper(read(text))
    assert series.has(sp.hyper)
    assert {type(f).__name__ for f in series.atoms(sp.Function)} <= BESIDE
    assert_equal_values(read(text), series)


@pytest.mark.parametrize("text", PRODUCTS)
def test_a_product_becomes_one_series(read, text):
    series = to_hyper(read(text))
    assert len(series.atoms(sp.hyper)) == 1
    assert not any(power.base.has(sp.hyper) for power in series.atoms(sp.Pow))
    assert_equal_values(read(text), series)


@pytest.mark.parametrize("text", ["bessely(1, z)", "besselk(0, z)", "ker(2, z)"])
def test_a_form_that_is_only_a_limit_stays(read, text):
    assert to_hyper(read(text)) == read(text)


def test_batemans_function_is_a_limit_unless_it_is_a_polynomial(read):
    general, even = read("batemank(nu, z)"), read("batemank(4, z)")
    assert {type(f).__name__ for f in to_hyper(general).atoms(sp.Function)} == {"hyperu", "exp", "gamma"}
    assert {type(f).__name__ for f in to_hyper(even).atoms(sp.Function)} <= {"hyper", "exp"}
    assert_equal_values(general, to_hyper(general))
    assert_equal_values(even, to_hyper(even))


def test_rules_that_loop_are_named(read, tmp_path):
    (tmp_path / "loop.toml").write_text(
        'format = 1\nkind = "rewrite"\n[[rule]]\nid = "back"\nmatch = "erf(z)"\n'
        'result = "1 - erfc(z)"\nsource = "the definition"\n'
    )
    with pytest.raises(RuleError, match="back"):
        Engine(rule_paths=[tmp_path]).to_hyper(read("erf(z)"))
