import pytest

from defint.algebra import directions as d
from defint.algebra.facts import Facts
from defint.algebra.nodes import symbol
from defint.algebra.rational import is_zero
from defint.algebra.traversal import substitute
from defint.rulebook.formulas import parse
from defint.rulebook.matching import match, match_integrand
from defint.rulebook.rule import T

NAMES = {"t": T, "a": symbol("a", d.POSITIVE), "p": symbol("p", d.POSITIVE), "nu": symbol("nu")}


def integrand_matches(pattern, subject):
    found = match_integrand(parse(pattern, {"t": T}), parse(subject, NAMES), T, Facts())
    return [
        ({repr(name): value for name, value in bindings.items()}, constant) for bindings, constant in found
    ]


def test_parameter_lists_match_in_any_order():
    pattern, subject = (
        parse("hyper([a + 1/2, a], [2*a], z**2)"),
        parse("hyper([nu, nu - 1/2], [2*nu - 1], -a**2)", NAMES),
    )
    (bindings,) = match(pattern, subject)
    assert is_zero(substitute(pattern, bindings) - subject)


def test_a_repeated_wildcard_must_agree():
    assert not list(
        match(parse("besselj(nu, z)*besselk(nu, z)"), parse("besselj(1, a)*besselk(2, a)", NAMES))
    )


def test_absent_factors_count_as_zero_exponents():
    ((bindings, _),) = integrand_matches("t**(s - 1)*exp(-p*t)*besselk(nu, a*t)", "besselk(0, 2*t)")
    assert (repr(bindings["s"]), repr(bindings["p"]), repr(bindings["a"])) == ("1", "0", "2")


def test_a_square_stands_for_two_factors():
    assert integrand_matches("besselj(mu, a*t)*besselj(nu, b*t)", "besselj(nu, a*t)**2")


def test_a_sum_matches_up_to_a_positive_scale():
    ((bindings, constant),) = integrand_matches("(t + c)**m", "(2*t + 3)**nu")
    assert (bindings["c"], constant) == (parse("3/2"), parse("2**nu", NAMES))


@pytest.mark.parametrize(
    ("pattern", "subject"),
    [("(t + c)**m", "(3 - t)**nu"), ("besselj(nu, a*t)", "besselj(t, a)"), ("exp(-p*t)", "exp(-t)*sin(t)")],
)
def test_what_differs_does_not_match(pattern, subject):
    assert not integrand_matches(pattern, subject)
