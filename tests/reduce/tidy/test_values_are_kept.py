"""Random expressions keep their value through tidy and through the way out, at complex points too."""

import random
from fractions import Fraction

import pytest

from defint.algebra import directions as d
from defint.algebra.door import Door
from defint.algebra.nodes import Singular, symbol
from defint.context import Context
from defint.errors import DefintError
from defint.numeric.evaluate import value_at
from defint.reduce.tidy import tidy
from defint.rulebook.formulas import parse

SYMBOLS = {
    **{name: symbol(name, d.POSITIVE) for name in "abp"},
    **{name: symbol(name) for name in ("z", "nu")},
    "k": symbol("k", d.REAL),
    "n": symbol("n", d.NONNEGATIVE, True),
}
CONTEXT = Context().assuming(parse("p > a", SYMBOLS))
RATIONAL = "a; 1/p; z; 1 - z; 1/(1 + z); nu; nu + 1; 1/(p - a); a - b; k; 2; -3/4; I; -1; pi"
FAMILIES = {
    "roots": (
        "sqrt(1 - z); sqrt(1 - z**2); sqrt(-z); sqrt(z); (1 + a**2/p**2)**(-3/2); sqrt(1 - a**2/p**2); "
        "sqrt(a - b); (1 + sqrt(1 - z))**nu; (p + sqrt(a**2 + p**2))**(-nu); sqrt(a**2 + p**2) - p; "
        "sqrt(k**2); 1/(1 + sqrt(1 - z)); (1 - 1/z)**nu; (a/p - 1)**nu; (z/4)**nu; 2**nu; 6**(-nu); "
        "sqrt(b**2 - a**2); (-1)**n; sqrt(z - 1); (k*z)**(1/3); (1 - z)**(-nu); sqrt(1 + z)"
    ),
    "gammas": (
        "gamma(nu); gamma(1 - nu); 1/gamma(nu + 1); gamma(nu + 1/2); 1/gamma(2*nu); gamma(2*nu + 1); "
        "gamma(-nu); 1/gamma(1/2 - nu); sin(pi*nu); 1/cos(pi*nu); gamma(nu/2); gamma(1/3); 1/gamma(5/3); "
        "gamma(n + 1); gamma(n + 1/2); 1/gamma(2*n + 1); gamma(1/2 - n); gamma(z); 1/gamma(z + nu); n; "
        "gamma(1 + I*a); gamma(-I*a)"
    ),
    "angles": (
        "sin(z); cos(z); 1/sin(2*z); cos(2*z); sin(z + pi/4); cos(z + a); sin(a); 1 + cos(z); "
        "1/cos(z/2); sin(2*atan(z)); cos(3*asin(z)); atan(a/p); atan(k); asin(a/p); acos(z); exp(I*z); "
        "exp(-I*z); cos(pi*n/2)"
    ),
    "exponentials": (
        "exp(z); exp(-z); sinh(z); cosh(z); 1/cosh(z/2); 1 - exp(-2*z); 1/(1 + exp(z)); exp(a - z); "
        "sinh(2*asinh(z)); cosh(atanh(z)); exp(a/(p + b)); erf(z); erfc(z); erfc(-z); cosh(log(z))"
    ),
    "logarithms": (
        "log(z); log(1 - z); log(1 + z); log(-z); log(a/p); log(p - a); log(p + a); log(4); log(a*z); "
        "log(1 - a**2/p**2); log(a - b); log(k**2); atanh(z); atanh(a/p); atanh(p/a); asinh(a/p); "
        "acosh(p/a); log(p + sqrt(p**2 - a**2)); log(k + sqrt(k**2 + 1)); asinh(z); acosh(z); "
        "log(a - p); polylog(2, a/p)"
    ),
    "conjugates": (
        "(p + I*a)**nu; (p - I*a)**nu; 1/(k + I*a); 1/(k - I*a)**2; log(k + I*a); log(k - I*a); "
        "exp(I*a*nu); sqrt(I*a - p); atan(p + I*a); expint(1, I*a); Ei(-I*a); erf((1 + I)*k); "
        "erfc((1 - I)*a); besselk(nu, I*a); besselj(nu, -I*a); sin(z + I*a); a**(I*k); 1/(1 + exp(I*a)); "
        "sqrt(z + I); atanh(I*k)"
    ),
}


def random_text(generator, family):
    own = generator.sample(FAMILIES[family].split("; "), 4)
    atoms = [*own, *own, *generator.sample(RATIONAL.split("; "), 3)]

    def product():
        return "*".join(f"({generator.choice(atoms)})" for _ in range(generator.randint(1, 3)))

    return f"{product()}*({' + '.join(product() for _ in range(generator.randint(1, 3)))})"


def random_point(generator):
    def real(low, high):
        return Fraction(generator.randrange(low * 100, high * 100) * 2 + 1, 201)

    def anywhere():
        return complex(real(-3, 3), real(-2, 2)) if generator.random() < 0.6 else real(-3, 3)

    a = real(0, 2)
    values = {"a": a, "p": a + real(0, 2), "b": real(0, 3), "k": real(-3, 3), "n": generator.randrange(4)}
    return {**values, "z": anywhere(), "nu": anywhere()}


def faults(family, seed):
    """The points at which a random expression changes its value, and the number of points tried."""
    generator = random.Random(f"{family}{seed}")
    text = random_text(generator, family)
    try:
        expr = parse(text, SYMBOLS)
    except Singular:
        return [], 0
    result = tidy(expr, CONTEXT)
    forms = (result, Door().leave(result))
    found, tried = [], 0
    for point in (random_point(generator) for _ in range(3)):
        try:
            want, *values = (value_at(form, point) for form in (expr, *forms))
        except DefintError:
            continue
        tried += 1
        found += [(text, forms[1], point) for got in values if abs(got - want) > 1e-9 * abs(want) + 1e-25]
    return found, tried


@pytest.mark.parametrize("family", FAMILIES)
def test_the_value_is_kept(family):
    results = [faults(family, seed) for seed in range(40)]
    assert [fault for found, _ in results for fault in found] == []
    assert sum(tried for _, tried in results) > 80
