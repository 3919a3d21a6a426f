import pytest

from defint.algebra import directions as d
from defint.algebra.facts import Facts
from defint.algebra.nodes import FALSE, TRUE, symbol
from defint.rulebook.formulas import parse

NAMES = {name: symbol(name, d.POSITIVE) for name in "abp"} | {name: symbol(name) for name in ("z", "nu")}
NAMES |= {"x": symbol("x", d.REAL), "n": symbol("n", d.POSITIVE, integer=True)}


def read(text):
    return parse(text, NAMES)


@pytest.mark.parametrize(
    ("known", "asked", "verdict"),
    [
        ("p > a and a > b", "p > b", TRUE),
        ("p > a", "a**2/p**2 < 1", TRUE),
        ("p > a", "sqrt(p**2 - a**2) < p", TRUE),
        ("p > a", "2*a >= 2*p", FALSE),
        ("re(z) > Abs(im(nu))", "re(z + I*nu) > 0", TRUE),
        ("re(z) > 0", "off_cut(z)", TRUE),
        ("0 < re(nu) < 1", "integer(nu)", FALSE),
        ("a < 1", "log(a) < 0", TRUE),
        ("a < 3", "a < pi", TRUE),
        ("True", "n >= 1", TRUE),
    ],
)
def test_what_follows_is_decided(known, asked, verdict):
    assert Facts(read(known)).residue(read(asked)) is verdict


@pytest.mark.parametrize(
    ("known", "asked"),
    [
        ("p > a", "p > b"),
        ("re(z) > 0", "z > 0"),
        ("x**2 > 1", "x > 1"),
        ("p >= a", "p > a"),
        ("True", "n > 1"),
    ],
)
def test_what_does_not_follow_stays_open(known, asked):
    assert Facts(read(known)).residue(read(asked)) not in (TRUE, FALSE)


def test_contradictions_are_found():
    assert Facts(read("p > a + b and a > p")).is_contradictory()
    assert not Facts(read("p > a + b and a > b")).is_contradictory()


def test_known_signs_resolve_roots_and_moduli():
    assert Facts(read("p > a")).refine(read("sqrt((a - p)**2) + Max(a, p)")) == read("2*p - a")
