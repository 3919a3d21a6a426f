"""The forms that reduce_hyper gives, and its edges."""

import runpy
from itertools import islice
from pathlib import Path

import pytest
import sympy as sp

from defint import DefintError, reduce_hyper
from tests.reduce.sampler import Sampler, evaluated, is_close, reference


def names(expr):
    return {type(f).__name__ for f in expr.atoms(sp.Function)} - {"gamma", "exp"}


def assert_equal_somewhere(function, result, points=2):
    sampler = Sampler(1)
    pairs = ((point, reference(function, point)) for point in map(sampler.point, [function] * 20))
    usable = list(islice(((point, want) for point, want in pairs if want is not None), points))
    assert len(usable) == points
    for point, want in usable:
        assert is_close(evaluated(result, point), want), (result, point)


@pytest.fixture
def read(calc_with):
    return calc_with(**dict.fromkeys(("a", "b", "c", "mu", "nu", "z"), "complex"))


@pytest.mark.parametrize(
    ("text", "functions"),
    [
        ("hyper([], [2/3], z**3)", "airyai airybi"),
        ("hyper([], [4], -x)", "besselj"),
        ("hyper([], [4], x)", "besseli"),
        ("hyper([3/2], [7/2], -x)", "erf"),
        ("hyper([1/2, 4], [1, 1], -1/x)", "besseli"),
        ("hyper([1/5], [1/2], x)", "pcfd"),
        ("hyper([1, 2], [3, 3], x)", "Ei log"),
        ("hyper([3/4, 5/4], [1/2], z**2)", ""),
        ("hyper([a + 5/6, a + 7/3], [2*a + 23/3], z)", ""),
        ("hyper([-1/12, 5/4], [2/3], z)", ""),
        ("hyper([-2/3, -1/3], [1/2], z)", "asin cos sin"),
        ("hyper([1/2, 2], [5/2], -x**2/y**2)", "atan"),
        ("hyper([3/2, -1/2], [2], z)", "elliptic_e elliptic_k"),
        ("hyper([3/2, 7/4], [1], z)", "legenp3"),
        ("hyper([-n, b], [c], z)", "RisingFactorial factorial jacobi"),
        ("hyper([1], [3/2, b], -x)", "struveh"),
        ("hyper([1/4], [1/2, 5/4], -x)", "fresnelc"),
        ("hyper([1, 1, 1, 1], [2, 2, 2], z)", "polylog"),
        ("meijerg([[], []], [[1, 0], []], z)", "besselk"),
        ("meijerg([[1/2], []], [[0], [-1/2]], x)", "erf"),
    ],
)
def test_each_family_reaches_its_functions(read, text, functions):
    result = reduce_hyper(read(text))
    assert names(result) <= set(functions.split()) and bool(names(result)) == bool(functions)
    assert not result.has(sp.I)
    assert_equal_somewhere(read(text), result)


def test_lerchs_function_evaluates_just_past_one(read):
    function, point = read("hyper([1/5, 1], [11/5], z)"), {read("z"): read("6/5 - I/3")}
    assert is_close(evaluated(reduce_hyper(function), point), reference(function, point))


def test_a_square_leaves_no_root(read):
    result = reduce_hyper(read("hyper([3/4, 5/4], [1/2], z**2)"))
    assert sp.expand(result - read("((1 + z)**(-3/2) + (1 - z)**(-3/2))/2")) == 0


@pytest.mark.parametrize(
    "text",
    [
        "hyper([1/5, 1/3], [6/5], 2)",
        "hyper([1/5, 4/5], [1/3], 2)",
        "hyper([1/4, 3/4], [2/3], 4)",
        "hyper([1/2, 1/2], [3/2], 4)",
        "hyper([1/3, 1/3], [4/3], 1 + x)",
        "hyper([-1/2], [1/2], 9)",
        "hyper([1/3], [4/3], 1)",
    ],
)
def test_real_arguments_from_one_on(read, text):
    result = reduce_hyper(read(text))
    assert not names(result) & {"jacobi", "assoc_laguerre", "hermite"}
    assert_equal_somewhere(read(text), result, points=1)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("hyper([a], [a + 1], z)", {"a": 0}),
        ("hyper([a], [a + 3], z)", {"a": -2}),
        ("hyper([1, b], [c], z)", {"b": "1/3", "c": 1}),
        ("hyper([1], [a, b], z)", {"a": 1, "b": "1/3"}),
        ("hyper([1, a, a], [a + 1, a + 1], z)", {"a": 0}),
        ("hyper([-n], [b], z)", {"n": 2, "b": -5}),
    ],
)
def test_results_are_regular_where_the_series_is(read, text, values):
    result, series = (read.at(x, z="1/3", **values) for x in (reduce_hyper(read(text)), read(text)))
    assert is_close(evaluated(result, {}), evaluated(series, {}))


