import pytest
import sympy as sp

import defint
from defint.formula.to_sympy import to_sympy
from defint.numeric.verify import verify_integral

KINDS = {
    "positive": {"positive": True},
    "negative": {"negative": True},
    "real": {"real": True},
    "complex": {},
    "natural": {"integer": True, "nonnegative": True},
}
USUAL = dict.fromkeys(["a", "b", "c", "p", "x", "y"], "positive") | dict.fromkeys(["mu", "nu", "s"], "real")


class Calculator:
    """Integrals from text. a, b, c, p, x, y are positive, mu, nu, s real and m, n natural, unless
    told otherwise.
    """

    def __init__(self, **kinds):
        kinds = USUAL | {"m": "natural", "n": "natural", "t": "complex"} | kinds
        self.symbols = {name: sp.Symbol(name, **KINDS[kind]) for name, kind in kinds.items()}

    def __call__(self, text):
        return to_sympy(text, symbols=self.symbols)

    def problem(self, text):
        integrand, lo, hi = [*text.split("|"), "0", "oo"][:3]
        return self(integrand), (self.symbols["t"], self(lo), self(hi))

    def solve(self, text):
        return defint.definte(*self.problem(text), conds="separate")

    def checked(self, text):
        """The value and its condition, after quadrature has confirmed them."""
        value, condition = self.solve(text)
        assert not value.has(sp.Integral), defint.derive(*self.problem(text)).reason
        verdict = verify_integral(*self.problem(text), value, condition)
        assert verdict.status == "agrees", f"{value} if {condition}: {verdict}"
        return value, condition

    def at(self, expr, **values):
        return expr.subs({self.symbols[name]: self(str(value)) for name, value in values.items()})


@pytest.fixture
def calc():
    return Calculator()


@pytest.fixture
def calc_with():
    return Calculator
