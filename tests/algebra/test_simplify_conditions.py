"""Conditions get short, and keep their meaning."""

import random
from fractions import Fraction

import pytest
import sympy as sp

from defint.algebra import directions as d
from defint.algebra.arithmetic import lift
from defint.algebra.door import Door
from defint.algebra.facts import Facts
from defint.algebra.nodes import FALSE, TRUE, I, symbol
from defint.algebra.simplify_conditions import simplify_condition
from defint.algebra.traversal import substitute
from defint.rulebook.formulas import parse

SYMBOLS = {
    **{name: symbol(name, d.POSITIVE) for name in "ab"},
    **{name: symbol(name) for name in ("p", "nu", "s")},
    "k": symbol("k", d.REAL),
    "n": symbol("n", d.NONNEGATIVE, True),
}
ATOMS = (
    "a > b; a >= b; a == b; a != b; b > a; a**2 < b**2; a/b < 2; sqrt(a) > b; k > 0; k != 0; k <= 1; "
    "k*a > k*b; re(s) > re(nu); re(s) > -re(nu); re(s) > 0; re(nu) < 1; re(s) > Abs(im(nu)); im(nu) == 0; "
    "nu > 0; s != 1; off_cut(s); not nu > 0; integer(nu); not nonpositive_integer(nu); "
    "even(n); n > 0; n != 1; k > a; k > -a"
)


def simplified(text, facts="True"):
    return simplify_condition(parse(text, SYMBOLS), Facts(parse(facts, SYMBOLS)))


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("re(p) > im(s) and re(p) > -im(s) and re(p) > 0", "re(p) > Abs(im(s))"),
        ("re(s) + re(nu) > -1", "re(nu + s) > -1"),
        ("2*re(nu) + 1 > 0 and re(nu) > -1", "re(nu) > -1/2"),
        ("a**2/b**2 < 1 and a != b", "a < b"),
        ("a >= b and a != b", "a > b"),
        ("(a > b and k > 0) or (a == b and k > 0)", "(a >= b) & (k > 0)"),
        ("k > 1 or (k > 2 and a > b)", "k > 1"),
        ("k > 0 or k < 0", "Ne(k, 0)"),
        ("k > 1 and k < 0", "False"),
        ("a > b or a <= b", "True"),
        ("odd(n)", "Eq(Mod(n, 2), 1)"),
        ("off_cut(p)", "Ne(p, 0) & (Abs(arg(p)) < pi)"),
    ],
)
def test_forms(text, form):
    assert str(Door().leave(simplified(text))) == form


def test_what_the_facts_imply_is_dropped():
    assert simplified("re(p) > 0 and k > 1", "re(p) > a") == parse("k > 1", SYMBOLS)


def random_condition(generator, atoms, depth):
    if not depth or generator.random() < 0.25:
        return generator.choice(atoms)
    members = [f"({random_condition(generator, atoms, depth - 1)})" for _ in range(generator.randint(2, 3))]
    return generator.choice((" and ", " or ")).join(members)


def random_point(generator):
    """From a coarse grid, so that points fall on the boundaries."""

    def value(low, high):
        return lift(Fraction(generator.randint(2 * low, 2 * high), 2))

    point = {name: value(-1, 2) + I * generator.choice((0, 0, 1, -1)) for name in ("p", "nu", "s")}
    point |= {
        "a": value(1, 3) / 2,
        "b": value(1, 3) / 2,
        "k": value(-2, 2),
        "n": lift(generator.randrange(4)),
    }
    return {SYMBOLS[name]: number for name, number in point.items()}


def truth(condition, point):
    value = Facts().residue(substitute(condition, point))
    assert value in (TRUE, FALSE)
    return value is TRUE


@pytest.mark.parametrize("seed", range(4))
def test_the_meaning_is_kept(seed):
    generator = random.Random(seed)
    for _ in range(40):
        start = generator.randrange(len(atoms := ATOMS.split("; ")))
        text = random_condition(generator, (atoms * 2)[start : start + 8], 2)
        before, after = parse(text, SYMBOLS), simplified(text)
        for point in (random_point(generator) for _ in range(12)):
            assert truth(before, point) == truth(after, point), (text, after, point)


@pytest.mark.parametrize("text", ATOMS.split("; "))
def test_sympy_decides_a_condition_at_every_point(text):
    condition, door = parse(f"({text}) or p == 7", SYMBOLS), Door()
    shown = door.leave(condition)
    generator = random.Random(text)
    for point in (random_point(generator) for _ in range(6)):
        values = {door.leave(x): door.leave(value) for x, value in point.items()}
        assert shown.subs(values) is sp.sympify(truth(condition, point))


@pytest.mark.parametrize("name", ["k", "nu"])
def test_integers_are_told_among_floats(name):
    door = Door()
    shown, x = door.leave(parse(f"integer({name})", SYMBOLS)), door.leave(SYMBOLS[name])
    assert [shown.subs(x, value) for value in (-2.0, 2.5, sp.sqrt(2))] == [True, False, False]