def test_reciprocal_gammas_are_not_cleared(read):
    total = read("z/(gamma(2 - n/2)*gamma(n/2 + 3)) + 1/(gamma(3/2 - n/2)*gamma(n/2 + 5/2)) + 1/gamma(4 - n)")
    for n in range(2, 7):
        assert sp.expand(read.at(reduce_hyper(total), n=n) - read.at(total, n=n)) == 0


def test_termination_comes_before_a_pole(read):
    assert sp.expand(reduce_hyper(read("hyper([-2, 1], [-3], z)"))) == read("1 + 2*z/3 + z**2/3")
    assert sp.expand(read.at(reduce_hyper(read("hyper([-n], [-2*n], z)")), n=2)) == read("1 + z/2 + z**2/12")
    with pytest.raises(DefintError, match="pole"):
        reduce_hyper(read("hyper([-3, a], [-2], z)"))


@pytest.mark.parametrize(
    "text", ["hyper([1, 1], [2], 1)", "hyper([1/3, 2/3], [1/2], 1)", "hyper([a, b], [a + b], 1)"]
)
def test_a_divergent_sum_gets_no_value(read, text):
    assert reduce_hyper(read(text)) == read(text)


def test_a_sum_carries_its_condition(read):
    result = reduce_hyper(read("hyper([a, b], [c], 1)"))
    assert read.at(result, a=1, b=1, c=3) == 2
    assert read.at(result.args[0].cond, a=1, b=1, c="3/2") == sp.false


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("hyper([-n, b], [c], 1)", "RisingFactorial(c - b, n)/RisingFactorial(c, n)"),
        ("hyper([1, 1, 1], [2, 2], -1)", "pi**2/12"),
        ("hyper([1/2, 1/2, 1], [3/2, 3/2], -1)", "Catalan"),
        ("pi*(besseli(-nu, z) - besseli(nu, z))/(2*sin(pi*nu))", "besselk(nu, z)"),
        ("(cos(pi*nu)*besselj(nu, z) - besselj(-nu, z))/sin(pi*nu)", "bessely(nu, z)"),
        (
            "gamma(1 - b)/gamma(a - b + 1)*hyper([a], [b], z)"
            " + gamma(b - 1)/gamma(a)*z**(1 - b)*hyper([a - b + 1], [2 - b], z)",
            "hyperu(a, b, z)",
        ),
        (
            "gamma(-2*mu)/gamma(1/2 - mu - a)*whitm(a, mu, z)"
            " + gamma(2*mu)/gamma(1/2 + mu - a)*whitm(a, -mu, z)",
            "whitw(a, mu, z)",
        ),
        (
            "hyper([-nu/2], [1/2], z**2/2)/gamma((1 - nu)/2)"
            " - sqrt(2)*z*hyper([(1 - nu)/2], [3/2], z**2/2)/gamma(-nu/2)",
            "exp(z**2/4)*pcfd(nu, z)/(2**(nu/2)*sqrt(pi))",
        ),
        ("1 - 2*z/sqrt(pi)*hyper([1/2], [3/2], -z**2)", "erfc(z)"),
        ("EulerGamma + log(x) + x*hyper([1, 1], [2, 2], x)", "Ei(x)"),
        ("exp(-z/2)*z**(mu + 1/2)*hyper([1/2 + mu - a], [1 + 2*mu], z)", "whitm(a, mu, z)"),
        ("hyper([3/2], [2], z)", "exp(z/2)*(besseli(0, z/2) + besseli(1, z/2))"),
        ("betainc(1/2, 1, 0, 1/2)", "sqrt(2)"),
    ],
)
def test_plain_forms(read, text, form):
    assert reduce_hyper(read(text)) == read(form)


@pytest.mark.parametrize(
    "text", ["hyper([101/2, -99/2], [1], z)", "hyper([a], [2*a + 10], z)", "hyper([], [101/2], z)"]
)
def test_large_shifts_reduce(read, text):
    result = reduce_hyper(read(text))
    assert not result.has(sp.hyper)
    assert_equal_somewhere(read(text), result, points=1)


@pytest.mark.parametrize(
    "text", ["hyper([-50, a, b], [c, nu], z)", "hyper([a, b + 10], [2*b], z)", "hyper([a], [2*a + 99], z)"]
)
def test_past_the_stated_size_the_series_stays(read, text):
    assert reduce_hyper(read(text)) == read(text)


def test_the_table_of_families_is_current():
    script = runpy.run_path(str(Path(__file__).parents[2] / "docs" / "families.py"))
    assert script["PAGE"].read_text(encoding="utf-8") == script["current_page"](), (
        "run python docs/families.py"
    )
