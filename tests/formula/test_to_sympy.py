import pytest
import sympy as sp

from defint import InputError, TooLargeError, whitw
from defint.formula.printing import as_text
from defint.formula.syntax import read_formula
from defint.formula.to_sympy import Builder, to_sympy

t, a, b, nu = sp.symbols("t a b nu")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("t^2*besselj(1,a*t)/b", t**2 * sp.besselj(1, a * t) / b),
        ("0.1*t - 1/3", t / 10 - sp.Rational(1, 3)),
        ("a-(b-t)-(a+t)", -b),
        ("E^t*ln(t)*arctan(t)", sp.exp(t) * sp.log(t) * sp.atan(t)),
        ("sqrt(8)*root(t, 3)*log(t, 2)", sp.sqrt(8) * sp.cbrt(t) * sp.log(t) / sp.log(2)),
        ("gamma*gamma(lambda)", sp.Symbol("gamma") * sp.gamma(sp.Symbol("lambda"))),
        ("-inf", -sp.oo),
        ("OO", sp.oo),
        ("e\u0301 - \u00e9", 0),
        ("whitw(a, b, t)", whitw(a, b, t)),
        ("legendre(2, t)", sp.legendre(2, t)),
        ("meijerg([[a], []], [[], [b]], t)", sp.meijerg([[a], []], [[], [b]], t)),
        ("Piecewise((1, t < 1), (0, True))", sp.Piecewise((1, t < 1), (0, True))),
        ("exp(-10**6*t)", sp.exp(-(10**6) * t)),
    ],
)
def test_reads(text, expected):
    assert to_sympy(text) == expected


def test_uses_the_given_symbols_and_functions():
    positive = sp.Symbol("a", positive=True)
    assert to_sympy("mine(sqrt(a^2))", {"a": positive}, ["mine"]) == sp.Function("mine")(positive)


def test_long_sums_and_products_keep_their_signs():
    signs = [1 if k % 3 else -1 for k in range(1, 1200)]
    text = "0" + "".join(f"{'+' if sign > 0 else '-'}a{k}" for k, sign in enumerate(signs))
    assert to_sympy(text) == sp.Add(*(sign * sp.Symbol(f"a{k}") for k, sign in enumerate(signs)))
    assert to_sympy("a" + "/t*b*b/2" * 20) == a * (b**2 / t / 2) ** 20


@pytest.mark.parametrize(
    ("text", "args"),
    [
        ("legendre(nu, -t)", (nu, -t)),
        ("hermite(1/2, -t)", (sp.S.Half, -t)),
        ("laguerre(1/3, t)", (sp.Rational(1, 3), t)),
        ("assoc_legendre(1, 2, t)", (1, 2, t)),
        ("gegenbauer(2, -1, t)", (2, -1, t)),
        ("hyper([-2, 1], [-2], t)", ((-2, 1), (-2,), t)),
    ],
)
def test_sympy_does_not_get_to_change_the_value(text, args):
    call = to_sympy(text)
    assert type(call).__name__ == text.partition("(")[0] and call.args == args


@pytest.mark.parametrize(
    "text",
    [
        "9**9**9",
        "sin(t)**10**6",
        "t**(a - 10**6)",
        "legendre(10**6, t)",
        "hyper([-10**6], [1], t)",
        "factorial(10**9)",
        "factorial(factorial(100))",
        "((t+1)**900+1)**900",
        "2**(10**9 + t)",
        "exp(10**9*log(9))",
        "2**(10**9*log(3)/log(2))",
        "exp(exp(exp(exp(10))))",
        "10**3000*10**3000",
        "legendre(8, " * 4 + "t" + ")" * 4 + "**900",
    ],
)
def test_refuses_what_would_be_huge(text):
    with pytest.raises(TooLargeError, match="column"):
        to_sympy(text)


@pytest.mark.parametrize(
    "text",
    ["t*sqrt(((a + b)**400 + 1)**2)", "re((a + b)**1000)", "harmonic(1000, 1000)", "legendre(1000, t)"],
)
def test_leaves_unevaluated_what_would_be_slow(text):
    assert str(to_sympy(text)) == text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("t*besslj(1, t)", "column 3: unknown function `besslj`; did you mean `besselj`?"),
        ("besselj(t)", "besselj takes 2 arguments, not 1"),
        ("exp*t", "`exp` is a function"),
        ("t + 1/(a - a)", "column 5: division by zero"),
        ("t*gamma(0)", "column 3: this has no finite value"),
        ("NaN", "no finite value"),
        ("t > 1", "a condition stands where a value is needed"),
        ("sin([t])", "a list stands where a value is needed"),
        ("hyper(1, 2, t)", "write hyper([a1, ...], [b1, ...], z)"),
        ("Piecewise((1, t))", "a condition is needed"),
        ("Piecewise((1, I > 0))", "only real values"),
    ],
)
def test_errors(text, message):
    with pytest.raises(InputError) as caught:
        to_sympy(text)
    assert message in str(caught.value)


def test_printed_conditions_read_back():
    condition = sp.And(sp.re(a) > 0, sp.Or(sp.Ne(a, b), sp.Eq(nu, 1)))
    text = as_text(condition)
    assert "&" not in text and "a != b" in text
    assert Builder(text, {}).condition(read_formula(text)) == condition
