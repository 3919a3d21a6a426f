import pytest
import sympy as sp

from defint import TooLargeError, enclose, laplace
from defint.contfrac import s_fraction

t, p = sp.symbols("t p")


def test_a_huge_degree_is_refused():
    with pytest.raises(TooLargeError, match="legendre"):
        s_fraction(sp.legendre(10**6, t, evaluate=False), t, 3)


@pytest.mark.parametrize(
    "call", [lambda f: s_fraction(f, t, 3), lambda f: laplace(f, t, p), lambda f: enclose(f, {t: 1})]
)
def test_deep_nesting_is_refused(call):
    deep = t
    for _ in range(10_000):
        deep = sp.Basic.__new__(sp.sin, deep)
    with pytest.raises(TooLargeError, match="nested"):
        call(deep)
